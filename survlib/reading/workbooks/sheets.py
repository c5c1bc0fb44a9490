"""Ce que chaque format de classeur doit fournir."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from openpyxl.utils import get_column_letter

from ...core.french import format_number
from ...errors import DataError
from .. import limits
from ..rows import Row
from ..words import is_missing

#: « B2:B9 » ou, dans un classeur ods, « [.B2:.B9] », mais pas la plage d'une autre feuille.
RANGE = re.compile(r"(?:(?<=\[)\.|(?<![\w!.'$]))\$?([A-Z]{1,3})\$?(\d*):\.?\$?\1\$?(\d*)(?![A-Z])")


@dataclass(frozen=True)
class Sheet:
    """Une feuille.

    Attributs :
        rows: parcourt ses lignes depuis le début, même masquées.
        merged: ses cellules fusionnées (rang de la colonne, première et dernière ligne), connues
            une fois toutes les lignes parcourues.
    """

    rows: Callable[[], Iterator[Row]]
    merged: list[tuple[int, int, int]] = field(default_factory=list)


@dataclass(frozen=True)
class Book:
    """Le nom du format, les feuilles par titre, et le jour 0 des numéros de série."""

    kind: str
    sheets: dict[str, Sheet]
    epoch: int


def sums_up(formula: str, rank: int) -> bool:
    """Vrai si la formule, écrite dans la colonne de ce rang, en résume plusieurs lignes.

    Exemples :
        >>> sums_up("MEDIAN(B2:B7)", 1), sums_up("MAX(B2:D2)", 1), sums_up("SUM(Autre!B2:B7)", 1)
        (True, False, False)
    """
    own = get_column_letter(rank + 1)
    spans = (match[1] == own and match[2] != (match[3] or "0") for match in RANGE.finditer(formula))
    return "SUBTOTAL(" in formula or any(spans)


def truth(value: Any) -> str:
    """Un booléen devient un mot, pour ne pas passer pour le nombre 0 ou 1."""
    return "VRAI" if value else "FAUX"


def failure(text: str) -> str:
    """Le texte d'une cellule en erreur, qui ne doit passer pour un libellé dans aucune langue."""
    return text if text.startswith(("#", "Err")) and is_missing(text) else "#ERREUR!"


def check_cells(count: int) -> None:
    """Refuse une feuille trop étendue."""
    if count > limits.MOST_CELLS:
        raise DataError(
            f"La feuille s'étend sur plus de {format_number(limits.MOST_CELLS)} cellules. "
            "Copiez les colonnes utiles dans un nouveau classeur."
        )
