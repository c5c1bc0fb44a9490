"""Chapitre 16 : quatre lois ajustées au début d'un essai, face à la suite de cet essai."""

from functools import cache

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    RED,
    Axis,
    Explorer,
    Panel,
    Scene,
    draw,
    fill,
    menu,
    slider,
)

DEATHS = sl.load_dataset("colon").query("critere == 'deces'")
YEARS, DIED = DEATHS.jours.to_numpy() / 365.25, DEATHS.evenement.to_numpy() == 1
HORIZON = 7
LAWS: dict[str, draw.Style] = {
    "exponential": {"label": "exponentielle", "color": ORANGE, "dash": ":"},
    "weibull": {"label": "Weibull", "color": RED, "dash": "--"},
    "log-normal": {"label": "log-normale", "color": BLUE, "width": 1},
    "log-logistic": {"label": "log-logistique", "color": GREEN, "dash": ":", "width": 3},
}


@cache
def fitted(law: str, end: float) -> sl.ParametricFit:
    """La loi ajustée après avoir censuré tous les patients à ``end`` années."""
    return sl.parametric(np.minimum(YEARS, end), DIED & (end >= YEARS), law=law)


def scene(end: float, revealed: bool) -> Scene:
    km = sl.kaplan_meier(YEARS, DIED)
    grid, seen = np.linspace(0, HORIZON, 57), np.arange(0, HORIZON if revealed else end, 0.05)
    panel = Panel(
        "",
        Axis("Temps (années)", 0, HORIZON),
        Axis("Survie", 0, 1),
        [
            draw.vertical(end),
            draw.steps(seen, km(seen), color=INK, width=2.5, label="Kaplan-Meier"),
            *(draw.line(grid, fitted(law, end).survival(grid), **LAWS[law]) for law in LAWS),
        ],
    )
    forecasts = {law: fitted(law, end).survival(HORIZON) for law in LAWS}
    best = min(LAWS, key=lambda law: fitted(law, end).aic)
    sentence = fill(
        "À 7 ans, les lois annoncent de @{low:.0%} à @{high:.0%} de survivants ; celle que "
        "préfère l'AIC (@{name}) en annonce @{best:.0%}."
        + (" Kaplan-Meier, sur tout le suivi, en trouve @{observed:.0%}." if revealed else ""),
        {
            "low": min(forecasts.values()),
            "high": max(forecasts.values()),
            "name": LAWS[best]["label"],
            "best": forecasts[best],
            "observed": km(HORIZON),
        },
    )
    return Scene([panel], sentence)


EXPLORER = Explorer(
    title="Quatre lois au-delà des données",
    predict="""Les lois sont ajustées aux deux premières années de l'essai. Où passera la courbe de
        Kaplan-Meier à 7 ans : près de la loi que préfère l'AIC, ailleurs entre les quatre lois,
        ou en dehors ?""",
    verify="""Elle passe au-dessus des quatre, et la moins éloignée est l'exponentielle, que l'AIC
        classait dernière. Le risque monte pendant deux ans, puis baisse nettement, ce que les
        premières années ne pouvaient pas montrer. Retardez l'arrêt : même à 5 ans, les quatre
        lois restent ici trop pessimistes.""",
    caption=f"""Survie des {len(YEARS)} patients de l'essai sur le cancer du côlon, tous bras
        réunis. Les lois ne voient que les données antérieures au pointillé vertical.""",
    controls={
        "revealed": menu("Suite du suivi", {False: "cachée", True: "montrée"}, False),
        "end": slider("Arrêt du suivi (années)", [1, 1.5, 2, 3, 4, 5], 2),
    },
    draw=scene,
)
