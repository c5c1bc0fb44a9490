"""A student sits the exam on a phone, and an instructor builds another paper."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from survlib.course.grading.question import question_set
from survlib.course.grading.verdicts import grade
from survlib.course.paper import PAGE
from tests.course import responses
from tests.course.test_exam import SLIPS, by_hand
from tools.browser import visit

ROOT = Path(__file__).parents[2]


def give(form, kind, response):
    for rank, text in enumerate(response):
        field = form.locator(f'[data-field="{rank}"]')
        if kind == "numbers":
            field.click()
            field.press("ControlOrMeta+a")
            field.press_sequentially(text)
        else:
            for letter in text:
                field.locator(f"label:has([value={letter}]) .sl-letter").click()
    form.get_by_role("button", name="Vérifier").click()


def test_a_student_reaches_20_and_finds_it_kept(quick_phone, base_url):
    phone = quick_phone
    phone.emulate_media(reduced_motion="reduce")  # no smooth scrolling to wait for
    visit(phone, f"{base_url}{PAGE}.html")
    mark, earned = phone.locator(".sl-tally span"), 0
    for name, question in question_set("examen").items():
        form, key = phone.locator(f'form[data-question="{name}"]'), question.key()
        if key["kind"] == "numbers":
            give(form, "numbers", responses.mistakes(key)[0])
            expect(form.locator(".sl-diagnosis")).to_be_visible()
        expect(mark).to_have_text(f"Note : {earned:g}/20".replace(".", ","))
        give(form, key["kind"], responses.right(key))
        expect(form.get_by_role("status")).to_contain_text("est juste")
        earned += question.points
    expect(mark).to_have_text("Note : 20/20")

    phone.reload()
    expect(mark).to_have_text("Note : 20/20")
    expect(phone.locator(".sl-question[data-status=right]")).to_have_count(
        len(question_set("examen"))
    )
    expect(phone.locator("#question-examen-quotient-kaplan-meier input")).to_have_value("0,554")


def test_a_wrong_number_at_risk_is_paid_for_once(quick_phone, base_url):
    phone = quick_phone
    phone.emulate_media(reduced_motion="reduce")
    visit(phone, f"{base_url}{PAGE}.html")

    def hand_in(name, values):
        form = phone.locator(f'form[data-question="examen/{name}"]')
        give(form, "numbers", list(map(str, values)))

    for name, values in by_hand(0, ("table-des-risques", 0, -2)).items():
        hand_in(name, values)
    mark = phone.locator(".sl-tally span")
    carried = phone.locator(".sl-question[data-status=right] .sl-verdict", has_text="précédents")
    expect(mark).to_have_text("Note : 5,5/20")
    expect(carried).to_have_count(3)

    hand_in("table-des-risques", by_hand(0)["table-des-risques"])
    phone.reload()
    expect(mark).to_have_text("Note : 6,5/20")
    expect(carried).to_have_count(3)


def test_page_and_notebook_carry_mistakes_alike(quick_phone, base_url):
    visit(quick_phone, f"{base_url}{PAGE}.html")
    keys = {question.name: question.key() for question in question_set("examen").values()}
    copies = [{name: list(map(str, x)) for name, x in by_hand(0, slip).items()} for slip in SLIPS]
    for filler in ("", "0", "1", "0,5", "-1", "1e300", "abc"):
        copies.append({name: [filler] * len(fields) for name, fields in copies[0].items()})
    theirs = quick_phone.evaluate(
        """([keys, copies]) => copies.flatMap(earlier => copies.flatMap(copy => Object.keys(copy)
             .map(name => slGrading.grade(keys[name], copy[name], earlier).status)))""",
        [keys, copies],
    )
    ours = [
        grade(keys[name], copy[name], earlier).status
        for earlier in copies
        for copy in copies
        for name in copy
    ]
    assert theirs == ours and "carried" in ours


def test_the_written_corrections_are_folded(phone, base_url):
    visit(phone, f"{base_url}{PAGE}.html")
    solutions = phone.locator("details.sl-folded.sl-solution")
    expect(solutions).to_have_count(8)
    for solution in solutions.all():
        expect(solution.locator("table")).to_be_hidden()
        solution.get_by_text("Corrigé et barème").tap()
        expect(solution.locator("table")).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_page_follows_exam_seed(tmp_path):
    """The page is built alone, so its references to the chapters stay unresolved."""
    toc = f"format: jb-book\nroot: annexes/bibliographie\nchapters: [file: {PAGE}]"
    book = tmp_path / "book"
    for folder in ("_ext", "_static", "annexes", "chapters", "exercises"):
        shutil.copytree(ROOT / folder, book / folder)
    for file in ("_config.yml", "references.bib"):
        shutil.copy(ROOT / file, book)
    (book / "_toc.yml").write_text(toc, encoding="utf-8")
    # With no reference left, the page does not warn, and only the seed can have it read again.
    page = book / f"{PAGE}.md"
    page.write_text(re.sub(r"\{(prf:)?ref\}", "", page.read_text("utf-8")), encoding="utf-8")

    def papers(seed):
        command = [Path(sys.executable).with_name("jupyter-book"), "build", book, "-q"]
        environment = {**os.environ, "EXAM_SEED": seed}
        subprocess.run(command, env=environment, check=True, capture_output=True)
        paths = [book / "_build/html" / name for name in (f"{PAGE}.html", "carnets/examen.ipynb")]
        text = "".join(path.read_text(encoding="utf-8") for path in paths)
        sets = set(re.findall(r'(?:"|&quot;)(examen[@\d]*)/', text))
        return sets, re.findall(r"simulé n° (\d+)", text)

    assert papers("7") == ({"examen@7"}, ["7", "7"])
    assert papers("") == ({"examen"}, ["0", "0"])
