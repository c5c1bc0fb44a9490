"""Chapitre 3 : l'estimateur de Kaplan-Meier pas à pas, et le poids que lèguent les censurés."""

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    GREY,
    INK,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Mark,
    Panel,
    Scene,
    counted,
    draw,
    fill,
    menu,
    slider,
)

MINIATURE = sl.load_dataset("miniature")
SUBJECTS = np.arange(1, len(MINIATURE) + 1)
TIME = Axis("Temps (unité arbitraire)", 0, 14.5)
VARIANTS = {
    "original": "d'origine",
    "kept": "sujets 4 à 6 suivis jusqu'à 14",
    "last": "événement au temps 14",
}


def columns(heights: FloatArray, color: int, label: str, opacity: float) -> Mark:
    """Une barre par sujet, séparée de ses voisines."""
    edges = np.ravel([SUBJECTS - 0.35, SUBJECTS + 0.35], order="F")
    spaced = np.ravel([heights, 0 * heights], order="F")[:-1]
    return draw.bars(edges, spaced, color=color, label=label, opacity=opacity)


def story(events: int, censored: int, at_risk: int) -> str:
    """Ce qui se passe au temps lu."""
    if events:
        return (
            "Un événement pour @{at_risk} à risque : la survie est multipliée par "
            "@{passing}/@{n} et passe de @{before:.3f} à @{s:.3f}, soit une marche de @{jump:.3f}."
        )
    if censored == at_risk:
        return "Le suivi s'arrête, sans personne pour hériter : la courbe finit à @{s:.3f}."
    if censored:
        return (
            "Une censure : la survie reste à @{s:.3f}, mais le poids de chacun des @{left} sujets "
            "restants monte à @{share:.3f}."
        )
    return "Personne ne sort : la survie vaut @{s:.3f}, et chaque sujet suivi pèse @{share:.3f}."


def scene(t: float, variant: str) -> Scene:
    time, event = np.array(MINIATURE.temps), np.array(MINIATURE.evenement == 1)
    if variant == "kept":
        time[3:6] = time.max()
    event[-1] = variant == "last"
    km = sl.kaplan_meier(time, event)

    x = np.array([0, *np.unique(time[time < t]), t])
    s, n, waiting = float(km(t)), int(km.table.at_risk_at(t)), time > t
    before, share = float(km(x[-2])), s / max(int(waiting.sum()), 1)
    dead, censored = ~waiting & event, ~waiting & ~event
    taken = km(time - 0.01) - km(time)  # la marche de chaque sujet : pas d'événements ex æquo

    data = Panel(
        "",
        TIME,
        Axis("Sujet", 0.3, 10.7, {i: str(i) for i in (1, 4, 7, 10)}),
        [
            draw.vertical(t),
            draw.segments(0, SUBJECTS, time, SUBJECTS, color=GREY),
            draw.points(time[event], SUBJECTS[event], color=RED, marker="x", label="événement"),
            draw.points(time[~event], SUBJECTS[~event], color=INK, marker="o", label="censure"),
        ],
    )
    curve = Panel(
        "",
        TIME,
        Axis("Survie estimée", 0, 1.05),
        [
            draw.vertical(t),
            draw.steps(x, km(x), color=BLUE),
            draw.points(time[censored], km(time)[censored], color=INK, marker="|"),
        ],
    )
    weights = Panel(
        "",
        Axis("Sujet", 0.5, 10.5, {int(i): str(i) for i in SUBJECTS}),
        Axis("Poids", 0, 0.32),
        [
            columns(np.where(waiting, share, 0), BLUE, "encore suivi", 0.3),
            columns(np.asarray(taken * dead), RED, "événement", 0.9),
            draw.points(SUBJECTS[censored], 0.012, color=INK, marker="o", label="censuré"),
        ],
    )
    now = time == t
    sentence = fill(
        story(np.sum(now & event), np.sum(now & ~event), n),
        {"n": n, "at_risk": counted(n, "sujet"), "passing": n - 1, "left": waiting.sum()}
        | {"before": before, "s": s, "jump": before - s, "share": share},
    )
    return Scene([data, curve, weights], sentence)


EXPLORER = Explorer(
    title="le produit, marche après marche",
    predict="""Les sujets 4, 5 et 6 sont censurés entre les temps 2 et 6. S'ils avaient été suivis
        sans événement jusqu'au temps 14, la marche du temps 7,6 serait-elle plus grande,
        plus petite ou inchangée ? Elle ne concerne toujours qu'un seul sujet.""",
    verify="""Elle serait **plus petite**. Avancez jusqu'à 7,6 : chaque censure laisse la courbe en
        place, mais alourdit les sujets restants, et le sujet 7 emporte $7/36$. Gardez ensuite les
        sujets 4 à 6 : il n'hérite plus d'eux, et sa marche vaut $1/9$, comme les deux premières.
        Voyez enfin, au temps 14, comment le sort du dernier sujet décide de la fin de la
        courbe.""",
    caption="""Les sujets de l'exemple miniature, leur courbe de Kaplan-Meier jusqu'au temps
        choisi, et le poids de chacun à cette date. Le poids emporté par un événement est la
        hauteur de sa marche.""",
    controls={
        "t": slider("Temps atteint", [0, *MINIATURE.temps], 1),
        "variant": menu("Données", VARIANTS, "original"),
    },
    draw=scene,
)
