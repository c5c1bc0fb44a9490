"""Les fichiers de texte, dont les colonnes sont séparées par un signe ou par des espaces."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from ..core.french import counted, format_number
from ..errors import DataError
from . import limits
from .encodings import decode
from .footnotes import ANNOUNCED
from .header import Header, find_header
from .layout import Grid, collect
from .request import Request
from .rows import Row, check_length, is_blank
from .words import fold, quoted

SEPARATORS = {";": "point-virgule", "\t": "tabulation", ",": "virgule", "|": "barre verticale"}
SEPARATORS |= {" ": "espaces"}
#: Les deux dialectes usuels du CSV : le séparateur des colonnes y fixe le signe décimal.
DECIMALS = {",": ".", ";": ","}
DECLARATION = re.compile(r'"?sep=(?P<separator>[^"\n\w])"?[;,\t ]*\n', re.IGNORECASE)
ONE_EACH = (
    "Il faut une cellule par colonne, même vide, et des guillemets autour de celles qui "
    "contiennent le séparateur"
)
ADVICE = {
    ",": f"{ONE_EACH}, comme un nombre à virgule.",
    " ": "Des espaces séparent ici les colonnes : écrivez NA dans une cellule vide, et mettez "
    "entre guillemets un nom ou une valeur qui contient une espace.",
}
RULE = re.compile(r"^[-=_]{2,}[-=_+ ]*$")


def read_text(data: bytes, request: Request) -> Grid:
    """Le bon séparateur est celui qui fait apparaître les colonnes demandées."""
    text, encoding = decode(data, request.encoding)
    check_length(text.count("\n"))
    if re.search(rf"(?m)^.{{{limits.LONGEST_LINE + 1}}}", text):
        raise DataError(f"Une ligne dépasse {format_number(limits.LONGEST_LINE)} caractères.")
    declared = DECLARATION.match(text)
    headers = {
        separator: find_header(first_rows(text, separator), request.columns.values())
        for separator in ([declared["separator"]] if declared else SEPARATORS)
    }
    if not declared and not is_spaced(text, headers):
        del headers[" "]
    separator = max(headers, key=lambda separator: headers[separator].merit)
    header = headers[separator]
    header.check()
    notes = [f"Texte en {encoding}, séparateur : {SEPARATORS.get(separator, quoted(separator))}."]
    if request.row_names or has_row_names(text, separator, header):
        header = replace(header, names=["", *header.names])
        notes.append("La première cellule de chaque ligne est son nom, et n'a pas d'en-tête.")
    checked = partial(aligned, header=header, separator=separator)
    grid = collect(body(text, separator, header, request.last_line), header, request, checked)
    return Grid(grid.fields, notes + grid.notes, DECIMALS.get(separator))


def is_spaced(text: str, headers: dict[str, Header]) -> bool:
    """Une espace peut être dans un nom : elle ne sépare que si aucun autre signe ne le fait."""
    others = [header for separator, header in headers.items() if separator != " "]
    if any(not header.absent for header in others):
        return False
    if headers[" "].absent:
        return all(len(header.names) <= 1 for header in others)
    line = next(islice(lines_of(text), headers[" "].line - 1, None))
    return not re.search(r"[;,|]", re.sub(r'"[^"]*"', "", line))


def has_row_names(text: str, separator: str, header: Header) -> bool:
    """Vrai si l'en-tête a une cellule de moins que les lignes, et que l'écriture dit laquelle.

    R met entre guillemets le nom de la ligne, mais pas les nombres. Un tableau aligné laisse un
    blanc au-dessus de ce nom. Sans ces indices, c'est peut-être le dernier en-tête qui manque.
    """
    title, *lines = islice(lines_of(text), header.line - 1, header.line + limits.HEADER_LINES)
    if not (lines := [line for line in lines if line.strip()]):
        return False
    try:
        rows = list(
            csv.reader(trimmed(lines, separator), delimiter=separator, skipinitialspace=True)
        )
    except csv.Error:
        return False
    width = len(header.names)
    if len(rows[0]) != width + 1 or all(is_blank(cells[width:]) for cells in rows):
        return False
    if separator == " " and not title[: lines[0].find(rows[0][0]) + len(rows[0][0])].strip():
        return True
    # Avec des virgules, la cellule de trop est souvent une décimale.
    name = r"\d+" if separator == "," or is_blank(rows[0][width:]) else r'[^"]+'
    bare = re.search(rf"{re.escape(separator)}[\d.]", re.sub(r'"[^"]*"', '""', lines[0]))
    return bool(title.startswith('"') and re.match(f'"{name}"', lines[0]) and bare)


def lines_of(text: str) -> Iterator[str]:
    """Les lignes une à une, sans recopier tout le texte."""
    return map(re.Match.group, re.finditer(r".*\n|.+", text))


def trimmed(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Entre des colonnes alignées, ni les blancs du bord ni un filet ne font une cellule."""
    if separator != " ":
        return iter(lines)
    return (RULE.sub("", line.replace("\t", " ").strip(" \n")) + "\n" for line in lines)


def first_rows(text: str, separator: str) -> Iterator[Row]:
    """Chaque ligne est essayée comme début d'en-tête : un titre n'obéit pas aux règles du CSV."""
    lines = list(islice(trimmed(lines_of(text), separator), limits.HEADER_LINES))
    for start, line in enumerate(lines):
        if separator == " " and line.count(" ") >= limits.MOST_COLUMNS:
            continue
        reader = csv.reader(lines[start:], delimiter=separator, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error:
            cells = None
        if cells is None or any(hides_rows(cell, separator, len(cells)) for cell in cells):
            yield Row(start + 1, [cell.strip('" \n') for cell in line.split(separator)])
        else:
            yield Row(start + reader.line_num, cells)


def body(text: str, separator: str, header: Header, last: int | None) -> Iterator[Row]:
    """Les lignes qui suivent l'en-tête ; un guillemet isolé ne doit en avaler aucune."""
    lines = islice(trimmed(lines_of(text), separator), header.line, None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for cells in reader:
            following = header.line + reader.line_num + 1
            if following > line + 1 and any(hides_rows(c, separator, len(cells)) for c in cells):
                raise csv.Error
            if separator == " " and is_sentence(cells):
                cells = [" ".join(cells)]
            yield Row(line, cells)
            line = following
            if last is not None and line > last:
                return
    except csv.Error:
        raise DataError(
            f"Ligne {line} : des guillemets sont mal refermés, ou une cellule est démesurée. "
            "Retirez le guillemet isolé, ou enregistrez de nouveau le fichier depuis un tableur."
        ) from None


def is_sentence(words: list[str]) -> bool:
    """Vrai pour une note, que les espaces ne doivent pas découper en cellules."""
    if not words or words[0][:1].isdigit():
        return False
    text = " ".join(words)
    return bool(re.match(r"[*#] |[(\[].*[a-z].*[)\]]$", text) or ANNOUNCED.match(fold(text)))


def hides_rows(cell: str, separator: str, width: int) -> bool:
    """Vrai si une cellule de plusieurs lignes a autant de séparateurs que de vraies lignes."""
    filled = len(re.findall(r"\n+", cell))
    return filled > 0 and cell.count(separator) == filled * (width - 1)


def aligned(rows: Iterator[Row], header: Header, separator: str) -> Iterator[Row]:
    """Refuse une ligne trop longue ou trop courte : ses valeurs ont pu changer de colonne."""
    named = max(j for j, name in enumerate(header.names, start=1) if name)
    total, expected, above = len(header.names), None, 0
    for row in rows:
        size = len(row.cells)
        if size != expected:
            # Un séparateur final est admis s'il termine toutes les lignes de la même façon.
            if expected is not None or size < named or not is_blank(row.cells[total:]):
                remedy = ADVICE.get(separator, f"{ONE_EACH}.")
                if above and all(len(later.cells) != expected for later in islice(rows, 5)):
                    remedy += f" Si le tableau finit avant cette ligne, donnez last_line={above}."
                elif not above and size == total + 1 and header.names[0]:
                    remedy += " Si la première cellule est un nom de ligne, donnez row_names=True."
                found = f"{counted(size, 'cellule')} au lieu de {expected or total}"
                raise DataError(f"La ligne {row.line} a {found}. {remedy}")
            expected = size
        above = row.line
        yield row
