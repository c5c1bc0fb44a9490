"""Les questions du chapitre 8."""

import numpy as np

import survlib as sl
from survlib.course.authoring import Choice, Grid, Number, Order, Question, markdown_table

# Une cohorte fictive sans censure avant son dernier événement.
months = np.array([3, 6, 10, 15, 21, 28, 36])
km = sl.kaplan_meier([*months, 40], [1] * 7 + [0], weights=[5, 7, 6, 5, 4, 6, 3, 4])
lower, upper = km.interval(months)
curve = {"mois": months, "survie": km(months)}
quartile, median = km.quantile(0.25), km.median()

# Dix sujets fictifs, avec des ex æquo et des censures.
small = sl.kaplan_meier([2, 2, 4, 5, 6, 6, 8, 11, 12, 14], [1, 1, 0, 0, 1, 1, 0, 1, 0, 0])
t, tau = small.event_times, 10
n, d, s = small.table.at_risk_at(t), small.table.events[small.table.events > 0], small(t)
steps = markdown_table({"mois": t, "à risque": n, "décès": d, "survie": s}, ".3f")
mean = small.restricted_mean(tau)
rectangles = np.diff([0, *t[:2], tau]) * [1, *s[:2]]
remaining, terms = np.array([rectangles[1:].sum(), rectangles[2]]), (d / (n * (n - d)))[:2]
deferred = remaining - [2 * s[0], 0]  # sans l'aire de 2 à 4 mois

plateau = sl.kaplan_meier([4, 7, 7, 9, 10, 16, 18, 20], [1, 1, 1, 1, 0, 1, 0, 1])

QUESTIONS = [
    Question(
        name="quartile",
        title="Lire un quartile",
        level=1,
        statement="""Voici une courbe de Kaplan-Meier, à chacun de ses temps d'événement.

            @{table}

            Quel est le premier quartile estimé de la durée de vie ?""",
        form=Number(
            quartile.value,
            0.1,
            [
                (
                    km.quantile(0.75).value,
                    "C'est le troisième. Au premier quartile, la survie descend à $3/4$.",
                ),
                (months[0], "À cette date, la courbe est encore au-dessus de $3/4$."),
                (
                    np.interp(0.25, 1 - km(months), months),
                    "Vous interpolez, mais la courbe est constante entre deux événements.",
                ),
            ],
            unit="mois",
        ),
        hints=["Un quart des sujets ont connu l'événement quand la survie vaut $3/4$."],
        correction=r"""Nous cherchons le premier temps où $\hat S \le 3/4$. La courbe saute de
            @{before:.3f} à @{after:.3f} à @{answer} mois, sans jamais valoir $3/4$ : c'est
            l'inégalité qui définit le quantile.""",
        values={"table": markdown_table(curve, ".3f"), "before": km(3), "after": km(6)},
    ),
    Question(
        name="non-atteinte",
        title="Une médiane non atteinte",
        level=1,
        statement="""Le suivi d'une cohorte s'arrête à 60 mois, et sa courbe de Kaplan-Meier finit
            à 0,62. Le logiciel affiche « médiane non atteinte ». Que peut-on en dire ?""",
        form=Choice(
            [
                "Nous estimons que la médiane dépasse 60 mois.",
                "Le premier quartile, lui, est atteint.",
            ],
            [
                (
                    "Nous estimons que plus de la moitié des sujets sont guéris.",
                    "Ils sont en vie à 60 mois ; les données ne disent rien de la suite.",
                ),
                (
                    "On peut la remplacer par la médiane des durées des sujets décédés.",
                    "Ce serait ne garder que des durées courtes, toutes inférieures à 60 mois.",
                ),
                (
                    "Avec le même suivi, une cohorte assez grande l'atteindrait forcément.",
                    "Si $S(60) > 1/2$, une grande cohorte ne fera que le confirmer.",
                ),
            ],
        ),
        hints=["Quelles hauteurs la courbe a-t-elle franchies avant de s'arrêter ?"],
        correction="""La courbe est passée sous $3/4$, mais non sous $1/2$. Nous pouvons donner le
            premier quartile, et dire que la médiane est estimée au-delà de 60 mois. Pour savoir
            de combien, il faudrait prolonger le suivi.""",
    ),
    Question(
        name="palier",
        title="La médiane de huit durées",
        level=2,
        statement="""Huit sujets fictifs ont pour durées, en mois, 4, 7, 7, 9, 10+, 16, 18+ et 20,
            où le signe + marque une censure. Quelle est la médiane de Kaplan-Meier, avec les
            conventions du chapitre ?""",
        form=Number(
            plateau.median().value,
            0,
            [
                (9, "La courbe y vaut exactement $1/2$ : nous prenons le milieu du palier."),
                (
                    (9 + 10) / 2,
                    """Ou bien vous arrêtez le palier à la censure, où la courbe ne saute pas ; ou
                    bien vous prenez la médiane des huit nombres, comme si les deux censures
                    étaient des décès.""",
                ),
                (16, "C'est la fin du palier situé à $1/2$ : nous en prenons le milieu."),
                ((7 + 9) / 2, "C'est la médiane des seuls décès : vous écartez les censurés."),
            ],
            unit="mois",
        ),
        hints=["Que vaut la courbe à 9 mois ? Jusqu'à quand garde-t-elle cette valeur ?"],
        correction="""Quatre sujets sur huit meurent avant toute censure : à 9 mois, la courbe vaut
            exactement $1/2$. Elle y reste jusqu'au décès suivant, à 16 mois. La médiane est le
            milieu de ce palier, soit @{answer} mois.""",
    ),
    Question(
        name="intervalle",
        title="L'intervalle de la médiane",
        level=2,
        statement="""Voici une courbe de Kaplan-Meier et ses intervalles ponctuels à 95 %, à
            chacun de ses temps d'événement.

            @{table}

            Lisez la médiane et les bornes de son intervalle de confiance.""",
        form=Grid(
            {
                "lecture": ["médiane", "borne inférieure", "borne supérieure"],
                "mois": [median.value, median.lower, median.upper],
            },
            {"mois": 0},
            [
                (
                    {"mois": [median.value, median.upper, median.lower]},
                    """Les bornes sont échangées. La borne inférieure de la survie descend la
                    première à $1/2$, et donne donc la plus petite date.""",
                ),
                (
                    {"mois": [median.value, median.lower, months[upper > 0.5][-1]]},
                    """À cette date, la borne supérieure dépasse encore $1/2$, et elle garde sa
                    valeur jusqu'à l'événement suivant.""",
                ),
                (
                    {"mois": [months[y > 0.5][-1] for y in (km(months), lower, upper)]},
                    "Vous lisez la dernière ligne au-dessus de $1/2$ : prenez la suivante.",
                ),
            ],
        ),
        hints=["Descendez chaque colonne jusqu'à la première valeur inférieure ou égale à $1/2$."],
        correction="""La même horizontale, de hauteur $1/2$, rencontre la borne inférieure à
            @{lower} mois, la courbe à @{value} mois et la borne supérieure à @{upper} mois. De la
            première date à la dernière, celle-ci exclue, l'intervalle de la survie contient
            $1/2$.""",
        values={
            "table": markdown_table(curve | {"borne inf.": lower, "borne sup.": upper}, ".3f"),
            "value": median.value,
            "lower": median.lower,
            "upper": median.upper,
        },
    ),
    Question(
        name="moyenne-restreinte",
        title="Le temps vécu en dix mois",
        level=2,
        statement="""Voici tous les temps de décès d'une cohorte fictive, suivie jusqu'à 14 mois.

            @{steps}

            Calculez la moyenne restreinte à l'horizon de @{tau} mois.""",
        form=Number(
            mean.value,
            0.02,
            [
                (rectangles[1:].sum(), "Il manque le premier rectangle, de hauteur 1."),
                (rectangles[:2].sum(), "Le dernier rectangle va du dernier décès à l'horizon."),
                (
                    small.restricted_mean(t[-1]).value,
                    "Vous allez jusqu'au troisième temps de décès, qui dépasse l'horizon.",
                ),
                (
                    np.diff([0, *t[:2], tau]) @ s,
                    """Les hauteurs sont décalées d'une ligne : une survie vaut à partir de sa
                    date, et non jusqu'à elle.""",
                ),
                (tau - mean.value, "C'est le temps perdu, l'aire située au-dessus de la courbe."),
            ],
            unit="mois",
        ),
        hints=["L'aire se compose de trois rectangles, dont le premier a pour hauteur 1."],
        correction=r"""Nous additionnons les rectangles qui vont de 0 à 2, de 2 à 6 et de 6 à 10 :

            $$
            2 \times 1 + 4 \times @{s1:.3f} + 4 \times @{s2:.3f} \approx @{answer:.2f}.
            $$

            Le décès à 11 mois, postérieur à l'horizon, n'intervient pas.""",
        values={"steps": steps, "tau": tau, "s1": s[0], "s2": s[1]},
    ),
    Question(
        name="moyenne",
        title="Après la dernière censure",
        level=2,
        statement="""Une étude ne suit personne plus de 10 ans. Sa courbe de Kaplan-Meier finit à
            0,40, et son aire jusqu'à 10 ans vaut 6,5 ans. On suppose que les survivants vivront
            encore 15 ans en moyenne. Quelle durée de vie moyenne en résulte pour la cohorte ?""",
        form=Number(
            6.5 + 0.4 * 15,
            0.1,
            [
                (6.5, "C'est la moyenne restreinte, qui fait mourir tous les survivants à 10 ans."),
                (6.5 + 15, "Seuls les survivants vivent ces 15 années de plus."),
                (
                    6.5 + 0.4 * (10 + 15),
                    "Les dix premières années des survivants sont déjà dans l'aire.",
                ),
                (
                    0.6 * 6.5 + 0.4 * (10 + 15),
                    """L'aire n'est pas la durée moyenne des sujets décédés : les survivants y
                    comptent, chacun pour 10 ans.""",
                ),
            ],
            unit="années",
        ),
        hints=[r"Écrivez $T$ comme la somme de $\min(T, 10)$ et du temps vécu après 10 ans."],
        correction=r"""L'aire estime la moyenne de $\min(T, 10)$. Il faut lui ajouter 15 ans pour
            40 % des sujets, ce qui donne $6{,}5 + 0{,}4 \times 15 = @{answer:.1f}$ ans. Près de la
            moitié de ce résultat vient d'une hypothèse que les données ne peuvent pas contrôler :
            le suivi est borné et laisse des survivants, donc la moyenne n'est pas identifiée.""",
    ),
    Question(
        name="identifiee",
        title="Quand la moyenne est-elle identifiée ?",
        level=2,
        statement="""La censure est indépendante des durées, et l'on ne suppose rien sur la forme
            de leur loi. Dans quels cas peut-on affirmer que la moyenne n'est pas identifiée ?""",
        form=Choice(
            ["Personne n'est suivi plus de cinq ans, et l'on sait que $S(5) > 0$."],
            [
                (
                    "Le plus long des temps observés dans la cohorte est une censure.",
                    """Cela arrive aussi, par hasard, avec un suivi illimité : l'identification
                    dépend des lois, et non de l'échantillon.""",
                ),
                (
                    "Plus de la moitié des sujets de la cohorte sont censurés.",
                    "Cela coûte de la précision, mais d'autres sujets peuvent être suivis loin.",
                ),
                (
                    "Les temps de censure suivent une loi exponentielle de moyenne cinq ans.",
                    "Ce suivi n'est pas borné : toute date peut être atteinte par un sujet.",
                ),
            ],
        ),
        hints=["Dans quel cas une partie de la courbe resterait-elle cachée à toute cohorte ?"],
        correction="""La moyenne n'est pas identifiée quand des lois de moyennes différentes
            produisent les mêmes observations. C'est le cas si le suivi s'arrête à cinq ans et
            laisse des survivants, car leur durée restante peut être quelconque. Les trois autres
            situations peuvent se produire avec un suivi illimité, qui détermine toute la courbe,
            et donc son aire.""",
    ),
    Question(
        name="quantile-precoce",
        title="Un quantile précoce",
        level=2,
        statement="""On observe 15 durées indépendantes, de même loi continue et sans censure, et
            l'on calcule l'intervalle à 95 % du quantile d'ordre 0,10. Sa borne inférieure est l'une
            des durées observées. Quel majorant de sa couverture en déduisez-vous ?""",
        form=Number(
            1 - 0.9**15,
            0.005,
            [
                (0.9**15, "C'est la probabilité que toutes les durées dépassent le quantile."),
                (0.95, "C'est le niveau annoncé, qui n'est qu'une limite pour un grand effectif."),
                (
                    1 - 0.1**15,
                    "Une durée dépasse le quantile d'ordre 0,10 avec la probabilité 0,90.",
                ),
            ],
        ),
        hints=["Où se trouve l'intervalle si les 15 durées dépassent le vrai quantile ?"],
        correction=r"""Si toutes les durées dépassent le vrai quantile, la borne inférieure le
            dépasse aussi, et l'intervalle le manque. Cela arrive avec la probabilité $0{,}9^{15}$.
            La couverture est donc d'au plus $1 - 0{,}9^{15}$, soit @{answer:.3f} : on n'attend
            que 1,5 événement avant ce quantile.""",
    ),
    Question(
        name="demonstration",
        title="La variance d'une aire",
        level=3,
        statement=r"""On note $\varepsilon_j$ l'erreur relative du facteur $\hat p_j$. Reconstituez
            le calcul de la variance de la moyenne restreinte ; chaque étape s'appuie sur la
            précédente.""",
        form=Order(
            [
                r"Approcher l'erreur de chaque hauteur $\hat S_i$ par $S_i \sum_{j \le i} "
                r"\varepsilon_j$.",
                "Écrire l'erreur de l'aire comme une somme double, rectangle par rectangle.",
                r"Obtenir, pour l'erreur de l'aire, une somme simple $\sum_j A_j\,\varepsilon_j$.",
                "Écrire la variance de l'aire comme une somme de variances, sans covariance.",
                "Remplacer les aires et les variances inconnues par leurs estimations.",
            ],
            too_early=[
                (
                    3,
                    2,
                    r"""Avant le regroupement, un même $\varepsilon_j$ figure dans plusieurs termes,
                    qui sont donc corrélés.""",
                ),
                (
                    4,
                    3,
                    """Les aires estimées sont aléatoires : il faut calculer la variance tant que
                    les $A_j$ sont des constantes.""",
                ),
            ],
            intruders=[
                (
                    "Additionner les variances des rectangles, qui ne se recouvrent pas.",
                    "Leurs hauteurs ont des facteurs en commun, et sont fortement corrélées.",
                ),
                (
                    "Diviser la variance de l'aire par l'effectif, comme pour toute moyenne.",
                    r"L'effectif est déjà dans la variance de chaque $\varepsilon_j$.",
                ),
            ],
        ),
        hints=["Deux étapes sont fausses. Quelles erreurs savons-nous non corrélées ?"],
        correction=r"""Nous linéarisons les hauteurs, puis nous formons l'erreur de l'aire. En
            échangeant les deux sommes, chaque $\varepsilon_j$ se trouve multiplié par l'aire $A_j$
            qui reste après $t_j$. Ces termes ne sont pas corrélés, et la variance vaut
            $\sum_j A_j^2 \Var\varepsilon_j$. Il reste à estimer $A_j$ sous la courbe, et
            $\Var\varepsilon_j$ par le terme de Greenwood.""",
    ),
    Question(
        name="erreur-type",
        title="L'erreur type d'une moyenne restreinte",
        level=3,
        statement="""Voici tous les temps de décès d'une cohorte fictive, suivie jusqu'à 14 mois.

            @{steps}

            Calculez l'erreur type de la moyenne restreinte à l'horizon de @{tau} mois.""",
        form=Number(
            mean.std_error,
            0.01,
            [
                (mean.std_error**2, "C'est la variance : prenez sa racine carrée."),
                (
                    np.sqrt(rectangles[1:] ** 2 @ np.cumsum(terms)),
                    "Vous additionnez les variances des rectangles, qui sont corrélés.",
                ),
                (
                    np.sqrt(rectangles[1:] ** 2 @ terms),
                    "L'aire restante va jusqu'à l'horizon, et non jusqu'au décès suivant.",
                ),
                (np.sqrt(remaining @ terms), "Les aires restantes doivent être au carré."),
                (
                    mean.value * np.sqrt(terms.sum()),
                    "Un facteur n'agit que sur l'aire située à sa droite, et non sur toute l'aire.",
                ),
            ],
            unit="mois",
        ),
        hints=[
            "Pour chaque temps de décès avant 10 mois, calculez l'aire qui reste jusqu'à 10 mois.",
            "Multipliez son carré par $d_j/[n_j(n_j - d_j)]$, puis additionnez.",
        ],
        correction=r"""Les aires restantes valent @{a1:.3f} après 2 mois, et @{a2:.3f} après 6 mois.
            La variance est

            $$
            @{a1:.3f}^2 \times \frac{2}{10 \times 8} + @{a2:.3f}^2 \times \frac{2}{6 \times 4},
            $$

            soit @{variance:.3f}, et l'erreur type vaut @{answer:.2f} mois.""",
        values={"steps": steps, "tau": tau, "a1": remaining[0], "a2": remaining[1]}
        | {"variance": mean.std_error**2},
    ),
    Question(
        name="rente",
        title="Une rente différée",
        level=3,
        statement="""Voici tous les temps de décès d'une cohorte fictive, suivie jusqu'à 14 mois.

            @{steps}

            Une rente d'un euro par mois est versée continûment aux survivants, mais seulement
            entre 4 et @{tau} mois. Au taux d'intérêt nul, son coût moyen par sujet inclus est
            l'aire sous la courbe entre ces deux dates. Quelle est l'erreur type de cette aire ?""",
        form=Number(
            np.sqrt(deferred**2 @ terms),
            0.01,
            [
                (
                    np.sqrt(deferred[1] ** 2 * terms[1]),
                    "Les décès à 2 mois précèdent la rente, mais leur facteur en multiplie l'aire.",
                ),
                (mean.std_error, "Vous comptez l'aire de 2 à 4 mois, où rien n'est versé."),
                (
                    np.hypot(mean.std_error, small.restricted_mean(4).std_error),
                    """Les deux moyennes restreintes viennent des mêmes sujets : leurs variances
                    ne s'ajoutent pas.""",
                ),
                (deferred**2 @ terms, "C'est la variance : prenez sa racine carrée."),
            ],
            unit="euros",
        ),
        hints=[
            "Si un facteur de la courbe augmente de 1 %, quelle partie de cette aire augmente ?",
            "Pour chaque temps de décès, ne gardez de l'aire restante que la part de la rente.",
        ],
        correction=r"""Une erreur relative sur un facteur multiplie la part de l'aire située à sa
            droite. Pour les décès à 2 mois, c'est toute l'aire de 4 à 10 mois, soit @{a1:.3f} ;
            pour ceux à 6 mois, c'est l'aire de 6 à 10 mois, soit @{a2:.3f}. Ces erreurs ne sont
            pas corrélées, et la variance est

            $$
            @{a1:.3f}^2 \times \frac{2}{10 \times 8} + @{a2:.3f}^2 \times \frac{2}{6 \times 4}.
            $$

            Sa racine carrée vaut @{answer:.2f} euro.""",
        values={"steps": steps, "tau": tau, "a1": deferred[0], "a2": deferred[1]},
    ),
]
