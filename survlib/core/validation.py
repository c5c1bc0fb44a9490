"""Des colonnes de l'utilisateur à un échantillon validé : rien n'est deviné ni écarté."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import DataError
from .arrays import TOLERANCE, BoolArray, FloatArray, IntArray
from .french import format_number, listed


@dataclass(frozen=True, eq=False)
class Sample:
    """Une ligne par sujet, ou par groupe de ``weights`` sujets identiques."""

    time: FloatArray
    event: BoolArray
    entry: FloatArray | None = None
    weights: FloatArray | None = None

    def select(self, rows: Any) -> "Sample":
        """Le sous-échantillon des lignes désignées, par un masque ou par leurs rangs."""
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            rows = np.flatnonzero(rows)  # le masque n'est parcouru qu'une fois
        entry = None if self.entry is None else self.entry[rows]
        weights = None if self.weights is None else self.weights[rows]
        return Sample(self.time[rows], self.event[rows], entry, weights)


def validate(
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    *,
    time_name: str = "time",
) -> Sample:
    """Contrôle les colonnes, ou lève une ``DataError`` qui nomme les lignes en faute."""
    optional = {"entry": entry, "weights": weights}
    given = {time_name: time, "event": event} | {k: v for k, v in optional.items() if v is not None}
    # Des booléens de NumPy ne peuvent être ni manquants ni mal codés : inutile de les convertir.
    flags = getattr(event, "dtype", None) is np.dtype(bool) and not np.ma.is_masked(event)
    columns = {
        name: column(values, name) if flags and name == "event" else numeric_column(values, name)
        for name, values in given.items()
    }
    check_aligned(given)
    check_complete({name: np.isnan(values) for name, values in columns.items()}, columns["event"])
    codes = columns.pop("event")
    if not flags:
        check_event_codes(codes)
    for name, values in columns.items():
        refuse(np.isinf(values), f"« {name} » est infini", "Il faut des nombres finis.")
        refuse(values < 0, f"« {name} » est négatif", "Vérifiez la saisie et l'ordre des dates.")

    sample = Sample(
        columns[time_name], codes.astype(bool), columns.get("entry"), columns.get("weights")
    )
    if sample.entry is not None:
        refuse(
            sample.entry >= sample.time * (1 - TOLERANCE),
            "L'entrée ne précède pas la sortie",
            "Un tel sujet n'est jamais à risque : corrigez ses temps, ou retirez-le vous-même.",
        )
    if sample.weights is not None:
        refuse(
            sample.weights != np.round(sample.weights),
            "« weights » n'est pas entier",
            "Les poids sont des effectifs : un poids de 3 équivaut à trois lignes identiques.",
        )
        if not sample.weights.any():
            raise DataError("Tous les poids sont nuls : il n'y a aucun sujet.")
    return sample


def refuse(faulty: BoolArray, fault: str, remedy: str) -> None:
    """Lève une ``DataError`` s'il y a des lignes en faute ; la première ligne est la ligne 1."""
    if faulty.any():
        rows = np.flatnonzero(faulty) + 1
        where = "à la ligne" if rows.size == 1 else "aux lignes"
        raise DataError(f"{fault} {where} {listed(rows)}. {remedy}")


def column(values: Any, name: str, row: str = "sujet") -> NDArray[Any]:
    """Un tableau à une dimension, non vide, tiré d'une liste ou d'une colonne pandas ou polars."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.array(None), values.data)
    try:
        array = np.asarray(values)
    except ValueError:  # des listes imbriquées de longueurs inégales
        array = np.empty(())
    if array.ndim != 1:
        raise DataError(f"« {name} » doit être une seule colonne, avec une valeur par {row}.")
    if array.size == 0:
        raise DataError(f"« {name} » est vide : il faut au moins un {row}.")
    # NumPy change toute une liste en texte dès qu'elle en contient un peu.
    return np.asarray(values, dtype=object) if array.dtype.kind in "US" else array


def is_missing(value: Any) -> bool:
    """Vrai pour ``None``, NaN et les valeurs manquantes de pandas."""
    return value is None or type(value).__name__ in ("NAType", "NaTType") or bool(value != value)


def numeric_column(values: Any, name: str, row: str = "sujet") -> FloatArray:
    """Une copie de la colonne en nombres réels, avec NaN pour les valeurs manquantes."""
    array = column(values, name, row)
    if array.dtype.kind in "biuf":
        return array.astype(float)
    if array.dtype.kind in "mM":
        raise DataError(
            f"« {name} » contient des dates ou des écarts de dates. Donnez des nombres, dans "
            "l'unité de votre choix : avec pandas, (fin - origine).dt.days."
        )
    array = np.array([np.nan if is_missing(value) else value for value in array], dtype=object)
    foreign = np.array([not isinstance(value, Real | Decimal | np.bool_) for value in array])
    if foreign.any():
        found = list(dict.fromkeys(map(repr, array[foreign])))
        remedy = f"Recodez-la en désignant l'événement, par exemple event = statut == {found[0]}."
        refuse(
            foreign,
            f"« {name} » contient autre chose que des nombres ({listed(found, 4)})",
            remedy if name == "event" else "Convertissez cette colonne en nombres.",
        )
    return array.astype(float)


def label_column(values: Any, name: str) -> tuple[list[Any], IntArray]:
    """Les libellés distincts d'une colonne, triés, et le rang de celui de chaque ligne."""
    array = column(values, name)
    if array.dtype.kind in "biu" and array.min() >= 0 and array.max() < array.size:
        codes = array.astype(np.intp, copy=False)  # de petits entiers se comptent sans tri
        present = np.bincount(codes) > 0
        return np.flatnonzero(present).astype(array.dtype).tolist(), (np.cumsum(present) - 1)[codes]
    if array.dtype.kind != "O":
        check_complete({name: array != array})
        distinct = np.unique(array)
        return distinct.tolist(), np.searchsorted(distinct, array)
    if any(map(is_missing, seen := set(array))):
        check_complete({name: np.array([is_missing(value) for value in array])})
    labels = sorted(
        seen, key=lambda label: (str(label), 0) if isinstance(label, str) else ("", label)
    )
    rank = {label: index for index, label in enumerate(labels)}
    return labels, np.fromiter(map(rank.__getitem__, array), np.int64, array.size)


def check_aligned(columns: Mapping[str, Any]) -> None:
    """Les colonnes décrivent les mêmes sujets : même longueur et, pour pandas, même index."""
    columns = {name: values for name, values in columns.items() if values is not None}
    if len({len(values) for values in columns.values()}) > 1:
        lengths = listed(f"{len(values)} pour « {name} »" for name, values in columns.items())
        raise DataError(f"Les colonnes n'ont pas la même longueur : {lengths}.")
    indexed = [(name, values.index) for name, values in columns.items() if hasattr(values, "iloc")]
    for name, index in indexed[1:]:
        if not index.equals(indexed[0][1]):
            raise DataError(
                f"Les index de « {indexed[0][0]} » et de « {name} » diffèrent : une même ligne "
                "ne désigne peut-être pas le même sujet. Prenez les colonnes dans un seul "
                "tableau ou, si leur ordre est le bon, passez colonne.to_numpy()."
            )


def check_complete(missing: Mapping[str, BoolArray], event: Any = None) -> None:
    """Signale d'un coup les valeurs manquantes, et si ce sont celles des sujets censurés."""
    rows = np.logical_or.reduce(list(missing.values()))
    if not rows.any():
        return
    remedy = "Complétez les données : écarter des sujets peut biaiser l'estimation."
    if event is not None:
        codes = numeric_column(event, "event")
        if np.all(codes[rows] == 0):
            remedy = "Seuls des sujets censurés sont concernés : gardez-les, et complétez."
        elif np.all(np.isnan(codes[rows])) and np.all(codes[~rows] == 1):
            remedy = "Si ce sont les sujets censurés, gardez-les, avec le code 0."
    names = listed(f"« {name} »" for name, rows in missing.items() if rows.any())
    refuse(rows, f"Il manque une valeur dans {names}", remedy)


def check_event_codes(event: FloatArray) -> None:
    """N'accepte que 0 et 1 : selon les logiciels, le code 2 désigne le décès ou la censure."""
    faulty = (event != 0) & (event != 1)
    if faulty.any():
        codes = np.unique(event)
        remedy = "Il faut 1 pour un événement et 0 pour une censure. "
        if codes.size > 4:
            remedy += "Les durées et les indicatrices sont-elles interverties ?"
        else:
            remedy += f"Si {codes[-1]:g} désigne l'événement : event = statut == {codes[-1]:g}."
        found = listed(map(format_number, codes), 4)
        refuse(faulty, f"« event » contient les codes {found} ; il ne vaut ni 0 ni 1", remedy)
