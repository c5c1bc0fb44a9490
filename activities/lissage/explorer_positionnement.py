"""Chapitre 19 : positionner ou lisser, selon la taille du portefeuille."""

from functools import cache

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    GREEN,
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

from .denmark import AGES, DEATHS, EXPOSURE, log_axis

SIZES, PORTFOLIOS = [50, 100, 200, 500, 1000, 5000, 20000], 100
KEPT = (AGES >= 65) & (AGES <= 95)
TRUTH = sl.whittaker_henderson(AGES, DEATHS, EXPOSURE, 1e5).mu[KEPT]
france = sl.load_dataset("tables_france")
REFERENCE = sl.mortality_table(france.age, survivors=france.th_00_02)


@cache
def simulated(size: int) -> tuple[FloatArray, FloatArray]:
    """Les taux de chaque portefeuille par les trois méthodes, et l'erreur moyenne de chacune."""
    ages, exposure = AGES[KEPT], EXPOSURE[KEPT] * size / (EXPOSURE[KEPT] @ TRUTH)
    draws = np.random.default_rng(size).poisson(exposure * TRUTH, (PORTFOLIOS, ages.size))
    rates = np.array(
        [
            [
                sl.smr(ages, deaths, exposure, REFERENCE).mu,
                sl.whittaker_henderson(ages, deaths, exposure, 1e4).mu,
                sl.makeham(ages, deaths, exposure, constant=False).mu,
            ]
            for deaths in draws
        ]
    )
    return rates, np.mean(np.abs(rates - TRUTH) @ exposure / size, axis=0)


def curves(x: FloatArray, rows: FloatArray) -> list[Mark]:
    """Une courbe par méthode."""
    return [
        draw.line(x, rows[0], color=BLUE, label="SMR"),
        draw.line(x, rows[1], color=RED, dash="--", label="lissage"),
        draw.line(x, rows[2], color=GREEN, dash=":", label="Gompertz"),
    ]


def scene(size: int) -> Scene:
    rates, errors = simulated(size)
    example = Panel(
        "Un portefeuille simulé",
        Axis("Âge (années)", 65, 95),
        log_axis("Taux estimé / vrai taux", 0.5, 2.5, [0.5, 0.7, 1, 1.4, 2]),
        [draw.horizontal(0, color=INK, dash="-", width=0.8)]
        + curves(AGES[KEPT], np.log(rates[0] / TRUTH)),
    )
    # Les courbes s'arrêtent au curseur, pour ne pas dévoiler la suite.
    seen = [n for n in SIZES if n >= size]
    history = np.log([100 * simulated(n)[1] for n in seen]).T
    mean = Panel(
        f"Moyenne de {PORTFOLIOS} portefeuilles",
        log_axis("Décès attendus", 40, 25000, [100, 1000, 10000]),
        log_axis("Erreur (%)", 0.8, 60, [1, 2, 5, 10, 20, 50]),
        curves(np.log(seen), history)
        + [
            draw.points(np.log(size), height, color=color)
            for height, color in zip(history[:, 0], (BLUE, RED, GREEN), strict=True)
        ],
    )
    sentence = fill(
        "Avec @{size} décès attendus, l'erreur moyenne est de @{smr:.1%} pour le SMR, de "
        "@{smooth:.1%} pour le lissage et de @{law:.1%} pour Gompertz.",
        {"size": size, "smr": errors[0], "smooth": errors[1], "law": errors[2]},
    )
    return Scene([example, mean], sentence)


EXPLORER = Explorer(
    title="Positionner ou lisser ?",
    predict="""La table de référence n'a pas la bonne forme, et avec 20 000 décès le SMR fait
        moins bien qu'un lissage ou que la loi de Gompertz. Quel sera le classement avec 100
        décès ?""",
    verify="""Le classement s'inverse : le SMR est le plus proche de la vérité, bien que son
        modèle soit faux, car il n'estime qu'un paramètre. Le lissage des logarithmes devient le
        pire : il est bruité, et trop haut quand les décès sont rares. Dans cette simulation, il
        rattrape le SMR entre 500 et 1 000 décès. La loi de Gompertz, qui convient bien à ces
        âges, le rattrape plus tôt.""",
    caption="""Portefeuilles simulés de 65 à 95 ans, dont les vrais taux sont les taux danois
        lissés. Le SMR s'appuie sur TH 00-02, et le lissage prend h = 10 000. L'erreur est l'écart
        relatif aux vrais taux, en valeur absolue, pondéré par les décès attendus à chaque âge.""",
    controls={"size": slider("Décès attendus", SIZES, 20000)},
    draw=scene,
)
