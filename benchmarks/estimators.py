"""Kaplan-Meier and the log-rank test against four other libraries, in one run."""

import argparse
import math
import warnings
from collections.abc import Callable, Mapping
from functools import partial

from .contenders import JOBS, SHAPES, Data, draw
from .measure import best_times, peak_megabytes, print_environment, print_table, report_targets

SIZES = (246, 100_000, 1_000_000)


def compare(
    title: str, contenders: Mapping[str, Callable[[Data], float]], shape: str, rounds: int
) -> dict[str, bool]:
    rows, dissent = [], []
    for n in SIZES:
        data = draw(n, shape)
        tasks = {name: partial(job, data) for name, job in contenders.items()}
        answers = {name: task() for name, task in tasks.items()}  # also the warm-up
        agrees = {k: math.isclose(x, answers["survlib"], rel_tol=1e-5) for k, x in answers.items()}
        if not agrees["statsmodels"]:
            raise SystemExit(f"{title}, {n} rows: the libraries disagree: {answers}")
        times = best_times(tasks, rounds)
        seconds, memory = times.pop("survlib"), peak_megabytes(tasks["survlib"])
        ratios = {name: time / seconds for name, time in times.items()}
        own = [f"{n:,}", f"{1000 * seconds:.2f}", f"{memory:.2f}"]
        rows.append([*own, *(f"{x:.2f}" + "*" * (not agrees[k]) for k, x in ratios.items())])
        dissent += [
            f"* At {n:,} rows {name} finds {answers[name]:.6g}, not {answers['survlib']:.6g}."
            for name in answers
            if not agrees[name]
        ]

    title = f"{title}, {shape}"
    header = ["rows", "survlib, ms", "peak, MB", *ratios]
    print_table(f"{title} (a peer's time divided by survlib's)", header, rows)
    for line in dissent:
        print(f"\n{line}")
    return {f"{title}: no slower than statsmodels at a million rows": ratios["statsmodels"] >= 1}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="timings of each library")
    rounds = max(parser.parse_args().rounds, 1)
    print_environment("numpy", "pandas", "statsmodels", "scipy", "lifelines", "scikit-survival")
    warnings.filterwarnings("ignore", "The confidence interval is undefined")  # scipy, at 0 and 1
    targets: dict[str, bool] = {}
    for title, contenders in JOBS.items():
        for shape in SHAPES:
            targets |= compare(title, contenders, shape, rounds)
    return report_targets(targets)


if __name__ == "__main__":
    raise SystemExit(main())
