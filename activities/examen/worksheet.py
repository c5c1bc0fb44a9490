"""Les calculs d'un portefeuille : les résultats viennent de ``survlib``, le détail de NumPy."""

from dataclasses import dataclass
from typing import Any

import numpy as np

import survlib as sl

from .portfolio import Portfolio


@dataclass(frozen=True)
class Estimate:
    """Un quotient, son erreur type et les bornes de son intervalle à 95 %."""

    q: float
    std_error: float
    lower: float
    upper: float


class Worksheet:
    """Ce qu'un candidat écrirait sur son brouillon."""

    def __init__(self, portfolio: Portfolio) -> None:
        self.portfolio = portfolio
        x, entry, exit, died = portfolio.age, portfolio.entry, portfolio.exit, portfolio.died

        table = sl.risk_table(exit, died, entry=entry)
        before, year = table.time <= x, (x < table.time) & (table.time <= x + 1)
        rows = year & (table.events > 0)
        self.t, self.n, self.d = table.time[rows], table.at_risk[rows], table.events[rows]
        self.censored = table.censored[rows]
        self.gamma = np.sqrt(np.sum(self.d / (self.n * (self.n - self.d))))
        self.n_before, self.d_before = table.at_risk[before], table.events[before]

        self.start, self.end = entry.clip(x, x + 1), exit.clip(x, x + 1)
        self.dies = died & (x < exit) & (exit <= x + 1)
        self.observed = int(np.sum(self.end > self.start))

        def rates(method: str) -> Any:
            return sl.mortality_rates(entry, exit, died, [x], method=method).to_frame().iloc[0]

        km, hoem = rates("kaplan-meier"), rates("hoem")
        self.km, self.hoem = (Estimate(r.q, r.std_error, r.lower, r.upper) for r in (km, hoem))
        self.deaths = int(hoem.deaths)
        self.central, self.initial = hoem.central_exposure, hoem.initial_exposure

    def is_regular(self) -> bool:
        """Vrai si aucune borne ne sort de ]0, 1[ et si toutes les formules ont un sens."""
        return (
            all(e.lower > 0.01 and e.upper < 0.99 for e in (self.km, self.hoem))
            and bool(np.all(self.n >= 5))
            and bool(np.all(self.d_before < self.n_before))
            and self.deaths < self.central - 0.05
        )
