"""Coding exercises in the page: the notebook's verdicts, and what can go wrong."""

import gzip
import linecache
import re

import pytest
from playwright.sync_api import expect

from _ext.frozen import literal
from survlib.course import check
from survlib.course.grading.exercise import exercise_set
from tests.course.rewrites import RANK, STILL_RIGHT, WRONG
from tests.course.solutions import solutions
from tests.site import axe
from tests.site.in_page import PAGES, PATIENCE, TRY_ALL, attempt, exercise, solution
from tools.browser import visit

NAME = "feuille-2/greenwood"
LOOP = 'def erreur_greenwood(n, d):\n    while True:\n        print("encore")'


def in_a_notebook(name, code):
    function, imports = solutions()[name]
    names = dict(imports)
    linecache.cache["cell"] = (len(code), None, code.splitlines(keepends=True), "cell")
    exec(compile(code, "cell", "exec"), names)
    return verdict(name, names[function.name])


def verdict(name, function):
    feedback = check(name, function)
    return [feedback.status, feedback.text]


def replay(name, results):
    """A known mistake may call SciPy or pandas, so the page gets a function with its results."""
    return (
        f"from math import inf, nan\nresults = iter({literal(results, {})})\n"
        f"def {solutions()[name].function.name}(*arguments):\n    return next(results)"
    )


def rewrites(name):
    """Students' programs, right and wrong, but for the two that call SciPy."""
    for exercise_name, changes, *_ in [*STILL_RIGHT.values(), *WRONG.values()]:
        code = solution(name)
        if exercise_name == name and "norm." not in str(changes):
            for old, new in changes.items():
                code = code.replace(old, new)
            yield code


@pytest.mark.parametrize("scheme", ["http", "file"])
@pytest.mark.parametrize("sheet", PAGES)
def test_page_and_notebook_agree(phone, site, base_url, sheet, scheme):
    base, requests = base_url if scheme == "http" else f"{site.as_uri()}/", []
    phone.context.on("request", lambda request: requests.append(request.url))
    elsewhere = re.compile(rf"^https?://(?!{re.escape(base_url.removeprefix('http://'))})")
    phone.context.route(elsewhere, lambda route: route.abort())
    visit(phone, base + PAGES[sheet])
    assert [url for url in requests if "/python/" in url] == []

    for name, item in exercise_set(sheet).items():
        root = exercise(phone, name)
        expect(attempt(root)).to_contain_text("ne rend encore rien")
        assert root.get_attribute("data-status") == "blank"

        seen = root.evaluate(TRY_ALL, [replay(name, results) for results, _ in item.mistaken])
        assert seen == [verdict(name, mistake) for mistake, _ in item.mistakes], name
        assert {status for status, _ in seen} == {"known"}

        programs = [*(rewrites(name) if scheme == "http" else ()), solution(name)]
        seen = root.evaluate(TRY_ALL, programs)
        for code, (status, text) in zip(programs, seen, strict=True):
            expected = in_a_notebook(name, code)
            assert status == expected[0], code
            # What searchsorted finds in an unsorted array depends on NumPy's version.
            assert text == expected[1] or RANK in code, code
        assert seen[-1][0] == "right"

    assert [url for url in requests if not url.startswith((base, "data:"))] == []
    phone.reload()
    expect(phone.locator(".sl-exercise[data-status=right]")).to_have_count(len(exercise_set(sheet)))
    visit(phone, f"{base}annexes/progression.html")
    count = len(exercise_set(sheet))
    expect(phone.locator(f".sl-tally[data-points*='{sheet}/']")).to_contain_text(f": {count}/")


@pytest.fixture
def root(phone, base_url):
    phone.emulate_media(reduced_motion="reduce")
    visit(phone, base_url + PAGES["feuille-2"])
    return exercise(phone, NAME)


def test_python_weighs_what_is_announced_and_under_10_mb(root, site):
    size = sum(len(gzip.compress(path.read_bytes(), 6)) for path in site.glob("_static/python/*/*"))
    announced = re.search(r"\((\d+),(\d)\sMo\)", root.inner_text())
    assert size < 10e6 and float(".".join(announced.groups())) == pytest.approx(size / 1e6, abs=0.2)


def test_a_loop_is_stopped_and_the_code_kept(root, phone):
    root.get_by_role("textbox").fill(LOOP)
    root.get_by_role("button", name="Vérifier").tap()
    expect(root.locator("samp")).to_contain_text("est coupée", timeout=PATIENCE)
    assert len(root.locator("samp").text_content()) < 1000
    expect(root.get_by_role("status")).to_contain_text("sans fin", timeout=20_000)

    # Another exercise waits its turn, and gets it.
    other = exercise(phone, "feuille-2/delta")
    other.get_by_role("textbox").fill(solution("feuille-2/delta"))
    other.get_by_role("button", name="Vérifier").tap()
    expect(other.get_by_role("status")).to_contain_text("En attente")
    root.get_by_role("button", name="Arrêter").tap()
    expect(root.get_by_role("status")).to_contain_text("Votre code est conservé")
    expect(other).to_have_attribute("data-status", "right", timeout=PATIENCE)
    assert root.get_attribute("data-status") is None

    phone.reload()
    assert root.get_by_role("textbox").inner_text().strip() == LOOP


def test_a_failed_load_says_so_and_resumes(browser, base_url):
    page, asked, held = browser.new_page(), [], []
    page.on("request", lambda request: asked.append(request.url))
    page.route("**/python/*/9.js", lambda route: held.append(route))
    visit(page, base_url + PAGES["feuille-2"])
    root = exercise(page, NAME)
    root.get_by_role("textbox").fill(solution(NAME))
    root.get_by_role("button", name="Vérifier").click()
    page.wait_for_function("document.querySelector('.sl-exercise progress')?.position > 0.9")
    expect(root.get_by_role("status")).to_contain_text(re.compile(r"Python \(\d,\d\sMo\)"))
    held[0].abort()
    expect(root.get_by_role("status")).to_contain_text("Vérifiez votre connexion")

    page.unroute("**/python/*/9.js")
    expect(attempt(root)).to_contain_text("juste")
    assert sum(url.endswith("/0.js") for url in asked) == 1
    page.close()


def test_an_old_browser_is_sent_to_the_notebook(root, phone):
    phone.evaluate("delete window.DecompressionStream")
    expect(attempt(root)).to_contain_text("trop ancien")


def test_errors_and_output_are_text_and_a_success_stays(root, phone):
    markup = "<img id=typed src=x>"
    expect(attempt(root, solution(NAME))).to_contain_text("juste")
    expect(attempt(root, f"print({markup!r})\nraise ValueError({markup!r})")).to_contain_text(
        markup
    )
    expect(root.locator("samp")).to_have_text(markup)
    expect(attempt(root, "from scipy.stats import norm")).to_contain_text("NormalDist")
    expect(attempt(root, "def erreur_greenwood(n, d)\n    return n")).to_contain_text("Il manque")
    assert phone.locator("#typed").count() == 0
    expect(phone.locator(".sl-tally")).to_contain_text(": 1/")

    for label in ("Un indice (1/2)", "Un indice (2/2)", "Voir la correction"):
        other = exercise(phone, "feuille-2/nelson-aalen")
        expect(other.locator(".sl-correction")).to_be_hidden()
        other.get_by_role("button", name=label).tap()
    expect(other.locator(".sl-correction")).to_contain_text("np.cumsum")
    expect(other.locator(".sl-hint:visible")).to_have_count(2)
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
    axe.unfold(phone)
    assert axe.faults(phone) == []


def test_the_keyboard_indents_and_leaves(root, phone):
    editor = root.get_by_role("textbox")
    editor.fill("if x:")
    editor.press("Enter")
    editor.press("Tab")
    editor.press_sequentially("y")
    assert editor.inner_text().rstrip() == "if x:\n        y"
    editor.press("Escape")
    editor.press("Tab")
    expect(root.get_by_role("button", name="Vérifier")).to_be_focused()


def test_a_finger_indents_types_and_starts_again(root, phone):
    editor = root.get_by_role("textbox")
    editor.fill("y")
    for key in ("[", "Indenter"):
        root.get_by_role("button", name=key, exact=True).tap()
    assert editor.inner_text().rstrip() == "    y["
    expect(editor).to_be_focused()
    phone.once("dialog", lambda dialog: dialog.accept())
    root.get_by_role("button", name="Code de départ").tap()
    expect(editor).to_contain_text("à vous")
