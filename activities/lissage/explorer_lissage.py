"""Chapitre 19 : un lissage jugé sur ses propres données, puis sur d'autres."""

from functools import cache

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    GREEN,
    GREY,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Panel,
    Scene,
    draw,
    fill,
    slider,
)

from .denmark import AGES, DEATHS, EXPOSURE, log_axis

POWERS = list(range(9))
# Dans le modèle de Poisson, les deux moitiés sont indépendantes et de même loi.
FIRST = np.random.default_rng(19).binomial(DEATHS, 0.5)
SECOND, HALF = DEATHS - FIRST, EXPOSURE / 2


@cache
def smoothed(power: int) -> tuple[FloatArray, float, float, float]:
    """Les taux lissés sur la première moitié, ν, et le χ² de chaque moitié."""
    fit = sl.whittaker_henderson(AGES, FIRST, HALF, 10.0**power)
    own, other = (float(np.sum((d - fit.expected) ** 2 / fit.expected)) for d in (FIRST, SECOND))
    return fit.mu, fit.df, own, other


def scene(power: int) -> Scene:
    mu, df, own, other = smoothed(power)
    young = AGES <= 60
    rates = Panel(
        "Première moitié, jusqu'à 60 ans",
        Axis("Âge (années)", 29, 61),
        log_axis("Taux pour mille", 0.25, 13, [0.5, 1, 2, 5, 10]),
        [
            draw.points(AGES[young], np.log(1000 * FIRST / HALF)[young], color=GREY, label="bruts"),
            draw.line(AGES[young], np.log(1000 * mu[young]), color=GREEN, label="lissés"),
        ],
    )
    # Les courbes s'arrêtent au curseur, pour ne pas dévoiler la suite.
    seen = POWERS[: power + 1]
    scores = np.array([smoothed(k)[2:] for k in seen])
    judged = Panel(
        "Écart aux décès, de 30 à 98 ans",
        Axis("Exposant de h", -0.3, 8.3),
        Axis("χ²", 0, 170),
        [
            draw.line(seen, scores[:, 0], color=BLUE, label="première moitié"),
            draw.line(seen, scores[:, 1], color=RED, dash="--", label="seconde moitié"),
            draw.points(power, own, color=BLUE),
            draw.points(power, other, color=RED),
        ],
    )
    sentence = fill(
        "Avec h = @{h:.0f}, le lissage a @{df:.1f} degrés de liberté. Son χ² vaut @{own:.0f} sur "
        "la première moitié, et @{other:.0f} sur la seconde.",
        {"h": 10**power, "df": df, "own": own, "other": other},
    )
    return Scene([rates, judged], sentence)


EXPLORER = Explorer(
    title="Choisir le paramètre de lissage",
    predict=r"""À chaque âge, les décès sont partagés au hasard en deux moitiés. Avec $h = 1$, le
        lissage de la première passe presque par tous ses points. Avec $h = 10^8$, ce sera presque
        une droite. Lequel prévoit le mieux la seconde moitié ? Peut-on faire mieux que les
        deux ?""",
    verify=r"""La droite fait mieux que la courbe qui passe par tous les points, car celle-ci
        ajoute le hasard de la première moitié à celui de la seconde. Le meilleur réglage est
        entre les deux, vers $h = 10^4$ ou $10^5$ ; au-delà, le lissage efface une vraie courbure.
        Sur la première moitié, le $\chi^2$ ne fait que croître, et n'aide pas à choisir.""",
    caption="""Hommes, Danemark, 2012. Chaque décès est attribué à pile ou face à l'une des deux
        moitiés, qui reçoivent chacune la moitié de l'exposition. Le lissage, d'ordre 2, ne voit
        que la première.""",
    controls={"power": slider("h = 10 puissance", POWERS, 0)},
    draw=scene,
)
