"""Les points de contrôle du TD 6."""

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    Choice,
    FloatArray,
    Gaps,
    Grid,
    Number,
    Question,
    markdown_table,
)

# Les survivantes de TF 00-02, et les Danoises de 2012 : l'indice est l'âge.
alive = sl.load_dataset("tables_france").tf_00_02.to_numpy(float)
danes = sl.load_dataset("danemark").query("sexe == 'femme' and annee == 2012")
deaths, exposure = danes.deces.to_numpy(), danes.exposition.to_numpy()


def extract(ages: list[int]) -> str:
    """Quelques lignes de la table TF 00-02."""
    return markdown_table({"âge": ages, "survivantes": alive[ages]})


# Problème 1.
q90 = 1 - alive[91] / alive[90]
start = alive[90] * (1 - q90 / 4)


def age_at(survivors: float) -> float:
    """L'âge où il reste ce nombre de survivantes, si les décès sont uniformes."""
    return float(np.interp(-survivors, -alive, np.arange(len(alive))))


# Problème 2.
reference = np.array([0.009, 0.025, 0.077])
years, observed = np.array([10000, 2000, 1000]), np.array([54, 40, 77])
expected = years * reference
smr = observed.sum() / expected.sum()
fitted = smr * expected
PORTFOLIO = markdown_table(
    {
        "âges": ["60–69", "70–79", "80–89"],
        "exposition": years,
        "décès": observed,
        "taux": reference,
    },
    ".3f",
)

# Problème 3.
v = 1 / 1.02


def annuity(factor: float) -> float:
    """La rente à 65 ans, au taux de 2 %, quand ce facteur multiplie les taux instantanés."""
    survival = (alive[65:] / alive[65]) ** factor
    return round(float(survival @ v ** np.arange(len(survival))), 4)


a65, reach = annuity(1), alive[65] / alive[60]
premiums = v ** np.arange(5) * alive[60:65] / alive[60]
price = v**5 * reach * a65
sigma, tau = 5.7, (annuity(0.9) - annuity(1.1)) / 2

# Problème 4.
pivots = np.array([40, 60, 80])
m = np.log(alive[pivots] / alive[pivots + 1])
growth = (m[2] - m[1]) / (m[1] - m[0])
constant = m[0] - (m[1] - m[0]) / (growth - 1)
m90 = constant + (m[2] - constant) * np.sqrt(growth)
variances = 1 / deaths[pivots]

# Problème 5.
four = np.arange(56, 60)
y = np.log(deaths[four] / exposure[four]).round(4)


def smoothed(ratio: float, order: int = 2) -> FloatArray:
    """Les quatre valeurs lissées, selon le rapport de h au poids commun."""
    differences = np.diff(np.eye(4), order, axis=0)
    return np.asarray(np.linalg.solve(np.eye(4) + ratio * differences.T @ differences, y), float)


# Problème 6.
m96, slope = 0.2927, 0.1176
excess = 14 * slope - np.log(0.8 / m96)
m100 = m96 * np.exp(4 * slope - 10 * excess / 105)

QUESTIONS = [
    Question(
        name="trimestre",
        title="Le dernier trimestre d'une année d'âge",
        level=1,
        statement="""Voici deux lignes de la table TF 00-02.

            @{table}

            Question 3 : si les décès sont uniformes dans l'année d'âge, quelle est la
            probabilité qu'une femme de 90 ans et 9 mois meure dans les trois mois ?""",
        form=Number(
            q90 / 4 / (1 - 3 * q90 / 4),
            0.0001,
            [
                (q90 / 4, "Divisez par les survivantes de 90 ans et 9 mois, et non de 90 ans."),
                (1 - (1 - q90) ** 0.25, "C'est le résultat d'un taux constant dans l'année."),
                (
                    q90 / 4 / (1 - q90),
                    "Le dénominateur compte les vivantes au début du trimestre, et non à sa fin.",
                ),
                (
                    q90 / 4 / (1 - q90 / 4),
                    "À 90 ans et 9 mois, les trois quarts des décès de l'année ont eu lieu.",
                ),
            ],
        ),
        hints=["Combien de décès ce trimestre compte-t-il, et combien de vivantes à son début ?"],
        correction="""Le trimestre compte le quart des décès de l'année, soit @{quarter:.0f}, parmi
            les @{left:.0f} femmes qui l'abordent. La probabilité vaut @{answer:.5f}.""",
        values={
            "table": extract([90, 91]),
            "quarter": alive[90] * q90 / 4,
            "left": alive[90] * (1 - 3 * q90 / 4),
        },
    ),
    Question(
        name="mediane",
        title="La durée médiane qui reste à vivre",
        level=1,
        statement="""Voici un extrait de la table TF 00-02.

            @{table}

            Question 5 : si les décès sont uniformes dans chaque année d'âge, quelle est la
            médiane de la durée qui reste à vivre à une femme de 90 ans et 3 mois ?""",
        form=Number(
            age_at(start / 2) - 90.25,
            0.01,
            [
                (age_at(start / 2), "C'est l'âge médian au décès : retranchez l'âge actuel."),
                (age_at(start / 2) - 90, "La durée se compte à partir de 90,25 ans."),
                (age_at(alive[90] / 2) - 90, "C'est la médiane d'une femme de 90 ans exactement."),
                (
                    age_at(alive[90] / 2) - 90.25,
                    "Prenez la moitié des survivantes de 90,25 ans, et non de 90 ans.",
                ),
            ],
            unit="années",
        ),
        hints=["Interpolez deux fois : à l'âge de départ, puis là où il en reste la moitié."],
        correction="""Il y a @{start:.0f} survivantes à 90,25 ans. Il en reste la moitié à
            @{age:.3f} ans, c'est-à-dire @{answer:.2f} ans plus tard.""",
        values={"table": extract(list(range(90, 96))), "start": start, "age": age_at(start / 2)},
    ),
    Question(
        name="smr",
        title="Le SMR du portefeuille A",
        level=1,
        statement="""Voici un portefeuille fictif, avec ses expositions centrales en années et les
            taux annuels d'une population de référence.

            @{table}

            Question 1 : que vaut son SMR ?""",
        form=Number(
            smr,
            0.001,
            [
                (1 / smr, "Le SMR divise les décès observés par les décès attendus."),
                (
                    np.mean(observed / expected),
                    "C'est la moyenne simple des trois rapports : divisez plutôt les deux totaux.",
                ),
                (
                    observed.sum() / (years @ (1 - np.exp(-reference))),
                    "Une exposition centrale se multiplie par un taux, et non par un quotient.",
                ),
                (
                    np.sum(observed / years) / reference.sum(),
                    "Vous additionnez les taux sans les pondérer par les expositions.",
                ),
            ],
        ),
        hints=["Combien de décès ces expositions donneraient-elles aux taux de référence ?"],
        correction="""La référence fait attendre @{expected:.0f} décès, et le portefeuille en compte
            @{observed:.0f}. Le SMR vaut @{answer:.3f}.""",
        values={"table": PORTFOLIO, "expected": expected.sum(), "observed": observed.sum()},
    ),
    Question(
        name="proportionnalite",
        title="Un seul coefficient pour trois classes",
        level=1,
        statement="""Voici un portefeuille fictif, avec ses expositions centrales en années et les
            taux annuels d'une population de référence.

            @{table}

            Question 5 : que vaut la statistique de Pearson du modèle qui multiplie les trois
            taux de référence par le SMR du portefeuille ?""",
        form=Number(
            np.sum((observed - fitted) ** 2 / fitted),
            0.05,
            [
                (
                    np.sum((observed - expected) ** 2 / expected),
                    "Vous testez la référence elle-même : multipliez ses décès par le SMR.",
                ),
                (
                    np.sum((observed - fitted) ** 2 / observed),
                    "Chaque carré se divise par les décès prévus, et non par les décès observés.",
                ),
                (
                    np.sum((observed - fitted) ** 2 / expected),
                    "Le dénominateur doit lui aussi être multiplié par le SMR.",
                ),
                (0, "Les totaux coïncident par construction : comparez classe par classe."),
            ],
        ),
        hints=["Les décès prévus par ce modèle ont le même total que les décès observés."],
        correction="""Le modèle prévoit @{first:.2f}, @{second:.2f} et @{third:.2f} décès. La somme
            des carrés des écarts, chacun divisé par sa prévision, vaut @{answer:.2f}.""",
        values={"table": PORTFOLIO, "first": fitted[0], "second": fitted[1], "third": fitted[2]},
    ),
    Question(
        name="differee",
        title="Cinq primes pour une rente",
        level=2,
        statement=r"""Avec la table TF 00-02 et un taux de 2 %, $\ddot a_{65}$ vaut @{a65:.4f}.

            @{table}

            Question 1 : une femme de 60 ans paie 20 000 euros à chacun de ses anniversaires de 60 à
            64 ans, si elle est en vie. Rien n'est rendu à son décès, et il n'y a pas de frais.
            Quelle rente viagère annuelle ces primes achètent-elles, le premier versement ayant
            lieu à 65 ans ?""",
        form=Number(
            2e4 * premiums.sum() / price,
            5,
            [
                (1e5 / price, "Seule la première prime est payée à 60 ans, et à coup sûr."),
                (
                    2e4 * np.sum(v ** np.arange(5)) / price,
                    "Une prime n'est payée que si l'assurée est en vie.",
                ),
                (
                    2e4 * premiums.sum() / (v**5 * a65),
                    "La rente n'est versée que si l'assurée atteint 65 ans.",
                ),
                (
                    2e4 * premiums.sum() / (reach * a65),
                    "La rente commence dans cinq ans : actualisez-la jusqu'à 60 ans.",
                ),
                (2e4 * premiums.sum() / a65, "Vous évaluez les primes à 60 ans, la rente à 65."),
            ],
            unit="euros",
        ),
        hints=["Évaluez à 60 ans un euro de prime annuelle, puis un euro de rente."],
        correction=r"""À 60 ans, un euro de prime annuelle vaut @{premiums:.4f}, et un euro de rente
            vaut $1{,}02^{-5}\,(\ell_{65}/\ell_{60})\,\ddot a_{65}$, soit @{price:.4f}. Leur
            rapport, multiplié par 20 000, donne @{answer:.0f} euros.""",
        values={
            "a65": a65,
            "table": extract(list(range(60, 66))),
            "premiums": premiums.sum(),
            "price": price,
        },
    ),
    Question(
        name="longevite",
        title="Dix mille rentières",
        level=2,
        statement="""Deux scénarios de mortalité sont équiprobables, et le même s'applique à toutes
            les rentières. Une rente coûte en moyenne @{high:.4f} dans l'un, et @{low:.4f} dans
            l'autre. Dans chacun, les coûts sont indépendants, et vous prendrez @{sigma:.1f} pour
            leur écart type.

            Question 6 : quel est l'écart type du coût moyen de 10 000 rentes ?""",
        form=Number(
            np.hypot(sigma / 100, tau),
            0.001,
            [
                (sigma / 100, "Ce serait l'écart type si le scénario était connu."),
                (sigma / 100 + tau, "Ce sont les variances qui s'ajoutent."),
                (tau, "C'est la limite pour un portefeuille infini : il manque un petit terme."),
                (
                    np.hypot(sigma / 100, 2 * tau),
                    "Chaque scénario ne s'écarte de la moyenne que de la moitié de la différence.",
                ),
                (sigma**2 / 1e4 + tau**2, "C'est la variance : prenez sa racine."),
            ],
        ),
        hints=["Ajoutez la variance à scénario connu et celle de la moyenne du scénario."],
        correction=r"""La variance est $\sigma^2/n + \tau^2$, où $\sigma$ est l'écart type d'un coût
            et $\tau$ la demi-différence des deux moyennes, soit @{tau:.4f}. Sa racine vaut
            @{answer:.4f} : presque tout le risque vient de la table.""",
        values={"high": annuity(0.9), "low": annuity(1.1), "sigma": sigma, "tau": tau},
    ),
    Question(
        name="makeham",
        title="Dix ans après le dernier âge",
        level=2,
        statement=r"""Une loi de Makeham, pour laquelle $-\ln p_x = a + B\,c^x$, reproduit
            exactement ces trois lignes de la table TF 00-02.

            @{table}

            Question 4 : quel quotient $q_{90}$ donne-t-elle ?""",
        form=Number(
            1 - np.exp(-m90),
            0.0003,
            [
                (m90, r"C'est $-\ln p_{90}$ : il reste à passer au quotient."),
                (q90, "C'est le quotient de la table, que la loi ne reproduit pas à cet âge."),
                (
                    1 - np.exp(-m[2] * np.sqrt(growth)),
                    "Seul le terme $B\\,c^x$ croît : retranchez $a$ avant de multiplier.",
                ),
                (
                    1 - np.exp(-m[2] * np.sqrt(m[2] / m[1])),
                    "Vous prolongez une loi de Gompertz : $c^{20}$ est un rapport de différences.",
                ),
            ],
        ),
        hints=[r"Les différences successives des $-\ln p_x$ ont pour rapport $c^{20}$."],
        correction=r"""Nous trouvons @{growth:.4f} pour $c^{20}$, et @{constant:.6f} pour $a$. De 80
            à 90 ans, $-\ln p_x - a$ est multiplié par $c^{10}$. Ainsi $-\ln p_{90}$ vaut
            @{m90:.4f}, et $q_{90}$ vaut @{answer:.4f}.""",
        values={
            "table": markdown_table(
                {"âge": pivots, "survivantes": alive[pivots], "un an plus tard": alive[pivots + 1]}
            ),
            "growth": growth,
            "constant": constant,
            "m90": m90,
        },
    ),
    Question(
        name="contraste",
        title="La précision de trois taux bruts",
        level=2,
        statement=r"""Les taux bruts $m$, $m'$ et $m''$ des Danoises de 40, 60 et 80 ans reposent
            sur @{young:.0f}, @{middle:.0f} et @{old:.0f} décès, tenus pour des variables de Poisson
            indépendantes.

            Question 5 : quelle est l'erreur type de $\ln(m\,m''/m'^2)$, par la méthode delta ?""",
        form=Number(
            np.sqrt(variances @ [1, 4, 1]),
            0.002,
            [
                (np.sqrt(variances @ [1, 2, 1]), "Dans une variance, le facteur 2 devient 4."),
                (np.sqrt(variances.sum()), "Le taux du milieu est au carré."),
                (np.sqrt(variances @ [1, -4, 1]), "Les variances s'ajoutent, malgré la division."),
                (variances @ [1, 4, 1], "C'est la variance : prenez sa racine."),
            ],
        ),
        hints=["Le logarithme d'un taux brut a pour variance l'inverse de son nombre de décès."],
        correction=r"""Ce logarithme est $\ln m - 2\ln m' + \ln m''$. Sa variance estimée est
            $1/@{young:.0f} + 4/@{middle:.0f} + 1/@{old:.0f}$, de racine @{answer:.3f}.""",
        values={"young": deaths[40], "middle": deaths[60], "old": deaths[80]},
    ),
    Question(
        name="lissage",
        title="Quatre valeurs lissées",
        level=3,
        statement="""Le tableau donne les logarithmes des taux bruts des Danoises en 2012. On les
            lisse par la méthode de Whittaker-Henderson, avec des différences secondes, un poids
            de 180 à chaque âge et $h = 90$.

            Question 3 : quels sont les logarithmes lissés ?""",
        form=Grid(
            {"âge": four, "brut": y, "lissé": smoothed(0.5)},
            {"lissé": 0.001},
            [
                ({"lissé": smoothed(90)}, "Vous oubliez de diviser $h$ par le poids commun."),
                ({"lissé": smoothed(2)}, "C'est $h$ que l'on divise par le poids, non l'inverse."),
                ({"lissé": smoothed(0.5, 1)}, "Vous pénalisez les différences premières."),
                (
                    {"lissé": 2 * y - smoothed(0.5)},
                    "Vous ajoutez les corrections au lieu de les retrancher : le zigzag grandit.",
                ),
            ],
        ),
        hints=[
            """Le lissage divise par 2 la composante de $y$ sur $(1, -1, -1, 1)$, et par 6 sa
            composante sur $(-1, 3, -3, 1)$. Il garde le reste."""
        ],
        correction="""Nous retranchons des valeurs brutes la moitié de leur projection sur
            $(1, -1, -1, 1)$, et les cinq sixièmes de leur projection sur $(-1, 3, -3, 1)$.

            @{table}""",
        values={"table": markdown_table({"âge": four, "lissé": smoothed(0.5)})},
    ),
    Question(
        name="lisseur",
        title="Ce que fait le lissage",
        level=3,
        statement="""On lisse quatre valeurs brutes par la méthode de Whittaker-Henderson, avec des
            différences secondes, des poids égaux et $h > 0$. Ces valeurs sont indépendantes, sans
            biais et de même variance non nulle.

            Questions 2 à 6 : qu'est-ce qui est vrai quels que soient $h$, les données et les
            vraies valeurs ?""",
        form=Choice(
            [
                "Les valeurs lissées ont la même somme que les valeurs brutes.",
                "Chaque valeur lissée a une variance plus petite que la valeur brute.",
            ],
            [
                (
                    "Les valeurs lissées restent entre les deux valeurs brutes extrêmes.",
                    "Un coefficient est négatif : lissez $(0, 0, 0, 1)$, et lisez la première.",
                ),
                (
                    "L'erreur quadratique moyenne totale est plus petite qu'avant le lissage.",
                    "C'est vrai pour $h$ assez petit. Au-delà, le biais peut l'emporter.",
                ),
                (
                    "Les valeurs lissées croissent avec l'âge.",
                    "Une droite décroissante n'est pas pénalisée, et reste inchangée.",
                ),
                (
                    "Chaque valeur lissée est sans biais.",
                    "Il faudrait pour cela que les vraies valeurs soient alignées.",
                ),
            ],
        ),
        hints=["Quelles composantes le lissage garde-t-il, et que fait-il des deux autres ?"],
        correction="""Le lissage garde le niveau, donc la somme, ainsi que la pente. Il multiplie
            les deux autres composantes par des facteurs compris entre 0 et 1. Comme les quatre
            composantes ne sont pas corrélées, la variance baisse à chaque âge. Mais un biais
            apparaît si les vraies valeurs ne sont pas alignées.""",
    ),
    Question(
        name="sequences",
        title="Trois séquences au plus",
        level=3,
        statement=r"""On range au hasard $n_+ \ge 1$ signes plus et $n_- \ge 1$ signes moins, et
            l'on pose $n = n_+ + n_-$. Une séquence est un bloc maximal de signes identiques.

            Question 2 : complétez le calcul de la probabilité d'avoir au plus trois séquences.""",
        form=Gaps(
            [
                (
                    "Le nombre d'ordres possibles, tous équiprobables, est…",
                    Choice(
                        r"$\binom{n}{n_+}$",
                        [
                            ("$2^n$", "Le nombre de signes de chaque sorte est fixé."),
                            (r"$n_+!\,n_-!$", "Échanger deux signes identiques ne change rien."),
                        ],
                    ),
                ),
                (
                    "Le nombre d'ordres qui ont au plus deux séquences est…",
                    Choice(
                        "$2$",
                        [
                            ("$1$", "Les plus peuvent venir avant les moins, ou après eux."),
                            ("$4$", "Les deux signes sont présents : aucun ordre n'est d'un bloc."),
                        ],
                    ),
                ),
                (
                    "Le nombre d'ordres faits de plus, puis de moins, puis de plus est…",
                    Choice(
                        "$n_+ - 1$",
                        [
                            ("$n_+ + 1$", "Il doit rester au moins un plus de chaque côté."),
                            ("$n_- - 1$", "Les moins restent groupés : on coupe les plus."),
                            (r"$n_+\,n_-$", "Un seul choix est à faire : la place du bloc."),
                        ],
                    ),
                ),
            ]
        ),
        hints=["Écrivez tous les ordres de trois plus et de deux moins."],
        correction=r"""Un ordre est le choix des $n_+$ places des plus. Deux ordres ont deux
            séquences. Le bloc des moins peut couper les plus en $n_+ - 1$ endroits, et celui des
            plus couper les moins en $n_- - 1$ endroits. Cela fait $n$ ordres sur
            $\binom{n}{n_+}$.""",
    ),
    Question(
        name="fermeture",
        title="Le quotient des centenaires",
        level=3,
        statement=r"""Le taux $\mu_x$ est constant dans chaque année d'âge. À 96 ans, il
            vaut @{m96:.4f}, et la pente $\ln(\mu_x/\mu_{x-1})$ vaut @{slope:.4f}. Dès 97 ans, cette
            pente diminue d'une même quantité chaque année, de sorte que $\mu_{110} = 0{,}8$.

            Question 4 : que vaut le quotient $q_{100}$ ?""",
        form=Number(
            1 - np.exp(-m100),
            0.001,
            [
                (m100, r"C'est le taux $\mu_{100}$ : il reste à passer au quotient."),
                (
                    1 - np.exp(-m96 * np.exp(4 * slope)),
                    "Vous gardez la pente de 96 ans : c'est la loi de Gompertz.",
                ),
                (
                    1 - np.exp(-m96 * np.exp(4 * slope - 4 * excess / 14)),
                    "La pente ne baisse pas une fois pour toutes : ses baisses se cumulent.",
                ),
                (
                    1 - np.exp(-m96 * np.exp(4 * slope - 6 * excess / 91)),
                    "La première baisse a lieu dès le passage de 96 à 97 ans.",
                ),
            ],
        ),
        hints=["En $j$ années, les baisses retirent $s + 2s + \\dots + js$ au logarithme du taux."],
        correction=r"""La condition à 110 ans donne une baisse annuelle $s$ de @{drop:.6f}. De 96 à
            100 ans, le logarithme du taux gagne quatre fois la pente initiale, moins $10\,s$. Le
            taux vaut alors @{m100:.4f}, et $q_{100} = 1 - e^{-\mu_{100}}$ vaut @{answer:.4f}.""",
        values={"m96": m96, "slope": slope, "drop": excess / 105, "m100": m100},
    ),
]
