"""Comparer et citer les textes d'un fichier."""

import json
import re
import unicodedata
from collections.abc import Iterable

from ..core.french import listed, unaccented

CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u200b\u202a-\u202e\ufeff\ufffe\uffff]")
#: Ce que les logiciels, ou les personnes, écrivent à la place d'une valeur inconnue.
MISSING = {"", "-", ".", "?", "na", "n/a", "nan", "nat", "nd", "nr", "nsp", "null", "<na>"}
MISSING |= {"inconnu", "inconnue", "manquant", "manquante", "non renseigne", "unknown"}
MISSING |= {"'--", "[not available]", "[not applicable]", "[unknown]"}
#: Un temps d'événement peut manquer ainsi ; « inconnu » dirait que l'événement a eu lieu.
ABSENT = {"", "na", "nat", "nan", "null", "<na>", "-", ".", "'--", "[not applicable]"}
#: Les erreurs des tableurs, dans toutes les langues, et la colonne trop étroite d'un export.
ERROR = re.compile(
    r"#[¡¿]?[^\W\d][\w/ .]*[!?]|#n[/.]?[adv]|#fmt|#[a-z]+_[a-z]+|err ?: ?\d{3}|#{3,}"
)
#: Un saut de ligne ou une tabulation de xlsx, que certains logiciels recopient sous cette forme.
ESCAPED = re.compile(r"_x00(?:[01][0-9A-Fa-f]|[Aa]0)_")


def clean(value: object) -> str:
    """Le texte d'une cellule, sans caractère de contrôle ni espace superflue."""
    if isinstance(value, float):
        return f"{value:.15g}"
    text = ESCAPED.sub(" ", unicodedata.normalize("NFC", str(value)))
    return " ".join(CONTROLS.sub(" ", text).split())


def fold(value: object) -> str:
    """Le même texte, sans majuscule ni accent.

    Exemples :
        >>> fold(" Décédé ")
        'decede'
    """
    return unaccented(clean(value))


def is_missing(value: object) -> bool:
    """Vrai pour une cellule vide, une mention telle que « NA », ou une erreur de tableur."""
    if not isinstance(value, str) or value[:1].isdigit():
        return False
    return (text := fold(value)) in MISSING or bool(ERROR.fullmatch(text))


def is_absent(value: object) -> bool:
    """Vrai si une cellule dit qu'il n'y a rien à noter, plutôt qu'une valeur inconnue."""
    return is_missing(value) and fold(value) in ABSENT


def quoted(values: Iterable[object], most: int = 4) -> str:
    """Des valeurs entre guillemets, abrégées si elles sont longues ou nombreuses."""
    return listed((f"« {shortened(clean(value))} »" for value in values), most)


def shortened(text: str, most: int = 60) -> str:
    """Le début d'un long texte."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def option(name: str, value: str | list[str]) -> str:
    """Une option telle qu'elle s'écrit en Python, à proposer comme remède."""
    return f"{name}={json.dumps(value, ensure_ascii=False)}"
