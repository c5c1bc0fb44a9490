"""The home page: its first screen, and « Reprendre »."""

import json

import pytest
from playwright.sync_api import expect

from tests.site import axe

KEY = "survlib.reading"
PLACE = {"version": 1, "page": "chapters/10-cox", "anchor": "les-ex-aequo", "section": "Titre"}
ANCHORS = """analyse-de-survie-et-modeles-de-duree a-qui-s-adresse-ce-cours le-plan
    trois-facons-de-s-en-servir lire-meme-sur-un-telephone programmer-dans-un-carnet
    enseigner-meme-sans-reseau"""


def test_the_first_screen(phone, base_url):
    phone.goto(f"{base_url}index.html")
    button, sentence = phone.locator(".sl-start a"), phone.locator(".sl-sentence")
    expect(button).to_have_text("Commencer")
    for part in (button, phone.get_by_label("Sujets censurés").first):
        expect(part).to_be_in_viewport(ratio=1)
    expect(phone.locator(".sl-panels > div > svg")).to_be_in_viewport()
    before = sentence.inner_text()
    phone.get_by_role("slider").first.press("End")
    expect(sentence).not_to_have_text(before)
    assert phone.locator(".math").count() == 0, "a formula would load its fonts"
    assert [name for name in ANCHORS.split() if not phone.locator(f"#{name}").count()] == []
    button.tap()
    expect(phone).to_have_url(f"{base_url}chapters/01-durees.html")


@pytest.mark.parametrize("served", [True, False])
def test_reading_resumes_at_the_section_reached(phone, site, base_url, served):
    root = base_url if served else f"{site.as_uri()}/"
    phone.goto(f"{root}chapters/10-cox.html")
    heading = phone.locator("h3", has_text="Les résidus de Schoenfeld")
    heading.evaluate("node => node.scrollIntoView({behavior: 'instant'})")
    phone.wait_for_function(f"localStorage['{KEY}'].includes('Schoenfeld')")
    phone.goto(f"{root}annexes/bibliographie.html")  # an annex is not a place to resume
    phone.goto(f"{root}index.html")
    button = phone.locator(".sl-start a")
    expect(button).to_have_text("Reprendre 10. De Breslow à Cox › Les résidus de Schoenfeld")
    if served:
        assert axe.faults(phone) == []
    button.tap()
    phone.wait_for_url("**/10-cox.html#les-residus-de-schoenfeld")
    expect(heading).to_be_in_viewport()
    assert phone.evaluate("localStorage['survlib.progress']") is None


def test_what_is_stored_is_not_trusted(phone, base_url):
    def button(stored):
        phone.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, stored])
        phone.reload()
        return phone.locator(".sl-start a")

    phone.goto(f"{base_url}index.html")
    pages = ["chapters/99-disparu", "https://example.invalid/x", "javascript:alert(1)//", "../x", 3]
    changes = [*({"page": page} for page in pages), {"section": None}, {"version": 2}]
    for stored in ["{", "null", "[]", *(json.dumps(PLACE | change) for change in changes)]:
        expect(button(stored)).to_have_text("Commencer")

    phone.goto(f"{base_url}exercises/feuille-1.html")
    assert json.loads(phone.evaluate(f"localStorage['{KEY}']"))["version"] == 2
    phone.goto(f"{base_url}index.html")
    link = button(json.dumps(PLACE | {"section": "<img src=x>", "anchor": "/../../x"}))
    expect(link).to_contain_text("<img src=x>")
    expect(link).to_have_attribute("href", f"{base_url}chapters/10-cox.html#/../../x")


def test_a_full_storage_breaks_nothing(phone, base_url):
    phone.add_init_script(
        f"Storage.prototype.setItem = key => {{ if (key === '{KEY}') throw new DOMException() }}"
    )
    phone.goto(f"{base_url}exercises/feuille-1.html")
    phone.goto(f"{base_url}index.html")
    expect(phone.locator(".sl-start a")).to_have_text("Commencer")
