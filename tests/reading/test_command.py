"""`survlib analyse`: its summary, its advice, its errors and the files it writes."""

import base64
import csv
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from openpyxl import load_workbook

import survlib as sl
from survlib.datasets import FOLDER
from survlib.reporting import advice, export

TE = ["--temps", "t", "--evenement", "e"]
BREAST = [FOLDER / "cancersein.csv", "--temps", "temps", "--evenement", "mort"]
LABELS = ["=1+1", "$x^$ et $5", "<b>gras</b>", "_a", "@b", "-c", "+d", "群", "Ensemble", "#1"]


def cohort_text(*blocks):
    return "t;e\n" + "".join(f"{time};{event}\n" * count for count, time, event in blocks)


def test_summary(run):
    text = run(*BREAST, "--groupe", "repimmuno", "--horizon", "60")
    for expected in (
        "45 sujets, 24 événements, 21 censures",
        "60 31 0,689 0,069 0,532 0,802",
        "Ensemble 89 66 non atteinte",
        "Moyenne restreinte à 60",
        "Ensemble 53,04 1,85",
        "χ² = 5,494, 1 degré de liberté, p = 0,0191",
        "Ensemble 148 31 14 remplis",
        "1 144 5 4 en défaut (à risque, événements)",
    ):
        assert expected in text


@pytest.mark.parametrize(
    "blocks, verdict",
    [
        ([(10, 1, 1), (11, 40, 0), (10, 60, 0)], "40 10 10 remplis"),
        ([(10, 1, 1), (11, 39, 0), (10, 60, 0)], "39 10 10 en défaut (suivi)"),
        ([(10, 1, 1), (11, 40, 0), (9, 60, 0)], "40 9 10 en défaut (à risque)"),
        ([(9, 1, 1), (11, 40, 0), (10, 61, 1)], "40 10 9 en défaut (événements)"),
        ([(10, 60, 1)], "complet 10 10 sans objet"),
        ([(10, 30, 1)], "complet 0 10 sans objet"),
        ([(1, 1, 0), (10, 30, 1)], "≥ 30 0 10 en défaut (suivi, à risque)"),
    ],
)
def test_advice_at_its_thresholds(run, save, blocks, verdict):
    text = run(save(cohort_text(*blocks)), *TE, "--horizon", "60")
    assert f"Ensemble {verdict}" in text
    assert ("Le suivi permet d'estimer" in text) == (verdict == "40 10 10 remplis")


@pytest.mark.parametrize(
    "blocks, remedy",
    [
        ([(3, 10, 1), (42, 70, 0)], "exact"),
        ([(20, 10, 0), (25, 70, 0)], "exact"),
        ([(10, 30, 1)], "complet"),
        ([(12, 10, 1), (3, 70, 1)], "exact"),
        ([(3, 10, 1), (1, 20, 0), (41, 70, 0)], "événements"),
        ([(12, 10, 1), (1, 20, 0), (4, 70, 0)], "à risque"),
        ([(12, 10, 1), (30, 20, 0), (12, 70, 0)], "à risque"),
        ([(12, 10, 1), (30, 50, 0)], "personne"),
        ([(30, 50, 0)], "personne"),
        ([(12, 10, 1), (3, 20, 0), (10, 60, 1)], "zéro"),
    ],
)
def test_each_shortage_gets_its_own_remedy(run, save, blocks, remedy):
    text = run(save(cohort_text(*blocks)), *TE, "--horizon", "60")
    sentences = {
        name: " ".join(s.partition("{}")[2].split()) for name, s in advice.REMEDIES.items()
    }
    assert [name for name, sentence in sentences.items() if sentence in text] == [remedy]


def test_late_entry_without_an_event_has_no_exact_interval(run, save):
    text = run(save("a;t;e\n0;9;0\n2;8;0\n"), *TE, "--entree", "a", "--horizon", "5")
    assert "aucun événement n'a eu lieu, et" in text and "Survie, intervalle exact" not in text
    assert "Ensemble 0 15 0 0 0,246" in text


@pytest.mark.parametrize(
    "early, entry, interrupted",
    [
        ("0;5;1\n", 10, True),
        ("0;5;1\n0;8;0\n", 50, True),
        ("0;5;1\n0;8;0\n", 65, True),
        ("", 65, True),
        ("0;5;1\n0;10;0\n", 10, False),
        ("0;5;1\n0;62;0\n", 65, False),
    ],
)
def test_an_empty_risk_set_before_the_horizon_is_not_published(
    run, save, early, entry, interrupted
):
    path = save(f"a;t;e\n{early}" + f"{entry};70;1\n{entry};80;0\n" * 10)
    text = run(path, *TE, "--entree", "a", "--horizon", "60")
    assert ("ne publiez pas cette estimation" in text) == interrupted
    assert text.count("Pour « Ensemble »") == 1 or not interrupted


@pytest.mark.parametrize("entry, start", [(20, None), (20, 10), (20, 20), (20, 25), (0, None)])
def test_a_survival_conditional_on_the_first_entry_says_so(run, save, entry, start):
    """The curve is 1/2 at time 40, however many subjects died unseen before the first entry."""
    path = save("a;t;e\n" + f"{entry};30;1\n{entry};80;0\n" * 10)
    since = ["--depuis", start] if start else []
    text = run(path, *TE, "--entree", "a", "--horizon", "40", *since)
    assert "40 10 0,500" in text
    assert (f"Personne n'est observé avant le temps {entry} " in text) == (entry > (start or 0))


def test_a_restricted_mean_without_an_event_has_no_interval(run, save):
    text = run(save(cohort_text((20, 70, 0))), *TE, "--horizon", "60")
    assert "Ensemble 60,00 0,00 non défini non défini" in text


def test_three_deaths_before_any_censoring_get_the_exact_interval(run, save):
    text = run(*BREAST, "--horizon", "24")
    assert "Ensemble 24 3 0,817 0,986" in text
    assert "Survie, intervalle exact" not in run(
        save(cohort_text((1, 1, 0), (1, 2, 1), (1, 90, 1))), *TE, "--horizon", "60"
    )


def test_rates_count_the_time_at_risk_since_entry_and_start(run, save):
    path = save("a;t;e\n60;62;1\n63;70;1\n65;73;0\n66;77;1\n")
    assert "Ensemble 3 28 0,107 0,0221 0,313" in run(path, *TE, "--entree", "a")
    assert "Ensemble 2 24 0,0833 0,0101 0,301" in run(path, *TE, "--entree", "a", "--depuis", "65")
    assert "Ensemble 1 0 — — —" in run(save("t;e\n0;1\n"), *TE)


@pytest.mark.parametrize("size, cautious", [(3, True), (30, False)])
def test_a_log_rank_test_on_few_events_says_so(run, save, size, cautious):
    rows = "".join(f"{t};1;{t % 2}\n" for t in range(1, 2 * size + 1))
    assert ("est approximatif" in run(save(f"t;e;g\n{rows}"), *TE, "--groupe", "g")) == cautious


def test_events_count_only_while_two_groups_are_followed(run, save):
    """Each group expects about ten events in all, but the small one nearly all of them alone."""
    rows = [f"{1 + i / 100};{int(i < 10)};a" for i in range(300)] + [
        f"{5 + i};1;b" for i in range(10)
    ]
    assert "est approximatif" in run(save("\n".join(["t;e;g", *rows])), *TE, "--groupe", "g")


def test_thresholds_are_the_chapters():
    chapter = (Path(__file__).parents[2] / "chapters/15-au-dela.md").read_text(encoding="utf-8")
    section = chapter.partition("(sec-conseils)=")[2]
    share = advice.LEAST_FOLLOWUP
    assert f"au moins ${share.numerator}t/{share.denominator}$" in section
    assert f"Au moins {advice.LEAST_AT_RISK} sujets" in section
    assert f"Au moins {advice.LEAST_EVENTS} événements" in section


def test_nothing_is_estimated_past_the_follow_up(run):
    text = run(*BREAST, "--horizon", "200,5")
    assert "200,5 0 hors du suivi" in text and "Ensemble hors du suivi" in text


@pytest.mark.parametrize(
    "rows, expected",
    [
        ("0;1;a", "qu'un groupe"),
        ("0;0;a\n5;1;b", "Rien à comparer"),
        ("3;0;a\n8;0;b", "0 événement, 2 censures"),
        ("0,0001;1;a\n0,0003;1;b", "log-rank"),
        ("1;1;stade 10\n2;1;stade 2", "stade 2 1 1 0 2 2 stade 10 1 1 0 1 1"),
    ],
)
def test_degenerate_cohorts(run, save, tmp_path, rows, expected):
    outputs = ["--rapport", tmp_path / "r.html", "--table", tmp_path / "t.xlsx"]
    assert expected in run(save(f"t;e;g\n{rows}"), *TE, "--groupe", "g", *outputs)


def test_late_entry(run, save):
    path = save("a;t;e\n60;62;1\n65;70;1\n65;73;0\n66;77;1\n67;80;0\n")
    assert "avec --depuis 65." in run(path, *TE, "--entree", "a")
    text = run(path, *TE, "--entree", "a", "--depuis", "65", "--horizon", "77")
    assert "écarte 1 sujet" in text and "77 2 0,375" in text and "indicatifs" in text
    assert "--depuis doit" in run(path, *TE, "--depuis", "81", status=1)


def test_dates(run, save):
    arguments = [save("o;d\n01/02/2020;01/03/2020\n"), "--origine", "o", "--date-evenement", "d"]
    arguments += ["--date-de-point", "2020-12-31"]
    assert "Donnez --ordre-dates jma si" in run(*arguments, status=1)
    assert "Ensemble 1 1 0 29 29" in run(*arguments, "--ordre-dates", "jma")
    assert "Durées en mois" in run(*arguments, "--ordre-dates", "jma", "--unite", "mois")


def test_remedies_are_options_that_work(run, save):
    path = save("t;e\n1;1\n2;2\n3;en cours\n")
    assert "--valeur-evenement 2 ou" in run(path, *TE, status=1)
    remedy = '--valeur-censure 1 --valeur-censure "en cours"'
    assert remedy in run(path, *TE, "--valeur-evenement", "2", status=1)
    codes = ["--valeur-evenement", "2", "--valeur-censure", "1", "--valeur-censure", "en cours"]
    assert "1 événement, 2 censures" in run(path, *TE, *codes)
    assert "avec --temps et --evenement" in run(path, status=1)


@pytest.mark.parametrize(
    "arguments, expected",
    [
        ("analyse", "il manque FICHIER"),
        ("analyse f --temps", "--temps : il manque une valeur"),
        ("analyse f --tem t", "arguments inconnus : --tem t"),
        ("analyse f --horizon x", "--horizon : la valeur 'x' ne convient pas"),
        ("analyse f --horizon nan", "strictement positif"),
        ("analyse f --unite x", "est inconnu ; les choix sont"),
        ("analyse f --ecraser=1", "ne prend pas de valeur"),
        ("analyser", "est inconnu ; les choix sont"),
        ("", "emploi : survlib"),
    ],
)
def test_usage_errors_are_french(run, arguments, expected):
    assert expected in run(*arguments.split(), status=2, command=())


@pytest.mark.parametrize("command", [(), ("analyse",)])
def test_help_is_french(run, command):
    text = run("--help", command=command)
    assert text.startswith("emploi : survlib")
    assert re.findall(r"\b(?:usage|positional|show|this|exit)\b", text) == []


def test_installed_commands(save):
    script = Path(sys.executable).with_name("survlib")
    for command in ([script], [sys.executable, "-m", "survlib"]):
        arguments = [*command, "analyse", save("t;e\n-1;1\n"), *TE]
        done = subprocess.run(arguments, capture_output=True, encoding="utf-8")
        assert (done.returncode, done.stdout) == (1, "")
        assert done.stderr.startswith("Erreur : Colonne « t », ligne 2")
        assert done.stderr.count("\n") == 1


def test_the_parser_loads_nothing_heavy():
    code = "import sys, survlib.cli as c; c.build_parser()\n"
    code += "print({'pandas', 'matplotlib', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_nothing_is_overwritten_unasked(run, save, tmp_path):
    source, report, table = save("t;e\n1;1\n"), tmp_path / "r.html", tmp_path / "t.csv"
    table.write_bytes(b"mine")
    arguments = [source, *TE, "--rapport", report, "--table", table]
    assert "--ecraser" in run(*arguments, status=1)
    assert table.read_bytes() == b"mine" and not report.exists()
    run(*arguments, "--ecraser")
    assert b"survie" in table.read_bytes() and report.exists()
    assert "fichier des données" in run(source, *TE, "--table", source, "--ecraser", status=1)
    assert source.read_bytes() == b"t;e\n1;1\n"
    assert "n'existe pas" in run(source, *TE, "--table", tmp_path / "no" / "t.csv", status=1)
    assert ".xlsx ou .csv" in run(source, *TE, "--table", tmp_path / "t.ods", status=1)


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_exported_table(run, tmp_path, name):
    path = tmp_path / name
    run(*BREAST, "--groupe", "repimmuno", "--table", path)
    table = pd.read_csv(path, sep=";", decimal=",") if name == "t.csv" else pd.read_excel(path)
    patients = sl.load_dataset("cancersein")
    for label, rows in (("Ensemble", patients), ("1", patients.query("repimmuno == 1"))):
        expected = sl.kaplan_meier(rows.temps, rows.mort).to_frame().to_numpy()
        assert table[table.groupe == label].iloc[:, 1:].to_numpy() == pytest.approx(expected)


def test_table_too_long_for_a_sheet(run, tmp_path, monkeypatch):
    monkeypatch.setattr(export, "SHEET_ROWS", 10)
    outputs = ["--rapport", tmp_path / "r.html", "--table", tmp_path / "t.xlsx"]
    assert "demandez un .csv" in run(*BREAST, *outputs, status=1)
    assert list(tmp_path.iterdir()) == []


def drawn(page):
    return base64.b64decode(page.img["src"].removeprefix("data:image/svg+xml;base64,"))


def test_labels_stay_text(run, save, tmp_path):
    source = save("t;e;g\n" + "".join(f"{t};1;{g}\n" for t, g in enumerate(LABELS, start=1)))
    arguments = [source, *TE, "--groupe", "g"]
    run(*arguments, "--rapport", tmp_path / "r.html", "--table", tmp_path / "t.xlsx")
    run(*arguments, "--table", tmp_path / "t.csv")

    page = BeautifulSoup((tmp_path / "r.html").read_text(encoding="utf-8"), "html.parser")
    assert page.select("b, script, link, [href]") == [] and len(page.select("[src]")) == 1
    assert {"(Ensemble)", *LABELS} <= {cell.text for cell in page.select("td")}
    assert set(LABELS) <= {text.strip() for text in ElementTree.fromstring(drawn(page)).itertext()}

    cells = load_workbook(tmp_path / "t.xlsx").active["A"]
    assert {cell.data_type for cell in cells} == {"s"}
    assert set(LABELS) <= {cell.value for cell in cells}
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        labels = {row[0] for row in csv.reader(file, delimiter=";")}
    assert {"'=1+1", "'@b", "'-c", "'+d", "_a"} <= labels


def test_report_of_a_large_cohort_stays_small(run, tmp_path):
    frame = sl.simulate_cohort(survival=0.5, median=60, n=30_000, seed=1).to_frame()
    frame.assign(g=frame.index % 20).to_csv(tmp_path / "large.csv")
    columns = ["--temps", "time", "--evenement", "event", "--groupe", "g"]
    run(tmp_path / "large.csv", *columns, "--rapport", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert len(page) < 500_000 and "trop nombreux" in page


@pytest.mark.parametrize("horizon", ["10", "28", "30", "60"])
@pytest.mark.parametrize("options", [[], ["--entree", "a"], ["--depuis", "2"], ["--groupe", "g"]])
def test_nobody_is_told_to_wait_once_everyone_has_had_the_event(run, save, horizon, options):
    rows = "".join(f"{t / 4};{t};1;{'AB'[t > 12]}\n" for t in range(1, 31))
    text = run(save(f"a;t;e;g\n{rows}"), *TE, "--horizon", horizon, *options)
    assert not re.search(r"attendez|suivi est court|défaut \(suivi", text)


def test_running_out_of_memory(run, save, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("survlib.reading.outline.Outline.add", exhausted)
    for content in ("t;e\n1;1\n", [["t", "e"], [1, 1]]):
        assert run(save(content), *TE, status=1).startswith("Erreur : la mémoire manque.")
