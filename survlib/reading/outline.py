"""Ce qui est gardé de chaque ligne, pour reconnaître celles qui ne sont pas des sujets."""

from collections import deque
from typing import Any

from ..errors import DataError
from .rows import Row
from .words import quoted

TAIL = 30  # le nombre des dernières lignes, qui sont gardées entières


class Outline:
    """Les colonnes demandées et, du reste de chaque ligne, sa seule silhouette.

    Attributs :
        times: celles de ces colonnes qui portent des durées ou des dates.
        leads, starts: la première cellule remplie de chaque ligne, et son rang.
        sizes: le nombre de cellules remplies.
        typed: le nombre de celles qui ne sont pas des formules.
        computed: le rang des lignes où une formule résume une colonne demandée.
    """

    def __init__(self, positions: dict[str, int]) -> None:
        self.positions = positions
        self.columns: dict[str, list[Any]] = {role: [] for role in positions}
        self.times = [self.columns[role] for role in positions if role not in ("event", "group")]
        self.lines: list[int] = []
        self.leads: list[Any] = []
        self.starts: list[int] = []
        self.sizes: list[int] = []
        self.typed: list[int] = []
        self.computed: list[int] = []
        self.tail: deque[tuple[int, Row]] = deque(maxlen=TAIL)

    def add(self, row: Row) -> None:
        """Ajoute une ligne non vide."""
        line, cells, formulas = row
        start, width = 0, len(cells)
        while cells[start] == "":
            start += 1
        for role, j in self.positions.items():
            self.columns[role].append(cells[j] if j < width else "")
        size = typed = width - cells.count("")
        for j, formula in formulas.items():
            typed -= row.cell(j) != ""
            if formula.sums_up and j in self.positions.values():
                self.computed.append(len(self.lines))
        self.tail.append((len(self.lines), row))
        self.lines.append(line)
        self.leads.append(cells[start])
        self.starts.append(start)
        self.sizes.append(size)
        self.typed.append(typed)

    def truncate(self, count: int) -> None:
        """Ne garde que les premières lignes."""
        shapes: list[list[Any]] = [self.lines, self.leads, self.starts, self.sizes, self.typed]
        for values in (*shapes, *self.columns.values()):
            del values[count:]
        self.tail = deque(pair for pair in self.tail if pair[0] < count)
        self.computed = [i for i in self.computed if i < count]

    def refusal(self, i: int, fault: str, otherwise: str = "") -> DataError:
        """Nomme la première ligne suspecte, et demande où finit le tableau."""
        remedy = "Si ce n'est pas un sujet, effacez-la avec ses pareilles"
        if i:
            remedy += f" ou, si aucun sujet ne la suit, donnez last_line={self.lines[i - 1]}"
        otherwise = otherwise or f"Si tout est à lire, donnez last_line={self.lines[-1]}."
        row = f"La ligne {self.lines[i]}, qui commence par {quoted([self.leads[i]])},"
        return DataError(f"{row} {fault}. {remedy}. {otherwise}")
