"""Afficher à la française un tableau ou un message produit dans un chapitre."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..core.tables import Column, Table
from ..errors import DataError


def show_table(columns: Any, spec: str | Mapping[str, str] = ".4f", *, title: str = "") -> Table:
    """Un tableau en français, affiché en entier.

    Paramètres :
        columns: un dictionnaire {en-tête: valeurs}, ou un ``DataFrame`` dont l'index est ignoré.
        spec: le format des nombres, commun ou donné par en-tête. Sans format propre, une
            colonne de nombres entiers s'écrit sans décimale.
        title: une ligne de titre.

    Exemples :
        >>> show_table({"mois": [12, 24], "survie": [0.9, 7 / 12]}, ".3f")
        mois  survie
          12   0,900
          24   0,583
    """
    own, common = (spec, ".4f") if isinstance(spec, Mapping) else ({}, spec)
    built = []
    for label, values in columns.items():
        array = np.asarray(values)
        whole = array.dtype.kind in "iuf" and np.all(array == np.round(array))
        built.append(Column(str(label), values, own.get(label, ".0f" if whole else common)))
    lengths = {np.size(column.values) for column in built}
    if len(lengths) != 1:
        raise DataError("Un tableau demande au moins une colonne, et toutes de même longueur.")
    return Table(title, tuple(built), most=lengths.pop())


@contextmanager
def show_problem() -> Iterator[None]:
    """Affiche, sans trace d'appel, l'erreur ou l'avertissement qu'un exemple provoque exprès.

    Exemples :
        >>> import survlib as sl
        >>> with show_problem():
        ...     sl.kaplan_meier([6, -4], [1, 1])
        Erreur : « time » est négatif à la ligne 2. Vérifiez la saisie et l'ordre des dates.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield
            errors = []
        except DataError as error:
            errors = [f"Erreur : {error}"]
    messages = [f"Avertissement : {warning.message}" for warning in caught] + errors
    if not messages:
        raise DataError("Cet exemple devait provoquer une erreur ou un avertissement.")
    print("\n".join(dict.fromkeys(messages)))
