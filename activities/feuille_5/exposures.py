"""Des événements et des expositions : le risque constant, puis constant par morceaux."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from survlib.course.authoring import Exercise, FloatArray


def followed(entry: Any, time: Any, event: list[int]) -> dict[str, Any]:
    return {"entree": np.array(entry), "sortie": np.array(time), "evenement": np.array(event)}


def rate(
    entry: FloatArray, time: FloatArray, event: FloatArray, z: float, **changes: Any
) -> tuple[float, ...]:
    """Le taux et ses bornes ; ``changes`` y remplace un calcul par sa version fausse."""
    if not event.any():
        return changes.get("empty", (0, np.nan, np.nan))
    value = event.sum() / (time.sum() - entry.sum())
    margins = np.array([-z, z]) * changes.get("error", event.sum() ** -0.5)
    return value, *(value * changes.get("back", np.exp)(margins))


def with_rate(wrong: Callable[..., dict[str, Any]]) -> Callable[..., tuple[float, ...]]:
    """Le taux, avec les changements que ``wrong`` tire des durées observées et des indicatrices."""
    return lambda entry, time, event, z: rate(entry, time, event, z, **wrong(time - entry, event))


def split(
    entry: FloatArray, time: FloatArray, event: FloatArray, cuts: FloatArray, **changes: Any
) -> tuple[FloatArray, FloatArray]:
    """Les deux totaux par morceau ; ``changes`` y remplace un calcul par sa version fausse."""
    last = np.searchsorted(cuts, time, side=changes.get("side", "left"))
    spent = changes.get("spent", lambda a, b: time.clip(a, b) - entry.clip(a, b))
    exposure = [spent(a, b).sum() for a, b in pairwise([0, *cuts, np.inf])]
    return np.bincount(last[event == 1], minlength=cuts.size + 1).astype(float), np.array(exposure)


def with_time(spent: Callable[..., Any]) -> Callable[..., tuple[FloatArray, FloatArray]]:
    """Un découpage faux, d'après le temps compté de l'entrée à la sortie, entre a et b."""
    return lambda entry, time, event, cuts: split(
        entry, time, event, cuts, spent=lambda a, b: spent(entry, time, a, b)
    )


EXPONENTIAL = Exercise(
    name="exponentielle",
    cases={
        name: followed(entry, time, event) | {"z": z}
        for name, entry, time, event, z in [
            ("aucune censure", [0, 0, 0], [2, 7, 11], [1, 1, 1], 1.96),
            ("des censures", [0, 0, 0, 0, 0], [4, 9, 3, 12, 12], [1, 0, 1, 0, 0], 1.96),
            ("des entrées tardives", [60, 65, 72, 68], [71, 70, 80, 83], [1, 0, 1, 1], 1.96),
            ("un seul événement, au niveau 90 %", [0, 1.5, 2], [6, 4.25, 9], [0, 1, 0], 1.645),
            ("un risque supérieur à 1", [0, 0.1, 0, 0], [0.2, 0.15, 0.1, 0.3], [1, 1, 0, 1], 1.96),
            ("aucun événement", [0, 2], [5, 8], [0, 0], 1.96),
        ]
    },
    outputs=["le risque", "la borne inférieure", "la borne supérieure"],
    reference=rate,
    mistakes=[
        (
            lambda entry, time, event, z: rate(0 * entry, time, event, z),
            "un sujet n'est exposé qu'à partir de son entrée.",
        ),
        (
            lambda entry, time, event, z: rate(entry, time, np.ones_like(event), z),
            "vous comptez les censures comme des événements.",
        ),
        (
            lambda entry, time, event, z: rate(entry * event, time * event, event, z),
            "les sujets censurés ont été exposés, eux aussi : leur temps compte dans E.",
        ),
        (
            with_rate(lambda _, event: {"error": event.size**-0.5}),
            "la précision dépend du nombre d'événements, et non du nombre de sujets.",
        ),
        (
            with_rate(lambda spent, event: {"error": np.sqrt(event.sum()) / spent.sum()}),
            "√D/E est l'erreur type du risque ; celle de son logarithme est 1/√D.",
        ),
        (
            with_rate(lambda *_: {"back": lambda margins: 1 + margins}),
            "votre intervalle est symétrique : construisez-le sur le logarithme du risque.",
        ),
        (
            lambda *data: (rate(*data)[0], *np.log(rate(*data)[1:])),
            "vos bornes sont celles du logarithme du risque : prenez leur exponentielle.",
        ),
        (
            lambda entry, time, event, z: rate(entry, time, event, 1.96),
            "vous utilisez 1,96 à la place de l'argument z.",
        ),
        (
            with_rate(lambda *_: {"empty": (np.nan, np.nan, np.nan)}),
            "sans événement, l'estimation existe et vaut 0 ; seules les bornes manquent.",
        ),
    ],
    hints=[
        "L'exposition est la somme de `sortie - entree` sur tous les sujets, censurés compris.",
        r"Les bornes sont $\hat\lambda\exp(\pm z/\sqrt D)$. Traitez d'abord le cas $D = 0$.",
    ],
)

PIECES = Exercise(
    name="morceaux",
    cases={
        name: followed(entry, time, event) | {"coupures": np.array(cuts)}
        for name, entry, time, event, cuts in [
            ("une seule coupure", [0, 0, 0], [2, 7, 11], [1, 1, 1], [5]),
            ("des censures", [0, 0, 0, 0, 0], [14, 3, 9, 6, 20], [1, 0, 1, 1, 0], [4, 12]),
            ("des entrées tardives", [1, 6, 13, 2], [3, 15, 18, 10], [1, 1, 0, 1], [4, 12]),
            ("des sorties aux coupures", [0, 0, 4, 0], [4, 4, 12, 12], [1, 1, 1, 0], [4, 12]),
            ("des morceaux vides", [62, 81], [68, 84], [1, 1], [60, 70, 80, 90]),
            ("des temps non entiers", [0, 0.25, 1], [0.4, 2.75, 1.5], [1, 1, 0], [0.5, 2.5]),
            ("aucun événement", [0, 3], [5, 8], [0, 0], [6]),
            ("aucune coupure", [0, 3], [5, 8], [1, 0], []),
        ]
    },
    outputs=["les événements", "les expositions"],
    reference=split,
    mistakes=[
        (
            lambda *data: split(0 * data[0], *data[1:]),
            "vous exposez chaque sujet depuis le temps 0, et non depuis son entrée.",
        ),
        (
            lambda *data: split(data[0], data[1], np.ones_like(data[2]), data[3]),
            "vous comptez les censures comme des événements.",
        ),
        (
            lambda *data: split(*data, side="right"),
            "un événement survenu à une coupure appartient au morceau qu'elle termine.",
        ),
        (
            with_time(lambda entry, time, a, b: (time - entry) * ((a < time) & (time <= b))),
            "vous versez tout le suivi d'un sujet dans le morceau de sa sortie.",
        ),
        (
            with_time(lambda entry, time, a, b: np.minimum(time, b) - np.maximum(entry, a)),
            "un sujet qui ne passe pas par un morceau y compte pour 0, et non pour un temps "
            "négatif.",
        ),
        (
            with_time(lambda entry, time, a, b: np.maximum(time - np.maximum(entry, a), 0)),
            "le temps passé dans un morceau s'arrête à la fin de ce morceau.",
        ),
        (
            lambda *data: tuple(total[:-1] for total in split(*data)),
            "il manque le dernier morceau, qui va de la dernière coupure à l'infini.",
        ),
    ],
    hints=[
        "Les débuts des morceaux sont `np.append(0, coupures)`, et leurs fins "
        "`np.append(coupures, np.inf)`. Une boucle sur les morceaux convient.",
        "Dans $]a, b]$, un sujet passe le temps `np.minimum(sortie, b) - np.maximum(entree, a)` "
        "si ce nombre est positif, et 0 sinon.",
    ],
)
