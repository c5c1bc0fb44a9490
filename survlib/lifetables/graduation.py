"""Ce que rend un lissage ou un positionnement : des taux ajustés, âge par âge (chapitre 19)."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import FloatArray, IntArray, divide_or_nan
from ..core.french import format_number
from ..core.results import Result
from ..core.tables import Column
from .validation import GraduationTests, confront


@dataclass(frozen=True, eq=False, repr=False)
class Graduation(Result):
    """Des taux de mortalité ajustés, dans le modèle où D_x suit une loi de Poisson(E_x μ_x).

    Attributs :
        age: les âges x.
        deaths: les décès observés D_x.
        exposure: les expositions centrales E_x.
        mu: les taux ajustés μ_x, tenus pour constants de x à x + 1.
        df: les degrés de liberté que l'ajustement a dépensés.
    """

    age: IntArray
    deaths: FloatArray
    exposure: FloatArray
    mu: FloatArray
    df: float
    _caption: str
    _estimates: dict[str, tuple[float, float]]

    @property
    def q(self) -> FloatArray:
        """Les quotients ajustés, 1 − exp(−μ_x)."""
        return -np.expm1(-self.mu)

    @property
    def expected(self) -> FloatArray:
        """Les décès attendus d'après les taux ajustés, E_x μ_x."""
        return self.exposure * self.mu

    @property
    def residuals(self) -> FloatArray:
        """Les résidus de Pearson, (D_x − E_x μ_x) / √(E_x μ_x) ; NaN si rien n'est attendu."""
        return divide_or_nan(self.deaths - self.expected, np.sqrt(self.expected))

    @property
    def parameters(self) -> dict[str, float]:
        """Les paramètres estimés, par leur nom ; Whittaker-Henderson n'en a pas."""
        return {name: float(value) for name, (value, _) in self._estimates.items()}

    @property
    def std_error(self) -> dict[str, float]:
        """Leurs erreurs types, sous les mêmes noms."""
        return {name: float(error) for name, (_, error) in self._estimates.items()}

    def validation(self) -> GraduationTests:
        """Les tests du χ², de la déviance, des signes et des séquences."""
        return confront(self.deaths, self.expected, self.df)

    def _title(self) -> str:
        estimates = (
            f"{name} = {format_number(value, '.6g')} "
            f"(erreur type {format_number(error, '.3g', missing='non définie')})"
            for name, (value, error) in self._estimates.items()
        )
        return " ; ".join([self._caption, *estimates])

    def _columns(self) -> dict[str, Column]:
        return {
            "age": Column("âge", self.age),
            "deaths": Column("décès", self.deaths),
            "exposure": Column("exposition", self.exposure, ".1f"),
            "mu": Column("μ ajusté", self.mu, ".5f"),
            "q": Column("q ajusté", self.q, ".5f"),
            "expected": Column("décès attendus", self.expected, ".1f"),
            "residual": Column("résidu", self.residuals, ".2f"),
        }


def unweighted(D: FloatArray) -> str:
    """De quoi signaler, dans un titre, les âges qu'une pondération par les décès laisse de côté."""
    count = int(np.count_nonzero(D == 0))
    return f", poids nul pour {count} âge{'s' * (count > 1)} sans décès" if count else ""
