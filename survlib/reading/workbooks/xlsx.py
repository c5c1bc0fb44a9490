"""Les classeurs xlsx, y compris ceux de la variante « Strict »."""

import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from ..rows import Formula, Row
from .sheets import Book, Sheet, check_cells, failure, sums_up, truth

STRICT = b"http://purl.oclc.org/ooxml/"
ORDINARY = rb"http://schemas.openxmlformats.org/\1/2006/"


class Parser(WorkSheetParser):
    """Celui d'openpyxl rend une formule ou son résultat ; il nous faut les deux."""

    uncomputed = False
    shared: dict[str, bool]

    def parse_cell(self, element: Any) -> Any:
        """La cellule, avec sa formule sous la clé ``"formula"``."""
        cell: Any = super().parse_cell(element)
        if (formula := element.find(FORMULA_TAG)) is not None:
            summary = sums_up(formula.text or "", cell["column"] - 1)
            if formula.get("t") == "shared":  # seule la première cellule en porte le texte
                summary = self.shared.setdefault(formula.get("si"), summary)
            saved = element.findtext(VALUE_TAG)
            # Un résultat vide est un texte vide, d'un type déclaré.
            empty = saved == "" and element.get("t") == "str" and not self.uncomputed
            if cell["value"] is None and not empty:
                cell["formula"] = Formula("unsaved", summary)
            else:
                cell["formula"] = Formula(
                    "doubtful" if self.uncomputed and saved == "0" else "saved", summary
                )
        return cell


def open_xlsx(data: bytes, archive: ZipFile) -> Book:
    """Les feuilles ne sont lues qu'à la demande."""
    names = [name for name in archive.namelist() if re.search(r"workbook\d*\.xml$", name)]
    settings = archive.read(names[0]) if names else b""
    source = ordinary(archive) if STRICT in settings else BytesIO(data)
    book = load_workbook(source, read_only=True, data_only=True, keep_links=False)
    # La marque d'un logiciel qui écrit des formules sans les calculer ; un tableur l'efface.
    uncomputed = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
    sheets = {}
    for page in book.worksheets:
        merged: list[tuple[int, int, int]] = []
        sheets[page.title] = Sheet(partial(rows_of, page, uncomputed, merged), merged)
    return Book("xlsx", sheets, book.epoch.toordinal())


def ordinary(archive: ZipFile) -> BytesIO:
    """Pour ce que nous lisons, un classeur « Strict » ne diffère que par ses espaces de noms."""
    with ZipFile(copy := BytesIO(), "w") as target:
        for name in set(archive.namelist()):
            target.writestr(name, re.sub(STRICT + rb"(\w+)/", ORDINARY, archive.read(name)))
    return copy


def rows_of(page: Any, uncomputed: bool, merged: list[tuple[int, int, int]]) -> Iterator[Row]:
    """Sans se fier à l'étendue annoncée, que certains logiciels donnent fausse."""
    book, count = page.parent, 0
    with page._get_source() as source:
        formats = (book._date_formats, book._timedelta_formats)
        parser = Parser(source, page._shared_strings, True, book.epoch, *formats)
        parser.uncomputed, parser.shared = uncomputed, {}
        parsed: Any = parser.parse()
        for line, found in parsed:
            width = max((cell["column"] for cell in found), default=0)
            check_cells(count := count + width)
            cells, formulas = [""] * width, {}
            for cell in found:
                cells[cell["column"] - 1] = value_of(cell)
                if "formula" in cell:
                    formulas[cell["column"] - 1] = cell["formula"]
            yield Row(line, cells, formulas)
    areas: Any = parser.merged_cells.mergeCell if parser.merged_cells else []
    merged[:] = [(area.min_col - 1, area.min_row, area.max_row) for area in areas]


def value_of(cell: dict[str, Any]) -> Any:
    """Dans un texte, « _x000D_ » est un caractère que XML ne sait pas écrire."""
    value = cell["value"]
    if isinstance(value, str):
        return failure(value) if cell["data_type"] == "e" else unescape(value)
    return "" if value is None else truth(value) if isinstance(value, bool) else value
