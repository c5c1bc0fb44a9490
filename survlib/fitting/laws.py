"""Les cinq lois, chacune donnée par son risque cumulé Λ et par le logarithme de son risque λ.

Les quatre premières s'écrivent ln T = η + σW. Nous les paramétrons par k = 1/σ et u = −η/σ : le
temps réduit w = (ln t − η)/σ devient u + k ln t. Pour celle de Gompertz, u + k t est ln λ(t).
Dans les deux cas, sans entrée tardive, les termes d'un événement et d'une censure à droite sont
concaves en (u, k).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gamma, hyp1f1, hyperu, log_ndtr, logit, ndtri

from ..core.arrays import FloatArray


class Term(NamedTuple):
    """Une quantité par sujet, avec ses dérivées par rapport à (u, k)."""

    value: FloatArray  # n
    gradient: FloatArray  # 2 × n
    hessian: FloatArray  # 2 × 2 × n


#: Pour une loi de W et en un point w : son risque cumulé H, puis ln h et ses deux dérivées.
Hazards = tuple[FloatArray, FloatArray, FloatArray, FloatArray]


def extreme(w: FloatArray) -> Hazards:
    """P(W > w) = exp(−exp(w))."""
    return np.exp(w), w, np.ones_like(w), np.zeros_like(w)


def logistic(w: FloatArray) -> Hazards:
    """P(W > w) = 1/(1 + exp(w))."""
    return np.logaddexp(0, w), -np.logaddexp(0, -w), expit(-w), -expit(w) * expit(-w)


def normal(w: FloatArray) -> Hazards:
    """P(W > w) = Φ(−w)."""
    cumulative = -log_ndtr(-w)
    log_h = cumulative - w**2 / 2 - np.log(2 * np.pi) / 2
    h = np.exp(log_h)
    return cumulative, log_h, h - w, h * (h - w) - 1


def chain(value: FloatArray, first: FloatArray, second: FloatArray, y: FloatArray) -> Term:
    """Une fonction de w = u + k y, dont on connaît les deux dérivées par rapport à w."""
    dw = np.array([np.ones_like(y), y])
    return Term(value, first * dw, second * dw * dw[:, None])


@dataclass(frozen=True)
class LogTimeLaw:
    """La loi de T quand ln T = η + σW ; ``size`` vaut 1 si σ est fixé à 1, et 2 sinon."""

    name: str
    hazards: Callable[[FloatArray], Hazards]
    inverse: Callable[[FloatArray], FloatArray]  # le quantile de W
    moment: Callable[[float], float]  # σ ↦ E[exp(σW)]
    size: int = 2

    def cumulative(self, t: FloatArray, u: FloatArray, k: float) -> Term:
        """Λ(t) = H(w), dont les dérivées sont h(w) et h′(w)."""
        y = np.log(t)
        cumulative, log_h, slope, _ = self.hazards(u + k * y)
        h = np.exp(log_h)
        return chain(cumulative, h, h * slope, y)

    def log_hazard(self, t: FloatArray, u: FloatArray, k: float) -> Term:
        """ln λ(t) = ln h(w) + ln k − ln t."""
        y = np.log(t)
        _, log_h, slope, curvature = self.hazards(u + k * y)
        term = chain(log_h + np.log(k) - y, slope, curvature, y)
        term.gradient[1] += 1 / k
        term.hessian[1, 1] -= 1 / k**2
        return term

    def quantile(self, p: FloatArray, u: float, k: float) -> FloatArray:
        return np.exp((self.inverse(p) - u) / k)

    def mean(self, u: float, k: float) -> float:
        return float(np.exp(-u / k) * self.moment(1 / k))


class GompertzLaw:
    """λ(t) = exp(u + k t). Si k < 0, une partie des sujets ne connaît jamais l'événement."""

    name, size = "de Gompertz", 2

    def cumulative(self, t: FloatArray, u: FloatArray, k: float) -> Term:
        """Λ(t) = exp(u) (exp(kt) − 1)/k, et ses dérivées en k : les intégrales de sʲ λ(s).

        La fonction de Kummer les calcule sans diviser par k, qui peut être nul.
        """
        largest = np.exp(u + np.maximum(k * t, 0))
        m0, m1, m2 = (
            largest * t**j / j * hyp1f1(1 if k > 0 else j, j + 1, -abs(k) * t) for j in (1, 2, 3)
        )
        return Term(m0, np.array([m0, m1]), np.array([[m0, m1], [m1, m2]]))

    def log_hazard(self, t: FloatArray, u: FloatArray, k: float) -> Term:
        return chain(u + k * t, np.ones_like(t), np.zeros_like(t), t)

    def quantile(self, p: FloatArray, u: float, k: float) -> FloatArray:
        if k > 0:  # en logarithmes, car exp(−u) déborde si les temps sont loin de 0
            return np.logaddexp(0, np.log(k) + cloglog(p) - u) / k
        constant = -np.log1p(-p) * np.exp(-u)  # le quantile si k = 0
        return np.log1p(np.maximum(k * constant, -1)) / k if k else constant

    def mean(self, u: float, k: float) -> float:
        if k > 1e16 * np.exp(u):  # le début du développement de la ligne suivante
            return float((np.log(k) - u - np.euler_gamma) / k)
        if k > 1e-8 * np.exp(u):
            return float(hyperu(1, 1, np.exp(u) / k) / k)
        return float(np.exp(-u)) if k >= 0 else np.inf


def cloglog(p: FloatArray) -> FloatArray:
    return np.log(-np.log1p(-p))


Law = LogTimeLaw | GompertzLaw

LAWS: dict[str, Law] = {
    "exponential": LogTimeLaw("exponentielle", extreme, cloglog, lambda s: 1, size=1),
    "weibull": LogTimeLaw("de Weibull", extreme, cloglog, lambda s: gamma(1 + s)),
    "log-normal": LogTimeLaw("log-normale", normal, ndtri, lambda s: np.exp(s**2 / 2)),
    "log-logistic": LogTimeLaw(
        "log-logistique", logistic, logit, lambda s: 1 / np.sinc(s) if s < 1 else np.inf
    ),
    "gompertz": GompertzLaw(),
}
