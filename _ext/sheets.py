"""A cell tagged `solution` shows as the student's blank, with its hints and correction folded."""

import re

from docutils import nodes
from docutils.core import publish_doctree
from myst_parser.parsers.docutils_ import Parser
from sphinx.application import Sphinx

from survlib.course.grading.exercise import find_exercise, without_solution
from survlib.course.text import fill

from .markup import folded


def markdown(text: str) -> list[nodes.Node]:
    settings = {"myst_enable_extensions": ["dollarmath"]}
    document = publish_doctree(text, parser=Parser(), settings_overrides=settings)
    return [child.deepcopy() for child in document.children]


def fold_solutions(app: Sphinx, doctree: nodes.document) -> None:
    for cell in list(doctree.findall(nodes.container)):
        if "tag_solution" in cell["classes"]:
            source = next(cell.findall(nodes.literal_block)).astext()
            (name,) = re.findall(r'check\(\s*"([^"]+)"', source)
            blank = without_solution(source)
            # Forced, since Python's lexer refuses IPython's "!" lines.
            code = nodes.literal_block(blank, blank, language="python", force=True)
            shown: list[nodes.Node] = [code]
            for rank, hint in enumerate(find_exercise(name).hints, start=1):
                shown += folded(
                    f"Indice {rank}", *markdown(fill(hint, {})), kind="sl-folded sl-hint"
                )
            parent, index = cell.parent, cell.parent.index(cell)
            correction = folded("Correction", cell, kind="sl-folded sl-correction")
            parent[index : index + 1] = shown + correction


def register(app: Sphinx) -> None:
    app.connect("doctree-read", fold_solutions, priority=150)  # before the typography
