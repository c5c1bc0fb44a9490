"""Les fichiers qu'un carnet porte en lui : les images de sa page, et ce que lit son code."""

import base64
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ...core.french import listed
from ...errors import DataError

#: Les dossiers du livre que le paquet emporte.
FOLDERS = ("chapters", "annexes", "exercises")
FORMATS = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".svg": "svg+xml", ".gif": "gif"}
UNPACK = """# Écrit le fichier {name!r} à côté du carnet, s'il n'y est pas déjà.
import base64
import pathlib

if not pathlib.Path({name!r}).exists():
    pathlib.Path({name!r}).parent.mkdir(parents=True, exist_ok=True)
    pathlib.Path({name!r}).write_bytes(base64.b64decode("{content}"))"""


@dataclass
class Files:
    """Vus du dossier d'une page ; ``unpacked`` retient ceux que le carnet sait déjà écrire."""

    root: Path
    folder: Path
    unpacked: set[str] = field(default_factory=set)

    def image(self, name: str) -> str:
        """Une adresse « data: », qui contient toute l'image."""
        if name.startswith("data:"):
            return name
        path = absolute(self.root / name[1:] if name.startswith("/") else self.folder / name)
        places = [self.folder, *(self.root / folder for folder in FOLDERS)]
        if "://" in name or not any(path.is_relative_to(absolute(place)) for place in places):
            raise DataError(
                f"L'image « {name} » doit se trouver dans l'un des dossiers que le paquet "
                f"emporte : {listed(FOLDERS)}."
            )
        if not path.is_file():
            raise DataError(f"L'image « {name} » est introuvable : {path} n'existe pas.")
        if path.suffix.lower() not in FORMATS:
            raise DataError(f"L'image « {name} » doit être au format PNG, JPEG, SVG ou GIF.")
        return f"data:image/{FORMATS[path.suffix.lower()]};base64,{encoded(path)}"

    def named(self, code: str) -> dict[str, Path]:
        """Les fichiers dont ce code écrit le chemin relatif, ou qu'il importe."""
        names = [name for _, name in re.findall(r"""(?=(["'])(.+?)\1)""", code)]
        names += [f"{name}.py" for name in re.findall(r"(?m)^ *(?:from|import) (\w+)", code)]
        names += " ".join(re.findall(r"(?m)^ *[!%].*", code)).split()
        paths = {name: absolute(self.folder / name) for name in names if not os.path.isabs(name)}
        return {name: path for name, path in paths.items() if os.path.isfile(path)}

    def unpacking(self, code: str) -> list[str]:
        """Les cellules qui recréent les fichiers que ce code est le premier à nommer."""
        cells = []
        for name, path in self.named(code).items():
            if name in self.unpacked:
                continue
            if not path.is_relative_to(absolute(self.folder)):
                raise DataError(
                    f"Le fichier « {name} » doit se trouver dans le dossier de sa page."
                )
            self.unpacked.add(name)
            cells.append(UNPACK.format(name=name, content=encoded(path)))
        return cells


def absolute(path: Path) -> Path:
    """Sans « .. », mais sans suivre les liens symboliques."""
    return Path(os.path.abspath(path))


def encoded(path: Path) -> str:
    return base64.b64encode(path.read_bytes()).decode("ascii")
