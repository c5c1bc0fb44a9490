"""Ce qui se lit dans une table de mortalité : le prix d'une rente, et les espérances de vie."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import exprel

import survlib as sl
from survlib.course.authoring import Exercise, FloatArray

Pair = tuple[FloatArray, FloatArray]


def closed(first: int, survivors: FloatArray) -> sl.MortalityTable:
    """La table où personne n'atteint l'âge qui suit le dernier."""
    alive = np.append(survivors, 0)
    return sl.mortality_table(first + np.arange(alive.size), survivors=alive)


def price(ages: FloatArray, survivors: FloatArray, x: int, i: float, m: int, n: float) -> float:
    term = None if n == np.inf else int(n)
    return float(closed(ages[0], survivors).annuity(x, i, term=term, deferral=m))


def both_expectancies(survivors: FloatArray) -> list[Any]:
    table = closed(0, survivors)
    return [table.expectancy(table.age, method=name) for name in ("uniform", "constant-force")]


def annuity(
    ages: FloatArray, survivors: FloatArray, x: int, i: float, m: int, n: float, **changes: Any
) -> float:
    """La valeur de la rente ; ``changes`` y remplace un calcul par sa version fausse."""
    alive = survivors[ages >= x]
    payments = alive * changes.get("v", 1 / (1 + i)) ** np.arange(alive.size)
    return payments[m : int(min(m + n, alive.size))].sum() / changes.get("among", alive[0])


def contract(
    first: int, survivors: list[float], x: int, i: float, m: int, n: float
) -> dict[str, Any]:
    table = {"ages": first + np.arange(len(survivors)), "survivants": np.array(survivors)}
    return table | {"x": x, "i": i, "m": m, "n": n}


def expectancies(survivors: FloatArray, **changes: Any) -> Pair:
    """Les deux espérances, par récurrence ; ``changes`` y remplace un calcul par un calcul faux."""
    p = np.append(survivors[1:], 0) / survivors
    with np.errstate(divide="ignore"):
        years = changes.get("years", lambda p: ((1 + p) / 2, exprel(np.log(p))))(p)
    found = np.zeros((2, p.size + 1))
    for x in reversed(range(p.size)):
        found[:, x] = np.array(years)[:, x] + p[x] * found[:, x + 1]
    return found[0, :-1], found[1, :-1]


def with_years(years: Callable[[FloatArray], Pair]) -> Callable[[FloatArray], Pair]:
    """Des espérances fausses, d'après la part de l'année vécue sous chaque hypothèse."""
    return lambda survivors: expectancies(survivors, years=years)


def summed_forward(survivors: FloatArray) -> tuple[FloatArray, ...]:
    """Les années vécues, cumulées depuis le premier âge."""
    lived = [-np.diff(e * survivors, append=0) for e in expectancies(survivors)]
    return tuple(np.cumsum(years) / survivors for years in lived)


def truncated(survivors: FloatArray) -> Pair:
    """Les années vécues à risque constant, rangées dans un tableau du type de ``survivors``."""

    def years(p: FloatArray) -> Pair:
        return (1 + p) / 2, (survivors * exprel(np.log(p))).astype(survivors.dtype) / survivors

    return expectancies(survivors, years=years)


ALIVE: list[float] = [1000, 900, 700, 400, 100]

ANNUITY = Exercise(
    name="rente",
    cases={
        "une rente sans différé, jusqu'au décès": contract(0, ALIVE, 0, 0.02, 0, np.inf),
        "un âge au milieu de la table": contract(0, ALIVE, 2, 0.05, 0, np.inf),
        "une table qui commence à 95 ans": contract(95, [800, 500, 200, 50], 96, 0.03, 0, np.inf),
        "trois versements au plus": contract(60, ALIVE, 60, 0.04, 0, 3),
        "une rente différée": contract(60, ALIVE, 61, 0.1, 2, np.inf),
        "deux versements, différés d'un an": contract(60, ALIVE, 60, 0.03, 1, 2),
        "un taux nul, et une table qui finit par des zéros": contract(
            100, [1, 0.6, 0.25, 0, 0], 101, 0.0, 0, 10
        ),
        "un taux négatif, et un seul versement": contract(60, ALIVE, 61, -0.01, 1, 1),
        "le dernier âge de la table": contract(60, ALIVE, 64, 0.02, 0, np.inf),
        "toutes les échéances tombent après la table": contract(60, ALIVE, 62, 0.02, 3, 5),
    },
    outputs=["la valeur de la rente"],
    reference=price,
    mistakes=[
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m + 1, n),
            "le premier versement a lieu à l'âge x + m, et non un an plus tard.",
        ),
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m, n + 1),
            "vous comptez un versement de trop : le dernier a lieu à l'âge x + m + n − 1.",
        ),
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m, max(n - m, 0)),
            "les n versements se comptent à partir de la fin du différé.",
        ),
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m, n, among=alive[0]),
            "la personne est en vie à l'âge x : divisez par les survivants de cet âge.",
        ),
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m, n, v=1 - i),
            "le facteur d'actualisation est 1/(1 + i), et non 1 − i.",
        ),
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m, n, v=1 + i),
            "vous multipliez par (1 + i) à chaque année d'attente, au lieu de diviser.",
        ),
        (
            lambda ages, alive, x, i, m, n: annuity(ages, alive, x, i, m, n) * (1 + i) ** m,
            "l'actualisation part d'aujourd'hui : elle porte aussi sur les années du différé.",
        ),
        (
            lambda ages, alive, x, i, m, n: (
                annuity(ages, alive, x + m, i, 0, n) / (1 + i) ** m if x + m in ages else 0
            ),
            "la personne peut mourir pendant le différé : divisez par les survivants de l'âge x.",
        ),
    ],
    hints=[
        "Le tableau `k = ages - x` donne le délai de chaque âge. L'âge `x` est à l'indice "
        "`x - ages[0]`.",
        "Le filtre `(m <= k) & (k < m + n)` garde les échéances. Il convient aussi quand `n` est "
        "infini, ce que `range` refuse, ou quand la table s'arrête trop tôt.",
    ],
)

EXPECTANCIES = Exercise(
    name="esperances",
    cases={
        name: {"survivants": np.array(survivors)}
        for name, survivors in [
            ("deux âges", [100, 40]),
            ("cinq âges", ALIVE),
            ("des années sans décès", [50, 50, 30, 30, 30, 10]),
            ("une année où les décès sont très rares", [100_000, 99_990, 60_000]),
            ("des proportions de survivants", [1, 0.75, 0.2, 0.01]),
            ("un seul âge", [7]),
        ]
    },
    outputs=["l'espérance à décès uniformes", "l'espérance à risque constant"],
    reference=both_expectancies,
    mistakes=[
        (
            with_years(lambda p: (p, exprel(np.log(p)))),
            "c'est l'espérance abrégée : il manque la demi-année vécue l'année du décès.",
        ),
        (
            with_years(lambda p: (np.ones_like(p), exprel(np.log(p)))),
            "vous comptez l'année du décès en entier, et non pour moitié.",
        ),
        (
            lambda alive: tuple(e * alive / alive[0] for e in expectancies(alive)),
            "à chaque âge, il faut diviser par les survivants de cet âge, et non du premier.",
        ),
        (
            lambda alive: tuple(-np.diff(e * alive, append=0) / alive for e in expectancies(alive)),
            "vous ne comptez que l'année en cours : ajoutez toutes les suivantes.",
        ),
        (
            summed_forward,
            "vous cumulez les années depuis le premier âge : il faut celles qui restent à vivre.",
        ),
        (
            truncated,
            "vos années vécues sont tronquées dans un tableau d'entiers : créez-le avec np.zeros, "
            "et non avec np.zeros_like ou une copie de survivants.",
        ),
        (
            with_years(lambda p: ((1 + p) / 2, (p - 1) / np.log(p))),
            "pour une année sans décès, la formule donne 0/0, et ce NaN gagne les âges précédents.",
        ),
        (
            with_years(lambda p: ((1 + p) / 2, exprel(np.log(p)) * (p < 1))),
            "une année sans décès est vécue en entier par tous les survivants.",
        ),
        (
            with_years(lambda p: ((1 + p) / 2, np.where(p > 0, exprel(np.log(p)), 0.5))),
            "sous la seconde hypothèse, la dernière année ne compte pas : son risque est infini.",
        ),
    ],
    hints=[
        r"`np.append(survivants[1:], 0)` donne les $\ell_{x+1}$. Calculez d'abord les années "
        "vécues à chaque âge ; `np.where` permet de corriger celles d'une année sans décès.",
        "Pour cumuler un tableau `a` à partir de la fin : `np.cumsum(a[::-1])[::-1]`.",
    ],
)
