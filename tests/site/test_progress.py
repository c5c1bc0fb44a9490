"""Saved answers: in a file, on another device, and where each page has its own storage."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.site import axe
from tests.site.in_page import PAGES, exercise
from tools.browser import visit

KEY, PROGRESS, CHAPTER = (
    "survlib.progress",
    "annexes/progression.html",
    "chapters/05-greenwood.html",
)
VERSION_1 = Path(__file__).with_name("progress-v1.json").read_text(encoding="utf-8")
# As Firefox does under file://.
PER_PAGE = """for (const name of ["getItem", "setItem", "removeItem"]) {
  const shared = Storage.prototype[name];
  Storage.prototype[name] = function (key, ...rest) {
    return shared.call(this, location.pathname + key, ...rest);
  };
}"""


def stored(page):
    return json.loads(page.evaluate("key => localStorage.getItem(key)", KEY))


def answer(page, text):
    field = page.locator("#question-greenwood-somme").get_by_role("textbox")
    field.fill(text)
    field.press("Enter")


def save(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Enregistrer dans un fichier").click()
    return download.value.path().read_text(encoding="utf-8")


def load(page, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Charger un fichier").click()
    content = text if isinstance(text, bytes) else text.encode()
    chooser.value.set_files({"name": "p.json", "mimeType": "application/json", "buffer": content})
    return page.locator(".sl-transfer").get_by_role("status")


def file_of(answers, **changes):
    return json.dumps({"format": KEY, "version": 1, "answers": answers} | changes)


def test_answers_and_code_move_to_another_device(phone, browser, base_url):
    visit(phone, base_url + CHAPTER)
    answer(phone, "0,048")
    visit(phone, base_url + PAGES["feuille-2"])
    exercise(phone, "feuille-2/delta").get_by_role("textbox").fill("# à finir <b>")
    visit(phone, base_url + PROGRESS)

    other = browser.new_page()
    visit(other, base_url + PROGRESS)
    expect(load(other, save(phone))).to_contain_text("2 réponses reprises")
    expect(other.locator(".sl-tally[data-points*='\"greenwood/']")).to_contain_text(": 1/")
    assert stored(other) == stored(phone)
    visit(other, base_url + PAGES["feuille-2"])
    expect(exercise(other, "feuille-2/delta").get_by_role("textbox")).to_have_text("# à finir <b>")
    other.close()


def test_loading_keeps_successes_then_the_latest(phone, base_url):
    visit(phone, base_url + PROGRESS)
    won, early, late = {"solved": True, "time": 1}, {"time": 2}, {"time": 3}
    ours = {"a/won": won, "a/late": late, "a/early": early, "a/lost": late, "a/ours": early}
    theirs = {"a/won": late, "a/late": early, "a/early": late, "a/lost": won, "a/theirs": early}
    expect(load(phone, file_of(ours))).to_contain_text("5 réponses")
    expect(load(phone, file_of(theirs))).to_contain_text("3 réponses")
    assert stored(phone)["answers"] == ours | {"a/early": late, "a/lost": won, "a/theirs": early}


def test_a_damaged_or_foreign_file_erases_nothing(phone, base_url):
    visit(phone, base_url + PROGRESS)
    expect(load(phone, VERSION_1)).to_contain_text("Fichier chargé")
    assert stored(phone) == json.loads(VERSION_1)
    good = {"a/good": {"solved": True}}
    refused = {
        "n’est pas une progression": [
            *("", "null", "[]", '{"cells": [], "nbformat": 4}', b"PK\x03\x04\xff", " " * 6_000_000),
            file_of(good, format="autre"),
        ],
        "abîmé": [
            save(phone)[:-20],
            file_of([]),
            *(file_of(good | {name: {}}) for name in ("__proto__", "constructor", "<b>")),
            *(
                file_of(good | {"greenwood/somme": entry})
                for entry in (None, {"response": "1"}, {"code": 1}, {"hints": -1}, {"verdict": {}})
            ),
            file_of(good | {"examen": {"state": "open"}}),
        ],
        "plus récente": [file_of(good, version=2)],
    }
    for reason, texts in refused.items():
        for text in texts:
            phone.locator(".sl-transfer p").evaluate("said => said.replaceChildren()")
            expect(load(phone, text)).to_contain_text(reason)
            assert stored(phone) == json.loads(VERSION_1)


def test_a_solved_question_stays_solved(phone, base_url):
    visit(phone, base_url + CHAPTER)
    answer(phone, "0,048")
    answer(phone, "1")
    expect(phone.locator("#question-greenwood-somme")).to_have_attribute("data-status", "wrong")
    phone.reload()
    expect(phone.locator(".sl-tally")).to_contain_text(": 1/")


@pytest.mark.parametrize("per_page", [True, False])
def test_storage_per_page_is_said_and_not_shown_as_zero(phone, site, per_page):
    if per_page:
        phone.add_init_script(PER_PAGE)
    visit(phone, (site / CHAPTER).as_uri())
    answer(phone, "0,048")
    if per_page:
        assert "greenwood/somme" in save(phone)

    visit(phone, (site / PROGRESS).as_uri())
    expect(phone.locator("iframe")).to_have_count(0)
    expect(phone.get_by_text("ne peut pas s’afficher ici")).to_be_visible(visible=per_page)
    expect(phone.locator(".sl-tally").first).to_be_visible(visible=not per_page)
    assert axe.faults(phone) == []
