"""The elapsed time of a cold build of the book, then of incremental ones, on a scratch copy."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .measure import print_environment, print_table, report_targets

ROOT = Path(__file__).parents[1]
CHAPTER = "chapters/05-greenwood.md"
READER = "survlib/reading/cohort.py"
# The model chapter, and the one that takes longest to execute.
QUESTIONS = ["activities/greenwood/questions.py", "activities/couverture/questions.py"]


def build(folder: Path) -> float:
    """Runs the recipe of `make book` with this environment, and the copy's own survlib."""
    # A reader's build is not held to one thread, as the other benchmarks are.
    environment = {name: x for name, x in os.environ.items() if not name.endswith("_THREADS")}
    environment["PYTHONPATH"] = str(folder)
    command = ["make", "book", f"BIN={Path(sys.executable).parent}", "READY=ready", "-o", "ready"]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"The build failed:\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
    return time.perf_counter() - start


def append(path: Path, line: str) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(f"\n{line}\n")


def reword(path: Path) -> None:
    source = path.read_text(encoding="utf-8")
    path.write_text(
        source.replace('    title="', '    title="Autrement dit, ', 1), encoding="utf-8"
    )


def main() -> int:
    print_environment("jupyter-book", "sphinx")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "book"
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "_build", "__pycache__"))
        seconds = {"cold": build(folder), "nothing changed": build(folder)}
        append(folder / CHAPTER, "Une phrase de plus.")
        seconds[f"{CHAPTER} edited"] = build(folder)
        append(folder / READER, "# Un commentaire.")
        seconds[f"{READER} edited"] = build(folder)
        for path in QUESTIONS:
            reword(folder / path)
            seconds[f"{path} edited"] = build(folder)
    shares = {name: elapsed / seconds["cold"] for name, elapsed in seconds.items()}
    rows = [[name, f"{seconds[name]:.0f}", f"{share:.2f}"] for name, share in shares.items()]
    print_table("Book build, installation excluded", ["build", "elapsed, s", "share"], rows)
    return report_targets(
        {
            f"{path}: a fifth of a cold build": shares[f"{path} edited"] <= 1 / 5
            for path in QUESTIONS
        }
    )


if __name__ == "__main__":
    raise SystemExit(main())
