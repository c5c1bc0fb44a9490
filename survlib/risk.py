"""La table des risques (t_j, n_j, d_j) : le seul résumé des données que lisent les estimateurs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import check_number, check_times
from .core.arrays import (
    TOLERANCE,
    FloatArray,
    Values,
    count_before,
    count_up_to,
    first_of_ties,
    running_total,
    sort_flagged,
    step,
    unwrap,
)
from .core.french import counted, format_number
from .core.results import Result
from .core.tables import Column
from .core.validation import Sample, validate
from .errors import DataError, warn


@dataclass(frozen=True, eq=False, repr=False)
class RiskTable(Result):
    """Une ligne par temps de sortie distinct, qu'il porte des événements ou des censures.

    Attributs :
        time: les temps, par ordre croissant.
        at_risk: le nombre n_j de sujets à risque, c'est-à-dire tels que entrée < t_j ≤ sortie.
        events: le nombre d_j d'événements.
        censored: le nombre de censures.
    """

    time: FloatArray
    at_risk: FloatArray
    events: FloatArray
    censored: FloatArray
    _entry_time: FloatArray
    _entering: FloatArray

    def at_risk_at(self, t: ArrayLike) -> Values:
        """Le nombre de sujets à risque en un temps quelconque : entrés avant t, pas encore sortis.

        Exemples :
            >>> risk_table([2, 5, 5, 9], [1, 1, 0, 1]).at_risk_at([0, 5, 6, 10])
            array([4., 3., 1., 0.])
        """
        t = check_times(t)
        entered = total_before(self._entry_time, self._entering, t)
        return unwrap(entered - total_before(self.time, self.events + self.censored, t))

    def _title(self) -> str:
        return f"Table des risques : {describe(self)}"

    def _columns(self) -> dict[str, Column]:
        return {
            "time": Column("temps", self.time, ".6g"),
            "at_risk": Column("à risque", self.at_risk.astype(np.int64)),
            "events": Column("évén.", self.events.astype(np.int64)),
            "censored": Column("cens.", self.censored.astype(np.int64)),
        }


def risk_table(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
) -> RiskTable:
    """Compte, à chaque temps observé, les sujets à risque, les événements et les censures.

    Un sujet censuré en t est encore à risque en t : à égalité, les événements passent d'abord.

    Paramètres :
        time: le temps de sortie de chaque sujet, positif ou nul.
        event: 1 ou ``True`` pour un événement, 0 ou ``False`` pour une censure.
        entry: le temps d'entrée, si des sujets ne sont pas observés depuis l'origine.
        weights: le nombre entier de sujets que représente chaque ligne.

    Exemples :
        >>> risk_table([2, 5, 5, 9], [1, 1, 0, 1])
        Table des risques : 4 sujets, 3 événements
        temps  à risque  évén.  cens.
            2         4      1      0
            5         3      1      1
            9         1      1      0
    """
    return tabulate(validate(time, event, entry, weights))


def tabulate(sample: Sample) -> RiskTable:
    """La table des risques d'un échantillon déjà validé."""
    if sample.weights is None:
        exits, event = sort_flagged(sample.time, sample.event)
        first = first_of_ties(exits)
        left = np.append(first, exits.size)  # le rang compte ceux qui sont déjà sortis
        events = np.diff(running_total(event)[left])
    else:
        sample = sample.select(sample.weights > 0)
        sample = sample.select(np.argsort(sample.time))
        exits, weights = sample.time, np.asarray(sample.weights)
        first = first_of_ties(exits)
        left = running_total(np.add.reduceat(weights, first))
        events = np.add.reduceat(weights * sample.event, first)
    time, already_left, total = exits[first], left[:-1], left[-1:].astype(float)
    censored = np.subtract(left[1:], already_left, dtype=float)
    censored -= events

    if sample.entry is None:  # tous sont là dès l'origine, temps 0 compris
        entry_time, entering, entered = np.array([-np.inf]), total, total
    else:
        entry_time, entering = count_distinct(sample.entry, sample.weights)
        entered = total_before(entry_time, entering, time)
    return RiskTable(time, entered - already_left, events, censored, entry_time, entering)


def count_distinct(times: FloatArray, weights: FloatArray | None) -> tuple[FloatArray, FloatArray]:
    """Les temps distincts aux arrondis près, triés, et l'effectif de chacun."""
    if weights is None:
        times, weights = np.sort(times), np.ones(times.size)
    else:
        order = np.argsort(times)
        times, weights = times[order], weights[order]
    first = first_of_ties(times)
    return times[first], np.add.reduceat(weights, first)


def total_before(times: FloatArray, counts: FloatArray, t: ArrayLike) -> FloatArray:
    """La somme des effectifs dont le temps précède strictement t."""
    return running_total(counts)[count_before(times, t)]


def describe(table: RiskTable) -> str:
    """« 45 sujets, 24 événements » : une indicatrice inversée se voit à cette ligne."""
    subjects = counted(table.events.sum() + table.censored.sum(), "sujet")
    return f"{subjects}, {counted(table.events.sum(), 'événement')}"


def curve_table(sample: Sample, start: float | None) -> tuple[RiskTable, str]:
    """La table d'une courbe estimée sachant T ≥ ``start``, et la phrase qui la décrit."""
    table, note = tabulate(sample), ""
    if start is not None:
        kept = sample.time >= check_number(start, "start", 0) * (1 - TOLERANCE)
        left = float(total_before(table.time, table.events + table.censored, start))
        if table.time[-1] < start * (1 - TOLERANCE):
            raise DataError(f"Tous les sujets sont sortis avant start = {format_number(start)}.")
        table = tabulate(sample.select(kept))
        note = f", sachant T ≥ {format_number(start)} ({counted(left, 'sortie')} avant ce temps)"
    if sample.entry is not None:
        warn_if_interrupted(table)
    return table, describe(table) + note


def warn_if_interrupted(table: RiskTable) -> None:
    """Avertit si l'ensemble à risque se vide alors que d'autres sujets doivent encore entrer."""
    n, time = table.at_risk[:-1], table.time[:-1]
    entered = step(table._entry_time, np.cumsum(table._entering), time, before=0)
    remaining = entered - np.cumsum(table.events + table.censored)[:-1]
    gaps = np.flatnonzero((remaining == 0) | (table.events[:-1] == n))
    if gaps.size:
        gap = time[gaps[-1]]
        later = table._entry_time[count_up_to(table._entry_time, gap) :]
        restart = later[0] if remaining[gaps[-1]] == 0 else table.time[gaps[-1] + 1]
        warn(
            f"L'ensemble à risque se vide au temps {format_number(gap)} alors que d'autres sujets "
            "entrent ensuite : la courbe ne relie pas les deux périodes. Estimez la survie "
            f"conditionnelle à un temps plus tardif, par exemple avec start={restart:.12g}."
        )


def warn_if_beyond(table: RiskTable, t: ArrayLike) -> None:
    """Avertit si t dépasse le dernier temps de suivi, sauf si la courbe est tombée à 0."""
    beyond = np.any(np.asarray(t) > table.time[-1] * (1 + TOLERANCE))
    if beyond and not np.any(table.events == table.at_risk):
        warn(
            f"Le suivi s'arrête au temps {format_number(table.time[-1], '.6g')} : au-delà, la "
            "courbe n'est pas estimée, et c'est sa dernière valeur qui est reportée."
        )


def read(table: RiskTable, values: FloatArray, t: ArrayLike, before: float) -> Values:
    """Lit en t un escalier dont les marches sont aux temps de la table."""
    t = check_times(t)
    warn_if_beyond(table, t)
    if t.ndim == 1:  # pour lire aux temps d'événement, il n'y a rien à chercher
        jumps = np.flatnonzero(table.events > 0)
        if t.size == jumps.size and np.array_equal(t, table.time[jumps]):
            return values[jumps]
    return unwrap(step(table.time, values, t, before))
