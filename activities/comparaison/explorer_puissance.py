"""Chapitre 9 : la puissance de chaque pondération, selon la forme de l'écart entre les risques."""

from functools import cache

import numpy as np
from scipy.special import chdtri

from survlib.course.authoring import (
    BLUE,
    GREEN,
    INK,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Panel,
    Scene,
    draw,
    fill,
    menu,
    slider,
)

MEAN_LIFETIME, TRIALS = 24, 1000
#: Le rapport de risques avant et après la date de changement.
RATIOS = {
    "croisement": (2, 0.45),
    "proportionnel": (0.6, 0.6),
    "précoce": (0.3, 1),
    "tardif": (1, 0.45),
}
TESTS = ["log-rank", "Gehan", "T.-W.", "FH(0, 1)"]


def statistics(time: FloatArray, end: FloatArray) -> FloatArray:
    """χ² par test et par essai. Une ligne est un essai sans ex æquo, le groupe 1 en premier."""
    size = time.shape[1]
    order = np.argsort(np.minimum(time, end))
    d, first = np.take_along_axis(time <= end, order, axis=1), order < size // 2
    n = np.arange(size, 0, -1.0)
    share = np.cumsum(first[:, ::-1], axis=1)[:, ::-1] / n
    u, v = d * (first - share), d * share * (1 - share)
    late = 1 - np.cumprod(1 - d / n, axis=1)[:, :-1]  # 1 − Ŝ(t−), à partir du deuxième temps
    fixed = [(u @ k) ** 2 / (v @ k**2) for k in (np.ones(size), n, np.sqrt(n))]
    return np.array([*fixed, np.sum(late * u[:, 1:], 1) ** 2 / np.sum(late**2 * v[:, 1:], 1)])


@cache
def power(before: float, after: float, change: int, n: int) -> FloatArray:
    """La part des essais simulés où chaque test rejette, au seuil de 5 %."""
    rng = np.random.default_rng(9)
    time = rng.exponential(MEAN_LIFETIME, (TRIALS, 2 * n))
    base, kink = time[:, :n], change * before
    time[:, :n] = np.where(base < kink, base / before, change + (base - kink) / after)
    return np.mean(statistics(time, rng.uniform(24, 48, time.shape)) > chdtri(1, 0.05), axis=1)


def scene(effect: str, change: int, n: int) -> Scene:
    before, after = RATIOS[effect]
    rates = power(before, after, change if before != after else 0, n)
    t = np.arange(49)
    hazard = before * np.minimum(t, change) + after * np.maximum(t - change, 0)
    curves = Panel(
        "Vraies survies",
        Axis("Temps (mois)", 0, 48),
        Axis("Survie", 0, 1),
        [
            *([draw.vertical(change)] if before != after else []),
            draw.line(t, np.exp(-hazard / MEAN_LIFETIME), color=BLUE, label="groupe 1"),
            draw.line(t, np.exp(-t / MEAN_LIFETIME), color=RED, dash="--", label="groupe 2"),
        ],
    )
    bars = [
        draw.area([i - 0.3, i + 0.3], 0, 100 * rate, color=GREEN, opacity=0.7)
        for i, rate in enumerate(rates)
    ]
    rejections = Panel(
        "Puissance",
        Axis("Test", -0.5, 3.5, dict(enumerate(TESTS))),
        Axis("Rejets (%)", 0, 100),
        [*bars, draw.horizontal(5, color=INK, label="seuil de 5 %")],
    )
    sentence = fill(
        "Le log-rank détecte la différence dans @{logrank:.0%} des essais, Gehan dans "
        "@{gehan:.0%}, Tarone-Ware dans @{tarone:.0%} et FH(0, 1) dans @{late:.0%}.",
        dict(zip(["logrank", "gehan", "tarone", "late"], rates, strict=True)),
    )
    return Scene([curves, rejections], sentence)


EXPLORER = Explorer(
    title="à chaque écart sa pondération",
    predict="""Avec 100 sujets par groupe et des risques qui se croisent à 8 mois, le log-rank ne
        voit presque rien. Quelle sera sa puissance avec quatre fois plus de sujets ?""",
    verify="""Elle reste voisine de 5 %, tandis que celles de Gehan et de FH(0, 1) s'envolent.
        L'excès précoce et le déficit tardif se compensent **en moyenne**, et ajouter des sujets
        n'y change presque rien. Placez le changement à 4 mois : la compensation est rompue, le
        log-rank retrouve de la puissance, et c'est Gehan qui voit le moins bien. Parcourez enfin
        les autres effets avec 100 sujets et un changement à 8 mois : le log-rank l'emporte si
        l'effet est proportionnel, Gehan s'il est précoce, FH(0, 1) s'il est tardif.""",
    caption=f"""Rejets parmi {TRIALS} essais simulés, avec les rapports de risques et la censure des
        scénarios du chapitre. La date de changement est sans objet pour un effet proportionnel.
        T.-W. désigne le test de Tarone et Ware.""",
    controls={
        "effect": menu("Effet", {name: name for name in RATIOS}, "croisement"),
        "change": slider("Changement à", [4, 8, 12], 8, unit="mois"),
        "n": slider("Sujets par groupe", [25, 50, 100, 200, 400], 100),
    },
    draw=scene,
)
