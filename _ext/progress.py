"""The student's marks.

{score} SET… renders one tally over sets of questions or exercises; {progress} renders the tally of
every page; {sitting} SET… renders the panel that starts an exam and hands it in.
"""

from collections import defaultdict
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from survlib.course import content
from survlib.course.export.blocks import parse, walk
from survlib.course.grading.notebook import items

from .markup import data, load_on_demand, raw, wrap

# What progress/scope.js asks of another page.
PROBE = """<!doctype html><html lang="fr"><meta charset="utf-8"><title>Essai</title><script>
let seen = null;
try { seen = localStorage.getItem("survlib.probe") } catch {}
parent.postMessage({probe: seen}, "*");
</script></html>
"""


def points(*sets: str) -> str:
    """[full names, points] for each subject. Either of two items of one name earns its points."""
    names, worth = defaultdict(list), {}
    for full, item in (pair for name in sets for pair in items(name).items()):
        names[item.name].append(full)
        worth[item.name] = item.points
    return data([[names[subject], worth[subject]] for subject in names])


def tally_html(*sets: str) -> str:
    label = "Exercices réussis" if sets[0] in content.names("exercises") else "Questions réussies"
    return (
        f'<div class="sl-tally" data-points="{points(*sets)}" data-label="{label}">'
        '<progress value="0" max="1" aria-label="Progression"></progress>'
        '<span aria-live="polite"></span>'
        '<button type="button" data-action="reset">Recommencer</button></div>'
    )


class Score(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        return [raw(tally_html(*self.arguments[0].split()))]


class Sitting(Score):
    def run(self) -> list[nodes.Node]:
        sets = self.arguments[0].split()
        attributes = f'data-paper="{sets[0]}" data-points="{points(*sets)}"'
        return [raw(f'<div class="sl-sitting d-print-none" {attributes} tabindex="-1"></div>')]


class Progress(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        rows: list[nodes.Node] = []
        self.env.note_dependency(str(Path(self.env.srcdir, "_toc.yml")))
        pages = self.env.found_docs - {self.env.docname}
        for docname in sorted(pages, key=lambda name: ("examen" in name, name)):
            path = Path(self.env.doc2path(docname))
            self.env.note_dependency(str(path))
            blocks = walk(parse(path.read_text(encoding="utf-8")))
            if sets := [b.text.split() for b in blocks if b.kind in ("questions", "score")]:
                rows += self.parse_text_to_nodes(f"{{doc}}`/{docname}`")
                rows += [raw(tally_html(*sets[0]))]
        button = '<p><button type="button" data-action="reset-all">Tout effacer</button></p>'
        return wrap('div class="sl-progress"', *rows, raw(button))


def write_probe(app: Sphinx) -> None:
    Path(app.outdir, "_static").mkdir(exist_ok=True)
    Path(app.outdir, "_static", "probe.html").write_text(PROBE, encoding="utf-8")


def register(app: Sphinx) -> None:
    app.add_directive("score", Score)
    app.add_directive("sitting", Sitting)
    app.add_directive("progress", Progress)
    app.connect("builder-inited", write_probe)
    files = ("grading.js", "progress.js", "questions.js", "questions.css")
    load_on_demand(app, 'data-action="', *files)
