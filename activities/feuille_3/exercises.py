"""Feuille 3 : comparer et modéliser."""

from typing import Any

import numpy as np
from scipy.special import ndtri

import survlib as sl
from survlib.core.validation import validate
from survlib.course.authoring import Exercise, FloatArray
from survlib.partial_likelihood import PartialLikelihood

Pair = tuple[Any, Any]


def trial(**arguments: Any) -> dict[str, Any]:
    """Les arguments d'un essai, dont les listes deviennent des tableaux."""
    return {name: np.array(v) if isinstance(v, list) else v for name, v in arguments.items()}


def compare_counts(
    n1: FloatArray, n2: FloatArray, d1: FloatArray, d2: FloatArray, **options: Any
) -> sl.LogRankTest:
    """Le test d'une cohorte qui a ces effectifs : chaque date a ses propres sujets."""
    t = np.tile(np.arange(n1.size), 4)
    event, group = np.repeat([[1, 0, 1, 0], [1, 1, 2, 2]], n1.size, axis=1)
    weights = np.concatenate([d1, n1 - d1, d2, n2 - d2])
    return sl.logrank(t + 1, event, group, entry=t, weights=weights, **options)


def moments(n1: FloatArray, n2: FloatArray, d: FloatArray) -> Pair:
    d1 = np.minimum(d, n1)  # les moments ne dépendent pas du partage des événements
    details = compare_counts(n1, n2, d1, d - d1).details.to_frame()
    return details.expected_1.to_numpy(), details.variance_1.to_numpy()


def hoem(deaths: int, exposure: float, level: float) -> tuple[float, ...]:
    """Les décédés et les survivants comptent un an ; le dernier sujet complète l'exposition."""
    exit_age = np.minimum(exposure - np.arange(np.ceil(exposure)), 1)
    dead = np.arange(exit_age.size) < deaths
    rates = sl.mortality_rates(0 * exit_age, exit_age, dead, 0, level=level).to_frame()
    return tuple(rates[["q", "lower", "upper"]].to_numpy()[0])


def hoem_with(q: float, margin: float, low: float = 0, high: float = 1) -> tuple[float, ...]:
    """L'intervalle que donnerait cette marge, ramené entre ces limites."""
    return q, *np.clip([q - margin, q + margin], low, high)


def binomial_error(deaths: int, exposure: float) -> float:
    return np.sqrt(deaths * (1 - deaths / exposure)) / exposure


def exposures(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> tuple[float, ...]:
    rates = sl.mortality_rates(entry, end, dead, x, method="constant-hazard").to_frame()
    return tuple(rates[["deaths", "central_exposure", "initial_exposure"]].to_numpy()[0])


def exposures_with(
    spent: FloatArray, end: FloatArray, x: int, counted: Any, extended: Any
) -> tuple[float, ...]:
    """Les totaux, selon les décès que l'on compte et les sujets que l'on prolonge."""
    return counted.sum(), spent.sum(), spent.sum() + np.sum((x + 1 - end)[extended])


def in_year(t: FloatArray, x: int) -> Any:
    return (x < t) & (t <= x + 1)


def lived(entry: FloatArray, end: FloatArray, x: int) -> FloatArray:
    return end.clip(x, x + 1) - entry.clip(x, x + 1)


def birthday_shifted(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> Any:
    counted = (dead == 1) & (np.floor(end) == x)
    return exposures_with(lived(entry, end, x), end, x, counted, counted)


def censored_extended(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> Any:
    leaving = in_year(end, x)
    return exposures_with(lived(entry, end, x), end, x, leaving & (dead == 1), leaving)


def negative_times(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> Any:
    counted = in_year(end, x) & (dead == 1)
    return exposures_with(np.minimum(end, x + 1) - np.maximum(entry, x), end, x, counted, counted)


def logrank(time: FloatArray, event: FloatArray, group: FloatArray) -> Pair:
    test = sl.logrank(time, event, group)
    return test.score[0], test.statistic


def logrank_with_replacement(time: FloatArray, event: FloatArray, group: FloatArray) -> Pair:
    test = sl.logrank(time, event, group)
    table = test.details.to_frame()
    variance = table.expected_1 * table.at_risk_2 / (table.at_risk_1 + table.at_risk_2)
    return test.score[0], test.score[0] ** 2 / variance.sum()


def censored_first(time: FloatArray, event: FloatArray) -> FloatArray:
    """Les mêmes temps, chaque censure étant avancée juste avant les événements de sa date."""
    return time - 1e-3 * (event == 0)


def weighted(
    n1: FloatArray, n2: FloatArray, d1: FloatArray, d2: FloatArray, rho: float, gamma: float
) -> float:
    options = {"weighting": "fleming-harrington", "rho": rho, "gamma": gamma}
    return compare_counts(n1, n2, d1, d2, **options).statistic


def weighted_with(*, before: bool = True, pooled: bool = True, power: int = 2) -> Any:
    """Le test pondéré, avec une autre courbe ou une autre puissance du poids dans la variance."""

    def statistic(
        n1: FloatArray, n2: FloatArray, d1: FloatArray, d2: FloatArray, rho: float, gamma: float
    ) -> float:
        expected, variance = moments(n1, n2, d1 + d2)
        s = np.cumprod(1 - ((d1 + d2) / (n1 + n2) if pooled else d1 / n1))
        s = np.append(1, s[:-1]) if before else s
        k = s**rho * (1 - s) ** gamma
        return (k @ (d1 - expected)) ** 2 / (k**power @ variance)

    return statistic


def product_limit(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> Pair:
    rates = sl.mortality_rates(entry, end, dead, x, method="kaplan-meier").to_frame()
    return rates.q[0], rates.std_error[0]


def wrong_factor(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> Pair:
    q, error = product_limit(entry, end, dead, x)
    return q, error * q / (1 - q)


def whole_sum(entry: FloatArray, end: FloatArray, dead: FloatArray, x: int) -> Pair:
    q, km = product_limit(entry, end, dead, x)[0], sl.kaplan_meier(end, dead, entry=entry)
    return q, (1 - q) * km.std_error(x + 1) / km(x + 1)


def partial(
    time: FloatArray, event: FloatArray, x: FloatArray, beta: float, efron: bool = False
) -> float:
    likelihood = PartialLikelihood(validate(time, event), x[:, None], efron)
    return likelihood(np.array([beta])).log_likelihood


def jumps(time: FloatArray, event: FloatArray, x: FloatArray, beta: float) -> FloatArray:
    """Les sauts du risque de base, aux temps d'événement distincts."""
    likelihood = PartialLikelihood(validate(time, event), x[:, None], efron=False)
    return likelihood.deaths / likelihood(np.array([beta])).risk_sum


def predict(
    time: FloatArray, event: FloatArray, x: FloatArray, beta: float, profile: float
) -> Pair:
    return with_baseline(np.cumsum(jumps(time, event, x, beta)), beta * profile)


def with_baseline(hazard: FloatArray, log_ratio: float) -> Pair:
    return hazard, np.exp(-hazard * np.exp(log_ratio))


def ties_ignored(
    time: FloatArray, event: FloatArray, x: FloatArray, beta: float, profile: float
) -> Pair:
    deaths = np.unique(time[event == 1], return_counts=True)[1]
    return with_baseline(np.cumsum(jumps(time, event, x, beta) / deaths), beta * profile)


CENSORED_AT_RISK = "un sujet censuré à la date d'un événement est encore à risque à cette date."

RESIDENTS = {
    "des années entières": trial(
        entree=[80, 80, 79, 80], sortie=[80.5, 82, 83, 81.5], deces=[1, 0, 0, 1], x=80
    ),
    "des entrées et des censures en cours d'année": trial(
        entree=[79.5, 79, 80.4, 79.8, 80.1, 79.2],
        sortie=[81.5, 80.3, 81.7, 80.6, 80.8, 81.4],
        deces=[0, 1, 0, 0, 1, 1],
        x=80,
    ),
    "des sujets qui ne sont jamais observés à cet âge": trial(
        entree=[68, 68, 69, 71.5, 69.5, 68.5],
        sortie=[69.25, 72, 70.5, 73, 71.25, 69.75],
        deces=[1, 0, 1, 1, 0, 0],
        x=70,
    ),
    "des ex æquo, et des décès le jour d'un anniversaire": trial(
        entree=[59, 59, 59.5, 60, 60.5, 59, 60, 59],
        sortie=[60, 60.5, 60.5, 60.5, 62, 61, 61.5, 63],
        deces=[1, 1, 1, 0, 0, 1, 0, 0],
        x=60,
    ),
    "aucun décès dans l'année": trial(
        entree=[89, 90.25, 88], sortie=[91.5, 90.75, 89.5], deces=[1, 0, 1], x=90
    ),
}
COX = {
    "cinq sujets sans ex æquo": trial(
        temps=[2, 3, 5, 6, 8], evenement=[1, 0, 1, 0, 1], x=[1, 0, 0, 1, 0], beta=0.5
    ),
    "une covariable continue et des temps en désordre": trial(
        temps=[7, 1, 9, 4, 6], evenement=[1, 1, 0, 1, 0], x=[0.5, -1, 2, 0, 1.5], beta=-0.8
    ),
    "des événements ex æquo": trial(
        temps=[2, 2, 2, 5, 5, 7], evenement=[1, 1, 1, 1, 1, 0], x=[1, 1, 0, 0, 1, 0], beta=1.0
    ),
    "une censure à la date d'un événement": trial(
        temps=[3, 1, 3, 6, 8], evenement=[0, 1, 1, 1, 0], x=[2, 1, 0, 1, 0], beta=0.3
    ),
    "un coefficient nul, et des temps non entiers": trial(
        temps=[0.5, 0, 0.75, 0.5], evenement=[1, 1, 1, 0], x=[3, -1, 0, 2], beta=0.0
    ),
    "aucun événement": trial(temps=[4, 2], evenement=[0, 0], x=[1, 0], beta=0.7),
}

EXERCISES = [
    Exercise(
        name="attendus",
        cases={
            "un événement par date": trial(n1=[6, 5, 3], n2=[4, 4, 4], d=[1, 1, 1]),
            "des ex æquo": trial(n1=[19, 15, 14], n2=[21, 20, 20], d=[5, 1, 2]),
            "un seul sujet à la dernière date": trial(n1=[3, 2, 1], n2=[2, 0, 0], d=[2, 1, 1]),
            "deux sujets à la dernière date": trial(n1=[2, 1], n2=[1, 1], d=[1, 1]),
            "un groupe vide, puis une date où tous meurent": trial(
                n1=[1, 0, 0], n2=[5, 4, 3], d=[2, 1, 3]
            ),
        },
        outputs=["les attendus", "les variances"],
        reference=moments,
        mistakes=[
            (lambda n1, n2, d: moments(n2, n1, d), "vous rendez les attendus du groupe 2."),
            (
                lambda n1, n2, d: (d * n1 / (n1 + n2), d * n1 * n2 / (n1 + n2) ** 2),
                "il manque à la variance le facteur (n − d)/(n − 1) des tirages sans remise.",
            ),
            (
                lambda n1, n2, d: (
                    d * n1 / (n1 + n2),
                    np.where(n1 + n2 == 1, np.nan, moments(n1, n2, d)[1]),
                ),
                "avec un seul sujet à risque, la formule divise 0 par 0 ; la "
                "variance vaut alors 0.",
            ),
        ],
        hints=[
            "Commencez par l'effectif total `n`, puis par la part `n1 / n` du groupe 1.",
            "Quand $n_j = 1$, le numérateur est nul : `np.maximum(n - 1, 1)` "
            "évite la division par 0.",
        ],
    ),
    Exercise(
        name="hoem",
        cases={
            "un intervalle à 95 %": trial(D=40, E=500, niveau=0.95),
            "un autre niveau et une exposition non entière": trial(D=16, E=135.5, niveau=0.9),
            "très peu de décès": trial(D=1, E=6.75, niveau=0.95),
            "très peu de survivants": trial(D=3, E=4, niveau=0.99),
            "deux bornes hors de [0, 1]": trial(D=1, E=2.5, niveau=0.99),
            "aucun décès": trial(D=0, E=7, niveau=0.95),
        },
        outputs=["le quotient", "la borne inférieure", "la borne supérieure"],
        reference=hoem,
        mistakes=[
            (
                lambda d, e, level: hoem_with(d / e, ndtri(level / 2) * binomial_error(d, e)),
                "votre quantile est d'ordre (1 − α)/2 ; il doit être d'ordre 1 − α/2.",
            ),
            (
                lambda d, e, level: hoem_with(d / e, ndtri(level) * binomial_error(d, e)),
                "votre quantile est d'ordre 1 − α ; il faut laisser α/2 de chaque côté.",
            ),
            (lambda d, e, level: hoem(d, e, 0.95), "vous gardez 1,96 quel que soit le niveau."),
            (
                lambda d, e, level: hoem_with(d / e, ndtri((1 + level) / 2) * np.sqrt(d) / e),
                "il manque à la variance le facteur 1 − q.",
            ),
            (
                lambda d, e, level: hoem_with(
                    d / e, ndtri((1 + level) / 2) * binomial_error(d, e), low=-np.inf
                ),
                "une borne négative doit être ramenée à 0.",
            ),
            (
                lambda d, e, level: hoem_with(
                    d / e, ndtri((1 + level) / 2) * binomial_error(d, e), high=np.inf
                ),
                "une borne qui dépasse 1 doit être ramenée à 1.",
            ),
            (
                lambda d, e, level: hoem(d, e, level) if d else (0, np.nan, np.nan),
                "sans décès, la marge est nulle ; norm.interval rend NaN pour un écart type nul.",
            ),
        ],
        hints=[
            r"Avec $\alpha = 1 - \text{niveau}$, le quantile est "
            "`NormalDist().inv_cdf(1 - alpha / 2)`.",
            "Les fonctions `max` et `min` ramènent chaque borne dans $[0, 1]$.",
        ],
    ),
    Exercise(
        name="expositions",
        cases=RESIDENTS,
        outputs=["le nombre de décès", "l'exposition centrale", "l'exposition initiale"],
        reference=exposures,
        mistakes=[
            (
                lambda a, b, dead, x: (dead.sum(), *exposures(a, b, dead, x)[1:]),
                "vous comptez aussi les décès survenus à d'autres âges.",
            ),
            (
                lambda a, b, dead, x: np.array(exposures(a, b, dead, x))[[0, 1, 1]],
                "dans l'exposition initiale, les décédés de l'année comptent jusqu'à x + 1.",
            ),
            (censored_extended, "vous prolongez aussi les censurés jusqu'à x + 1."),
            (negative_times, "un sujet absent à cet âge reçoit une durée négative, au lieu de 0."),
            (birthday_shifted, "l'année d'âge est ]x, x + 1] : elle exclut x et contient x + 1."),
        ],
        hints=[
            "`np.clip(sortie, x, x + 1)` ramène chaque sortie dans l'année ; "
            "faites de même à l'entrée.",
            "L'exposition initiale ajoute `x + 1 - sortie` pour chaque décès de l'année.",
        ],
    ),
    Exercise(
        name="logrank",
        cases={
            "ni censure ni ex æquo": trial(
                temps=[1, 2, 3, 4, 5], evenement=[1, 1, 1, 1, 1], groupe=[1, 1, 2, 1, 2]
            ),
            "des censures et des temps en désordre": trial(
                temps=[9, 2, 6, 4, 11, 3, 7],
                evenement=[1, 1, 0, 1, 0, 0, 1],
                groupe=[1, 2, 2, 2, 1, 1, 2],
            ),
            "des événements ex æquo": trial(
                temps=[2, 2, 2, 4, 4, 5, 7, 8],
                evenement=[1, 1, 1, 1, 1, 0, 1, 0],
                groupe=[1, 1, 2, 1, 2, 1, 2, 2],
            ),
            "des censures à la date d'un événement": trial(
                temps=[1, 3, 3, 5, 5, 6, 9],
                evenement=[1, 0, 1, 1, 0, 1, 0],
                groupe=[1, 2, 1, 2, 2, 1, 2],
            ),
            "des temps non entiers, et le groupe 2 en premier": trial(
                temps=[0.5, 1.5, 0.25, 1.25, 0.75],
                evenement=[1, 1, 1, 1, 0],
                groupe=[2, 1, 2, 2, 1],
            ),
            "un événement au temps 0": trial(
                temps=[2, 0, 5, 3], evenement=[1, 1, 0, 1], groupe=[2, 1, 2, 1]
            ),
            "aucun événement dans le groupe 1": trial(
                temps=[4, 6, 1, 3, 5], evenement=[0, 0, 1, 1, 1], groupe=[1, 1, 2, 2, 2]
            ),
        },
        outputs=["l'écart U", "la statistique du log-rank"],
        reference=logrank,
        mistakes=[
            (lambda t, e, g: logrank(t, e, 3 - g), "vous rendez l'écart du groupe 2, ou E − O."),
            (
                lambda t, e, g: (logrank(t, e, g)[0], sl.logrank(t, e, g).shortcut),
                "vous calculez le raccourci Σ (O − E)²/E ; il faut diviser U² par la variance V.",
            ),
            (
                lambda t, e, g: logrank(t[e == 1], e[e == 1], g[e == 1]),
                "les censurés doivent figurer parmi les sujets à risque tant qu'ils sont suivis.",
            ),
            (logrank_with_replacement, "avec des ex æquo, il faut le facteur (n − d)/(n − 1)."),
            (lambda t, e, g: logrank(censored_first(t, e), e, g), CENSORED_AT_RISK),
        ],
        hints=[
            "Parcourez les dates distinctes, que donne `np.unique(temps[evenement == 1])`.",
            "À la date `t`, les sujets à risque sont `temps >= t`. Cumulez l'écart et sa variance.",
        ],
    ),
    Exercise(
        name="ponderation",
        cases={
            "sans pondération": trial(
                n1=[6, 5, 3], n2=[4, 4, 4], d1=[1, 1, 0], d2=[0, 0, 1], rho=0, gamma=0
            ),
            "un poids précoce": trial(
                n1=[6, 5, 3], n2=[4, 4, 4], d1=[1, 1, 0], d2=[0, 0, 1], rho=1, gamma=0
            ),
            "un poids tardif et des ex æquo": trial(
                n1=[12, 8, 4], n2=[8, 7, 6], d1=[3, 2, 1], d2=[1, 0, 2], rho=0, gamma=1
            ),
            "deux exposants": trial(
                n1=[9, 7, 6, 2], n2=[9, 8, 4, 3], d1=[2, 0, 1, 1], d2=[1, 3, 1, 0], rho=2, gamma=0.5
            ),
            "une courbe qui tombe à 0 à la dernière date": trial(
                n1=[3, 2, 1], n2=[2, 2, 1], d1=[1, 1, 1], d2=[0, 1, 1], rho=0.5, gamma=0
            ),
        },
        outputs=["la statistique"],
        reference=weighted,
        mistakes=[
            (weighted_with(before=False), "vous lisez Ŝ en t, et non juste avant t."),
            (weighted_with(power=1), "dans la variance, le poids doit être élevé au carré."),
            (weighted_with(pooled=False), "la courbe doit être celle des deux groupes réunis."),
            (
                lambda n1, n2, d1, d2, rho, gamma: weighted(n1, n2, d1, d2, gamma, rho),
                "vous avez échangé les exposants : rho porte sur Ŝ, et gamma sur 1 − Ŝ.",
            ),
        ],
        hints=[
            "`np.cumprod(1 - d / n)` donne la survie juste **après** chaque date.",
            "Décalez ce tableau d'un rang, en plaçant un 1 en tête.",
        ],
    ),
    Exercise(
        name="quotient",
        cases=RESIDENTS,
        outputs=["le quotient", "l'erreur type"],
        reference=product_limit,
        mistakes=[
            (wrong_factor, "la racine de la somme de Greenwood se multiplie par 1 − q, non par q."),
            (
                lambda a, b, dead, x: product_limit(0 * a, b, dead, x),
                "un sujet n'est pas à risque avant son entrée.",
            ),
            (whole_sum, "la somme de Greenwood ne doit porter que sur les décès de l'année."),
            (
                lambda a, b, dead, x: product_limit(a - 1e-3, b, dead, x),
                "un sujet qui entre à l'âge d'un décès n'est pas encore à risque à cet âge.",
            ),
            (
                lambda a, b, dead, x: product_limit(a + 1e-3, b + 1e-3, dead, x),
                "l'année d'âge est ]x, x + 1] : elle exclut x et contient x + 1.",
            ),
        ],
        hints=[
            "`np.unique(..., return_counts=True)` donne les âges distincts des "
            "décès et leur nombre.",
            "À l'âge `t`, les sujets à risque sont `(entree < t) & (t <= sortie)`.",
        ],
    ),
    Exercise(
        name="vraisemblance",
        cases=COX,
        outputs=["la log-vraisemblance"],
        reference=partial,
        mistakes=[
            (
                lambda t, e, x, beta: np.exp(partial(t, e, x, beta)),
                "vous rendez la vraisemblance, sans logarithme.",
            ),
            (
                lambda t, e, x, beta: partial(t, 1 + 0 * e, x, beta),
                "seuls les événements apportent un terme ; un censuré ne figure "
                "qu'aux dénominateurs.",
            ),
            (
                lambda t, e, x, beta: partial(t[e == 1], e[e == 1], x[e == 1], beta),
                "les censurés doivent figurer aux dénominateurs tant qu'ils sont suivis.",
            ),
            (
                lambda t, e, x, beta: partial(t + 1e-3 * np.arange(t.size), e, x, beta),
                "vous départagez les ex æquo par leur rang ; ils ont tous le "
                "même ensemble à risque.",
            ),
            (
                lambda t, e, x, beta: partial(t, e, x, beta, efron=True),
                "c'est la méthode d'Efron ; celle de Breslow ne retire personne du dénominateur.",
            ),
            (lambda t, e, x, beta: partial(censored_first(t, e), e, x, beta), CENSORED_AT_RISK),
        ],
        hints=[
            "Avec la méthode de Breslow, chaque événement apporte son terme, ex æquo ou non.",
            "Le dénominateur du sujet `i` est la somme de `np.exp(beta * x)` sur "
            "`temps >= temps[i]`.",
        ],
    ),
    Exercise(
        name="breslow",
        cases={
            description: arguments | {"profil": profile}
            for (description, arguments), profile in zip(
                COX.items(), [1, 2, -0.5, 0, 3, 1], strict=True
            )
        },
        outputs=["le risque cumulé de base", "la survie prédite"],
        reference=predict,
        mistakes=[
            (
                lambda t, e, x, beta, p: with_baseline(np.cumsum(jumps(t, e, x, 0)), beta * p),
                "c'est Nelson-Aalen ; au dénominateur, chaque sujet doit peser exp(βx).",
            ),
            (
                lambda t, e, x, beta, p: with_baseline(jumps(t, e, x, beta), beta * p),
                "les sauts du risque de base ne sont pas cumulés.",
            ),
            (
                lambda t, e, x, beta, p: predict(t, e, x, beta, 0),
                "vous rendez la survie de base ; multipliez le risque cumulé par exp(β × profil).",
            ),
            (ties_ignored, "le numérateur d'un saut est le nombre d'événements de la date, non 1."),
            (
                lambda t, e, x, beta, p: predict(censored_first(t, e), e, x, beta, p),
                CENSORED_AT_RISK,
            ),
            (
                lambda t, e, x, beta, p: predict(t, e, x - x.mean(), beta, p - x.mean()),
                "vous centrez la covariable ; le risque de base est celui d'un sujet où x = 0.",
            ),
        ],
        hints=[
            "Procédez comme pour Nelson-Aalen, en remplaçant l'effectif par une somme de poids.",
            "Le rapport `np.exp(beta * profil)` multiplie le risque cumulé, dans l'exponentielle.",
        ],
    ),
]
