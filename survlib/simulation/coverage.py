"""L'étude de couverture (chapitres 14 et 15)."""

from collections.abc import Iterable
from itertools import product

import numpy as np

from ..core.arguments import (
    Seed,
    check_choice,
    check_count,
    check_probability,
    generator,
    normal_quantile,
    one_or_many,
)
from ..core.arrays import FloatArray, divide_or_nan
from ..core.french import counted, format_level, format_number
from ..core.results import Listing
from ..core.tables import Column
from ..errors import DataError
from ..intervals import METHODS, survival_bounds
from .batches import Marker, announced, batch_sizes, draw_batch, has_shortcut, summarise
from .cohorts import LARGEST_COHORT, Design, check_duration


def coverage_study(
    *,
    survival: float | Iterable[float],
    medians: float | Iterable[float],
    n: int | Iterable[int] = 246,
    horizon: float = 60,
    replications: int = 10_000,
    methods: str | Iterable[str] = ("log-log",),
    level: float = 0.95,
    shape: float = 1,
    censoring: str = "uniform",
    accrual: float | None = None,
    dependence: float | None = None,
    seed: Seed = None,
    progress: bool = True,
) -> Listing:
    """Mesure par simulation la couverture des intervalles de S(horizon).

    Le tableau rendu a une ligne par combinaison de ``survival``, ``median``, ``n`` et ``method``.
    Ses autres colonnes sont ``coverage``, son erreur de Monte-Carlo ``coverage_se``, la part
    ``undefined`` d'intervalles non définis (qui comptent comme des échecs), ``mean_estimate``
    et ``mean_length`` (sur les intervalles définis). Une courbe qui s'arrête avant l'horizon
    est reportée : elle garde sa dernière valeur.

    À n fixé, tous les points partagent leurs nombres aléatoires : chacun est exact en loi, mais
    leurs erreurs de Monte-Carlo sont liées. Les options du plan sont celles de ``simulate_cohort``.

    Paramètres :
        survival: une ou plusieurs vraies valeurs de S(horizon).
        medians: un ou plusieurs suivis médians.
        n: un ou plusieurs effectifs.
        replications: le nombre de cohortes par point.
        methods: un ou plusieurs des sept intervalles.
        progress: affiche l'avancement d'un long calcul.

    Exemples :
        >>> study = coverage_study(survival=0.5, medians=[15, 60], seed=1).to_frame()
        >>> study.coverage.round(2).tolist()
        [0.15, 0.95]
    """
    design, z = Design(horizon, shape, censoring, accrual, dependence), normal_quantile(level)
    truths = [check_probability(s, "survival") for s in one_or_many(survival, "survival")]
    followups = [check_duration(m, "medians") for m in one_or_many(medians, "medians")]
    sizes = [check_count(size, "n", 1, LARGEST_COHORT) for size in one_or_many(n, "n")]
    names = [check_choice(m, "methods", METHODS) for m in one_or_many(methods, "methods", 7)]
    replications = check_count(replications, "replications")

    points = len(truths) * len(followups)
    work = replications * sum(sizes) * (points + 30 if has_shortcut(design) else 30 * points)
    if points * len(sizes) > 50_000 or work > 1e14:
        raise DataError("Cette étude est démesurée : réduisez la grille, n ou « replications ».")
    shown = progress and work > 1e9  # de l'ordre d'une seconde de calcul

    totals = np.zeros((len(truths), len(followups), len(sizes), len(names), 4))
    for k, size in enumerate(sizes):
        rng, batches = generator(seed), batch_sizes(replications, size)
        for rows in announced(batches, replications, size) if shown else batches:
            marks = draw_batch(design, rng, rows, size)
            for i, truth in enumerate(truths):
                totals[i, :, k] += tally(marks, truth, followups, names, z)

    grid = list(zip(*product(truths, followups, sizes, names), strict=True))
    hits, defined, estimates, lengths = totals.reshape(-1, 4).T
    coverage = hits / replications
    columns = {
        "survival": Column("survie", grid[0]),
        "median": Column("suivi", grid[1]),
        "n": Column("n", grid[2]),
        "method": Column("intervalle", grid[3]),
        "coverage": Column("couverture", coverage, ".3f"),
        "coverage_se": Column("erreur", np.sqrt(coverage * (1 - coverage) / replications), ".4f"),
        "undefined": Column("non définis", 1 - defined / replications, ".3f"),
        "mean_estimate": Column("estimation", estimates / replications, ".4f"),
        "mean_length": Column("longueur", divide_or_nan(lengths, defined), ".4f"),
    }
    title = f"Intervalles à {format_level(level)} au temps {format_number(horizon)}"
    return Listing(f"{title}, simulation de {counted(replications, 'cohorte')} par point", columns)


def tally(
    marks: Marker, truth: float, medians: list[float], methods: list[str], z: float
) -> FloatArray:
    """Par suivi et par méthode, quatre sommes : succès, intervalles définis, Ŝ et longueurs."""
    summaries = [summarise(marks(truth, median)[0]) for median in medians]
    estimate, std_error, at_risk = np.stack(summaries, axis=1)
    sums = []
    for method in methods:
        lower, upper = survival_bounds(estimate, std_error, at_risk, method, z)
        hit, length = (lower <= truth) & (truth <= upper), upper - lower
        sums.append([np.nansum(term, axis=1) for term in (hit, length >= 0, estimate, length)])
    return np.moveaxis(np.array(sums), -1, 0)
