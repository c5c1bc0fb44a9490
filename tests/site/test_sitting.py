"""« Rendre ma copie »: no feedback before the end, one verdict after it."""

import pytest
from playwright.sync_api import expect

from survlib.course.grading.exercise import exercise_set
from survlib.course.grading.question import question_set
from tests.course import responses
from tests.course.test_exam import by_hand
from tests.site import axe
from tests.site.in_page import PAGES, PATIENCE, attempt, exercise, solution
from tools.browser import visit

TAYLOR, HOEM = "examen/taylor", "examen-code/code-hoem"
FUNCTIONS = exercise_set("examen-code")
QUESTIONS = {n: q for n, q in question_set("examen").items() if not q.name.startswith("code-")}
FEEDBACK = ".sl-diagnosis, .sl-hint, .sl-correction, .sl-solution, .sl-tally, [data-action=help]"
FILL = """(form, response) => response.forEach((text, i) => {
  const field = form.querySelector(`[data-field="${i}"]`);
  if (field.matches("input")) {
    field.value = text;
    field.dispatchEvent(new Event("input", {bubbles: true}));
  } else [...text].forEach(letter => field.querySelector(`[value=${letter}]`).click());
})"""


def fill(page, name, response):
    form = page.locator(f'form[data-question="{name}"]')
    form.evaluate(FILL, response)
    return form


def press(page, name):
    page.get_by_role("button", name=name).last.click()


def opened(page, base_url):
    page.emulate_media(reduced_motion="reduce")
    page.on("dialog", lambda dialog: dialog.accept())
    visit(page, base_url + PAGES["examen-code"])
    return page


@pytest.fixture
def page(phone, base_url):
    return opened(phone, base_url)


def test_a_copy_is_blank_silent_and_graded_once(page, base_url):
    panel = page.locator(".sl-sitting").last
    fill(page, TAYLOR, responses.right(QUESTIONS[TAYLOR].key())).evaluate("f => f.requestSubmit()")
    page.locator("#question-examen-taylor").get_by_text("Voir la correction").click()
    press(page, "Commencer")
    expect(page.locator(".sl-question :checked")).to_have_count(0)

    # One wrong choice, a wrong risk table that is carried, and a function that never ends.
    for name, question in QUESTIONS.items():
        key = question.key()
        fill(page, name, responses.mistakes(key)[0] if name == TAYLOR else responses.right(key))
    for name, values in by_hand(0, ("table-des-risques", 0, -2)).items():
        fill(page, f"examen/{name}", list(map(str, values))).evaluate("f => f.requestSubmit()")
    for name in FUNCTIONS:
        code = "def hoem(D, E, alpha):\n    while True: pass" if name == HOEM else solution(name)
        exercise(page, name).get_by_role("textbox").fill(code)
    first = exercise(page, next(iter(FUNCTIONS)))
    expect(attempt(first, button="Exécuter")).to_contain_text("corrigée avec la copie")

    page.reload()
    expect(page.locator(FEEDBACK).locator("visible=true")).to_have_count(0)
    expect(page.get_by_role("button", name="Vérifier")).to_have_count(0)
    expect(page.locator("[data-status]:not([data-status=''])")).to_have_count(0)
    # The programs to complete spell out earlier answers, and so does the written test.
    expect(page.locator(".sl-question:visible")).to_have_count(len(QUESTIONS))
    expect(page.get_by_role("heading", name="Épreuve écrite")).to_be_hidden()

    press(page, "Rendre ma copie")
    expect(panel).to_contain_text("Votre note : 17/20", timeout=PATIENCE)
    expect(exercise(page, HOEM).get_by_role("status")).to_contain_text("boucle sans fin")
    page.reload()
    expect(page.locator("#question-examen-taylor .sl-diagnosis:visible")).to_have_count(1)
    expect(page.locator(".sl-question input:enabled")).to_have_count(0)
    expect(first.get_by_role("textbox")).to_have_attribute("aria-readonly", "true")
    assert axe.faults(page) == []

    page.reload()
    press(page, "Revenir à l’entraînement")
    expect(page.locator(".sl-question[data-status=right]")).to_have_count(1)
    expect(first.get_by_role("textbox")).to_contain_text("à vous")
    visit(page, f"{base_url}annexes/progression.html")
    expect(page.locator(".sl-tally[data-points*='examen/']")).to_contain_text(
        "1/20 à l’entraînement, et 17/20 à la copie rendue"
    )


def test_a_copy_handed_in_without_python_is_finished_later(browser, base_url):
    page = opened(browser.new_page(), base_url)
    panel = page.locator(".sl-sitting").last
    press(page, "Commencer")
    exercise(page, HOEM).get_by_role("textbox").fill(solution(HOEM))
    page.route("**/python/**", lambda route: route.abort())
    press(page, "Rendre ma copie")
    expect(panel).to_contain_text("Note provisoire : 0/20")
    page.unroute("**/python/**")
    page.reload()
    press(page, "Finir la correction")
    expect(panel).to_contain_text("Votre note : 1/20", timeout=PATIENCE)
    page.close()


def test_either_version_of_a_program_earns_its_point_once(page):
    key = question_set("examen")["examen/code-hoem"].key()
    fill(page, "examen/code-hoem", responses.right(key)).evaluate("f => f.requestSubmit()")
    expect(attempt(exercise(page, HOEM), solution(HOEM))).to_contain_text("juste")
    expect(page.locator(".sl-tally")).to_contain_text("Note : 1/20")
