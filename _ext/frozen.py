"""An exercise as Python source that needs only NumPy, for survlib/course/grading/page.py.

The reference and the known mistakes run here, in the build, and may use any library: the page gets
their results. Only the functions that are a trial's argument, and `audit`, travel as code.
"""

import inspect
import math
import textwrap
from collections.abc import Mapping
from types import FunctionType
from typing import Any

import numpy as np

from survlib.course.grading.exercise import Exercise

MODULES = {"np": np, "math": math}
HEADER = """from __future__ import annotations
import math
from math import inf, nan
from types import SimpleNamespace
import numpy as np
"""


def literal(value: Any, definitions: dict[str, str]) -> str:
    """An expression for the value. What it needs defined first is added to `definitions`."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "bif":
        # The page's own integers, of 32 bits: np.repeat and np.bincount refuse wider ones there.
        kind = {"b": "bool", "i": "int", "f": "float"}[value.dtype.kind]
        shape = f".reshape({value.shape})" * (value.ndim > 1)
        return f"np.array({value.tolist()}, {kind}){shape}"
    if isinstance(value, np.generic):
        return repr(value.item())
    if value is None or isinstance(value, int | float | str):
        return repr(value)
    if isinstance(value, list | tuple):
        items = "".join(f"{literal(item, definitions)}," for item in value)
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if isinstance(value, Mapping):
        return f"{{{','.join(f'{k!r}:{literal(v, definitions)}' for k, v in value.items())}}}"
    if isinstance(value, np.random.Generator):
        seed = getattr(value.bit_generator.seed_seq, "entropy", None)
        if np.random.default_rng(seed).bit_generator.state == value.bit_generator.state:
            return f"np.random.default_rng({seed})"
    if isinstance(value, FunctionType) and value.__qualname__.isidentifier():
        return define(value, definitions)
    raise ValueError(f"the page cannot be given {value!r}: see docs/interactive.md")


def define(function: FunctionType, definitions: dict[str, str]) -> str:
    if function.__name__ not in definitions:
        definitions[function.__name__] = textwrap.dedent(inspect.getsource(function))
        for name, used in inspect.getclosurevars(function).globals.items():
            imported = name in MODULES and MODULES[name] is used
            if not imported and (expression := literal(used, definitions)) != name:
                definitions[name] = f"{name} = {expression}\n"
    return function.__name__


def freeze(exercise: Exercise) -> str:
    """Source that defines EXERCISE, with the attributes of `trials.Trials`."""
    definitions: dict[str, str] = {}
    fields = {
        name: literal(getattr(exercise, name), definitions)
        for name in ("cases", "outputs", "expected", "mistaken", "tolerance")
    }
    audited = exercise.audit is not Exercise.audit
    fields["audit"] = literal(exercise.audit, definitions) if audited else "lambda *_: None"
    arguments = ", ".join(f"{name}={text}" for name, text in fields.items())
    return f"{HEADER}{''.join(definitions.values())}EXERCISE = SimpleNamespace({arguments})\n"
