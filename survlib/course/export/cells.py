"""Les cellules d'un carnet, avant leur mise au format de Jupyter."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Text:
    """Du Markdown ; ``opens`` le sépare du texte qui précède."""

    source: str
    opens: bool = False


@dataclass(frozen=True)
class Code:
    """Du Python ; ``hidden`` le replie, et ``tags`` dit à Jupyter comment l'exécuter."""

    source: str
    hidden: bool = False
    tags: tuple[str, ...] = ()


Cell = Text | Code


def merged(cells: Iterable[Cell]) -> list[Cell]:
    """Réunit les paragraphes qui se suivent."""
    result: list[Cell] = []
    for cell in cells:
        if isinstance(cell, Text) and not cell.opens and result and isinstance(result[-1], Text):
            result[-1] = replace(result[-1], source=f"{result[-1].source}\n\n{cell.source}")
        else:
            result.append(cell)
    return result


def quoted(markdown: str) -> str:
    """Un bloc de citation, seul encadré que tous les lecteurs de carnets affichent."""
    return textwrap.indent(markdown, "> ", lambda line: True).replace("> \n", ">\n")
