"""Les questions du chapitre 18."""

import numpy as np

import survlib as sl
from survlib.course.authoring import Choice, Gaps, Grid, Number, Question, markdown_table

from .french_tables import TABLES

men = TABLES["th_00_02"]
l0, l60, l80, l90 = men.survivors[[0, 60, 80, 90]]

# Une table fictive, donnée par ses quotients.
ages, q = np.array([97, 98, 99]), np.array([0.2, 0.75, 1])
survivors = 1000 * np.cumprod(np.append(1, 1 - q[:-1]))
short = sl.mortality_table(ages, q=q)
expectancies = np.array([short.expectancy(age) for age in ages])

# Des quotients fictifs : une ligne par âge, une colonne par année.
lexis = np.array([[0.20, 0.18, 0.16], [0.25, 0.22, 0.20], [0.30, 0.27, 0.24]])

# Une temporaire décès de deux ans : valeurs actuelles du capital, et d'un euro de prime annuelle.
benefit, premiums = 1000 * (0.9 * 0.2 + 0.9**2 * 0.8 * 0.25), 1 + 0.9 * 0.8

QUESTIONS = [
    Question(
        name="lecture",
        title="Mourir entre deux âges",
        level=1,
        statement=r"""Dans TH, $\ell_{60} = @{l60:.0f}$, $\ell_{80} = @{l80:.0f}$ et
            $\ell_{90} = @{l90:.0f}$. Quelle est la probabilité qu'un homme de 60 ans meure entre
            son 80ᵉ et son 90ᵉ anniversaire ?""",
        form=Number(
            (l80 - l90) / l60,
            0.002,
            [
                (
                    (l80 - l90) / l80,
                    "C'est la réponse pour un homme de 80 ans. Le nôtre peut mourir avant cet âge.",
                ),
                (
                    (l80 - l90) / l0,
                    "Vous divisez par la racine : c'est la réponse pour un nouveau-né.",
                ),
                (1 - l90 / l60, "Vous comptez aussi les décès survenus entre 60 et 80 ans."),
                (l90 / l60, "C'est la probabilité d'être encore en vie à 90 ans."),
            ],
        ),
        hints=["Comptez les décès entre les deux anniversaires. Parmi quels survivants ?"],
        correction=r"""Nous divisons les décès de la période par les survivants de l'âge atteint :

            $$
            \frac{\ell_{80} - \ell_{90}}{\ell_{60}} \approx @{answer:.3f}.
            $$

            Cette probabilité, différée de 20 ans et portant sur 10 ans, se note
            ${}_{20|10}q_{60}$.""",
        values={"l60": l60, "l80": l80, "l90": l90},
    ),
    Question(
        name="deces",
        title="Moins de décès à 95 ans",
        level=1,
        statement="""Dans TH, il y a @{d85:.0f} décès à 85 ans, et @{d95:.0f} seulement à 95 ans.
            Que peut-on déduire de ces deux nombres ?""",
        form=Choice(
            "Un nouveau-né mourra plus probablement à 85 ans qu'à 95.",
            [
                (
                    "Le quotient de mortalité est plus faible à 95 ans qu'à 85.",
                    "Le quotient divise les décès par les survivants, bien plus rares à 95 ans.",
                ),
                (
                    "Il y a environ trois fois moins de survivants à 95 ans qu'à 85.",
                    "Ce serait vrai à quotients égaux. Or le quotient augmente avec l'âge.",
                ),
                (
                    "La table a été estimée sur @{d95:.0f} décès observés à 95 ans.",
                    "Les décès de la table dépendent de sa racine : ils ne sont pas observés.",
                ),
            ],
        ),
        hints=[r"Que représentent $d_x/\ell_0$ et $d_x/\ell_x$ ?"],
        correction=r"""Divisés par la racine, les décès donnent la loi de l'âge au décès d'un
            nouveau-né. Le risque de ceux qui ont atteint l'âge $x$ est $d_x/\ell_x$ : il passe de
            @{q85:.2f} à 85 ans à @{q95:.2f} à 95 ans.""",
        values={"d85": men.deaths[85], "d95": men.deaths[95], "q85": men.q[85], "q95": men.q[95]},
    ),
    Question(
        name="colonnes",
        title="Des quotients aux espérances",
        level=1,
        statement="""Cette table fictive a pour racine 1000 survivants à 97 ans. Calculez les
            survivants et l'espérance de vie $e_x$, avec des décès uniformes.""",
        form=Grid(
            {"âge": ages, "quotient": q, "survivants": survivors, "espérance": expectancies},
            {"survivants": 0.5, "espérance": 0.01},
            [
                (
                    {"espérance": expectancies - 0.5},
                    "Ce sont les espérances abrégées : ajoutez la demi-année.",
                ),
                (
                    {"espérance": expectancies + 1},
                    "La somme commence à l'âge suivant : l'anniversaire présent ne compte pas.",
                ),
                (
                    {"espérance": 0.5 + (expectancies - 0.5) * survivors / 1000},
                    "Vous divisez par la racine. À chaque âge, divisez par ses propres survivants.",
                ),
            ],
        ),
        hints=[
            r"Descendez la colonne des survivants par $\ell_{x+1} = \ell_x\,(1 - q_x)$.",
            r"Additionnez les survivants des âges suivants, puis divisez par $\ell_x$.",
        ],
        correction=r"""Chaque ligne de survivants se déduit de la précédente par le facteur
            $1 - q_x$. À 97 ans, l'espérance est $1/2 + (@{l98:.0f} + @{l99:.0f})/1000$. À 99 ans,
            il ne reste que la demi-année.

            @{table}""",
        values={
            "l98": survivors[1],
            "l99": survivors[2],
            "table": markdown_table(
                {"âge": ages, "survivants": survivors.round(), "espérance": expectancies}, ".2f"
            ),
        },
    ),
    Question(
        name="prix",
        title="Ce qui renchérit une rente",
        level=1,
        statement=r"""Quels changements font monter le prix $\ddot a_{65}$ d'une rente
            viagère ?""",
        form=Choice(
            ["Le taux d'intérêt baisse.", "Le quotient à 80 ans baisse."],
            [
                (
                    "Le quotient à 40 ans baisse.",
                    r"Il multiplie $\ell_{65}$ et tous les survivants suivants par un même nombre.",
                ),
                ("Le quotient à 65 ans monte.", "Tous les versements futurs sont moins probables."),
                ("La racine de la table double.", "Elle se simplifie dans chaque rapport."),
            ],
        ),
        hints=[r"Écrivez ${}_kp_{65}$ comme un produit. Quels quotients y figurent ?"],
        correction=r"""Le prix est la somme des $v^k\,{}_kp_{65}$. Un taux plus bas augmente $v$,
            et un quotient plus bas à 80 ans augmente les probabilités d'atteindre 81 ans et
            les âges suivants. Ni la racine ni les quotients d'avant 65 ans n'interviennent.""",
    ),
    Question(
        name="recurrence",
        title="Remonter d'une ligne",
        level=2,
        statement="""Une table fictive donne $q_{90} = 0{,}2$ et $e_{91} = 3{,}5$ ans, demi-année
            comprise. Que vaut $e_{90}$ ?""",
        form=Number(
            0.5 + 0.8 * (1 + 3),
            0.01,
            [
                (
                    0.8 * (1 + 3.5),
                    "La récurrence porte sur l'espérance abrégée : ôtez d'abord la demi-année.",
                ),
                (0.8 * (1 + 3), "C'est l'espérance abrégée à 90 ans : rendez-lui sa demi-année."),
                (1 + 3.5, "Vous supposez que tous atteignent 91 ans."),
                (
                    0.5 + 0.8 * (1 + 3.5),
                    "Vous comptez deux fois la demi-année de ceux qui atteignent 91 ans.",
                ),
            ],
        ),
        hints=["Passez à l'espérance abrégée, appliquez sa récurrence, puis revenez."],
        correction=r"""L'espérance abrégée vaut 3 à 91 ans, donc $0{,}8 \times (1 + 3)$ à 90 ans.
            Avec la demi-année, nous trouvons @{answer:.1f} ans. Autrement dit, un cinquième des
            personnes vivent six mois en moyenne, et les autres $1 + 3{,}5$ ans.""",
    ),
    Question(
        name="possible",
        title="D'un anniversaire au suivant",
        level=2,
        statement="""Une table donne une espérance de vie de 40 ans à la naissance. Lesquelles de
            ces affirmations peuvent être vraies ?""",
        form=Choice(
            [
                "À un an, l'espérance de vie est de 48 ans.",
                "À 50 ans, l'espérance de vie est de 20 ans.",
                "Plus de la moitié des nouveau-nés atteignent 55 ans.",
            ],
            [
                (
                    "À un an, l'espérance de vie est de 38 ans.",
                    "En un an, l'espérance baisse d'un an au plus : $e_1$ vaut au moins 39.",
                ),
                (
                    "Neuf nouveau-nés sur dix atteignent 50 ans.",
                    r"Ils apporteraient à eux seuls $0{,}9 \times 50 = 45$ ans à la moyenne.",
                ),
            ],
        ),
        hints=["Imaginez une forte mortalité infantile. Que peut faire $x + e_x$ ?"],
        correction=r"""Une moyenne de 40 ans peut mêler des morts très précoces et de longues
            vies. Si près d'un enfant sur cinq meurt avant un an, $e_1$ vaut 48 ans. Si quatre
            personnes sur sept meurent vers 70 ans, et les autres peu après la naissance, les deux
            autres affirmations possibles sont vraies. En revanche, $x + e_x$ ne décroît jamais,
            et $e_0$ vaut au moins $50 \times {}_{50}p_0$.""",
    ),
    Question(
        name="temporaire",
        title="Dix années plus sûres",
        level=2,
        statement=r"""Dans une table fictive, $e_{60} = 20$ ans, $e_{70} = 13{,}75$ ans et
            ${}_{10}p_{60} = 0{,}8$. Que deviendrait $e_{60}$ si plus personne ne mourait entre
            60 et 70 ans, les autres quotients restant les mêmes ?""",
        form=Number(
            10 + 13.75,
            0.02,
            [
                (
                    10 + 0.8 * 13.75,
                    "Tous atteignent désormais 70 ans : la probabilité de survie change aussi.",
                ),
                (
                    20 + 0.2 * 13.75,
                    "Ceux qui sont sauvés gagnent aussi des années avant leurs 70 ans.",
                ),
                (20 / 0.8, "L'espérance n'est pas proportionnelle à la survie sur dix ans."),
                (20 - 0.8 * 13.75, "C'est l'espérance temporaire de la table de départ."),
            ],
        ),
        hints=["Séparez les années vécues avant 70 ans et après. Qui atteint désormais cet âge ?"],
        correction=r"""Dans $e_{60} = e_{60:10} + {}_{10}p_{60}\,e_{70}$, l'espérance temporaire
            passe de @{before:.0f} à 10 ans, et la probabilité de 0,8 à 1. L'espérance à 70 ans ne
            dépend que des quotients suivants, et ne change pas. Cela fait @{answer:.2f} ans.""",
        values={"before": 20 - 0.8 * 13.75},
    ),
    Question(
        name="fraction",
        title="Le second semestre",
        level=2,
        statement="""Dans une table fictive, $q_{100} = 0{,}4$ et les décès sont uniformes. Quelle
            est la probabilité qu'une personne de 100 ans et demi meure avant ses 101 ans ?""",
        form=Number(
            0.2 / 0.8,
            0.002,
            [
                (0.4 / 2, "C'est la réponse à 100 ans. Divisez par les survivants de mi-année."),
                (1 - np.sqrt(0.6), "C'est la réponse à risque constant, et non à décès uniformes."),
                (0.6 / 0.8, "C'est la probabilité d'atteindre 101 ans."),
            ],
        ),
        hints=["Partez de 100 survivants à 100 ans. Combien en reste-t-il six mois plus tard ?"],
        correction="""Sur 100 survivants à 100 ans, 20 meurent à chaque semestre. Ceux du second
            meurent parmi 80 personnes : la probabilité est $20/80$, soit @{answer:.2f}. Elle
            dépasse celle du premier semestre, car le risque croît dans l'année.""",
    ),
    Question(
        name="prime",
        title="Deux primes pour deux années",
        level=2,
        statement="""Dans une table fictive, $q_{90} = 0{,}2$ et $q_{91} = 0{,}25$. À 90 ans, une
            personne assure 1000 euros, versés à la fin de l'année de son décès s'il survient avant
            92 ans. Elle paie la même prime à 90 ans et, si elle vit, à 91 ans. Avec $v = 0{,}9$,
            que vaut cette prime, en euros ?""",
        form=Number(
            benefit / premiums,
            0.5,
            [
                (benefit, "C'est la prime unique. Il reste à l'étaler sur deux années."),
                (benefit / 2, "La seconde prime est incertaine, et payée un an plus tard."),
                (benefit / 1.9, "La seconde prime n'est payée qu'en cas de survie."),
                (benefit / 1.8, "Il faut aussi actualiser la seconde prime."),
                (benefit / 0.9 / premiums, "Le capital est versé en fin d'année, non au début."),
                (
                    1000 * (0.9 * 0.2 + 0.9**2 * 0.25) / premiums,
                    "Pour mourir à 91 ans, il faut d'abord atteindre cet âge.",
                ),
            ],
        ),
        hints=[
            "Calculez la valeur actuelle probable du capital, puis celle d'un euro de prime.",
            r"Le décès a lieu la seconde année avec la probabilité $p_{90}\,q_{91}$.",
        ],
        correction=r"""Le décès a lieu la première année avec la probabilité 0,2, et la seconde avec
            la probabilité $0{,}8 \times 0{,}25 = 0{,}2$. Le capital vaut donc
            $200\,(v + v^2)$, soit @{benefit:.0f} euros. Un euro de prime annuelle vaut
            $1 + 0{,}8\,v$, soit @{premiums:.2f}. La prime est leur rapport : @{answer:.2f}
            euros.""",
        values={"benefit": benefit, "premiums": premiums},
    ),
    Question(
        name="diagonale",
        title="Suivre une génération",
        level=2,
        statement="""Voici des quotients fictifs. Quelle est la probabilité d'atteindre 93 ans,
            pour une personne qui fête ses 90 ans le 1ᵉʳ janvier 2020 ?

            @{quotients}""",
        form=Number(
            np.prod(1 - lexis.diagonal()),
            0.002,
            [
                (
                    np.prod(1 - lexis[:, 0]),
                    "C'est la table du moment de 2020. Cette personne aura 91 ans en 2021.",
                ),
                (np.prod(1 - lexis[0]), "Vous lisez une ligne : la personne ne vieillirait pas."),
                (
                    np.prod(1 - lexis[:, 2]),
                    "C'est la table du moment de 2022. Cette personne avait 90 ans en 2020.",
                ),
                (1 - lexis.trace(), "Les quotients ne s'ajoutent pas : multipliez les survies."),
            ],
        ),
        hints=["À chaque anniversaire, l'âge et l'année augmentent tous deux de 1."],
        correction=r"""Nous suivons la diagonale : 90 ans en 2020, 91 ans en 2021, 92 ans en 2022.
            La probabilité est $@{p0:.2f} \times @{p1:.2f} \times @{p2:.2f}$, soit @{answer:.3f}.
            La table du moment de 2020 donnerait @{period:.3f}.""",
        values={
            "quotients": markdown_table(
                {"âge": [90, 91, 92]} | {str(2020 + k): lexis[:, k] for k in range(3)}, ".2f"
            ),
            "period": np.prod(1 - lexis[:, 0]),
        }
        | {f"p{k}": 1 - lexis[k, k] for k in range(3)},
    ),
    Question(
        name="moment",
        title="Une année d'épidémie",
        level=2,
        statement="""Une épidémie relève les quotients des plus de 60 ans pendant une seule année.
            L'espérance de vie du moment, à la naissance, perd deux ans. Qu'en conclure ?""",
        form=Choice(
            "Subir ces quotients à vie coûterait deux ans en moyenne.",
            [
                (
                    "Les nouveau-nés de l'année perdent deux ans en moyenne.",
                    "Ils auront 60 ans bien après l'épidémie : leur diagonale ne la croise pas.",
                ),
                (
                    "Les plus de 60 ans ont perdu deux ans en moyenne.",
                    "Chacun subit un seul quotient relevé, alors que la table les enchaîne tous.",
                ),
                (
                    "L'âge moyen des morts de l'année a baissé de deux ans.",
                    "Cet âge dépend aussi des effectifs de chaque âge. Il peut même augmenter.",
                ),
            ],
        ),
        hints=["Combien de cases de la colonne de cette année une génération traverse-t-elle ?"],
        correction="""La table du moment décrit une génération fictive, qui subirait l'épidémie à
            chaque âge à partir de 60 ans. Une vraie génération ne traverse qu'une case de cette
            colonne. Dès que les quotients retrouvent leur niveau, l'espérance du moment retrouve
            le sien.""",
    ),
    Question(
        name="differee",
        title="Préparer sa retraite",
        level=2,
        statement=r"""À 45 ans, un homme achète une rente de 1 euro par an, versée à partir de son
            65ᵉ anniversaire, tant qu'il vit. Le taux est de 2 %. Calculez son prix, sachant que
            $\ell_{45} = @{l45:.0f}$, $\ell_{65} = @{l65:.0f}$ et
            $\ddot a_{65} = @{annuity:.3f}$.""",
        form=Number(
            men.annuity(65, 0.02) * men.survival(20, 45) / 1.02**20,
            0.02,
            [
                (
                    men.annuity(65, 0.02) / 1.02**20,
                    "Vous oubliez qu'il peut mourir avant 65 ans, et ne rien recevoir.",
                ),
                (
                    men.annuity(65, 0.02) * men.survival(20, 45),
                    "Il reste à actualiser sur les vingt années d'attente.",
                ),
                (
                    (men.annuity(65, 0.02) - 1) * men.survival(20, 45) / 1.02**20,
                    "Le premier versement a lieu le jour des 65 ans : la rente est d'avance.",
                ),
                (
                    men.annuity(65, 0.02) * men.survival(65, 0) / 1.02**20,
                    r"Il a déjà 45 ans : divisez $\ell_{65}$ par $\ell_{45}$, non par la racine.",
                ),
            ],
        ),
        hints=[r"S'il est en vie dans vingt ans, son contrat vaudra alors $\ddot a_{65}$."],
        correction=r"""Nous actualisons sur vingt ans la valeur du contrat à 65 ans, et la
            pondérons par la probabilité d'atteindre cet âge :

            $$
            1{,}02^{-20} \times \frac{\ell_{65}}{\ell_{45}} \times \ddot a_{65}
            \approx @{answer:.2f}.
            $$""",
        values={
            "l45": men.survivors[45],
            "l65": men.survivors[65],
            "annuity": men.annuity(65, 0.02),
        },
    ),
    Question(
        name="inversion",
        title="De l'espérance à la survie",
        level=3,
        statement=r"""Une durée continue a pour durée résiduelle moyenne $e(x) = (100 - x)/3$,
            pour $0 \le x < 100$. Que vaut $S(50)$ ?""",
        form=Number(
            0.5**2,
            0.002,
            [
                (
                    0.5**3,
                    "Vous prenez $1/e$ pour le risque : il manque le facteur $e(0)/e(x)$.",
                ),
                (0.5**4, "Le facteur est $e(0)/e(x)$, et non son inverse."),
                (0.5, "Ce serait la loi uniforme, pour laquelle $e(x) = (100 - x)/2$."),
                (
                    np.exp(-1.5),
                    "C'est la loi exponentielle de moyenne $e(0)$, or $e$ n'est pas constante.",
                ),
            ],
        ),
        hints=[
            "Appliquez la formule d'inversion, ou tirez le risque de la dérivée de $e$.",
            r"L'intégrale de $1/e$ entre 0 et $x$ vaut $-3\ln(1 - x/100)$.",
        ],
        correction=r"""L'exponentielle de la formule d'inversion vaut $(1 - x/100)^3$, et le
            facteur $e(0)/e(x)$ est l'inverse de $1 - x/100$. Donc $S(x) = (1 - x/100)^2$, soit
            @{answer:.2f} en 50. Nous le vérifions par le risque : $(1 + e')/e$ vaut
            $2/(100 - x)$, qui est bien la dérivée de $-\ln S$.""",
    ),
    Question(
        name="couple",
        title="Une rente pour deux",
        level=3,
        statement=r"""Un couple fictif reçoit 1 euro par an tant que les deux conjoints vivent, puis
            0,70 euro tant que vit le survivant, quel qu'il soit. Calculez le prix de cette rente à
            terme d'avance, sachant que $\ddot a_x = 14$, $\ddot a_y = 18$ et
            $\ddot a_{xy} = 12$.""",
        form=Number(
            12 + 0.7 * (14 - 12) + 0.7 * (18 - 12),
            0.02,
            [
                (14 + 0.7 * (18 - 12), "Ici, la rente baisse aussi quand $x$ reste seul."),
                (12 + 0.7 * (18 - 12), "Vous oubliez les années où $x$ reste seul."),
                (14 + 18 - 12, "C'est le prix d'une rente qui reste entière au premier décès."),
                (
                    12 + 0.7 * (14 + 18 - 12),
                    "Vous versez 1,70 euro tant que les deux conjoints vivent.",
                ),
            ],
        ),
        hints=["À chaque date, distinguez trois cas : les deux vivent, $x$ seul, $y$ seul."],
        correction=r"""Les années à deux valent $\ddot a_{xy} = 12$. Un euro versé à $x$ seul vaut
            $14 - 12$, et à $y$ seul $18 - 12$. Le prix est donc $12 + 0{,}7 \times (2 + 6)$,
            soit @{answer:.1f}. Ce découpage ne demande pas l'indépendance, qui ne sert qu'à
            calculer $\ddot a_{xy}$.""",
    ),
    Question(
        name="dispersion",
        title="Deux tables de même espérance",
        level=3,
        statement=r"""Avec une première table, un rentier reçoit à coup sûr 20 versements. Avec
            une seconde, il en reçoit 10 ou 30, à chances égales. Le taux est strictement positif,
            et $g(n)$ est le prix de $n$ versements certains. Comparez les deux prix.""",
        form=Gaps(
            [
                (
                    "Avec la seconde table, le prix est…",
                    Choice(
                        "$[g(10) + g(30)]/2$",
                        [
                            ("$g(20)$", "L'espérance de $g(N)$ n'est pas $g$ de l'espérance."),
                            ("$g(10) + g(30)/2$", "Vous comptez trop les dix premiers versements."),
                        ],
                    ),
                ),
                (
                    "La différence $g(30) - g(20)$ est égale à $g(20) - g(10)$ multiplié par…",
                    Choice(
                        "$v^{10}$",
                        [
                            ("$v^{20}$", "Les deux séries de versements sont à dix ans d'écart."),
                            ("$1$", "Il y a autant de versements, mais pas aux mêmes dates."),
                        ],
                    ),
                ),
                (
                    "La rente coûte donc…",
                    Choice(
                        "moins cher avec la seconde",
                        [
                            (
                                "plus cher avec la seconde",
                                "Une prime pure ne fait pas payer l'incertitude.",
                            ),
                            ("autant avec les deux tables", "Ce ne serait vrai qu'au taux nul."),
                        ],
                    ),
                ),
            ]
        ),
        hints=["Quels versements la seconde table ajoute-t-elle, et lesquels retire-t-elle ?"],
        correction=r"""Une fois sur deux, la seconde table retire les versements des dates 10
            à 19. Une fois sur deux, elle ajoute ceux des dates 20 à 29, qui valent $v^{10}$ fois
            les précédents. Le prix varie donc de

            $$
            \frac{v^{10} - 1}{2}\,\bigl[g(20) - g(10)\bigr] < 0.
            $$

            Deux tables de même espérance de vie ne donnent pas forcément le même prix.""",
    ),
]
