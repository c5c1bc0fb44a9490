"""Encadrés, listes, images et tableaux, dans le Markdown qu'affichent les lecteurs de carnets."""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import replace
from html import escape

from .cells import Cell, Text, merged, quoted

#: Le titre d'un encadré qui n'en donne pas, sur le site comme dans un carnet.
ADMONITIONS = {
    "attention": "Attention",
    "caution": "Prudence",
    "danger": "Danger",
    "error": "Erreur",
    "hint": "Indication",
    "important": "Important",
    "note": "Note",
    "seealso": "Voir aussi",
    "tip": "Astuce",
    "warning": "Avertissement",
}
UNFOLD = "Afficher ou masquer"
SECOND_READING = "(seconde lecture)"
PIXELS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "em": 16, "in": 96, "cm": 37.8, "mm": 3.78}


def joined(cells: list[Cell]) -> list[Cell]:
    """Réunit tous les textes qui se suivent : un bloc imbriqué reste dans celui qui le contient."""
    return merged(replace(c, opens=False) if isinstance(c, Text) else c for c in cells)


def fold(summary: str, content: list[Cell]) -> list[Cell] | None:
    """Un repli ; ``None`` si le contenu a du code, car un repli tient dans une seule cellule."""
    if not all(isinstance(cell, Text) for cell in content):
        return None
    return joined([Text(f"<details>\n<summary>{summary}</summary>"), *content, Text("</details>")])


def proof(subject: str, content: list[Cell], folded: bool) -> list[Cell]:
    """Une démonstration, qui ouvre une cellule."""
    title, content = f"Démonstration {subject}".strip(), [*content, Text("∎")]
    if folded and (hidden := fold(f"<em>{title} {SECOND_READING}</em>", content)):
        return [Text(hidden[0].source, opens=True)]
    return [Text(f"*{title}.*", opens=True), *content]


def box(title: str, content: list[Cell], folded: bool) -> list[Cell]:
    """Un encadré."""
    if folded:
        content = fold(UNFOLD, content) or content
    inside = joined([Text(f"**{title}**"), *content])
    return [Text(quoted(c.source), True) if isinstance(c, Text) else c for c in inside]


def nested(marker: str, content: list[Cell]) -> list[Cell]:
    """Un élément de liste sous sa puce, ou une citation si ``marker`` est « > »."""
    first, *rest = joined([Text(""), *content])
    text = first.source.lstrip("\n")
    if marker == ">":
        return [Text(quoted(text)), *rest]
    return [Text(f"{marker} {textwrap.indent(text, ' ' * (len(marker) + 1)).lstrip()}"), *rest]


def image(address: str, options: Mapping[str, str]) -> str:
    """En HTML, car une image en Markdown n'a pas de taille."""
    attributes = {"alt": options.get("alt", "")}
    for side in ("width", "height"):
        if size := re.fullmatch(r"([\d.]+) *([a-z%]*)", options.get(side, "")):
            pixels = float(size[1]) * PIXELS.get(size[2], PIXELS["em"])
            attributes[side] = f"{size[1]}%" if size[2] == "%" else f"{pixels:.0f}"
    written = " ".join(f'{name}="{attribute(value)}"' for name, value in attributes.items())
    return f'<img {written} src="{address}">'


def attribute(value: str) -> str:
    """JupyterLab cherche des formules jusque dans les balises."""
    return escape(value, quote=False).replace('"', "&quot;").replace("$", "&#36;")


def table(rows: list[list[str]], header_rows: int, stub_columns: int) -> str:
    """En HTML, car une case de tableau en Markdown ne tient que sur une ligne."""
    lines = ["<table>"]
    for rank, row in enumerate(rows):
        lines.append("<tr>")
        for column, text in enumerate(row):
            tag = "th" if rank < header_rows or column < stub_columns else "td"
            lines.append(f"<{tag}>\n\n{text}\n\n</{tag}>")
        lines.append("</tr>")
    return "\n".join([*lines, "</table>"])


def listing(code: str, language: str) -> str:
    """Du code, derrière une clôture plus longue que celles qu'il contient."""
    fence = "`" + max(["``", *re.findall(r"`+", code)], key=len)
    return f"{fence}{language}\n{code}\n{fence}"
