"""Trouver l'en-tête parmi les premières lignes, puis recueillir les colonnes demandées."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from itertools import takewhile
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..core.french import counted, format_number, listed
from ..errors import DataError
from . import limits
from .fields import Field
from .words import clean, fold, quoted

#: Un numéro de ligne, celui que montre un éditeur ou un tableur, et les cellules de cette ligne.
Row: TypeAlias = tuple[int, Sequence[Any]]

TOTALS = {
    spelling(word)
    for word in ("total", "totaux", "total général", "somme", "moyenne")
    for spelling in (str.lower, str.capitalize, str.upper)
}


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


@dataclass(frozen=True)
class Header:
    """Une ligne qui pourrait être l'en-tête, et celles des colonnes demandées qui y manquent."""

    line: int
    names: list[str]
    absent: list[str]

    @property
    def merit(self) -> tuple[int, int]:
        """D'abord les colonnes trouvées ; à défaut, le nombre de cellules qui sont des mots."""
        words = sum(name[:1].isalpha() for name in self.names) if self.absent else 0
        return -len(self.absent), words

    def position(self, wanted: str) -> int:
        """Le rang d'une colonne ; l'orthographe exacte l'emporte sur ses variantes."""
        exact = [j for j, name in enumerate(self.names) if name == clean(wanted)]
        found = exact or [j for j, name in enumerate(self.names) if key(name) == key(wanted)]
        if len(found) > 1:
            raise DataError(
                f"Ligne {self.line} : les colonnes {listed(j + 1 for j in found)} répondent toutes "
                f"au nom {quoted([wanted])}. Donnez-leur des noms différents."
            )
        return found[0]

    def check(self) -> None:
        """Refuse un en-tête incomplet, en proposant les noms les plus proches."""
        names = {key(name): name for name in self.names if name}
        if not names:
            raise DataError(f"Les {limits.HEADER_LINES} premières lignes du fichier sont vides.")
        faults = []
        for wanted in self.absent:
            close = get_close_matches(key(wanted), names, 1, 0.5)
            close = close or [name for name in names if key(wanted) in name][:1]
            hint = f" ; vouliez-vous dire {quoted([names[close[0]]])} ?" if close else "."
            faults.append(f"La colonne {quoted([wanted])} est introuvable{hint}")
        if faults:
            offered = quoted(names.values(), 20)
            raise DataError(f"{' '.join(faults)} La ligne {self.line} contient {offered}.")


def key(name: str) -> str:
    """Un nom de colonne, à la casse, aux accents et à l'espacement près."""
    return re.sub(r"[ _.'’]|(?<=\w)-(?=\w)", "", fold(name))


def find_header(rows: Iterable[Row], wanted: Iterable[str]) -> Header:
    """La première ligne qui porte tous les noms demandés, ou celle qui s'en approche le plus."""
    keys = {name: key(name) for name in wanted}
    best = Header(1, [], list(keys))
    for line, cells in takewhile(lambda row: row[0] <= limits.HEADER_LINES, rows):
        if len(cells) > limits.MOST_COLUMNS:
            most = format_number(limits.MOST_COLUMNS)
            raise DataError(f"La ligne {line} dépasse {most} colonnes : ne gardez que les utiles.")
        names = [clean(cell) for cell in cells]
        present = set(map(key, names))
        header = Header(line, names, [name for name in keys if keys[name] not in present])
        if not header.absent:
            return header
        if header.merit > best.merit or not any(best.names):
            best = header
    return best


def is_blank(cells: Sequence[Any]) -> bool:
    """Vrai si la ligne ne contient que des cellules vides ou des espaces."""
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


def collect(rows: Iterable[Row], header: Header, wanted: dict[str, str]) -> Grid:
    """Les colonnes demandées, par rôle, tirées des lignes qui suivent l'en-tête."""
    positions = {role: header.position(name) for role, name in wanted.items()}
    if len(set(positions.values())) < len(positions):
        raise DataError("Une même colonne est demandée deux fois : il en faut une par rôle.")
    columns: dict[int, list[Any]] = {j: [] for j in positions.values()}
    lines, totals = [], []
    for line, cells in rows:
        check_length(line)
        if is_blank(cells):
            continue
        lines.append(line)
        if cells[0] in TOTALS:
            totals.append(line)
        for j, column in columns.items():
            column.append(cells[j] if j < len(cells) else "")
    if not lines:
        raise DataError(f"Aucune donnée ne suit l'en-tête de la ligne {header.line}.")
    if totals == lines[-1:]:
        raise DataError(f"La ligne {lines[-1]} est un total, et non un sujet : retirez-la.")

    fields, numbers = {}, np.array(lines)
    for role, j in positions.items():
        codes, values = pd.factorize(np.array(columns.pop(j), dtype=object))
        fields[role] = Field(header.names[j], values.tolist(), codes, numbers)
    note = f"En-tête à la ligne {header.line}, données des lignes {lines[0]} à {lines[-1]}"
    if blank := lines[-1] - lines[0] + 1 - len(lines):
        note += f", dont {counted(blank, 'ligne')} sans sujet"
    return Grid(fields, [f"{note}."])


def check_length(lines: int) -> None:
    """Refuse un fichier trop long."""
    if lines > limits.MOST_LINES:
        raise DataError(
            f"Le fichier dépasse {format_number(limits.MOST_LINES)} lignes. Chargez-le avec "
            "pandas ou polars, et passez ses colonnes aux estimateurs."
        )
