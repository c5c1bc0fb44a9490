"""Chapitre 8 : c'est la durée du suivi, et non l'effectif, qui fait atteindre un quantile."""

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    INK,
    RED,
    Axis,
    Explorer,
    Panel,
    Scene,
    draw,
    format_number,
    menu,
    slider,
)

MEDIAN, LOSS = 30, 240
SIZES, ENDS = [50, 200, 1000], [12, 24, 36, 48, 60, 72, 84]
NAMES = {0.25: "premier quartile", 0.5: "médiane", 0.75: "troisième quartile"}


def cohort(n: int, end: int) -> sl.KaplanMeier:
    rng = np.random.default_rng(8)
    lifetime = np.ceil(rng.exponential(MEDIAN / np.log(2), max(SIZES)))[:n]
    censoring = np.minimum(np.ceil(rng.uniform(0, LOSS, max(SIZES)))[:n], end)
    return sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)


def in_words(time: float) -> str:
    return "non atteinte" if np.isnan(time) else f"{format_number(time)} mois"


def scene(p: float, n: int, end: int) -> Scene:
    km = cohort(n, end)
    quantile, height, last = km.quantile(p), 1 - p, km.table.time[-1]
    t = np.unique([*km.event_times, last])
    (x, low), (_, high) = (draw.stairs(t, bound) for bound in km.interval(t))
    marks = [
        draw.area(x, low, high, color=BLUE),
        draw.steps([0, *t], [1, *km(t)], color=BLUE, label="survie estimée"),
        draw.horizontal(height),
        draw.vertical(MEDIAN * -np.log2(height), color=INK, label="vrai quantile"),
    ]
    if not np.isnan(quantile.lower):
        right = np.inf if np.isnan(quantile.upper) else quantile.upper
        marks.append(
            draw.segments(
                quantile.lower, height, right, height, color=RED, width=3, label="intervalle"
            )
        )
    if not np.isnan(quantile.value):
        marks.append(draw.points(quantile.value, height, color=RED, width=3))
    panel = Panel("", Axis("Temps (mois)", 0, max(ENDS) + 2), Axis("Survie", 0, 1.02), marks)
    sentence = (
        f"La courbe finit à {format_number(km(last), '.2f')}. Valeur estimée : "
        f"{in_words(quantile.value)} ; borne inférieure : {in_words(quantile.lower)} ; "
        f"borne supérieure : {in_words(quantile.upper)}."
    )
    return Scene([panel], sentence)


EXPLORER = Explorer(
    title="lire un quantile et son intervalle",
    predict="""Avec 50 sujets suivis 24 mois, la médiane n'est pas atteinte. Pour l'estimer,
        vaut-il mieux recruter vingt fois plus de sujets, ou suivre les mêmes deux fois plus
        longtemps ?""",
    verify="""Il faut les suivre plus longtemps. Avec 1000 sujets, la zone se resserre autour
        d'une courbe qui reste au-dessus de $1/2$ : nous savons seulement mieux que la médiane
        dépasse 24 mois. Avec 50 sujets suivis 48 mois, elle est atteinte. En allongeant le suivi
        pas à pas, vous verrez apparaître la borne inférieure, puis l'estimation, et la borne
        supérieure en dernier.""",
    caption=f"""Une cohorte simulée : durées exponentielles de médiane {MEDIAN} mois, pertes de
        vue uniformes entre 0 et {LOSS} mois, dates arrondies au mois supérieur. La zone colorée
        est celle des intervalles log-log à 95 %. Un segment qui rejoint le bord du cadre est
        illimité.""",
    controls={
        "p": menu("Quantile", NAMES, 0.5),
        "n": slider("Effectif n", SIZES, 50),
        "end": slider("Fin du suivi", ENDS, 24, unit="mois"),
    },
    draw=scene,
)
