"""Ce que devient chaque bloc d'une page dans le carnet de l'étudiant, ou dans le corrigé."""

import ast
import textwrap
from dataclasses import dataclass, field

from ...errors import DataError
from ..content import PACKAGE
from ..grading.exercise import without_solution
from ..grading.question import find_question
from .activities import explorer_cells, how_to_cells, question_cells, score_cell
from .blocks import Block
from .cells import Cell, Code, Text, merged
from .layout import ADMONITIONS, box, image, listing, nested, proof, table
from .numbering import STATEMENTS
from .prose import Roles, typeset_markdown

# Jupyter lit ces étiquettes de cellule ; les autres ne servent qu'au livre.
EXECUTION = ("raises-exception", "skip-execution")


@dataclass
class Renderer:
    """Parcourt une page ; ``asked`` retient les questions déjà posées."""

    roles: Roles
    correction: bool
    asked: set[str] = field(default_factory=set)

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
        caption = [Text(text)] if text else []
        match block.kind:
            case "heading":
                return [Text(f"{'#' * block.options['level']} {text}", opens=True)]
            case "prose" | "caption":
                return [Text(text)]
            case "verbatim":
                return [Text(block.code)]
            case "target":
                return []
            case "nested":
                return nested(block.code, self.cells(block.children))
            case "footnote":
                return [Text(f"{block.code} {self.markdown(block)}")]
            case "code-cell":
                return self.code(block, marks)
            case "container":
                return self.cells(block.children)
            case "prf:proof":
                return proof(text, self.cells(block.children), "dropdown" in marks)
            case kind if kind in ADMONITIONS and not (text and block.children):
                content = self.cells(block.children) or [Text(text)]
                return box(ADMONITIONS[kind], content, "dropdown" in marks)
            case kind if kind == "admonition" or kind in ADMONITIONS or kind in STATEMENTS:
                return box(text, self.cells(block.children), "dropdown" in marks)
            case "figure" | "image":
                picture = image(self.roles.files.image(block.code), block.options)
                return [Text(picture, opens=True), *caption, *self.cells(block.children)]
            case "table":
                return [*caption, *self.cells(block.children)]
            case "list-table":
                rows = [[self.markdown(cell) for cell in row.children] for row in block.children]
                heads = (int(block.options.get(n, 0)) for n in ("header-rows", "stub-columns"))
                return [*caption, Text(table(rows, *heads))]
            case "code-block":
                return [*caption, Text(listing(block.code, block.options["language"]))]
            case "literalinclude":
                return [Text(listing(library_source(block), "python"))]
            case "explorer":
                return explorer_cells(block.text)
            case "question":
                return self.question(block.text, block.options["placement"].prefix(block.text))
            case "questions":
                placement = block.options["placement"]
                names = placement.remaining(block.text)
                cells = [c for name in names for c in self.question(name, placement.prefix(name))]
                return [*cells, score_cell([block.text])]
            case "score":
                return [score_cell(block.text.split())]
        raise DataError(f"Un carnet ne sait pas rendre la directive {{{block.kind}}}.")

    def markdown(self, block: Block) -> str:
        """Le contenu d'une note ou d'une case, où aucune cellule de code ne peut s'ouvrir."""
        cells = self.cells(block.children)
        if any(isinstance(cell, Code) for cell in cells):
            raise DataError("Une note ou un {list-table} ne peut contenir ni question ni cellule.")
        return "\n\n".join(cell.source for cell in cells)

    def code(self, block: Block, marks: set[str]) -> list[Cell]:
        """Une cellule, après celles qui écrivent les fichiers qu'elle lit."""
        if "load" in block.options:
            raise DataError("Un carnet ne sait pas rendre l'option :load: de {code-cell}.")
        blank = "solution" in marks and not self.correction
        source = without_solution(block.code) if blank else block.code
        hidden = bool(marks & {"hide-input", "hide-cell", "remove-input"})
        unpacking = [Code(code, hidden=True) for code in self.roles.files.unpacking(block.code)]
        return [*unpacking, Code(source, hidden, tuple(tag for tag in EXECUTION if tag in marks))]

    def question(self, name: str, prefix: str) -> list[Cell]:
        if name in self.asked:
            raise DataError(f"La question « {name} » est placée deux fois dans la page.")
        how_to = [] if self.asked else how_to_cells(name)
        self.asked.add(name)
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
