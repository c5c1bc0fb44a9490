"""Une ligne du fichier, quel que soit son format."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from ..core.french import format_number
from ..errors import DataError
from . import limits


class Formula(NamedTuple):
    """Ce qu'il faut savoir de la formule d'une cellule.

    Attributs :
        result: ``"doubtful"`` pour un 0 ou un vide peut-être écrit sans aucun calcul.
        sums_up: vrai si elle porte sur plusieurs lignes de sa propre colonne.
    """

    result: Literal["saved", "unsaved", "doubtful"]
    sums_up: bool = False


class Row(NamedTuple):
    """Le numéro que montre un éditeur ou un tableur, les cellules, et leurs formules par rang."""

    line: int
    cells: Sequence[Any]
    formulas: Mapping[int, Formula] = MappingProxyType({})

    def cell(self, rank: int) -> Any:
        """Un classeur omet les cellules vides qui terminent une ligne."""
        return self.cells[rank] if rank < len(self.cells) else ""


def is_blank(cells: Sequence[Any]) -> bool:
    """Vrai s'il n'y a que des cellules vides ou des espaces."""
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


def check_length(lines: int) -> None:
    """Refuse un fichier trop long."""
    if lines > limits.MOST_LINES:
        raise DataError(
            f"Le fichier dépasse {format_number(limits.MOST_LINES)} lignes. Chargez-le avec "
            "pandas ou polars, et passez ses colonnes aux estimateurs."
        )
