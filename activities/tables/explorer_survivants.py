"""Chapitre 18 : l'âge au décès de ceux qui ont atteint un âge donné."""

import numpy as np

from survlib.course.authoring import (
    BLUE,
    GREY,
    INK,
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

from .french_tables import NAMES, TABLES


def scene(x: int, name: str) -> Scene:
    table = TABLES[name]
    edges = np.arange(len(table.deaths) + 1)
    remaining = table.expectancy(x)
    panel = Panel(
        "",
        Axis("Âge au décès (années)", 0, 112),
        Axis("Décès de la table", 0, 5000),
        [
            draw.bars(edges[: x + 1], table.deaths[:x], color=GREY, label="déjà morts"),
            draw.bars(edges[x:], table.deaths[x:], color=BLUE, label="encore en vie"),
            draw.vertical(table.expectancy(0), color=INK, label="moyenne de tous"),
            draw.vertical(x + remaining, color=RED, dash="-", label="moyenne des vivants"),
        ],
    )
    sentence = fill(
        "Cet âge est atteint par @{share:.1%} des nouveau-nés. Ces survivants mourront en "
        "moyenne à @{death:.1f} ans : il leur reste @{remaining:.1f} @{years} à vivre.",
        {
            "share": table.survivors[x] / table.survivors[0],
            "death": x + remaining,
            "remaining": remaining,
            "years": "ans" if round(remaining, 1) >= 2 else "an",
        },
    )
    return Scene([panel], sentence)


MEN = TABLES["th_00_02"]

EXPLORER = Explorer(
    title="L'âge au décès de ceux qui restent",
    predict="""Dans TH, les hommes meurent en moyenne entre 75 et 76 ans. Combien de temps
        reste-t-il, en moyenne, à celui qui fête ses 75 ans : six mois, quatre ans ou dix ans ?""",
    verify=fill(
        """Il lui reste @{remaining:.1f} ans. Avancez l'âge atteint : les décès précoces sortent
        de la moyenne, qui se déplace vers la droite. À 100 ans, il reste encore
        @{last:.1f} an.""",
        {"remaining": MEN.expectancy(75), "last": MEN.expectancy(100)},
    ),
    caption="""Les décès de la table, séparés à l'âge atteint. Les moyennes supposent les décès
        uniformes dans chaque année d'âge.""",
    controls={
        "x": slider("Âge atteint", range(0, 101, 5), 20, unit="ans"),
        "name": menu("Table", NAMES, "th_00_02"),
    },
    draw=scene,
)
