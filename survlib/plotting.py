"""Le tracé des courbes : escaliers, censures, intervalles et effectifs à risque."""

from collections.abc import Mapping
from typing import Any, Protocol, runtime_checkable

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import ScalarFormatter

from .core.arrays import FloatArray
from .core.french import format_number
from .errors import DataError
from .risk import RiskTable

#: La palette d'Okabe et Ito, lisible par les daltoniens ; le trait change avec la couleur.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":")
CURVE = "survlib-curve"


class Curve(Protocol):
    """Ce que le tracé demande à une courbe : les estimateurs l'appellent, il ne les importe pas."""

    @property
    def table(self) -> RiskTable: ...

    @property
    def _start(self) -> float: ...

    def __call__(self, t: Any) -> Any: ...

    def interval(self, t: Any, *, method: str, level: float) -> tuple[Any, Any]: ...


@runtime_checkable
class SurvivalCurve(Curve, Protocol):
    """Une courbe de survie se distingue d'un risque cumulé par sa médiane."""

    def median(self) -> Any: ...


class FrenchFormatter(ScalarFormatter):
    """Les graduations habituelles de matplotlib, avec la virgule décimale."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", ",")


def french_axes(ax: Axes) -> None:
    """Met la virgule décimale aux axes linéaires dont les graduations sont automatiques."""
    for axis in (ax.xaxis, ax.yaxis):
        if type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(FrenchFormatter(useOffset=False))


def plot_curves(
    curves: Mapping[Any, SurvivalCurve],
    *,
    ax: Axes | None = None,
    interval: str | None = "log-log",
    level: float = 0.95,
    censoring: bool = True,
    at_risk: bool = True,
) -> Axes:
    """Trace une courbe de Kaplan-Meier par groupe et rend les axes.

    Paramètres :
        curves: un dictionnaire qui associe sa courbe au nom de chaque groupe.
        ax: les axes où tracer ; par défaut, ceux d'une nouvelle figure.
        interval: la méthode de l'intervalle ponctuel, ou ``None`` pour l'omettre.
        level: le niveau de confiance de cet intervalle.
        censoring: marque chaque temps de censure d'un trait vertical.
        at_risk: écrit les effectifs à risque sous les graduations du temps.

    Exemples :
        >>> import survlib as sl
        >>> groups = sl.load_dataset("cancersein").groupby("repimmuno")
        >>> ax = plot_curves({name: sl.kaplan_meier(g.temps, g.mort) for name, g in groups})
        >>> [text.get_text() for text in ax.get_legend().get_texts()]
        ['0', '1']
    """
    fitted = list(curves.values()) if isinstance(curves, Mapping) else []
    if not fitted or not all(isinstance(km, SurvivalCurve) for km in fitted):
        raise DataError("« curves » doit être un dictionnaire {nom: sl.kaplan_meier(…)} non vide.")
    ax = prepare(ax, "Probabilité de survie")
    lines = []
    for name, km in curves.items():
        lines.append(draw_steps(ax, km, name, interval, level, origin=1))
        if censoring:
            marks = km.table.time[km.table.censored > 0]
            ax.plot(marks, km(marks), "|", color=lines[-1].get_color(), markersize=8)
    ax.set_ylim(-0.02, 1.03)
    if at_risk:
        write_at_risk(ax, curves, lines)
    return ax


def plot_hazard(
    na: Curve, ax: Axes | None, label: str | None, interval: str | None, level: float
) -> Axes:
    """Trace un risque cumulé."""
    ax = prepare(ax, "Risque cumulé")
    draw_steps(ax, na, label, interval, level, origin=0)
    return ax


def plot_law(
    t: FloatArray, survival: FloatArray, bounds: Any, ax: Axes | None, label: str | None
) -> Axes:
    """Trace une survie continue et, s'il est donné, son intervalle ponctuel."""
    ax = prepare(ax, "Probabilité de survie")
    line = draw_line(ax, t, survival, label)
    if bounds is not None:
        shade(ax, t, bounds[0], bounds[1], line)
    ax.set_ylim(-0.02, 1.03)
    return ax


def plot_boxes(
    lower: FloatArray, upper: FloatArray, survival: FloatArray, ax: Axes | None, label: str | None
) -> Axes:
    """Trace une survie qui descend dans chaque intervalle ]lower, upper], sans dire comment."""
    ax = prepare(ax, "Probabilité de survie")
    before = np.append(1, survival[:-1])
    gap = np.where(lower < upper, np.nan, lower)  # le trait s'interrompt, sauf à un temps exact
    x = np.column_stack([np.append(0, upper[:-1]), lower, gap, gap]).ravel()
    line = draw_line(ax, x, np.column_stack([before, before, before, survival]).ravel(), label)
    for a, b, top, bottom in zip(lower, upper, before, survival, strict=True):
        if a < b < np.inf:
            shade(ax, [a, b], bottom, top, line)
    ax.set_ylim(-0.02, 1.03)
    return ax


def prepare(ax: Axes | None, ylabel: str) -> Axes:
    """Des axes en français, sans écraser les titres déjà posés."""
    if ax is None:
        _, ax = plt.subplots(layout="constrained")
    ax.set(xlabel=ax.get_xlabel() or "Temps", ylabel=ax.get_ylabel() or ylabel)
    french_axes(ax)
    return ax


def draw_steps(
    ax: Axes,
    curve: Curve,
    name: object,
    interval: str | None,
    level: float,
    origin: float,
) -> Line2D:
    """Un escalier continu à droite, qui s'arrête au dernier temps de suivi."""
    time = curve.table.time
    bounds = None if interval is None else curve.interval(time, method=interval, level=level)
    corners = np.append(curve._start, time), np.append(origin, curve(time))
    line = draw_line(ax, *corners, name, drawstyle="steps-post")
    if bounds is not None:
        # Chaque palier a ses deux extrémités : celui qui précède un NaN est tracé en entier.
        lower, upper = (np.repeat(bound, 2)[:-1] for bound in bounds)
        shade(ax, np.repeat(time, 2)[1:], lower, upper, line)
    return line


def draw_line(ax: Axes, x: FloatArray, y: FloatArray, name: object, **style: Any) -> Line2D:
    """Une courbe, dont la couleur et le trait diffèrent de ceux des précédentes."""
    rank = sum(line.get_gid() == CURVE for line in ax.lines)
    color, dash = COLORS[rank % len(COLORS)], DASHES[rank % len(DASHES)]
    (line,) = ax.plot(x, y, color=color, linestyle=dash, gid=CURVE, **style)
    if name is not None:
        line.set_label(literal(name))
        ax.legend()
    return line


def shade(ax: Axes, x: Any, lower: Any, upper: Any, line: Line2D) -> None:
    """Une zone pâle, de la couleur d'une courbe."""
    ax.fill_between(x, lower, upper, color=line.get_color(), alpha=0.16, linewidth=0)


def literal(name: object) -> str:
    """Un libellé que matplotlib n'interprète pas : « $ » ouvre une formule, « _ » le masque."""
    text = str(name).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def write_at_risk(ax: Axes, curves: Mapping[Any, SurvivalCurve], lines: list[Line2D]) -> None:
    """Sous le titre de l'axe du temps, un nom puis une rangée d'effectifs par groupe."""
    low, high = ax.get_xlim()
    ticks = [tick for tick in ax.get_xticks() if max(low, 0) <= tick <= high]
    ax.set_xticks(ticks)
    for row, ((name, km), line) in enumerate(zip(curves.items(), lines, strict=True)):
        heading = "Sujets à risque" + ("" if name is None else f" : {literal(name)}")
        style: dict[str, Any] = {"textcoords": "offset points", "va": "top", "size": "small"}
        top = -40 - 28 * row
        ax.annotate(heading, (0, 0), (0, top), xycoords="axes fraction", weight="bold", **style)
        for tick in ticks:
            ax.annotate(
                format_number(km.table.at_risk_at(tick)),
                (tick, 0),
                (0, top - 13),
                xycoords=("data", "axes fraction"),
                ha="center",
                color=line.get_color(),
                **style,
            )
