"""Les notes écrites sous le tableau : une source, une légende, un renvoi."""

import re
from collections.abc import Iterator

import numpy as np

from ..errors import DataError
from .fields import on_lines
from .rows import Row, is_blank
from .words import clean, fold, is_missing, quoted

#: Une note ainsi annoncée peut contenir le séparateur, et donc occuper plusieurs cellules.
ANNOUNCED = re.compile(r"(sources?|notes?|n\.? ?b\.?|remarques?|legende|champ|lecture) ?\d?\s*:")
#: Un renvoi, une parenthèse, une définition ou une phrase ; un nom ou un numéro n'en est pas.
PROSE = re.compile(r"^[*†#(].*[a-z]{2}|[:=].*[a-z]{2}|[a-z]{2}.*[:=]|(?:\S+ ){4}\S*[a-z]|\w \w+\.$")
#: Ce que R écrit sous un tableau dont il n'affiche que le début.
CUT_SHORT = re.compile(r"max\.print|omitted \d+ rows|\d more rows?\b")
MOST_NOTES = 50


def without_footnotes(
    rows: Iterator[Row], positions: dict[str, int], remarks: list[str]
) -> Iterator[Row]:
    """Écarte les notes qu'aucun sujet ne suit, et le dit dans ``remarks``."""
    held: list[Row] = []
    above = None
    for row in rows:
        if above and len(held) < MOST_NOTES and is_note(row, above, positions):
            held.append(row)
            continue
        yield from held
        held.clear()
        yield (above := row)
    if held:
        texts = [" ".join(filter(None, map(clean, row.cells))) for row in held]
        where = on_lines(np.array([row.line for row in held]))
        if cut := list(filter(CUT_SHORT.search, texts)):
            raise DataError(
                f"Ce n'est que le début d'un tableau, d'après ce qui le suit : {quoted(cut)}. "
                "Exportez-le en entier : dans R, avec write.csv."
            )
        remarks.append(f"Texte ignoré sous le tableau, {where} : {quoted(texts)}.")


def is_note(row: Row, above: Row, positions: dict[str, int]) -> bool:
    """Vrai pour un texte qui ne peut pas être un sujet, même incomplet."""
    first, last = str(row.cells[0]).strip(), str(row.cells[-1]).strip()
    if len(row.cells) > 1 and first and last and ":" not in first:
        return False  # le cas de presque toutes les lignes
    ranks = [j for j, cell in enumerate(row.cells) if not is_blank([cell])]
    if not isinstance(text := row.cells[ranks[0]], str) or text == above.cell(ranks[0]):
        return False
    if len(ranks) > 1:
        if ":" not in text or not ANNOUNCED.match(fold(text)):
            return False
        times = [row.cell(j) for role, j in positions.items() if role not in ("event", "group")]
        return not all(re.fullmatch(r"[\d\s.,/:-]+", clean(cell)) for cell in times)
    text = fold(text)
    if is_missing(text) or re.match(r"[<>≥≤=]* ?\d", text) and not re.match(r"\d ?[=:)]", text):
        return False
    apart = row.line > above.line + 1 and re.search(r"[a-z]{2} .* |^fin\b", text)
    return bool(apart or PROSE.search(text))
