"""Chapitre 16 : gravir à la main la vraisemblance de Weibull du bras 6-MP."""

from functools import cache

import numpy as np
from scipy.special import lambertw

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    GREY,
    INK,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Mark,
    Panel,
    Scene,
    draw,
    fill,
    slider,
)

ARM = sl.load_dataset("leucemie").query("traitement == '6-MP'")
TIME, EVENT = ARM.semaines.to_numpy(), ARM.rechute.to_numpy()
SHAPES = [round(0.6 + 0.15 * step, 2) for step in range(11)]
SCALES = list(range(22, 71, 4))
DROPS = (0.1, 0.5, 1.5, 3)


def log_likelihood(k: float, b: float) -> float:
    return float(EVENT @ np.log(k / b * (TIME / b) ** (k - 1)) - np.sum((TIME / b) ** k))


@cache
def summit() -> float:
    return sl.parametric(TIME, EVENT).log_likelihood


def contour(drop: float) -> tuple[FloatArray, FloatArray]:
    """Les formes et les échelles où la log-vraisemblance est à ``drop`` de son maximum.

    À k fixé, avec u = (meilleure échelle / b)^k, elle perd D (u − 1 − ln u) sur le profil : les
    deux branches de la fonction de Lambert donnent u.
    """
    shapes = np.linspace(0.4, 2.8, 1201)
    best = (np.sum(TIME ** shapes[:, None], axis=1) / EVENT.sum()) ** (1 / shapes)
    profile = np.array([log_likelihood(k, b) for k, b in zip(shapes, best, strict=True)])
    room = (profile - summit() + drop) / EVENT.sum()
    inside = np.flatnonzero(room > 0)
    rows = inside[
        np.round((len(inside) - 1) * np.sin(np.linspace(0, np.pi / 2, 25)) ** 2).astype(int)
    ]
    upper, lower = (
        best[rows] * (-lambertw(-np.exp(-1 - room[rows]), branch).real) ** (-1 / shapes[rows])
        for branch in (0, -1)
    )
    k = shapes[rows]
    return np.r_[k, k[::-1], k[0]], np.r_[upper, lower[::-1], upper[0]]


@cache
def contours() -> list[Mark]:
    return [draw.line(*contour(drop), color=GREY, width=1) for drop in DROPS]


def scene(k: float, b: int) -> Scene:
    km = sl.kaplan_meier(TIME, EVENT)
    dates, weeks = np.r_[0, km.event_times, TIME.max()], np.linspace(0, 36, 25)
    curves = Panel(
        "La loi et les données",
        Axis("Temps (semaines)", 0, 36),
        Axis("Survie", 0, 1),
        [
            draw.steps(dates, km(dates), color=BLUE, label="Kaplan-Meier"),
            draw.line(weeks, np.exp(-((weeks / b) ** k)), color=RED, dash="--", label="Weibull"),
        ],
    )
    hill = Panel(
        "Lignes de niveau de ln L",
        Axis("Forme k", 0.5, 2.2),
        Axis("Échelle b (semaines)", 18, 74),
        [*contours(), draw.points(k, b, color=INK, label="votre réglage")],
    )
    height = log_likelihood(k, b)
    sentence = fill(
        "La log-vraisemblance vaut @{height:.3f}, soit @{gap:.3f} sous le sommet.",
        {"height": height, "gap": summit() - height},
    )
    return Scene([curves, hill], sentence)


EXPLORER = Explorer(
    title="Gravir la vraisemblance",
    predict="""Vous allez régler l'échelle $b$ au mieux, sans toucher à la forme, puis la forme $k$
        au mieux, sans toucher à l'échelle. Serez-vous alors au sommet ?""",
    verify="""Non. Pour $k = 0{,}6$, le meilleur cran est $b = 66$ ; la meilleure forme devient
        $k = 0{,}9$, et il faut alors reprendre l'échelle. La colline est une crête oblique : la
        meilleure échelle dépend de la forme. Plusieurs allers et retours mènent près du sommet,
        en $k = 1{,}35$ et $b = 34$.""",
    caption="""Bras 6-MP. Les lignes de niveau de la log-vraisemblance de Weibull sont à 0,1, à
        0,5, à 1,5 et à 3 sous son maximum.""",
    controls={
        "b": slider("Échelle b", SCALES, 26, unit="semaines"),
        "k": slider("Forme k", SHAPES, 0.6),
    },
    draw=scene,
)
