"""French citations, « Kaplan et Meier (1958) », and a French bibliography."""

from dataclasses import dataclass, field
from typing import Any

import pybtex.plugin
import sphinxcontrib.bibtex.plugin
from pybtex.richtext import Tag, Text
from pybtex.style.formatting import BaseStyle
from pybtex.style.labels import BaseLabelStyle
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from survlib.course.export.citations import reference
from survlib.course.text import typeset


def parentheses() -> Any:
    return BracketStyle(left="(", right=")", sep="\xa0; ")


def people() -> Any:
    return PersonStyle(sep2=" et ", last_sep=" et ")


@dataclass
class Citations(AuthorYearReferenceStyle):
    bracket_textual: Any = field(default_factory=parentheses)
    bracket_parenthetical: Any = field(default_factory=parentheses)
    person: Any = field(default_factory=people)


class Labels(BaseLabelStyle):
    def format_labels(self, entries: list[Any]) -> list[str]:
        return [entry.key for entry in entries]


class Bibliography(BaseStyle):
    default_label_style = Labels
    default_sorting_style = "author_year_title"

    def format_entry(self, label: str, entry: Any, bib_data: Any = None) -> Any:
        before, italic, after = map(typeset, reference(entry))
        return pybtex.style.FormattedEntry(entry.key, Text(before, Tag("em", italic), after), label)


def register(app: Sphinx) -> None:
    pybtex.plugin.register_plugin("pybtex.style.formatting", "french", Bibliography)
    sphinxcontrib.bibtex.plugin.register_plugin(
        "sphinxcontrib.bibtex.style.referencing", "french", Citations
    )
