"""La déclaration d'un exercice de code, et sa recherche par son nom « feuille/sujet »."""

import ast
import copy
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...core.arguments import check_choice
from .. import content
from .trials import call


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """Ce qui vérifie une fonction d'étudiant ; l'énoncé et la correction sont dans la feuille.

    Attributs :
        name: le sujet, en minuscules ASCII ; les carnets des étudiants le citent.
        cases: les essais, du plus simple au plus retors : {description: {argument: valeur}}.
        outputs: le nom de chaque résultat ; s'il y en a plusieurs, la fonction rend un tuple.
        reference: une fonction juste, appuyée sur ``survlib``.
        mistakes: des couples (fonction fausse, diagnostic en texte simple).
        hints: les indices, en Markdown.
        tolerance: l'écart absolu admis, à élargir quand le résultat est aléatoire.
        audit: reçoit un résultat proche de sa cible et les arguments de l'essai ; rend ce qui le
            fait refuser malgré la tolérance, ou None.
        points: le barème, dans un examen.
    """

    name: str
    cases: Mapping[str, Mapping[str, Any]]
    outputs: Sequence[str]
    reference: Callable[..., Any]
    mistakes: Sequence[tuple[Callable[..., Any], str]]
    hints: Sequence[str]
    tolerance: float = 1e-9
    audit: Callable[[Any, Mapping[str, Any]], str | None] = lambda result, arguments: None
    points: float = 0

    @cached_property
    def expected(self) -> list[Any]:
        """Le résultat juste de chaque essai."""
        return [self.reference(*copy.deepcopy(case).values()) for case in self.cases.values()]

    @cached_property
    def mistaken(self) -> list[tuple[list[Any], str]]:
        """Pour chaque erreur connue : ses résultats (None si elle s'arrête) et son diagnostic."""

        def result(mistake: Callable[..., Any], case: Mapping[str, Any]) -> Any:
            found = call(mistake, copy.deepcopy(case))
            return None if isinstance(found, Exception) else found

        return [
            ([result(mistake, case) for case in self.cases.values()], diagnosis)
            for mistake, diagnosis in self.mistakes
        ]


def exercise_set(name: str) -> dict[str, Exercise]:
    """Les exercices d'une feuille, par nom complet."""
    return content.by_name(name, content.load("exercises", name).EXERCISES)


def find_exercise(name: str) -> Exercise:
    """L'exercice de ce nom complet."""
    exercises = exercise_set(str(name).partition("/")[0])
    return exercises[check_choice(name, "name", exercises)]


def parse_cell(cell: str) -> ast.Module:
    """L'arbre d'une cellule, où une ligne propre à IPython (« % », « ! ») compte pour ``pass``."""
    try:
        return ast.parse(cell)
    except SyntaxError as error:
        lines, rank = cell.split("\n"), (error.lineno or 1) - 1
        magic = re.match(r"(\s*)(?:[\w, ]+=\s*)?[%!]", lines[rank])
        if not magic:
            raise
        lines[rank] = f"{magic[1]}pass"
        return parse_cell("\n".join(lines))


def without_solution(cell: str) -> str:
    """La cellule que reçoit l'étudiant : chaque fonction ne garde que sa signature et sa notice."""
    lines = cell.splitlines()
    for node in reversed(parse_cell(cell).body):
        if isinstance(node, ast.FunctionDef):
            if ast.get_docstring(node) is None:
                raise ValueError(f"La fonction {node.name} doit dire ce qu'elle rend.")
            lines[node.body[0].end_lineno : node.end_lineno] = ["    ...  # à vous"]
    return "\n".join(lines)
