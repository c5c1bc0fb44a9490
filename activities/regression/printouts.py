"""Un ajustement de survlib, disposé comme le résumé de ``survreg`` dans R."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from scipy.stats import chi2, norm

from ..td_3.printouts import Printout


class Listing(Printout):
    """Une sortie qu'une diapositive peut reprendre, à une taille lisible de loin."""

    def _repr_html_(self) -> str:
        # La diapositive ne garde que le bloc intérieur, où --size n'est plus défini.
        ems = 0.61 * max(map(len, self.complete.splitlines()))
        return (
            f'<div style="--size: min(0.85rem, (100vw - 3.5rem) / {ems:.1f})">'
            '<div class="highlight"><pre style="white-space: pre; font-size: var(--size, 24px)">'
            f"{escape(self.complete)}</pre></div></div>"
        )


def survreg(fit: Any, null: Any, names: Sequence[str]) -> Listing:
    """Le résumé d'un modèle de Weibull ; ``null`` est le même modèle sans covariable.

    Le nombre de décimales est celui que R choisit pour les données du poumon.
    """
    values = np.r_[fit.coef, np.log(fit.scale)]
    errors = np.sqrt(np.diag(fit.covariance))
    rows = []
    for name, value, error in zip(
        ["(Intercept)", *names, "Log(scale)"], values, errors, strict=True
    ):
        p = 2 * norm.sf(abs(value / error))
        pvalue = f"{p:.1e}" if p < 1e-4 else f"{p:.4f}"
        rows.append(f"{name:11}{value:9.5f}{error:11.5f}{value / error:6.2f}{pvalue:>8}")
    gain, df = 2 * (fit.log_likelihood - null.log_likelihood), len(names)
    return Listing(
        "               Value Std. Error     z       p",
        *rows,
        "",
        f"Scale= {fit.scale:.3f}",
        "",
        "Weibull distribution",
        f"Loglik(model)= {fit.log_likelihood:.1f}   "
        f"Loglik(intercept only)= {null.log_likelihood:.1f}",
        f"    Chisq= {gain:.2f} on {df} degrees of freedom, p= {chi2.sf(gain, df):.2g}",
    )
