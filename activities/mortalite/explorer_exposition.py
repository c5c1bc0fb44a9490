"""Chapitre 11 : l'intervalle normal d'un quotient, entre le manque de décès et le biais."""

from functools import cache

import numpy as np
from scipy.special import ndtri

from survlib.course.authoring import (
    BLUE,
    GREEN,
    INK,
    PINK,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Panel,
    Scene,
    divide_or_nan,
    draw,
    fill,
    slider,
)

COHORTS, HIGHEST = 3000, 2
EXPOSURES = [10, 20, 50, 100, 200, 500, 1000]


def estimates(n: FloatArray, d: FloatArray, central: FloatArray, exposure: int) -> FloatArray:
    """Hoem, Kaplan-Meier, risque constant et taux central, puis leurs erreurs types.

    ``n`` et ``d`` ont une ligne par semestre et une colonne par cohorte. Personne n'entre ni ne
    sort vivant au cours d'un semestre : ses facteurs de Kaplan-Meier se télescopent.
    """
    deaths = d.sum(axis=0)
    hoem, rate, p = deaths / exposure, deaths / central, np.prod(1 - d / n, axis=0)
    errors = [
        np.sqrt(np.where(hoem > 1, np.nan, hoem * (1 - hoem)) / exposure),
        p * np.sqrt(divide_or_nan(d, n * (n - d)).sum(axis=0)),
        np.exp(-rate) * np.sqrt(deaths) / central,
        np.sqrt(deaths) / central,
    ]
    return np.array([[hoem, 1 - p, 1 - np.exp(-rate), rate], errors])


@cache
def simulate(q: float, exposure: int) -> FloatArray:
    """Par estimateur : sa moyenne, ses déciles extrêmes et la couverture de son intervalle."""
    rng, mu, risk = np.random.default_rng(11), -np.log(1 - q), 1 - np.sqrt(1 - q)
    first = rng.binomial(exposure // 2, risk, COHORTS)
    n = np.array([np.full(COHORTS, exposure // 2), exposure // 2 - first + exposure])
    d = np.array([first, rng.binomial(n[1], risk)])
    # Chaque décédé a vécu, dans son semestre, une durée exponentielle tronquée à six mois.
    owner = np.repeat(np.arange(COHORTS), d.sum(axis=0))
    lived = -np.log1p(-risk * rng.random(owner.size)) / mu
    central = (n - d).sum(axis=0) / 2 + np.bincount(owner, lived, COHORTS)
    value, error = estimates(n.astype(float), d.astype(float), central, exposure)
    covered = np.abs(value - q) <= ndtri(0.975) * error
    return np.array([value.mean(1), *np.quantile(value, [0.1, 0.9], axis=1), covered.mean(1)])


def scene(q: float, exposure: int) -> Scene:
    mean, low, high, coverage = simulate(q, exposure)
    marks = [draw.horizontal(1, color=INK, label="vrai quotient")]
    for i, color in enumerate([RED, BLUE, GREEN, PINK]):
        marks += [
            draw.segments(i, low[i] / q, i, min(high[i] / q, HIGHEST), color=color),
            draw.points(i, mean[i] / q, color=color),
        ]
    spread = Panel(
        "Estimations",
        Axis("Estimateur", -0.5, 3.5, dict(enumerate(["Hoem", "K.-M.", "r. const.", "taux"]))),
        Axis("Estimation / quotient", 0, HIGHEST),
        marks,
    )
    x, levels = np.log10(EXPOSURES), 100 * np.array([simulate(q, e)[3] for e in EXPOSURES]).T
    intervals = Panel(
        "Intervalle normal à 95 %",
        Axis("Exposition (personnes-années)", 0.9, 3.2, {1: "10", 2: "100", 3: "1000"}),
        Axis("Couverture (%)", 0, 100),
        [
            draw.horizontal(95),
            draw.vertical(np.log10(exposure)),
            draw.line(x, levels[0], color=RED, label="Hoem"),
            draw.line(x, levels[1], color=BLUE, dash="--", label="K.-M."),
            draw.line(x, levels[2], color=GREEN, dash=":", label="r. const."),
        ],
    )
    sentence = fill(
        "Nombre moyen de décès : @{deaths:.1f}. Hoem vaut en moyenne @{mean:.3f}, et le taux "
        "central @{rate:.3f}. L'intervalle de Hoem contient le quotient dans @{hoem:.0%} des "
        "cohortes, celui de Kaplan-Meier dans @{km:.0%}, celui du risque constant dans "
        "@{constant:.0%}.",
        {"deaths": mean[0] * exposure, "mean": mean[0], "rate": mean[3]}
        | dict(zip(["hoem", "km", "constant"], coverage[:3], strict=True)),
    )
    return Scene([spread, intervals], sentence)


EXPLORER = Explorer(
    title="deux façons de manquer le quotient",
    predict="""Pour un quotient de 0,05, la couverture s'approche de 95 % quand l'exposition
        passe de 10 à 1000 personnes-années. Passons à un quotient de 0,4. L'intervalle de Hoem
        couvrira-t-il mieux avec 50 personnes-années, ou avec 1000 ?""",
    verify="""Avec 50. Le quotient est grand et beaucoup de sujets entrent en cours d'année : la
        proportionnalité est en défaut, et Hoem vise trop haut. L'exposition resserre son intervalle
        autour de cette valeur fausse. À ces deux expositions, les deux autres intervalles restent
        près de 95 %. Le taux central, qui estime autre chose, est plus haut encore que Hoem. Réglez
        ensuite le quotient à 0,01 et l'exposition à 50 : le biais devient négligeable, mais les
        décès manquent, et les trois intervalles normaux échouent ensemble.""",
    caption=f"""{COHORTS} cohortes simulées par réglage, à risque constant et sans censure ; deux
        sujets sur trois entrent au milieu de l'année. Le premier cadre montre la moyenne de chaque
        estimateur (« r. const. » : à risque constant) et ses déciles extrêmes, coupés au double du
        quotient. Un intervalle non défini compte comme un échec.""",
    controls={
        "q": slider("Quotient", [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5], 0.05),
        "exposure": slider("Exposition", EXPOSURES, 200),
    },
    draw=scene,
)
