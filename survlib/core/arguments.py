"""Contrôle des options : un niveau de confiance, un nom de méthode, un temps où lire la courbe."""

import math
import sys
from collections.abc import Collection, Iterable
from itertools import islice
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..errors import DataError
from .arrays import FloatArray
from .french import format_number, listed

Seed: TypeAlias = int | np.random.Generator | None
LARGEST = sys.float_info.max  # un entier de Python peut dépasser le plus grand flottant


def check_number(value: Any, name: str, minimum: float = -math.inf) -> float:
    """Exige un nombre fini, au moins égal à ``minimum``."""
    is_real = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_real and abs(value) <= LARGEST):
        raise DataError(f"« {name} » doit être un nombre fini, et non {value!r}.")
    if value < minimum:
        raise DataError(
            f"« {name} » doit valoir au moins {format_number(minimum)}, "
            f"et non {format_number(float(value))}."
        )
    return float(value)


def check_positive(value: Any, name: str) -> float:
    """Exige un nombre fini strictement positif."""
    if check_number(value, name) <= 0:
        raise DataError(f"« {name} » doit être strictement positif, et non {format_number(value)}.")
    return float(value)


def check_count(value: Any, name: str, minimum: int = 1, maximum: int = 10**8) -> int:
    """Exige un entier compris entre deux limites."""
    if check_number(value, name) % 1 or not minimum <= value <= maximum:
        raise DataError(
            f"« {name} » doit être un entier compris entre {format_number(minimum)} et "
            f"{format_number(maximum)}, et non {format_number(value)}."
        )
    return int(value)


def check_probability(value: Any, name: str) -> float:
    """Exige un nombre strictement compris entre 0 et 1."""
    if not 0 < check_number(value, name) < 1:
        raise DataError(
            f"« {name} » doit être strictement compris entre 0 et 1 (0.95 pour 95 %), "
            f"et non {format_number(value)}."
        )
    return float(value)


def check_choice(value: Any, name: str, choices: Collection[str]) -> str:
    """Exige l'un des noms proposés."""
    if not isinstance(value, str) or value not in choices:
        offered = listed((f'"{choice}"' for choice in choices), most=len(choices))
        raise DataError(f"« {name} » ne peut pas valoir {value!r} ; les choix sont {offered}.")
    return value


def check_times(t: ArrayLike, name: str = "t") -> FloatArray:
    """Exige un temps ou un tableau de temps, sans valeur manquante."""
    try:
        times = np.asarray(t)
        if times.dtype.kind in "iufO" and not np.isnan(times := times.astype(float)).any():
            return times
    except (TypeError, ValueError):
        pass
    raise DataError(f"« {name} » doit être un nombre ou un tableau de nombres, sans manquant.")


def check_amounts(
    values: ArrayLike, name: str, *, whole: bool = False, positive: bool = False
) -> FloatArray:
    """Exige un ou plusieurs nombres finis, positifs ou nuls ; au besoin entiers, ou non nuls."""
    amounts = check_times(values, name)
    valid = np.isfinite(amounts) & (amounts > 0 if positive else amounts >= 0)
    if whole:
        valid &= amounts == np.floor(amounts)
    if not valid.all():
        kind = "un entier" if whole else "un nombre fini"
        sign = "strictement positif" if positive else "positif ou nul"
        raise DataError(
            f"« {name} » doit être {kind} {sign}, et non {format_number(amounts[~valid][0])}."
        )
    return amounts


def one_or_many(values: Any, name: str, most: int = 1000) -> list[Any]:
    """Une liste non vide, à partir d'une valeur seule ou de plusieurs."""
    values = values.item() if getattr(values, "ndim", None) == 0 else values
    several = isinstance(values, Iterable) and not isinstance(values, str)
    items = list(islice(values, most + 1)) if several else [values]
    if not 1 <= len(items) <= most:
        raise DataError(f"« {name} » doit contenir entre 1 et {most} valeurs.")
    return items


def generator(seed: Seed) -> np.random.Generator:
    """Le générateur d'une graine ; un générateur déjà créé poursuit sa suite."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError) as error:
        raise DataError(
            f"« seed » doit être un entier positif ou un générateur NumPy, et non {seed!r}."
        ) from error


def normal_quantile(level: float) -> float:
    """Le quantile z d'ordre 1 − α/2 de la loi normale, pour le niveau 1 − α."""
    return float(ndtri((1 + check_probability(level, "level")) / 2))
