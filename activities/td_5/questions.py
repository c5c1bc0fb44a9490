"""Les points de contrôle du TD 5. La page prend ici sa sortie de R."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import chi2

import survlib as sl
from survlib.course.authoring import Choice, Gaps, Grid, Number, Order, Question

from . import study

__all__ = ["QUESTIONS", "study"]

# Problème 1.
ENTRY = np.array([0, 0, 0, 0, 0, 0, 2, 5, 8, 13])
EXIT = np.array([1, 2, 6, 4, 9, 24, 18, 24, 21, 24])
LEFT = np.array([True, True, True, False, True, False, True, False, False, False])
STAFF = r"""Voici, en mois d'ancienneté, les périodes d'observation de dix salariés fictifs. Chacune
se termine par une démission, ou par une censure marquée du signe + : """ + " ; ".join(
    f"de {start} à {end}{'' if left else '+'}"
    for start, end, left in zip(ENTRY, EXIT, LEFT, strict=True)
)


def exposures(entry: ArrayLike, leaving: ArrayLike) -> list[float]:
    """Les mois passés dans chaque morceau, pour ces entrées et ces sorties."""
    pieces = [(0, 6), (6, 12), (12, 24)]
    return [float(np.sum(np.clip(leaving, *ends) - np.clip(entry, *ends))) for ends in pieces]


pieces = sl.piecewise_exponential(EXIT, LEFT, [6, 12], entry=ENTRY)
first, second, _ = pieces.rates
LN2 = np.log(2)

# Problème 2.
_, gamma, log_scale = study.VALUES
sigma = np.exp(log_scale)

# Problème 3 : 64 fuites, et 48 inspections sans fuite pour ces joints, 108 pour les autres.
leaks, passed, intact = 64, 20 + 2 * 14, 3 * 36
clean = passed + intact

# Problème 4.
failures = np.array([40, 110, 190, 310, 450])
hours = failures.sum() + 7 * failures[-1]
low, high = chi2.ppf([0.025, 0.975], 10).round(3)


# Problème 5.
def efficiency(y: float) -> float:
    """L'efficacité de Kaplan-Meier, quand une part exp(−y) de la cohorte reste à risque."""
    return float(y**2 / np.expm1(y))


# Problème 6 : les six pannes précèdent les deux censures.
residuals = np.array([3, 5, 6, 7, 9, 10, 10, 10]) / 10
logs = np.log(residuals)
a, b = residuals @ logs, residuals @ logs**2
score, variance = 6 + logs[:6].sum() - a, 6 + b - a**2 / 6

QUESTIONS = [
    Question(
        name="expositions",
        title="Trois expositions",
        level=1,
        statement="""@{staff}.

            Question 1 : quelle est l'exposition de chaque morceau, en mois ?""",
        form=Grid(
            {"morceau": ["]0, 6]", "]6, 12]", "]12, 24]"], "exposition": pieces.exposure},
            {"exposition": 0},
            [
                (
                    {"exposition": exposures(0 * ENTRY, EXIT)},
                    "Les mois antérieurs à l'entrée en observation ne comptent pas.",
                ),
                (
                    {"exposition": exposures(ENTRY[LEFT], EXIT[LEFT])},
                    "Un salarié censuré est exposé, lui aussi, jusqu'à sa sortie.",
                ),
                (
                    {"exposition": np.bincount(np.searchsorted([6, 12], EXIT), EXIT - ENTRY)},
                    "Répartissez le temps d'un salarié entre tous les morceaux qu'il traverse.",
                ),
            ],
        ),
        hints=["Pour chaque salarié, prenez l'intersection de sa période et du morceau."],
        correction="""Le salarié observé de 2 à 18 mois apporte 4 mois au premier morceau, et 6 à
            chacun des deux autres. En faisant de même pour tous, nous trouvons @{e:.0f} mois.""",
        values={"staff": STAFF, "e": pieces.exposure},
    ),
    Question(
        name="mediane",
        title="La médiane d'un risque par morceaux",
        level=1,
        statement="""@{staff}.

            Question 2 : quelle médiane estime-t-on, avec un risque constant sur chacun des
            morceaux $]0, 6]$, $]6, 12]$ et $]12, 24]$ ?""",
        form=Number(
            6 + (LN2 - 6 * first) / second,
            0.05,
            [
                (LN2 / first, "Ce temps dépasse 6 mois, où le premier risque cesse de valoir."),
                (LN2 / second, "Le deuxième risque ne s'applique qu'à partir de 6 mois."),
                ((LN2 - 6 * first) / second, "Ajoutez les six mois du premier morceau."),
                (0.5 / first, r"À la médiane, le risque cumulé vaut $\ln 2$, et non $1/2$."),
            ],
            unit="mois",
        ),
        hints=["Calculez le risque cumulé à 6 mois, puis ce qui lui manque à la médiane."],
        correction=r"""Le risque cumulé vaut @{six:.1f} à 6 mois, puis croît de @{second:.2f} par
            mois. Il atteint $\ln 2$ à @{answer:.2f} mois, avant la fin du deuxième morceau.""",
        values={"staff": STAFF, "six": 6 * first, "second": second},
    ),
    Question(
        name="rapports",
        title="Du coefficient au rapport de risques",
        level=2,
        statement="""Sur `cancersein`, un modèle de Weibull ajusté par `survreg` donne
            @{gamma:.3f} sur la ligne `repimmuno` (1 pour une patiente positive, 0 sinon), et
            @{log_scale:.3f} sur la ligne `Log(scale)`.

            Question 2 : quel est le rapport de risques des positives aux négatives ?""",
        form=Number(
            np.exp(-gamma / sigma),
            0.02,
            [
                (np.exp(gamma), "C'est le rapport de temps."),
                (np.exp(-gamma), r"Ce calcul ne vaut que si $\sigma = 1$."),
                (np.exp(-gamma * sigma), r"La forme est $1/\sigma$, et non $\sigma$."),
                (-gamma / sigma, "C'est le logarithme du rapport de risques."),
            ],
        ),
        hints=[r"Le risque cumulé est $(t/b)^k$, où seule l'échelle $b$ dépend du groupe."],
        correction=r"""L'échelle est multipliée par $e^\gamma$, donc le risque par
            $e^{-\gamma/\sigma}$. Avec $\hat\sigma = @{sigma:.3f}$, ce rapport vaut
            @{answer:.2f}.""",
        values={"gamma": gamma, "log_scale": log_scale, "sigma": sigma},
    ),
    Question(
        name="lecture",
        title="Ce que testent les lignes de la sortie",
        level=2,
        statement="""Un modèle de Weibull est ajusté par `survreg`, avec une seule covariable, qui
            distingue deux groupes. Sa ligne `Log(scale)` n'est pas significative ; sa ligne
            `Chisq` l'est.

            Questions 4 et 5 : que peut-on affirmer ?""",
        form=Choice(
            [
                "Le modèle exponentiel n'est pas rejeté face à celui de Weibull",
                "Dans ce modèle, l'égalité des deux groupes est rejetée",
            ],
            [
                (
                    "Le risque est constant dans chacun des deux groupes",
                    "Ne pas rejeter une hypothèse ne l'établit pas.",
                ),
                (
                    "La loi de Weibull s'ajuste mal, puisque `Chisq` est significatif",
                    "Cette ligne compare deux modèles de Weibull, avec et sans la covariable.",
                ),
                (
                    "Les formes des deux groupes ne diffèrent pas significativement",
                    "Le modèle impose une forme commune : aucune ligne ne la met à l'épreuve.",
                ),
            ],
        ),
        hints=["Pour chaque ligne, écrivez le paramètre que l'hypothèse nulle annule."],
        correction=r"""La ligne `Log(scale)` teste $\sigma = 1$, et la ligne `Chisq` teste
            $\gamma = 0$. Toutes deux supposent le modèle de Weibull, avec une forme commune.
            Aucune ne dit s'il s'ajuste aux données.""",
    ),
    Question(
        name="inspections",
        title="Un risque sans aucune date exacte",
        level=2,
        statement="""Sur 100 joints fictifs, inspectés chaque année depuis leur pose, on découvre
            30 fuites à 1 an, 20 à 2 ans et 14 à 3 ans. Les 36 autres sont intacts à 3 ans.

            Question 2 : quel risque constant, par an, maximise la vraisemblance ?""",
        form=Number(
            np.log1p(leaks / clean),
            0.001,
            [
                (leaks / (clean + leaks), "C'est la probabilité annuelle de fuite, non le risque."),
                (leaks / (clean + leaks / 2), "Dater les fuites à mi-année n'est qu'approché."),
                (clean / (clean + leaks), r"C'est $e^{-\lambda}$ : revenez au risque."),
                (np.log1p(leaks / passed), "Les joints intacts contribuent à la vraisemblance."),
            ],
        ),
        hints=["Chaque inspection d'un joint jusque-là intact est une épreuve de Bernoulli."],
        correction=r"""Il y a @{leaks} inspections qui découvrent une fuite, et @{clean} qui n'en
            découvrent pas. La probabilité $e^{-\lambda}$ de passer une année est estimée par
            @{p:.4f}, et le risque par @{answer:.4f}.""",
        values={"leaks": leaks, "clean": clean, "p": clean / (clean + leaks)},
    ),
    Question(
        name="fournisseur",
        title="Ce que voit le fournisseur",
        level=2,
        statement="""Un fournisseur ne connaît que les joints qui ont fui dans leurs trois
            premières années, et ignore combien ont été posés. L'un d'eux a fui entre 1 et 2 ans.

            Question 5 : quelle est sa contribution à la vraisemblance ?""",
        form=Choice(
            "$[S(1) - S(2)]/[1 - S(3)]$",
            [
                ("$S(1) - S(2)$", "Ce joint n'est connu que parce qu'il a fui : conditionnez."),
                ("$[S(1) - S(2)]/S(3)$", "$S(3)$ est la probabilité de ne pas être renvoyé."),
                ("$[S(1) - S(2)]/S(1)$", "Ce serait la contribution d'un joint admis à 1 an."),
                (
                    "$[S(1) - S(2)]/[1 - S(2)]$",
                    "Ce joint aurait aussi été connu s'il avait fui pendant la troisième année.",
                ),
            ],
        ),
        hints=["À quelle condition sur sa durée un joint figure-t-il dans ces données ?"],
        correction=r"""Un joint n'est connu que si $T \le 3$. Sa contribution est la probabilité
            de $1 < T \le 2$ sachant cet événement.""",
    ),
    Question(
        name="pivot",
        title="La loi de l'exposition",
        level=2,
        statement=r"""On arrête à la $r$-ième panne un essai de $n$ lampes de risque constant
            $\lambda$. Les pannes ont lieu en $t_1 < \dots < t_r$, et $E$ est l'exposition. On pose
            $t_0 = 0$ et $Y_j = (n - j + 1)(t_j - t_{j-1})$, dont la somme est $E$.

            Question 2 : trouvez la loi de $2\lambda E$.""",
        form=Order(
            [
                r"La densité des $t_j$ est proportionnelle à $e^{-\lambda E}$",
                r"Le jacobien étant constant, celle des $Y_j$ est proportionnelle à "
                r"$\prod e^{-\lambda y_j}$",
                r"Les $2\lambda Y_j$ sont donc indépendants, de loi $\chi^2_2$",
                r"Leur somme suit la loi $\chi^2_{2r}$",
            ],
            [
                (1, 0, "Le changement de variables part de la densité des dates de panne."),
                (2, 1, "L'indépendance se lit sur la densité des $Y_j$, à établir d'abord."),
            ],
            [
                (
                    "Les dates $t_j$ sont indépendantes et exponentielles",
                    "Ces dates sont rangées : chacune dépasse la précédente.",
                ),
                (
                    r"Leur somme suit la loi $\chi^2_{2n}$",
                    "Il y a un terme par panne, et non par lampe.",
                ),
            ],
        ),
        hints=["Une densité qui se factorise sur un pavé est celle de variables indépendantes."],
        correction=r"""Le changement de variables est linéaire, et envoie les dates rangées sur
            $]0, \infty[^r$. La densité s'y factorise en $r$ densités exponentielles de risque
            $\lambda$. Chaque $2\lambda Y_j$ suit la loi $\chi^2_2$, et les degrés de liberté
            s'ajoutent.""",
    ),
    Question(
        name="borne-exacte",
        title="Une borne exacte",
        level=2,
        statement=r"""Un essai fictif de douze lampes, de risque constant, s'arrête comme prévu à la
            cinquième panne. Les pannes ont lieu à 40, 110, 190, 310 et 450 heures. Les quantiles
            d'ordres 0,025 et 0,975 du $\chi^2_{10}$ valent @{low:.3f} et @{high:.3f}.

            Question 3 : quelle est la borne inférieure de l'intervalle exact à 95 % de la durée de
            vie moyenne ?""",
        form=Number(
            2 * hours / high,
            2,
            [
                (2 * hours / low, "C'est la borne supérieure : la moyenne est au dénominateur."),
                (hours / high, r"C'est le double de $\lambda E$ qui suit une loi du $\chi^2$."),
                (2 * failures.sum() / high, "Les sept lampes sans panne ont été exposées aussi."),
                (hours / 5 * (1 - 1.96 / 5**0.5), "C'est la borne de Wald, qui n'est pas exacte."),
            ],
            unit="heures",
        ),
        hints=["Encadrez $2E/m$ par les deux quantiles, puis isolez la moyenne $m$."],
        correction=r"""L'exposition vaut @{hours} heures. L'inégalité $2E/m \le @{high:.3f}$ donne
            $m \ge @{answer:.0f}$ heures.""",
        values={"low": low, "high": high, "hours": hours},
    ),
    Question(
        name="effectif",
        title="Se passer du modèle",
        level=3,
        statement=r"""Les durées et les censures sont exponentielles et indépendantes, de risques
            $\lambda = 0{,}10$ et $\nu = 0{,}05$ par an. Pour estimer $S(t)$, le rapport de la
            variance limite du modèle exponentiel à celle de Kaplan-Meier est $y^2/(e^y - 1)$, où
            $y = (\lambda + \nu)\,t$.

            Question 3 : combien de patients faut-il à Kaplan-Meier pour égaler, à 10 ans, la
            précision que le modèle obtient avec 100 patients ?""",
        form=Number(
            100 / efficiency(1.5),
            1,
            [
                (100 * efficiency(1.5), "Kaplan-Meier est le moins précis : il lui en faut plus."),
                (100 / efficiency(1.5) ** 0.5, "C'est la variance qui décroît en $1/n$."),
                (100 / efficiency(1.5) ** 2, "Ce rapport porte déjà sur des variances."),
                (100 / efficiency(1), "Le risque de censure entre lui aussi dans $y$."),
            ],
        ),
        hints=["Divisez chaque variance limite par son effectif, et égalez les deux quotients."],
        correction="""Pour $y = 1{,}5$, le rapport vaut @{ratio:.4f}. Les variances étant
            inversement proportionnelles aux effectifs, nous divisons 100 par ce nombre : il faut
            environ @{answer:.0f} patients.""",
        values={"ratio": efficiency(1.5)},
    ),
    Question(
        name="mauvais-modele",
        title="Quand la loi est fausse",
        level=3,
        statement=r"""Des durées non censurées ont pour survie $\exp\bigl(-(t/b)^2\bigr)$, et pour
            moyenne $b\sqrt\pi/2$. On leur ajuste une loi exponentielle par maximum de
            vraisemblance.

            Question 6 : vers quoi converge la survie ajustée, lue à la vraie médiane ?""",
        form=Number(
            np.exp(-2 * np.sqrt(LN2 / np.pi)),
            0.003,
            [
                (0.5, "L'ajustement retrouve la vraie moyenne, et non la vraie médiane."),
                (np.exp(-np.sqrt(LN2)), "Le risque estimé tend vers l'inverse de la moyenne."),
                (np.exp(-2 * LN2 / np.sqrt(np.pi)), r"La médiane vérifie $(t/b)^2 = \ln 2$."),
            ],
        ),
        hints=[r"Appliquez la loi des grands nombres à $1/\hat\lambda$."],
        correction=r"""Le risque estimé tend vers $2/(b\sqrt\pi)$, et la médiane vaut
            $b\sqrt{\ln 2}$. L'échelle disparaît du produit, et la survie ajustée tend vers
            @{answer:.3f}.""",
    ),
    Question(
        name="derivees",
        title="Vers le score",
        level=3,
        statement=r"""Une durée a pour survie $\exp\bigl(-(t/b)^k\bigr)$. Pour un temps observé
            $X$, on pose $r = (X/b)^k$ et $\mu = \ln b$.

            Question 1 : complétez les calculs qui mènent au score.""",
        form=Gaps(
            [
                (
                    "Le risque instantané en $X$ vaut",
                    Choice(
                        "$kr/X$",
                        [
                            ("$kr/b$", "La dérivée de $t^k$ est $k\\,t^k/t$."),
                            ("$kr\\,e^{-r}/X$", "C'est la densité, produit du risque par $S$."),
                        ],
                    ),
                ),
                (
                    r"La dérivée de $r$ par rapport à $\mu$ vaut",
                    Choice(
                        "$-kr$",
                        [
                            ("$-kr/b$", "C'est la dérivée par rapport à $b$."),
                            ("$-k$", r"C'est la dérivée de $\ln r$."),
                        ],
                    ),
                ),
                (
                    "La dérivée de $r$ par rapport à $k$ vaut",
                    Choice(
                        r"$(r \ln r)/k$",
                        [
                            (r"$r \ln r$", r"Le facteur est $\ln(X/b)$, égal à $(\ln r)/k$."),
                            (r"$k\,(X/b)^{k-1}$", "La variable est l'exposant, et non la base."),
                        ],
                    ),
                ),
            ]
        ),
        hints=[r"Écrivez $r$ comme l'exponentielle de $k\,(\ln X - \mu)$."],
        correction=r"""Les trois résultats sont les dérivées de $r = \exp[k\,(\ln X - \mu)]$, par
            rapport à $X$, à $\mu$ et à $k$. Chacune est le produit de $r$ par la dérivée de
            l'exposant : $k/X$, puis $-k$, puis $(\ln r)/k$.""",
    ),
    Question(
        name="usure",
        title="La statistique du score",
        level=3,
        statement=r"""Huit roulements fictifs donnent les temps 3, 5, 6, 7, 9, 10, 10+ et 10+, où le
            signe + marque une censure. On compte $D$ pannes pour une exposition $E$, et l'on pose
            $r_i = DX_i/E$, $A = \sum r_i \ln r_i$ et $B = \sum r_i\,(\ln r_i)^2$. Le score de la
            forme est $U_k = D + \sum (\delta_i - r_i) \ln r_i$, et $V = D + B - A^2/D$.

            Question 4 : que vaut $Z = U_k/\sqrt V$ ?""",
        form=Number(
            score / np.sqrt(variance),
            0.01,
            [
                (score**2 / variance, r"C'est $Z^2$, que l'on comparerait à une loi du $\chi^2$."),
                (score / np.sqrt(6 + b), "Il manque à votre variance le terme $-A^2/D$."),
                (score / variance, "Divisez par la racine de $V$."),
                ((score + 2 * a) / np.sqrt(variance), "Retranchez $A$, qui est négatif."),
            ],
        ),
        hints=["Les trois derniers $r_i$ valent 1 : un tableau de cinq lignes suffit."],
        correction="""Avec $D = 6$ et $E = 60$, nous trouvons $A = @{a:.4f}$ et $B = @{b:.4f}$.
            Le score vaut @{score:.3f} et $V$ vaut @{variance:.3f}, d'où $Z = @{answer:.3f}$.""",
        values={"a": a, "b": b, "score": score, "variance": variance},
    ),
]
