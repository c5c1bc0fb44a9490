"""Chapitre 17 : ce qu'un rapport de temps fait au risque, selon la loi."""

import numpy as np
from scipy import stats

from survlib.course.authoring import (
    BLUE,
    GREEN,
    INK,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Panel,
    Scene,
    draw,
    fill,
    menu,
    slider,
)

MEDIAN, END, TOP = 12, 36, 7
#: Chaque loi, à l'échelle 1.
LAWS = {
    "Exponentielle": stats.expon(),
    "Weibull, forme 2": stats.weibull_min(2),
    "Weibull, forme 0,5": stats.weibull_min(0.5),
    "Log-logistique, σ = 0,5": stats.fisk(2),
    "Log-normale, σ = 1": stats.lognorm(1),
}


def curves(law: str, median: float, t: FloatArray) -> tuple[FloatArray, FloatArray]:
    """La survie et le risque de la loi, mise à l'échelle pour avoir cette médiane."""
    unit = LAWS[law]
    scale = median / unit.median()
    return unit.sf(t / scale), unit.pdf(t / scale) / unit.sf(t / scale) / scale


def scene(law: str, ratio: float) -> Scene:
    t = np.arange(1, 4 * END + 1) / 4
    (s0, h0), (s1, h1) = curves(law, MEDIAN, t), curves(law, ratio * MEDIAN, t)
    hazards = h1 / h0
    survival = Panel(
        "Les survies",
        Axis("Temps (mois)", 0, END),
        Axis("Survie", 0, 1),
        [
            draw.line(np.r_[0, t], np.r_[1, s0], color=BLUE, label="référence"),
            draw.line(np.r_[0, t], np.r_[1, s1], color=RED, dash="--", label="durées multipliées"),
            draw.points([MEDIAN, ratio * MEDIAN], 0.5, color=INK, label="médianes"),
        ],
    )
    hazard = Panel(
        "Le rapport de leurs risques",
        Axis("Temps (mois)", 0, END),
        Axis("Rapport de risques", 0, TOP),
        [
            draw.horizontal(1),
            draw.line(t, np.where(hazards <= TOP, hazards, np.nan), color=GREEN, width=3),
        ],
    )
    sentence = fill(
        "La médiane passe de @{before} à @{after:.1f} mois. Le risque est multiplié par "
        "@{early:.2f} à un mois, et par @{late:.2f} à trois ans.",
        {"before": MEDIAN, "after": ratio * MEDIAN, "early": hazards[3], "late": hazards[-1]},
    )
    return Scene([survival, hazard], sentence)


EXPLORER = Explorer(
    title="accélérer le temps, selon la loi",
    predict="""Les durées sont divisées par deux, et le risque exponentiel est doublé. Avec une loi
        de Weibull de forme 2, le rapport de risques restera-t-il constant ? Vaudra-t-il 2 ? Et avec
        une loi log-logistique ?""",
    verify="""Avec la loi de Weibull de forme 2, il reste constant, mais il vaut **4** : la lampe
        survoltée s'use deux fois plus vite, et elle est déjà deux fois plus usée. Avec la loi
        log-logistique où σ = 0,5, il part de 4 et **descend vers 1**, alors que le rapport de temps
        ne change pas. Un effet constant sur les durées n'est donc pas, en général, un effet
        constant sur le risque.""",
    caption=f"""Lois théoriques. La médiane de référence vaut toujours {MEDIAN} mois ; dans l'autre
        groupe, chaque durée est multipliée par le rapport de temps.""",
    controls={
        "law": menu("Loi", {name: name for name in LAWS}, "Exponentielle"),
        "ratio": slider("Rapport de temps", [0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5], 0.5),
    },
    draw=scene,
)
