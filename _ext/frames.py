"""Every scene of an explorer, packed for _ext/static/explorer.js.

Most of a scene is the same from one slider position to the next, so each distinct piece is
stored once in a pool and named by its index. Coordinates are whole steps of the axis, each
written as its difference from the one before, which compresses well.
"""

import json
from itertools import product
from typing import Any

import numpy as np

from survlib.core.arrays import FloatArray
from survlib.course.exploring.explorer import Explorer
from survlib.course.exploring.scene import Axis, Mark, Panel
from survlib.course.text import typeset

# About one step a pixel, by number of panels side by side.
STEPS = {1: 800, 2: 400, 3: 200}


def differences(values: FloatArray) -> list[int | None]:
    known = ~np.isnan(values)
    packed = np.full(values.size, None)
    packed[known] = np.diff(values[known], prepend=0).astype(int)
    return list(packed)


class Pool:
    def __init__(self, steps: int) -> None:
        self.steps = steps
        self.indexes: dict[str, int] = {}
        self.seen: dict[Any, int] = {}

    def add(self, piece: Any) -> int:
        text = json.dumps(piece, separators=(",", ":"), ensure_ascii=False)
        return self.indexes.setdefault(text, len(self.indexes))

    def position(self, values: Any, axis: Axis) -> FloatArray:
        share = (axis.finite(np.asarray(values, dtype=float)) - axis.low) / (axis.high - axis.low)
        return np.round(self.steps * np.clip(share, -20, 20))

    def axis(self, axis: Axis) -> int:
        if (key := repr(axis)) not in self.seen:
            ticks = [
                [int(self.position(at, axis)), typeset(text)] for at, text in axis.ticks().items()
            ]
            self.seen[key] = self.add({"label": typeset(axis.label), "ticks": ticks})
        return self.seen[key]

    def array(self, values: FloatArray, axis: Axis) -> int:
        if (key := (values.tobytes(), axis.low, axis.high)) not in self.seen:
            self.seen[key] = self.add(differences(self.position(values, axis)))
        return self.seen[key]

    def mark(self, mark: Mark, panel: Panel) -> int:
        style = {"kind": mark.kind, **mark.style, "label": typeset(mark.style.get("label", ""))}
        axes = (panel.x, panel.y)
        arrays = [self.array(values, axes[i % 2]) for i, values in enumerate(mark.coordinates)]
        return self.add([self.add(style), *arrays])

    def panel(self, panel: Panel) -> int:
        frame = [self.add(typeset(panel.title)), self.axis(panel.x), self.axis(panel.y)]
        return self.add(frame + [self.mark(mark, panel) for mark in panel.marks])


def pack(explorer: Explorer) -> str:
    """JSON with one frame per combination of the controls, the last control varying fastest."""
    pool, frames = Pool(STEPS[len(explorer.first_scene().panels)]), []
    for values in product(*(control.options for control in explorer.controls.values())):
        scene = explorer.draw(**dict(zip(explorer.controls, values, strict=True)))
        frames.append([pool.add(typeset(scene.sentence)), *map(pool.panel, scene.panels)])
    listing = json.dumps(frames, separators=(",", ":"))
    return f'{{"steps":{pool.steps},"frames":{listing},"pool":[{",".join(pool.indexes)}]}}'
