"""Le test du log-rank et ses variantes pondérées (chapitre 9)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import check_choice, check_number
from .core.arrays import FloatArray, IntArray, count_before, merge
from .core.french import format_number
from .core.results import ChiSquareTest, Listing
from .core.tables import Column
from .core.validation import Sample, check_aligned, label_column, validate
from .errors import DataError
from .risk import tabulate

WEIGHTINGS = {
    "logrank": "du log-rank",
    "gehan": "de Gehan et Breslow",
    "tarone-ware": "de Tarone et Ware",
    "fleming-harrington": "de Fleming et Harrington",
}
MOST_GROUPS = 100


@dataclass(frozen=True, eq=False, repr=False)
class LogRankTest(ChiSquareTest):
    """Un test de comparaison, avec ``statistic``, ``df`` et ``pvalue``, et le détail de son calcul.

    Attributs :
        groups: les libellés des groupes, triés ; les attributs suivants sont dans cet ordre.
        observed: le nombre O d'événements de chaque groupe, sans pondération.
        expected: le nombre E attendu si les groupes ont le même risque, sans pondération.
        score: la somme pondérée des écarts entre observés et attendus.
        covariance: sa matrice de covariance, dont le rang donne les degrés de liberté.
        details: une ligne par temps d'événement (et par strate), avec pour chaque groupe les
            colonnes ``at_risk_…``, ``events_…``, ``expected_…`` et ``variance_…``.
    """

    groups: tuple[Any, ...]
    observed: FloatArray
    expected: FloatArray
    score: FloatArray
    covariance: FloatArray
    details: Listing

    @property
    def shortcut(self) -> float:
        """Σ (O − E)²/E, qui ne dépasse jamais la statistique du log-rank non pondéré."""
        o, e = self.observed[self.expected > 0], self.expected[self.expected > 0]
        return float(np.sum((o - e) ** 2 / e))


def logrank(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    *,
    weighting: str = "logrank",
    rho: float | None = None,
    gamma: float | None = None,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
) -> LogRankTest:
    """Teste l'égalité des risques de plusieurs groupes ; voir ``kaplan_meier`` pour les données.

    Paramètres :
        group: le groupe de chaque sujet, fixé à l'origine ; de 2 à 100 groupes.
        weighting: le poids d'un temps d'événement, soit 1 pour ``"logrank"``, n_j pour
            ``"gehan"``, √n_j pour ``"tarone-ware"``, Ŝ(t−)^ρ (1 − Ŝ(t−))^γ pour
            ``"fleming-harrington"``, où Ŝ est la courbe de tous les groupes réunis.
        rho: l'exposant ρ de Fleming et Harrington, nul s'il est omis.
        gamma: leur exposant γ, nul s'il est omis.
        strata: la strate de chaque sujet ; les sujets ne sont comparés qu'au sein d'une strate.

    Exemples :
        >>> test = logrank([1, 2, 3, 4], [1, 1, 1, 1], ["a", "a", "b", "b"])
        >>> round(test.statistic, 3), test.df
        (2.882, 1)
    """
    sample = validate(time, event, entry, weights)
    groups, code = label_column(group, "group")
    layers, layer = ([None], None) if strata is None else label_column(strata, "strata")
    given = {"time": time, "event": event, "group": group, "strata": strata}
    check_aligned(given | {"entry": entry, "weights": weights})
    if not 2 <= len(groups) <= MOST_GROUPS:
        raise DataError(f"Il faut de 2 à {MOST_GROUPS} groupes ; « group » en a {len(groups)}.")
    exponents = check_exponents(check_choice(weighting, "weighting", WEIGHTINGS), rho, gamma)

    blocks = []
    for rows in rows_by_stratum(layer):
        t, n_g, d_g = count_by_group(sample.select(rows), code[rows], len(groups))
        blocks.append((t, n_g, d_g, time_weights(n_g.sum(0), d_g.sum(0), weighting, *exponents)))
    t, n_g, d_g, w = blocks[0] if len(blocks) == 1 else map(np.hstack, zip(*blocks, strict=True))

    # Sachant les marges, les d_gj suivent une loi hypergéométrique.
    n, d = n_g.sum(axis=0), d_g.sum(axis=0)
    share = n_g / n
    expected = d * share
    spread = d * (n - d) / np.maximum(n - 1, 1)
    score = (d_g - expected) @ w
    covariance = -(w**2 * spread * share) @ share.T
    variance = spread * share * (1 - share)
    np.fill_diagonal(covariance, variance @ w**2)
    statistic, df = quadratic_form(score, covariance)

    columns = {"time": Column("temps", t, ".6g"), "weight": Column("poids", w, ".4g")}
    if strata is not None:
        names = np.repeat(np.array(layers, dtype=object), [block[0].size for block in blocks])
        columns = {"stratum": Column("strate", names), **columns}
    for g, label in enumerate(groups):
        columns[f"at_risk_{label}"] = Column(f"à risque ({label})", n_g[g])
        columns[f"events_{label}"] = Column(f"observés ({label})", d_g[g])
        columns[f"expected_{label}"] = Column(f"attendus ({label})", expected[g], ".3f")
        columns[f"variance_{label}"] = Column(f"variance ({label})", variance[g], ".3f")
    title = f"Test {WEIGHTINGS[weighting]}" + ("" if strata is None else ", stratifié")
    if weighting == "fleming-harrington":
        title += " (ρ = {}, γ = {})".format(*map(format_number, exponents))
    totals = d_g.sum(axis=1), expected.sum(axis=1)
    details = Listing("Événements observés et attendus", columns)
    return LogRankTest(statistic, df, title, tuple(groups), *totals, score, covariance, details)


def rows_by_stratum(layer: IntArray | None) -> list[Any]:
    """Les lignes de chaque strate, en un seul tri."""
    if layer is None:
        return [slice(None)]
    return np.split(np.argsort(layer), np.cumsum(np.bincount(layer))[:-1])


def count_by_group(
    sample: Sample, code: IntArray, k: int
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Les temps d'événement, puis les effectifs n_gj et d_gj, une ligne par groupe."""
    tables = [tabulate(sample.select(code == g)) for g in range(k)]
    deaths = [np.flatnonzero(table.events > 0) for table in tables]
    t, ranks = merge([table.time[rows] for table, rows in zip(tables, deaths, strict=True)])
    n, d = np.zeros((2, k, t.size))
    for g, table in enumerate(tables):
        # Les événements du groupe sont dans sa table ; seuls les autres temps sont à chercher.
        np.add.at(d[g], ranks[g], table.events[deaths[g]])
        np.maximum.at(n[g], ranks[g], table.at_risk[deaths[g]])
        others = np.flatnonzero(d[g] == 0)
        if sample.entry is None:  # nul n'entre : l'effectif est celui de la prochaine sortie
            n[g][others] = np.append(table.at_risk, 0)[count_before(table.time, t[others])]
        else:
            n[g][others] = table.at_risk_at(t[others])
    return t, n, d


def time_weights(n: FloatArray, d: FloatArray, name: str, rho: float, gamma: float) -> FloatArray:
    """Le poids de chaque temps d'événement, connu juste avant lui."""
    if name == "fleming-harrington":
        before = np.cumprod(np.append(1, 1 - d / n))[:-1]
        return before**rho * (1 - before) ** gamma
    return n ** {"logrank": 0, "gehan": 1, "tarone-ware": 0.5}[name]


def quadratic_form(score: FloatArray, covariance: FloatArray) -> tuple[float, int]:
    """U′ V⁻ U et le rang de V, qui n'est jamais inversible : les écarts ont une somme nulle."""
    sd = np.sqrt(np.diag(covariance))
    useful = sd > 0
    if not useful.any():
        raise DataError(
            "Rien à comparer : il faut un événement de poids non nul, survenu pendant que "
            "plusieurs groupes sont à risque et qui laisse au moins un survivant."
        )
    values, vectors = np.linalg.eigh(
        (covariance[useful] / sd[useful, None])[:, useful] / sd[useful]
    )
    kept = values > 1e-9
    projected = (score[useful] / sd[useful]) @ vectors[:, kept]
    return float(np.sum(projected**2 / values[kept])), int(kept.sum())


def check_exponents(weighting: str, rho: float | None, gamma: float | None) -> tuple[float, float]:
    """ρ et γ accompagnent la pondération de Fleming et Harrington, et elle seule."""
    if (weighting == "fleming-harrington") == (rho is None and gamma is None):
        raise DataError('« rho » ou « gamma » et weighting="fleming-harrington" vont ensemble.')
    rho, gamma = (0 if exponent is None else exponent for exponent in (rho, gamma))
    return check_number(rho, "rho", 0), check_number(gamma, "gamma", 0)
