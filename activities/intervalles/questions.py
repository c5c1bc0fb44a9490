"""Les questions du chapitre 7."""

import numpy as np

from survlib import clopper_pearson
from survlib.course.authoring import (
    Choice,
    FloatArray,
    Gaps,
    Grid,
    Number,
    Question,
    normal_quantile,
)
from survlib.intervals import survival_bounds

z = normal_quantile(0.95)
signs = np.array([-1, 1])
SIDES = {"borne": ["inférieure", "supérieure"]}


def bounds(method: str, s: float, se: float, at_risk: int = 1) -> FloatArray:
    return np.array(survival_bounds(s, se, at_risk, method, z))


def proportion_error(p: float, size: int) -> float:
    return float(np.sqrt(p * (1 - p) / size))


log_log, sigma = bounds("log-log", 0.8, 0.08), 0.08 / 0.8 / -np.log(0.8)
rothman, eta = bounds("rothman", 0.9, np.sqrt(0.9 * 0.1 / 25)), z**2 / 25

# Une bande de Hall et Wellner, lue à une date.
k, size, survival, gamma = 1.3, 100, 0.6, 0.1
inflation = 1 + size * gamma**2

# Des survivants parmi les patients inclus assez tôt pour être suivis un an.
early = np.array(clopper_pearson(24, 25))

QUESTIONS = [
    Question(
        name="lineaire",
        title="Un premier intervalle",
        level=1,
        statement=r"""Une survie est estimée à 0,70, et sa variance de Greenwood vaut 0,0036. Quelle
            est la borne inférieure de l'intervalle linéaire à 95 % ? Prenez $z = 1{,}96$.""",
        form=Number(
            bounds("plain", 0.7, np.sqrt(0.0036))[0],
            0.002,
            [
                (0.7 - z * 0.0036, "Vous multipliez $z$ par la variance : prenez-en la racine."),
                (0.7 - np.sqrt(0.0036), "La marge est l'erreur type multipliée par $z$."),
                (
                    0.7 - z * 0.7 * np.sqrt(0.0036),
                    r"""Le facteur $\hat S^2$ est déjà dans la variance de Greenwood, qu'il ne faut
                    pas confondre avec la somme de Greenwood.""",
                ),
            ],
        ),
        hints=["L'erreur type est la racine carrée de la variance."],
        correction=r"""L'erreur type vaut $\sqrt{0{,}0036} = @{se:.2f}$, et la borne cherchée est
            $0{,}70 - 1{,}96 \times @{se:.2f}$, soit @{answer:.3f}.""",
        values={"se": np.sqrt(0.0036)},
    ),
    Question(
        name="garantie",
        title="Ce que promet le niveau de 95 %",
        level=1,
        statement="""Une courbe de Kaplan-Meier est entourée de ses intervalles ponctuels à 95 %.
            Sur la période étudiée, il y a déjà eu beaucoup d'événements, et il reste beaucoup de
            sujets à risque. Que signifie ce niveau ?""",
        form=Choice(
            "À une date fixée d'avance, l'intervalle contient $S(t)$ dans 95 % des cohortes.",
            [
                (
                    "La vraie courbe reste tout entière entre les bornes dans 95 % des cohortes.",
                    "Chaque date est une occasion d'en sortir : il faudrait une bande.",
                ),
                (
                    "À la date où la courbe paraît la plus surprenante, l'intervalle contient "
                    "$S(t)$ dans 95 % des cohortes.",
                    "Cette date dépend des données, et c'est là que l'intervalle échoue le plus.",
                ),
                (
                    "Une nouvelle cohorte a 95 % de chances de donner une estimation située dans "
                    "notre intervalle.",
                    """L'intervalle vise la vraie survie. Une nouvelle estimation aurait sa propre
                    erreur, qui s'ajouterait à la nôtre.""",
                ),
            ],
        ),
        hints=["Dans la définition de la couverture, qu'est-ce qui est fixé ?"],
        correction="""La couverture est la proportion des cohortes dont l'intervalle contient la
            vraie survie, à une date choisie avant de voir les données. Pour toute une période, ou
            pour une date choisie après coup, il faut une bande de confiance.""",
    ),
    Question(
        name="log-log",
        title="Les bornes log-log",
        level=2,
        statement=r"""Une survie est estimée à 0,80, avec une erreur type de 0,08. Calculez son
            intervalle log-log à 95 %, avec $z = 1{,}96$.""",
        form=Grid(
            SIDES | {"valeur": log_log},
            {"valeur": 0.003},
            [
                (
                    {"valeur": 0.8 * np.exp(signs * z * sigma)},
                    r"L'exponentielle est l'exposant de $\hat S$, et non un facteur.",
                ),
                (
                    {"valeur": log_log[::-1]},
                    r"Les bornes sont échangées : le signe $+$ donne la borne inférieure.",
                ),
                (
                    {"valeur": 0.8 ** np.exp(-signs * z * 0.08 / 0.8)},
                    r"Vous utilisez $\hat\gamma$ : il faut encore le diviser par $|\ln\hat S|$.",
                ),
                (
                    {"valeur": 0.8 ** np.exp(-signs * z * sigma * 0.8)},
                    r"Il manque un facteur : $\hat\gamma$ est l'erreur type divisée par $\hat S$.",
                ),
                ({"valeur": bounds("log", 0.8, 0.08)}, "C'est l'intervalle log."),
                ({"valeur": bounds("plain", 0.8, 0.08)}, "C'est l'intervalle linéaire."),
            ],
        ),
        hints=[
            r"L'erreur type de $\ln(-\ln\hat S)$ est $\hat\sigma = \se/(\hat S\,|\ln\hat S|)$.",
            r"Élevez $\hat S$ aux puissances $\exp(z\hat\sigma)$ et $\exp(-z\hat\sigma)$.",
        ],
        correction=r"""Sur l'échelle log-log, l'erreur type vaut

            $$
            \hat\sigma = \frac{0{,}08}{0{,}80\,|\ln 0{,}80|} \approx @{sigma:.4f}.
            $$

            Nous élevons 0,80 aux puissances $e^{z\hat\sigma} \approx @{up:.3f}$ et
            $e^{-z\hat\sigma} \approx @{down:.3f}$, ce qui donne l'intervalle [@{bounds:.3f}].""",
        values={"sigma": sigma, "bounds": log_log}
        | {"up": np.exp(z * sigma), "down": np.exp(-z * sigma)},
    ),
    Question(
        name="effectif-equivalent",
        title="L'effectif équivalent",
        level=2,
        statement="""Sur 200 sujets inscrits, 30 sont encore à risque à cinq ans. La survie y est
            estimée à 0,40, avec une erreur type de Greenwood de 0,05. Combien de sujets, sans
            aucune censure, donneraient la même précision ?""",
        form=Number(
            0.4 * 0.6 / 0.05**2,
            0.5,
            [
                (
                    30 / 0.4,
                    "Cette cohorte sans censure aurait le même effectif à risque, mais non la "
                    "même erreur type.",
                ),
                (0.4 * 0.6 / 0.05, "Il faut diviser par la variance, et non par l'erreur type."),
                (200, "Les sujets censurés apportent moins d'information que les autres."),
                (30, "Les sujets décédés comptent aussi : leur sort à cinq ans est connu."),
            ],
        ),
        hints=[r"Résolvez en $n^*$ l'équation $\hat S(1 - \hat S)/n^* = \se^2$."],
        correction=r"""L'effectif équivalent est $0{,}40 \times 0{,}60/0{,}05^2 = @{answer:.0f}$.
            La censure a donc coûté à cette étude un peu plus de la moitié de ses sujets, pour ce
            qui est de la survie à cinq ans.""",
    ),
    Question(
        name="peto",
        title="L'erreur type de Peto",
        level=2,
        statement="""Dans une cohorte de 150 sujets, le dernier décès observé avant quatre ans
            survient parmi 40 sujets à risque. À quatre ans, il en reste 25, et la survie est
            estimée à 0,50. Quelle est l'erreur type de Peto, avec la convention du chapitre ?""",
        form=Number(
            (0.5 - bounds("peto", 0.5, np.nan, 40)[0]) / z,
            0.001,
            [
                (
                    np.sqrt(0.5 / 40),
                    r"Il manque le facteur $\hat S$ : c'est l'erreur type de $\ln\hat S$.",
                ),
                (
                    0.5 * np.sqrt(0.5 / 25),
                    "Notre convention prend l'effectif à risque au dernier événement.",
                ),
                (
                    np.sqrt(0.25 / 40),
                    r"La variance binomiale se calcule avec l'effectif $n_k/\hat S$, et non $n_k$.",
                ),
                (np.sqrt(0.25 / 150), "C'est l'erreur type qu'on aurait sans aucune censure."),
            ],
        ),
        hints=[
            """Sans censure, combien de sujets aurait-il fallu au départ pour en garder 40 avec
            une survie de 0,50 ?"""
        ],
        correction=r"""Peto applique la variance binomiale à l'effectif $n_k/\hat S$, ce qui donne

            $$
            \hat S\sqrt{\frac{1 - \hat S}{n_k}} = 0{,}5\sqrt{\frac{0{,}5}{40}}
            \approx @{answer:.3f}.
            $$""",
    ),
    Question(
        name="rothman",
        title="Les bornes de Rothman",
        level=2,
        statement=r"""Une survie est estimée à 0,90, et l'effectif équivalent vaut 25. Calculez
            l'intervalle de Rothman à 95 %, avec $z = 1{,}96$.""",
        form=Grid(
            SIDES | {"valeur": rothman},
            {"valeur": 0.003},
            [
                (
                    {"valeur": 0.9 + signs * np.ptp(rothman) / 2},
                    r"La longueur est juste, mais l'intervalle n'est pas centré sur $\hat S$.",
                ),
                (
                    {"valeur": rothman * (1 + eta)},
                    r"Il reste à diviser les deux bornes par $1 + \eta$.",
                ),
                (
                    {"valeur": bounds("plain", 0.9, np.sqrt(0.9 * 0.1 / 25))},
                    r"""C'est l'intervalle linéaire, qui juge toutes les valeurs avec la variance
                    calculée en $\hat S$.""",
                ),
            ],
        ),
        hints=[
            r"Avec $\eta = z^2/n^*$, les bornes vérifient $(\hat S - s)^2 = \eta\,s(1-s)$.",
            r"Le centre est $(\hat S + \eta/2)/(1 + \eta)$.",
        ],
        correction=r"""Ici, $\eta = z^2/25$ vaut @{eta:.4f}. Le centre
            $(\hat S + \eta/2)/(1 + \eta)$ vaut @{centre:.4f}, et la demi-longueur est

            $$
            \frac{\sqrt{\eta \times 0{,}9 \times 0{,}1 + \eta^2/4}}{1 + \eta}
            \approx @{half:.4f}.
            $$

            L'intervalle [@{bounds:.3f}] s'étend surtout vers le bas, et ne dépasse pas 1.""",
        values={"eta": eta, "centre": rothman.mean(), "half": np.ptp(rothman) / 2}
        | {"bounds": rothman},
    ),
    Question(
        name="monte-carlo",
        title="La précision d'une couverture simulée",
        level=2,
        statement="""On simule 2000 cohortes de 60 sujets. Un intervalle à 95 % contient la vraie
            survie dans 1780 d'entre elles, la manque dans 120, et n'est pas défini dans les 100
            autres. Avec les règles du chapitre, quelle est l'erreur de Monte-Carlo de sa
            couverture estimée ?""",
        form=Number(
            proportion_error(1780 / 2000, 2000),
            0.0002,
            [
                (
                    proportion_error(1780 / 1900, 1900),
                    "Vous ne comptez pas les intervalles non définis parmi les échecs.",
                ),
                (
                    proportion_error(1780 / 2000, 60),
                    "La couverture est une proportion de cohortes : divisez par leur nombre, et "
                    "non par celui des sujets.",
                ),
                (
                    proportion_error(0.95, 2000),
                    "Vous prenez le niveau annoncé, dont la couverture estimée est ici loin.",
                ),
            ],
        ),
        hints=["Estimez d'abord la couverture. Que deviennent les intervalles non définis ?"],
        correction=r"""Un intervalle non défini est un échec : la couverture est estimée à
            $1780/2000 = @{coverage:.2f}$, et son erreur de Monte-Carlo vaut

            $$
            \sqrt{\frac{@{coverage:.2f} \times @{missed:.2f}}{2000}} \approx @{answer:.4f}.
            $$

            L'écart au niveau annoncé vaut plus de huit fois cette erreur : il ne vient pas du
            hasard de la simulation.""",
        values={"coverage": 1780 / 2000, "missed": 220 / 2000},
    ),
    Question(
        name="aucun-deces",
        title="Aucun décès",
        level=2,
        statement="""Une étude a inclus 80 patients, et aucun décès n'a été observé. Trente d'entre
            eux ont été suivis jusqu'à deux ans ; les autres sont censurés plus tôt. Quelle borne
            inférieure l'intervalle exact bilatéral à 95 % donne-t-il à cette date ?""",
        form=Number(
            clopper_pearson(30, 30)[0],
            0.002,
            [
                (
                    clopper_pearson(80, 80)[0],
                    "Vous comptez les censurés comme vivants à deux ans, ce que nous ignorons.",
                ),
                (0.05 ** (1 / 30), r"C'est la borne unilatérale : il faut ici $\alpha/2$."),
                (1 - 3 / 30, "La règle de trois approche la borne unilatérale."),
                (1, "L'erreur type est nulle, mais non l'incertitude."),
            ],
        ),
        hints=[
            "De combien de patients savons-nous qu'ils sont en vie à deux ans ?",
            "Cherchez la survie $s$ pour laquelle ils survivent tous avec la probabilité 0,025.",
        ],
        correction=r"""Seuls comptent les 30 patients suivis jusqu'à deux ans. Ils survivent tous
            avec la probabilité $s^{30}$, qui vaut 0,025 pour
            $s = 0{,}025^{1/30} \approx @{answer:.3f}$. Sans aucun décès observé, une mortalité de
            @{risk:.0%} reste donc compatible avec les données.""",
        values={"risk": 1 - clopper_pearson(30, 30)[0]},
    ),
    Question(
        name="exact",
        title="Ce que garantit l'intervalle exact",
        level=2,
        statement="""Quarante sujets indépendants sont tous suivis jusqu'à un an ou jusqu'à leur
            décès. On calcule l'intervalle de Clopper et Pearson à 95 % de leur survie à un an.
            Que peut-on affirmer ?""",
        form=Choice(
            [
                "Sa couverture atteint 95 %, même si la vraie survie vaut 0,999.",
                "Il est trop haut dans 2,5 % des cohortes au plus.",
                "Il reste défini si les quarante sujets décèdent.",
                "Des censures survenues après un an n'y changent rien.",
            ],
            [
                (
                    "Sa couverture est égale à 95 %, quelle que soit la vraie survie.",
                    "Le nombre de survivants est entier : la couverture dépasse en général 95 %.",
                ),
                (
                    "Calculé chaque mois, il encadre à 95 % la courbe tout entière.",
                    "Il vaut pour une seule date : chacune est une occasion de manquer la courbe.",
                ),
            ],
        ),
        hints=["De quelles données dépend-il ? Sa garantie est-elle une égalité ?"],
        correction="""L'intervalle ne dépend que du nombre de survivants à un an, qui est binomial
            quoi qu'il arrive ensuite. Il est défini pour toutes les valeurs de ce nombre, de 0 à
            40. Chacun de ses deux échecs a une probabilité d'au plus 2,5 %, quelle que soit la
            vraie survie. Cette garantie est une inégalité, et ne vaut que pour une date.""",
    ),
    Question(
        name="nouvelle-echelle",
        title="La recette sur une sixième échelle",
        level=3,
        statement=r"""Appliquez la recette à $g(s) = \ln(1 - s)$, le logarithme de la probabilité
            de décès. On note $\se$ l'erreur type de $\hat S$, avec $0 < \hat S < 1$.""",
        form=Gaps(
            [
                (
                    r"L'erreur type $\hat\sigma$ de $g(\hat S)$ vaut…",
                    Choice(
                        r"$\se/(1 - \hat S)$",
                        [
                            (r"$\se/\hat S$", r"C'est l'erreur type de $\ln\hat S$."),
                            (
                                r"$\se/(1 - \hat S)^2$",
                                "Le carré de la pente multiplie la variance, et non l'erreur type.",
                            ),
                        ],
                    ),
                ),
                (
                    "La borne inférieure de la survie est…",
                    Choice(
                        r"$1 - (1 - \hat S)\exp(z\hat\sigma)$",
                        [
                            (
                                r"$1 - (1 - \hat S)\exp(-z\hat\sigma)$",
                                "C'est la borne supérieure : $g$ décroît, et échange les bornes.",
                            ),
                            (
                                r"$1 - (1 - \hat S)^{\exp(z\hat\sigma)}$",
                                "Avec un seul logarithme, la marge revient en facteur.",
                            ),
                        ],
                    ),
                ),
                (
                    "Avant d'être coupé, cet intervalle…",
                    Choice(
                        "peut passer sous 0, mais non dépasser 1",
                        [
                            (
                                "peut dépasser 1, mais non passer sous 0",
                                "C'est le cas de l'intervalle log ; ici, les rôles sont échangés.",
                            ),
                            (
                                "reste toujours compris entre 0 et 1",
                                r"Il faudrait que l'image de $g$ soit $\mathbb R$ tout entier.",
                            ),
                        ],
                    ),
                ),
            ]
        ),
        hints=["La dérivée est $-1/(1-s)$, et la réciproque $1 - e^y$."],
        correction=r"""La pente donne $\hat\sigma = \se/(1 - \hat S)$, et le retour les bornes
            $1 - (1 - \hat S)\exp(\pm z\hat\sigma)$. Comme $g$ décroît, le signe $+$ donne la borne
            inférieure. Nous retranchons à 1 un nombre positif, qui peut dépasser 1 : cet
            intervalle est le miroir de l'intervalle log.""",
    ),
    Question(
        name="bande",
        title="La marge d'une bande",
        level=3,
        statement=r"""Dans une cohorte de @{size} sujets, on lit à deux ans $\hat S = @{survival}$
            et $\hat\gamma = @{gamma}$. Pour la période étudiée, la valeur critique de Hall et
            Wellner est $k = @{k}$. Par combien faut-il multiplier l'erreur type de $\hat S$ pour
            obtenir, à deux ans, la demi-largeur de cette bande sur l'échelle linéaire ?""",
        form=Number(
            k * inflation / (np.sqrt(size) * gamma),
            0.01,
            [
                (k, "La valeur $k$ borne le pont brownien, et non l'erreur réduite."),
                (z, "Ce multiplicateur ne vaut que pour une date fixée d'avance."),
                (
                    k * survival * inflation / np.sqrt(size),
                    r"C'est la demi-largeur : divisez-la par l'erreur type $\hat S\,\hat\gamma$.",
                ),
                (
                    k / np.sqrt(size) / (survival * gamma),
                    r"La marge ne se réduit à $k/\sqrt n$ qu'en l'absence de censure.",
                ),
            ],
        ),
        hints=[r"La demi-largeur est $k\,\hat S\,(1 + n\hat\gamma^2)/\sqrt n$."],
        correction=r"""Divisons la demi-largeur par l'erreur type $\hat S\,\hat\gamma$ :

            $$
            \frac{k\,(1 + n\hat\gamma^2)}{\sqrt n\,\hat\gamma} = @{answer:.2f}.
            $$

            C'est nettement plus que 1,96, bien que $k$ soit plus petit. Ici, $n\hat\gamma^2 = 1$ et
            $\hat K = 1/2$ : le multiplicateur, égal à $k/\sqrt{\hat K(1 - \hat K)}$, serait encore
            plus grand pour toute autre valeur de $\hat K$.""",
        values={"size": size, "survival": survival, "gamma": gamma, "k": k},
    ),
    Question(
        name="inclusions",
        title="Retrouver une loi binomiale",
        level=3,
        statement="""Un essai fictif a inclus 60 patients, dont le pronostic ne dépend pas de la
            date d'inclusion, et n'en a perdu aucun de vue. Le jour de l'analyse, 25 ont été inclus
            depuis plus d'un an : un seul est décédé dans sa première année. Parmi les 35 autres,
            deux sont déjà décédés. On veut, pour la survie à un an, un intervalle dont la
            couverture soit garantie. À quels nombres appliquer celui de Clopper et Pearson ?""",
        form=Choice(
            "24 survivants sur 25",
            [
                (
                    "24 survivants sur 27",
                    """Vous gardez les patients récents quand ils décèdent, et seulement alors :
                    cette sélection dépend du résultat, et sous-estime la survie.""",
                ),
                (
                    "57 survivants sur 60",
                    "Les 33 patients récents encore en vie peuvent décéder avant un an.",
                ),
                (
                    "24 survivants sur 24",
                    """On ne se limite aux sujets à risque qu'en l'absence d'événement. Ici, vous
                    effaceriez un décès.""",
                ),
            ],
        ),
        hints=[
            """Cherchez un groupe de patients choisi sans regarder leur sort, et dont le sort à un
            an est toujours connu."""
        ],
        correction="""Les 25 premiers patients sont désignés par leur seule date d'inclusion, et
            aucun n'est censuré avant un an. Le nombre de leurs survivants est donc binomial, et
            l'intervalle [@{bounds:.3f}] a la couverture garantie. Nous renonçons pour cela aux 35
            autres, décès compris. Il faut connaître le temps de censure de tous les patients, même
            décédés : ce calcul ne serait pas possible avec des pertes de vue.""",
        values={"bounds": early},
    ),
]
