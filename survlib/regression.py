"""Le modèle de Cox et le risque de base de Breslow (chapitre 10)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import check_choice
from .core.arrays import FloatArray, Values, step, unwrap
from .core.covariates import Design, read_covariates
from .core.french import counted
from .core.results import ChiSquareTest, Listing, Result, ratio_columns
from .core.tables import Column
from .core.validation import Sample, validate
from .errors import DataError
from .partial_likelihood import PartialLikelihood, maximise, risk_ranks
from .risk import RiskTable, describe, read, tabulate


@dataclass(frozen=True, eq=False, repr=False)
class CoxModel(Result):
    """Un modèle de Cox ajusté : λ(t | x) = λ₀(t) exp(β′x).

    Attributs :
        names: les noms des covariables ; « bras=B » est l'indicatrice d'une modalité.
        coef: les coefficients β̂.
        std_error: leurs erreurs types.
        covariance: l'inverse de l'information observée.
        log_likelihood: le logarithme de la vraisemblance partielle en β̂.
        wald_test: le test de Wald de β = 0.
        score_test: le test du score.
        likelihood_ratio_test: le test du rapport de vraisemblance.
        schoenfeld: les résidus de Schoenfeld, une ligne par décès ; les colonnes sont ``time``
            puis ``residual_…`` pour chaque covariable.
    """

    names: tuple[str, ...]
    coef: FloatArray
    std_error: FloatArray
    covariance: FloatArray
    log_likelihood: float
    wald_test: ChiSquareTest
    score_test: ChiSquareTest
    likelihood_ratio_test: ChiSquareTest
    schoenfeld: Listing
    _risks: RiskTable
    _design: Design
    _centre: FloatArray
    _hazard_at_centre: FloatArray

    def baseline_hazard(self, t: ArrayLike) -> Values:
        """Le risque cumulé en x = 0, par la formule de Breslow, même avec ``ties="efron"``."""
        return self._hazard(t, np.zeros(self.coef.size))

    def survival(self, t: ArrayLike, x: Any) -> Values:
        """La survie prédite exp(−Λ̂₀(t) exp(β̂′x)) d'un sujet.

        Paramètres :
            t: un temps ou un tableau de temps.
            x: ses covariables, dans leur ordre, dans un dictionnaire ou dans un tableau d'une
                ligne. Une variable qualitative se donne par sa modalité.
        """
        return unwrap(np.exp(-self._hazard(t, self._design.profile(x))))

    def _hazard(self, t: ArrayLike, x: FloatArray) -> Values:
        hazard = read(self._risks, self._hazard_at_centre, t, before=0)
        with np.errstate(divide="ignore", over="ignore"):  # loin du centre, 0 et ∞ sont justes
            return unwrap(np.exp(np.log(hazard) + (x - self._centre) @ self.coef))

    def _title(self) -> str:
        return f"Modèle de Cox : {describe(self._risks)} ; intervalle du rapport à 95 %"

    def _columns(self) -> dict[str, Column]:
        return ratio_columns(self.names, self.coef, self.std_error)


def cox(
    time: ArrayLike,
    event: ArrayLike,
    covariates: Any,
    *,
    ties: str = "efron",
    entry: ArrayLike | None = None,
) -> CoxModel:
    """Ajuste un modèle à risques proportionnels ; voir ``kaplan_meier`` pour les données.

    Paramètres :
        covariates: une colonne, ou plusieurs dans un tableau ou un dictionnaire. Un texte ou
            un type catégoriel donne une indicatrice par modalité, sauf la première.
        ties: le traitement des ex æquo, ``"efron"`` ou ``"breslow"``.

    Exemples :
        >>> model = cox([2, 4, 5, 7, 10, 12], [1, 1, 0, 1, 1, 1], [1, 0, 1, 1, 0, 0])
        >>> model.coef.round(3)
        array([1.073])
    """
    sample = validate(time, event, entry)
    design, x = read_covariates(covariates, {"time": time, "event": event, "entry": entry})
    names = design.names
    if sample.event.sum() < x.shape[1]:
        events = counted(int(sample.event.sum()), "événement")
        raise DataError(f"Il y a {events} pour {counted(x.shape[1], 'coefficient')} à estimer.")

    reduced, centre, scale = standardise(x, sample)
    efron = check_choice(ties, "ties", ["efron", "breslow"]) == "efron"
    likelihood = PartialLikelihood(sample, reduced, efron)
    null, best = maximise(likelihood, names)
    covariance = np.linalg.inv(best.information) / np.outer(scale, scale)

    statistics: dict[str, Any] = {
        "de Wald": best.beta @ best.information @ best.beta,
        "du score": null.score @ np.linalg.solve(null.information, null.score),
        "du rapport de vraisemblance": max(2 * (best.log_likelihood - null.log_likelihood), 0),
    }
    wald, score, ratio = (
        ChiSquareTest(float(value), len(names), f"Test {name}")
        for name, value in statistics.items()
    )
    table = tabulate(sample)
    breslow = np.cumsum(likelihood.deaths / best.risk_sum)
    return CoxModel(
        names,
        best.beta / scale,
        np.sqrt(np.diag(covariance)),
        covariance,
        best.log_likelihood,
        wald,
        score,
        ratio,
        schoenfeld_residuals(likelihood, best.mean, scale, names),
        table,
        design,
        centre,
        step(likelihood.time, breslow, table.time, before=0),
    )


def standardise(x: FloatArray, sample: Sample) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Les covariables centrées réduites, leur centre et leur échelle.

    Un sujet qui n'est à risque à aucun temps d'événement n'entre pas dans la vraisemblance :
    ses covariables, si extrêmes soient-elles, ne doivent pas non plus fixer l'échelle.
    """
    first, last = risk_ranks(sample, np.sort(sample.time[sample.event]))
    present = first < last
    used = x[present]
    centre, scale = used.mean(axis=0), np.where(np.ptp(used, axis=0) > 0, used.std(axis=0), 1)
    return np.where(present[:, None], x - centre, 0) / scale, centre, scale


def schoenfeld_residuals(
    likelihood: PartialLikelihood, mean: FloatArray, scale: FloatArray, names: tuple[str, ...]
) -> Listing:
    """Pour chaque décès, ses covariables moins leur moyenne pondérée sur l'ensemble à risque."""
    rank = likelihood.rank
    expected = likelihood.total(rank, mean)[rank] / likelihood.deaths[rank, None]
    residuals = (likelihood.x[likelihood.dead] - expected) * scale
    columns = {"time": Column("temps", likelihood.time[rank], ".6g")}
    for name, values in zip(names, residuals.T, strict=True):
        columns[f"residual_{name}"] = Column(name, values, ".4f")
    return Listing("Résidus de Schoenfeld", columns)
