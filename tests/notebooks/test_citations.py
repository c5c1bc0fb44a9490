"""An article's entry in a list of references, whichever of its fields exist."""

import pytest
from pybtex.database import Entry, Person

from survlib.course.export.citations import reference


@pytest.mark.parametrize(
    ("fields", "end"),
    [
        ({"volume": "53", "pages": "457--481"}, ", 53, p.\xa0457-481."),
        ({"number": "1", "pages": "29--48"}, ", n°\xa01, p.\xa029-48."),
        ({"volume": "8", "number": "6"}, ", 8, n°\xa06."),
        ({}, "."),
    ],
)
def test_an_article_may_lack_its_volume_or_its_pages(fields, end):
    known = {"year": "2005", "title": "Titre", "journal": "Revue"}
    entry = Entry("article", known | fields, {"author": [Person("Nom, P.")]})
    assert reference(entry) == ("Nom, P. (2005). Titre. ", "Revue", end)


@pytest.mark.parametrize("place", ["journal", "publisher"])
def test_the_braces_that_protect_capitals_are_not_printed(place):
    fields = {"year": "1936", "title": "The {Poisson} law", place: "Lieu"}
    entry = Entry("misc", fields, {"author": [Person("Nom, P.")]})
    assert "".join(reference(entry)) == "Nom, P. (1936). The Poisson law. Lieu."
