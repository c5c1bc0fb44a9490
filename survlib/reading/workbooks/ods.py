"""Les classeurs de LibreOffice.

Les bibliothèques qui les lisent vite rendent une erreur ou une formule sans résultat comme une
cellule vide, ce qui changerait un décès en censure.
"""

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from ..rows import Formula, Row, check_length
from .sheets import Book, Sheet, check_cells, failure, sums_up, truth

OFFICE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def open_ods(archive: ZipFile) -> Book:
    """Toutes les feuilles sont dans un même fichier, qui n'est parcouru qu'une fois."""
    sheets, epoch = {}, date(1899, 12, 30)
    rows: list[tuple[Row, int]] = []
    merged: list[tuple[int, int, int]] = []
    line, count = 1, 0
    with archive.open("content.xml") as source:
        for _, element in iterparse(source):
            if element.tag == f"{TABLE}table-row":
                row, copies = read_row(element, line, merged), repeats(element, "rows")
                if row.cells:
                    check_length(line + copies - 1)
                    check_cells(count := count + copies * len(row.cells))
                    rows.append((row, copies))
                line += copies
                element.clear()
            elif element.tag == f"{TABLE}table":
                sheets[element.get(f"{TABLE}name")] = Sheet(partial(expanded, rows), merged)
                rows, merged, line = [], [], 1
            elif element.tag == f"{TABLE}null-date":
                epoch = date.fromisoformat(element.get(f"{TABLE}date-value", str(epoch))[:10])
    return Book("ods", sheets, epoch.toordinal())


def repeats(element: Element, what: str) -> int:
    """Des lignes ou des cellules identiques ne sont écrites qu'une fois."""
    return max(int(element.get(f"{TABLE}number-{what}-repeated", 1)), 1)


def expanded(rows: list[tuple[Row, int]]) -> Iterator[Row]:
    """Chaque ligne, autant de fois qu'elle se répète."""
    return (row._replace(line=row.line + k) for row, copies in rows for k in range(copies))


def read_row(element: Element, line: int, merged: list[tuple[int, int, int]]) -> Row:
    """La ligne, sans les cellules vides qui la terminent."""
    cells: list[Any] = []
    formulas: dict[int, Formula] = {}
    rank = 0
    for cell in element:
        value, formula, copies = (
            value_of(cell),
            cell.get(f"{TABLE}formula"),
            repeats(cell, "columns"),
        )
        if value != "" or formula:
            check_cells(rank + copies)
            cells += [""] * (rank - len(cells)) + [value] * copies
        if formula:
            saved = f"{OFFICE}value-type" in cell.attrib or cell.find(f"{TEXT}p") is not None
            found = Formula("saved" if saved else "unsaved", sums_up(formula, rank))
            formulas |= dict.fromkeys(range(rank, rank + copies), found)
        if (height := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
            merged.append((rank, line, line + height - 1))
        rank += copies
    return Row(line, cells, formulas)


def value_of(cell: Element) -> Any:
    """La valeur enregistrée, et non son affichage, qui peut être arrondi."""
    kind = cell.get(f"{OFFICE}value-type")
    text = "\n".join(map(text_of, cell.findall(f"{TEXT}p")))
    if cell.get(f"{CALC}value-type") == "error" or (kind == "float" and text.startswith("#")):
        return failure(text)
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{OFFICE}value"])
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[f"{OFFICE}date-value"])
    if kind == "boolean":
        return truth(cell.get(f"{OFFICE}boolean-value") in ("true", "1"))
    return text or cell.get(f"{OFFICE}string-value", "")


def text_of(element: Element) -> str:
    """Une espace, une tabulation ou un saut de ligne y est un élément vide."""
    if element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(text_of(part) + (part.tail or "") for part in element)
