"""The project's configuration and extensions, on a copy with two tiny chapters."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
CHAPTER = """---
jupytext:
  text_representation: {{extension: .md, format_name: myst}}
kernelspec: {{name: python3, display_name: Python 3, language: python}}
---
# {name}

```{{code-cell}} ipython3
import os
import survlib as sl
with open(os.path.join("..", "runs.txt"), "a", encoding="utf-8") as log:
    log.write("{name} ")
{extra}
```

Survie : {{val}}`sl.kaplan_meier([1, 2, 3], [1, 0, 0])(1):.3f`, $S$.
"""


def test_what_runs_again(tmp_path):
    for folder in ("survlib", "_ext", "_static"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file in ("_config.yml", "references.bib"):
        shutil.copy(ROOT / file, tmp_path)
    (tmp_path / "chapters").mkdir()

    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")

    def build():
        write("runs.txt", "")
        command = [Path(sys.executable).with_name("jupyter-book"), "build", tmp_path, "-W", "-n"]
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        done = subprocess.run([*command, "--keep-going"], capture_output=True, env=environment)
        return done.returncode == 0, (tmp_path / "runs.txt").read_text(encoding="utf-8").split()

    def page():
        return (tmp_path / "_build/html/chapters/a.html").read_text(encoding="utf-8")

    write("index.md", "# Accueil")
    write(
        "_toc.yml", "format: jb-book\nroot: index\nchapters: [file: chapters/a, file: chapters/b]"
    )
    for name in "ab":
        write(f"chapters/{name}.md", CHAPTER.format(name=name, extra=""))
    assert build() == (True, ["a", "b"])
    assert "0,667" in page()

    write("chapters/b.md", CHAPTER.format(name="b", extra="edited = True"))
    assert build() == (True, ["b"])

    source = (tmp_path / "survlib/product_limit.py").read_text(encoding="utf-8")
    write("survlib/product_limit.py", source.replace("cumprod(1 - d / n", "cumprod(d / n"))
    assert build() == (True, ["a", "b"])
    assert "0,333" in page()

    # A Python warning fails the build, and goes on failing it until it is mended.
    write("chapters/b.md", CHAPTER.format(name="b", extra="sl.kaplan_meier([1], [0])(2)"))
    assert build() == (False, ["b"])
    assert build() == (False, ["b"])
