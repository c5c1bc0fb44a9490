"""A copy of the project with tiny pages, which builds in seconds."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
HEADER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {name: python3, display_name: Python 3, language: python}
---
"""


class SmallBook:
    def __init__(self, root, *copied):
        self.root = root
        for name in ("survlib", "_ext", "_static", "_config.yml", "references.bib", *copied):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, root / name, ignore=lambda *_: ["__pycache__"])
            else:
                shutil.copy(ROOT / name, root / name)
        self.write("index.md", "# Accueil")

    def read(self, name):
        return (self.root / name).read_text(encoding="utf-8")

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text, encoding="utf-8")

    def replace(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new, 1))

    def add_page(self, name, text, code=""):
        """Its first cell writes the page's name in a log, each time that it runs."""
        # A path written in one string would be copied into the notebook, which refuses "..".
        path = "__import__('os').path.join('..', 'runs.txt')"
        log = f"with open({path}, 'a', encoding='utf-8') as log:\n    log.write('{name} ')"
        cell = f"```{{code-cell}} ipython3\n{log}\n{code}\n```"
        self.write(f"{name}.md", f"{HEADER}# Une page\n\n{cell}\n\n{text}\n")

    def list_pages(self, chapters, others=()):
        parts = [
            {"caption": "Cours", "numbered": 2, "chapters": [{"file": page} for page in chapters]},
            {"caption": "Annexes", "chapters": [{"file": page} for page in others]},
        ]
        toc = {"format": "jb-book", "root": "index", "parts": parts[: 1 + bool(others)]}
        self.write("_toc.yml", yaml.safe_dump(toc))

    def run(self, module, *arguments):
        """With the copy's own survlib and extension."""
        ours = ("BOOK_", "EXAM_", "PYTEST_")
        environment = {name: x for name, x in os.environ.items() if not name.startswith(ours)}
        return subprocess.run(
            [shutil.which(module, path=Path(sys.executable).parent) or module, *arguments],
            cwd=self.root,
            env=environment | {"PYTHONPATH": str(self.root), "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )

    def build(self, *, fails=False):
        """The pages of `add_page` that ran."""
        self.write("runs.txt", "")
        done = self.run("jupyter-book", "build", ".", "-W", "-n", "--keep-going")
        assert bool(done.returncode) == fails, done.stdout[-2000:] + done.stderr[-2000:]
        return self.read("runs.txt").split()
