"""Le modèle de Weibull du problème 2, et sa sortie à la manière de R."""

import numpy as np
from scipy.stats import chi2

import survlib as sl

from ..td_3.printouts import Printout

PATIENTS = sl.load_dataset("cancersein")
WEIBULL = sl.parametric(PATIENTS.temps, PATIENTS.mort, PATIENTS.repimmuno)
NULL = sl.parametric(PATIENTS.temps, PATIENTS.mort)
CHISQ = 2 * (WEIBULL.log_likelihood - NULL.log_likelihood)

values = np.append(WEIBULL.coef, np.log(WEIBULL.scale))
errors = np.sqrt(np.diag(WEIBULL.covariance))

#: Ce que l'étudiant lit de μ, de γ et de ln σ : ses calculs partent de ces nombres arrondis.
VALUES, ERRORS, COVARIANCE = values.round(3), errors.round(3), WEIBULL.covariance.round(5)


def survreg() -> Printout:
    """Le ``summary`` de ``survreg``, puis sa matrice ``vcov``."""
    names = ["(Intercept)", "repimmuno", "Log(scale)"]
    z = values / errors
    p = chi2.sf(z**2, 1)
    tests = [f"{z[0]:6.2f} <2e-16", f"<q:{z[1]:6.2f}>{p[1]:7.4f}", f"{z[2]:6.2f}{p[2]:7.4f}"]
    return Printout(
        "             Value Std. Error     z      p",
        *(f"{names[i]:11}{values[i]:7.3f}{errors[i]:11.3f}{tests[i]}" for i in range(3)),
        "",
        f"Scale=<r:{WEIBULL.scale:6.3f}>",
        "",
        "Weibull distribution",
        f"Loglik(model)= {WEIBULL.log_likelihood:.1f}   "
        f"Loglik(intercept only)= {NULL.log_likelihood:.1f}",
        f"        Chisq=<s:{CHISQ:5.2f}> on 1 degrees of freedom, p= {chi2.sf(CHISQ, 1):.2g}",
        f"n= {len(PATIENTS)}",
        "",
        " " * 12 + " ".join(names),
        *(
            f"{name:11}{row[0]:12.5f}{row[1]:10.5f}{row[2]:11.5f}"
            for name, row in zip(names, COVARIANCE, strict=True)
        ),
    )
