"""The first view of each chapter on a phone, against the released site: bytes, then CPU time."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

from tools.browser import launch
from tools.traffic import CHAPTER_LIMIT, HOME_LIMIT, first_view

from .measure import print_environment, print_table, report_targets

ROOT = Path(__file__).parents[1]
RELEASED = "8dbef1c"
MATHJAX, MATHJAX_VERSION = "sphinx-mathjax-offline", "0.0.2"  # only the released site needs it
TIMED, SHARE, ROUNDS = "chapters/07-intervalles", 0.35, 5


def run(*command: str | Path, folder: Path = ROOT, path: str = "") -> None:
    environment = os.environ | {"PYTHONPATH": path}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        said = f"{done.stdout[-3000:]}{done.stderr[-3000:]}"
        raise SystemExit(f"{said}\nThe released site was not built. --released takes a built one.")


def build_released(scratch: Path) -> Path:
    """From the repository's history, with its own survlib. The environment stays as it is."""
    print(f"Building the site of commit {RELEASED}, which takes a few minutes.", flush=True)
    book, extra = scratch / "book", scratch / "packages"
    run("git", "archive", "--output", scratch / "book.zip", RELEASED)
    shutil.unpack_archive(scratch / "book.zip", book)
    if not any(distributions(name=MATHJAX)):
        wanted = f"{MATHJAX}=={MATHJAX_VERSION}"
        run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", extra, wanted)
    builder = Path(sys.executable).with_name("jupyter-book")
    run(builder, "build", ".", folder=book, path=f"{book}{os.pathsep}{extra}")
    return book / "_build" / "html"


def compare(site: Path, released: Path) -> int:
    chapters = sorted(f"chapters/{path.stem}" for path in site.glob("chapters/*.html"))
    sizes, rows = {}, []
    with launch() as browser:
        print(f"Chromium {browser.version}", flush=True)
        for name in ["index", *chapters]:
            light, dark = (first_view(browser, site, name, t).size for t in ("light", "dark"))
            old = (released / f"{name}.html").exists()
            before = f"{first_view(browser, released, name).size / 1000:.0f}" if old else ""
            sizes[name] = max(light, dark)
            rows.append([name, before, f"{light / 1000:.0f}", f"{dark / 1000:.0f}"])
        print_table("First view at 390 px, gzip, kB", ["page", "released", "light", "dark"], rows)
        turns = [
            [first_view(browser, folder, TIMED).seconds for folder in (released, site)]
            for _ in range(ROUNDS)
        ]
    then, now = map(min, zip(*turns, strict=True))
    print_table(
        f"{TIMED}, main-thread CPU time, best of {ROUNDS}",
        ["released, s", "now, s", "share"],
        [[f"{then:.2f}", f"{now:.2f}", f"{now / then:.2f}"]],
    )
    return report_targets(
        {
            f"home page: {HOME_LIMIT // 1000} kB": sizes.pop("index") <= HOME_LIMIT,
            f"any chapter: {CHAPTER_LIMIT // 1000} kB": max(sizes.values()) <= CHAPTER_LIMIT,
            f"{TIMED}: {SHARE} of the released site's time": now / then <= SHARE,
        }
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, default=ROOT / "_build" / "html")
    parser.add_argument("--released", type=Path, help="its HTML folder, if it is already built")
    arguments = parser.parse_args()
    for folder in filter(None, [arguments.site, arguments.released]):
        if not (folder / f"{TIMED}.html").exists():
            parser.error(f"no built book in {folder}")
    print_environment("playwright")
    with tempfile.TemporaryDirectory() as scratch:
        return compare(arguments.site, arguments.released or build_released(Path(scratch)))


if __name__ == "__main__":
    raise SystemExit(main())
