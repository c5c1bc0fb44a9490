"""Des covariables de l'utilisateur à la matrice d'une régression."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ..errors import DataError
from .arrays import FloatArray
from .french import counted, listed, skeleton
from .validation import (
    check_aligned,
    check_complete,
    column,
    is_missing,
    label_column,
    numeric_column,
    refuse,
)

MOST_LEVELS = 100
NUMERAL = re.compile(r"\s*[-+<>]?\s*[\d\s.,]*\d([eE][-+]?\d+)?\s*")


@dataclass(frozen=True)
class Design:
    """Les modalités de chaque covariable, la référence en premier ; aucune pour un nombre."""

    levels: dict[str, list[Any]]

    @property
    def names(self) -> tuple[str, ...]:
        """Un nom par coefficient : « age », « bras=B »."""
        return tuple(
            term
            for name, levels in self.levels.items()
            for term in ([f"{name}={level}" for level in levels[1:]] or [name])
        )

    def matrix(self, columns: Mapping[str, Any]) -> FloatArray:
        """Une colonne par coefficient ; une variable à k modalités donne k − 1 indicatrices."""
        terms: list[Any] = []
        for name, levels in self.levels.items():
            if not levels:
                terms.append(numeric_column(columns[name], name))
                continue
            labels, code = label_column(column(columns[name], name).astype(object), name)
            if unknown := [label for label in labels if label not in levels]:
                known = listed(map(repr, levels))
                raise DataError(f"« {name} » ne peut pas valoir {unknown[0]!r}, mais {known}.")
            rank = np.array([levels.index(label) for label in labels])[code]
            terms += [rank == k for k in range(1, len(levels))]
        return np.column_stack(terms).astype(float)

    def profile(self, x: Any) -> FloatArray:
        """La ligne d'un sujet, donné par ses covariables ou par la valeur de chaque terme."""
        if hasattr(x, "columns"):
            if len(x) != 1:
                raise DataError(f"« x » doit décrire un seul sujet, et non {len(x)}.")
            x = {str(name): list(x[name])[0] for name in x.columns}
        design = self
        if hasattr(x, "keys"):
            x = {str(name): x[name] for name in list(x.keys())}
            if not x.keys() >= self.levels.keys():
                design = Design({name: [] for name in self.names})
            values = [x.get(name) for name in design.levels]
        else:
            values = column(np.atleast_1d(np.asarray(x, dtype=object)), "x").tolist()
            if len(values) != len(self.levels):
                design = Design({name: [] for name in self.names})
        if len(values) == len(design.levels) and not any(map(is_missing, values)):
            row = design.matrix({name: [v] for name, v in zip(design.levels, values, strict=True)})
            if np.isfinite(row).all():
                return row[0]
        raise DataError(f"« x » doit donner une valeur pour {listed(self.levels)}.")


def read_covariates(covariates: Any, others: Mapping[str, Any]) -> tuple[Design, FloatArray]:
    """Le codage des covariables et leur matrice ; ``others`` décrit les mêmes sujets."""
    columns = named_columns(covariates)
    design = Design({name: levels_of(values, name) for name, values in columns.items()})
    check_aligned({**others, **{f"covariates[{name}]": x for name, x in columns.items()}})
    if len(set(design.names)) < len(design.names):
        raise DataError(f"Deux des termes {listed(design.names)} ont le même nom.")
    x = design.matrix(columns)
    check_complete(dict(zip(design.names, np.isnan(x).T, strict=True)), others.get("event"))
    infinite = np.asarray(np.isinf(x).any(axis=1))
    refuse(infinite, "Une covariable est infinie", "Il faut des nombres finis.")
    return design, x


def named_columns(covariates: Any) -> dict[str, Any]:
    """Les colonnes d'un tableau ; celles qui n'ont pas de nom sont numérotées à partir de 1."""
    if isinstance(covariates, Mapping) or hasattr(covariates, "columns"):
        keys = list(getattr(covariates, "columns", covariates))
        columns = {str(key): covariates[key] for key in keys}
    elif (array := np.asarray(covariates, dtype=object)).ndim == 2:
        columns = {f"x{j}": values.tolist() for j, values in enumerate(array.T, start=1)}
    else:
        columns = {str(getattr(covariates, "name", None) or "x1"): covariates}
    if not columns:
        raise DataError("« covariates » ne contient aucune colonne.")
    return columns


def levels_of(values: Any, name: str) -> list[Any]:
    """Les modalités présentes : dans l'ordre d'un type catégoriel, et sinon triées."""
    array, dtype = column(values, name), getattr(values, "dtype", None)
    categorical = str(dtype).startswith(("category", "Categorical", "Enum"))  # pandas, polars
    if not categorical and not (array.dtype.kind == "O" and any(isinstance(v, str) for v in array)):
        return []
    array = array.astype(object)
    check_complete({name: np.array([is_missing(v) or not str(v).strip() for v in array])})
    levels = label_column(array, name)[0]
    if str(dtype).startswith(("category", "Enum")):
        present = set(levels)
        levels = [level for level in values.dtype.categories if level in present]
    numerals = sum(not isinstance(x, str) or bool(NUMERAL.fullmatch(x)) for x in levels)
    if not categorical and 2 * numerals >= len(levels):
        raise DataError(
            f"« {name} » contient des nombres et du texte, ou des nombres écrits en texte "
            f"({listed(map(repr, levels[::-1]), 4)}). Si c'est une mesure, corrigez-la. Si ce sont "
            'des modalités, déclarez-le : avec pandas, colonne.astype("category").'
        )
    spellings: dict[str, Any] = {}
    for level in [] if categorical else levels:
        if (twin := spellings.setdefault(skeleton(str(level)), level)) != level:
            raise DataError(
                f"« {name} » contient {twin!r} et {level!r}. Écrivez-les de la même façon ou, si "
                'ce sont deux modalités, déclarez-le : avec pandas, colonne.astype("category").'
            )
    if not 2 <= len(levels) <= MOST_LEVELS:
        raise DataError(
            f"« {name} » a {counted(len(levels), 'modalité')} ; il en faut de 2 à {MOST_LEVELS}."
        )
    # Deux codes consécutifs, comme 0 et 1, sont déjà une indicatrice, à une constante près.
    if len(levels) == 2 and all(isinstance(x, Real) for x in levels) and levels[1] - levels[0] == 1:
        return []
    return levels
