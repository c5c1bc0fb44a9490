"""The questions of the built site: the same verdicts as in a notebook, and saved answers."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from survlib.course.grading.question import question_set
from survlib.course.grading.verdicts import grade, parse_number
from tests.course import responses
from tools.browser import visit

ROOT = Path(__file__).parents[2]
PAGES = {
    name: path.relative_to(ROOT).with_suffix(".html").as_posix()
    for path in [*ROOT.glob("chapters/*.md"), *ROOT.glob("exercises/*.md")]
    for name in re.findall(r"\{(?:questions|score)\} (\S+)", path.read_text(encoding="utf-8"))
    if name in responses.SETS
}
TOTAL = len(question_set("greenwood"))
KEY = "survlib.progress"
SUBMIT = """(form, [kind, responses]) => responses.map(response => {
  response.forEach((text, i) => {
    const field = form.querySelector(`[data-field="${i}"]`);
    if (kind === "numbers") { field.value = text; return; }
    field.querySelectorAll(":checked").forEach(box => box.type === "radio"
      ? box.checked = false : box.click());
    [...text].forEach(letter => field.querySelector(`[value=${letter}]`).click());
  });
  form.requestSubmit();
  const root = form.closest(".sl-question"), shown = form.querySelector("[role=status] > div");
  return [root.dataset.status, shown && !shown.hidden ? form.known.indexOf(shown) : null];
})"""


def test_every_set_has_its_page():
    assert sorted(PAGES) == sorted(responses.SETS)


@pytest.mark.parametrize("chapter", sorted(PAGES))
def test_page_and_notebook_agree(quick_phone, base_url, chapter):
    phone = quick_phone
    visit(phone, base_url + PAGES[chapter])
    for name, question in question_set(chapter).items():
        form, key = phone.locator(f'form[data-question="{name}"]'), question.key()
        form.evaluate("f => { f.known = [...f.parentNode.querySelectorAll('.sl-diagnosis')] }")
        trials = [responses.blank(key), *responses.mistakes(key), *responses.others(key)]
        trials.append(responses.right(key))
        shown = form.evaluate(SUBMIT, [key["kind"], trials])
        for response, seen in zip(trials, shown, strict=True):
            verdict = grade(key, response)
            assert seen == [verdict.status, verdict.mistake], (name, response)

    phone.reload()
    expect(phone.locator(".sl-question:not([data-status=right])")).to_have_count(0)
    assert phone.locator(".sl-tally progress").first.evaluate("bar => bar.position") == 1


@pytest.fixture
def page(quick_phone, base_url):
    visit(quick_phone, base_url + PAGES["greenwood"])
    return quick_phone


def submit(page, text):
    question = page.locator("#question-greenwood-somme")
    question.get_by_label("à 0,001 près").fill(text)
    question.get_by_role("textbox").press("Enter")
    return question.get_by_role("status")


def test_both_sides_read_numbers_alike(page):
    rng = np.random.default_rng(0)
    signs = list("0123456789" * 2 + ",.,/%-−+e  \xa0\u202f\nx")
    texts = ["".join(rng.choice(signs, rng.integers(1, 8))) for _ in range(5000)]
    theirs = page.evaluate("texts => texts.map(slGrading.parseNumber)", texts)
    np.testing.assert_array_equal(theirs, [parse_number(text) for text in texts])
    assert 1000 < sum(map(math.isnan, theirs)) < 4000


def test_a_diagnosis_then_hints_then_the_correction(page):
    expect(submit(page, "1/60")).to_contain_text("le temps 5 en fait partie")
    question = page.locator("#question-greenwood-erreurs-types")
    for count, label in enumerate(["Un indice (1/2)", "Un indice (2/2)", "Voir la correction"]):
        expect(question.locator(".sl-hint:visible")).to_have_count(count)
        expect(question.locator(".sl-correction")).to_be_hidden()
        question.get_by_role("button", name=label).tap()
    expect(question.locator(".sl-correction")).to_be_visible()


def test_typed_text_stays_text(page):
    text = "<b id=typed>1</b>"
    expect(submit(page, text)).to_contain_text("Il faut un nombre")
    page.reload()
    expect(page.locator("#question-greenwood-somme input")).to_have_value(text)
    expect(page.locator("#typed")).to_have_count(0)


def test_progress_shows_by_chapter_and_resets(page, base_url):
    submit(page, "4,8 %")
    visit(page, base_url + "annexes/progression.html")
    tally = page.locator(".sl-tally[data-points*='greenwood/']")
    expect(tally).to_contain_text(f"1/{TOTAL}")
    page.once("dialog", lambda dialog: dialog.dismiss())
    tally.get_by_role("button").tap()
    expect(tally).to_contain_text(f"1/{TOTAL}")
    page.once("dialog", lambda dialog: dialog.accept())
    tally.get_by_role("button").tap()
    page.reload()
    expect(tally).to_contain_text(f"0/{TOTAL}")


def test_version_1_answers_open_whole(page):
    saved = (ROOT / "tests/site/progress-v1.json").read_text(encoding="utf-8")
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, saved])
    page.reload()
    expect(page.locator(".sl-question[data-status=right]")).to_have_count(4)
    expect(page.locator(".sl-tally")).to_contain_text(f"4/{TOTAL}, dont 1 après lecture")
    expect(page.locator("#question-greenwood-sans-censure input")).to_have_value("0,06")
    submit(page, "1")
    kept = json.loads(page.evaluate("key => localStorage.getItem(key)", KEY))["answers"]
    before = json.loads(saved)["answers"]
    assert [name for name in before if kept[name] != before[name]] == ["greenwood/somme"]


@pytest.mark.parametrize("stored", ['{"version": 99, "answers": {}}', "{broken", "null"])
def test_what_cannot_be_read_is_not_overwritten(page, stored):
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, stored])
    page.reload()
    expect(submit(page, "0,048")).to_contain_text("juste")
    expect(page.locator(".sl-tally")).to_contain_text("ne gardera pas")
    assert page.evaluate("key => localStorage.getItem(key)", KEY) == stored


def test_questions_work_where_storage_is_refused(page):
    page.add_init_script(
        "Object.defineProperty(window, 'localStorage',"
        " {configurable: true, get() { throw new DOMException('', 'SecurityError') }})"
    )
    page.reload()
    expect(submit(page, "0,048")).to_contain_text("juste")
    expect(page.locator(".sl-tally")).to_contain_text(f"1/{TOTAL} (ce navigateur ne gardera pas")
