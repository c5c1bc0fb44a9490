"""One small mistake in a solution must cost the marks, unless it provably changes nothing."""

import ast
import copy

import numpy as np
import pytest

from survlib.course import check, content
from survlib.course.grading.exercise import exercise_set, find_exercise
from survlib.course.grading.trials import outcomes
from tests.course.equivalents import EQUIVALENTS
from tests.course.leash import Runaway, leashed
from tests.course.mutator import mutants
from tests.course.solutions import solutions

NAMES = [name for sheet in content.names("exercises") for name in exercise_set(sheet)]


def accepted(name, source):
    """The grader's verdict. Most mutants fail the first trial, which spares them the others."""
    exercise = find_exercise(name)
    first = copy.deepcopy(next(iter(exercise.cases.values())))
    function = leashed(source, solutions()[name].imports | {"FIRST": first})
    if any(outcome.gap for outcome in outcomes(exercise, function)):
        return False
    return check(name, function).status == "right"


@pytest.mark.parametrize("name", NAMES)
def test_only_equivalent_mutants_get_full_marks(name):
    exercise, solution = find_exercise(name), solutions()[name].function
    assert accepted(name, ast.unparse(solution))
    sources = mutants(solution, next(iter(exercise.cases.values())), len(exercise.outputs))
    survivors = {key for key, source in sources.items() if accepted(name, source)}
    listed = set(EQUIVALENTS.get(name, {}))
    assert survivors - listed == set(), "add a trial, or say why the mutant is right"
    assert listed - set(sources) == set(), "these listed mutants no longer exist"
    assert listed - survivors == set(), "these listed mutants are rejected"


def test_the_list_names_only_exercises():
    assert set(EQUIVALENTS) <= set(NAMES)


SAMPLE = """
def sample(x, z):
    j = np.searchsorted(x, 0.5, side="right")
    kept = (x < 1).any() and np.ceil(z) > 0
    return np.clip(np.cumsum(x) + z, 0, 1)[j], min(kept, x[0] < 1, x[0] < 1)
"""


def sample_mutants(source=SAMPLE):
    return mutants(ast.parse(source).body[0], {"x": np.ones(2), "z": 2.5}, 2)


@pytest.mark.parametrize(
    "key",
    [
        "x < 1 -> x <= 1",
        "x < 1 -> x != 1",
        "x < 1 -> x < 2",
        "x[0] < 1 -> x[0] > 1 #2",
        "np.searchsorted(x, 0.5, side='right') -> np.searchsorted(x, 0.5, side='left')",
        "np.cumsum(x) + z -> np.cumsum(x) - z",
        "np.cumsum(x) + z -> np.cumsum(x) + 2.5",
        "(x < 1).any() and np.ceil(z) > 0 -> (x < 1).any() or np.ceil(z) > 0",
        "(x < 1).any() -> (x < 1).all()",
        "np.ceil(z) -> np.floor(z)",
        "np.cumsum(x) -> np.cumprod(x)",
        "min(kept, x[0] < 1, x[0] < 1) -> max(kept, x[0] < 1, x[0] < 1)",
        "np.clip(np.cumsum(x) + z, 0, 1) -> np.cumsum(x) + z",
        "x = FIRST['x']",
        "z = 1.96",
        "result 2 at most 1",
    ],
)
def test_the_mutator_makes_each_kind_of_mistake(key):
    assert key in sample_mutants()


def test_mutants_are_distinct_and_their_keys_ignore_the_layout():
    found = sample_mutants()
    assert len({*found.values(), ast.unparse(ast.parse(SAMPLE))}) == len(found) + 1
    assert sample_mutants(SAMPLE.replace("    kept =", "\n    # A comment.\n    kept =")) == found


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "for _ in range(10**12): pass",
        "[0 for _ in range(10**12)]",
        "[0] * 10**12",
        "9 ** 9**9",
        "np.zeros((10**6, 10**6))",
        "np.random.default_rng(0).uniform(size=(10**6, 10**6))",
        "np.arange(10**6)[:, None] - np.arange(10**6)",
    ],
)
def test_a_runaway_mutant_is_stopped(body):
    with pytest.raises(Runaway):
        leashed(f"def runaway():\n    {body}", {"np": np})()
