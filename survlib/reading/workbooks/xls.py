"""Les classeurs d'Excel 97 à 2003."""

import re
import struct
from collections.abc import Iterator
from datetime import date
from functools import partial
from io import StringIO
from itertools import product
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ..rows import Formula, Row
from .sheets import Book, Sheet, check_cells, failure, truth

SHEET_START, FORMULA, SHARED_FORMULA = 0x0809, 0x0006, 0x04BC
#: Une plage de plusieurs lignes dans une colonne donnée et, en formule partagée, dans la sienne.
AREA = rb"[\x25\x45\x65](..)(?!\1)..(?:%s[\x00\x40\x80\xc0]){2}"
OWN_AREA = re.compile(rb"[\x2d\x4d\x6d](..)(?!\1)..(?:\x00[\x40\xc0]){2}", re.DOTALL)


def open_xls(data: bytes) -> Book:
    """Une feuille y a au plus 65 536 lignes et 256 colonnes."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO()
    )
    stream = CompDoc(data, logfile=StringIO()).get_named_stream("Workbook")
    sheets = {
        page.name: Sheet(
            partial(rows_of, page, book.datemode, formulas),
            [(rank, first + 1, last) for first, last, rank, _ in page.merged_cells],
        )
        for page, formulas in zip(book.sheets(), find_formulas(stream), strict=True)
    }
    epoch = date(1904, 1, 1) if book.datemode else date(1899, 12, 30)
    return Book("xls", sheets, epoch.toordinal())


def find_formulas(stream: bytes) -> list[dict[tuple[int, int], bool]]:
    """Par feuille, les cellules à formule, qu'xlrd tait, et si elles résument leur colonne."""
    sheets: list[dict[tuple[int, int], bool]] = []
    start = 0
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        record, start = stream[start + 4 : start + 4 + size], start + 4 + size
        if kind == SHEET_START and record[2:4] == b"\x10\x00":
            sheets.append({})
        elif kind == FORMULA:
            row, rank = struct.unpack_from("<HH", record)
            own = re.search(AREA % re.escape(record[2:3]), record[22:], re.DOTALL)
            sheets[-1].setdefault((row, rank), bool(own))
        elif kind == SHARED_FORMULA and OWN_AREA.search(record[10:]):
            top, bottom, left, right = struct.unpack_from("<HHBB", record)
            check_cells(len(sheets[-1]) + (bottom - top + 1) * (right - left + 1))
            cells = product(range(top, bottom + 1), range(left, right + 1))
            sheets[-1] |= dict.fromkeys(cells, True)
    return sheets


def rows_of(page: Any, datemode: int, formulas: dict[tuple[int, int], bool]) -> Iterator[Row]:
    """Ce format ne distingue pas un résultat vide ou nul d'une formule jamais calculée."""
    count = 0
    for i in range(page.nrows):
        cells = page.row(i)
        check_cells(count := count + len(cells))
        found = {
            j: Formula("saved" if cell.value else "doubtful", formulas[i, j])
            for j, cell in enumerate(cells)
            if (i, j) in formulas
        }
        yield Row(i + 1, [value_of(cell, datemode) for cell in cells], found)


def value_of(cell: Any, datemode: Any) -> Any:
    """Une date, un booléen et une erreur y sont tous des nombres."""
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return xlrd.xldate_as_datetime(cell.value, datemode)
        except OverflowError:
            return failure("")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return failure(xlrd.error_text_from_code.get(cell.value, ""))
    return truth(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
