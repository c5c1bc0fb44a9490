"""Python for the page: Pyodide, NumPy and the grader, as scripts under _static/python.

A page opened from file:// may load nothing but classic scripts. So the files are joined, gzipped,
written in base64 and cut into scripts, whose count drives the progress bar. A server's own
compression takes the base64 back to the archive's size.
"""

import base64
import gzip
import hashlib
import io
import json
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZipFile, ZipInfo

from sphinx.application import Sphinx

from survlib.course import content

from . import node

FOLDER = "_static/python"
PYODIDE = node.PACKAGES / "pyodide"
RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
GRADER = ("core/french.py", "course/grading/trials.py", "course/grading/page.py")
UNUSED = re.compile(r"/(tests|f2py|include|_pyinstaller|_examples)/|\.(pyi|pxd|a)$|_tests\.|-info/")
PIECE = 3 * 100_000  # a multiple of 3, so that base64 needs no padding


def numpy_wheel() -> Path:
    return next(node.HOME.glob("numpy-*.whl"))


def members(path: Path) -> Iterator[tuple[str, bytes]]:
    with ZipFile(path) as archive:
        yield from ((name, archive.read(name)) for name in archive.namelist())


def stored(files: dict[str, bytes]) -> bytes:
    """A zip that is not compressed: gzip then does better on the whole than on each file."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(ZipInfo(name), data)
    return buffer.getvalue()


def pack(folder: Path, grader: dict[str, bytes]) -> None:
    numpy = {name: data for name, data in members(numpy_wheel()) if not UNUSED.search(name)}
    files = {name: (PYODIDE / name).read_bytes() for name in RUNTIME}
    files["python_stdlib.zip"] = stored(dict(members(PYODIDE / "python_stdlib.zip")))
    files["packages.zip"] = stored(numpy | grader)
    lock = json.loads((PYODIDE / "pyodide-lock.json").read_text(encoding="utf-8"))
    files["pyodide-lock.json"] = json.dumps(lock | {"packages": {}}).encode()
    whole = gzip.compress(b"".join(files.values()), 6, mtime=0)
    folder.mkdir(parents=True)
    starts = range(0, len(whole), PIECE)
    for rank, start in enumerate(starts):
        text = base64.b64encode(whole[start : start + PIECE]).decode()
        (folder / f"{rank}.js").write_text(f'slPython[{rank}]="{text}"', encoding="ascii")
    sizes = {name: len(data) for name, data in files.items()}
    manifest = {"pieces": len(starts), "bytes": len(whole), "files": sizes}
    (folder / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")


def manifest(app: Sphinx) -> dict[str, Any]:
    """What the page needs to load Python. The folder's name changes with its content."""
    grader = {f"survlib/{name}": (content.PACKAGE / name).read_bytes() for name in GRADER}
    sources = [Path(__file__), PYODIDE / "package.json"]
    parts = [
        *grader.values(),
        *(path.read_bytes() for path in sources),
        numpy_wheel().name.encode(),
    ]
    name = f"{FOLDER}/{hashlib.sha256(b''.join(parts)).hexdigest()[:10]}"
    path = Path(app.outdir, name, "manifest.json")
    if not path.exists():
        shutil.rmtree(Path(app.outdir, FOLDER), ignore_errors=True)
        pack(path.parent, grader)
    return json.loads(path.read_text(encoding="utf-8")) | {"folder": name}
