"""Assembler le carnet d'une page."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, from_dict, v4

from .book import Book
from .cells import Cell, Code, Text
from .citations import reference_list
from .definitions import parse_page
from .installation import reminder
from .numbering import Counters, number
from .prose import Roles, typeset_markdown
from .rendering import Renderer
from .values import compute_values, insert_values, page_steps

#: À augmenter si un carnet déjà distribué cesse d'avoir le même sens pour ``survlib``.
FORMAT_VERSION = 1
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def notebook_name(page: str) -> str:
    """Le nom de fichier du carnet d'une page."""
    return f"{page.rpartition('/')[2]}.ipynb"


def to_notebook(
    source: str | Path,
    *,
    page: str = "",
    correction: bool = False,
    values: Sequence[str] | None = None,
    book: Book | None = None,
) -> NotebookNode:
    """Le carnet d'une page, sans aucune sortie ; ``nbformat.write`` l'enregistre.

    Paramètres :
        source: le texte MyST de la page, ou son fichier sous la forme d'un ``Path``.
        page: son nom, comme ``"exercises/examen"``, dont dépendent ses numéros. Celui d'un
            fichier se déduit de son chemin.
        correction: garde les solutions et remplit les réponses.
        values: le texte de chaque ``{val}``, dans l'ordre. À défaut, le code de la page est
            exécuté pour les calculer.
        book: les sources où se résolvent les renvois, les citations et les images.
    """
    book = book or Book()
    files = book.files(page)
    if isinstance(source, Path):
        page = page or f"{source.absolute().parent.name}/{source.stem}"
        files.folder, source = source.parent, source.read_text(encoding="utf-8")
    blocks = parse_page(source)
    insert_values(blocks, compute_values(page_steps(source, files)) if values is None else values)
    elsewhere, starts = book.numbering
    own = number(page, blocks, Counters(starts.get(page, {})))
    roles = Roles(page, elsewhere | own, book.bibliography.entries, files)
    cells = Renderer(roles, correction).cells(blocks)
    if page in book.pages() and cells and isinstance(cells[0], Text):
        cells[0] = Text(f"{cells[0].source}\n\n{typeset_markdown(reminder())}")
    if roles.cited:
        cells.append(
            Text(typeset_markdown(f"## Références\n\n{reference_list(roles.cited.values())}"))
        )
    metadata = {
        "kernelspec": KERNEL,
        "language_info": {"name": "python"},
        "survlib": {"format": FORMAT_VERSION, "page": page, "correction": correction},
    }
    nodes = [to_node(cell, f"cellule-{rank}") for rank, cell in enumerate(cells, start=1)]
    return v4.new_notebook(cells=nodes, metadata=from_dict(metadata))


def to_node(cell: Cell, identifier: str) -> NotebookNode:
    """L'identifiant n'est pas tiré au hasard : une même source donne le même fichier."""
    if isinstance(cell, Code):
        metadata: dict[str, Any] = {"jupyter": {"source_hidden": True}} if cell.hidden else {}
        metadata |= {"tags": list(cell.tags)} if cell.tags else {}
        return v4.new_code_cell(cell.source, id=identifier, metadata=from_dict(metadata))
    return v4.new_markdown_cell(cell.source, id=identifier)
