"""Chapitre 1 : ce que deviennent les deux estimations naïves quand la censure augmente."""

import numpy as np
from scipy.optimize import brentq

import survlib as sl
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
    slider,
)

MEAN_LIFETIME, READ_AT = 24, 12
MONTHS = np.linspace(0, 48, 97)


def longest_followup(share: float) -> float:
    """La borne m telle qu'une censure uniforme sur [0, m] frappe cette part des sujets."""
    if share == 0:
        return np.inf
    return MEAN_LIFETIME * float(brentq(lambda x: -np.expm1(-x) / x - share, 1e-6, 1 / share))


def beyond(durations: FloatArray, t: FloatArray | float) -> FloatArray:
    """La proportion des durées qui dépassent t."""
    return np.asarray(1 - np.searchsorted(np.sort(durations), t, side="right") / durations.size)


def scene(percent: int, n: int) -> Scene:
    rng = np.random.default_rng(1)
    lifetime = rng.exponential(MEAN_LIFETIME, n)
    censoring = longest_followup(percent / 100) * (1 - rng.random(n))
    time, event = np.minimum(lifetime, censoring), lifetime <= censoring
    km, dots = sl.kaplan_meier(time, event), np.arange(0, min(time.max(), 48.5), 3)

    panel = Panel(
        "",
        Axis("Temps (mois)", 0, 48, {t: str(t) for t in range(0, 49, 12)}),
        Axis("Survie", 0, 1.02),
        [
            draw.vertical(READ_AT),
            draw.line(MONTHS, np.exp(-MONTHS / MEAN_LIFETIME), color=INK, label="vraie survie"),
            draw.line(MONTHS, beyond(time, MONTHS), color=RED, dash="--", label="censures = décès"),
            draw.line(
                MONTHS, beyond(time[event], MONTHS), color=GREEN, dash=":", label="censurés ôtés"
            ),
            draw.points(dots, km(dots), color=BLUE, marker="o", label="Kaplan-Meier"),
        ],
    )
    sentence = fill(
        "À @{t} mois, la vraie survie vaut @{truth:.2f}. Nous trouvons @{dead:.2f} en comptant les "
        "censures comme des décès, @{dropped:.2f} en ôtant les sujets censurés, et @{km:.2f} par "
        "Kaplan-Meier.",
        {
            "t": READ_AT,
            "truth": np.exp(-READ_AT / MEAN_LIFETIME),
            "dead": beyond(time, READ_AT),
            "dropped": beyond(time[event], READ_AT),
            "km": km(READ_AT),
        },
    )
    return Scene([panel], sentence)


EXPLORER = Explorer(
    title="deux biais qui grandissent avec la censure",
    predict="""La censure frappe ici au hasard, sans rien savoir de l'état des sujets. Lorsqu'elle
        en touchera la moitié, laquelle des deux courbes naïves sera la plus proche de la vérité ?
        Multiplier l'effectif par cent réduira-t-il leur erreur ?""",
    verify="""À 50 % de censure, les deux courbes sont beaucoup trop basses, et celle qui ne garde
        que des durées exactes est ici **la pire** : le tri a retenu les plus courtes. Passer de 200
        à 20 000 sujets lisse les courbes sans les ramener vers la vérité. Kaplan-Meier, lui,
        fluctue autour de la vraie survie, et s'arrête là où plus personne n'est suivi.""",
    caption=f"""Une cohorte simulée : durées exponentielles de moyenne {MEAN_LIFETIME} mois, censure
        indépendante et uniforme, dont la borne est réglée pour donner en moyenne la part de sujets
        censurés choisie.""",
    controls={
        "percent": slider("Sujets censurés", range(0, 71, 10), 10, unit="%"),
        "n": slider("Effectif n", [200, 2000, 20_000], 200),
    },
    draw=scene,
)
