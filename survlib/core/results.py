"""Ce que les résultats ont en commun : ils sont figés et s'affichent en tableaux français."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import chdtrc, ndtr

from .arguments import normal_quantile
from .arrays import FloatArray
from .french import format_level
from .tables import Column, Table

if TYPE_CHECKING:
    import pandas as pd

#: En dessous, un degré de signification s'affiche comme une inégalité, et jamais comme 0.
SMALLEST_PVALUE = 1e-15


class Result(ABC):
    """Un résultat décrit son titre et ses colonnes ; l'affichage et ``to_frame`` en découlent."""

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _columns(self) -> dict[str, Column]: ...

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def to_frame(self) -> "pd.DataFrame":
        """Le tableau complet, sans arrondi, en ``DataFrame`` pandas."""
        import pandas as pd

        columns = self._columns().items()
        return pd.DataFrame({name: np.atleast_1d(column.values) for name, column in columns})

    def _table(self) -> Table:
        return Table(self._title(), tuple(self._columns().values()))

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def bound_columns(lower: Any, upper: Any, spec: str = ".4f") -> dict[str, Column]:
    """Les deux colonnes d'un intervalle."""
    return {"lower": Column("borne inf.", lower, spec), "upper": Column("borne sup.", upper, spec)}


def ratio_columns(
    names: tuple[str, ...], coef: FloatArray, std_error: FloatArray
) -> dict[str, Column]:
    """Les colonnes d'un modèle à risques proportionnels, avec les rapports exp(β̂)."""
    margin = normal_quantile(0.95) * std_error
    with np.errstate(over="ignore"):
        ratio, lower, upper = np.exp([coef, coef - margin, coef + margin])
    return {
        "covariate": Column("covariable", names),
        "coef": Column("coefficient", coef, ".4f"),
        "std_error": Column("erreur type", std_error, ".4f"),
        "hazard_ratio": Column("rapport de risques", ratio, ".3f"),
        **bound_columns(lower, upper, ".3f"),
        "pvalue": Column("p", 2 * ndtr(-np.abs(coef / std_error)), ".3g", floor=SMALLEST_PVALUE),
    }


@dataclass(frozen=True, repr=False)
class Estimate(Result):
    """Une estimation asymptotiquement normale.

    Attributs :
        value: l'estimation.
        std_error: son erreur type.
        lower: la borne inférieure de l'intervalle, estimation − z × erreur type.
        upper: sa borne supérieure.
    """

    value: float
    std_error: float
    lower: float
    upper: float
    _caption: str

    def _title(self) -> str:
        return self._caption

    def _columns(self) -> dict[str, Column]:
        return {
            "value": Column("estimation", self.value, ".4f"),
            "std_error": Column("erreur type", self.std_error, ".4f"),
            **bound_columns(self.lower, self.upper),
        }


def normal_estimate(name: str, value: float, std_error: float, level: float) -> Estimate:
    """Une estimation munie de son intervalle symétrique."""
    margin = normal_quantile(level) * std_error
    caption = f"{name}, intervalle à {format_level(level)}"
    return Estimate(value, std_error, value - margin, value + margin, caption)


@dataclass(frozen=True, eq=False, repr=False)
class ChiSquareTest(Result):
    """Un test dont la statistique suit, sous l'hypothèse nulle, à peu près une loi du χ².

    Attributs :
        statistic: la statistique de test.
        df: le nombre de degrés de liberté, qui après un lissage peut ne pas être entier.
    """

    statistic: float
    df: float
    _caption: str

    @property
    def pvalue(self) -> float:
        """Le degré de signification."""
        return float(chdtrc(self.df, self.statistic))

    def _title(self) -> str:
        return self._caption

    def _columns(self) -> dict[str, Column]:
        return {
            "statistic": Column("statistique", self.statistic, ".3f"),
            "df": Column("degrés de liberté", self.df, ".1f" if self.df % 1 else ".0f"),
            "pvalue": Column("p", self.pvalue, ".3g", floor=SMALLEST_PVALUE),
        }


@dataclass(frozen=True, eq=False, repr=False)
class Listing(Result):
    """Un tableau de détail, à afficher tel quel ou à lire avec ``to_frame()``."""

    _caption: str
    _content: dict[str, Column]

    def _title(self) -> str:
        return self._caption

    def _columns(self) -> dict[str, Column]:
        return self._content
