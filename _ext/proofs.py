"""French proofs: a titled « Démonstration » block, and references that fit in a sentence."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

NAMES = ("Théorème", "Proposition", "Lemme", "Corollaire", "Définition", "Figure", "Tableau")


class Proof(SphinxDirective):
    """Replaces sphinx-proof's directive, which writes "Proof." and reuses one id for all."""

    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        title, _ = self.parse_inline(" ".join(["Démonstration", *self.arguments]))
        block = nodes.container(classes=["sl-proof"])
        block += nodes.paragraph("", "", *title, classes=["sl-proof-title"])
        block += self.parse_content_to_nodes()
        return [block]


def unwrap_statements(app: Sphinx, doctree: nodes.document) -> None:
    """sphinx-proof puts each statement in a section, always with the same id."""
    for section in list(doctree.findall(nodes.section)):
        if section["ids"] == ["proof-content"]:
            section.parent.replace(section, section.children)


def lower_references(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """« d'après le théorème 5.3 »: French gives these words no capital."""
    for reference in doctree.findall(nodes.reference):
        for text in list(reference.findall(nodes.Text)):
            name, _, number = text.partition(" ")
            if name in NAMES and number[:1].isdigit():
                text.parent.replace(text, nodes.Text(f"{name.lower()}\xa0{number}"))


def register(app: Sphinx) -> None:
    app.add_directive_to_domain("prf", "proof", Proof, override=True)
    app.connect("doctree-read", unwrap_statements, priority=100)
    app.connect("doctree-resolved", lower_references)
