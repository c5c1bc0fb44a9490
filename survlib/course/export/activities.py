"""Les explorateurs, les questions et le score, en cellules de carnet."""

import json
import math

from ...core.french import counted
from ..exploring.explorer import find_explorer
from ..grading.forms import Gaps, Grid, Number, option_groups
from ..grading.question import LEVELS, Question
from ..text import fill, markdown_table
from .cells import Cell, Code, Text
from .prose import typeset_markdown

HOW_TO = """**Pour répondre**, complétez l'appel à `answer` sous la question, puis exécutez sa \
cellule. Remplacez chaque `...` par un nombre (`0.583`, `7 / 12`, ou `"58,3 %"` entre guillemets), \
et écrivez les lettres entre les guillemets (`"B"`, `"AC"`). Dans une nouvelle cellule, \
`hint("{name}")` donne un indice de plus à chaque appel, puis la correction."""


def explorer_cells(name: str) -> list[Cell]:
    """La prédiction, les curseurs, puis la légende et la réponse repliée."""
    explorer = find_explorer(name)
    predict, caption, verify = (
        fill(text, {}) for text in (explorer.predict, explorer.caption, explorer.verify)
    )
    opening = f"**Explorateur : {explorer.title}**\n\n**Prédisez, puis vérifiez.** {predict}"
    folded = f"<details>\n<summary>Ce qu'il fallait voir</summary>\n\n{verify}\n\n</details>"
    return [
        Text(typeset_markdown(opening), opens=True),
        Code(f'from survlib.course import explore\n\nexplore("{name}")'),
        Text(typeset_markdown(f"{caption}\n\n{folded}")),
    ]


def how_to_cells(name: str) -> list[Cell]:
    """Le mode d'emploi, à placer avant la première question."""
    return [
        Text(typeset_markdown(HOW_TO.format(name=name))),
        Code("from survlib.course import answer, hint"),
    ]


def score_cell(names: list[str]) -> Code:
    """L'import est refait, car un chapitre a pu appeler ``score`` l'une de ses variables."""
    return Code(f"from survlib.course import score\n\nscore({', '.join(map(literal, names))})")


def question_cells(name: str, question: Question, prefix: str, correction: bool) -> list[Cell]:
    """L'énoncé et la cellule de réponse ; dans un corrigé, elle est remplie et expliquée."""
    note = counted(question.points, "point") if question.points else LEVELS[question.level]
    parts = [f"**{prefix}{question.title}** ({note})", question.text(question.statement)]
    cells: list[Cell] = [
        Text(typeset_markdown("\n\n".join(parts + fields(question))), opens=True),
        Code(f'answer("{name}", {response(question, correction)})'),
    ]
    if correction:
        cells.append(
            Text(typeset_markdown(f"**Correction.** {question.text(question.correction)}"))
        )
    return cells


def fields(question: Question) -> list[str]:
    """Ce qui remplace le formulaire de la page : la consigne, puis le tableau ou les options."""
    form = question.form
    parts = [f"*{form.instruction()}.*"]
    if isinstance(form, Grid):
        rows = [[cell if isinstance(cell, str) else "…" for cell in row] for row in form.rows()]
        parts.append(markdown_table(dict(zip(form.columns, zip(*rows, strict=True), strict=True))))
    elif not isinstance(form, Number):
        for rank, (lead, options, _) in enumerate(option_groups(form, question.name), start=1):
            parts += [f"**Étape {rank}.** {question.text(lead)}"] if lead else []
            lines = (f"- **{letter}.** {question.text(text)}" for letter, text in options.items())
            parts.append("\n".join(lines))
    return parts


def response(question: Question, filled: bool) -> str:
    """Le second argument de ``answer`` : la bonne réponse, ou des blancs de la même forme."""
    form, key = question.form, question.key()
    if isinstance(form, Number | Grid):
        pairs = zip(key["right"], key["tolerances"], strict=True)
        numbers = [rounded(*pair) if filled else "..." for pair in pairs]
        if isinstance(form, Number):
            return numbers[0]
        size = len(form.rows())
        lines = (
            f"    {literal(column)}: [{', '.join(numbers[rank * size : (rank + 1) * size])}],\n"
            for rank, column in enumerate(form.blanks)
        )
        return f"{{\n{''.join(lines)}}}"
    letters = [right if filled else "" for right in key["right"]]
    return literal(letters if isinstance(form, Gaps) else letters[0])


def rounded(value: float, tolerance: float) -> str:
    """Une décimale de plus que la précision demandée."""
    return f"{round(value, 1 - math.floor(math.log10(tolerance or 1e-9))):z.15g}"


def literal(value: str | list[str]) -> str:
    """L'écriture en Python d'un texte ou d'une liste de textes."""
    return json.dumps(value, ensure_ascii=False)
