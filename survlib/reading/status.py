"""La colonne qui distingue les événements des censures."""

import re
from typing import Any

import numpy as np

from ..core.arguments import one_or_many
from ..core.arrays import BoolArray
from ..errors import DataError
from .fields import Field
from .words import clean, fold, is_missing, option, quoted

YES, NO = {"1", "oui", "o", "vrai", "yes"}, {"0", "non", "n", "faux", "no"}
DEAD = {"decede", "decedee", "deces", "dcd", "mort", "morte", "evenement", "dead", "event"}
ALIVE = {"vivant", "vivante", "en vie", "censure", "censuree", "alive", "censored"}
ALIVE |= {"perdu de vue", "perdue de vue", "exclu vivant", "exclu-vivant"}
FAILURE = "even|dece|dcd|dea[dt]|died|mort|rechut|recidiv|progress|relaps|recurr|maladie|disease"
#: Sous un tel en-tête, « 1 » ou « oui » peut fort bien désigner une censure.
REVERSED = re.compile(
    r"cens(?!e)|cnsr|vivant|(?<!\bs)alive|living|en.?vie|^(vie|viv|vv)$|survi|survecu|indemne"
    r"|perdu|lost.?to|ltfu|pdv"
    # Une négation : « sans rechute », « event-free ».
    rf"|free(?!z)|(sans|(?<!oui.)non|(?<![a-z])(is)?not?|pas).?(de.?|d.)?({FAILURE})"
    # Une légende : « 0 = décès », « 1 : non », « oui=0 ».
    rf"|(?<![\d=])(?<!= )(0 ?([=:]|si) ?({FAILURE}|oui|yes)|1 ?([=:]|si) ?(non?|vie|vv)\b)"
    rf"|(({FAILURE}|oui|yes)[a-z]* ?= ?0|\b(non?|vie|vv) ?= ?1)(?! ?(/|=|ou|-))"
)
#: La négation ne renverse rien dans « 0 = pas de rechute ».
USUAL_ZERO = re.compile(r"(?<![=:])(?<![=:] )\b0 ?[=:] ?(non?|not|pas|sans|[a-z]+.?free)\b")


def code(value: Any) -> str:
    """La forme sous laquelle deux codes se comparent : « 1,0 » vaut 1, et « Oui. » vaut oui."""
    text = re.sub(r"(?<=\d)([.,]0+)?(e[-+]?0+)?$|(?<=.)\.$|\(e\)$", "", fold(value))
    return {"true": "vrai", "false": "faux"}.get(text, text)


def missing_status(field: Field, event_value: Any, censored_value: Any) -> BoolArray:
    """Une cellule vide, ou « NA », est un code comme un autre si une option le désigne."""
    declared = chosen(event_value, "event_value") | chosen(censored_value, "censored_value")
    if "+" in map(code, field.values):
        declared.add("-")
    return field.where(lambda value: is_missing(value) and code(value) not in declared)


def read_status(
    field: Field, event_value: Any, censored_value: Any, absent: list[str]
) -> tuple[BoolArray, str]:
    """Les indicatrices, et la phrase qui dit comment les codes ont été compris.

    ``absent`` donne ce que portent les lignes sans statut, qui ne sont pas dans ``field``.
    """
    codes = [code(value) for value in field.values]
    spelling = dict(sorted(zip(codes, map(clean, field.values), strict=True)))
    events, censored = chosen(event_value, "event_value"), chosen(censored_value, "censored_value")
    if events & censored:
        raise DataError("Un même code figure dans event_value= et dans censored_value=.")
    # Dire qu'une cellule vide est une censure ne dit rien des autres codes.
    blanks = set(filter(is_missing, censored))
    if censored > blanks and not events:
        raise DataError("censored_value= ne s'emploie qu'avec event_value=.")
    if events:
        if censored == blanks:
            written = {key: text for key, text in spelling.items() if key not in blanks}
            found = implied_censoring(field, written, events) if written else set()
            censored = blanks | (found & (NO | ALIVE) if blanks else found)
        remedy = how_to_complete(spelling, events)
    else:
        texts = [text for key, text in spelling.items() if key not in blanks]
        # Face à un seul code, c'est peut-être l'événement que la cellule vide désigne.
        remedy = how_to_choose(texts + absent * (len(texts) == 1))
        if REVERSED.search(USUAL_ZERO.sub("", fold(field.name))):
            fault = "sous cet en-tête, le code peut désigner l'événement comme la censure"
            field.refuse([key in YES | NO for key in codes], fault, remedy)
        events, censored = YES | DEAD, NO | ALIVE | blanks
    field.refuse([key not in events | censored for key in codes], "le code est ambigu", remedy)

    def meaning(keys: set[str]) -> str:
        texts = [text for key, text in spelling.items() if key in keys]
        return quoted(texts).replace("«  »", "une cellule vide") or "aucun code"

    note = f"Colonne « {field.name} » : événement pour {meaning(events)}"
    note += f", censure pour {meaning(censored)}."
    return field.spread(np.array([key in events for key in codes])), note


def chosen(values: Any, name: str) -> set[str]:
    """Les codes que désigne une option."""
    return set() if values is None else set(map(code, one_or_many(values, name)))


def implied_censoring(field: Field, spelling: dict[str, str], events: set[str]) -> set[str]:
    """Un seul autre code est la censure ; parmi plusieurs, l'un peut être une faute de frappe."""
    if not events & set(spelling):
        raise DataError(
            f"Colonne « {field.name} » : aucune ligne ne porte le code donné par event_value=. "
            f"Ses codes sont {quoted(spelling.values(), 10)}. S'il n'y a vraiment aucun "
            "événement, donnez aussi censored_value=."
        )
    others = set(spelling) - events
    return others - synonyms(events) if len(others) == 1 else others & (NO | ALIVE)


def synonyms(events: set[str]) -> set[str]:
    """Les codes connus qui disent la même chose que ceux-ci."""
    return DEAD if events & DEAD else YES if events & YES else set()


def how_to_complete(spelling: dict[str, str], events: set[str]) -> str:
    """Le remède aux codes que les options oublient ; « décédée » n'est pas une censure."""
    if alike := spelling.keys() & synonyms(events) - events:
        every = [text for key, text in spelling.items() if key in events | alike]
        return f"Si ces codes disent tous l'événement, donnez {option('event_value', every)}."
    others = [text for key, text in spelling.items() if key not in events][:10]
    return (
        "Corrigez-le, ajoutez-le à event_value= ou, si tous les autres codes sont bien des "
        f"censures, donnez {option('censored_value', others)}."
    )


def how_to_choose(texts: list[str]) -> str:
    """Le remède à des codes inconnus, sans suggérer lequel est l'événement."""
    found = f"La colonne contient {quoted(texts, 6)}".replace("«  »", "des cellules vides")
    if len(texts) > 6:
        return f"{found} : est-ce la bonne ? Si oui, désignez l'événement avec event_value=."
    offers = " ou ".join(option("event_value", text) for text in texts)
    return f"{found} : dites quel code désigne l'événement, avec {offers}."
