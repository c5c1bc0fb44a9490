"""Un tableau français, en texte pour le terminal et en HTML pour un carnet."""

from dataclasses import dataclass
from html import escape
from numbers import Real
from typing import Any

import numpy as np

from .french import UNDEFINED, counted, format_number


@dataclass(frozen=True, eq=False)
class Column:
    """Un en-tête, des valeurs, le format des nombres et ce qu'il faut écrire pour NaN."""

    label: str
    values: Any
    spec: str = ".10g"
    missing: str = UNDEFINED
    floor: float = -np.inf

    def cell(self, value: Any) -> str:
        """Une valeur de cette colonne, telle qu'elle s'affiche."""
        if isinstance(value, bool | np.bool_):
            return "oui" if value else "non"
        if isinstance(value, Real):
            if float(value) < self.floor:
                return f"< {format_number(self.floor, self.spec)}"
            return format_number(float(value), self.spec, missing=self.missing)
        return str(value)


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Au-delà de ``most`` lignes, seuls le début et la fin s'affichent."""

    title: str
    columns: tuple[Column, ...]
    most: int = 16

    def _layout(self) -> tuple[str, list[list[str]]]:
        body = []
        title = self.title
        for column in self.columns:
            values = column.values if np.ndim(column.values) else [column.values]
            values = values if isinstance(values, np.ndarray) else list(values)
            if len(values) > self.most:
                title = f"{self.title} (extrait de {counted(len(values), 'ligne')})".strip()
                values = [*values[:8], "…", *values[-3:]]
            body.append([column.label, *map(column.cell, values)])
        return title, body

    def __repr__(self) -> str:
        title, columns = self._layout()
        padded = [[cell.rjust(max(map(len, cells))) for cell in cells] for cells in columns]
        return "\n".join(filter(None, [title, *map("  ".join, zip(*padded, strict=True))]))

    def _repr_html_(self) -> str:
        title, columns = self._layout()
        header, *rows = zip(*columns, strict=True)
        head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in header)
        body = "".join(
            "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows
        )
        # Les deux dernières classes empêchent MathJax de lire une formule dans un libellé.
        return (
            '<div class="sl-table tex2jax_ignore mathjax_ignore">'
            + (f"<p>{escape(title)}</p>" if title else "")
            + f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )
