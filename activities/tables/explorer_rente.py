"""Chapitre 18 : la rente viagère face à la rente certaine de même durée moyenne."""

import numpy as np

from survlib.course.authoring import (
    BLUE,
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


def scene(percent: float, x: int, name: str) -> Scene:
    table, v = TABLES[name], 1 / (1 + percent / 100)
    alive = table.survivors[x:] / table.survivors[x]
    k, payments = np.arange(len(alive)), alive.sum()

    # Le dernier versement certain est partiel, de sorte que la somme vaut (1 − vⁿ)/(1 − v).
    fraction = np.clip(payments - k, 0, 1)
    certain = v**k * (fraction if percent == 0 else (1 - v**fraction) / (1 - v))
    life = v**k * alive
    panel = Panel(
        "",
        Axis("Date du versement (années)", 0, 60),
        Axis("Valeur actuelle probable", 0, 1.5),
        [
            draw.bars(np.arange(len(k) + 1), life, color=BLUE, label="rente viagère"),
            draw.steps(k, certain, color=RED, label="rente certaine"),
        ],
    )
    sentence = fill(
        "Pour @{payments:.2f} versements en moyenne, la rente viagère coûte @{life:.3f} et la "
        "rente certaine @{certain:.3f}.",
        {"payments": payments, "life": life.sum(), "certain": certain.sum()},
    )
    return Scene([panel], sentence)


EXPLORER = Explorer(
    title="Rente viagère ou rente certaine ?",
    predict="""Au taux nul, les deux rentes ont le même prix, puisqu'elles font en moyenne autant
        de versements. Au taux de 4 %, la rente viagère sera-t-elle plus chère que la rente
        certaine, moins chère, ou toujours au même prix ?""",
    verify="""Elle est moins chère. Par rapport à la rente certaine, elle perd des versements
        proches et en gagne autant de lointains, que l'actualisation réduit davantage. Changez
        l'âge et la table : l'ordre reste le même. Seul un taux négatif le renverse.""",
    caption="""Ce que coûte aujourd'hui le versement de chaque année ; le prix d'une rente est
        l'aire sous son tracé. La rente certaine fait le nombre moyen de versements de la rente
        viagère, le dernier étant partiel.""",
    controls={
        "percent": slider("Taux d'intérêt", [-1, 0, 1, 2, 3, 4, 6], 0, unit="%"),
        "x": slider("Âge", [50, 65, 75, 85], 65, unit="ans"),
        "name": menu("Table", NAMES, "th_00_02"),
    },
    draw=scene,
)
