"""The exam: its points, its seeds, its programs and its command."""

import re
from collections import Counter
from fractions import Fraction
from hashlib import sha256
from math import prod, sqrt

import nbformat
import numpy as np
import pytest
from scipy.stats import binom

import survlib as sl
from survlib.cli import main
from survlib.course import answer, check, content, score
from survlib.course.export import Book
from survlib.course.grading import notebook
from survlib.course.grading.exercise import exercise_set
from survlib.course.grading.forms import Gaps, Grid, Number, option_groups
from survlib.course.grading.question import question_set
from survlib.course.grading.verdicts import grade
from survlib.course.paper import PAGE
from tests.course import responses

EXAM = content.load("questions", "examen")
QUESTIONS, PROGRAMS, draw, worksheet = EXAM.QUESTIONS, EXAM.PROGRAMS, EXAM.draw, EXAM.worksheet
POINTS = {1: 2, 2: 3, 3: 2, 4: 3, 5: 3, 6: 2, 7: 3, 8: 2}
SOURCE = Book().source(PAGE)
SEEDS = range(100)


@pytest.fixture(autouse=True)
def fresh_kernel():
    notebook.solved.clear()
    notebook.answers_given.clear()


def test_each_marking_scheme_adds_up_to_its_question():
    written = re.findall(r"^### Question (\d) \((\d) points\)(.+?)^:::$", SOURCE, re.M | re.S)
    assert {int(number): int(points) for number, points, _ in written} == POINTS
    for number, points, text in written:
        marks = re.findall(r"\| ([\d,]+) \|$", text, re.M)
        assert sum(float(mark.replace(",", ".")) for mark in marks) == int(points), number


def test_the_items_add_up_to_their_question():
    totals = Counter()
    for question in QUESTIONS:
        assert 0.5 <= question.points <= 1.5
        totals[int(question.title[0])] += question.points
    assert totals == POINTS
    assert len({question.title[:2] for question in QUESTIONS}) == len(QUESTIONS)
    assert re.findall(r"\{question\} (\S+)", SOURCE) == list(question_set("examen"))


def test_the_mark_is_out_of_20_both_ways():
    functions = {item.name: item.points for item in exercise_set("examen-code").values()}
    assert functions == {question.name: question.points for question in PROGRAMS}
    stated = re.findall(r'^\*\*(\d\w)\..+?\((\d) point\).+?-code/([\w-]+)"', SOURCE, re.M | re.S)
    assert stated == [(q.title[:2], str(q.points), q.name) for q in PROGRAMS]
    for names in (["examen"], ["examen", "examen-code"], ["examen@7", "examen-code"]):
        assert score(*names).text.startswith("Score : 0 / 20.")


@pytest.mark.parametrize("question", PROGRAMS, ids=lambda question: question.name)
def test_a_program_works_with_its_right_options_and_with_no_other(question):
    def status(options):
        code = question.values["gapped"].strip("`").removeprefix("python")
        code = re.sub(r"ETAPE_(\d)", lambda gap: options[int(gap[1]) - 1].strip("`"), code)
        names = {}
        exec(f"import numpy as np\nfrom scipy.stats import norm\n{code}", names)
        return check(f"examen-code/{question.name}", list(names.values())[-1]).status

    choices = [choice for _, choice in question.form.steps]
    right = [choice.right for choice in choices]
    assert status(right) == "right"
    for i, choice in enumerate(choices):
        for wrong, _ in choice.wrong:
            assert status([*right[:i], wrong, *right[i + 1 :]]) in ("known", "wrong"), wrong


def printed_lives(seed):
    """The portfolio as a candidate reads it: (entry, exit, died), counted from the age asked."""
    question = question_set(f"examen@{seed}")[f"examen@{seed}/table-des-risques"]
    text = question.text(question.statement).replace(",", ".")
    x = int(re.search(r"\$x = (\d+)\$", text)[1])
    rows = re.findall(r"\| [A-Z] \| (\S+) \| (\S+) \| (\w+) \|", text)
    return x, [(Fraction(a) - x, Fraction(b) - x, motive == "décès") for a, b, motive in rows]


def test_every_seed_is_sound_and_agrees_with_a_calculation_by_hand():
    for seed in SEEDS:
        _, lives = printed_lives(seed)
        deaths = Counter(b for _, b, died in lives if died and 0 < b <= 1)
        rows = [(sum(a < t <= b for a, b, _ in lives), d) for t, d in sorted(deaths.items())]
        assert len(lives) == 16 and deaths.total() >= 5 and max(deaths.values()) >= 2
        assert sum(a > 0 for a, _, _ in lives) >= 3 and any(a in deaths for a, _, _ in lives)
        assert any(b in deaths and not died for _, b, died in lives)

        p = prod(1 - d / n for n, d in rows)
        se = p * sqrt(sum(d / (n * (n - d)) for n, d in rows))
        central = sum(max(min(b, 1) - max(a, 0), 0) for a, b, _ in lives)
        initial = central + sum(d * (1 - t) for t, d in deaths.items())
        q = deaths.total() / initial
        hoem_se = sqrt(q * (1 - q) / initial)
        expected = {
            "table-des-risques": [n for n, _ in rows] + [d for _, d in rows],
            "expositions": [deaths.total(), central, initial],
            "quotient-kaplan-meier": [1 - p],
            "erreur-kaplan-meier": [se],
            "bornes-kaplan-meier": [1 - p - 1.96 * se, 1 - p + 1.96 * se],
            "quotient-hoem": [q, hoem_se],
            "bornes-hoem": [q - 1.96 * hoem_se, q + 1.96 * hoem_se],
            "erreur-du-taux": [hoem_se / (1 - q)],
        }
        for question in draw(seed):
            key = question.key()
            if key["kind"] != "numbers":
                continue
            by_hand = [float(value) for value in expected.pop(question.name)]
            assert key["right"] == pytest.approx(by_hand, abs=1e-5), (seed, question.name)
            assert not question.name.startswith("bornes") or 0 < by_hand[0] < by_hand[1] < 1
            assert grade(key, responses.right(key)).status == "right"
            named = [grade(key, response).mistake for response in responses.mistakes(key)]
            assert named == list(range(len(question.form.diagnoses()))), (seed, question.name)
            assert "non défini" not in question.text(question.correction)
        assert not expected


def test_a_seed_keeps_its_portfolio():
    """Notebooks already handed out name their paper by its seed: never update these values."""
    x, lives = printed_lives(7)
    tenths = " ".join(f"{10 * a}:{10 * b}{'' if died else '+'}" for a, b, died in lives)
    assert x == 95
    assert tenths == (
        "-8:0+ -8:5+ -4:-2 -4:1 -4:5 -3:3+ -3:8+ -2:12+ -1:6 -1:16+ 0:9+ 2:3 3:12+ 4:6 5:17 6:23"
    )
    papers = [printed_lives(seed) for seed in SEEDS]
    assert len(set(map(str, papers))) == len(SEEDS)
    assert sha256(str(papers).encode()).hexdigest()[:16] == "97d2ccbd5ebcc7e1"


def by_hand(seed, slip=None):
    """A candidate's calculations to four decimals. `slip` names the one number that is wrong."""
    w, copy = worksheet(seed), {}

    def written(name, *values):
        values = [round(float(value), 4) for value in values]
        if slip and slip[0] == name:
            values[slip[1]] += slip[2]
        copy[name] = values
        return values

    n, d = np.reshape(written("table-des-risques", *w.n, *w.d), (2, -1))
    deaths, _, exposure = written("expositions", w.deaths, w.central, w.initial)
    (q,) = written("quotient-kaplan-meier", 1 - np.prod(np.round(1 - d / n, 4)))
    (se,) = written("erreur-kaplan-meier", (1 - q) * sqrt(sum(np.round(d / (n * (n - d)), 4))))
    written("bornes-kaplan-meier", q - 1.96 * se, q + 1.96 * se)
    q = deaths / exposure
    q, se = written("quotient-hoem", q, sqrt(q * (1 - q) / exposure))
    written("bornes-hoem", q - 1.96 * se, q + 1.96 * se)
    written("erreur-du-taux", se / (1 - q))
    return copy


def hand_in(copy, paper="examen"):
    """The questions that earn nothing when these answers are given, in order, in a notebook."""
    lost, questions = [], question_set(paper)
    for name, values in copy.items():
        form = questions[f"{paper}/{name}"].form
        if isinstance(form, Grid):
            columns = np.reshape(values, (len(form.blanks), -1))
            response = dict(zip(form.blanks, columns, strict=True))
        else:
            (response,) = values
        if answer(f"{paper}/{name}", response).status != "right":
            lost.append(name)
    return lost


SLIPS = [
    *(("table-des-risques", row, error) for row in range(4) for error in (-1, 1)),
    ("table-des-risques", 4, 1),
    ("expositions", 0, -1),
    ("expositions", 2, 0.7),
    ("quotient-kaplan-meier", 0, 0.05),
    ("erreur-kaplan-meier", 0, 0.05),
    ("quotient-hoem", 0, 0.05),
    ("quotient-hoem", 1, 0.05),
]


def test_one_wrong_number_at_risk_costs_one_point():
    copy = by_hand(0, ("table-des-risques", 0, -2))
    keys = {question.name: question.key() for question in QUESTIONS}
    wrong = [n for n, values in copy.items() if grade(keys[n], list(map(str, values))).fields]
    assert sum(question.points for question in QUESTIONS if question.name in wrong) == 3.5
    assert hand_in(copy) == ["table-des-risques"]
    assert score("examen").text.startswith("Score : 5,5 / 20.")  # of the calculations' 6.5
    feedback = answer("examen/quotient-kaplan-meier", *copy["quotient-kaplan-meier"])
    assert feedback.text.startswith("✔ C'est juste à partir de vos résultats précédents")


def test_any_slip_is_paid_for_once_on_any_paper():
    for seed in range(20):
        keys = {question.name: question.key() for question in draw(seed)}
        for slip in [None, *SLIPS]:
            copy = {name: list(map(str, values)) for name, values in by_hand(seed, slip).items()}
            statuses = {name: grade(keys[name], copy[name], copy).status for name in copy}
            lost = [name for name in copy if statuses[name] not in ("right", "carried")]
            assert lost == ([slip[0]] if slip else []), (seed, slip)
            assert slip or set(statuses.values()) == {"right"}


def test_a_wrong_table_is_carried_over_a_skipped_question():
    copy = by_hand(0, ("table-des-risques", 0, -2))
    kept = {name: copy[name] for name in ("table-des-risques", "bornes-kaplan-meier")}
    assert hand_in(kept) == ["table-des-risques"]


def test_true_answers_stay_right_and_a_second_mistake_is_still_paid_for():
    wrong, right = by_hand(0, ("table-des-risques", 0, -2)), by_hand(0)
    table = {"table-des-risques": wrong["table-des-risques"]}
    assert hand_in(right | table) == ["table-des-risques"]
    variance = {"erreur-kaplan-meier": [wrong["erreur-kaplan-meier"][0] ** 2]}
    assert hand_in(wrong | variance) == ["table-des-risques", "erreur-kaplan-meier"]


def test_nothing_is_carried_from_a_right_answer_or_from_another_paper():
    wrong = by_hand(0, ("table-des-risques", 0, -2))
    hand_in({"table-des-risques": wrong["table-des-risques"]}, "examen@0")
    rate = {"quotient-kaplan-meier": wrong["quotient-kaplan-meier"]}
    assert hand_in(rate) == list(rate)
    hand_in(by_hand(0))
    assert hand_in(rate) == list(rate)


@pytest.mark.parametrize("filler", [0, 1, 0.5, -1, 1e300, "abc"])
def test_the_same_number_everywhere_earns_nothing(filler):
    copy = {name: [filler] * len(values) for name, values in by_hand(0).items()}
    assert hand_in(copy) == list(copy)


def squeezed(text):
    return re.sub(r"\\[, ]|[\s$`]", "", text)


def wording(question):
    """What a candidate reads before answering: the question itself, then its options."""
    form, asked, offered = question.form, [question.title, question.statement], []
    if not isinstance(form, Number | Grid):
        for lead, options, _ in option_groups(form, question.name):
            asked.append(lead)
            offered += options.values()
    return [squeezed("|".join(map(question.text, texts))) for texts in (asked, offered)]


def test_no_right_option_is_written_in_another_question():
    # 6c's option is a variable's name, which is also a French word.
    rights = {
        squeezed(choice.right): question.title
        for question in QUESTIONS
        for _, choice in (question.form.steps if isinstance(question.form, Gaps) else [])
        if choice.right != "`mort`"
    }
    assert len(rights) > 30
    for question in QUESTIONS:
        text = "|".join(wording(question))
        found = {rights[right] for right in rights if re.search(re.escape(right) + r"(?!\d)", text)}
        assert found <= {question.title}


@pytest.mark.parametrize(
    ("asked_in", "result"),
    [
        ("2a", r"d_j/\[n_j"),
        ("3a", r"S\(x\+1\)/(\\hat)?S\(x\)"),
        ("4a", r"\(1-\\hatq_x\)[^|]*\\hat\\gamma_x"),
        ("6a", r"\\tau_i|b_i-a_i|\\E\(D_x\)|approximationbinomiale"),
        ("7a", r"q_x\(1-q_x\)/E_x"),
        ("3c", r"x<sortie|sortiecompris"),
        ("6c", "anniversaire"),
        ("8c", "D_x/E_x"),
    ],
)
def test_no_result_is_given_away_in_other_words(asked_in, result):
    others = [text for q in QUESTIONS if q.title[:2] != asked_in for text in wording(q)]
    functions = re.findall(r"^\*\*\d\w\..+", SOURCE, re.M)
    assert not re.search(result, "|".join([*others, *map(squeezed, functions)]))


def test_proportionality_holds_for_exits_or_for_entries_but_not_for_both():
    q, half = Fraction(3, 10), Fraction(1, 2)
    uniform, balducci = (lambda v: 1 - v * q), (lambda v: (1 - q) / (1 - (1 - v) * q))
    for survival, expected in ((uniform, [True, False]), (balducci, [False, True])):
        halves = [1 - survival(b) / survival(a) for a, b in ((0, half), (half, 1))]
        assert [risk == half * q for risk in halves] == expected
    assert (1 - q / 2) ** 2 - (1 - q) == q**2 / 4  # zero only if q is


def hoem_coverage(q, window, size):
    """Exact, for `size` windows of the same length under a constant hazard."""
    deaths = np.arange(int(size * window) + 1)
    rate = deaths / (size * window)
    covers = np.abs(rate - q) <= 1.96 * np.sqrt(rate * (1 - rate) / (size * window))
    return binom.pmf(deaths, size, 1 - (1 - q) ** window)[covers].sum()


def test_the_bias_of_proportionality_outlasts_the_margin():
    assert hoem_coverage(0.01, 0.5, 20_000) > 0.94
    assert hoem_coverage(0.3, 0.5, 200) > 0.88
    assert hoem_coverage(0.3, 0.5, 20_000) < 0.001


def test_a_large_exposure_is_not_enough_when_deaths_are_rare():
    assert hoem_coverage(0.0001, 1, 10_000) == pytest.approx(0.63, abs=0.005)


def test_many_deaths_are_not_enough_when_half_the_year_is_barely_observed():
    """Two lives are seen in the first half of the year and 1,000 in the second; q is 0.19."""
    entry, exit = np.repeat([0, 0.5], [2, 1000]), np.repeat([0.5, 1], [2, 1000])
    for deaths in binom.ppf([0.001, 0.5, 0.999], 1000, 0.1):
        died = np.append([False, False], np.arange(1000) < deaths)  # 81 % of the cohorts
        rates = sl.mortality_rates(entry, exit, died, [0], method="kaplan-meier").to_frame()
        assert deaths > 70 and rates.upper[0] < 0.19


def replay(path):
    """The notebook's text, and the value of its last line."""
    cells, names = nbformat.read(path, as_version=4).cells, {}
    *codes, last = [cell.source for cell in cells if cell.cell_type == "code"]
    for code in codes:
        exec(code, names)
    return "\n".join(cell.source for cell in cells), eval(last, names).text


def test_the_command_writes_the_paper_and_its_correction_apart(tmp_path, capsys):
    folder = tmp_path / "session d'été"
    assert main(["examen", str(folder), "--graine", "7"]) == 0
    assert "examen-7-corrige.ipynb" in capsys.readouterr().out
    (paper, blank), (correction, full) = (
        replay(folder / name) for name in ("examen-7.ipynb", "examen-7-corrige.ipynb")
    )
    assert blank.startswith("Score : 0 / 20.") and full.startswith("Score : 20 / 20.")
    error = f"{worksheet(7).km.std_error:.4f}".replace(".", ",")
    solutions = {"Corrigé et barème": 8, "**Correction.**": 19, "    return ": 5, error: 2}
    for text, count in solutions.items():
        assert (paper.count(text), correction.count(text)) == (0, count), text
    for text in (paper, correction):
        assert "simulé n° 7" in text and '"examen/' not in text and "ETAPE_" not in text


@pytest.mark.parametrize("name", ["examen-7.ipynb", "examen-7-corrige.ipynb"])
def test_the_command_overwrites_nothing(tmp_path, capsys, name):
    (tmp_path / name).write_bytes(b"mon travail")
    assert main(["examen", str(tmp_path), "--graine", "7"]) == 1
    assert f"{name} » existe déjà" in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mon travail"]


@pytest.mark.parametrize("seed", ["-1", "1,5", "sept", "", "1" * 10])
def test_the_command_refuses_what_is_not_a_seed(tmp_path, capsys, seed):
    assert main(["examen", str(tmp_path / "sujets"), "--graine", seed]) == 1
    assert "La graine doit être un entier" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
