"""Ce que devient chaque bloc d'une page dans le carnet de l'étudiant, ou dans le corrigé."""

import ast
import textwrap
from dataclasses import dataclass

from ...errors import DataError
from ..content import PACKAGE
from ..grading.exercise import without_solution
from ..grading.question import find_question, question_set
from .activities import explorer_cells, how_to_cells, question_cells, score_cell
from .blocks import Block
from .cells import Cell, Code, Text, merged, quoted
from .numbering import STATEMENTS
from .prose import Roles, typeset_markdown


@dataclass
class Renderer:
    """Parcourt une page ; ``explained`` retient que le mode d'emploi des questions est donné."""

    roles: Roles
    correction: bool
    explained: bool = False

    def cells(self, blocks: list[Block]) -> list[Cell]:
        """Les cellules d'une suite de blocs."""
        return merged(cell for block in blocks for cell in self.render(block))

    def render(self, block: Block) -> list[Cell]:
        marks = {*block.options.get("class", "").split(), *block.options.get("tags", ())}
        marks |= set(block.text.split()) if block.kind == "container" else set()
        if marks & {"sl-page-only", "remove-cell"} or (
            "sl-solution" in marks and not self.correction
        ):
            return []
        text = typeset_markdown(self.roles.resolve(block.text))
        match block.kind:
            case "heading":
                return [Text(f"{'#' * block.options['level']} {text}", opens=True)]
            case "prose" | "caption":
                return [Text(text)]
            case "verbatim":
                return [Text(block.code)]
            case "code-cell":
                blank = "solution" in marks and not self.correction
                hidden = bool(marks & {"hide-input", "hide-cell", "remove-input"})
                return [Code(without_solution(block.code) if blank else block.code, hidden)]
            case "container":
                return self.cells(block.children)
            case "prf:proof":
                title = f"*{f'Démonstration {text}'.strip()}.*"
                return [Text(title, opens=True), *self.cells(block.children), Text("∎")]
            case kind if kind == "admonition" or kind in STATEMENTS:
                inside = merged([Text(f"**{text}**"), *self.cells(block.children)])
                return [Text(quoted(c.source), True) if isinstance(c, Text) else c for c in inside]
            case "literalinclude":
                return [Text(f"```python\n{library_source(block)}\n```")]
            case "explorer":
                return explorer_cells(block.text)
            case "question":
                return self.question(block.text, "")
            case "questions":
                names = enumerate(question_set(block.text), start=1)
                cells = [c for i, name in names for c in self.question(name, f"Question {i}. ")]
                return [*cells, score_cell([block.text])]
            case "score":
                return [score_cell(block.text.split())]
        raise DataError(f"Un carnet ne sait pas rendre la directive {{{block.kind}}}.")

    def question(self, name: str, prefix: str) -> list[Cell]:
        how_to = [] if self.explained else how_to_cells(name)
        self.explained = True
        return how_to + question_cells(name, find_question(name), prefix, self.correction)


def library_source(block: Block) -> str:
    """Le fichier de ``survlib`` que cite la page, ou le seul objet que nomme ``pyobject``."""
    _, inside, path = block.text.partition("survlib/")
    if not inside or block.options.keys() - {"pyobject"}:
        raise DataError("Un carnet ne cite qu'un fichier de survlib, ou l'un de ses objets.")
    source = (PACKAGE / path).read_text(encoding="utf-8")
    scope = ast.parse(source).body
    lines = slice(None)
    for name in filter(None, block.options.get("pyobject", "").split(".")):
        defined = {n.name: n for n in scope if isinstance(n, ast.FunctionDef | ast.ClassDef)}
        if name not in defined:
            raise DataError(f"{block.text} ne définit pas « {name} ».")
        node = defined[name]
        first = min(part.lineno for part in (node, *node.decorator_list))
        scope, lines = node.body, slice(first - 1, node.end_lineno)
    return textwrap.dedent("\n".join(source.splitlines()[lines]))
