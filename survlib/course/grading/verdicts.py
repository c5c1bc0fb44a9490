"""Juger une réponse d'après la clé de sa question.

Une clé est un dictionnaire JSON, et une réponse une liste de textes, un par champ. La page suit
les mêmes règles dans ``_ext/static/grading.js`` ; un test compare les deux sur chaque question.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

Key: TypeAlias = dict[str, Any]
#: Les réponses déjà données dans le même sujet, par nom de question.
Earlier: TypeAlias = Mapping[str, Sequence[str]]

MESSAGES = {
    "right": "C'est juste.",
    "carried": "C'est juste à partir de vos résultats précédents, et les points sont acquis. L'un "
    "de ces résultats est toutefois à revoir.",
    "blank": "Vous n'avez pas encore répondu.",
    "incomplete": "Votre réponse est incomplète.",
    "unreadable": "Il faut un nombre, écrit par exemple 0,25 ou 25 % ou 1/4.",
    "known": "Ce n'est pas cela.",
    "close": "Vous êtes tout près. Gardez plus de décimales, y compris dans les calculs "
    "intermédiaires ; si l'écart persiste, revoyez la formule.",
    "percent": "C'est cent fois trop : si vous donnez un pourcentage, ajoutez le signe %.",
    "missing": "Ce que vous avez choisi est juste, mais il manque quelque chose.",
    "wrong": "Ce n'est pas cela. Reprenez le raisonnement, ou demandez un indice.",
}
DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NUMBER = re.compile(rf"({DECIMAL})(?:/({DECIMAL}))?(%?)")
SPACES = " \t\r\n\xa0\u2009\u202f"
OPERATIONS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
}


class Verdict(NamedTuple):
    """Une entrée de ``MESSAGES``, les champs en cause, et le rang de l'erreur reconnue."""

    status: str
    fields: Sequence[int] = ()
    mistake: int | None = None


def parse_number(text: str) -> float:
    """Lit un décimal, un pourcentage ou une fraction, sans rien évaluer ; NaN sinon.

    Exemples :
        >>> [parse_number(text) for text in ("0,25", "25 %", "1/4", "1 250", "2 + 2")]
        [0.25, 0.25, 0.25, 1250.0, nan]
    """
    text = re.sub(f"[{SPACES}]+", " ", text).replace(",", ".").replace("−", "-")
    # Entre deux chiffres, une espace ne sépare que des tranches : « 1 1/2 » n'est pas 11/2.
    spaced = re.search(r"[0-9] (?![0-9]{3}(?![0-9]))[0-9]", re.sub(r"\.[0-9 ]*", "", text))
    match = None if spaced else NUMBER.fullmatch(text.replace(" ", ""))
    if match is None or float(match[2] or 1) == 0:
        return math.nan
    value = float(match[1]) / float(match[2] or 1) / (100 if match[3] else 1)
    return value if math.isfinite(value) else math.nan


def evaluate(tree: Any, earlier: Earlier) -> float:
    """La valeur d'une formule de ``carry.py`` ; NaN si un calcul n'a pas de sens.

    Un champ garde sa valeur juste, sauf si l'étudiant y a écrit un autre nombre, positif.
    """
    if not isinstance(tree, list):
        return float(tree)
    if tree[0] == "field":
        _, name, rank, right, tolerance = tree
        given = parse_number(earlier[name][rank]) if name in earlier else math.nan
        return given if given > 0 and abs(given - right) > tolerance + 1e-9 else float(right)
    try:
        value = OPERATIONS[tree[0]](evaluate(tree[1], earlier), evaluate(tree[2], earlier))
    except (ArithmeticError, ValueError):
        return math.nan
    return value if math.isfinite(value) else math.nan


def follows(key: Key, response: Sequence[str], earlier: Earlier) -> bool:
    """Vrai si la réponse découle des précédentes, et que le calcul ne dégénère pas en 0 ou 1."""
    given = [parse_number(text) for text in response]
    routes = ([evaluate(tree, earlier) for tree in route] for route in key.get("carried", []))
    return any(
        all(
            target not in (0, 1) and abs(x - target) <= tolerance + 1e-9
            for x, target, tolerance in zip(given, targets, key["tolerances"], strict=True)
        )
        for targets in routes
    )


def grade(key: Key, response: Sequence[str], earlier: Earlier | None = None) -> Verdict:
    """Le verdict d'une réponse qui a autant de champs que la clé."""
    empty = [i for i, text in enumerate(response) if not text.strip(SPACES)]
    if empty:
        return Verdict("blank") if len(empty) == len(response) else Verdict("incomplete", empty)
    rules = {"numbers": grade_numbers, "choices": grade_choices, "order": grade_order}
    verdict = rules[key["kind"]](key, response)
    if verdict.status != "right" and earlier and follows(key, response, earlier):
        return Verdict("carried")
    return verdict


def grade_numbers(key: Key, response: Sequence[str]) -> Verdict:
    """Une erreur est reconnue si elle explique tous les champs faux."""
    given = [parse_number(text) for text in response]
    if unreadable := [i for i, value in enumerate(given) if math.isnan(value)]:
        return Verdict("unreadable", unreadable)

    def differing(targets: Sequence[float], slack: float = 1, scale: float = 1) -> list[int]:
        margins = [slack * tolerance + 1e-9 for tolerance in key["tolerances"]]
        return [i for i, x in enumerate(given) if abs(x / scale - targets[i]) > margins[i]]

    if not (wrong := differing(key["right"])):
        return Verdict("right")
    gaps = [differing(mistake) for mistake in key["mistakes"]]
    if fits := [(len(gap), rank) for rank, gap in enumerate(gaps) if not set(gap) & set(wrong)]:
        return Verdict("known", wrong, min(fits)[1])
    if not differing(key["right"], slack=5):
        return Verdict("close", wrong)
    percent = not set(differing(key["right"], scale=100)) & set(wrong)
    return Verdict("percent" if percent and key["proportions"] else "wrong", wrong)


def grade_choices(key: Key, response: Sequence[str]) -> Verdict:
    """Chaque champ contient les lettres cochées ; toute mauvaise lettre a son diagnostic."""
    wrong = [i for i, letters in enumerate(response) if set(letters) != set(key["right"][i])]
    for rank, (field, letter) in enumerate(key["mistakes"]):
        if letter in response[field]:
            return Verdict("known", wrong, rank)
    return Verdict("missing", wrong) if wrong else Verdict("right")


def grade_order(key: Key, response: Sequence[str]) -> Verdict:
    """Une erreur est un intrus (« E »), ou une étape placée trop tôt (« CA » : C avant A)."""
    (given,), (right,) = response, key["right"]
    if given == right:
        return Verdict("right")
    for rank, letters in enumerate(key["mistakes"]):
        if "".join(letter for letter in given if letter in letters) == letters:
            return Verdict("known", [0], rank)
    in_order = given == "".join(letter for letter in right if letter in given)
    return Verdict("missing" if in_order else "wrong", [0])
