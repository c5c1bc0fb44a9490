"""Recueillir les colonnes demandées dans les lignes qui suivent l'en-tête."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from ..core.french import counted
from ..errors import DataError
from .dragged import drop_idle_formulas, refuse_dragged
from .fields import Field, on_lines
from .footnotes import without_footnotes
from .header import Header
from .outline import Outline
from .request import Request
from .rows import Row, check_length, is_blank
from .summaries import refuse_summaries
from .words import quoted


@dataclass(frozen=True)
class Grid:
    """Ce qui a été tiré du fichier.

    Attributs :
        fields: les colonnes demandées, par rôle.
        notes: ce qu'il faut dire de leur lecture.
        decimal: le signe décimal usuel dans ce format, s'il y en a un.
        epoch: le jour 0 des dates écrites en numéros de série.
    """

    fields: dict[str, Field]
    notes: list[str]
    decimal: str | None = None
    epoch: int = date(1899, 12, 30).toordinal()


def collect(
    rows: Iterable[Row],
    header: Header,
    request: Request,
    checked: Callable[[Iterator[Row]], Iterator[Row]] = iter,
) -> Grid:
    """Les colonnes demandées, par rôle ; ``checked`` ne voit ni les lignes vides ni les notes."""
    positions = {role: header.position(name) for role, name in request.columns.items()}
    if len(set(positions.values())) < len(positions):
        raise DataError("Une même colonne est demandée deux fois : il en faut une par rôle.")
    if (last := request.last_line) is not None:
        rows = takewhile(lambda row: row.line <= last, rows)
    rows, remarks = filled(rows, {j: header.names[j] for j in positions.values()}), list[str]()
    outline = Outline(positions)
    for row in checked(without_footnotes(rows, positions, remarks)):
        outline.add(row)
    if not outline.lines:
        raise DataError(f"Aucune donnée ne suit l'en-tête de la ligne {header.line}.")
    if last is None:
        remarks = drop_idle_formulas(outline) + remarks
    else:
        remarks.append(f"Ce qui suit la ligne {last} est ignoré, à votre demande.")
    refuse_summaries(outline, end_known=last is not None)
    if last is None:
        refuse_dragged(outline)

    fields, lines = {}, np.array(outline.lines)
    for role, j in positions.items():
        codes, values = pd.factorize(np.array(outline.columns.pop(role), dtype=object))
        fields[role] = Field(header.names[j], values.tolist(), codes, lines)
    note = f"En-tête à la ligne {header.line}, données des lignes {lines[0]} à {lines[-1]}"
    if blank := lines[-1] - lines[0] + 1 - lines.size:
        note += f", dont {counted(blank, 'ligne')} sans sujet"
    return Grid(fields, [f"{note}.", *remarks])


def filled(rows: Iterable[Row], names: dict[int, str]) -> Iterator[Row]:
    """Les lignes non vides ; une formule sans résultat ne passe pas pour une cellule vide."""
    found: dict[int, dict[str, Any]] = {
        j: {"saved": [], "unsaved": [], "doubtful": []} for j in names
    }
    for row in rows:
        check_length(row.line)
        blank = is_blank(row.cells)
        for j, formula in row.formulas.items():
            if j in names and not (blank and formula.sums_up):
                found[j][formula.result].append(row.line)
        if not blank:
            yield row
    for j, lines in found.items():
        if faulty := lines["unsaved"] or (not lines["saved"] and lines["doubtful"]):
            raise DataError(
                f"Colonne {quoted([names[j]])}, {on_lines(np.array(faulty))} : la formule n'a pas "
                "de résultat enregistré auquel se fier. Ouvrez le classeur dans un tableur, "
                "recalculez-le (Ctrl+Maj+F9 dans LibreOffice), et enregistrez-le au format xlsx."
            )
