"""Chapitre 4 : la tangente ne vaut que sur la portion de courbe que la variable visite."""

import numpy as np
from scipy.stats import norm

from survlib.course.authoring import (
    BLUE,
    GREY,
    RED,
    Axis,
    Explorer,
    Panel,
    Scene,
    draw,
    fill,
    slider,
)


def curve_panel(sigma: float, c: float) -> Panel:
    x = np.linspace(-2.2, 2.2, 45)
    return Panel(
        "La courbe et sa tangente",
        Axis("x", -2.2, 2.2),
        Axis("g(x)", -1.5, 8),
        [
            draw.area([-2 * sigma, 2 * sigma], -1.5, 8, color=GREY, label="μ ± 2σ"),
            draw.line(x, np.exp(c * x), color=BLUE, label="exp(cx)"),
            draw.line(x[[0, -1]], 1 + c * x[[0, -1]], color=RED, dash="--", label="tangente"),
        ],
    )


def law_panel(r: float) -> Panel:
    # L'erreur réduite est (exp(rZ) − 1)/r : sa densité s'obtient par changement de variable.
    z = np.linspace(-4, 4, 81)
    error, density = np.expm1(r * z) / r, norm.pdf(z) * np.exp(-r * z)
    inside = error < 6
    return Panel(
        "La loi de l'erreur",
        Axis("Erreur / écart type annoncé", -4, 4),
        Axis("Densité", 0, 0.7),
        [
            draw.line(error[inside], density[inside], color=BLUE, label="loi exacte"),
            draw.line(z, norm.pdf(z), color=RED, dash="--", label="méthode delta"),
        ],
    )


def scene(sigma: float, c: float) -> Scene:
    r = c * sigma
    exact = np.sqrt(np.exp(2 * r**2) - np.exp(r**2))
    sentence = fill(
        "Le repère r vaut @{r:.3f}. La méthode delta annonce un écart type de @{r:.3f} ; "
        "le vrai vaut @{exact:.3f}. Il en manque @{missing:.1%}.",
        {"r": r, "exact": exact, "missing": 1 - r / exact},
    )
    return Scene([curve_panel(sigma, c), law_panel(r)], sentence)


EXPLORER = Explorer(
    title="jusqu'où suivre la tangente ?",
    predict=r"""Avec $c = 1$, la méthode delta convient pour $\sigma = 0{,}1$ et échoue pour
        $\sigma = 1$. Faut-il en conclure qu'un écart type de 1 est toujours trop grand ?
        Qu'arrivera-t-il si nous gardons $\sigma = 1$ en prenant $c = 0{,}1$ ?""",
    verify=r"""L'accord redevient exactement aussi bon qu'avec $\sigma = 0{,}1$ et $c = 1$. La
        zone grise reste large, mais la courbe y est presque droite. Un écart type n'est ni petit
        ni grand en soi : pour ces fonctions, seul compte $r = c\,\sigma$, qui le compare à la
        distance sur laquelle la pente change.""",
    caption="""La variable X est normale, de moyenne μ = 0 et d'écart type σ, et g(x) = exp(cx).
        Le second cadre montre la loi de g(X) − g(μ), divisée par l'écart type qu'annonce la
        méthode delta. Les deux densités sont calculées, sans simulation.""",
    controls={
        "sigma": slider("Écart type σ", [k / 10 for k in range(1, 11)], 0.1),
        "c": slider("Coefficient c", [0.1, 0.2, 0.5, 1], 1),
    },
    draw=scene,
)
