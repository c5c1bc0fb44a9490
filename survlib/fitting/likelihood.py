"""La log-vraisemblance d'une loi, quelles que soient la censure et l'entrée (chapitre 16).

Un sujet entré en L et vu sans événement jusqu'en a contribue pour S(a)/S(L). Ce facteur est
multiplié par λ(a) si l'événement a lieu en a, et par 1 − S(b)/S(a) s'il a lieu dans ]a, b].
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from .laws import Law, Term
from .maximum import Point


class Sum(NamedTuple):
    """Une somme de la log-vraisemblance : son terme, fonction de (u, k), et ses sujets."""

    term: Callable[[FloatArray, float], Term]
    weights: FloatArray
    x: FloatArray


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Une ligne par sujet. La première colonne de x vaut 1, et u = x′θ ; k termine θ."""

    law: Law
    lower: FloatArray
    upper: FloatArray  # égal à lower pour un temps exact, infini pour une censure à droite
    entry: FloatArray
    weights: FloatArray
    x: FloatArray

    @cached_property
    def sums(self) -> list[Sum]:
        """ln L = −Σ Λ(a) + Σ Λ(L) + Σ ln λ(a) + Σ ln(1 − S(b)/S(a)), chacune sur ses sujets."""
        law, a, b, entry = self.law, self.lower, self.upper, self.entry

        def over(rows: BoolArray, sign: int, term: Callable[..., Term], *times: FloatArray) -> Sum:
            at_times = partial(term, *(t[rows] for t in times))
            return Sum(at_times, sign * self.weights[rows], np.asfortranarray(self.x[rows]))

        return [
            over(a > 0, -1, law.cumulative, a),
            over(entry > 0, +1, law.cumulative, entry),
            over(a == b, +1, law.log_hazard, a),
            over((a < b) & (b < np.inf), +1, partial(log_probability, law), a, b),
        ]

    def __call__(self, theta: FloatArray) -> Point:
        """La valeur, le score et l'information observée en θ."""
        p, size = self.x.shape[1], theta.size
        k = float(theta[p]) if size > p else 1.0
        total, score, hessian = 0.0, np.zeros(p + 1), np.zeros((p + 1, p + 1))
        for term, weights, x in self.sums:
            value, (du, dk), ((duu, duk), (_, dkk)) = term(x @ theta[:p], k)
            total += float(weights @ value)
            score += np.append(weights * du @ x, weights @ dk)
            hessian[:p, :p] += x.T * (weights * duu) @ x
            hessian[p] += np.append(weights * duk @ x, weights @ dkk)
        hessian[:, p] = hessian[p]
        return Point(theta, total, score[:size], -hessian[:size, :size])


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
