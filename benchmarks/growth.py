"""What ten times the rows cost survlib, measured so that two runs agree.

Two things other than the algorithm make a large call dearer per row, and both vary from run to run.
glibc gives large blocks back to the kernel and maps them again at the next call, whereas it reuses
small ones: it is told here to keep them. And a small sample stays in the processor's cache from one
call to the next: the large one is timed against ten different small ones, as many rows in all.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from .contenders import JOBS, SHAPES, draw
from .measure import best_times, peak_megabytes, print_table, report_targets
from .regression import draw_cohort, survlib_weibull

SMALL, FACTOR, ROUNDS = 100_000, 10, 9
# A sort costs n log n, which is 12 times more here; n^1.5 would be 32.
MOST_GROWTH = 15
KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": "4000000000", "MALLOC_MMAP_THRESHOLD_": "4000000000"}


def growth(job: Callable[[Any], object], sample: Callable[..., object]) -> tuple[float, float]:
    """How many times the time, and the memory."""
    large = partial(job, sample(FACTOR * SMALL))
    small = [partial(job, sample(SMALL, seed=seed)) for seed in range(FACTOR)]
    times = best_times({"large": large, "small": lambda: [task() for task in small]}, ROUNDS)
    slower = FACTOR * times["large"] / times["small"]
    return slower, peak_megabytes(large) / peak_megabytes(small[0])


def main() -> int:
    if not KEEP_MEMORY.items() <= os.environ.items():  # glibc reads them when a process starts
        command = [sys.executable, "-m", "benchmarks.growth"]
        return subprocess.run(command, env=os.environ | KEEP_MEMORY).returncode
    found = {
        f"{title}, {shape}": growth(contenders["survlib"], partial(draw, shape=shape))
        for title, contenders in JOBS.items()
        for shape in SHAPES
    }
    found["Weibull regression"] = growth(survlib_weibull, draw_cohort)
    rows = [[name, *(f"{x:.1f}" for x in costs)] for name, costs in found.items()]
    print_table(f"From {SMALL:,} rows to {FACTOR * SMALL:,}", ["job", "time", "memory"], rows)
    return report_targets(
        {f"{name}: growth under {MOST_GROWTH}": max(x) < MOST_GROWTH for name, x in found.items()}
    )


if __name__ == "__main__":
    raise SystemExit(main())
