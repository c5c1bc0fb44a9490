"""Les formes que peut prendre une réponse. Chacune donne sa clé et ses diagnostics.

Les propositions sont mélangées d'après ``seed``, le nom de la question, puis désignées par des
lettres. Ces lettres sont ce que les étudiants enregistrent : le mélange ne doit jamais changer.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from string import ascii_uppercase
from typing import Any, TypeAlias

import numpy as np

from ...core.french import format_number, listed
from ..display import show_table
from .verdicts import Key


def letters(count: int, seed: str) -> list[str]:
    """La lettre de chaque proposition, dans l'ordre de leur déclaration."""
    shuffled = sorted(range(count), key=lambda i: sha256(f"{seed}:{i}".encode()).digest())
    return [ascii_uppercase[shuffled.index(i)] for i in range(count)]


def lettered(texts: Sequence[str], seed: str) -> dict[str, str]:
    """Les propositions dans l'ordre où elles s'affichent."""
    return dict(sorted(zip(letters(len(texts), seed), texts, strict=True)))


def precision(tolerance: float) -> str:
    """La précision demandée, telle que l'énoncé l'annonce."""
    return f"à {format_number(tolerance)} près" if tolerance else "valeur exacte"


def numbers_key(right: Any, tolerances: Any, mistakes: Sequence[Any]) -> Key:
    """La clé d'un ou de plusieurs champs numériques."""
    return {
        "kind": "numbers",
        "right": [float(x) for x in right],
        "tolerances": [float(x) for x in tolerances],
        "mistakes": [[float(x) for x in mistake] for mistake in mistakes],
        "proportions": any(0 < x < 1 for x in right),
    }


@dataclass(frozen=True)
class Number:
    """Un nombre, à ``tolerance`` près ; ``mistakes`` liste des couples (valeur, diagnostic)."""

    answer: float
    tolerance: float
    mistakes: Sequence[tuple[float, str]]
    unit: str = ""

    def key(self, seed: str) -> Key:
        return numbers_key([self.answer], [self.tolerance], [[x] for x, _ in self.mistakes])

    def diagnoses(self) -> list[str]:
        return [why for _, why in self.mistakes]

    def instruction(self) -> str:
        unit = f" en {self.unit}" if self.unit else ""
        return f"Votre réponse{unit} ({precision(self.tolerance)})"


@dataclass(frozen=True)
class Grid:
    """Un tableau à compléter.

    Attributs :
        columns: toutes les colonnes, avec leurs valeurs justes ; la première nomme les lignes.
        blanks: la tolérance de chaque colonne à remplir.
        mistakes: des couples ({colonne: valeurs fausses}, diagnostic).
        spec: le format des colonnes données, comme pour ``show_table``.
    """

    columns: Mapping[str, Any]
    blanks: Mapping[str, float]
    mistakes: Sequence[tuple[Mapping[str, Any], str]]
    spec: str | Mapping[str, str] = ".10g"

    def key(self, seed: str) -> Key:
        def fields(changes: Mapping[str, Any]) -> Any:  # colonne après colonne
            return np.ravel([changes.get(name, self.columns[name]) for name in self.blanks])

        tolerances = np.repeat(list(self.blanks.values()), len(self.rows()))
        return numbers_key(fields({}), tolerances, [fields(wrong) for wrong, _ in self.mistakes])

    def diagnoses(self) -> list[str]:
        return [why for _, why in self.mistakes]

    def instruction(self) -> str:
        asked = (f"« {name} » ({precision(tolerance)})" for name, tolerance in self.blanks.items())
        return f"Complétez {listed(asked)}"

    def rows(self) -> list[list[str | int]]:
        """Ligne par ligne, le texte d'une case donnée ou le rang du champ à remplir."""
        columns: list[Sequence[str | int]] = []
        for column in show_table(self.columns, self.spec).columns:
            size = len(column.values)
            if column.label in self.blanks:
                first = list(self.blanks).index(column.label) * size
                columns.append(range(first, first + size))
            else:
                columns.append([column.cell(value) for value in column.values])
        return [list(row) for row in zip(*columns, strict=True)]


@dataclass(frozen=True)
class Choice:
    """Un choix multiple ; une liste dans ``right`` demande de cocher toutes les bonnes réponses.

    ``wrong`` liste des couples (proposition, diagnostic).
    """

    right: str | Sequence[str]
    wrong: Sequence[tuple[str, str]]

    @property
    def several(self) -> bool:
        return not isinstance(self.right, str)

    def texts(self) -> list[str]:
        right = [self.right] if isinstance(self.right, str) else self.right
        return [*right, *(text for text, _ in self.wrong)]

    def key(self, seed: str) -> Key:
        return Gaps([("", self)]).key(seed)

    def diagnoses(self) -> list[str]:
        return [why for _, why in self.wrong]

    def instruction(self) -> str:
        return "Choisissez " + ("toutes les bonnes réponses" if self.several else "une réponse")


@dataclass(frozen=True)
class Gaps:
    """Une démonstration ou un programme à compléter : des couples (début de l'étape, choix)."""

    steps: Sequence[tuple[str, Choice]]

    def key(self, seed: str) -> Key:
        right, mistakes = [], []
        for i, (_, choice) in enumerate(self.steps):
            names = letters(len(choice.texts()), f"{seed}:{i}")
            count = len(names) - len(choice.wrong)
            right.append("".join(sorted(names[:count])))
            mistakes += [[i, letter] for letter in names[count:]]
        return {"kind": "choices", "right": right, "mistakes": mistakes}

    def diagnoses(self) -> list[str]:
        return [why for _, choice in self.steps for why in choice.diagnoses()]

    def instruction(self) -> str:
        return "Complétez chaque étape"


@dataclass(frozen=True)
class Order:
    """Des étapes à remettre dans leur ordre, qui doit être le seul possible.

    Attributs :
        steps: les étapes, dans le bon ordre.
        too_early: des triplets (j, i, diagnostic), pour l'étape de rang j placée avant celle de
            rang i ; les rangs partent de 0.
        intruders: des couples (étape fausse, diagnostic).
    """

    steps: Sequence[str]
    too_early: Sequence[tuple[int, int, str]]
    intruders: Sequence[tuple[str, str]] = field(default_factory=list)

    def texts(self) -> list[str]:
        return [*self.steps, *(text for text, _ in self.intruders)]

    def key(self, seed: str) -> Key:
        names, count = letters(len(self.texts()), seed), len(self.steps)
        mistakes = names[count:] + [names[j] + names[i] for j, i, _ in self.too_early]
        return {"kind": "order", "right": ["".join(names[:count])], "mistakes": mistakes}

    def diagnoses(self) -> list[str]:
        return [why for _, why in self.intruders] + [why for _, _, why in self.too_early]

    def instruction(self) -> str:
        left_out = ", en laissant de côté ce qui est faux" if self.intruders else ""
        return f"Choisissez les étapes dans l'ordre{left_out}"


Form: TypeAlias = Number | Grid | Choice | Gaps | Order


def option_groups(form: Choice | Gaps | Order, seed: str) -> list[tuple[str, dict[str, str], bool]]:
    """Par champ : son texte d'amorce, ses propositions, et s'il en accepte plusieurs."""
    if isinstance(form, Order):
        return [("", lettered(form.texts(), seed), True)]
    steps = form.steps if isinstance(form, Gaps) else [("", form)]
    return [
        (lead, lettered(choice.texts(), f"{seed}:{i}"), choice.several)
        for i, (lead, choice) in enumerate(steps)
    ]
