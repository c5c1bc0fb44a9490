"""Les questions du chapitre 19."""

import numpy as np

from survlib.course.authoring import Choice, Gaps, Grid, Number, Question

# Trois valeurs à lisser, avec h = 1/2.
raw, second = np.array([3.0, 1.0, 7.0]), np.array([1.0, -2.0, 1.0])


def smoothed(h: float) -> list[float]:
    return list(np.linalg.solve(np.eye(3) + h * np.outer(second, second), raw))


# Un portefeuille de deux âges, et les quotients de sa référence.
exposure, deaths, q = np.array([400, 100]), np.array([30, 36]), np.array([0.1, 0.3])
expected = -exposure * np.log(1 - q)

# Le risque de Makeham cumulé de 80 à 81 ans, pour a = 0,01 et b c^80 = 0,1.
rising = 0.1 * 0.1 / np.log(1.1)

QUESTIONS = [
    Question(
        name="residu",
        title="Un résidu de Pearson",
        level=1,
        statement="""À un âge donné, on observe 35 décès pour une exposition centrale de
            2 500 ans. La table donne un taux de 0,01. Que vaut le résidu de Pearson ?""",
        form=Number(
            (35 - 25) / np.sqrt(25),
            0.02,
            [
                (10 / np.sqrt(35), "La variance est celle que prévoit la table : 25, et non 35."),
                (10 / 25, "C'est l'écart relatif. Divisez par l'écart type, la racine de 25."),
                (10**2 / 25, r"C'est le carré du résidu, sa contribution au $\chi^2$."),
                (-2, "Le résidu retranche les décès attendus des décès observés."),
            ],
        ),
        hints=["Calculez les décès attendus. Une loi de Poisson a pour variance sa moyenne."],
        correction=r"""La table attend $2500 \times 0{,}01 = 25$ décès, avec un écart type de 5.
            Le résidu vaut $(35 - 25)/5 = 2$.""",
    ),
    Question(
        name="sequences",
        title="Une table qui penche",
        level=1,
        statement="""Une table est donnée d'avance. Sur 40 âges, les 20 premiers résidus valent
            $+1$ et les 20 autres $-1$. Quel test la rejette ?""",
        form=Choice(
            "Le test des séquences",
            [
                (
                    "Le test des signes",
                    "Il y a 20 signes de chaque sorte : l'équilibre est parfait.",
                ),
                (
                    r"Le test du $\chi^2$",
                    r"$\chi^2_{\mathrm{obs}}$ vaut 40, exactement sa moyenne sur 40 âges.",
                ),
                (
                    "Aucun de ces trois tests",
                    "Deux séquences seulement, c'est bien moins que ce que donne le hasard.",
                ),
            ],
        ),
        hints=["Calculez les trois statistiques, et comparez chacune à sa moyenne."],
        correction=r"""Le $\chi^2$ vaut 40 pour 40 âges, et la moitié des signes sont positifs :
            ces deux tests ne voient rien. Mais il n'y a que 2 séquences, pour
            $1 + 2 \times 20 \times 20/40 = 21$ attendues.""",
    ),
    Question(
        name="fermeture",
        title="Fermer à partir d'un quotient",
        level=1,
        statement=r"""Une table est fermée par $\ln q_x = c\,(130 - x)^2$, et $q_{100} = 0{,}4$.
            Que vaut $q_{120}$ ?""",
        form=Number(
            0.4 ** (1 / 9),
            0.002,
            [
                (0.4 ** (1 / 3), "La distance à 130 ans est divisée par 3, donc son carré par 9."),
                (0.8, "Vous interpolez le quotient en ligne droite entre 100 et 130 ans."),
                (1 - 0.6 / 9, r"C'est $\ln q_x$ qui est divisé par 9, et non $1 - q_x$."),
            ],
        ),
        hints=[r"Formez le rapport $\ln q_{120}/\ln q_{100}$ : $c$ disparaît."],
        correction=r"""Le rapport des logarithmes vaut $(10/30)^2 = 1/9$. Ainsi
            $q_{120} = 0{,}4^{1/9} \approx @{answer:.3f}$.""",
    ),
    Question(
        name="makeham",
        title="Un quotient de Makeham",
        level=2,
        statement=r"""Le risque à l'âge exact $x$ est $0{,}01 + 0{,}1 \times 1{,}1^{x - 80}$.
            Calculez $q_{80}$.""",
        form=Number(
            1 - np.exp(-0.01 - rising),
            0.0002,
            [
                (0.11, "C'est le risque à 80 ans exactement, et non une probabilité sur l'année."),
                (
                    1 - np.exp(-0.11),
                    "Vous figez le risque à sa valeur de 80 ans. Il croît pendant l'année.",
                ),
                (0.01 + rising, "C'est le risque cumulé $u$ : le quotient vaut $1 - e^{-u}$."),
                (1 - np.exp(-rising), "Vous oubliez le terme constant, donc le facteur $s$."),
                (np.exp(-0.01 - rising), "C'est la probabilité de survivre à l'année."),
            ],
        ),
        hints=[
            "Intégrez le risque de 80 à 81 ans.",
            r"L'intégrale de $c^t$ entre 0 et 1 vaut $(c - 1)/\ln c$.",
        ],
        correction=r"""Le risque cumulé sur l'année vaut

            $$
            u = 0{,}01 + 0{,}1 \times \frac{0{,}1}{\ln 1{,}1} \approx @{u:.5f},
            $$

            et $q_{80} = 1 - e^{-u} \approx @{answer:.4f}$.""",
        values={"u": 0.01 + rising},
    ),
    Question(
        name="limite",
        title="Un lissage très fort",
        level=2,
        statement=r"""On lisse les $\ln\hat\mu_x$ à l'ordre $m = 1$. Quand $h$ tend vers l'infini,
            vers quoi tendent les taux lissés ?""",
        form=Choice(
            "Un taux constant",
            [
                (
                    "Une loi de Gompertz",
                    "Ce serait la limite à l'ordre 2. Le degré du polynôme est inférieur à $m$.",
                ),
                ("Les taux bruts", "C'est la limite quand $h$ tend vers 0."),
                (
                    "Des taux nuls",
                    "La pénalité annule les différences des valeurs, et non les valeurs.",
                ),
            ],
        ),
        hints=["Quels vecteurs ont toutes leurs différences premières nulles ?"],
        correction=r"""À l'ordre 1, la pénalité ne laisse passer que les polynômes de degré 0. Les
            logarithmes lissés tendent donc vers une constante, la moyenne pondérée des
            $\ln\hat\mu_x$.""",
    ),
    Question(
        name="trois-ages",
        title="Lisser trois valeurs",
        level=2,
        statement="""Lissez ces trois valeurs par la méthode de Whittaker-Henderson, à l'ordre 2,
            avec des poids égaux à 1 et $h = 1/2$.""",
        form=Grid(
            {"âge": [60, 61, 62], "brute": raw, "lissée": smoothed(0.5)},
            {"lissée": 0.01},
            [
                ({"lissée": smoothed(1)}, "Vous avez pris $h = 1$."),
                (
                    {"lissée": smoothed(2)},
                    "C'est l'irrégularité que $h$ multiplie, et non l'écart aux données.",
                ),
                (
                    {"lissée": raw - 0.5 * second * (second @ raw)},
                    r"La correction dépend de $\Delta^2 v$, et non de $\Delta^2 y$.",
                ),
                (
                    {"lissée": raw - second * (second @ raw) / 6},
                    "C'est la droite des moindres carrés, qui correspond à $h$ infini.",
                ),
            ],
        ),
        hints=[
            r"Annuler les dérivées donne $v = y - h\,(1, -2, 1)\,\Delta^2 v$.",
            r"Déduisez-en que $\Delta^2 v = \Delta^2 y/(1 + 6h)$.",
        ],
        correction=r"""Le minimum vérifie $v = y - h\,(1, -2, 1)\,\Delta^2 v$. La différence seconde
            des valeurs brutes est 8, donc $\Delta^2 v = 8/(1 + 6h) = 2$, et

            $$
            v = (3, 1, 7) - (1, -2, 1) = (2, 3, 6).
            $$

            La somme, 11, est bien conservée.""",
    ),
    Question(
        name="verdict",
        title="Lire une validation",
        level=2,
        statement=r"""Une loi de Makeham est ajustée sur 50 âges riches en décès. Quel résultat
            inquiète ?""",
        form=Choice(
            r"Un $\chi^2_{\mathrm{obs}}$ de 95",
            [
                (
                    "Exactement autant de décès attendus qu'observés",
                    "Le maximum de vraisemblance l'impose : ce n'est ni bon ni mauvais signe.",
                ),
                (
                    "Deux résidus hors de $[-2, 2]$",
                    "Sur 50 âges, la vraie table en donnerait deux ou trois en moyenne.",
                ),
                (
                    "27 résidus positifs",
                    "Même pour une table donnée d'avance, 27 sur 50 serait un résultat banal.",
                ),
            ],
        ),
        hints=[r"Un $\chi^2$ à $k$ degrés de liberté a pour moyenne $k$ et pour variance $2k$."],
        correction=r"""Il reste $50 - 3 = 47$ degrés de liberté. Si la loi est la bonne, le $\chi^2$
            a une moyenne de 47 et un écart type proche de 10 : la valeur 95 est à près de cinq
            écarts types. Les trois autres résultats sont ordinaires.""",
    ),
    Question(
        name="smr",
        title="Un SMR aux grands âges",
        level=2,
        statement="""À 85 ans : 30 décès, 400 ans d'exposition centrale, quotient de référence
            0,1. À 95 ans : 36 décès, 100 ans, quotient 0,3. Que vaut le SMR ?""",
        form=Number(
            deaths.sum() / expected.sum(),
            0.003,
            [
                (
                    deaths.sum() / (exposure @ q),
                    r"Une exposition centrale se multiplie par le taux $-\ln(1 - q_x)$.",
                ),
                (
                    np.mean(deaths / expected),
                    "Le SMR est le rapport des totaux, et non la moyenne simple des rapports.",
                ),
                (expected.sum() / deaths.sum(), "Ce sont les observés qui sont au numérateur."),
            ],
        ),
        hints=["Convertissez chaque quotient en taux, puis additionnez les décès attendus."],
        correction=r"""La référence attend $-400 \ln 0{,}9 \approx @{first:.2f}$ décès à 85 ans, et
            $-100 \ln 0{,}7 \approx @{last:.2f}$ à 95 ans. Le SMR vaut
            $66/@{total:.2f} \approx @{answer:.3f}$.""",
        values={"first": expected[0], "last": expected[1], "total": expected.sum()},
    ),
    Question(
        name="diagonale",
        title="Le taux d'une génération (★)",
        level=2,
        statement=r"""Dans un modèle de Lee-Carter, le taux ajusté à 80 ans vaut 0,06 en 2020,
            $b_{80} = 0{,}02$, et la dérive est de $-1$ par an. Quel taux la projection centrale
            donne-t-elle, à 80 ans, à un homme qui a 65 ans en 2020 ?""",
        form=Number(
            0.06 * np.exp(-0.3),
            0.0003,
            [
                (0.06, "C'est la table du moment. Cet homme n'aura 80 ans qu'en 2035."),
                (0.06 * np.exp(-0.02), "La dérive s'applique pendant quinze ans, et non un seul."),
                (0.06 * 0.7, "C'est le logarithme du taux qui baisse de 0,3."),
                (0.06 * np.exp(0.3), "La dérive est négative : la mortalité baisse."),
            ],
        ),
        hints=["En quelle année aura-t-il 80 ans, et de combien l'indice aura-t-il baissé ?"],
        correction=r"""Il aura 80 ans en 2035, quand l'indice aura perdu 15 points. Le logarithme
            du taux baisse de $0{,}02 \times 15 = 0{,}3$, et le taux vaut
            $0{,}06\,e^{-0{,}3} \approx @{answer:.4f}$.""",
    ),
    Question(
        name="demonstration",
        title="Pourquoi la moyenne est conservée",
        level=3,
        statement=r"""Les poids sont strictement positifs. Montrez que le lissage de
            Whittaker-Henderson conserve $\sum w_x\,y_x$.""",
        form=Gaps(
            [
                (
                    r"Le minimum $\tilde y$ vérifie $W(y - \tilde y) =$ …",
                    Choice(
                        r"$h\,K^\top K\tilde y$",
                        [
                            (
                                r"$h\,K^\top K y$",
                                "La pénalité porte sur les valeurs lissées, et non sur les brutes.",
                            ),
                            (
                                r"$h\,K\tilde y$",
                                "Ce vecteur n'a que $n - m$ composantes : il en faut $n$.",
                            ),
                        ],
                    ),
                ),
                (
                    r"Nous multiplions à gauche par $p^\top$, où $p$ est le vecteur…",
                    Choice(
                        "dont toutes les composantes valent 1",
                        [
                            (
                                "dont les composantes sont les poids",
                                "Les poids sont déjà dans $W$ : ils apparaîtraient au carré.",
                            ),
                            (
                                "dont les composantes sont les âges",
                                r"Nous obtiendrions le moment d'ordre 1, $\sum w_x\,x\,y_x$.",
                            ),
                        ],
                    ),
                ),
                (
                    "Le membre de droite est nul, car…",
                    Choice(
                        "$Kp = 0$",
                        [
                            (
                                r"$K\tilde y = 0$",
                                r"En général, ce n'est vrai qu'à la limite $h \to \infty$.",
                            ),
                            (
                                r"$K^\top K$ est symétrique",
                                "La symétrie n'annule rien : il faut que $p$ soit dans le noyau.",
                            ),
                        ],
                    ),
                ),
            ]
        ),
        hints=["Quel vecteur transforme $Wy$ en la somme cherchée ? Que valent ses différences ?"],
        correction=r"""Le minimum vérifie $(W + h\,K^\top K)\tilde y = Wy$. Soit $p$ le vecteur
            constant égal à 1, dont les différences de tout ordre sont nulles. Alors

            $$
            \sum_x w_x\,(y_x - \tilde y_x) = h\,(Kp)^\top K\tilde y = 0.
            $$""",
    ),
    Question(
        name="doublons",
        title="Des contrats comptés pour des personnes",
        level=3,
        statement="""Chaque assuré d'un portefeuille a deux contrats, et l'on compte par erreur les
            contrats : les décès et les expositions sont doublés à tous les âges. Qu'est-ce qui
            **change** ?""",
        form=Choice(
            [
                "L'intervalle de confiance du SMR",
                r"Le $\chi^2_{\mathrm{obs}}$ de la loi de Makeham",
                "Les taux de Whittaker-Henderson, à $h$ fixé",
            ],
            [
                ("La valeur du SMR", "Les observés et les attendus doublent ensemble."),
                (
                    "Les paramètres estimés de la loi de Makeham",
                    "La log-vraisemblance double, ce qui ne déplace pas son maximum.",
                ),
                (
                    "Le nombre de séquences des résidus de Makeham",
                    r"Chaque résidu est multiplié par $\sqrt2$, et garde son signe.",
                ),
            ],
        ),
        hints=["Suivez le facteur 2 dans la vraisemblance, dans les résidus et dans les poids."],
        correction=r"""Les taux bruts, le SMR et la loi de Makeham ajustée ne changent pas. Mais
            les données paraissent plus précises qu'elles ne sont. L'intervalle du SMR est divisé
            par environ $\sqrt2$, et chaque résidu est multiplié par $\sqrt2$, ce qui double le
            $\chi^2$. Enfin, les poids doublent, ce qui revient à diviser $h$ par 2.""",
    ),
]
