"""Chapitre 2 : resserrer les intervalles brouille le risque, mais pas la survie."""

import numpy as np

import survlib as sl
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

HORIZON, READ_AT, YEAR = 360, 60, 365
STANFORD = sl.load_dataset("greffe")
TIME = Axis("Temps (jours)", 0, HORIZON, {t: str(t) for t in range(0, HORIZON + 1, 90)})


def table_of(width: int) -> sl.LifeTable:
    return sl.life_table(STANFORD.jours, STANFORD.mort, np.arange(0, HORIZON + 1, width))


def scene(width: int) -> Scene:
    table, daily = table_of(width), table_of(1)
    rows, breaks = table.to_frame(), table.breaks
    hazard, error = YEAR * rows.hazard.to_numpy(), YEAR * rows.hazard_se.to_numpy()
    margin = 1.96 * np.nan_to_num(error)
    x, low = draw.stairs(breaks, np.append(np.maximum(hazard - margin, 0), 0))
    _, high = draw.stairs(breaks, np.append(hazard + margin, 0))

    survival = Panel(
        "",
        TIME,
        Axis("Survie estimée", 0, 1.02),
        [
            draw.line(
                daily.breaks, daily(daily.breaks), color=GREY, width=1, label="jour par jour"
            ),
            draw.line(breaks, table(breaks), color=BLUE, label="table actuarielle"),
        ],
    )
    risk = Panel(
        "",
        TIME,
        Axis("Risque, par an", 0, 14),
        [
            draw.area(x[:-1], low[:-1], high[:-1], color=RED, label="intervalle à 95 %"),
            draw.line(x[:-1], np.repeat(hazard, 2), color=RED, label="risque estimé"),
        ],
    )
    j = READ_AT // width
    sentence = fill(
        "La survie à @{horizon} jours vaut @{s:.3f}, d'erreur type @{se:.3f}, et la médiane "
        "@{median:.0f} jours. Entre @{a} et @{b} jours, le risque repose sur @{deaths} décès : son "
        "erreur type atteint @{relative:.0%} de sa valeur.",
        {"horizon": HORIZON, "s": table(HORIZON), "se": table.std_error(HORIZON)}
        | {"median": table.quantile(0.5), "a": breaks[j], "b": breaks[j + 1]}
        | {"deaths": table.events[j], "relative": error[j] / hazard[j]},
    )
    return Scene([survival, risk], sentence)


EXPLORER = Explorer(
    title="ce que coûtent des intervalles étroits",
    predict="""Avec des intervalles de 5 jours au lieu de 180, chaque quotient ne reposera plus que
        sur quelques décès, et souvent sur aucun. L'erreur type de la survie à 360 jours va-t-elle
        beaucoup augmenter ? Et celle du risque ?""",
    verify="""Celle de la survie **ne bouge presque pas** : le produit compte davantage de facteurs,
        mais les censures sont rares, et ce sont toujours les mêmes décès qui y entrent. Le risque
        d'un intervalle, lui, ne dispose que des siens, et devient illisible à 5 jours. Vers 30
        jours, il montre déjà le danger des premiers mois sans trop de bruit, et la médiane est
        presque stabilisée.""",
    caption="""Tables actuarielles des patients de Stanford. Le risque de chaque intervalle est
        entouré de son intervalle linéaire à 95 %, qui n'est pas défini en l'absence de décès.""",
    controls={
        "width": slider("Largeur", [5, 10, 15, 30, 60, 90, 120, 180, 360], 180, unit="jours"),
    },
    draw=scene,
)
