"""_static/licences.txt: the licence of each third-party package that the site serves."""

import json
import re
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path

from sphinx.application import Sphinx

from . import interpreter, node

# Neither text comes with Pyodide's package.
TEXTS = Path(__file__).with_name("licence-texts")
PYODIDE_SOURCE = "Code source : https://github.com/pyodide/pyodide"
BUILD_ONLY = re.compile(r"@?esbuild|@types/|commander$|ws$")
PYTHON_PACKAGES = (
    "sphinx",
    "sphinx-book-theme",
    "pydata-sphinx-theme",
    "sphinx-copybutton",
    "sphinx-proof",
    "myst-nb",
    "pygments",
)


def from_npm() -> Iterator[tuple[str, str]]:
    lock = json.loads((node.HOME / "package-lock.json").read_text(encoding="utf-8"))
    for folder, package in lock["packages"].items():
        name = folder.rpartition("node_modules/")[2]
        if name == "pyodide":
            text = (TEXTS / "pyodide.txt").read_text(encoding="utf-8")
            yield f"{name} {package['version']}", f"{PYODIDE_SOURCE}\n\n{text}"
        elif name and not BUILD_ONLY.match(name):
            (path,) = (node.HOME / folder).glob("LICEN[SC]E*")
            yield f"{name} {package['version']}", path.read_text(encoding="utf-8")


def from_python() -> Iterator[tuple[str, str]]:
    yield "Python", (TEXTS / "python.txt").read_text(encoding="utf-8")
    for name, text in interpreter.members(interpreter.numpy_wheel()):
        if "-info/licenses/" in name and text:
            yield f"NumPy, {name.partition('/licenses/')[2]}", text.decode()
    for name in PYTHON_PACKAGES:
        for file in distribution(name).files or ():
            if file.name.startswith("LICENSE") and file.parts[0].endswith("-info"):
                yield name, file.read_text()


def write_licences(app: Sphinx) -> None:
    rule = "=" * 78
    parts = [f"{rule}\n{name}\n{rule}\n\n{text}\n" for name, text in [*from_npm(), *from_python()]]
    # The mark tells a browser the encoding, which a text file has no other way to declare.
    Path(app.outdir, "_static", "licences.txt").write_text(
        "Licences des logiciels que ce site utilise\n\n" + "\n".join(parts), encoding="utf-8-sig"
    )


def register(app: Sphinx) -> None:
    app.connect("builder-inited", write_licences, priority=600)  # once _static exists
