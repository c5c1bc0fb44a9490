"""The inputs of files/, modelled on what users report, each followed through its remedy."""

import shlex
from pathlib import Path

import pandas as pd
import pytest

import survlib as sl
from survlib.cli import build_parser
from survlib.commands.analyse import reading_options

FILES = Path(__file__).with_name("files")
TE, TEG = "--temps duree --evenement deces", "--temps duree --evenement deces --groupe bras"
NEWS = "--origine debut --nouvelles fin --evenement deces"
DEATHS = "--origine debut --nouvelles fin --date-evenement date_deces"
# The options; the start of the refusal; the option that it offers; then the durations, with a +
# for a censoring, and the groups.
CASES = {
    "isCensored.csv": (
        "--temps duree --evenement isCensored",
        "sous cet en-tête",
        "--valeur-evenement 0",
        "5 8+ 9+ 12+",
    ),
    "formula-no-cache.xlsx": (DEATHS, "lignes 2, 3 et 4 : la formule n'a pas", None, None),
    "median-row.xlsx": (TE, "La ligne 10,", "--derniere-ligne 9", (6, 4)),
    "formulas-dragged.xlsx": ("--temps duree --evenement mort", None, None, (6, 4)),
    "sas-serials.csv": (
        f"{NEWS} --date-de-point 2020-12-31",
        "d'où il est compté",
        "--numeros-de-jour sas",
        "185 350+ 330+",
    ),
    "death-2099.csv": (DEATHS, "lignes 2 et 4 : cette date est dans l'avenir", None, None),
    "spss-null.xlsx": (TEG, "ligne 3 : la valeur manque (« #NULL! »)", None, None),
    "no-censoring.csv": (TE, None, None, (30, 30)),
    "spaces.txt": (TEG, None, None, "5 8+ 9 A B A"),
    "r-rownames.tsv": (TEG, None, None, "5 8+ 9 A B A"),
    "plus-minus.csv": (TEG, None, None, "5 8+ 9 12 + - - +"),
    "strict.xlsx": (TE, None, None, "5 8+"),
    "two-time-columns.csv": (
        "--temps jours_deces --evenement statut",
        "gardez-les",
        "--temps-censure jours_suivi",
        "100 300+ 200",
    ),
    "blank-status.csv": (f"{TE} --valeur-evenement x", "ligne 3", '--valeur-censure ""', "5 8+ 9"),
    "duration-date-format.xlsx": ("--temps jours --evenement deces", "« Nombre »", None, None),
    "merged-group.xlsx": (TEG, None, None, "5 8+ 9 12 A A B B"),
    "years.csv": (NEWS, None, None, "5 8+ 2"),
    "cutoff-column.csv": (
        "--origine debut --date-evenement dd --date-de-point point2020",
        None,
        None,
        "351+ 125",
    ),
    "zero-date.csv": (DEATHS, "videz la cellule", None, None),
}


def read_as_told(path, flags):
    arguments = build_parser().parse_args(["analyse", str(path), *shlex.split(flags)])
    return sl.read_cohort(path, **reading_options(arguments))


def written(cohort):
    times = (f"{t:g}{'' if e else '+'}" for t, e in zip(cohort.time, cohort.event, strict=True))
    return " ".join([*times, *([] if cohort.group is None else cohort.group)])


@pytest.mark.parametrize("name", CASES)
def test_file(run, name):
    flags, refusal, remedy, expected = CASES[name]
    if refusal:
        message = run(FILES / name, *shlex.split(flags), status=1)
        assert refusal in message and (remedy or "").removesuffix(" jours_suivi") in message
        assert "retirez" not in message and "--ecarter" not in message
    if expected:
        flags = f"{flags} {remedy or ''}"
        cohort = read_as_told(FILES / name, flags)
        assert expected in (written(cohort), (cohort.time.size, cohort.event.sum()))
        assert f"{cohort.time.size} sujets" in run(FILES / name, *shlex.split(flags))


@pytest.mark.parametrize(
    "name, placeholder, expected",
    [
        ("death-2099.csv", "31/12/2099", "522+ 125 550+"),
        ("zero-date.csv", "00/01/1900", "522+ 125"),
    ],
)
def test_once_the_placeholder_is_emptied(save, name, placeholder, expected):
    text = (FILES / name).read_text(encoding="utf-8").replace(placeholder, "")
    assert written(read_as_told(save(text), DEATHS)) == expected


def test_a_complete_follow_up_is_called_so(run):
    text = run(FILES / "no-censoring.csv", *TE.split(), "--horizon", "60")
    assert "le suivi est complet, et la survie estimée vaut 0" in text


def test_a_category_in_cox():
    frame = pd.read_csv(FILES / "cox-category.csv")
    model = sl.cox(frame.t, frame.e, frame[["g", "x"]])
    assert model.coef == pytest.approx([-0.7780840, 0.3589641, 0.6194267], abs=1e-6)


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_as_libreoffice_saves_it(run, suffix):
    """Simulated rows, with merged groups, formulas dragged too far, an error and a note."""
    path = FILES / f"libreoffice.{suffix}"
    cohort = sl.read_cohort(path, time="duree", event="mort", group="bras")
    assert written(cohort) == "96 249+ 157 10 A A B bis B bis"
    assert "ignorées : lignes 8 et 9" in cohort.notes[2] and "Source" in cohort.notes[3]
    dated = read_as_told(path, "--origine debut --nouvelles fin --evenement mort")
    assert written(dated) == "96 249+ 157 10"
    broken = run(path, "--temps", "duree", "--evenement", "mort", "--groupe", "casse", status=1)
    assert "ligne 5 : la valeur manque" in broken
    assert "La ligne 5," in run(path, "--temps", "jours", "--evenement", "deces", status=1)
