"""La colonne des groupes, dont les libellés restent du texte."""

import re
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..comparison import MOST_GROUPS
from ..core.arguments import one_or_many
from ..core.arrays import BoolArray
from ..core.french import format_number, skeleton
from ..errors import DataError
from . import limits
from .fields import Field
from .words import clean, fold, is_missing, quoted


def missing_groups(field: Field, declared: Any) -> BoolArray:
    """« NR » peut être un groupe, si ``declared`` le dit ; à côté de « + », « - » en est un."""
    kept = set() if declared is None else set(map(fold, one_or_many(declared, "group_value")))
    if any(re.fullmatch(r"\++|\+/-|±", clean(value)) for value in field.values):
        kept.add("-")
    return field.where(lambda value: is_missing(value) and fold(value) not in kept)


def read_groups(field: Field) -> NDArray[Any]:
    """Le libellé de chaque sujet ; « A » et « a » ne sont ni fondus ni séparés d'office."""
    labels = [re.sub(r"^(\d+)[.,]0$", r"\1", clean(value)) for value in field.values]
    labels = [label or "(vide)" for label in labels]
    if (count := len(set(labels))) > MOST_GROUPS:
        raise DataError(
            f"Colonne « {field.name} » : {format_number(count)} groupes, pour {MOST_GROUPS} au "
            "plus. Si c'est une mesure, comme un âge, découpez-la d'abord en classes."
        )
    field.refuse(
        [len(label) > limits.LONGEST_LABEL for label in labels],
        f"le libellé dépasse {limits.LONGEST_LABEL} caractères",
        "Abrégez-le.",
    )
    sizes: Counter[str] = Counter()
    for label, size in zip(labels, np.bincount(field.codes), strict=True):
        sizes[label] += int(size)
    usual: dict[str, str] = {}
    for label, _ in sizes.most_common():
        if (twin := usual.setdefault(skeleton(label), label)) != label:
            field.refuse(
                [other == label for other in labels],
                f"le libellé ne diffère de {quoted([twin])} que par la casse ou les accents, "
                "une espace ou un tiret",
                "Écrivez-les de la même façon, ou donnez-leur des noms bien distincts.",
            )
    return field.spread(np.array(labels, dtype=object))
