"""{score} SET renders a tally alone; {progress} renders the tally of every page."""

from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from survlib.course.export.blocks import parse, walk
from survlib.course.grading.question import question_set

from .markup import data, load_on_demand, raw, wrap


def tally_html(name: str) -> str:
    points = {full: question.points for full, question in question_set(name).items()}
    return (
        f'<div class="sl-tally" data-points="{data(points)}"><progress value="0" max="1" '
        'aria-label="Progression"></progress><span aria-live="polite"></span>'
        '<button type="button" data-action="reset">Recommencer</button></div>'
    )


class Score(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return [raw(tally_html(self.arguments[0]))]


class Progress(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        rows: list[nodes.Node] = []
        self.env.note_dependency(str(Path(self.env.srcdir, "_toc.yml")))
        for docname in sorted(self.env.found_docs - {self.env.docname}):
            path = Path(self.env.doc2path(docname))
            self.env.note_dependency(str(path))
            blocks = walk(parse(path.read_text(encoding="utf-8")))
            if sets := [b.text.split()[0] for b in blocks if b.kind in ("questions", "score")]:
                rows += self.parse_text_to_nodes(f"{{doc}}`/{docname}`")
                rows += [raw(tally_html(sets[0]))]
        button = '<p><button type="button" data-action="reset-all">Tout effacer</button></p>'
        return wrap('div class="sl-progress"', *rows, raw(button))


def register(app: Sphinx) -> None:
    app.add_directive("score", Score)
    app.add_directive("progress", Progress)
    files = ("grading.js", "progress.js", "questions.js", "questions.css")
    load_on_demand(app, 'data-action="', *files)
