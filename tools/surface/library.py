"""The library's names and arguments, and what a call accepts and returns."""

import inspect
import sys
from types import FrameType
from typing import Any

import pandas as pd

import survlib
import survlib.course
from survlib.course.export import to_notebook
from survlib.datasets import FOLDER, catalog

from . import Features

#: Each call records the columns of its result, and the values that its options accept.
TOUR = [
    "sl.risk_table(t, d)",
    "sl.kaplan_meier(t, d)",
    "km.interval(60)",
    "km.exact_interval(20)",
    "km.band()",
    "km.quantile(0.25)",
    "km.median()",
    "km.restricted_mean(60)",
    "sl.nelson_aalen(t, d)",
    "sl.nelson_aalen(t, d).interval(60)",
    "sl.life_table(t, d, [0, 60, 120, 200])",
    "sl.life_table(t, d, [0, 60, 120, 200]).interval(60)",
    "sl.life_table_from_counts([1, 2], [3, 4], [0, 1, 2])",
    "sl.clopper_pearson(42, 45)",
    "sl.poisson_interval(3)",
    "sl.delta_method(abs, 2, 0.1)",
    "sl.logrank(t, d, x)",
    "sl.logrank(t, d, x).details",
    "sl.cox(t, d, {'x': x})",
    "cox.wald_test",
    "cox.score_test",
    "cox.likelihood_ratio_test",
    "cox.schoenfeld",
    "sl.parametric(t, d, {'x': x})",
    "sl.parametric(t, d).interval(60)",
    "sl.parametric(t, d).quantile_interval(0.5)",
    "sl.parametric_intervals(t, t + 6)",
    "sl.turnbull(t, t + 6)",
    "sl.piecewise_exponential(t, d, [60])",
    "sl.piecewise_exponential(t, d, [60], {'x': x})",
    "sl.piecewise_exponential(t, d, [60]).pieces",
    "sl.mortality_rates(0 * t, t / 12, d, [2, 4])",
    "sl.mortality_rates(0 * t, t / 12, d, [2, 4], method='kaplan-meier')",
    "sl.mortality_table([60, 61], q=[0.5, 1])",
    "table.survival(1, 60)",
    "table.expectancy(60)",
    "sl.makeham(*experience)",
    "sl.makeham(*experience).validation()",
    "sl.whittaker_henderson(*experience, 10)",
    "sl.brass(*experience, table)",
    "sl.smr(*experience, table)",
    "sl.close_table([90, 91], [0.2, 0.3])",
    "sl.reverse_kaplan_meier(t, d)",
    "sl.median_followup(t, d)",
    "sl.followup_measures(t, d, t + 1)",
    "sl.monte_carlo(t)",
    "sl.simulate_cohort(survival=0.5, median=60, seed=0)",
    "sl.simulate_estimates(survival=0.5, median=60, replications=10, seed=0)",
    "sl.simulate_estimates(survival=0.5, median=60, replications=10, seed=0).interval()",
    "sl.coverage_study(survival=0.5, medians=[60], replications=10, seed=0, progress=False)",
    "sl.read_cohort(heart, time='jours', event='mort', group='pontage', decimal='.')",
    "sl.read_cohort(heart, origin='date_origine', last_news='date_nouvelles', event='mort', "
    "serial_origin='sas')",
    "sl.read_cohort(heart, origin='date_origine', last_news='date_nouvelles', event='mort', "
    "unit='days', date_order='dmy')",
]


def parameters(function: Any) -> list[str]:
    """Positional parameters with their rank, keyword ones with their name, and their defaults."""
    found, needed = [], []
    for rank, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        place = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{rank}:"
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        found.append(f"{place}{name}{default}")
        rest = rank > 0 and parameter.kind is parameter.VAR_POSITIONAL  # may be left empty
        needed += [] if default or rest else [name]
    return [*found, f"needs ({', '.join(needed)})"]  # one feature, so that it cannot grow


def names() -> Features:
    for module in (survlib, survlib.course):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if not inspect.isclass(value):
                yield path, parameters(value)
            elif issubclass(value, Exception):
                yield path, [f"is a {base.__name__}" for base in value.__mro__[1:-2]]
            else:
                members = {*getattr(value, "__dataclass_fields__", ()), *dir(value)}
                yield path, sorted(member for member in members if not member.startswith("_"))
                for member, method in inspect.getmembers(value, inspect.isfunction):
                    if member == "__call__" or member[0] != "_":
                        yield f"{path}.{member}", parameters(method)
    yield "survlib.course.export.to_notebook", parameters(to_notebook)
    for name, entry in catalog().items():
        yield f"data {name}", list(entry["columns"])


def shape(result: Any) -> list[str]:
    if isinstance(result, tuple):
        return [f"{len(result)} values"]
    if isinstance(result, float):
        return ["a number"]
    frame = result if isinstance(result, pd.DataFrame) else result.to_frame()
    return [f"a {type(result).__name__}", *(f"column {name}" for name in frame.columns)]


def traced(call: str, scope: dict[str, Any]) -> list[str]:
    """Every option with a closed list of values goes through `check_choice`."""
    arguments: set[str] = set()
    choices: list[str] = []

    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event != "call":
            return
        given = frame.f_locals
        if frame.f_back is not None and frame.f_back.f_globals is scope:
            arguments.update(given)
        elif frame.f_code.co_name == "check_choice" and given["name"] in arguments:
            choices.extend(f"{given['name']}={choice}" for choice in given["choices"])

    sys.setprofile(watch)
    try:
        result = eval(call, scope)
    finally:
        sys.setprofile(None)
    return shape(result) + list(dict.fromkeys(choices))


def calls() -> Features:
    df = survlib.load_dataset("cancersein")
    t, d, x = df.temps, df.mort, df.repimmuno
    scope = {"sl": survlib, "t": t, "d": d, "x": x, "heart": FOLDER / "greffe.csv"}
    scope |= {"km": survlib.kaplan_meier(t, d), "cox": survlib.cox(t, d, {"x": x})}
    scope["table"] = survlib.mortality_table(range(60, 65), q=[0.01, 0.02, 0.03, 0.04, 1])
    scope["experience"] = range(60, 64), [10, 14, 25, 41], [1000] * 4
    for call in TOUR:
        yield f"call {call}", traced(call, scope)
