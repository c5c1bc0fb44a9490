"""Chapitre 15 : ce que le suivi économise de sujets, et ce qu'aucun effectif ne remplace."""

import numpy as np
from scipy.special import ndtri

import survlib as sl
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
    slider,
)

HORIZON, TOP = 60, 1800
MEDIANS = [24, 30, 31, 32, 35, 40, 50, 60, 80, 120]


def needed(median: float, survival: float = 0.5, length: float = 0.1) -> int:
    return sl.sample_size(length=length, survival=survival, median=median)


def reading(median: int, survival: float, n: int, floor: float) -> str:
    """L'effectif, et ce qu'on attend de cette cohorte à l'horizon."""
    d, rate = 2 * median, -np.log(survival) / HORIZON
    at_risk = n * survival * (1 - HORIZON / d)
    events = n - at_risk - n * (1 - survival) / (rate * d)
    warning = " C'est peu pour se fier à une formule asymptotique."
    return fill(
        "Il faut @{n} sujets, contre @{floor:.0f} sans censure. Nombres attendus à 60 mois : "
        "@{events:.1f} pour les événements et @{at_risk:.1f} pour les sujets à risque.",
        {"n": n, "floor": np.ceil(floor), "events": events, "at_risk": at_risk},
    ) + (warning if min(events, at_risk) < 10 else "")


def scene(median: int, survival: float, length: float) -> Scene:
    floor = (2 * ndtri(0.975) / length) ** 2 * survival * (1 - survival)
    months = HORIZON / 2 + np.geomspace(0.02, 95, 60)
    marks = [
        draw.area([0, HORIZON / 2], 0, TOP, color=GREY, label="hors d'atteinte"),
        draw.horizontal(floor, color=INK, dash="--", width=1.2, label="sans censure"),
        draw.line(months, [needed(m, survival, length) for m in months], color=BLUE),
        draw.vertical(median, color=RED),
    ]
    if 2 * median > HORIZON:
        n = needed(median, survival, length)
        marks.append(draw.points(median, n, color=RED, width=3))
        sentence = reading(median, survival, n, floor)
    elif 2 * median == HORIZON:
        sentence = (
            "Sur la frontière, l'estimateur converge encore, mais moins vite : la formule ne "
            "s'applique plus, et l'effectif se cherche par simulation."
        )
    else:
        sentence = f"Personne n'est suivi au-delà de {2 * median} mois : aucun effectif ne suffit."
    axis = Axis("Suivi médian (mois)", 0, 125, {m: str(m) for m in range(0, 121, 30)})
    return Scene([Panel("", axis, Axis("Sujets nécessaires", 0, TOP), marks)], sentence)


EXPLORER = Explorer(
    title="échanger des sujets contre du suivi",
    predict=f"""Avec un suivi médian de 60 mois, il faut {needed(60)} sujets. En doublant le suivi,
        pourrons-nous en recruter deux fois moins ? Et avec un suivi deux fois plus court,
        suffira-t-il d'en recruter deux fois plus ?""",
    verify=f"""Ni l'un ni l'autre. À 120 mois, il faut encore {needed(120)} sujets : le suivi ne
        fait pas descendre sous l'effectif d'une étude sans censure. À 31 mois, il en faut déjà
        {needed(31)}, et à 30 mois la formule ne s'applique plus. **En dessous de 30 mois, aucun
        effectif ne suffit.** Le suivi rapporte surtout juste après ce mur : à 40 mois, il ne faut
        plus que {needed(40)} sujets. Changer la survie ou la longueur voulue modifie la hauteur de
        la courbe, mais ne déplace pas le mur.""",
    caption="""Effectif pour lequel l'intervalle à 95 % de la survie à 60 mois a la longueur
        voulue, d'après la variance limite du modèle de référence : durées exponentielles et
        censure uniforme. Rien n'est simulé ici.""",
    controls={
        "median": slider("Suivi médian", MEDIANS, 60, unit="mois"),
        "survival": slider("Vraie S(60)", [0.1, 0.3, 0.5, 0.75, 0.95], 0.5, spec=".2f"),
        "length": slider("Longueur voulue", [0.1, 0.12, 0.15, 0.2], 0.1, spec=".2f"),
    },
    draw=scene,
)
