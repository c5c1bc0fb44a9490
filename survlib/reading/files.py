"""Ouvrir un fichier, et reconnaître son format à son contenu plutôt qu'à son nom."""

import os
import re
from pathlib import Path

from ..core.french import format_number
from ..errors import DataError
from . import limits
from .layout import Grid
from .request import Request
from .text import read_text
from .workbooks import COMPOUND, SAVE_AGAIN, ZIP, read_workbook

MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)


def read_file(path: str | os.PathLike[str], request: Request) -> Grid:
    """Les colonnes demandées d'un fichier de texte ou d'un classeur."""
    data = read_bytes(path)
    if data.startswith((ZIP, COMPOUND)):
        return read_workbook(data, request)
    if MARKUP.match(data):
        raise DataError(
            f"Ce fichier est une page web ou du XML, quel que soit son nom. {SAVE_AGAIN}"
        )
    if request.sheet is not None:
        raise DataError("Ce fichier est un texte, qui n'a pas de feuilles : retirez sheet=.")
    return read_text(data, request)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Le contenu d'un fichier local, s'il n'est ni vide ni démesuré."""
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"« path » doit être le chemin d'un fichier, et non {type(path).__name__}.")
    file = Path(os.path.expanduser(path))
    try:
        if not file.is_file():
            fault = "n'est pas un fichier" if file.exists() else "est introuvable"
            raise DataError(f"« {file.absolute()} » {fault}. Vérifiez son nom et son dossier.")
        if file.stat().st_size > limits.MOST_BYTES:
            most = format_number(limits.MOST_BYTES / limits.MEGABYTE)
            raise DataError(f"« {file} » dépasse {most} Mo. N'y gardez que les colonnes utiles.")
        data = file.read_bytes()
    except OSError as error:
        raise DataError(
            f"« {file} » ne peut pas être lu. Vérifiez vos droits, et fermez le tableur qui l'a "
            "peut-être verrouillé."
        ) from error
    if not data:
        raise DataError(f"« {file} » est vide.")
    return data
