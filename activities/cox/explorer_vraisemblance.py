"""Chapitre 10 : ce que le coefficient fait à la vraisemblance partielle et aux courbes prédites."""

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
    Panel,
    Scene,
    draw,
    fill,
    slider,
)

BETAS = [k / 10 for k in range(-10, 31)]
END = 140

data = sl.load_dataset("cancersein")
details = sl.logrank(data.temps, data.mort, data.repimmuno).details.to_frame()
dates, n0, n1 = details[["time", "at_risk_0", "at_risk_1"]].to_numpy(dtype=float).T
observed = details.events_1.sum()


def jumps(beta: float) -> FloatArray:
    """Les sauts du risque de base de Breslow ; ces décès n'ont pas d'ex æquo."""
    return 1 / (n0 + n1 * np.exp(beta))


def log_likelihood(beta: float) -> float:
    return float(beta * observed + np.log(jumps(beta)).sum())


def scene(beta: float) -> Scene:
    height, expected = log_likelihood(beta), np.exp(beta) * n1 @ jumps(beta)
    near = np.array([-0.4, 0.4])
    likelihood = Panel(
        "Vraisemblance partielle",
        Axis("Coefficient β", -1.4, 3.4),
        Axis("Logarithme", -96, -80),
        [
            draw.line(BETAS, [log_likelihood(b) for b in BETAS], color=GREY),
            draw.line(
                beta + near,
                height + (observed - expected) * near,
                color=INK,
                dash="--",
                label="tangente (score)",
            ),
            draw.points(beta, height, color=INK, width=3),
        ],
    )
    t, baseline = np.r_[0, dates, END], np.cumsum(np.r_[0, jumps(beta), 0])
    negative, positive = np.exp(-baseline), np.exp(-baseline * np.exp(beta))
    km0, km1 = (sl.kaplan_meier(g.temps, g.mort)(t) for _, g in data.groupby("repimmuno"))
    curves = Panel(
        "Courbes prédites",
        Axis("Temps (mois)", 0, END),
        Axis("Survie", 0, 1),
        [
            draw.steps(t, km0, color=BLUE, width=1, opacity=0.7),
            draw.steps(t, km1, color=RED, width=1, opacity=0.7, dash="--"),
            draw.steps(t, negative, color=BLUE, width=3, label="négative"),
            draw.steps(t, positive, color=RED, width=3, dash="--", label="positive"),
        ],
    )
    sentence = fill(
        "Avec un rapport de risques de @{ratio:.2f}, le modèle attend @{expected:.1f} décès dans "
        "le groupe positif, qui en compte @{observed} : le score vaut @{score:+.1f}. La survie "
        "prédite à dix ans est de @{negative:.0%} pour une réponse négative, et de "
        "@{positive:.0%} pour une réponse positive.",
        {
            "ratio": np.exp(beta),
            "expected": expected,
            "observed": observed,
            "score": observed - expected,
            "negative": negative[t <= 120][-1],
            "positive": positive[t <= 120][-1],
        },
    )
    return Scene([likelihood, curves], sentence)


EXPLORER = Explorer(
    title="un coefficient, deux courbes",
    predict=r"""Pour $\beta = 0$, les deux courbes prédites sont confondues. Quand $\beta$ augmente,
        celle des réponses positives descend. Que fait celle des réponses négatives, dont le risque
        $\lambda_0(t)$ ne contient pas $\beta$ ?""",
    verify=r"""Elle **monte**, car le risque de base est réestimé pour chaque $\beta$. Le modèle
        attend toujours, au total, autant de décès qu'il y en a eu : ceux qu'il attribue en plus à
        un groupe, il les retire à l'autre. Près de $\beta = 1$, le groupe positif en reçoit autant
        qu'il en compte. Le score s'annule, la vraisemblance est à son sommet, et chaque courbe
        prédite suit celle de Kaplan-Meier.""",
    caption="""Cohorte cancersein, selon la réponse immunohistochimique. Les traits épais sont les
        survies prédites, avec le risque de base de Breslow calculé au coefficient choisi ; les
        traits fins sont les courbes de Kaplan-Meier.""",
    controls={"beta": slider("Coefficient β", BETAS, 0.0, spec=".1f")},
    draw=scene,
)
