"""Les fichiers de texte : CSV et TSV."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from ..core.french import counted, format_number
from ..errors import DataError
from . import limits
from .encodings import decode
from .layout import Grid, Header, Row, check_length, collect, find_header, is_blank
from .words import quoted

SEPARATORS = {";": "point-virgule", "\t": "tabulation", ",": "virgule", "|": "barre verticale"}
#: Les deux dialectes usuels du CSV : le séparateur des colonnes y fixe le signe décimal.
DECIMALS = {",": ".", ";": ","}
DECLARATION = re.compile(r'"?sep=(?P<separator>[^"\n\w])"?[;,\t ]*\n', re.IGNORECASE)


def read_text(data: bytes, wanted: dict[str, str], encoding: str | None) -> Grid:
    """Le bon séparateur est celui qui fait apparaître les colonnes demandées."""
    text, encoding = decode(data, encoding)
    check_length(text.count("\n"))
    if re.search(rf"(?m)^.{{{limits.LONGEST_LINE + 1}}}", text):
        raise DataError(f"Une ligne dépasse {format_number(limits.LONGEST_LINE)} caractères.")
    declared = DECLARATION.match(text)
    headers = {
        separator: find_header(first_rows(text, separator), wanted.values())
        for separator in ([declared["separator"]] if declared else SEPARATORS)
    }
    separator = max(headers, key=lambda separator: headers[separator].merit)
    header = headers[separator]
    header.check()
    grid = collect(aligned(body(text, separator, header), header, separator), header, wanted)
    note = f"Texte en {encoding}, séparateur : {SEPARATORS.get(separator, quoted(separator))}."
    return Grid(grid.fields, [note, *grid.notes], DECIMALS.get(separator))


def lines_of(text: str) -> Iterator[str]:
    """Les lignes une à une, sans recopier tout le texte."""
    return map(re.Match.group, re.finditer(r".*\n|.+", text))


def first_rows(text: str, separator: str) -> Iterator[Row]:
    """Chaque ligne est essayée comme début d'en-tête : un titre n'obéit pas aux règles du CSV."""
    lines = list(islice(lines_of(text), limits.HEADER_LINES))
    for start, line in enumerate(lines):
        reader = csv.reader(lines[start:], delimiter=separator, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error:
            cells = None
        if cells is None or any(hides_rows(cell, separator, len(cells)) for cell in cells):
            yield start + 1, [cell.strip('" \n') for cell in line.split(separator)]
        else:
            yield start + reader.line_num, cells


def body(text: str, separator: str, header: Header) -> Iterator[Row]:
    """Les lignes qui suivent l'en-tête ; un guillemet isolé ne doit en avaler aucune."""
    lines = lines_of(text)
    for _ in range(header.line):
        next(lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for cells in reader:
            following = header.line + reader.line_num + 1
            if following > line + 1 and any(hides_rows(c, separator, len(cells)) for c in cells):
                raise csv.Error
            yield line, cells
            line = following
    except csv.Error:
        raise DataError(
            f"Ligne {line} : des guillemets sont mal refermés, ou une cellule est démesurée. "
            "Retirez le guillemet isolé, ou enregistrez de nouveau le fichier depuis un tableur."
        ) from None


def hides_rows(cell: str, separator: str, width: int) -> bool:
    """Vrai si une cellule de plusieurs lignes a autant de séparateurs que de vraies lignes."""
    filled = len(re.findall(r"\n+", cell))
    return filled > 0 and cell.count(separator) == filled * (width - 1)


def aligned(rows: Iterator[Row], header: Header, separator: str) -> Iterator[Row]:
    """Refuse une ligne trop longue ou trop courte : ses valeurs ont pu changer de colonne."""
    named = max(j for j, name in enumerate(header.names, start=1) if name)
    total, expected = len(header.names), None
    for line, cells in rows:
        if len(cells) != expected and not is_blank(cells):
            # Un séparateur final est admis s'il termine toutes les lignes de la même façon.
            if expected is not None or len(cells) < named or not is_blank(cells[total:]):
                raise DataError(
                    f"La ligne {line} a {counted(len(cells), 'cellule')} au lieu de "
                    f"{expected or total}. Il faut une cellule par colonne, même vide, et des "
                    "guillemets autour de celles qui contiennent le séparateur"
                    + (", comme un nombre à virgule." if separator == "," else ".")
                )
            expected = len(cells)
        yield line, cells
