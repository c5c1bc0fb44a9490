"""Écrire des nombres et des énumérations en français, et comparer des libellés."""

import math
import re
import unicodedata
from collections.abc import Iterable

UNDEFINED = "non défini"
THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"


def format_number(value: float, spec: str = ".10g", *, missing: str = UNDEFINED) -> str:
    """Écrit un nombre à la française ; ``spec`` est un format de Python sans largeur.

    Exemples :
        >>> format_number(7 / 12, ".3f")
        '0,583'
        >>> format_number(float("nan"))
        'non défini'
    """
    if math.isnan(value):
        return missing
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    # « z » évite d'écrire −0,000 ; l'usage ne sépare les milliers qu'à partir de cinq chiffres.
    sign, grouping = "+" * spec.startswith("+"), "," * bool(abs(value) >= 10_000)
    text = format(float(value), f"{sign}z{grouping}{spec.removeprefix('+')}")
    if "e" in text:
        mantissa, exponent = text.split("e")
        power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        text = f"{mantissa},×,10{power}"
    return text.translate(str.maketrans({",": THIN_SPACE, ".": ",", "-": "−", "%": "\xa0%"}))


def format_level(level: float) -> str:
    """Un niveau de confiance en pourcentage."""
    return f"{format_number(100 * level)}\xa0%"


def counted(count: float, noun: str) -> str:
    """« 1 sujet », « 2 sujets »."""
    return f"{format_number(count)} {noun}{'s' if count >= 2 else ''}"


def listed(items: Iterable[object], most: int = 10) -> str:
    """« 2, 4 et 5 » ; une longue énumération est abrégée."""
    words = [str(item) for item in items]
    if len(words) > most + 1:
        words = [*words[:most], f"{format_number(len(words) - most)} autres"]
    return " et ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def unaccented(text: str) -> str:
    """Le même texte, sans majuscule ni accent."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()


def skeleton(label: str) -> str:
    """Ce qu'ont en commun les façons de taper un même libellé.

    Exemples :
        >>> skeleton("Traité, RH –") == skeleton("traite,rh-")
        True
    """
    return re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", re.sub("[‐-—−]", "-", unaccented(label)))
