"""Les rubriques du compte rendu : des phrases et des tableaux."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from ..comparison import LogRankTest, logrank
from ..core.arrays import IntArray
from ..core.french import counted, format_number
from ..core.tables import Column, Table
from ..errors import DataError
from ..exact import poisson_interval
from ..quantiles import Quantile
from .series import Series

Section: TypeAlias = list[str | Table]
UNREACHED = "hors du suivi"
BOUNDS = ("borne inf.", "borne sup.")


def table(
    title: str, labels: Sequence[str], rows: Sequence[Sequence[Any]], specs: Sequence[str]
) -> Table:
    """Un tableau donné ligne par ligne, et affiché en entier."""
    columns = zip(labels, zip(*rows, strict=True), specs, strict=True)
    built = tuple(Column(label, np.array(values, object), spec) for label, values, spec in columns)
    return Table(title, built, most=len(rows))


def counts(series: list[Series]) -> Section:
    """Les effectifs, où se voit une indicatrice inversée."""
    rows = []
    for one in series:
        time, event = one.sample.time, one.sample.event
        rows.append([one.name, time.size, event.sum(), np.sum(~event), time.min(), time.max()])
    labels = ["groupe", "sujets", "événements", "censures", "temps min.", "temps max."]
    return [table("", labels, rows, [".10g"] * 4 + [".6g"] * 2)]


def survival(series: list[Series], horizon: float | None, start: float) -> Section:
    """Ŝ en quelques temps ronds et à l'horizon ; elle n'est jamais reportée hors du suivi."""
    # Quelques durées extrêmes ne doivent pas repousser tous les temps dans la queue de la courbe.
    times = round_times(start, float(np.quantile(series[0].sample.time, 0.95)))
    if horizon is not None:
        times = sorted({*times, horizon})
    section: Section = ["Estimation de Kaplan-Meier, avec son intervalle log-log à 95 %."]
    for one in series:
        km, rows = one.curve, []
        for t in times:
            known = one.reaches(t)
            values = [km(t), km.std_error(t), *km.interval(t)] if known else [UNREACHED, *"———"]
            rows.append([t, km.table.at_risk_at(t), *values])
        labels = ["temps", "à risque", "survie", "erreur type", *BOUNDS]
        title = one.name if one is series[0] else f"Groupe « {one.name} »"
        section.append(table(title, labels, rows, [".10g"] * 2 + [".3f"] * 4))
        section += [f"Attention. {caution}" for caution in one.cautions]
    return [*section, *exact_survival(series, times)]


def exact_survival(series: list[Series], times: list[float]) -> Section:
    """L'intervalle exact, aux temps où il existe."""
    rows = [
        [one.name, t, one.events_by(t), *bounds]
        for one, t in product(series, times)
        if (bounds := one.exact_interval(t))
    ]
    if not rows:
        return []
    labels = ["groupe", "temps", "événements", *BOUNDS]
    return [
        "Tant que personne n'est censuré, ou qu'aucun événement n'a eu lieu, il existe aussi un "
        "intervalle exact. Préférez-le, surtout si les événements ou les survivants sont rares.",
        table("Survie, intervalle exact à 95 %", labels, rows, [".10g"] * 3 + [".3f"] * 2),
    ]


def rates(series: list[Series], start: float) -> Section:
    """Les événements rapportés au temps passé à risque, compté à partir de ``start``."""
    rows = []
    for one in series:
        time, events, entry = one.sample.time, one.sample.event.sum(), one.sample.entry
        since = start if entry is None else np.maximum(entry, start)
        with np.errstate(over="ignore"):
            exposure = np.sum(np.maximum(time - since, 0))
            known = 0 < exposure < np.inf
            values = [events / exposure, *poisson_interval(events, exposure)] if known else "———"
        rows.append([one.name, events, exposure, *values])
    labels = ["groupe", "événements", "exposition", "taux", *BOUNDS]
    title = "Événements par unité de temps à risque, intervalle exact de Poisson à 95 %"
    return [
        table(title, labels, rows, [".10g"] * 2 + [".7g"] + [".3g"] * 3),
        "Ce taux et son intervalle supposent un risque constant. Si le risque varie, le taux n'est "
        "qu'une moyenne, qui dépend de la durée du suivi : ne l'utilisez pas pour comparer.",
    ]


def round_times(first: float, last: float) -> list[float]:
    """Au plus six temps ronds de ]first, last]."""
    if last <= first + 1e-100:
        return [last]
    power = 10.0 ** math.floor(math.log10((last - first) / 6))
    step = next(k * power for k in (1, 2, 5, 10, 20) if (last - first) / (k * power) <= 6)
    ranks = range(math.floor(first / step) + 1, math.floor(last / step) + 1)
    return [float(f"{rank * step:.12g}") for rank in ranks]


def summaries(series: list[Series], horizon: float | None) -> Section:
    """Sans horizon, la moyenne est restreinte au dernier temps où tous les groupes sont suivis."""
    medians = quantiles("Médiane de survie", series, [one.curve.median() for one in series])
    tau = horizon or min(series[0].sample.time.max(), *(one.reach for one in series))
    if tau == 0:
        return [medians]
    rows = []
    for one in series:
        if one.reaches(tau):
            mean = one.curve.restricted_mean(tau)
            # Sans événement, une erreur type nulle ne veut pas dire que la moyenne est connue.
            bounds = (mean.lower, mean.upper) if mean.std_error > 0 else (np.nan, np.nan)
            rows.append([one.name, mean.value, mean.std_error, *bounds])
        else:
            rows.append([one.name, UNREACHED, *"———"])
    title = f"Moyenne restreinte à {format_number(tau, '.6g')}, intervalle à 95 %"
    spec = f".{min(max(3 - math.floor(math.log10(tau)), 0), 10)}f"
    return [medians, table(title, ["groupe", "moyenne", "erreur type", *BOUNDS], rows, [spec] * 5)]


def quantiles(title: str, series: list[Series], values: list[Quantile]) -> Table:
    """Une médiane par groupe, avec son intervalle."""
    rows = [
        [one.name, *(column.cell(column.values) for column in q._columns().values())]
        for one, q in zip(series, values, strict=True)
    ]
    return table(f"{title}, intervalle à 95 %", ["groupe", "médiane", *BOUNDS], rows, [".6g"] * 4)


def least_expected(test: LogRankTest) -> float:
    """Le plus petit attendu, sans les dates où un groupe reste seul et n'est comparé à rien."""
    details = test.details.to_frame()
    compared = (details.filter(like="at_risk_") > 0).sum(axis=1) > 1
    return float(details[compared].filter(like="expected_").sum().min())


def comparison(series: list[Series], code: IntArray) -> Section:
    """Le test du log-rank, ou la raison de son absence."""
    sample, names = series[0].sample, [one.name for one in series[1:]]
    if len(names) < 2:
        return ["Il n'y a qu'un groupe : rien à comparer."]
    try:
        test = logrank(sample.time, sample.event, code, entry=sample.entry)
    except DataError as error:
        return [str(error)]
    rows = list(zip(names, test.observed, test.expected, strict=True))
    freedom = f"{counted(test.df, 'degré')} de liberté"
    p = "< 0,0001" if test.pvalue < 1e-4 else f"= {format_number(test.pvalue, '.3g')}"
    reading = (
        "Au seuil de 5 %, l'égalité des courbes est rejetée ; cela ne dit pas que le groupe est "
        "la cause de l'écart."
        if test.pvalue < 0.05
        else "Au seuil de 5 %, l'égalité des courbes n'est pas rejetée ; cela ne la prouve pas."
    )
    caution = (
        "Un groupe attend moins de 5 événements pendant qu'un autre est suivi : ce degré de "
        "signification est approximatif, et peut être trop petit (chapitre 9)."
    )
    return [
        table("Événements", ["groupe", "observés", "attendus"], rows, [".10g", ".10g", ".2f"]),
        f"Test du log-rank : χ² = {format_number(test.statistic, '.3f')}, {freedom}, p {p}.",
        reading,
        *[caution] * bool(least_expected(test) < 5),
    ]


def followup(series: list[Series]) -> Section:
    """Le suivi médian de chaque groupe."""
    since = "" if series[0].sample.entry is None else " depuis l'entrée"
    title = f"Suivi médian{since} (Kaplan-Meier inversé)"
    return [quantiles(title, series, [one.followup for one in series])]
