"""Comparer et citer les textes d'un fichier."""

import json
import re
import unicodedata
from collections.abc import Iterable

from ..core.french import listed

CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u200b\u202a-\u202e\ufeff\ufffe\uffff]")
#: Ce que les logiciels, ou les personnes, écrivent à la place d'une valeur inconnue.
MISSING = {"", "-", ".", "?", "na", "n/a", "nan", "nat", "nd", "nr", "nsp", "null", "<na>"}
MISSING |= {"inconnu", "inconnue", "manquant", "manquante", "non renseigne", "unknown"}
MISSING |= {"#n/a", "#div/0!", "#ref!", "#value!", "#valeur!", "#name?", "#nom?", "#num!"}


def clean(value: object) -> str:
    """Le texte d'une cellule, sans caractère de contrôle ni espace superflue."""
    if isinstance(value, float):
        return f"{value:.15g}"
    return " ".join(CONTROLS.sub(" ", unicodedata.normalize("NFC", str(value))).split())


def fold(value: object) -> str:
    """Le même texte, sans majuscule ni accent.

    Exemples :
        >>> fold(" Décédé ")
        'decede'
    """
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", clean(value))).casefold()


def quoted(values: Iterable[object], most: int = 4) -> str:
    """Des valeurs entre guillemets, abrégées si elles sont longues ou nombreuses."""
    return listed((f"« {shortened(clean(value))} »" for value in values), most)


def shortened(text: str, most: int = 60) -> str:
    """Le début d'un long texte."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def option(name: str, value: str | list[str]) -> str:
    """Une option telle qu'elle s'écrit en Python, à proposer comme remède."""
    return f"{name}={json.dumps(value, ensure_ascii=False)}"
