"""Les dates, écrites à la française, à la norme ISO ou par un tableur ; un jour est un entier."""

import math
import re
from datetime import date
from typing import Any

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from ..errors import DataError
from .fields import Field
from .words import clean, fold, is_missing, option, quoted

ORDERS = {"dmy": "le jour avant le mois", "mdy": "le mois avant le jour"}
CHOOSE = (
    f"Donnez {option('date_order', 'dmy')} si le jour précède le mois, "
    f"{option('date_order', 'mdy')} sinon."
)
MONTHS = (
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "january february march april may june july august september october november december",
)
HOUR = re.compile(r"[ t:]\d\d?[:h]\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?( ?(z|utc|[+-]\d\d:?\d\d))?$")
ISO = re.compile(r"(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))")
DIGITS = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4})")
WORDS = re.compile(r"(?:[a-z]+\.?,? )?(\d\d?)(?:er)?[-/ ]?([a-z]{3,})\.?[-/ ]?(\d{4})")
#: Cinq chiffres, soit de 1927 à 2173 : une année seule ne passe pas pour un numéro de série.
SERIAL = re.compile(r"([1-9]\d{4})([.,]\d+)?")
#: Une fois leur point de départ déclaré, les numéros peuvent être petits ou négatifs.
ANY_SERIAL = re.compile(r"(-?\d{1,5})([.,]\d+)?")
#: Le jour 0 de chaque logiciel ; celui d'un tableur dépend du classeur.
EPOCHS = {"excel": 0} | dict.fromkeys(["sas", "stata"], date(1960, 1, 1).toordinal())
EPOCHS |= {"r": date(1970, 1, 1).toordinal()}
#: Le nom de chaque unité et sa longueur en jours.
UNITS = {"days": ("jours", 1), "months": ("mois", 365.25 / 12), "years": ("années", 365.25)}
#: Le zéro d'un tableur ou d'une base de données, et la fin des temps.
CONVENTIONAL = re.compile(r"[0:/. -]+|0?0/0?1/1900.*|0?1/0?0/1900.*|1900-01-00.*|.*\b9999\b.*")
PLACEHOLDER = (
    "Une date de convention n'est pas une date : videz la cellule s'il n'y a pas eu d'événement, "
    "ou écrivez la vraie."
)


def names_a_column(cutoff: Any) -> bool:
    """Vrai si la date de point est un nom, tel que « point2020 », et non une date même fausse."""
    if not isinstance(cutoff, str):
        return False
    text = HOUR.sub("", fold(cutoff))
    worded = WORDS.fullmatch(text) and (text[0].isdigit() or not math.isnan(parse(text, "dmy", 0)))
    return not re.search(r"\d", text) or bool(re.search(r"[^\W\d]", text) and not worded)


def parse(value: Any, order: str, epoch: int, declared: bool = False) -> float:
    """Le numéro du jour, ou NaN ; l'heure est ignorée.

    Exemples :
        >>> parse("1er mars 2020", "dmy", 0) - parse("01/02/2020", "dmy", 0)
        29
    """
    if isinstance(value, date):
        return day_number(value.year, value.month, value.day)
    text = HOUR.sub("", fold(value))
    if match := ISO.fullmatch(text):
        return day_number(*map(int, filter(None, match.groups())))
    if match := DIGITS.fullmatch(text):
        a, b, year = map(int, match.groups())
        return day_number(year, b, a) if order == "dmy" else day_number(year, a, b)
    if match := WORDS.fullmatch(text):
        numbered = (pair for names in MONTHS for pair in enumerate(names.split(), start=1))
        months = {month for month, name in numbered if name.startswith(match[2])}
        if len(months) == 1:
            return day_number(int(match[3]), months.pop(), int(match[1]))
    if match := (ANY_SERIAL if declared else SERIAL).fullmatch(text):
        return epoch + int(match[1])
    return math.nan


def day_number(year: int, month: int, day: int) -> float:
    """NaN pour un 30 février, et pour les dates de convention telles que le 31 décembre 9999."""
    try:
        return date(year, month, day).toordinal() if 1500 <= year <= 2200 else math.nan
    except ValueError:
        return math.nan


def read_dates(
    fields: dict[str, Field], order: str | None, epoch: int, declared: bool
) -> tuple[dict[str, FloatArray], list[str]]:
    """Les jours de chaque colonne (NaN pour une cellule vide), et l'ordre retenu s'il importe."""
    readings = {}
    for role, field in fields.items():
        both = {
            o: np.array([parse(value, o, epoch, declared) for value in field.values], float)
            for o in ORDERS
        }
        refuse_unread(field, np.isnan(both["dmy"]) & np.isnan(both["mdy"]))
        refuse_half_converted(field)
        readings[role] = both

    shown = dict.fromkeys(ORDERS, 0)  # le nombre de dates qui ne se lisent que dans cet ordre
    for role, both in readings.items():
        for o, other in zip(ORDERS, reversed(ORDERS), strict=True):
            shown[o] += fields[role].spread(np.isnan(both[other]) & ~np.isnan(both[o])).sum()
    chosen = order or max(shown, key=shown.__getitem__)
    for role, both in readings.items():
        known = ~np.isnan(np.fmax(both["dmy"], both["mdy"]))
        fields[role].refuse(
            known & np.isnan(both[chosen]),
            f"cette date ne peut pas avoir {ORDERS[chosen]}",
            "Écrivez toutes les dates dans le même ordre.",
        )
        if order is None and not shown[chosen]:
            swappable = known & (both["dmy"] != both["mdy"])
            fields[role].refuse(swappable, "le jour et le mois peuvent s'échanger", CHOOSE)
    days = {role: fields[role].spread(both[chosen]) for role, both in readings.items()}
    return days, [f"Dates lues avec {ORDERS[chosen]}."] if order or shown[chosen] else []


def refuse_unread(field: Field, unread: BoolArray) -> None:
    """Refuse ce qui n'est ni une date ni une valeur manquante, avec le remède qui lui convient."""
    texts = [
        clean(value) if wrong and not is_missing(value) else ""
        for wrong, value in zip(unread, field.values, strict=True)
    ]
    conventional = [bool(CONVENTIONAL.fullmatch(text)) for text in texts]
    field.refuse(conventional, "ce n'est pas une date du calendrier", PLACEHOLDER)
    remedy = "Écrivez-la 31/01/2020 ou 2020-01-31, avec les quatre chiffres de l'année."
    if any(ANY_SERIAL.fullmatch(text) for text in texts):
        remedy += (
            " Des années ou des âges conviennent, s'il n'y a que cela ; pour des numéros de jour, "
            f"donnez leur logiciel, par exemple avec {option('serial_origin', 'sas')}."
        )
    field.refuse(list(map(bool, texts)), "ce n'est pas une date complète et valide", remedy)


def refuse_half_converted(field: Field) -> None:
    """Un tableur réglé pour un autre pays retourne 03/04/2020, et laisse 25/04/2020 en texte."""
    converted = [value for value in field.values if isinstance(value, date)]
    if all(day.day <= 12 for day in converted) and any(day.day != day.month for day in converted):
        field.refuse(
            [bool(DIGITS.match(fold(value))) for value in field.values],
            "cette date est restée du texte, alors que le tableur a converti les autres",
            "Il a pu y échanger le jour et le mois : repartez du fichier d'origine, ou vérifiez "
            "la colonne et ressaisissez ces dates.",
        )


def read_cutoff(value: Any, order: str | None, epoch: int, declared: bool) -> float:
    """Le jour de la date de point ; l'ordre des dates du fichier ne dit rien du sien."""
    days = {parse(value, o, epoch, declared) for o in ([order] if order else ORDERS)}
    valid = [day for day in days if not math.isnan(day)]
    if len(valid) != 1:
        fault = "peut se lire de deux façons" if valid else "n'est pas une date valide"
        raise DataError(
            f"La date de point {quoted([value])} {fault}. Écrivez l'année, le mois puis le "
            f"jour, comme dans {option('cutoff', '2020-12-31')}."
        )
    return valid[0]


def written(day: float) -> str:
    """Une date sans ambiguïté."""
    return date.fromordinal(int(day)).isoformat()
