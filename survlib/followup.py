"""Les six mesures du suivi d'une cohorte (chapitre 12)."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import check_choice
from .core.arrays import TOLERANCE, BoolArray, FloatArray, IntArray, count_before, count_up_to
from .core.results import Result
from .core.tables import Column
from .core.validation import check_aligned, refuse, validate
from .product_limit import KaplanMeier, greenwood_sum, kaplan_meier, product_limit
from .quantiles import Quantile, crossing_time
from .risk import count_distinct, describe, tabulate


def reverse_kaplan_meier(
    time: ArrayLike, event: ArrayLike, *, ties: str = "deaths-first"
) -> KaplanMeier:
    """Estime la survie G(t) = P(C > t) du temps de censure : les deux issues échangent leurs rôles.

    Dans la table rendue, les « événements » sont les censures, et l'effectif de leur ligne est le
    dénominateur du facteur.

    Paramètres :
        time: le temps de sortie de chaque sujet.
        event: l'indicatrice d'événement habituelle, sans l'inverser.
        ties: avec ``"deaths-first"``, un sujet décédé en t n'est plus exposé à la censure en t ;
            avec ``"flip"``, l'indicatrice est seulement inversée, et il l'est encore.

    Exemples :
        >>> reverse_kaplan_meier([3, 6, 6, 10], [1, 1, 0, 0])(6)
        0.5
    """
    sample = validate(time, event)
    if check_choice(ties, "ties", ["deaths-first", "flip"]) == "flip":
        return kaplan_meier(sample.time, ~sample.event)
    usual = tabulate(sample)
    exposed = np.where(usual.censored > 0, usual.at_risk - usual.events, usual.at_risk)
    table = replace(usual, at_risk=exposed, events=usual.censored, censored=usual.events)
    summary = f"censure de {describe(usual)}"
    return KaplanMeier(table, product_limit(table), greenwood_sum(table), 0, summary)


def median_followup(
    time: ArrayLike,
    event: ArrayLike,
    *,
    ties: str = "deaths-first",
    method: str = "log-log",
    level: float = 0.95,
) -> Quantile:
    """Le suivi médian : la médiane de ``reverse_kaplan_meier``, avec son intervalle.

    Exemples :
        >>> median_followup([3, 6, 6, 6, 6, 10, 14], [1, 1, 1, 0, 0, 0, 0]).value
        8.0
    """
    median = reverse_kaplan_meier(time, event, ties=ties).median(method=method, level=level)
    return replace(median, _caption=median._caption.replace("Médiane", "Suivi médian"))


@dataclass(frozen=True, repr=False)
class FollowupMeasures(Result):
    """Les médianes des six mesures comparées par Schemper et Smith.

    Attributs :
        observation: le temps d'observation de tous les sujets.
        censoring: le temps d'observation des seuls censurés.
        end_of_study: le recul, de l'origine à la date de point.
        known: le temps connu, qui est le recul pour les décédés et la censure pour les autres.
        reverse_kaplan_meier: la courbe de Kaplan-Meier inversée.
        korn: le suivi potentiel de Korn.
    """

    observation: float
    censoring: float
    end_of_study: float
    known: float
    reverse_kaplan_meier: float
    korn: float

    def _title(self) -> str:
        return "Six mesures du suivi"

    def _columns(self) -> dict[str, Column]:
        names = ["temps d'observation", "temps de censure", "recul", "temps connu"]
        names += ["Kaplan-Meier inversé", "Korn"]
        medians = [getattr(self, field.name) for field in fields(self)]
        return {"measure": Column("mesure", names), "median": Column("médiane", medians, ".6g")}


def followup_measures(
    time: ArrayLike, event: ArrayLike, time_to_end: ArrayLike
) -> FollowupMeasures:
    """Les médianes des six mesures du suivi.

    Celle de Korn coûte un temps proportionnel au nombre de sujets multiplié par le nombre de
    temps de perte de vue distincts. Sa courbe peut remonter : la médiane est lue au premier
    passage par 1/2.

    Paramètres :
        time: le temps de sortie de chaque sujet.
        event: 1 pour un événement, 0 pour une censure.
        time_to_end: le recul de chaque sujet. Celui qui est censuré plus tôt est perdu de vue.

    Exemples :
        >>> measures = followup_measures([1, 2, 9], [1, 1, 0], [5, 7, 9])
        >>> measures.observation, measures.end_of_study
        (2.0, 7.0)
    """
    sample = validate(time, event)
    end = validate(time_to_end, event, time_name="time_to_end").time
    check_aligned({"time": time, "time_to_end": time_to_end})
    x, dead = sample.time, sample.event
    refuse(
        x > end * (1 + TOLERANCE),
        "La sortie a lieu après la date de point",
        "Ce qui survient après cette date est ignoré : censurez le sujet à la date de point.",
    )
    return FollowupMeasures(
        observation=float(np.median(x)),
        censoring=np.nan if dead.all() else float(np.median(x[~dead])),
        end_of_study=float(np.median(end)),
        known=float(np.median(np.where(dead, end, x))),
        reverse_kaplan_meier=median_followup(x, dead).value,
        korn=crossing_time(*korn_curve(x, dead, end), 0.5),
    )


def korn_curve(x: FloatArray, dead: BoolArray, end: FloatArray) -> tuple[FloatArray, FloatArray]:
    """P(Cp > t | Ca > t) P(Ca > t), où Ca est le recul et Cp le temps jusqu'à la perte de vue.

    Chaque t a sa propre courbe de Kaplan-Meier, celle des sujets dont le recul dépasse t. Elles
    avancent toutes ensemble, d'une perte de vue à la suivante ; les décès sortent d'abord.
    """
    lost = ~dead & (x < end * (1 - TOLERANCE))
    times, _ = count_distinct(np.concatenate([x[lost], end]), None)
    exit_rank, end_rank = count_before(times, x), count_up_to(times, end) - 1

    def eligible(ranks: IntArray) -> IntArray:
        """Pour chaque t, combien de ces reculs dépassent t."""
        return ranks.size - np.cumsum(np.bincount(ranks, minlength=times.size))

    curve = eligible(end_rank) / x.size
    for j in np.unique(exit_rank[lost]):
        d = eligible(end_rank[lost & (exit_rank == j)])
        n = d + eligible(end_rank[exit_rank > j])
        curve[j:] *= 1 - d[j:] / np.maximum(n[j:], 1)
    return times, curve
