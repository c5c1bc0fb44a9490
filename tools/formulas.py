"""The typeset formulas of a built page. They are most of its tags, and slow any HTML parser."""

import re
from collections.abc import Callable

FORMULA = re.compile(r'<span class="katex(?: sl-long)?">')
SPAN = re.compile(r"<(/?)span\b[^>]*>")


def replace_formulas(html: str, replacement: Callable[[str], str]) -> str:
    """`replacement` receives each whole `.katex` element."""
    parts, end = [], 0
    for formula in FORMULA.finditer(html):
        parts.append(html[end : formula.start()])
        depth = 0
        for tag in SPAN.finditer(html, formula.start()):
            depth += -1 if tag[1] else 1
            if not depth:
                end = tag.end()
                break
        parts.append(replacement(html[formula.start() : end]))
    return "".join([*parts, html[end:]])


def source(formula: str) -> str:
    """Its TeX, escaped for HTML."""
    return formula.partition('"application/x-tex">')[2].partition("</annotation>")[0]
