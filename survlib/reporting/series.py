"""Ce qui s'estime sur la cohorte entière, puis sur chacun de ses groupes."""

import re
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.arrays import TOLERANCE, count_before, count_up_to
from ..core.french import format_number
from ..core.validation import Sample
from ..errors import DataError, EstimationWarning
from ..followup import median_followup
from ..product_limit import KaplanMeier, kaplan_meier
from ..quantiles import Quantile
from ..reading.words import fold


@dataclass(frozen=True, eq=False)
class Series:
    """Des sujets, leur courbe, leur suivi médian et les avertissements de l'estimation."""

    name: str
    sample: Sample
    curve: KaplanMeier
    followup: Quantile
    cautions: list[str]

    @property
    def reach(self) -> float:
        """Le temps jusqu'auquel la courbe est estimée ; l'infini si elle est tombée à 0."""
        last = self.curve.table.time[-1]
        return np.inf if self.curve(last) == 0 else float(last)

    def reaches(self, t: float) -> bool:
        """Vrai si la courbe est estimée en t."""
        return t <= self.reach * (1 + TOLERANCE)

    def events_by(self, t: float) -> float:
        """Le nombre d'événements observés jusqu'au temps t inclus."""
        risks = self.curve.table
        return float(risks.events[: count_up_to(risks.time, t)].sum())

    def interrupted_before(self, t: float) -> bool:
        """Vrai si des sujets entrent après que l'ensemble à risque a été vide, avant le temps t."""
        risks, entry = self.curve.table, self.sample.entry
        if entry is None:
            return False
        entered = count_up_to(np.sort(entry), risks.time)
        emptied = (entered == np.cumsum(risks.events + risks.censored)) | (
            risks.events == risks.at_risk
        )
        earlier = min(int(count_before(risks.time, t)), risks.time.size - 1)
        return bool(t < entry.min() or emptied[:earlier].any())

    def exact_interval(self, t: float) -> tuple[float, float] | None:
        """L'intervalle exact de S(t), s'il existe."""
        try:
            return self.curve.exact_interval(t)
        except DataError:
            return None


def estimate(name: str, sample: Sample, start: float | None) -> Series:
    """Avec des entrées tardives, le suivi se compte à partir de l'entrée."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", EstimationWarning)
        curve = kaplan_meier(sample.time, sample.event, entry=sample.entry, start=start)
    observed = sample.time if sample.entry is None else sample.time - sample.entry
    followup = median_followup(observed, sample.event)
    cautions = [str(warning.message) for warning in caught]
    if sample.entry is not None and sample.entry.min() > (start or 0) * (1 + TOLERANCE):
        first = format_number(sample.entry.min(), ".6g")
        cautions.append(
            f"Personne n'est observé avant le temps {first} : cette survie est celle des sujets "
            f"qui le dépassent, et non la survie depuis le temps {format_number(start or 0)}."
        )
    return Series(name, sample, curve, followup, cautions)


def natural_order(label: str) -> list[Any]:
    """Range « stade 2 » avant « stade 10 »."""
    parts = re.split(r"(\d+)", fold(label))
    return [int(part) if rank % 2 else part for rank, part in enumerate(parts)]
