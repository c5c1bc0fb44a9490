"""Chapitre 6 : un grand effectif ne rapproche Breslow de Kaplan-Meier que sans ex æquo."""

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
    menu,
    slider,
)

MEAN_LIFETIME, END, READING = 18, 36, 24
SIZES = [10, 20, 50, 200, 2000]


def scene(n: int, step: int) -> Scene:
    lifetime = np.random.default_rng(6).exponential(MEAN_LIFETIME, max(SIZES))[:n]
    if step:
        lifetime = step * np.ceil(lifetime / step)
    time, event = np.minimum(lifetime, END), lifetime <= END
    km, na = sl.kaplan_meier(time, event), sl.nelson_aalen(time, event)

    # Au-delà d'une centaine de marches, l'œil ne les distingue plus.
    jumps = km.event_times[:: 1 + km.event_times.size // 100]
    t, smooth = np.unique([0, *jumps, time.max()]), np.linspace(0, END, 37)
    panel = Panel(
        "",
        Axis("Temps (mois)", 0, END + 1),
        Axis("Survie", 0, 1.02),
        [
            draw.vertical(READING),
            draw.line(
                smooth, np.exp(-smooth / MEAN_LIFETIME), color=GREY, width=1, label="vraie survie"
            ),
            draw.steps(t, km(t), color=BLUE, label="Kaplan-Meier"),
            draw.steps(t, na.survival(t), color=RED, dash="--", label="Breslow"),
        ],
    )
    gap = na.survival(READING) - km(READING)
    sentence = fill(
        "À @{t} mois, Kaplan-Meier donne @{km:.3f} et Breslow @{breslow:.3f}, pour une vraie "
        "survie de @{truth:.3f}. Leur écart vaut @{ratio:.2f} fois l'erreur type de Greenwood.",
        {
            "t": READING,
            "km": km(READING),
            "breslow": na.survival(READING),
            "truth": np.exp(-READING / MEAN_LIFETIME),
            "ratio": gap / km.std_error(READING),
        },
    )
    return Scene([panel], sentence)


EXPLORER = Explorer(
    title="Kaplan-Meier face à Breslow",
    predict="""Avec des dates exactes, les deux courbes se confondent quand l'effectif augmente.
        Supposons maintenant que les décès ne soient relevés que tous les six mois. Avec
        2000 sujets, laquelle passera par la vraie survie aux dates des relevés : celle de
        Kaplan-Meier, celle de Breslow, ou les deux ?""",
    verify="""Seule celle de Kaplan-Meier, aux fluctuations près. Breslow reste au-dessus, car
        chaque $d_j/n_j$ tend vers une probabilité qui n'est pas petite. Augmenter $n$ réduit
        l'erreur type sans réduire l'écart, qui finit par en valoir plusieurs. Pour le résorber,
        il faut rapprocher les relevés.""",
    caption=f"""Une cohorte simulée : durées exponentielles de moyenne {MEAN_LIFETIME} mois, suivi
        arrêté à {END} mois. Chaque décès est daté du relevé qui le suit, et personne n'est
        censuré entre deux relevés.""",
    controls={
        "n": slider("Effectif n", SIZES, 10),
        "step": menu(
            "Relevé des décès",
            {0: "date exacte", 1: "chaque mois", 3: "tous les 3 mois", 6: "tous les 6 mois"}
            | {12: "chaque année"},
            0,
        ),
    },
    draw=scene,
)
