"""Self-grading questions in a page.

{question} SET/NAME places one question. {questions} SET closes a chapter: it renders the tally of
the whole set, then the questions that were not placed above it.
"""

import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import getLogger

from survlib.core.french import counted
from survlib.course.export.blocks import parse
from survlib.course.export.numbering import Placement
from survlib.course.grading.forms import Choice, Gaps, Grid, Number, Order, option_groups
from survlib.course.grading.question import LEVELS, Question, find_question
from survlib.course.grading.verdicts import MESSAGES
from survlib.course.text import typeset

from .markup import data, plain, raw, wrap
from .progress import tally_html

logger = getLogger(__name__)
# No inputmode="decimal": that keyboard has neither "/" nor "%", and on some phones no minus.
FIELD = 'type="text" autocomplete="off" autocapitalize="off" spellcheck="false" maxlength="60"'


def anchor(name: str) -> str:
    return "question-" + re.sub(r"\W", "-", name)


def placed_html(names: list[str]) -> str:
    """Says why the tally counts more questions than follow it, and leads back to them."""
    links = (f'<a href="#{anchor(name)}">question\xa0{i}</a>' for i, name in enumerate(names, 1))
    lead = plain("Ce compte comprend les questions posées au fil du chapitre :")
    return f'<p class="sl-placed d-print-none">{lead} {", ".join(links)}.</p>'


def grid_html(form: Grid) -> str:
    names = list(form.columns)
    head = "".join(f'<th scope="col">{plain(name)}</th>' for name in names)
    body = ""
    for row in form.rows():
        body += "<tr>"
        for name, cell in zip(names, row, strict=True):
            label = plain(f"{name}, pour {names[0]} {row[0]}")
            field = f'<input {FIELD} data-field="{cell}" aria-label="{label}">'
            body += f"<td>{field if isinstance(cell, int) else plain(cell)}</td>"
        body += "</tr>"
    return (
        f'<p class="sl-instruction">{plain(form.instruction())}.</p><div class="sl-table">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


class QuestionDirective(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return [self.render(self.arguments[0])]

    def render(self, name: str) -> nodes.container:
        question, prefix = find_question(name), self.env.temp_data["placement"].prefix(name)
        asked = self.env.temp_data.setdefault("asked", set())
        if name in asked:
            logger.warning("question %s is placed twice", name, location=self.get_location())
        asked.add(name)

        def block(opening: str, template: str) -> list[nodes.Node]:
            return wrap(opening, *self.parse_text_to_nodes(question.text(template)))

        note = counted(question.points, "point") if question.points else LEVELS[question.level]
        root = nodes.container(classes=["sl-question"], ids=[anchor(name)])
        root += raw(
            f'<p class="sl-heading">{plain(prefix + question.title)} '
            f"<small>{plain(note)}</small></p>"
        )
        root += block('div class="sl-statement"', question.statement)
        messages = {status: typeset(text) for status, text in MESSAGES.items()}
        root += wrap(
            f'form data-question="{name}" data-key="{data(question.key())}" '
            f'data-messages="{data(messages)}"',
            *self.fields(question),
            raw(
                '<div class="sl-actions"><button type="submit">Vérifier</button>'
                '<button type="button" data-action="help">Un indice</button></div>'
                '<div class="sl-verdict" role="status"></div>'
            ),
        )
        for diagnosis in question.form.diagnoses():
            root += block('div class="sl-diagnosis" hidden', diagnosis)
        for rank, hint in enumerate(question.hints, start=1):
            text = question.text(hint)
            root += block('div class="sl-hint" tabindex="-1" hidden', f"**Indice {rank}.** {text}")
        correction = f"**Correction.** {question.text(question.correction)}"
        root += block('div class="sl-correction" tabindex="-1" hidden', correction)
        return root

    def fields(self, question: Question) -> list[nodes.Node]:
        form = question.form
        if isinstance(form, Number):
            label = f"<span>{plain(form.instruction())}</span>"
            return [raw(f'<label class="sl-number">{label}<input {FIELD} data-field="0"></label>')]
        if isinstance(form, Grid):
            return [raw(grid_html(form))]
        instruction = raw(f'<p class="sl-instruction">{plain(form.instruction())}.</p>')
        return [instruction, *self.choices(question, form)]

    def choices(self, question: Question, form: Choice | Gaps | Order) -> list[nodes.Node]:
        def inline(template: str) -> nodes.inline:
            return nodes.inline("", "", *self.parse_inline(question.text(template))[0])

        groups: list[nodes.Node] = []
        for field, (lead, options, several) in enumerate(option_groups(form, question.name)):
            children = wrap("legend", inline(f"**Étape {field + 1}.** {lead}")) if lead else []
            for letter, text in options.items():
                kind = "checkbox" if several else "radio"
                box = f'<input type="{kind}" name="{field}" value="{letter}">'
                badge = f'<b class="sl-letter">{letter}</b>'
                children += wrap("label", raw(box + badge), inline(text))
            named = "" if lead else ' aria-label="Propositions"'
            groups += wrap(f'fieldset data-field="{field}"{named}', *children)
        return groups


class Questions(QuestionDirective):
    def run(self) -> list[nodes.Node]:
        subject, placement = self.arguments[0], self.env.temp_data["placement"]
        above = placement.above[subject]
        opening = tally_html(subject) + (placed_html(above) if above else "")
        return [raw(opening), *map(self.render, placement.remaining(subject))]


def read_placement(app: Sphinx, docname: str, source: list[str]) -> None:
    """A question's number depends on whether {questions} comes further down the page."""
    app.env.temp_data["placement"] = Placement(parse(source[0]))


def register(app: Sphinx) -> None:
    app.add_directive("question", QuestionDirective)
    app.add_directive("questions", Questions)
    app.connect("source-read", read_placement)
