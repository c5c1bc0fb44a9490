"""Les classeurs : choisir la feuille, puis la lire de la même façon dans les trois formats."""

import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import numpy as np

from ...core.french import format_number
from ...errors import DataError
from .. import limits
from ..fields import Field
from ..header import find_header
from ..layout import Grid, collect
from ..request import Request
from ..words import clean, fold, option, quoted
from .ods import open_ods
from .sheets import Book
from .xls import open_xls
from .xlsx import open_xlsx

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SAVE_AGAIN = "Ouvrez-le dans un tableur et enregistrez-le au format xlsx ou CSV."


def read_workbook(data: bytes, request: Request) -> Grid:
    """Lit la seule feuille qui porte les colonnes demandées, ou celle que ``sheet`` désigne."""
    if request.row_names:
        raise DataError("Dans un classeur, chaque colonne a son en-tête : retirez row_names=.")
    with damage_reported():
        book, sheet = open_book(data), request.sheet
        headers = {
            title: find_header(page.rows(), request.columns.values())
            for title, page in book.sheets.items()
            if sheet is None or fold(title) == fold(sheet)
        }
    if not book.sheets:
        raise DataError(f"Ce fichier n'a aucune feuille de calcul lisible. {SAVE_AGAIN}")
    if not headers:
        raise DataError(f"Feuille introuvable : le classeur contient {quoted(book.sheets, 20)}.")
    complete = [title for title, header in headers.items() if not header.absent]
    if len(complete) > 1:
        raise DataError(
            f"Les feuilles {quoted(complete, 10)} portent toutes ces colonnes. "
            f"Choisissez, par exemple avec {option('sheet', complete[0])}."
        )
    title = max(headers, key=lambda title: headers[title].merit)
    header, page = headers[title], book.sheets[title]
    header.check()
    with damage_reported():
        rows = (row for row in page.rows() if row.line > header.line)
        grid = collect(rows, header, request)
        deque(rows, 0)  # les fusions sont écrites après la dernière ligne

    fields = {}
    for role, field in grid.fields.items():
        rank = header.position(request.columns[role])
        spans = [(first, last) for j, first, last in page.merged if j == rank]
        fields[role] = unmerged(field, spans, shared=role in ("group", "cutoff"))
    return Grid(
        fields, [f"Classeur {book.kind}, feuille {quoted([title])}.", *grid.notes], None, book.epoch
    )


def open_book(data: bytes) -> Book:
    """Se fie à la taille qu'annonce une archive : ``zipfile`` ne décompresse jamais au-delà."""
    if data.startswith(COMPOUND):
        return open_xls(data)
    with ZipFile(BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
            most = format_number(limits.MOST_UNPACKED_BYTES / limits.MEGABYTE)
            raise DataError(
                f"Une fois décompressé, ce classeur dépasse {most} Mo. Enregistrez la feuille "
                "utile au format CSV."
            )
        is_ods = "content.xml" in archive.namelist()
        return open_ods(archive) if is_ods else open_xlsx(data, archive)


def unmerged(field: Field, spans: list[tuple[int, int]], shared: bool) -> Field:
    """Un groupe fusionné vaut pour toutes ses lignes ; une durée peut n'avoir qu'un sujet."""
    if not spans:
        return field
    codes, blank = field.codes.copy(), field.spread([not clean(value) for value in field.values])
    for first, last in spans:
        top, end = np.searchsorted(field.lines, [first, last + 1])
        if top < end and field.lines[top] == first and not blank[top]:
            codes[top:end][blank[top:end]] = codes[top]
    filled = replace(field, codes=codes)
    if not shared:
        filled.refuse_rows(
            codes != field.codes,
            "la cellule est fusionnée avec celle du dessus",
            "Il faut une ligne par sujet, et une valeur par ligne : annulez la fusion.",
        )
    return filled.select(np.ones(codes.size, bool))


@contextmanager
def damage_reported() -> Iterator[None]:
    """Les bibliothèques avertissent de mises en forme, et n'ont pas d'exception commune."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except (DataError, MemoryError):
            raise
        except Exception as error:
            raise DataError(
                "Ce fichier n'est pas un classeur xlsx lisible, ni un classeur ods ou xls ; il "
                f"peut être abîmé, ou protégé par un mot de passe. {SAVE_AGAIN}"
            ) from error
