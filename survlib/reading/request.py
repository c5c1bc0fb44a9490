"""Contrôle des options de ``read_cohort``, avant d'ouvrir le fichier."""

from collections.abc import Mapping
from typing import Any

from ..core.arguments import check_choice
from ..errors import DataError
from .dates import ORDERS
from .durations import UNITS
from .layout import key
from .numerals import OTHER

#: Chaque option, et celle sans laquelle elle serait ignorée.
NEEDS = dict.fromkeys(["last_news", "event_date", "cutoff", "unit", "date_order"], "origin")
NEEDS |= {"decimal": "time", "event_value": "event", "censored_value": "event_value"}
#: Les façons de décrire le suivi d'un sujet.
RECIPES = (
    {"time", "event"},
    {"origin", "last_news", "event"},
    {"origin", "event_date", "last_news"},
    {"origin", "event_date", "cutoff"},
)


def check_request(names: Mapping[str, Any], options: Mapping[str, Any]) -> None:
    """Les noms sont des textes, et les options décrivent le suivi d'une seule façon."""
    for role, name in names.items():
        if name is not None and not (isinstance(name, str) and key(name)):
            raise DataError(f"{role}= attend un nom, écrit en texte.")
    given = {role for role, value in {**names, **options}.items() if value is not None}
    if {"time", "origin"} <= given or not any(recipe <= given for recipe in RECIPES):
        raise DataError(
            "Donnez soit des durées, avec time= et event= ; soit des dates, avec origin=, "
            "last_news= et event= ; soit origin= et event_date=, avec last_news= ou cutoff=."
        )
    for role, needed in NEEDS.items():
        if role in given and needed not in given:
            raise DataError(f"{role}= ne s'emploie qu'avec {needed}=.")
    for role, choices in (("unit", UNITS), ("date_order", ORDERS), ("decimal", OTHER)):
        if role in given:
            check_choice(options[role], role, choices.keys())
