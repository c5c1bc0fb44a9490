"""Les nombres, avec une virgule ou un point décimal et d'éventuels séparateurs de milliers."""

import math
import re
from datetime import date, time, timedelta
from typing import Any

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from . import limits
from .fields import Field
from .words import clean, is_missing, option

OTHER = {".": ",", ",": "."}
SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}(( \d{{3}})+|([{other}]\d{{3}})+))"
        rf"([{mark}]\d*)?([eE][+-]?\d+)?"
    )
    for mark, other in OTHER.items()
}
EARLY = re.compile(r"\d\d?/\d\d?/19[0-4]\d|19[0-4]\d-\d\d-\d\d")


def parse(value: Any, mark: str) -> float:
    """Le nombre écrit dans une cellule si ``mark`` est le signe décimal, ou NaN.

    Exemples :
        >>> parse("1 234,5", ","), parse("1,234", ","), parse("1,234", "."), parse("1,5", ".")
        (1234.5, 1.234, 1234.0, nan)
    """
    if not isinstance(value, str):
        return float(clean(value)) if isinstance(value, int) else as_float(value)
    if not SPELLINGS[mark].fullmatch(value):
        return math.nan
    return float(value.replace(" ", "").replace(OTHER[mark], "").replace(mark, "."))


def as_float(value: Any) -> float:
    """Une date ou une heure du classeur n'est pas un nombre."""
    return value if isinstance(value, float) else math.nan


def read_numbers(field: Field, decimal: str | None, usual: str | None) -> FloatArray:
    """Des nombres positifs ou nuls, et NaN pour ceux qui manquent."""
    filled = ~field.where(is_missing)
    numbers = np.full(filled.size, np.nan)
    if filled.any():
        numbers[filled] = read_filled(field.select(filled), decimal, usual)
    return numbers


def read_filled(field: Field, decimal: str | None, usual: str | None) -> FloatArray:
    """Sans ``decimal``, la colonne doit montrer son signe décimal."""
    values = [
        " ".join(value.replace("−", "-").split()) if isinstance(value, str) else value
        for value in field.values
    ]
    readings = {mark: np.array([parse(value, mark) for value in values]) for mark in OTHER}
    unread = np.isnan(readings["."]) & np.isnan(readings[","])
    field.refuse(
        [wrong and looks_like_a_date(value) for wrong, value in zip(unread, values, strict=True)],
        "cette durée est au format d'une date ou d'une heure",
        "Dans le tableur, donnez à la colonne le format « Nombre », puis enregistrez.",
    )
    field.refuse(
        unread,
        "ce n'est pas un nombre",
        "Écrivez le nombre seul, sans unité ni commentaire. Pour partir de dates, donnez "
        "origin= et last_news=.",
    )
    numbers = readings[decimal or decimal_mark(field, values, readings, usual)]
    field.refuse(np.isnan(numbers), f"le signe décimal n'est pas « {decimal} »", "Corrigez-le.")
    field.refuse(numbers < 0, "la durée est négative", "Vérifiez la saisie et l'ordre des dates.")
    field.refuse(numbers > limits.LARGEST_NUMBER, "la durée est démesurée", "Vérifiez la saisie.")
    return field.spread(numbers + 0.0)  # −0 devient 0


def looks_like_a_date(value: Any) -> bool:
    """Un tableur affiche 412 jours comme le 15 février 1901, si la cellule a un format de date."""
    if isinstance(value, date):
        return value.year < 1950
    return isinstance(value, time | timedelta) or bool(EARLY.match(clean(value)))


def decimal_mark(
    field: Field, values: list[Any], readings: dict[str, FloatArray], usual: str | None
) -> str:
    """« 12,5 » prouve que la virgule est décimale ; « 1,234 » ne prouve rien."""
    proves = {mark: np.isnan(readings[other]) for mark, other in OTHER.items()}
    rare, common = sorted(OTHER, key=lambda mark: field.spread(proves[mark]).sum())
    field.refuse(
        proves[rare],
        f"le signe décimal est « {rare} », alors qu'il est « {common} » ailleurs",
        "Employez le même dans toute la colonne.",
    )
    mark = common if proves[common].any() else usual
    doubtful = (readings["."] != readings[","]) & ~proves[common]
    if mark is not None and doubtful.any():
        grouped = containing(values, OTHER[mark])
        # « 1.234 » ne compte des milliers que si un nombre tel que « 1.234,5 » le confirme.
        doubtful &= grouped & ~np.any(grouped & proves[mark])
    field.refuse(
        doubtful,
        "ce signe peut précéder des décimales ou séparer des milliers",
        f"Donnez le signe décimal : {option('decimal', ',')} ou {option('decimal', '.')}.",
    )
    return mark or common


def containing(values: list[Any], sign: str) -> BoolArray:
    """Les textes où figure ce signe."""
    return np.array([isinstance(value, str) and sign in value for value in values])
