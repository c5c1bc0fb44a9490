"""Ce que dessine un explorateur, décrit sans matplotlib pour qu'un navigateur le dessine aussi.

Les libellés sont du texte Unicode, sans formule. Les couleurs sont les rangs 0 à 5 de la palette
du livre, ``INK`` et ``GREY``. Un NaN interrompt un tracé.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict, Unpack

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ...core.arrays import FloatArray
from ...core.french import format_number

BLUE, RED, GREEN, PINK, ORANGE, SKY, INK, GREY = range(8)


class Style(TypedDict, total=False):
    """L'aspect d'un tracé ; seul celui qui porte un ``label`` figure dans la légende."""

    label: str
    color: int
    dash: Literal["-", "--", ":"]
    width: float
    opacity: float
    marker: Literal["o", "x", "|"]


@dataclass(frozen=True, eq=False)
class Mark:
    """Un tracé ; ses coordonnées alternent abscisses et ordonnées."""

    kind: Literal["line", "area", "points", "segments"]
    coordinates: tuple[FloatArray, ...]
    style: Style


def arrays(*values: ArrayLike) -> tuple[FloatArray, ...]:
    """Des tableaux de même longueur ; un nombre seul est répété."""
    return tuple(np.broadcast_arrays(*(np.atleast_1d(np.asarray(v, dtype=float)) for v in values)))


def line(x: ArrayLike, y: ArrayLike, **style: Unpack[Style]) -> Mark:
    """Une ligne brisée."""
    return Mark("line", arrays(x, y), style)


def stairs(x: ArrayLike, y: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Les sommets de l'escalier qui vaut y[i] de x[i] à x[i + 1]."""
    xs, ys = arrays(x, y)
    return np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1]


def steps(x: ArrayLike, y: ArrayLike, **style: Unpack[Style]) -> Mark:
    """Un escalier continu à droite."""
    return line(*stairs(x, y), **style)


def area(x: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Unpack[Style]) -> Mark:
    """La zone translucide comprise entre deux courbes."""
    return Mark("area", arrays(x, low, x, high), {"opacity": 0.2, **style})


def bars(edges: ArrayLike, heights: ArrayLike, **style: Unpack[Style]) -> Mark:
    """Un histogramme ; il y a un bord de plus que de hauteurs."""
    x, y = stairs(edges, np.append(heights, 0))
    filled: Style = {"opacity": 0.45, **style}
    return area(x, 0, y, **filled)


def points(x: ArrayLike, y: ArrayLike, **style: Unpack[Style]) -> Mark:
    """Des ronds, des croix ou des tirets verticaux, selon ``marker``."""
    return Mark("points", arrays(x, y), style)


def segments(
    x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, **style: Unpack[Style]
) -> Mark:
    """Des segments indépendants ; une coordonnée infinie désigne le bord du cadre."""
    return Mark("segments", arrays(x0, y0, x1, y1), style)


def vertical(x: float, **style: Unpack[Style]) -> Mark:
    """Un repère vertical."""
    return Mark("segments", arrays(x, -np.inf, x, np.inf), {"color": GREY, "dash": ":", **style})


def horizontal(y: float, **style: Unpack[Style]) -> Mark:
    """Un repère horizontal."""
    return Mark("segments", arrays(-np.inf, y, np.inf, y), {"color": GREY, "dash": ":", **style})


@dataclass(frozen=True)
class Axis:
    """Un axe linéaire. Des limites fixes laissent voir ce qu'un curseur déplace."""

    label: str
    low: float
    high: float
    names: Mapping[float, str] | None = None

    def ticks(self) -> Mapping[float, str]:
        """Les graduations : celles de ``names``, ou des nombres ronds."""
        if self.names is not None:
            return self.names
        values = np.round(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(self.low, self.high), 10)
        return {v: format_number(v) for v in values if self.low <= v <= self.high}

    def finite(self, values: FloatArray) -> FloatArray:
        """Les mêmes coordonnées, l'infini étant ramené au bord."""
        return np.where(np.isinf(values), np.clip(values, self.low, self.high), values)


@dataclass(frozen=True)
class Panel:
    """Un cadre et ses tracés, du fond vers le dessus."""

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]


@dataclass(frozen=True)
class Scene:
    """Un à trois cadres, et la phrase qui dit ce qu'ils montrent."""

    panels: Sequence[Panel]
    sentence: str
