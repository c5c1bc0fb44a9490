"""Contrôle des colonnes qui ont une ligne par âge."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import FloatArray, IntArray
from ..core.french import listed
from ..core.validation import check_aligned, numeric_column, refuse
from ..errors import DataError

OLDEST = 10_000  # assez pour des âges en mois


def by_age(ages: ArrayLike, **given: ArrayLike) -> tuple[IntArray, list[FloatArray]]:
    """Des âges entiers et croissants, et pour chacun des nombres finis, positifs ou nuls."""
    given = {"ages": ages} | given
    columns = {name: numeric_column(values, name, row="âge") for name, values in given.items()}
    check_aligned(given)
    for name, values in columns.items():
        refuse(np.isnan(values), f"Il manque une valeur dans « {name} »", "Complétez les données.")
        refuse(np.isinf(values), f"« {name} » est infini", "Il faut des nombres finis.")
        refuse(values < 0, f"« {name} » est négatif", "Vérifiez la saisie.")
    x = columns.pop("ages")
    refuse(x % 1 != 0, "« ages » n'est pas entier", "L'âge x désigne l'année de x à x + 1.")
    refuse(x > OLDEST, "« ages » est démesuré", "Les colonnes sont-elles interverties ?")
    repeated = np.ones(x.size, dtype=bool)
    repeated[np.unique(x, return_index=True)[1]] = False
    refuse(repeated, "Un âge se répète", "Gardez un seul sexe et une seule année, ou additionnez.")
    refuse(np.diff(x, prepend=-1) < 0, "L'âge diminue", "Triez les lignes par âge croissant.")
    return x.astype(np.int64), list(columns.values())


def experience(
    ages: ArrayLike, deaths: ArrayLike, exposure: ArrayLike
) -> tuple[IntArray, FloatArray, FloatArray]:
    """Les âges x, les décès D_x et les expositions centrales E_x."""
    x, (D, E) = by_age(ages, deaths=deaths, exposure=exposure)
    refuse(D % 1 != 0, "« deaths » n'est pas entier", "Il faut des nombres de décès, non des taux.")
    refuse_ages(x[(D > 0) & (E == 0)], "il y a des décès sans exposition : vérifiez « exposure »")
    if not E.any():
        raise DataError("Toutes les expositions sont nulles : personne n'a été observé.")
    return x, D, E


def refuse_ages(ages: IntArray, problem: str) -> None:
    """Lève une ``DataError`` qui nomme les âges en faute, s'il y en a."""
    if ages.size:
        where = "À l'âge" if ages.size == 1 else "Aux âges"
        raise DataError(f"{where} {listed(ages)}, {problem}.")


def check_consecutive(x: IntArray) -> None:
    """Exige tous les âges, du premier au dernier."""
    absent = np.setdiff1d(np.arange(x[0], x[-1]), x)
    refuse_ages(absent, "il manque une ligne : les âges doivent se suivre d'année en année")


def check_quotients(x: IntArray, q: FloatArray) -> None:
    """Exige des probabilités."""
    refuse_ages(x[q > 1], "« q » dépasse 1 : il faut des probabilités, non des taux pour mille")


def check_enough(D: FloatArray, needed: int, method: str) -> None:
    """Exige des décès à autant d'âges qu'il y a de paramètres à estimer."""
    if (found := np.count_nonzero(D)) < needed:
        raise DataError(
            f"Trop peu d'âges comptent des décès pour {method} : {found}, alors qu'il en faut "
            f"au moins {needed}. Un SMR, lui, se calcule même sans décès."
        )
