"""La forme d'une loi de Weibull, racine de l'équation de la vraisemblance profilée."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax

import survlib as sl
from survlib.course.authoring import Exercise, FloatArray

Fit = tuple[float, float]


def maximum(time: FloatArray, event: FloatArray, low: float, high: float) -> Fit:
    if np.any(time[event == 1] < time.max()):
        found = sl.parametric(time, event, law="weibull")
        if low < 1 / found.scale < high:
            return 1 / found.scale, np.exp(found.coef[0])
    return np.nan, np.nan


def fit(time: FloatArray, event: FloatArray, low: float, high: float, **changes: Any) -> Fit:
    """La forme et l'échelle ; ``changes`` y remplace un calcul par sa version fausse."""
    if not event.any():
        return np.nan, np.nan
    logs = np.log(time)
    mean = changes.get("mean", logs[event == 1].mean())

    def slope(k: float) -> float:
        return 1 / k + mean - softmax(k * logs) @ logs

    if slope(low) * slope(high) < 0:
        k = brentq(slope, low, high)
    else:
        k = changes.get("otherwise", (np.nan, np.nan))[int(slope(high) > 0)]
    count = changes.get("count", event.sum())
    return k, np.exp((logsumexp(k * logs) - np.log(count)) / k)


def with_fit(wrong: Callable[..., dict[str, Any]]) -> Callable[..., Fit]:
    """L'ajustement, avec les changements que ``wrong`` tire des quatre arguments."""
    return lambda *data: fit(*data, **wrong(*data))


def overflowed(time: FloatArray, event: FloatArray, low: float, high: float) -> Fit:
    """La dichotomie sur les temps bruts, qui prend un débordement pour une valeur négative."""
    if np.isnan(fit(time, event, low, high)[0]):
        return np.nan, np.nan
    logs = np.log(time)
    while high - low > 1e-8:
        k = (low + high) / 2
        rising = 1 / k + logs[event == 1].mean() > time**k @ logs / np.sum(time**k)
        low, high = (k, high) if rising else (low, k)
    return low, (np.sum(time**low) / event.sum()) ** (1 / low)


def wrong_half(time: FloatArray, event: FloatArray, low: float, high: float) -> Fit:
    """La dichotomie qui garde la moitié sans racine, et finit sur la borne de cette moitié."""
    root = fit(time, event, low, high)[0]
    if np.isnan(root):
        return np.nan, np.nan
    end = high if root < (low + high) / 2 else low
    return fit(time, event, end, end, otherwise=(end, end))


def search(durations: str, low: float, high: float) -> dict[str, Any]:
    """Les arguments d'un essai, d'après des durées où « + » marque une censure.

    Ce sont des flottants : dans la page, la puissance d'un entier déborde sans prévenir.
    """
    words = durations.split()
    return {
        "temps": np.array([float(word.rstrip("+")) for word in words]),
        "evenement": np.array([int(not word.endswith("+")) for word in words]),
        "bas": low,
        "haut": high,
    }


WEIBULL = Exercise(
    name="weibull",
    cases={
        "aucune censure": search("2 3 5 8 9", 0.5, 10),
        "des censures, dans le désordre": search("12 5+ 7 20+ 3 15 7 9+", 0.5, 10),
        "un risque décroissant, et une petite échelle": search("0.001 0.01 0.05+ 0.2 0.9", 0.1, 5),
        "un seul événement": search("4+ 6 9+ 11+", 0.1, 20),
        "des âges en jours, dont les puissances débordent": search(
            "1+ 31100 31450 31600+ 31700 31800 32000+", 1, 200
        ),
        "des durées très inégales, et une borne lointaine": search("1 40 300 2500+", 0.01, 500),
        "la racine est après la borne haute": search("2 3 5 8 9", 0.5, 2),
        "la racine est avant la borne basse": search("2 3 5 8 9", 2.5, 10),
        "tous les événements au plus grand temps": search("3+ 8 5+ 8", 0.1, 50),
        "aucun événement": search("3+ 5+ 8+", 0.1, 10),
    },
    outputs=["la forme", "l'échelle"],
    reference=maximum,
    mistakes=[
        (
            lambda time, event, low, high: fit(time, np.ones_like(event), low, high),
            "vous comptez les censures comme des événements.",
        ),
        (
            lambda time, event, low, high: fit(time[event == 1], event[event == 1], low, high),
            "vous écartez les censures, qui comptent pourtant dans les sommes de puissances.",
        ),
        (
            with_fit(lambda time, *_: {"mean": np.log(time).mean()}),
            "le deuxième terme de g est la moyenne des logarithmes des seuls temps d'événement.",
        ),
        (
            with_fit(lambda time, *_: {"count": time.size}),
            "dans l'échelle, la somme se divise par le nombre d'événements, et non de sujets.",
        ),
        (
            lambda time, event, low, high: fit(time / time.max(), event, low, high),
            "après avoir changé d'unité, il reste à ramener l'échelle dans l'unité de départ.",
        ),
        (
            with_fit(lambda time, event, low, high: {"otherwise": (low, high)}),
            "sans changement de signe, la dichotomie finit sur une borne, qui n'est pas une "
            "racine.",
        ),
        (
            lambda time, event, low, high: (
                fit(time, event, low, high) if np.isfinite(time**high).all() else (np.nan, np.nan)
            ),
            "une puissance déborde, et g vaut NaN : divisez les temps par le plus grand d'entre "
            "eux.",
        ),
        (
            wrong_half,
            "vous gardez la mauvaise moitié : g décroît, donc sa racine est à droite d'un point "
            "où elle est positive.",
        ),
        (
            overflowed,
            "votre dichotomie s'arrête là où une puissance déborde : divisez les temps par le "
            "plus grand d'entre eux.",
        ),
    ],
    hints=[
        "Écrivez une fonction `g(k)` à l'intérieur de la vôtre, sur les temps divisés par "
        "`temps.max()`. Elle a une racine entre les bornes si elle est positive en `bas` et "
        "négative en `haut`.",
        "Si `g` est positive au milieu, celui-ci remplace `bas` ; sinon, il remplace `haut`. "
        "À la fin, multipliez l'échelle trouvée par `temps.max()`.",
    ],
)
