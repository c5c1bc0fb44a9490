"""The student's archive: every notebook, the wheel that they need, and how to install it."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hatchling.builders.wheel import WheelBuilder

from survlib.course.export.installation import ARCHIVE, FOLDER, REQUIREMENTS, instructions


def wheel(root: Path) -> tuple[str, bytes]:
    """Its name and content. The backend alone needs no network, and is too quick for a cache."""
    with TemporaryDirectory() as folder:
        (path,) = map(Path, WheelBuilder(str(root)).build(directory=folder, versions=["standard"]))
        return path.name, path.read_bytes()


def read_me() -> str:
    """Plain text, with the line ends that every Windows editor shows."""
    lines = [line for line in instructions().splitlines() if not line.startswith("```")]
    text = "\r\n".join(["Les carnets du cours d'analyse de survie", "", *lines, ""])
    return text.replace("**", "").replace("`", "")


def write_bundle(root: Path, notebooks: Mapping[str, bytes], target: Path) -> None:
    name, content = wheel(root)
    files = {
        "LISEZMOI.txt": read_me().encode("utf-8-sig"),
        REQUIREMENTS: f"./{name}[notebook]\njupyterlab>=4\n".encode(),
        name: content,
        **{f"{FOLDER}/{name}": notebook for name, notebook in sorted(notebooks.items())},
    }
    with ZipFile(target, "w") as archive:
        for name, content in files.items():
            entry = ZipInfo(f"{ARCHIVE}/{name}")  # undated: the same sources give the same file
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, ZIP_DEFLATED)
