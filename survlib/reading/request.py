"""Les options de ``read_cohort``, contrôlées avant d'ouvrir le fichier."""

from dataclasses import dataclass
from datetime import date
from numbers import Integral
from typing import Any

from ..core.arguments import check_choice
from ..errors import DataError
from .dates import EPOCHS, ORDERS, UNITS, names_a_column
from .header import key
from .numerals import OTHER

#: Chaque option, et celle sans laquelle elle serait ignorée.
NEEDS = dict.fromkeys(["last_news", "event_date", "cutoff", "unit", "date_order"], "origin")
NEEDS |= {"serial_origin": "origin", "censored_time": "time", "group_value": "group"}
NEEDS |= {"event_value": "event", "censored_value": "event"}
#: Les façons de décrire le suivi d'un sujet.
RECIPES = (
    {"time", "event"},
    {"time", "censored_time"},
    {"origin", "last_news", "event"},
    {"origin", "event_date", "last_news"},
    {"origin", "event_date", "cutoff"},
)
ROLES = ("time", "censored_time", "event", "group", "entry", "origin", "last_news", "event_date")
CHOICES = {"unit": [*UNITS], "date_order": [*ORDERS], "decimal": [*OTHER]}
CHOICES |= {"serial_origin": [*EPOCHS]}


@dataclass(frozen=True)
class Request:
    """``columns`` donne le nom de chaque colonne par rôle ; le reste est comme dans l'appel."""

    columns: dict[str, str]
    event_value: Any
    censored_value: Any
    group_value: Any
    cutoff: str | date | float | None
    unit: str | None
    date_order: str | None
    serial_origin: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    last_line: int | None
    row_names: bool
    drop_incomplete: bool


def make_request(options: dict[str, Any]) -> Request:
    """Les noms sont des textes, et les options décrivent le suivi d'une seule façon."""
    given = {name for name, value in options.items() if value is not None}
    roles = [*ROLES, *["cutoff"] * names_a_column(options["cutoff"])]
    for name in given & {*roles, "encoding", "sheet"}:
        if not (isinstance(options[name], str) and key(options[name])):
            raise DataError(f"{name}= attend un nom, écrit en texte.")
    if {"time", "origin"} <= given or not any(recipe <= given for recipe in RECIPES):
        raise DataError(
            "Donnez soit des durées, avec time= et event= ; soit des dates, avec origin=, "
            "last_news= et event= ; soit origin= et event_date=, avec last_news= ou cutoff=."
        )
    for name, needed in NEEDS.items():
        if name in given and needed not in given:
            raise DataError(f"{name}= ne s'emploie qu'avec {needed}=.")
    for name in given & CHOICES.keys():
        check_choice(options[name], name, CHOICES[name])
    last = options["last_line"]
    if last is not None and (isinstance(last, bool) or not isinstance(last, Integral) or last < 2):
        raise DataError("last_line= attend le numéro d'une ligne qui suit l'en-tête.")
    for name in ("row_names", "drop_incomplete"):
        if options[name] not in (True, False):
            raise DataError(f"« {name} » doit valoir True ou False.")
    columns = {role: options[role] for role in roles if role in given}
    return Request(columns, **{name: x for name, x in options.items() if name not in ROLES})
