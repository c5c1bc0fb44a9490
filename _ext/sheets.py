"""A cell tagged `solution` becomes an exercise that the student writes and checks in the page."""

import ast
import re
from html import escape
from typing import Any

from docutils import nodes
from docutils.core import publish_doctree
from myst_parser.parsers.docutils_ import Parser
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from survlib.course.grading.exercise import find_exercise, parse_cell, without_solution
from survlib.course.text import fill

from . import interpreter
from .frozen import freeze
from .markup import data, load_on_demand, raw, wrap

logger = getLogger(__name__)
MARKER = 'class="sl-exercise"'
CHECK = re.compile(r'\s*^check\(\s*"([^"]+)",\s*(\w+),?\s*\)', re.MULTILINE)
CONTROLS = (
    '<div class="sl-actions" hidden><button type="button" data-action="check">Vérifier</button>'
    '<button type="button" data-action="stop" hidden>Arrêter</button>'
    '<button type="button" data-action="help">Un indice</button>'
    '<button type="button" data-action="blank">Code de départ</button></div>'
    '<div class="sl-verdict" role="status"></div>'
    '<div class="sl-output d-print-none" hidden><p>Affichage</p><samp></samp></div>'
)


def markdown(text: str) -> list[nodes.Node]:
    settings = {"myst_enable_extensions": ["dollarmath"]}
    document = publish_doctree(text, parser=Parser(), settings_overrides=settings)
    return [child.deepcopy() for child in document.children]


def python(code: str) -> nodes.literal_block:
    # Forced, since Python's lexer refuses IPython's "!" lines.
    return nodes.literal_block(code, code, language="python", force=True)


def imports(source: str) -> list[str]:
    """Those of a cell, which the page runs before the student's code."""
    found = (x for x in parse_cell(source).body if isinstance(x, ast.Import | ast.ImportFrom))
    return [line for line in map(ast.unparse, found) if "survlib" not in line]


def exercise_nodes(source: str, imported: list[str]) -> list[nodes.Node]:
    call = CHECK.search(source)
    if call is None:
        raise ValueError('a solution ends with check("SHEET/NAME", function)')
    name, solution = call[1], CHECK.sub("", source)
    exercise, blank = find_exercise(name), without_solution(solution)
    request = {"function": call[2], "imports": "\n".join(imported), "frozen": freeze(exercise)}
    children: list[nodes.Node] = [*wrap('div class="sl-blank"', python(blank)), raw(CONTROLS)]
    for rank, hint in enumerate(exercise.hints, start=1):
        text = markdown(f"**Indice {rank}.** {fill(hint, {})}")
        children += wrap('div class="sl-hint" tabindex="-1" hidden', *text)
    title = raw('<p class="d-print-none"><strong>Correction.</strong></p>')
    children += wrap('div class="sl-correction" tabindex="-1" hidden', title, python(solution))
    attributes = {
        "id": "exercice-" + name.replace("/", "-"),
        "data-name": name,
        "data-blank": escape(blank),
        "data-request": data(request),
    }
    written = " ".join(f'{key}="{value}"' for key, value in attributes.items())
    return wrap(f"div {MARKER} {written}", *children)


def make_exercises(app: Sphinx, doctree: nodes.document) -> None:
    for box in list(doctree.findall(nodes.container)):
        if {"sl-notebook-only", "tag_sl-notebook-only"} & {*box["classes"]}:
            box.parent.remove(box)
    above: list[str] = []
    for cell in list(doctree.findall(nodes.container)):
        code = cell.next_node(nodes.literal_block)
        if "cell" not in cell["classes"] or code is None:
            continue
        if "tag_solution" not in cell["classes"]:
            above.append(code.astext())
            continue
        try:
            imported = [line for source in above for line in imports(source)]
            cell.parent.replace(cell, exercise_nodes(code.astext(), imported))
        except ValueError as error:
            logger.warning("no exercise: %s", error, location=cell)


def offer_python(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    if MARKER in context.get("body", ""):
        manifest = interpreter.manifest(app)
        manifest["folder"] = context["pathto"](manifest["folder"], resource=True)
        context["body"] += f'<div hidden data-python="{data(manifest)}"></div>'


def register(app: Sphinx) -> None:
    app.connect("doctree-read", make_exercises, priority=150)  # before the typography
    app.connect("html-page-context", offer_python)
    load_on_demand(app, MARKER, "exercises.js", "exercises.css")
