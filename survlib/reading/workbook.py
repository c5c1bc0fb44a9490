"""Les classeurs xlsx."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook

from ..core.french import format_number
from ..errors import DataError
from . import limits
from .layout import Grid, Row, collect, find_header
from .words import fold, option, quoted

SAVE_AGAIN = "Ouvrez-le dans un tableur et enregistrez-le au format xlsx ou CSV."


def read_workbook(data: bytes, wanted: dict[str, str], sheet: str | None) -> Grid:
    """Lit la seule feuille qui porte les colonnes demandées, ou celle que ``sheet`` désigne."""
    with damage_reported():
        check_archive(data)
        book = load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        sheets = {page.title: page for page in book.worksheets}
        titles = [title for title in sheets if sheet is None or fold(title) == fold(sheet)]
        if not titles:
            raise DataError(f"Feuille introuvable : le classeur contient {quoted(sheets, 20)}.")
        with damage_reported():
            headers = {name: find_header(rows_of(sheets[name]), wanted.values()) for name in titles}
        complete = [title for title, header in headers.items() if not header.absent]
        if len(complete) > 1:
            raise DataError(
                f"Les feuilles {quoted(complete, 10)} portent toutes ces colonnes. "
                f"Choisissez, par exemple avec {option('sheet', complete[0])}."
            )
        title = max(headers, key=lambda title: headers[title].merit)
        header = headers[title]
        header.check()
        with damage_reported():
            rows = (row for row in rows_of(sheets[title]) if row[0] > header.line)
            grid = collect(rows, header, wanted)
    notes = [f"Classeur xlsx, feuille {quoted([title])}.", *grid.notes]
    return Grid(grid.fields, notes, epoch=book.epoch.toordinal())


@contextmanager
def damage_reported() -> Iterator[None]:
    """openpyxl avertit de mises en forme sans importance ici, et n'a pas d'exception propre."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except (DataError, MemoryError):
            raise
        except Exception as error:
            raise DataError(
                f"Ce fichier n'est pas un classeur xlsx lisible. {SAVE_AGAIN}"
            ) from error


def check_archive(data: bytes) -> None:
    """Lit la taille annoncée par l'archive ; ``zipfile`` ne décompresse jamais au-delà."""
    with ZipFile(BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limits.MOST_UNPACKED_BYTES:
        most = format_number(limits.MOST_UNPACKED_BYTES / limits.MEGABYTE)
        raise DataError(
            f"Une fois décompressé, ce classeur dépasse {most} Mo. Enregistrez la feuille utile "
            "au format CSV."
        )


def rows_of(sheet: Any) -> Iterator[Row]:
    """Toutes les lignes, même masquées ; une formule donne son dernier résultat enregistré."""
    sheet.reset_dimensions()  # certains logiciels annoncent une étendue fausse
    cells = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells += len(values)
        if cells > limits.MOST_CELLS:
            raise DataError(
                f"La feuille s'étend sur plus de {format_number(limits.MOST_CELLS)} cellules. "
                "Copiez les colonnes utiles dans un nouveau classeur."
            )
        yield line, ["" if value is None else plain(value) for value in values]


def plain(value: Any) -> Any:
    """Un booléen devient un mot, pour ne pas passer pour le nombre 0 ou 1."""
    return ("VRAI" if value else "FAUX") if isinstance(value, bool) else value
