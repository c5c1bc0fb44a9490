"""Le petit portefeuille simulé d'un sujet d'examen.

Des carnets déjà distribués désignent leur sujet par sa graine : ce tirage ne doit jamais changer.
Il n'emploie donc que ``random()``, seule suite que Python garantit d'une version à l'autre, et
compte les âges en dixièmes d'année entiers.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from survlib.course.authoring import FloatArray

SIZE, YEAR = 16, 10
DEATH_PER_TENTH = 0.045


class Life(NamedTuple):
    """Un assuré ; ses âges sont comptés en dixièmes d'année à partir de l'âge étudié."""

    entry: int
    exit: int
    died: bool


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Les âges sont en années ; ``age`` est l'âge x dont on cherche le quotient."""

    seed: int
    age: int
    entry: FloatArray
    exit: FloatArray
    died: NDArray[np.bool_]


def draw_life(rng: Random) -> Life:
    """L'entrée et la durée prévue sont uniformes ; le risque de décès est constant."""
    entry = int(16 * rng.random()) - 9
    planned = entry + 4 + int(18 * rng.random())
    for age in range(entry + 1, planned + 1):
        if rng.random() < DEATH_PER_TENTH:
            return Life(entry, age, True)
    return Life(entry, planned, False)


def is_instructive(lives: list[Life]) -> bool:
    """Vrai si le calcul tient en quatre lignes et rencontre chacune des conventions du cours."""
    deaths = Counter(life.exit for life in lives if life.died)
    dates = {age for age in deaths if 0 < age <= YEAR}
    entries = [life.entry for life in lives if life.entry > 0]
    censorings = [life.exit for life in lives if not life.died and 0 < life.exit < YEAR]
    return (
        len(dates) == 4
        and sum(deaths[age] for age in dates) >= 5  # donc des décès ex æquo
        and min(deaths) <= 0
        and max(deaths) > YEAR
        and len(entries) >= 3
        and not dates.isdisjoint(entries)
        and not dates.isdisjoint(censorings)
        and sum(life.entry <= 0 and life.exit > YEAR for life in lives) >= 2
        and sum(life.exit <= 0 for life in lives) <= 2
    )


def portfolios(seed: int) -> Iterator[Portfolio]:
    """La suite sans fin des portefeuilles instructifs de cette graine."""
    rng = Random(seed)
    age = 94 + int(6 * rng.random())
    while True:
        lives = sorted(draw_life(rng) for _ in range(SIZE))
        if is_instructive(lives):
            entry, exit, died = np.array(lives).T
            years = (YEAR * age + np.array([entry, exit])) / YEAR
            yield Portfolio(seed, age, years[0], years[1], died == 1)
