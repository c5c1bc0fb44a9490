"""Les questions du chapitre 17."""

import numpy as np
from scipy import special

from survlib.course.authoring import Choice, FloatArray, Gaps, Grid, Number, Question

from . import printouts

__all__ = ["QUESTIONS", "printouts"]

# Six sujets fictifs, et trois morceaux.
TIME, EVENT = np.array([1, 3, 4, 6, 8, 11]), np.array([1, 1, 0, 1, 1, 0])
EDGES = np.array([0, 3, 6, 12])
piece = np.searchsorted(EDGES, TIME) - 1
events = np.bincount(piece, EVENT)
spent = np.clip(TIME[:, None] - EDGES[:-1], 0, np.diff(EDGES))
exposure = spent.sum(axis=0)

# Un modèle de Weibull fictif, et le prédicteur linéaire d'un sujet.
SIGMA, ETA = 0.5, 4.2 + 0.3 - 0.02 * 50

# Deux groupes fictifs : deux pannes dans le premier, trois dans le second.
OLD, NEW = np.array([1.0, 2, 3, 4]), np.array([3.0, 5, 7, 9])


def hazard_ratio(old: FloatArray, new: FloatArray, shape: float) -> float:
    return float((3 / (new**shape).sum()) / (2 / (old**shape).sum()))


QUESTIONS = [
    Question(
        name="rapport-de-temps",
        title="Lire un coefficient",
        level=1,
        statement=r"""Dans un modèle à temps accéléré, un traitement a pour coefficient
            $\gamma = 0{,}4$. La médiane des témoins est de 20 mois. Quelle est celle des sujets
            traités, en mois ?""",
        form=Number(
            20 * np.exp(0.4),
            0.3,
            [
                (20 * np.exp(-0.4), r"Un $\gamma$ positif augmente $\ln T$ : il allonge la durée."),
                (20.4, r"Le coefficient s'ajoute à $\ln T$, et non à $T$."),
                (28, r"Le facteur est $e^\gamma$, dont $1 + \gamma$ n'est qu'une approximation."),
                (8, r"Le rapport de temps est $e^\gamma$, et non $\gamma$."),
            ],
        ),
        hints=[r"Ajouter $\gamma$ à $\ln T$, c'est multiplier $T$ par un nombre."],
        correction=r"""Tous les quantiles sont multipliés par $e^\gamma$, quelle que soit la loi de
            l'erreur. La médiane devient $20\,e^{0{,}4}$, soit @{answer:.1f} mois.""",
    ),
    Question(
        name="horloge",
        title="Un rapport de temps de 3",
        level=1,
        statement="""Dans un modèle à temps accéléré, le rapport de temps du groupe 1 au groupe 0
            vaut 3. Qu'en déduire ?""",
        form=Choice(
            ["$S_1(12) = S_0(4)$", "L'écart interquartile est triplé."],
            [
                (
                    "$S_1(4) = S_0(12)$",
                    "Le groupe 1 dure plus longtemps : sa survie baisse plus tard.",
                ),
                (
                    r"$S_1(12) = 3\,S_0(12)$",
                    "Le facteur porte sur le temps. Une survie triplée pourrait dépasser 1.",
                ),
                (
                    r"L'écart type de $\ln T$ est triplé.",
                    r"Ajouter $\ln 3$ à $\ln T$ ne change pas sa dispersion.",
                ),
            ],
        ),
        hints=["Une durée du groupe 1 a la loi de $3T_0$."],
        correction=r"""Nous avons $\P(3T_0 > 12) = \P(T_0 > 4)$. Les deux quartiles sont triplés,
            donc leur différence aussi. La loi de $\ln T$, elle, est seulement translatée.""",
    ),
    Question(
        name="exposition",
        title="Découper six suivis",
        level=1,
        statement="""Six sujets fictifs, suivis depuis l'origine, sortent aux temps 1, 3, 4+, 6, 8
            et 11+, en mois. Pour chaque morceau, ouvert à gauche et fermé à droite, donnez le
            nombre d'événements D et l'exposition E.""",
        form=Grid(
            {"début": EDGES[:-1], "fin": EDGES[1:], "D": events, "E": exposure},
            {"D": 0.1, "E": 0.1},
            [
                (
                    {"D": np.bincount(np.searchsorted(EDGES, TIME, side="right") - 1, EVENT)},
                    "Un événement qui tombe sur une coupure appartient au morceau qui y finit.",
                ),
                ({"D": np.bincount(piece)}, "Une censure n'est pas un événement."),
                (
                    {"E": np.bincount(piece, TIME - EDGES[piece])},
                    "Les sujets qui traversent un morceau sans en sortir y sont exposés aussi.",
                ),
                (
                    {"E": (spent > 0).sum(axis=0) * np.diff(EDGES)},
                    "L'exposition d'un sujet s'arrête à sa sortie, et non à la fin du morceau.",
                ),
                ({"E": EVENT @ spent}, "Un sujet censuré est exposé jusqu'à sa censure."),
            ],
        ),
        hints=["Dessinez les six segments, coupez-les aux temps 3 et 6, et mesurez les portions."],
        correction=r"""Le premier morceau contient les événements des temps 1 et 3, pour
            $1 + 5 \times 3 = @{e1}$ mois. Le deuxième contient celui du temps 6, pour
            $1 + 3 \times 3 = @{e2}$ mois. Le dernier contient celui du temps 8, pour
            $2 + 5 = @{e3}$ mois. Le total, @{total} mois, est bien la somme des six temps.""",
        values={"e1": exposure[0], "e2": exposure[1], "e3": exposure[2], "total": TIME.sum()},
    ),
    Question(
        name="conversion",
        title="Du temps au risque",
        level=2,
        statement=r"""Dans un modèle de Weibull où $\sigma = 0{,}5$, un traitement a pour
            coefficient $\gamma = 0{,}3$. Par combien multiplie-t-il le risque ?""",
        form=Number(
            np.exp(-0.3 / 0.5),
            0.005,
            [
                (np.exp(0.3), "C'est le rapport de temps."),
                (np.exp(-0.3), r"Ce serait juste pour $\sigma = 1$ : divisez par $\sigma$."),
                (np.exp(0.3 / 0.5), "Le traitement allonge les durées : il diminue le risque."),
                (np.exp(-0.3 * 0.5), r"Il faut multiplier par la forme, qui est $1/\sigma$."),
                (-0.3 / 0.5, r"C'est $\beta$ : le rapport de risques est son exponentielle."),
            ],
        ),
        hints=[r"Le risque cumulé est proportionnel à $(t\,e^{-\gamma})^{1/\sigma}$."],
        correction=r"""Nous avons $\beta = -\gamma/\sigma = -0{,}6$. Le risque est donc multiplié,
            à tout instant, par $e^{-0{,}6}$, soit @{answer:.3f}.""",
    ),
    Question(
        name="cotes",
        title="Un modèle log-logistique",
        level=2,
        statement=r"""Dans un modèle log-logistique, le tabac donne $e^{-\gamma/\sigma} = 3$.
            La survie à un an des non-fumeurs vaut 0,6. Que vaut celle des fumeurs ?""",
        form=Number(
            1 / (1 + 3 * 0.4 / 0.6),
            0.005,
            [
                (0.6**3, "Ce serait juste pour un rapport de risques ; 3 est un rapport de cotes."),
                (0.6 / 3, "Le facteur porte sur la cote $F/S$, et non sur la survie."),
                (4.5 / 5.5, "C'est la cote de l'événement, $F/S$, qui est triplée, et non $S/F$."),
                (2 / 3, "C'est la probabilité de l'événement : on demande la survie."),
            ],
        ),
        hints=["Calculez la cote $F/S$ des non-fumeurs, puis celle des fumeurs."],
        correction=r"""La cote de l'événement passe de $0{,}4/0{,}6 = 2/3$ à 2. La survie des
            fumeurs vaut donc $1/(1 + 2)$, soit @{answer:.3f}.""",
    ),
    Question(
        name="sortie",
        title="La ligne Log(scale)",
        level=2,
        statement="""Pour un modèle de Weibull, `survreg` donne à `Log(scale)` la valeur 0,40, avec
            une erreur type de 0,10. Qu'en conclure ?""",
        form=Choice(
            ["Le risque ajusté décroît avec le temps.", "Le modèle exponentiel est rejeté à 5 %."],
            [
                (
                    "Le risque ajusté croît avec le temps.",
                    r"Ici $\hat\sigma$ dépasse 1, et la forme est son inverse.",
                ),
                (
                    "La loi de Weibull est rejetée à 5 %.",
                    r"Ce test suppose la loi de Weibull, et porte sur $\sigma = 1$.",
                ),
                (
                    "Une covariable au moins a un effet significatif.",
                    "Cette ligne ne dit rien des covariables : voyez le test global.",
                ),
            ],
        ),
        hints=[r"Cette ligne estime $\ln\sigma$, et la forme est $k = 1/\sigma$."],
        correction=r"""La forme estimée est $e^{-0{,}40}$, soit @{shape:.2f} : le risque décroît.
            La statistique de Wald de $\ln\sigma = 0$ vaut $0{,}40/0{,}10 = 4$, bien au-delà de
            1,96 : nous rejetons le modèle exponentiel.""",
        values={"shape": np.exp(-0.4)},
    ),
    Question(
        name="mediane",
        title="Prédire une médiane",
        level=2,
        statement="""Un modèle de Weibull fictif, où le temps est en mois, donne ces valeurs dans
            `survreg` : 4,2 pour `(Intercept)`, 0,3 pour `traite`, −0,02 pour `age`, et
            `Scale= 0.5`. Quelle médiane prédit-il à 50 ans, quand `traite` vaut 1 ?""",
        form=Number(
            np.exp(ETA) * np.log(2) ** SIGMA,
            0.3,
            [
                (np.exp(ETA), r"C'est $e^\eta$, le temps où la survie vaut $1/e$."),
                (np.exp(ETA) * special.gamma(1 + SIGMA), "C'est la moyenne."),
                (np.exp(ETA) * np.log(2) ** (1 / SIGMA), r"`Scale` est $\sigma$, et non la forme."),
                (np.exp(ETA) * np.log(2), r"Ce serait juste pour $\sigma = 1$."),
                (ETA, r"C'est $\eta$, qui est sur l'échelle de $\ln T$."),
            ],
        ),
        hints=[
            r"Calculez d'abord le prédicteur linéaire $\eta$.",
            r"Résolvez $(t/e^\eta)^{1/\sigma} = \ln 2$.",
        ],
        correction=r"""Le prédicteur vaut $4{,}2 + 0{,}3 - 0{,}02 \times 50 = @{eta:.1f}$. La
            médiane est $e^\eta\,(\ln 2)^\sigma$, soit @{answer:.1f} mois.""",
        values={"eta": ETA},
    ),
    Question(
        name="decalage",
        title="Des semaines aux jours",
        level=2,
        statement=r"""Dans la régression de Poisson de décalage $\ln e_{ij}$, on convertit les
            expositions de semaines en jours. Que deviennent les estimations ?""",
        form=Choice(
            r"Chaque $\hat\alpha_j$ diminue de $\ln 7$ ; $\hat\beta$ ne change pas.",
            [
                (
                    r"Chaque $\hat\alpha_j$ augmente de $\ln 7$ ; $\hat\beta$ ne change pas.",
                    "Un taux par jour est plus petit qu'un taux par semaine.",
                ),
                (
                    r"Les $\hat\alpha_j$ et $\hat\beta$ diminuent tous de $\ln 7$.",
                    "Un rapport de deux risques n'a pas d'unité.",
                ),
                (
                    r"Ni les $\hat\alpha_j$ ni $\hat\beta$ ne changent.",
                    r"Le taux $e^{\alpha_j}$ se compte par unité de temps.",
                ),
            ],
        ),
        hints=["Les nombres attendus d'événements ne dépendent pas de l'unité de temps."],
        correction=r"""Chaque décalage augmente de $\ln 7$. Les moyennes ajustées restent les mêmes
            si chaque $\alpha_j$ diminue d'autant : les taux sont divisés par 7, et leurs rapports
            ne changent pas.""",
    ),
    Question(
        name="groupe",
        title="Tripler le risque pendant un an",
        level=2,
        statement=r"""Dans un modèle annuel de lien cloglog, un groupe a pour coefficient $\ln 3$.
            La première année, 30 % des sujets de référence abandonnent. Quelle est la probabilité
            d'abandon dans ce groupe ?""",
        form=Number(
            1 - 0.7**3,
            0.005,
            [
                (0.9, "C'est le risque instantané qui est triplé, et non la probabilité."),
                (0.9 / 1.6, "Vous avez triplé la cote, comme le ferait le lien logit."),
                (0.7**3, "C'est la probabilité de rester."),
                (1 - np.exp(-0.9), r"Le risque cumulé de référence est $-\ln 0{,}7$, et non 0,3."),
            ],
        ),
        hints=["Tripler le risque cumulé élève la survie à une puissance."],
        correction=r"""La probabilité de rester est élevée au cube. Celle d'abandonner vaut donc
            $1 - 0{,}7^3$, soit @{answer:.3f}.""",
    ),
    Question(
        name="poisson",
        title="Pourquoi une régression de Poisson",
        level=3,
        statement=r"""Sur une ligne, un sujet de risque constant $\lambda$ est exposé pendant un
            temps $u$, et $d$ est son indicatrice d'événement. Complétez le raisonnement.""",
        form=Gaps(
            [
                (
                    "La ligne apporte à la vraisemblance des durées le facteur…",
                    Choice(
                        r"$\lambda^d \exp(-\lambda u)$",
                        [
                            (
                                r"$\lambda^d \exp(-(1 - d)\lambda u)$",
                                "L'événement suppose aussi d'avoir survécu jusque-là.",
                            ),
                            (
                                r"$\lambda \exp(-\lambda u)$",
                                "Une ligne sans événement n'apporte que sa survie.",
                            ),
                        ],
                    ),
                ),
                (
                    r"La probabilité de $d$ sous la loi de Poisson de moyenne $\lambda u$ est ce "
                    "facteur, multiplié par…",
                    Choice(
                        "$u^d$",
                        [
                            ("$1$", r"Développez $(\lambda u)^d$ : il reste un facteur."),
                            (r"$\lambda^d$", "Cette puissance figure déjà dans les deux termes."),
                        ],
                    ),
                ),
                (
                    "Les deux modèles ont donc les mêmes estimations, parce que…",
                    Choice(
                        "ce multiplicateur est sans paramètre",
                        [
                            (
                                "la variable $d$ suit une loi de Poisson",
                                "Elle ne peut valoir que 0 ou 1.",
                            ),
                            (
                                "les événements sont rares sur chaque ligne",
                                "Le calcul est exact, même si les événements sont fréquents.",
                            ),
                        ],
                    ),
                ),
            ]
        ),
        hints=[r"Écrivez $\exp(-m)\,m^d/d!$ avec $m = \lambda u$, pour $d = 0$ et $d = 1$."],
        correction=r"""La ligne apporte sa survie $\exp(-\lambda u)$, multipliée par $\lambda$ en
            cas d'événement. Comme $d! = 1$, la probabilité de Poisson est ce facteur multiplié par
            $u^d$, qui ne dépend que des données. Les deux log-vraisemblances diffèrent d'une
            constante : elles ont les mêmes dérivées.""",
    ),
    Question(
        name="deux-groupes",
        title="Un rapport de temps à la main",
        level=3,
        statement="""Quatre pompes fictives d'un ancien type durent 1, 2+, 3 et 4+ ans, et quatre
            d'un nouveau type 3, 5, 7 et 9+ ans. Sous un modèle de Weibull de forme connue $k = 2$,
            estimez par le maximum de vraisemblance le rapport de temps du nouveau type à
            l'ancien.""",
        form=Number(
            hazard_ratio(OLD, NEW, 2) ** -0.5,
            0.02,
            [
                (hazard_ratio(OLD, NEW, 2), r"C'est le rapport de risques $e^{\hat\beta}$."),
                (1 / hazard_ratio(OLD, NEW, 2), r"Il reste à diviser $-\hat\beta$ par la forme."),
                (1 / hazard_ratio(OLD, NEW, 1), "C'est l'estimation du modèle exponentiel."),
                (
                    np.sqrt((NEW**2).sum() / (OLD**2).sum()),
                    "Vous comptez les censures comme des pannes.",
                ),
                (hazard_ratio(OLD, NEW, 2) ** 0.5, "C'est le rapport de l'ancien type au nouveau."),
            ],
        ),
        hints=[
            "Dans chaque groupe, le score égale les pannes observées et attendues.",
            r"Divisez les pannes par la somme des $X_i^2$, puis utilisez $\gamma = -\beta/k$.",
        ],
        correction=r"""Les sommes des carrés, censures comprises, valent @{old} et @{new}. Le
            rapport de risques est $(3/@{new})/(2/@{old})$, soit @{ratio:.3f}. Le rapport de temps
            est sa puissance $-1/2$, soit @{answer:.2f}.""",
        values={
            "old": int((OLD**2).sum()),
            "new": int((NEW**2).sum()),
            "ratio": hazard_ratio(OLD, NEW, 2),
        },
    ),
    Question(
        name="comparer",
        title="Quels AIC peut-on comparer ?",
        level=3,
        statement="""On a l'AIC d'un modèle de Weibull, ajusté par `survreg`. À quels AIC peut-on
            le comparer tel quel ? Sauf mention contraire, les sujets et l'unité de temps sont les
            mêmes.""",
        form=Choice(
            [
                "Celui d'un modèle log-normal avec d'autres covariables.",
                "Celui d'un risque par morceaux, calculé sur les durées.",
            ],
            [
                (
                    "Celui d'un risque par morceaux, rendu par `glm`.",
                    "La log-vraisemblance de Poisson contient une constante de plus.",
                ),
                (
                    "Celui d'un modèle de Cox avec les mêmes covariables.",
                    "La vraisemblance partielle n'est pas celle des durées.",
                ),
                (
                    "Celui du même modèle, avec une covariable qui fait écarter dix sujets.",
                    "Les deux vraisemblances ne portent plus sur les mêmes observations.",
                ),
            ],
        ),
        hints=["Demandez-vous de quelles observations chaque vraisemblance est la densité."],
        correction=r"""Deux AIC se comparent quand leurs vraisemblances portent sur les mêmes
            observations, avec les mêmes constantes. C'est le cas de tous les produits des
            $\lambda(X_i)^{\delta_i} S(X_i)$ sur les mêmes sujets, que les modèles soient emboîtés
            ou non.""",
    ),
]
