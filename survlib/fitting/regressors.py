"""Les covariables d'un modèle paramétrique : facultatives, centrées réduites et estimables."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from ..core.covariates import Design, read_covariates
from ..core.french import format_number, listed
from ..errors import DataError

SEPARATION = (
    "Cela arrive quand les covariables séparent les sujets, par exemple les événements des "
    "censures, ou quand l'une d'elles a une valeur démesurée. Vérifiez-les, ou retirez-en une."
)


@dataclass(frozen=True, eq=False)
class Regressors:
    """Les calculs se font sur (x − centre)/scale, qui ne dépend pas de l'unité d'une covariable."""

    design: Design
    centre: FloatArray
    scale: FloatArray

    def profile(self, x: Any) -> FloatArray:
        """Les covariables centrées réduites d'un sujet."""
        if self.design.levels:
            return (self.design.profile(x) - self.centre) / self.scale
        if x is not None:
            raise DataError("Ce modèle n'a pas de covariable : ne donnez pas « x ».")
        return np.empty(0)


def read_regressors(
    covariates: Any, others: Mapping[str, Any], used: BoolArray, event: BoolArray
) -> tuple[Regressors, FloatArray]:
    """Le codage et la matrice réduite ; seules les lignes ``used`` pèsent dans la vraisemblance."""
    if not np.any(event & used):
        raise DataError(
            "Il n'y a aucun événement : la vraisemblance croît quand le risque tend vers 0. "
            "Vérifiez le codage ; sinon, poisson_interval(0, exposition) majore un risque constant."
        )
    if covariates is None:
        return Regressors(Design({}), np.empty(0), np.empty(0)), np.empty((used.size, 0))
    design, x = read_covariates(covariates, others)
    kept = x[used]
    check_levels(design, kept, event[used])
    centre = np.median(kept, axis=0)  # une valeur aberrante emporterait la moyenne loin de tous
    scale = np.where(np.ptp(kept, axis=0) > 0, kept.std(axis=0), np.inf)
    kept = (kept - kept.mean(axis=0)) / scale
    values, vectors = np.linalg.eigh(kept.T @ kept / len(kept))
    if values[0] < 1e-10:
        share = np.abs(vectors[:, values < 1e-10]).max(axis=1)
        names = listed(f"« {design.names[j]} »" for j in np.flatnonzero(share > 1e-3))
        raise DataError(
            f"Coefficient non estimable pour {names} : une colonne est constante ou se déduit des "
            "autres (colinéarité). Retirez les colonnes superflues."
        )
    return Regressors(design, centre, scale), (x - centre) / scale


def check_levels(design: Design, x: FloatArray, event: BoolArray) -> None:
    """Chaque modalité, et chaque valeur d'une variable binaire, doit compter un événement."""
    first = 0
    for name, levels in design.levels.items():
        block = x[:, first : first + max(len(levels) - 1, 1)]
        first += block.shape[1]
        if levels:
            groups = dict(zip(levels, [~block.any(axis=1), *(block.T == 1)], strict=True))
        else:
            groups = {format_number(v): block[:, 0] == v for v in (block.min(), block.max())}
            if not np.logical_or.reduce(list(groups.values())).all():
                continue
        if absent := [level for level, rows in groups.items() if not rows.any()]:
            raise DataError(
                f"Quand « {name} » vaut {listed(absent)}, chaque ligne a un poids nul ou une "
                "censure en 0, et n'apprend rien : retirez ces lignes."
            )
        if empty := [level for level, rows in groups.items() if not event[rows].any()]:
            raise DataError(
                f"Il n'y a aucun événement quand « {name} » vaut {listed(empty)} : la "
                "vraisemblance croît quand le risque de ce groupe tend vers 0. Regroupez des "
                "modalités ou retirez cette colonne."
            )
