"""The grader accepts right programs in any style, and tells wrong ones where they fail."""

import ast

import pytest
from scipy.stats import norm

from survlib.course import check
from tests.course.rewrites import STILL_RIGHT, WRONG
from tests.course.right_programs import RIGHT
from tests.course.solutions import solutions


def rewritten(name, changes):
    function, imports = solutions()[name]
    source, namespace = ast.unparse(function), imports | {"norm": norm}
    for old, new in changes.items():
        assert old in source, f"the solution of {name} no longer holds {old}"
        source = source.replace(old, new)
    exec(source, namespace)
    return namespace[function.name]


@pytest.mark.parametrize(("name", "program"), RIGHT)
def test_another_style_passes(name, program):
    feedback = check(name, program)
    assert feedback.status == "right", feedback.text


@pytest.mark.parametrize(("name", "changes"), STILL_RIGHT.values(), ids=STILL_RIGHT)
def test_other_roundings_and_other_draws_pass(name, changes):
    feedback = check(name, rewritten(name, changes))
    assert feedback.status == "right", feedback.text


@pytest.mark.parametrize(("name", "changes", "message"), WRONG.values(), ids=WRONG)
def test_a_wrong_program_is_refused_for_its_own_mistake(name, changes, message):
    feedback = check(name, rewritten(name, changes))
    assert feedback.status in ("known", "wrong") and message in feedback.text, feedback.text
    assert "s'arrête sur une erreur" not in feedback.text


def test_a_mistake_that_would_fail_a_passed_trial_is_not_blamed():
    """On its failed trial, this program happens to agree with one that forgets the density g."""
    name, changes, _ = WRONG["zero as the mark of a refusal"]
    assert "Cause probable" not in check(name, rewritten(name, changes)).text


def test_every_exercise_has_a_right_program_and_a_wrong_one():
    assert {name for name, _ in RIGHT} == {name for name, *_ in WRONG.values()} == set(solutions())
