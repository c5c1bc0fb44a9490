"""Les textes des questions et des explorateurs : Markdown, formules et nombres calculés."""

import inspect
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.french import THIN_SPACE, format_number
from .display import show_table

#: Les macros des formules. Le site les déclare à KaTeX ; un carnet les reçoit développées.
MACROS = {
    "E": r"\operatorname{\mathbb{E}}",
    "P": r"\operatorname{\mathbb{P}}",
    "Var": r"\operatorname{Var}",
    "Cov": r"\operatorname{Cov}",
    "ind": r"\mathbf{1}",
    "se": r"\widehat{\operatorname{et}}",
    "dd": r"\,\mathrm{d}",
    "loi": r"\xrightarrow{\ \mathcal{L}\ }",
    "proba": r"\xrightarrow{\ \mathbb{P}\ }",
}
TYPOGRAPHY = {
    r"'": "’",
    r" (?=[;?!])": THIN_SPACE,
    r" (?=[:»%])|(?<=[«§]) ": "\xa0",
    r"(?<=\d) (?=\d{3}\b)": THIN_SPACE,
    r"(?<=[Cc]hapitre) (?=\d)": "\xa0",
}
FIELD = re.compile(r"@\{(\w+)(?::([^}]+))?\}")


def typeset(text: str) -> str:
    """Un texte simple, avec ses espaces insécables et ses apostrophes typographiques."""
    for pattern, replacement in TYPOGRAPHY.items():
        text = re.sub(pattern, replacement, text)
    return text


def expand_macros(markdown: str) -> str:
    """Le même texte, lisible par un MathJax qui ignore nos macros."""
    return re.sub(r"\\(\\|[A-Za-z]+)", lambda match: MACROS.get(match[1], match[0]), markdown)


def fill(template: str, values: Mapping[str, Any]) -> str:
    r"""Remplace ``@{nom}`` et ``@{nom:.3f}`` par un texte, un nombre ou une suite de nombres.

    Exemples :
        >>> print(fill(r"@{p:.2f} donne $\frac{1}{@{p}}$", {"p": 0.5}))
        0,50 donne $\frac{1}{0{,}5}$
    """

    def written(match: re.Match[str]) -> str:
        value = values[match[1]]
        if isinstance(value, str):
            return value
        text = " ; ".join(format_number(x, match[2] or ".10g") for x in np.atleast_1d(value))
        if not match[2] and re.search(r",\d{5}", text):
            raise ValueError(f"{match[0]} vaut {text} : il lui faut un format, comme :.3f.")
        in_formula = len(re.findall(r"\$\$?", match.string[: match.start()])) % 2
        tex = {",": "{,}", "−": "-", "%": r"\%", "\xa0": r"\,", THIN_SPACE: r"\,"}
        return text.translate({ord(k): v for k, v in tex.items()}) if in_formula else text

    return FIELD.sub(written, inspect.cleandoc(template))


def markdown_table(columns: Mapping[str, Any], spec: str | Mapping[str, str] = ".4f") -> str:
    """Un tableau à placer dans un énoncé ; les arguments sont ceux de ``show_table``."""
    cells = [[c.label, "---:", *map(c.cell, c.values)] for c in show_table(columns, spec).columns]
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*cells, strict=True))
