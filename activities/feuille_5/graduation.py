"""Lisser des taux bruts par la méthode de Whittaker-Henderson, puis valider une table."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

import numpy as np
from scipy.stats import binom

import survlib as sl
from survlib.course.authoring import Exercise, FloatArray

Smoothed = tuple[FloatArray, float]


def whittaker(deaths: FloatArray, exposure: FloatArray, h: float, order: int) -> Smoothed:
    found = sl.whittaker_henderson(np.arange(deaths.size), deaths, exposure, h, order=order)
    return found.mu, found.df


def smooth(
    deaths: FloatArray, exposure: FloatArray, h: float, order: int, **changes: Any
) -> Smoothed:
    """Le lissage, par moindres carrés ; ``changes`` y remplace un calcul par sa version fausse."""
    y = changes.get("y", np.log(np.maximum(deaths, 1) / exposure))
    root = np.diag(np.sqrt(changes.get("weights", deaths)))
    penalty = np.sqrt(h) * np.diff(np.eye(deaths.size), order, axis=0)
    hat = np.linalg.pinv(np.vstack([root, penalty]))[:, : deaths.size] @ root
    return changes.get("back", np.exp)(hat @ y), hat.trace()


def with_smoothing(wrong: Callable[..., dict[str, Any]]) -> Callable[..., Smoothed]:
    """Le lissage, avec les changements que ``wrong`` tire des décès et des expositions."""
    return lambda d, e, h, order: smooth(d, e, h, order, **wrong(d, e))


def slipped(
    deaths: FloatArray, exposure: FloatArray, h: float, order: int, **changes: Any
) -> Smoothed:
    """La formule de H, où ``changes`` change l'axe des différences ou le dernier produit."""
    weights = np.diag(deaths)
    differences = np.diff(np.eye(deaths.size), order, axis=changes.get("axis", 0))
    inverse = np.linalg.inv(weights + h * differences.T @ differences)
    hat = changes.get("product", np.matmul)(inverse, weights)
    return np.exp(hat @ np.log(np.maximum(deaths, 1) / exposure)), hat.trace()


def crude(deaths: list[int], exposure: list[float], h: float, order: int) -> dict[str, Any]:
    return {"deces": np.array(deaths), "exposition": np.array(exposure), "h": h, "ordre": order}


def validate(deaths: FloatArray, expected: FloatArray, **changes: Any) -> tuple[float, ...]:
    """Les quatre contrôles ; ``changes`` y remplace un calcul par sa version fausse."""
    signs = changes.get("signs", np.sign(deaths - expected)[deaths != expected])
    above, below = np.sum(signs > 0), np.sum(signs < 0)
    pvalue = changes.get("pvalue", lambda law, a, b: min(2 * law.cdf(min(a, b)), 1))
    return (
        np.sum((deaths - expected) ** 2 / changes.get("variance", expected)),
        pvalue(binom(signs.size, 0.5), above, below),
        len(list(groupby(signs))),
        1 + 2 * above * below / signs.size,
    )


def with_pvalue(pvalue: Callable[[Any, int, int], float]) -> Callable[..., tuple[float, ...]]:
    """Un test des signes faux, d'après la loi de B et les nombres d'écarts de chaque signe."""
    return lambda deaths, expected: validate(deaths, expected, pvalue=pvalue)


DEATHS = [4, 9, 6, 15, 12, 25]
EXPOSURE: list[float] = [900, 850, 820, 760, 700, 640]

WHITTAKER = Exercise(
    name="whittaker",
    cases={
        "trois âges": crude([2, 8, 5], [100, 120, 90], 3, 2),
        "six âges": crude(DEATHS, EXPOSURE, 20, 2),
        "des différences d'ordre 1": crude(DEATHS, EXPOSURE, 2.5, 1),
        "des différences d'ordre 3": crude(DEATHS, EXPOSURE, 5, 3),
        "un h nul rend les taux bruts": crude(DEATHS, EXPOSURE, 0, 2),
        "un grand h aligne les logarithmes": crude(DEATHS, EXPOSURE, 1e6, 2),
        "des âges sans décès": crude([0, 3, 1, 0, 6, 4], [410, 400, 380, 390, 350, 330], 4, 2),
        "de très grands âges, où le taux dépasse 1": crude(
            [9, 7, 3, 2], [14.5, 7.25, 3.5, 0.8], 6, 2
        ),
    },
    outputs=["les taux lissés", "les degrés de liberté"],
    reference=whittaker,
    mistakes=[
        (
            with_smoothing(lambda d, e: {"back": np.asarray}),
            "vous rendez les logarithmes des taux lissés.",
        ),
        (
            with_smoothing(lambda d, e: {"y": d / e, "back": np.asarray}),
            "vous lissez les taux eux-mêmes, et non leurs logarithmes.",
        ),
        (
            with_smoothing(lambda d, e: {"weights": np.ones(d.size)}),
            "tous vos âges ont le même poids : il manque la matrice W des décès.",
        ),
        (
            with_smoothing(lambda d, e: {"weights": e}),
            "les poids sont les décès, et non les expositions.",
        ),
        (
            with_smoothing(lambda d, e: {"y": np.log(d / e)}),
            "un âge sans décès donne ln 0 = −∞, et 0 × ∞ vaut NaN : remplacez d'abord ce "
            "logarithme par un nombre fini.",
        ),
        (
            with_smoothing(lambda d, e: {"weights": np.maximum(d, 1)}),
            "vous ajoutez un décès aux âges qui n'en ont pas : leur poids doit rester nul.",
        ),
        (
            lambda d, e, h, order: slipped(d, e, h, order, axis=1),
            "votre matrice K est transposée : il lui faut une colonne par âge, donc axis=0 dans "
            "np.diff.",
        ),
        (
            lambda d, e, h, order: slipped(d, e, h, order, product=np.multiply),
            "vous multipliez par W terme à terme : le produit de deux matrices s'écrit @.",
        ),
        (
            lambda d, e, h, order: smooth(d, e, h, 2),
            "vous prenez toujours des différences secondes, quel que soit l'argument ordre.",
        ),
        (
            lambda d, e, h, order: (smooth(d, e, h, order)[0], d.size - smooth(d, e, h, order)[1]),
            "vous rendez les degrés de liberté qui restent aux résidus, et non la trace de H.",
        ),
    ],
    hints=[
        "Pour $n$ âges, la matrice $K$ est `np.diff(np.eye(n), ordre, axis=0)`. Le produit de "
        "deux matrices s'écrit `@`, et non `*`.",
        "`np.linalg.solve(A, W)` rend $A^{-1}W$. Avant de prendre le logarithme, remplacez les "
        "taux nuls par 1, sans toucher aux poids.",
    ],
)

VALIDATION = Exercise(
    name="validation",
    cases={
        name: {"deces": np.array(deaths), "attendus": np.array(expected)}
        for name, deaths, expected in [
            ("un seul écart positif", [8, 9, 17, 15, 20], [10, 12, 14.5, 18, 22]),
            (
                "deux écarts négatifs",
                [12, 15, 11, 21, 24, 30, 26, 41],
                [10.5, 12, 14.2, 17, 20.4, 25, 29.3, 35],
            ),
            (
                "le bon total, mais une pente fausse",
                [4, 7, 9, 15, 19, 24],
                [9, 10.5, 12, 14, 15.5, 17],
            ),
            ("des signes qui alternent", [6, 4, 9, 7, 13], [5, 6.5, 7.5, 9, 11]),
            ("un seul signe, et un âge sans décès", [0, 2, 1, 3], [0.5, 2.4, 3.1, 4.2]),
            ("des écarts nuls", [7, 8, 12, 12, 11, 16, 15, 17], [6, 8, 10, 12, 14, 16, 18, 20]),
            ("des écarts minuscules", [10, 12, 15], [9.9, 12.1, 14.8]),
            ("un seul âge", [3], [4.5]),
        ]
    },
    outputs=[
        "la statistique de Pearson",
        "le degré de signification",
        "le nombre de séquences",
        "le nombre de séquences attendu",
    ],
    reference=validate,
    mistakes=[
        (
            lambda d, a: validate(d, a, variance=d),
            "la statistique de Pearson divise par les décès attendus, et non par les observés.",
        ),
        (
            with_pvalue(lambda law, a, b: law.cdf(min(a, b))),
            "le test des signes est bilatéral : il reste à doubler la probabilité.",
        ),
        (
            with_pvalue(lambda law, a, b: 2 * law.cdf(min(a, b))),
            "le double de la probabilité peut dépasser 1 : il faut alors le ramener à 1.",
        ),
        (
            with_pvalue(lambda law, a, b: min(2 * law.cdf(a), 1)),
            "le test des signes part du signe le plus rare, qui peut être le signe négatif.",
        ),
        (
            with_pvalue(lambda law, a, b: 2 * law.cdf(min(a, b) - 1)),
            "la somme des probabilités doit inclure la valeur observée : range s'arrête avant sa "
            "borne.",
        ),
        (
            with_pvalue(lambda law, a, b: min(2 * law.pmf(a), 1)),
            "vous ne prenez que la probabilité de la valeur observée, sans les plus extrêmes.",
        ),
        (
            lambda d, a: np.subtract(validate(d, a), [0, 0, 1, 0]),
            "vous comptez les changements de signe : il y a une séquence de plus.",
        ),
        (
            lambda d, a: validate(d, a, signs=np.where(d > a, 1, -1)),
            "vous comptez un écart nul comme négatif, au lieu de le retirer.",
        ),
        (
            lambda d, a: validate(d, a, signs=np.sign(d - a)),
            "les écarts nuls sont restés parmi vos signes : retirez-les avant de compter.",
        ),
        (
            lambda d, a: validate(d, a, signs=np.sign(d - a) - 0.5),
            "un écart nul compte parmi vos signes négatifs, et forme sa propre séquence : "
            "retirez-le avant de compter.",
        ),
    ],
    hints=[
        "Si `ecarts` contient les $D_x - A_x$, `ecarts[ecarts != 0] > 0` donne les signes, sous "
        "forme de booléens.",
        r"$\P(B \le r)$ est la somme des `comb(n, j)` pour $j$ de 0 à $r$, divisée par $2^n$. Pour "
        "les séquences, comparez `signes[1:]` à `signes[:-1]`.",
    ],
)
