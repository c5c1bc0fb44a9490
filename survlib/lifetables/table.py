"""La table de mortalité : survie, espérance de vie et rente viagère (chapitre 18)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from ..core.arguments import check_amounts, check_choice, check_count, check_number
from ..core.arrays import TOLERANCE, FloatArray, IntArray, Values, unwrap
from ..core.french import format_number
from ..core.results import Result
from ..core.tables import Column
from ..errors import DataError
from ..exact import paired
from .columns import OLDEST, by_age, check_consecutive, check_quotients, refuse_ages

RADIX = 100_000
NEGLIGIBLE = 1e-4  # une table publiée peut s'arrêter à son dernier survivant, sans écrire le 0


@dataclass(frozen=True, eq=False, repr=False)
class MortalityTable(Result):
    """Une table de mortalité. Elle est fermée si son dernier quotient vaut 1.

    Une table qui n'est pas fermée refuse tout calcul qui demande des âges qu'elle n'a pas.

    Attributs :
        age: les âges x, jusqu'au dernier où il reste des survivants.
        survivors: les survivants ℓ_x à l'âge exact x.
        deaths: les décès d_x = ℓ_x − ℓ_{x+1}.
        q: les quotients q_x = d_x / ℓ_x.
    """

    age: IntArray
    survivors: FloatArray
    deaths: FloatArray
    q: FloatArray

    def survival(self, t: ArrayLike, age: ArrayLike, *, fractional: str = "uniform") -> Values:
        """La probabilité ℓ_{x+t} / ℓ_x qu'une personne d'âge x vive encore t années.

        Paramètres :
            t: une durée ou un tableau de durées, entières ou non.
            age: un âge ou un tableau d'âges, entiers ou non.
            fractional: entre deux anniversaires, ``"uniform"`` répartit les décès uniformément,
                ℓ_{x+s} = ℓ_x (1 − s q_x) ; ``"constant-force"`` garde le risque constant,
                ℓ_{x+s} = ℓ_x (1 − q_x)^s, qui est nul dès que s > 0 si q_x = 1.
        """
        check_choice(fractional, "fractional", ["uniform", "constant-force"])
        t, x = paired(t=check_amounts(t, "t"), age=check_amounts(age, "age"))
        alive = self._starting(x, fractional)
        return unwrap(self._alive(x + t, fractional) / alive)

    def expectancy(self, age: ArrayLike, *, method: str = "uniform") -> Values:
        """L'espérance de vie à un âge entier, ou à plusieurs, dans une table fermée.

        Paramètres :
            method: ``"curtate"`` pour l'espérance abrégée, la somme des ℓ_{x+k} / ℓ_x pour
                k ≥ 1 ; ``"uniform"`` y ajoute ½. Avec ``"constant-force"``, qui atteint l'âge y
                vit en moyenne q_y / μ_y dans l'année, où μ_y = −ln(1 − q_y) : 0 si q_y = 1.
        """
        check_choice(method, "method", ["uniform", "curtate", "constant-force"])
        x = check_amounts(age, "age", whole=True)
        alive = self._starting(x)
        self._check_known(np.inf)
        if method == "constant-force":
            with np.errstate(divide="ignore"):
                lived = exprel(np.log1p(-self.q))  # (1 − exp(−μ)) / μ, qui vaut 1 en μ = 0
        else:
            lived = 1 - self.q / 2 if method == "uniform" else 1 - self.q
        remaining = np.cumsum((self.survivors * lived)[::-1])[::-1]
        return unwrap(remaining[x.astype(int) - self.age[0]] / alive)

    def annuity(
        self, age: ArrayLike, rate: float, *, term: int | None = None, deferral: int = 0
    ) -> Values:
        """La valeur ä_x = Σ v^k ℓ_{x+k} / ℓ_x d'une rente de 1, versée en début d'année.

        Paramètres :
            age: un âge entier, ou plusieurs.
            rate: le taux d'intérêt i, 0.02 pour 2 % ; v = 1 / (1 + i).
            term: le nombre maximal de versements. Sans lui, la table doit être fermée.
            deferral: le nombre d'années avant le premier versement.
        """
        x = check_amounts(age, "age", whole=True)
        alive = self._starting(x)
        if not -1 < check_number(rate, "rate") <= 1:
            raise DataError(
                f"« rate » doit être dans ]−1, 1] (0.02 pour 2 %), et non {format_number(rate)}."
            )
        first = check_count(deferral, "deferral", 0, OLDEST)
        if term is None:
            self._check_known(np.inf)
        k = first + np.arange(
            self.age.size if term is None else check_count(term, "term", 0, OLDEST)
        )
        paid = self._alive(x[..., None] + k)
        v = 1 / (1 + float(rate))
        with np.errstate(over="ignore"):
            return unwrap(np.sum(v ** np.where(paid > 0, k, 0) * paid, axis=-1) / alive)

    def _alive(self, y: FloatArray, fractional: str = "uniform") -> FloatArray:
        """ℓ_y, pour des âges réels."""
        y = np.minimum(y, OLDEST + 2)
        y = np.where(np.abs(y - np.round(y)) <= TOLERANCE * y, np.round(y), y)
        self._check_known(y.max(initial=0))
        row = np.minimum(y, self.age[-1]).astype(int) - self.age[0]
        s = np.minimum(y - self.age[row], 1)
        q = np.where(s > 0, self.q[row], 0)
        return self.survivors[row] * (1 - s * q if fractional == "uniform" else (1 - q) ** s)

    def _starting(self, x: FloatArray, fractional: str = "uniform") -> FloatArray:
        """ℓ_x, pour des âges où la table a des survivants."""
        if np.any(x < self.age[0]):
            raise DataError(
                f"La table commence à l'âge {self.age[0]} : « age » ne peut pas valoir "
                f"{format_number(x.min())}."
            )
        alive = self._alive(x, fractional)
        if np.any(alive == 0):
            raise DataError(f"La table n'a plus de survivant à l'âge {format_number(x.max())}.")
        return alive

    def _check_known(self, age: float) -> None:
        end = self.age[-1] + (not np.isnan(self.q[-1]))
        if self.q[-1] != 1 and age > end:
            raise DataError(
                f"La table n'est pas fermée : il reste des survivants à l'âge {end}, et ce calcul "
                "demande la suite. Prolongez-la avec close_table, terminez-la par un quotient de "
                "1 ou par 0 survivant, ou limitez la durée (« term » pour une rente)."
            )

    def _title(self) -> str:
        return "Table de mortalité" if self.q[-1] == 1 else "Table de mortalité, non fermée"

    def _columns(self) -> dict[str, Column]:
        spec = ".2f" if np.any(self.survivors % 1) else ".0f"
        spec = spec if self.survivors[0] >= 100 else ".5g"
        return {
            "age": Column("âge", self.age),
            "survivors": Column("survivants", self.survivors, spec),
            "deaths": Column("décès", self.deaths, spec),
            "q": Column("q", self.q, ".5f"),
        }


def mortality_table(
    ages: ArrayLike, *, survivors: ArrayLike | None = None, q: ArrayLike | None = None
) -> MortalityTable:
    """Construit une table de mortalité, à partir des survivants ou des quotients.

    Paramètres :
        ages: des âges entiers consécutifs. Ceux que personne n'atteint sont retirés de la table.
        survivors: les survivants ℓ_x. La table est fermée si le dernier nombre est nul, ou ne
            dépasse pas un dix-millième du premier : ces derniers survivants meurent alors dans
            l'année. Sinon, le dernier quotient est inconnu et vaut NaN.
        q: les quotients q_x ; la table part alors de 100 000 survivants.

    Exemples :
        >>> table = mortality_table([90, 91, 92, 93], survivors=[100, 60, 20, 0])
        >>> table.survival(2, 90), table.expectancy(90), round(table.annuity(90, 0.25), 3)
        (0.2, 1.3, 1.608)
    """
    if survivors is not None and q is None:
        x, (alive,) = by_age(ages, survivors=survivors)
        refuse_ages(x[1:][np.diff(alive) > 0], "le nombre de survivants augmente")
        refuse_ages(x[:1][alive[:1] == 0], "la table commence sans aucun survivant")
        deaths = -np.diff(alive, append=0 if alive[-1] <= NEGLIGIBLE * alive[0] else np.nan)
        quotients = deaths / np.where(alive > 0, alive, 1)
    elif q is not None and survivors is None:
        x, (quotients,) = by_age(ages, q=q)
        check_quotients(x, quotients)
        early = (quotients[:-1] == 1) & (quotients[1:] < 1)
        refuse_ages(
            x[:-1][early], "« q » vaut 1, puis redescend : personne n'atteint l'âge suivant"
        )
        alive = np.cumprod([RADIX, *(1 - quotients[:-1])])
        deaths = alive * quotients
    else:
        raise DataError("Donnez soit « survivors », soit « q », et un seul des deux.")
    check_consecutive(x)
    reached = alive > 0
    return MortalityTable(x[reached], alive[reached], deaths[reached], quotients[reached])
