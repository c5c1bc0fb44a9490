"""Chapitre 17 : le nombre de morceaux, du modèle exponentiel à celui de Cox."""

import numpy as np
from scipy.optimize import brentq

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    INK,
    Axis,
    Explorer,
    FloatArray,
    Panel,
    Scene,
    draw,
    fill,
    slider,
)

END = 52
data = sl.load_dataset("allaitement")
LAST = int(data.duree.max())
#: Les coupures, selon le nombre de morceaux ; chaque découpage affine le précédent.
CUTS = {
    len(cuts) + 1: list(cuts)
    for cuts in (
        [],
        [12],
        [4, 12, 24, 48],
        [2, 4, 8, 12, 16, 24, 36, 48, 72],
        [*range(2, 25, 2), *range(28, 49, 4), 72],
        [*range(2, 73, 2), 96, 120, 144],
        range(1, LAST),
    )
}
breslow = sl.cox(data.duree, data.delta, data.tabac, ties="breslow")


def fit(edges: FloatArray) -> tuple[float, float, FloatArray]:
    """Le coefficient du tabac, son erreur type et les taux de base, par profilage."""
    time, smokes = data.duree.to_numpy(), data.tabac.to_numpy() == 1
    exposure = np.clip(time[:, None] - edges[:-1], 0, np.diff(edges))
    e0, e1 = exposure[~smokes].sum(axis=0), exposure[smokes].sum(axis=0)
    events = np.bincount(np.searchsorted(edges, time) - 1, data.delta.to_numpy())

    def share(beta: float) -> FloatArray:
        """La part des fumeuses dans les sevrages attendus de chaque morceau."""
        return e1 * np.exp(beta) / (e0 + e1 * np.exp(beta))

    observed = data.delta[smokes].sum()
    beta = brentq(lambda b: observed - events @ share(b), -2, 2)
    information = float(events @ (share(beta) * (1 - share(beta))))
    return beta, information**-0.5, events / (e0 + e1 * np.exp(beta))


def scene(pieces: int) -> Scene:
    edges = np.array([0, *CUTS[pieces], LAST], dtype=float)
    beta, error, rates = fit(edges)
    weeks = np.arange(END + 1)
    weekly = rates[np.searchsorted(edges, weeks, side="right") - 1]
    hazard = Panel(
        "Risque de base",
        Axis("Semaines", 0, END),
        Axis("Par semaine", 0, 0.42),
        [draw.steps(weeks, weekly, color=BLUE)],
    )
    cumulative = Panel(
        "Risque cumulé de base",
        Axis("Semaines", 0, END),
        Axis("Risque cumulé", 0, 3.2),
        [
            draw.steps(weeks, breslow.baseline_hazard(weeks), color=INK, width=1, label="Breslow"),
            draw.line(weeks, np.r_[0, weekly[:-1].cumsum()], color=BLUE, label="par morceaux"),
        ],
    )
    sentence = fill(
        "Avec @{pieces}, le coefficient du tabac vaut @{beta:.4f}, et son erreur type "
        "@{error:.4f}.",
        {"pieces": "1 morceau" if pieces == 1 else f"{pieces} morceaux"}
        | {"beta": beta, "error": error},
    )
    return Scene([hazard, cumulative], sentence)


EXPLORER = Explorer(
    title="combien de morceaux ?",
    predict=f"""Avec un seul morceau, le modèle est exponentiel. Avec un morceau par semaine, il
        faut estimer {LAST} taux de base. L'erreur type du coefficient du tabac sera-t-elle alors à
        peu près la même, doublée, ou décuplée ?""",
    verify="""Elle est **presque inchangée**. Le risque de base se hérisse de pics, aux durées
        rondes que déclarent les mères, mais le coefficient ne compare les deux groupes qu'à
        l'intérieur de chaque morceau, et tous les sevrages continuent d'y contribuer. Il en irait
        autrement si les deux groupes n'étaient guère à risque aux mêmes dates. Avec un morceau par
        semaine, le risque cumulé rejoint celui de Breslow à la fin de chaque semaine.""",
    caption="""Données allaitement, pendant la première année. Le risque de base est celui des
        non-fumeuses ; l'estimateur de Breslow est celui du modèle de Cox.""",
    controls={"pieces": slider("Nombre de morceaux", list(CUTS), 1)},
    draw=scene,
)
