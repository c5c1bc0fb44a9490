"""La log-vraisemblance d'une loi, quelles que soient la censure et l'entrée (chapitre 16).

Un sujet entré en L et vu sans événement jusqu'en a contribue pour S(a)/S(L). Ce facteur est
multiplié par λ(a) si l'événement a lieu en a, et par 1 − S(b)/S(a) s'il a lieu dans ]a, b].
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from .laws import Law, Term
from .maximum import Point


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Une ligne par sujet. La première colonne de x vaut 1, et u = x′θ ; k termine θ."""

    law: Law
    lower: FloatArray
    upper: FloatArray  # égal à lower pour un temps exact, infini pour une censure à droite
    entry: FloatArray
    weights: FloatArray
    x: FloatArray

    def terms(self, u: FloatArray, k: float) -> Iterator[tuple[BoolArray, int, Term]]:
        """ln L = −Σ Λ(a) + Σ Λ(L) + Σ ln λ(a) + Σ ln(1 − S(b)/S(a)) : lignes, signe et terme."""
        law, a, b = self.law, self.lower, self.upper
        followed, late, exact = a > 0, self.entry > 0, a == b
        between = (a < b) & (b < np.inf)
        yield followed, -1, law.cumulative(a[followed], u[followed], k)
        yield late, +1, law.cumulative(self.entry[late], u[late], k)
        yield exact, +1, law.log_hazard(a[exact], u[exact], k)
        yield between, +1, log_probability(law, a[between], b[between], u[between], k)

    def __call__(self, theta: FloatArray) -> Point:
        """La valeur, le score et l'information observée en θ."""
        x, (n, p) = self.x, self.x.shape
        k = float(theta[p]) if self.law.size == 2 else 1.0
        total, first, second = 0.0, np.zeros((2, n)), np.zeros((2, 2, n))
        for rows, sign, term in self.terms(x @ theta[:p], k):
            weights = sign * self.weights[rows]
            total += float(weights @ term.value)
            first[:, rows] += weights * term.gradient
            second[:, :, rows] += weights * term.hessian

        score = np.append(first[0] @ x, first[1].sum())
        cross = second[0, 1] @ x
        hessian = np.block(
            [[(x.T * second[0, 0]) @ x, cross[:, None]], [cross, second[1, 1].sum()]]
        )
        return Point(theta, total, score[: theta.size], -hessian[: theta.size, : theta.size])


def cumulative(law: Law, t: FloatArray, u: FloatArray, k: float) -> Term:
    """Λ(t) et ses dérivées, y compris en t = 0 où elles sont nulles."""
    term = law.cumulative(np.where(t > 0, t, 1), u, k)
    return Term(*(np.where(t > 0, part, 0) for part in term))


def log_probability(law: Law, a: FloatArray, b: FloatArray, u: FloatArray, k: float) -> Term:
    """ln P(T ≤ b | T > a) = ln(1 − exp(−Δ)), avec Δ = Λ(b) − Λ(a)."""
    start, end = cumulative(law, a, u, k), law.cumulative(b, u, k)
    gap, first, second = (after - before for before, after in zip(start, end, strict=True))
    odds = 1 / np.expm1(gap)
    gradient = odds * first
    hessian = odds * second - gradient * (gradient + first)[:, None]
    sure = odds == 0  # S(b) est négligeable : évitons 0 × ∞
    return Term(np.log(-np.expm1(-gap)), np.where(sure, 0, gradient), np.where(sure, 0, hessian))
