"""{formulas}: repeats labelled equations of the chapters, so that none is typed twice.

Each line of the directive is "LABEL description".
"""

import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

EQUATION = re.compile(r"^ *\$\$\n([^$]*)\n *\$\$ \((eq-[\w-]+)\)", re.MULTILINE)


class Formulas(SphinxDirective):
    has_content = True

    def run(self) -> list[nodes.Node]:
        equations = {}
        self.env.note_dependency(str(Path(self.env.srcdir, "_toc.yml")))  # for a new chapter
        for path in Path(self.env.srcdir).glob("chapters/*.md"):
            self.env.note_dependency(str(path))
            for tex, label in EQUATION.findall(path.read_text(encoding="utf-8")):
                equations[label] = re.sub(r"[.,]\s*(\\end\{aligned\})?\Z", r"\1", tex)
        lines = []
        for line in self.content:
            label, description = line.split(" ", 1)
            if label not in equations:
                raise self.error(f"no chapter has the equation {label}")
            lines += [f"{description} {{eq}}`{label}`", "", "$$", equations[label], "$$", ""]
        return self.parse_text_to_nodes("\n".join(lines))


def register(app: Sphinx) -> None:
    app.add_directive("formulas", Formulas)
