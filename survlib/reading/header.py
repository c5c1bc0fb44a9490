"""Trouver l'en-tête parmi les premières lignes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import takewhile

from ..core.french import format_number, listed
from ..errors import DataError
from . import limits
from .rows import Row
from .words import clean, fold, quoted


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
    for line, cells, _ in takewhile(lambda row: row.line <= limits.HEADER_LINES, rows):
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
