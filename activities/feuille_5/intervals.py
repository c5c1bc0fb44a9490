"""La censure par intervalle : la vraisemblance d'une loi, et l'algorithme de Turnbull."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.stats import weibull_min

from survlib.course.authoring import Exercise, FloatArray

INF = np.inf


def bounds(*pairs: tuple[float, float]) -> dict[str, Any]:
    lower, upper = np.array(pairs, dtype=float).T
    return {"gauche": lower, "droite": upper}


def log_likelihood(
    lower: FloatArray, upper: FloatArray, k: float, b: float, **changes: Any
) -> float:
    """La log-vraisemblance ; ``changes`` y remplace un facteur par sa version fausse."""
    law = weibull_min(k, scale=b)
    exact = changes.get("exact", lambda law, t: law.pdf(t))
    between = changes.get("between", lambda law, u, v: law.sf(u) - law.sf(v))
    pairs = zip(lower, upper, strict=True)
    return np.log([exact(law, u) if u == v else between(law, u, v) for u, v in pairs]).sum()


def with_factor(**changes: Any) -> Callable[..., float]:
    return lambda *data: log_likelihood(*data, **changes)


def masses(
    lower: FloatArray, upper: FloatArray, points: FloatArray, steps: int, **changes: Any
) -> FloatArray:
    """Les masses de Turnbull ; ``changes`` y remplace un calcul par sa version fausse."""
    inside = changes.get("inside", lambda u, v, t: t == u if u == v else u < t <= v)
    seen = np.array([[inside(u, v, t) for t in points] for u, v in zip(lower, upper, strict=True)])
    mass = np.full(points.size, 1 / points.size)
    for _ in range(steps):
        mass = mass * (1 / (seen @ mass) @ seen) / changes.get("subjects", lower.size)
    return mass


def with_points(inside: Callable[[float, float, float], bool]) -> Callable[..., FloatArray]:
    return lambda *data: masses(*data, inside=inside)


def unshared(lower: FloatArray, upper: FloatArray, points: FloatArray, steps: int) -> FloatArray:
    """Chaque sujet donne à un point toute sa masse, et le total n'est ramené à 1 qu'à la fin."""
    counts = np.array([np.sum((lower < t) & (t < upper) | (t == upper)) for t in points])
    return counts**steps / np.sum(counts**steps)


LIKELIHOOD = Exercise(
    name="intervalles",
    cases={
        "un seul intervalle": bounds((2, 5)) | {"k": 1.5, "b": 4},
        "trois intervalles": bounds((1, 3), (6, 12), (2, 8)) | {"k": 2, "b": 7},
        "des censures à gauche et à droite": bounds((0, 4), (9, INF), (3, 6)) | {"k": 1.2, "b": 10},
        "des durées exactes": bounds((5, 5), (2, 6), (11, 11), (5, 5)) | {"k": 3, "b": 8},
        "un risque décroissant, et un sujet dont nous ne savons rien": (
            bounds((0, 1.5), (0, INF), (2.5, 2.5), (4, INF)) | {"k": 0.6, "b": 3.5}
        ),
        "des densités supérieures à 1": bounds((0.2, 0.2), (0.25, 0.25)) | {"k": 4, "b": 0.25},
        "des survies minuscules": bounds((1, 2), (14, 15), (16, INF)) | {"k": 2, "b": 2},
    },
    outputs=["la log-vraisemblance"],
    reference=log_likelihood,
    mistakes=[
        (
            lambda *data: np.exp(log_likelihood(*data)),
            "vous rendez la vraisemblance, et non son logarithme.",
        ),
        (lambda *data: -log_likelihood(*data), "vous rendez l'opposé de la log-vraisemblance."),
        (
            lambda lower, upper, k, b: log_likelihood(lower, upper, k, b ** (1 / k)),
            "la puissance k porte sur t/b, et pas seulement sur t.",
        ),
        (
            with_factor(between=lambda law, u, v: law.sf(u) / law.sf(v)),
            "le logarithme d'une différence n'est pas la différence des logarithmes.",
        ),
        (
            with_factor(between=lambda law, u, v: law.pdf(v) if v < INF else law.sf(u)),
            "vous datez l'événement de la visite qui le constate.",
        ),
        (
            with_factor(exact=lambda law, t: 0),
            "pour une durée exacte, S(u) − S(v) est nul : il faut la densité.",
        ),
        (
            with_factor(exact=lambda law, t: law.pdf(t) / law.sf(t)),
            "pour une durée exacte, il reste à multiplier le risque instantané par la survie.",
        ),
        (
            with_factor(exact=lambda law, t: law.pdf(t) * law.kwds["scale"]),
            "il manque à la densité le facteur 1/b, qui vient de la dérivée de t/b.",
        ),
        (
            with_factor(between=lambda law, u, v: law.cdf(v) - law.cdf(u)),
            "la machine arrondit F(u) et F(v) à 1, et leur différence à 0 : soustrayez les "
            "survies.",
        ),
    ],
    hints=[
        "La formule de $S$ donne bien 1 en 0, et 0 en `np.inf` : seules les durées exactes "
        "demandent un traitement à part.",
        r"La densité est $f(t) = (k/b)\,(t/b)^{k-1}\,S(t)$. Formez le tableau des facteurs, puis "
        "sommez leurs logarithmes.",
    ],
)

VISITS = bounds((0, 4), (1, 6), (0, 2), (3, 6))

TURNBULL = Exercise(
    name="turnbull",
    cases={
        name: subjects | {"points": np.array(points, dtype=float), "etapes": steps}
        for name, subjects, points, steps in [
            ("une étape", bounds((0, 2), (0, 5), (1, 5)), [2, 5], 1),
            ("une étape, sur trois points", VISITS, [2, 4, 6], 1),
            ("deux étapes", VISITS, [2, 4, 6], 2),
            ("un point sur une borne de gauche", bounds((0, 3), (3, 7), (0, 7), (3, 7)), [3, 7], 3),
            ("des censures à droite", bounds((0, 5), (2, INF), (6, 9), (7, INF)), [5, 9, INF], 4),
            (
                "des durées exactes et des censures à droite, comme pour Kaplan-Meier",
                bounds((1, 1), (2, INF), (3, 3), (3, INF), (4.5, 4.5), (6, INF)),
                [1, 3, 4.5, INF],
                30,
            ),
            ("un point qui ne convient à personne", bounds((0, 2), (4, 8)), [1, 3, 5, 7], 2),
            ("aucune étape", VISITS, [2, 4, 6], 0),
        ]
    },
    outputs=["les masses"],
    reference=masses,
    mistakes=[
        (
            lambda *data: masses(*data, subjects=1),
            "il reste à diviser le total reçu par le nombre de sujets.",
        ),
        (
            lambda lower, upper, points, steps: masses(
                lower, upper, points, steps, subjects=points.size
            ),
            "vous divisez par le nombre de points, et non par le nombre de sujets.",
        ),
        (
            unshared,
            "chaque sujet ne distribue qu'un poids 1 : divisez ses parts par la masse totale de "
            "ses points compatibles.",
        ),
        (
            lambda lower, upper, points, steps: masses(lower, upper, points, min(steps, 1)),
            "vos masses ne bougent plus après la première étape : chaque partage se fait en "
            "proportion des dernières masses.",
        ),
        (
            lambda lower, upper, points, steps: masses(lower, upper, points, steps + 1),
            "vous faites une étape de trop.",
        ),
        (
            with_points(lambda u, v, t: u <= t <= v),
            "la borne de gauche est exclue : à cette visite, l'événement n'avait pas eu lieu.",
        ),
        (
            with_points(lambda u, v, t: u < t <= v),
            "quand u = v, l'intervalle ]u, v] est vide : le point u doit rester compatible.",
        ),
    ],
    hints=[
        "Construisez une fois pour toutes un tableau de booléens, avec une ligne par sujet et une "
        "colonne par point. `gauche[:, None] < points` a cette forme.",
        "À chaque étape, multipliez ce tableau par les masses, divisez chaque ligne par sa somme, "
        "puis faites la moyenne de chaque colonne.",
    ],
)
