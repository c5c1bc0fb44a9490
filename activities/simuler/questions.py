"""Les questions du chapitre 13."""

import numpy as np

from survlib.course.authoring import Choice, Gaps, Grid, Number, Order, Question, markdown_table

reserve = -np.log(1 - 0.3)

years, chances = np.array([1, 3, 6, 10]), np.array([0.1, 0.4, 0.3, 0.2])
cumulated, u = chances.cumsum(), np.array([0.35, 0.5, 0.62, 0.85])

entry_hazard = (30 / 40) ** 2

error = np.sqrt(0.92 * 0.08 / 2500)


def replications(z: float, p: float = 0.95) -> float:
    """Le nombre de réplications pour une marge de 0,2 point."""
    return z**2 * p * (1 - p) / 0.002**2


QUESTIONS = [
    Question(
        name="sixieme-patient",
        title="Un patient de plus",
        level=1,
        statement="""Les durées sont exponentielles de moyenne 50 mois, et les temps de censure
            uniformes entre 0 et 120 mois. Un patient reçoit le rang $U = 0{,}70$ pour sa durée, et
            $V = 0{,}35$ pour sa censure. Quel temps une vraie étude observerait-elle pour lui ?""",
        form=Number(
            min(-50 * np.log(1 - 0.7), 120 * 0.35),
            0.1,
            [
                (-50 * np.log(1 - 0.7), "C'est sa durée. Est-il encore suivi à cette date ?"),
                (
                    -50 * np.log(0.7),
                    "Ce patient vit plus longtemps que 70 % des autres : résolvez $F(T) = U$.",
                ),
                (50 * 0.7, "Multiplier $U$ par 50 donnerait une durée uniforme."),
            ],
            unit="mois",
        ),
        hints=["Calculez $T$ et $C$, puis regardez lequel vient en premier."],
        correction=r"""Sa durée est $T = -50 \ln 0{,}30$, soit @{lifetime:.1f} mois, et son temps de
            censure $C = 120 \times 0{,}35$, soit @{answer:.0f} mois. La censure vient en premier :
            l'étude observe @{answer:.0f} mois, sans décès. Seule la simulation connaît $T$.""",
        values={"lifetime": -50 * np.log(1 - 0.7)},
    ),
    Question(
        name="weibull",
        title="Une durée par inversion",
        level=1,
        statement=r"""Une durée a pour survie $S(t) = \exp[-(t/40)^2]$, où $t$ est en mois. On la
            simule par $T = Q(U)$, où $Q$ est sa fonction quantile. Quelle durée donne le nombre
            $U = 0{,}3$ ?""",
        form=Number(
            40 * np.sqrt(reserve),
            0.1,
            [
                (
                    40 * np.sqrt(-np.log(0.3)),
                    """Vous avez résolu $S(T) = U$. Cette variante simule la bonne loi, mais $Q$
                    inverse la fonction de répartition $F = 1 - S$.""",
                ),
                (40 * reserve**2, "Pour défaire le carré, il faut une racine carrée."),
                (40 * reserve, "Vous avez oublié la forme : c'est une durée exponentielle."),
                (
                    40 * np.sqrt(-np.log10(0.7)),
                    "Il faut le logarithme népérien, et non le logarithme décimal.",
                ),
            ],
            unit="mois",
        ),
        hints=[r"Résolvez $\Lambda(T) = -\ln(1 - U)$, avec $\Lambda(t) = (t/40)^2$."],
        correction=r"""L'équation $F(T) = 0{,}3$ s'écrit $(T/40)^2 = -\ln 0{,}7$. Donc

            $$
            T = 40\sqrt{-\ln 0{,}7} \approx @{answer:.1f}.
            $$""",
    ),
    Question(
        name="graine",
        title="Mille tours de boucle",
        level=1,
        statement="""Un programme fait mille tours de boucle. Chacun commence par
            `rng = np.random.default_rng(1)`, tire une cohorte avec `rng`, puis note si son
            intervalle contient la vraie survie. La vraie couverture est de 95 %. Quelle proportion
            de succès le programme affiche-t-il ?""",
        form=Choice(
            "Soit 0 %, soit 100 %.",
            [
                (
                    "Environ 95 %, à l'erreur de simulation près.",
                    "Il faudrait mille cohortes différentes, or la graine fixe toute la suite.",
                ),
                (
                    "Exactement 95 %, puisque la graine supprime le hasard.",
                    "Une graine rend un tirage reproductible ; elle ne le rend pas exact.",
                ),
                (
                    "Une valeur qui change à chaque exécution.",
                    "Avec la même graine, le même programme rend toujours le même résultat.",
                ),
            ],
        ),
        hints=["Comparez la cohorte du deuxième tour à celle du premier."],
        correction="""Chaque tour remet le générateur dans le même état, et tire donc la même
            cohorte. Les mille intervalles sont identiques : ils réussissent tous, ou échouent tous.
            Le générateur doit être créé une seule fois, avant la boucle.""",
    ),
    Question(
        name="marge",
        title="La précision d'une couverture",
        level=1,
        statement=r"""Sur 2500 cohortes simulées de 200 sujets, un intervalle contient 2300 fois la
            vraie survie. Quelle est la marge de Monte-Carlo de cette couverture, au niveau de
            95 % ? Donnez-la en proportion, avec $z = 1{,}96$ et la couverture estimée.""",
        form=Number(
            1.96 * error,
            0.0002,
            [
                (error, "C'est l'erreur de Monte-Carlo : la marge est $z$ fois plus grande."),
                (
                    1.96 * np.sqrt(0.92 * 0.08 / 200),
                    "La précision dépend du nombre de cohortes, et non de leur taille.",
                ),
                (1.96 * 0.92 * 0.08 / 50, "La racine carrée porte aussi sur $p(1 - p)$."),
                (19.6 * error, "C'est dix fois trop : un point vaut 0,01."),
                (
                    1.96 * np.sqrt(0.95 * 0.05 / 2500),
                    "Vous prenez $p = 0{,}95$, alors que la couverture estimée est plus basse.",
                ),
            ],
        ),
        hints=["La couverture est une proportion, observée sur $R$ réplications indépendantes."],
        correction=r"""La couverture estimée vaut $2300/2500 = 0{,}92$, et sa marge

            $$
            1{,}96\sqrt{\frac{0{,}92 \times 0{,}08}{2500}} \approx @{answer:.4f}.
            $$

            C'est environ un point : les trois points qui manquent pour atteindre 95 % ne sont pas
            un hasard de la simulation.""",
    ),
    Question(
        name="loi-discrete",
        title="Inverser un escalier",
        level=2,
        statement=r"""La durée d'un contrat suit la loi ci-dessous.

            @{law}

            Pour chaque nombre $u$, donnez en années la durée $Q(u) = \inf\{t : F(t) \ge u\}$.""",
        form=Grid(
            {"u": u, "durée": years[np.searchsorted(cumulated, u)]},
            {"durée": 0},
            [
                (
                    {"durée": years[np.searchsorted(cumulated, u, side="right")]},
                    "L'inégalité est large : quand $F(t) = u$, la date $t$ convient déjà.",
                ),
                (
                    {"durée": years[np.searchsorted(cumulated, u, side="right") - 1]},
                    "Cherchez la première date où $F$ atteint $u$, et non la dernière d'avant.",
                ),
                (
                    {"durée": years[np.searchsorted(cumulated, 1 - u)]},
                    "Vous comparez $u$ à la survie, et non à la fonction de répartition.",
                ),
            ],
            spec={"u": ".2f"},
        ),
        hints=["Cumulez les probabilités, puis cherchez le premier cumul qui atteint $u$."],
        correction="""Les probabilités cumulées valent @{cumulated:.1f}. Nous retenons la première
            durée dont le cumul est supérieur ou égal à $u$, ce qui donne @{draws} ans. Le nombre
            0,50 tombe exactement sur un palier de $F$ : il est envoyé sur son début.""",
        values={
            "law": markdown_table({"années": years, "probabilité": chances}, ".1f"),
            "cumulated": cumulated,
            "draws": years[np.searchsorted(cumulated, u)],
        },
    ),
    Question(
        name="replications",
        title="Dimensionner une simulation",
        level=2,
        statement=r"""Vous voulez mesurer une couverture proche de 95 % avec une marge de
            0,2 point, au niveau de 99 %, pour lequel $z = 2{,}576$. Combien de réplications
            faut-il ?""",
        form=Number(
            replications(2.576),
            100,
            [
                (replications(1.96), "Le niveau de la marge est de 99 % : $z$ ne vaut pas 1,96."),
                (replications(1), "Vous fixez l'erreur de Monte-Carlo, et non la marge."),
                (
                    replications(2.576) / 100,
                    "Une marge de 0,2 point vaut 0,002, et non 0,02.",
                ),
                (
                    replications(2.576, 0.5),
                    "Vous prenez $p = 1/2$, le pire des cas, alors que $p$ est proche de 0,95.",
                ),
                (
                    replications(2.576, 0.99),
                    "Dans $p(1 - p)$, $p$ est la couverture mesurée, et non le niveau de la marge.",
                ),
            ],
        ),
        hints=[
            r"Résolvez $z\sqrt{p(1 - p)/R} = \varepsilon$, où $\varepsilon$ est une proportion."
        ],
        correction=r"""Avec $p = 0{,}95$ et $\varepsilon = 0{,}002$,

            $$
            R = \frac{2{,}576^2 \times 0{,}95 \times 0{,}05}{0{,}002^2} \approx @{answer:.0f}.
            $$

            Deux niveaux interviennent : 95 % est celui de l'intervalle étudié, et 99 % celui de
            notre propre marge.""",
    ),
    Question(
        name="programme",
        title="Une cohorte hétérogène",
        level=2,
        statement="""Complétez ce programme, qui tire `n` sujets. Un sur quatre, en moyenne, est
            fragile et a un risque constant de 0,1 par mois ; les autres ont des durées `longue`,
            déjà tirées. La censure est uniforme à partir de 0, indépendante de la durée, et de
            médiane 30 mois. La première ligne est `u = rng.random(n)`.""",
        form=Gaps(
            [
                (
                    "Les durées des fragiles sont `courte =`…",
                    Choice(
                        "`rng.exponential(10, n)`",
                        [
                            (
                                "`rng.exponential(0.1, n)`",
                                "NumPy attend la moyenne, qui est l'inverse du risque.",
                            ),
                            (
                                "`-10 * np.log(1 - u)`",
                                """Le tableau `u` va désigner les fragiles : s'il fixe aussi leurs
                                durées, ils n'auront que les plus courtes.""",
                            ),
                        ],
                    ),
                ),
                (
                    "Les durées de la cohorte sont `T =`…",
                    Choice(
                        "`np.where(u < 0.25, courte, longue)`",
                        [
                            (
                                "`0.25 * courte + 0.75 * longue`",
                                "Un mélange fait la moyenne des lois, et non celle des durées.",
                            ),
                            (
                                "`np.where(u < 0.25, longue, courte)`",
                                "Trois sujets sur quatre seraient alors fragiles.",
                            ),
                        ],
                    ),
                ),
                (
                    "Les temps de censure sont `C =`…",
                    Choice(
                        "`60 * rng.random(n)`",
                        [
                            ("`30 * rng.random(n)`", "La médiane de cette loi est de 15 mois."),
                            (
                                "`60 * u`",
                                "Les fragiles seraient censurés les premiers : $C$ dépendrait de "
                                "$T$.",
                            ),
                            (
                                "`60 * rng.random()`",
                                "Un seul nombre est tiré : tous les sujets auraient le même suivi.",
                            ),
                        ],
                    ),
                ),
            ]
        ),
        hints=["Le groupe, la durée et la censure demandent chacun leur propre tirage."],
        correction="""Un risque de 0,1 donne une moyenne de 10 mois, et c'est elle qu'attend NumPy.
            La composition choisit ensuite, pour chaque sujet, l'une des deux durées. Enfin, une loi
            uniforme de médiane 30 va de 0 à 60. Réutiliser `u` lierait au groupe la durée ou la
            censure.""",
    ),
    Question(
        name="choisir",
        title="Trois méthodes, deux critères",
        level=2,
        statement="""Trois méthodes fictives donnent des intervalles « à 95 % », toujours définis.
            Voici leurs résultats sur 10 000 cohortes simulées comme celle de votre étude.

            @{table}

            Laquelle retenez-vous ?""",
        form=Choice(
            "La deuxième.",
            [
                (
                    "La première.",
                    "Elle est la plus courte, mais manque la vraie survie deux fois trop souvent.",
                ),
                (
                    "La troisième.",
                    "Elle couvre plus que promis, au prix d'intervalles bien plus longs.",
                ),
                (
                    "Aucune : il faudrait plus de réplications pour les départager.",
                    "Ces écarts dépassent de loin la marge de Monte-Carlo, voisine de 0,5 point.",
                ),
            ],
        ),
        hints=["Écartez d'abord les méthodes qui ne tiennent pas leur niveau."],
        correction="""La couverture se regarde d'abord. Il manque cinq points à la première, pour
            une marge de @{margin:.1f} point : elle est écartée. Les deux autres couvrent assez,
            à la marge près, et la deuxième est la plus courte des deux.""",
        values={
            "table": markdown_table(
                {
                    "méthode": ["première", "deuxième", "troisième"],
                    "couverture": [0.9, 0.949, 0.992],
                    "longueur moyenne": [0.21, 0.25, 0.36],
                },
                {"couverture": ".1%", "longueur moyenne": ".2f"},
            ),
            "margin": 196 * np.sqrt(0.9 * 0.1 / 10_000),
        },
    ),
    Question(
        name="aucun-echec",
        title="Six cents succès de suite",
        level=2,
        statement="""Sur 600 cohortes simulées indépendantes, un intervalle contient 600 fois la
            vraie survie. Au niveau de 95 %, que permet d'affirmer cette seule simulation ?""",
        form=Choice(
            ["Dans ce modèle, il échoue moins d'une fois sur cent."],
            [
                (
                    "Dans ce modèle, il échoue moins d'une fois sur mille.",
                    """Un échec sur mille passe inaperçu dans plus de la moitié des séries de
                    600 cohortes.""",
                ),
                (
                    "Sa couverture est de 100 %, puisque la marge est nulle.",
                    "La formule de la marge n'est pas fiable quand aucun échec n'est observé.",
                ),
                (
                    "Il est préférable à un intervalle qui couvre 95 fois sur 100.",
                    "L'intervalle $[0, 1]$ réussit lui aussi 600 fois : il faut voir la longueur.",
                ),
                (
                    "Il couvrira aussi bien dans des cohortes plus petites.",
                    "Une simulation ne renseigne que sur le modèle et l'effectif simulés.",
                ),
            ],
        ),
        hints=["Avec quelle probabilité un échec de probabilité $q$ échappe-t-il à 600 essais ?"],
        correction=r"""Un échec de probabilité $q$ échappe aux 600 cohortes avec la probabilité
            $(1 - q)^{600}$. Elle vaut @{rare:.3f} pour $q = 0{,}01$, que nous écartons donc, mais
            @{rarer:.2f} pour $q = 0{,}001$. La limite est proche de $3/600$, soit 5 pour 1000. Un
            intervalle qui couvre autant est peut-être inutilement long, et rien n'est établi pour
            un autre effectif.""",
        values={"rare": 0.99**600, "rarer": 0.999**600},
    ),
    Question(
        name="rejet",
        title="Démontrer la méthode du rejet",
        level=3,
        statement=r"""Les candidats $Y$ ont pour densité $g$, et $f \le c\,g$. On note $F$ la
            fonction de répartition de $f$. Reconstituez la démonstration de la méthode du rejet.
            Chaque étape s'appuie sur la précédente.""",
        form=Order(
            [
                r"Le rapport $f(y)/[c\,g(y)]$ ne dépasse pas 1.",
                r"Sachant $Y = y$, la probabilité d'accepter est $f(y)/[c\,g(y)]$.",
                r"Un essai donné garde un $Y \le t$ avec la probabilité $F(t)/c$.",
                r"S'arrêter à l'essai $k$ sur un $Y \le t$ a pour probabilité "
                "$(1 - 1/c)^{k-1} F(t)/c$.",
                "La valeur rendue par l'algorithme a pour fonction de répartition $F$.",
            ],
            too_early=[
                (1, 0, "Un rapport supérieur à 1 ne serait pas une probabilité."),
                (2, 1, "C'est la probabilité conditionnelle d'accepter que l'on intègre."),
                (3, 2, "La probabilité d'un refus, $1 - 1/c$, se déduit du calcul d'un essai."),
                (4, 3, "La loi de la valeur rendue s'obtient en sommant sur le rang de l'arrêt."),
            ],
            intruders=[
                (
                    "L'acceptation est indépendante du candidat.",
                    "Si elle l'était, les valeurs gardées auraient encore la densité $g$.",
                ),
                (
                    "L'algorithme s'arrête en $c$ essais au plus.",
                    "Le nombre d'essais a pour moyenne $c$, mais il n'est pas borné.",
                ),
            ],
        ),
        hints=["Deux étapes sont fausses. Étudiez un seul essai avant d'en étudier la suite."],
        correction=r"""Puisque le rapport $f(y)/[c\,g(y)]$ ne dépasse pas 1, c'est la probabilité
            que $U$ lui soit inférieur. En l'intégrant contre $g$ jusqu'à $t$, nous obtenons
            $F(t)/c$ ; un essai réussit donc avec la probabilité $1/c$. Les essais étant
            indépendants, la valeur gardée ne dépasse pas $t$ avec la probabilité

            $$
            \sum_{k \ge 1} \Bigl(1 - \frac1c\Bigr)^{k-1}\,\frac{F(t)}{c} = F(t).
            $$""",
    ),
    Question(
        name="enveloppe",
        title="Ce que simule une mauvaise enveloppe",
        level=3,
        statement=r"""Pour simuler la densité $f(x) = 2x$ sur $[0, 1]$, un programme tire un
            candidat $Y$ uniforme et le garde si $U\,c < f(Y)$, où $U$ est une autre uniforme. Son
            auteur a pris $c = 1$. Quelle est la probabilité qu'une valeur gardée soit inférieure
            à $1/2$ ?""",
        form=Number(
            (1 / 4) / (1 / 4 + 1 / 2),
            0.005,
            [
                (
                    1 / 4,
                    r"""C'est la valeur pour la densité $f$, qu'on obtiendrait avec $c \ge 2$. Ici,
                    un candidat sur quatre est bien gardé sous $1/2$, mais il faut diviser par la
                    probabilité d'être gardé.""",
                ),
                (1 / 2, "C'est la valeur pour les candidats ; certains sont pourtant refusés."),
                (1 / 4 + 1 / 2, "C'est la probabilité d'être gardé, quelle que soit la valeur."),
            ],
        ),
        hints=[
            "Un candidat égal à 0,8 peut-il être refusé ?",
            r"Sachant $Y = y$, la probabilité d'accepter est $\min(2y, 1)$.",
        ],
        correction=r"""La probabilité d'accepter $y$ plafonne à 1 : elle vaut $\min(2y, 1)$. Son
            intégrale est $1/4$ sur $[0, 1/2]$, et $1/2$ sur $[1/2, 1]$. La probabilité cherchée
            vaut donc

            $$
            \frac{1/4}{1/4 + 1/2} = \frac13,
            $$

            au lieu de $1/4$ pour la densité visée. Il fallait prendre $c = 2$.""",
    ),
    Question(
        name="entree-tardive",
        title="Simuler un sujet entré tard",
        level=3,
        statement=r"""Une durée a pour survie $S(t) = \exp[-(t/40)^2]$, où $t$ est en mois. Vous
            voulez simuler, sans rejet, un sujet qui entre dans l'étude à 30 mois, donc la loi de
            $T$ sachant $T > 30$. Inversez la fonction de répartition de cette loi : quelle durée
            $T$, comptée depuis l'origine, donne le nombre $U = 0{,}3$ ?""",
        form=Number(
            40 * np.sqrt(entry_hazard + reserve),
            0.1,
            [
                (
                    30 + 40 * np.sqrt(reserve),
                    "Vous ajoutez une durée neuve. Or ce risque croît : le sujet a vieilli.",
                ),
                (40 * np.sqrt(reserve), "C'est la durée sans condition, et elle précède l'entrée."),
                (
                    40 * np.sqrt(entry_hazard + reserve) - 30,
                    "C'est le temps passé dans l'étude : comptez depuis l'origine.",
                ),
                (
                    40 * np.sqrt(entry_hazard - np.log(0.3)),
                    "Vous égalez à $U$ la survie conditionnelle, et non son complément à 1.",
                ),
            ],
            unit="mois",
        ),
        hints=[
            "Sachant $T > 30$, la survie au temps $t$ est $S(t)/S(30)$.",
            r"Résolvez $\Lambda(T) - \Lambda(30) = -\ln(1 - U)$.",
        ],
        correction=r"""La survie conditionnelle vaut $S(t)/S(30)$, et son risque cumulé est donc
            $\Lambda(t) - \Lambda(30)$. Le sujet ne commence à dépenser sa réserve
            $\xi = -\ln 0{,}7$ qu'à son entrée, mais à la vitesse d'un sujet de 30 mois :

            $$
            T = 40\sqrt{(30/40)^2 + \xi} \approx @{answer:.1f}.
            $$

            Ajouter 30 mois à une durée neuve ne serait juste que pour un risque constant.""",
    ),
]
