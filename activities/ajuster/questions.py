"""Les questions du chapitre 16."""

import numpy as np

from survlib.course.authoring import Choice, Gaps, Grid, Number, Question, markdown_table

# Quatre assurés fictifs, entrés tardivement.
entry, leave, died = np.array([[60, 62, 65, 70], [68, 65, 75, 74], [1, 0, 0, 1]])
stay = leave - entry
insured = markdown_table({"entrée": entry, "sortie": leave, "décès": died})

# Trois lois ajustées à une même cohorte fictive.
heights, sizes = np.array([-120.4, -119.8, -117.9]), np.array([1, 2, 2])

# Cinq sinistres fictifs au-delà de 10, dont les deux derniers atteignent le plafond.
claims = np.array([12, 15, 20, 50, 50])
clock = np.log(claims / 10)

# Une sortie fictive pour une loi de Weibull, et le quantile d'ordre 0,9 de W.
sigma, var_mu, var_log_sigma, covariance = 0.5, 0.04, 0.09, 0.03
w = np.log(np.log(10))


def delta_error(slope: float, cross: float = 2) -> float:
    """L'erreur type pour le gradient (1, slope), la covariance étant comptée ``cross`` fois."""
    return float(np.sqrt(var_mu + slope**2 * var_log_sigma + cross * slope * covariance))


QUESTIONS = [
    Question(
        name="facteur",
        title="Le facteur d'un assuré",
        level=1,
        statement="""Un assuré souscrit à 60 ans. À la fin de l'étude, il a 68 ans et il est en vie.
            Quel facteur apporte-t-il à la vraisemblance de l'âge au décès ?""",
        form=Choice(
            "$S(68)/S(60)$",
            [
                ("$S(68)$", "Il n'est dans le fichier que parce qu'il a atteint 60 ans."),
                ("$S(60) - S(68)$", "C'est la probabilité de mourir entre 60 et 68 ans."),
                ("$f(68)/S(60)$", "Ce serait son facteur s'il était mort à 68 ans."),
                ("$S(68 - 60)$", "C'est la probabilité qu'un nouveau-né dépasse 8 ans."),
            ],
        ),
        hints=["Que savons-nous de son âge au décès, et à quelle condition est-il observé ?"],
        correction=r"""Nous savons que $T > 68$, et il n'est observé que parce que $T > 60$. Son
            facteur est donc $\P(T > 68 \mid T > 60) = S(68)/S(60)$.""",
    ),
    Question(
        name="taux",
        title="Un taux avec des entrées tardives",
        level=1,
        statement="""Voici les âges d'entrée et de sortie de quatre assurés fictifs.

            @{insured}

            Estimez leur taux de mortalité par an, supposé constant.""",
        form=Number(
            died.sum() / stay.sum(),
            0.001,
            [
                (died.sum() / leave.sum(), "L'exposition commence à l'entrée, non à la naissance."),
                (len(stay) / stay.sum(), "Vous comptez les censures comme des décès."),
                (died.sum() / (died @ stay), "Les années vécues par les censurés comptent aussi."),
                (died.mean(), "C'est une proportion de décès : un taux se rapporte à un temps."),
            ],
        ),
        hints=["Divisez le nombre de décès par le temps total passé sous observation."],
        correction=r"""Les quatre assurés sont observés $8 + 3 + 10 + 4 = @{exposure}$ ans, et deux
            meurent. Donc $\hat\lambda = 2/@{exposure} = @{answer:.2f}$ par an.""",
        values={"insured": insured, "exposure": stay.sum()},
    ),
    Question(
        name="precision",
        title="Quelle étude est la plus précise ?",
        level=1,
        statement="""Trois études estiment chacune un risque constant. Laquelle a la plus petite
            erreur type relative ?""",
        form=Choice(
            "200 sujets, 64 événements",
            [
                (
                    "5 000 sujets, 25 événements",
                    r"L'erreur type relative est $1/\sqrt D$, et non $1/\sqrt n$.",
                ),
                (
                    "36 sujets, aucune censure",
                    "Ce n'est pas la part des censures qui décide : il n'y a que 36 événements.",
                ),
                (
                    "Cela dépend des expositions",
                    r"L'exposition se simplifie dans le quotient de $\sqrt D/E$ par $D/E$.",
                ),
            ],
        ),
        hints=[r"Divisez l'erreur type de $\hat\lambda$ par $\hat\lambda$."],
        correction=r"""L'erreur type relative vaut $1/\sqrt D$ : $1/8$ avec 64 événements, contre
            $1/6$ avec 36 et $1/5$ avec 25. L'effectif et l'exposition n'y figurent pas.""",
    ),
    Question(
        name="sortie",
        title="Lire une sortie de R",
        level=1,
        statement="""Pour une loi de Weibull, `survreg` affiche `Intercept = 3` et `Scale = 2`.
            Que fait le risque ajusté au cours du temps ?""",
        form=Choice(
            "Il décroît.",
            [
                ("Il croît.", r"`Scale` est $\sigma$ : la forme est son inverse, et non 2."),
                ("Il est constant.", r"Il faudrait pour cela $\sigma = 1$."),
                ("Il croît, puis décroît.", "Le risque d'une loi de Weibull est monotone."),
            ],
        ),
        hints=[r"La sortie décrit $\ln T = \mu + \sigma W$. Que vaut la forme $k$ ?"],
        correction=r"""La forme est $k = 1/\sigma = 1/2$. Le risque, proportionnel à $t^{k-1}$,
            décroît. La constante ne fixe que l'échelle, $b = e^3$.""",
    ),
    Question(
        name="aic",
        title="Calculer des AIC",
        level=1,
        statement="""Voici les log-vraisemblances maximales de trois lois ajustées à une même
            cohorte fictive : 1, l'exponentielle ; 2, la loi de Weibull ; 3, la log-normale.
            Calculez leurs AIC.""",
        form=Grid(
            {"loi": [1, 2, 3], "ln L": heights, "AIC": -2 * heights + 2 * sizes},
            {"AIC": 0.1},
            [
                ({"AIC": -2 * heights}, "Il manque la pénalité, de 2 par paramètre."),
                ({"AIC": -2 * heights + sizes}, "Chaque paramètre coûte 2, et non 1."),
                ({"AIC": -2 * heights - 2 * sizes}, "La pénalité s'ajoute : elle élève l'AIC."),
                ({"AIC": -heights + 2 * sizes}, "La log-vraisemblance est multipliée par $-2$."),
            ],
        ),
        hints=["L'exponentielle a un paramètre ; les deux autres lois en ont deux."],
        correction=r"""Nous ajoutons à $-2\ln\mathcal L$ deux fois le nombre de paramètres, ce qui
            donne @{first:.1f}, @{second:.1f} et @{third:.1f}. La log-normale l'emporte. La loi de
            Weibull passe derrière l'exponentielle : son gain ne paie pas son paramètre.""",
        values=dict(zip(["first", "second", "third"], -2 * heights + 2 * sizes, strict=True)),
    ),
    Question(
        name="pareto",
        title="Des sinistres plafonnés",
        level=2,
        statement=r"""Le coût d'un gros sinistre, en milliers d'euros, a pour survie $(t/10)^{-a}$
            pour $t \ge 10$. Trois sinistres fictifs ont coûté 12, 15 et 20. De deux autres, on
            sait seulement qu'ils ont dépassé le plafond de 50. Estimez $a$.""",
        form=Number(
            3 / clock.sum(),
            0.005,
            [
                (5 / clock.sum(), "Les deux coûts plafonnés sont des censures : $D = 3$."),
                (3 / clock[:3].sum(), "Les deux coûts plafonnés comptent au dénominateur."),
                (3 / np.log(claims).sum(), r"L'horloge est $\ln(t/10)$, et non $\ln t$."),
                (clock.sum() / 3, "C'est l'inverse : les événements vont au numérateur."),
            ],
        ),
        hints=[
            "Un plafond est une censure à droite, même si la variable n'est pas un temps.",
            r"Le risque cumulé est $a\ln(t/10)$.",
        ],
        correction=r"""La variable $\ln(T/10)$ est exponentielle de taux $a$. Son exposition est
            $\ln 1{,}2 + \ln 1{,}5 + \ln 2 + 2\ln 5$, soit @{exposure:.3f}, pour trois valeurs
            exactes. Donc $\hat a \approx @{answer:.3f}$.""",
        values={"exposure": clock.sum()},
    ),
    Question(
        name="diagramme",
        title="Lire un diagramme de Weibull",
        level=2,
        statement=r"""Tracés en fonction de $\ln t$, les points $\ln(-\ln \hat S(t))$ suivent une
            droite de pente 2, qui passe par l'ordonnée 0 en $\ln t = 3$. Le temps est en mois.
            Quelle médiane cette droite donne-t-elle ?""",
        form=Number(
            np.exp(3) * np.log(2) ** 0.5,
            0.2,
            [
                (np.exp(3), "C'est l'échelle $b$, où la survie vaut $1/e$ et non $1/2$."),
                (np.exp(3) * np.log(2) ** 2, r"La pente est $k$, et non $\sigma = 1/k$."),
                (np.exp(3) * np.log(2), "C'est la médiane d'une exponentielle, de pente 1."),
                (3 + np.log(np.log(2)) / 2, "C'est le logarithme de la médiane."),
            ],
        ),
        hints=[r"Quelle est l'ordonnée du point où $S = 1/2$ ?"],
        correction=r"""La droite a pour équation $k(\ln t - \ln b)$ : ainsi $k = 2$ et $b = e^3$. La
            médiane est $b\,(\ln 2)^{1/k}$, soit @{answer:.1f} mois.""",
    ),
    Question(
        name="comparer",
        title="Les comparaisons permises",
        level=2,
        statement="""Quelles comparaisons sont justifiées ? Sauf mention contraire, les données sont
            les mêmes.""",
        form=Choice(
            [
                r"Exponentielle et Weibull, par un $\chi^2$",
                "Weibull et log-normale, par l'AIC",
            ],
            [
                (
                    r"Exponentielle et log-normale, par un $\chi^2$",
                    "Aucune log-normale n'est exponentielle : les lois ne sont pas emboîtées.",
                ),
                (
                    "Weibull en jours et log-normale en mois, par l'AIC",
                    "Changer d'unité multiplie chaque densité par une constante, et déplace l'AIC.",
                ),
                (
                    "Weibull sur deux cohortes, par l'AIC",
                    "L'AIC compare des modèles pour les mêmes observations, non des cohortes.",
                ),
            ],
        ),
        hints=["Le test demande des modèles emboîtés ; l'AIC, les mêmes observations."],
        correction=r"""L'exponentielle est la loi de Weibull de forme 1 : le rapport de
            vraisemblance se compare à un $\chi^2$ à un degré de liberté. L'AIC n'exige pas
            d'emboîtement, mais les mêmes observations, dans la même unité.""",
    ),
    Question(
        name="partage",
        title="Une étape de l'algorithme de Turnbull",
        level=2,
        statement="""Cinq sujets fictifs ont pour intervalles $]0, 1]$, $]0, 2]$, $]1, 3]$, $]2, 3]$
            et $]0, 3]$. Les cases $]0, 1]$, $]1, 2]$ et $]2, 3]$ ont d'abord les masses $1/2$,
            $1/4$ et $1/4$. Quelle est la masse de la première après un partage ?""",
        form=Number(
            (1 + 2 / 3 + 1 / 2) / 5,
            0.002,
            [
                ((1 + 1 / 2 + 1 / 3) / 5, "Le partage suit les masses : il n'est pas égal."),
                (3 / 5, "Un sujet dont l'intervalle couvre plusieurs cases partage son poids."),
                (1 / 5, "Les sujets dont l'intervalle déborde de la case lui donnent une part."),
                (3 / 2 / 5, "Divisez chaque part par la masse totale de l'intervalle du sujet."),
            ],
        ),
        hints=["Pour chaque sujet, calculez la probabilité de la case sachant son intervalle."],
        correction=r"""Le premier sujet donne tout son poids à la case. Le deuxième lui en donne
            $(1/2)/(3/4) = 2/3$, le dernier $1/2$, et les deux autres rien. La nouvelle masse est
            $(1 + 2/3 + 1/2)/5 = 13/30$, soit @{answer:.3f}.""",
    ),
    Question(
        name="inspection",
        title="Une seule inspection",
        level=2,
        statement="""Cent pompes neuves sont inspectées une seule fois, au bout de deux ans : 60
            sont en panne, depuis une date inconnue. Estimez par maximum de vraisemblance leur
            taux de panne par an, supposé constant.""",
        form=Number(
            -np.log(0.4) / 2,
            0.002,
            [
                (60 / 200, "Vous datez les pannes de l'inspection, ce qui gonfle l'exposition."),
                (60 / 140, "Dater les pannes du milieu de la période n'est qu'une approximation."),
                (-np.log(0.6) / 2, "La survie estimée est la part des pompes qui fonctionnent."),
                (-np.log(0.4), "C'est le risque cumulé sur deux ans."),
            ],
        ),
        hints=[
            "Les pannes sont censurées à gauche, et les autres durées à droite.",
            r"Maximisez d'abord la vraisemblance en $s = e^{-2\lambda}$.",
        ],
        correction=r"""Aucune durée n'est exacte, et la formule $D/E$ ne s'applique pas. Avec
            $s = e^{-2\lambda}$, la vraisemblance est $(1 - s)^{60} s^{40}$, maximale en
            $s = 0{,}4$. Donc $\hat\lambda = -\ln(0{,}4)/2$, soit @{answer:.3f} par an. Ces données
            ne permettent pas de vérifier que le risque est constant : toute loi telle que
            $S(2) = 0{,}4$ a la même vraisemblance.""",
    ),
    Question(
        name="score",
        title="La variance d'un écart",
        level=3,
        statement=r"""Des durées exponentielles de taux $\lambda$ subissent une censure
            indépendante, sans paramètre commun. Calculez la variance de $D - \lambda E$, l'écart
            entre les événements observés et ceux que laisse attendre l'exposition.""",
        form=Gaps(
            [
                (
                    r"En fonction du score $U$ du paramètre $\lambda$, cet écart vaut…",
                    Choice(
                        r"$\lambda U$",
                        [
                            ("$U$", r"Le score est $D/\lambda - E$."),
                            (r"$U/\lambda$", r"Ce quotient vaut $D/\lambda^2 - E/\lambda$."),
                        ],
                    ),
                ),
                (
                    "La variance du score est…",
                    Choice(
                        r"$\E(D)/\lambda^2$",
                        [
                            (r"$n/\lambda^2$", "Ce n'est l'information que sans censure."),
                            (
                                r"$\lambda^2/\E(D)$",
                                r"Cet inverse approche la variance de $\hat\lambda$.",
                            ),
                        ],
                    ),
                ),
                (
                    "La variance de l'écart est donc…",
                    Choice(
                        r"$\E(D)$",
                        [
                            (r"$\Var(D)$", "L'exposition est aléatoire, elle aussi."),
                            (r"$\E(D)/\lambda$", "Un facteur sort de la variance au carré."),
                        ],
                    ),
                ),
            ]
        ),
        hints=[r"Dérivez deux fois $D\ln\lambda - \lambda E$."],
        correction=r"""Le score est $U = D/\lambda - E$, et sa variance est l'espérance de
            $I = D/\lambda^2$. L'écart $D - \lambda E = \lambda U$ est donc centré, de variance
            $\E(D)$. Ce résultat est exact, bien que $D$ ne suive pas une loi de Poisson.""",
    ),
    Question(
        name="quantile",
        title="L'erreur type d'un quantile",
        level=3,
        statement=r"""Une loi de Weibull ajustée a pour paramètre $\hat\sigma = 0{,}5$. Les
            variances estimées de $\hat\mu$ et de $\ln\hat\sigma$ sont 0,04 et 0,09, et leur
            covariance 0,03. Calculez l'erreur type de $\ln \hat Q(0{,}9)$, où $Q(0{,}9)$ est le
            temps auquel la survie vaut 0,1.""",
        form=Number(
            delta_error(sigma * w),
            0.002,
            [
                (delta_error(sigma * w, 0), "Vous oubliez la covariance."),
                (delta_error(sigma * w, 1), "La covariance compte deux fois."),
                (delta_error(w), r"La dérivée de $\sigma w_p$ en $\ln\sigma$ est $\sigma w_p$."),
                (delta_error(sigma * w) ** 2, "C'est la variance : prenez sa racine carrée."),
                (
                    delta_error(sigma * np.log(-np.log(0.9))),
                    "Vous prenez le temps où la survie vaut 0,9.",
                ),
            ],
        ),
        hints=[
            r"Résolvez $\exp(-e^w) = 0{,}1$.",
            r"Le gradient de $\mu + \sigma w$ en $(\mu, \ln\sigma)$ est $(1, \sigma w)$.",
        ],
        correction=r"""Le quantile de $W$ est $w = \ln\ln 10$, et le gradient est $(1, c)$, avec
            $c = \hat\sigma w \approx @{slope:.3f}$. La variance vaut
            $0{,}04 + 0{,}09\,c^2 + 2 \times 0{,}03\,c$, et sa racine @{answer:.3f}.""",
        values={"slope": sigma * w},
    ),
]
