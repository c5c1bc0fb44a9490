"""Programs, notebooks and saved answers written for an earlier release keep working."""

import argparse
import ast
import dataclasses
import json

import pytest

import survlib as sl
from survlib.commands import examen
from survlib.course import answer
from survlib.course.grading.question import find_question
from tools.surface import RELEASED, RELEASED_QUESTIONS
from tools.surface.command import commands
from tools.surface.course import course, moved, options
from tools.surface.library import calls, names

SURFACE = json.loads(RELEASED.read_text(encoding="utf-8"))
QUESTIONS = json.loads(RELEASED_QUESTIONS.read_text(encoding="utf-8"))
BROKEN = "this breaks a promise: see docs/conventions.md"


def missing(wanted, offered):
    return [
        (name, feature)
        for name, features in wanted.items()
        for feature in features or [None]
        if name not in offered or feature not in [None, *offered[name]]
    ]


def lost(part):
    """What the record holds for the names of this part of the surface, and they no longer offer."""
    offered = dict(part)
    return missing({name: SURFACE[name] for name in offered if name in SURFACE}, offered)


def test_nothing_released_is_lost():
    assert missing(SURFACE, dict([*names(), *calls(), *commands(), *course()])) == [], BROKEN


def test_the_library_and_the_command_grow_on_purpose():
    """A new page or question needs no such step."""
    offered = dict([*names(), *calls(), *commands()])
    assert missing(offered, SURFACE) == [], "if this is meant, run `python -m tools.surface`"


def test_the_tour_meets_every_kind_of_result():
    results = {name for name in sl.__all__ if hasattr(getattr(sl, name), "to_frame")}
    met = {feature for _, features in calls() for feature in features}
    assert {name for name in results if f"a {name}" not in met} == set(), "add a call to TOUR"


def test_released_answers_are_still_right():
    statuses = {
        name: answer(name, ast.literal_eval(recorded["answer"])).status
        for name, recorded in QUESTIONS.items()
    }
    assert {name for name, status in statuses.items() if status != "right"} == set(), BROKEN


def test_each_letter_keeps_its_option():
    for name, recorded in QUESTIONS.items():
        for before, after in zip(recorded["options"], options(find_question(name)), strict=True):
            assert moved(before, after) == [], f"{name}: {BROKEN}"


def test_released_addresses_are_built(site):
    addresses = [*(f"{page}.html" for page in SURFACE["pages"]), *SURFACE["files"]]
    assert [address for address in addresses if not (site / address).is_file()] == []


@pytest.mark.parametrize(
    ("flags", "feature"), [(["--semence"], "--graine VALUE"), (["--graine", "--x"], "needs")]
)
def test_a_renamed_flag_or_a_new_required_one_would_be_seen(monkeypatch, flags, feature):
    def configure(parser: argparse.ArgumentParser):
        parser.add_argument("folder")
        for flag in flags:
            parser.add_argument(flag, required=True)

    monkeypatch.setattr(examen, "configure", configure)
    assert any(gone.startswith(feature) for _, gone in lost(commands()))


def test_a_renamed_column_or_method_would_be_seen(monkeypatch):
    columns = sl.Estimate._columns
    monkeypatch.setattr(
        sl.Estimate, "_columns", lambda self: {k.upper(): c for k, c in columns(self).items()}
    )
    monkeypatch.delitem(sl.comparison.WEIGHTINGS, "gehan")
    assert {"column std_error", "weighting=gehan"} <= {gone for _, gone in lost(calls())}


def test_swapped_wrong_options_would_be_seen_and_reworded_ones_pass():
    question = find_question("greenwood/dernier-palier")
    (before,), (first, second, *others) = options(question), question.form.wrong

    def with_wrong(*wrong):
        form = dataclasses.replace(question.form, wrong=[*wrong, *others])
        return options(dataclasses.replace(question, form=form))[0]

    assert len(moved(before, with_wrong(second, first))) == 2
    assert moved(before, with_wrong((f"En un mot : {first[0]}", ""), second)) == []
