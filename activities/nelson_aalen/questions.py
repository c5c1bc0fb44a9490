"""Les questions du chapitre 6."""

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    Choice,
    Gaps,
    Grid,
    Number,
    Order,
    Question,
    markdown_table,
    normal_quantile,
)

z = normal_quantile(0.95)

# Une petite cohorte fictive, avec des ex æquo et des censures.
time, event = [3, 3, 4, 7, 7, 7, 9, 10, 10, 12], [1, 1, 0, 1, 1, 0, 0, 1, 0, 0]
na, km = sl.nelson_aalen(time, event), sl.kaplan_meier(time, event)
binomial = sl.nelson_aalen(time, event, variance="binomial")
t = km.event_times
n, d = na.table.at_risk_at(t), na.table.events[na.table.events > 0]
counts = {"temps": t, "n": n, "d": d}

# Un registre annuel : les risques de décès et de départ, et la part des sujets sortis en un an.
dying, leaving = 0.2, 0.8
gone = 1 - np.exp(-(dying + leaving))
seen = dying / (dying + leaving) * gone

QUESTIONS = [
    Question(
        name="risque-cumule",
        title="De la table des risques à la survie de Breslow",
        level=1,
        statement="""Dans cette cohorte fictive, les colonnes « n » et « d » donnent l'effectif à
            risque et le nombre d'événements. Calculez le risque cumulé de Nelson-Aalen et la
            survie de Breslow.""",
        form=Grid(
            counts | {"risque cumulé": na(t), "survie": na.survival(t)},
            {"risque cumulé": 0.002, "survie": 0.002},
            [
                (
                    {"risque cumulé": d / n, "survie": np.exp(-d / n)},
                    "Vous n'avez gardé que le terme de la ligne : il faut cumuler les précédents.",
                ),
                ({"survie": km(t)}, "C'est la survie de Kaplan-Meier, et non celle de Breslow."),
                (
                    {"survie": 1 - na(t)},
                    r"""Le risque cumulé n'est pas la probabilité de l'événement : la survie est
                    $e^{-\hat\Lambda}$, et non $1 - \hat\Lambda$.""",
                ),
                (
                    {"risque cumulé": np.cumsum(1 / n), "survie": np.exp(-np.cumsum(1 / n))},
                    "Vous comptez un seul événement par date, alors qu'il y a des ex æquo.",
                ),
                (
                    {"risque cumulé": -np.log(km(t)), "survie": km(t)},
                    r"Vous donnez $-\ln\hat S$. Nelson-Aalen additionne les $d_j/n_j$.",
                ),
            ],
        ),
        hints=[r"Cumulez les $d_j/n_j$, puis calculez $\exp(-\hat\Lambda)$."],
        correction=r"""Nous additionnons les $d_j/n_j$, puis nous prenons l'exponentielle de
            l'opposé. La dernière colonne rappelle que Kaplan-Meier est toujours en dessous.

            @{table}""",
        values={
            "table": markdown_table(
                {"temps": t, "risque cumulé": na(t), "Breslow": na.survival(t), "KM": km(t)}, ".3f"
            )
        },
    ),
    Question(
        name="probabilite",
        title="Du risque cumulé à une probabilité",
        level=1,
        statement=r"""Pour une durée continue, $\Lambda(2) = 0{,}3$ et $\Lambda(5) = 1{,}1$, le
            temps étant en années. Quelle est la probabilité qu'un sujet en vie à 2 ans meure dans
            les trois années qui suivent ?""",
        form=Number(
            1 - np.exp(-0.8),
            0.002,
            [
                (0.8, "C'est le risque cumulé de la période, qui n'est pas une probabilité."),
                (np.exp(-0.8), "C'est la probabilité de survivre à la période."),
                (1 - np.exp(-1.1), "Vous partez de l'origine, or le sujet est en vie à 2 ans."),
                (
                    np.exp(-0.3) - np.exp(-1.1),
                    "C'est $S(2) - S(5)$ : il reste à diviser par $S(2)$ pour conditionner.",
                ),
            ],
        ),
        hints=[r"La probabilité de survivre à la période est $S(5)/S(2)$, et $S = e^{-\Lambda}$."],
        correction=r"""Le sujet survit à la période avec la probabilité $S(5)/S(2) = e^{-0{,}8}$.
            Il meurt donc avec la probabilité $1 - e^{-0{,}8}$, soit @{answer:.3f}, bien moins que
            l'accroissement 0,8 du risque cumulé.""",
    ),
    Question(
        name="deux-variances",
        title="Les deux erreurs types",
        level=2,
        statement=r"""À partir des effectifs à risque « n » et des nombres d'événements « d »,
            calculez l'erreur type de $\hat\Lambda$ par la formule binomiale, puis par celle
            d'Aalen.""",
        form=Grid(
            counts | {"binomiale": binomial.std_error(t), "Aalen": na.std_error(t)},
            {"binomiale": 0.002, "Aalen": 0.002},
            [
                (
                    {"binomiale": binomial.std_error(t) ** 2, "Aalen": na.std_error(t) ** 2},
                    "Vous donnez les variances : prenez leurs racines carrées.",
                ),
                (
                    {"binomiale": na.std_error(t), "Aalen": binomial.std_error(t)},
                    "Les colonnes sont échangées : l'erreur type d'Aalen est la plus grande.",
                ),
                (
                    {"binomiale": km.std_error(t) / km(t)},
                    r"""Vous utilisez la somme de Greenwood, qui concerne $\ln\hat S$. Ici, le
                    facteur $1 - d_j/n_j$ multiplie $d_j/n_j^2$ au lieu de le diviser.""",
                ),
                (
                    {
                        "binomiale": np.cumsum(np.sqrt(d * (n - d) / n**3)),
                        "Aalen": np.cumsum(np.sqrt(d) / n),
                    },
                    "Ce sont les variances qui s'ajoutent, et non les erreurs types.",
                ),
                (
                    {"Aalen": np.sqrt(np.cumsum((d / n) ** 2))},
                    "Le terme d'Aalen est $d_j/n_j^2$ : le numérateur n'est pas au carré.",
                ),
            ],
        ),
        hints=[
            "Sachant le passé, $d_j/n_j$ est une proportion. Quelle est sa variance ?",
            "Cumulez les $d_j(n_j - d_j)/n_j^3$, puis les $d_j/n_j^2$, avant de prendre la racine.",
        ],
        correction=r"""Les variances sont les sommes cumulées des $d_j(n_j - d_j)/n_j^3$ et des
            $d_j/n_j^2$. Voici leurs racines, qui diffèrent nettement parce que les $d_j/n_j$ ne
            sont pas petits.

            @{table}""",
        values={
            "table": markdown_table(
                {"temps": t, "binomiale": binomial.std_error(t), "Aalen": na.std_error(t)}, ".3f"
            )
        },
    ),
    Question(
        name="intervalle",
        title="L'intervalle du risque cumulé",
        level=2,
        statement=r"""Un risque cumulé est estimé à 0,40, avec une erreur type de 0,25. Quelle est
            la borne inférieure de son intervalle log à 95 % ? Prenez $z = 1{,}96$.""",
        form=Number(
            0.4 * np.exp(-z * 0.25 / 0.4),
            0.002,
            [
                (0.4 - z * 0.25, "C'est la borne de l'intervalle linéaire, et elle est négative."),
                (0, "L'intervalle log a des bornes strictement positives : rien n'est à couper."),
                (
                    0.4 * np.exp(-z * 0.25),
                    r"L'erreur type de $\ln\hat\Lambda$ est $\se/\hat\Lambda$, et non $\se$.",
                ),
                (
                    np.log(0.4) - z * 0.25 / 0.4,
                    r"C'est la borne de $\ln\Lambda$ : prenez son exponentielle.",
                ),
            ],
        ),
        hints=[r"La méthode delta donne l'erreur type de $\ln\hat\Lambda$."],
        correction=r"""Sur l'échelle logarithmique, l'erreur type est $0{,}25/0{,}40$. Au retour,
            la marge devient un facteur :

            $$
            0{,}40 \times \exp\Bigl(-1{,}96 \times \frac{0{,}25}{0{,}40}\Bigr)
            \approx @{answer:.3f}.
            $$""",
    ),
    Question(
        name="pente",
        title="La précision d'un risque moyen",
        level=2,
        statement=r"""On lit $\hat\Lambda(1) = 0{,}30$, d'erreur type 0,05, et
            $\hat\Lambda(3) = 0{,}80$, d'erreur type 0,13, le temps étant en années. Quelle est
            l'erreur type du risque annuel moyen entre 1 et 3 ans ?""",
        form=Number(
            np.sqrt(0.13**2 - 0.05**2) / 2,
            0.001,
            [
                ((0.13 - 0.05) / 2, "Ce sont les variances qui se soustraient."),
                (
                    np.hypot(0.13, 0.05) / 2,
                    """Vous traitez les deux estimations comme indépendantes. Elles partagent les
                    termes de la première année, qui disparaissent dans la différence.""",
                ),
                (
                    np.sqrt(0.13**2 - 0.05**2),
                    "C'est l'erreur type de l'accroissement : divisez par la durée de la période.",
                ),
                (
                    np.sqrt((0.13**2 - 0.05**2) / 2),
                    "Diviser une variable par 2 divise sa variance par 4.",
                ),
                ((0.8 - 0.3) / 2, "C'est le risque moyen lui-même, et non son erreur type."),
            ],
        ),
        hints=[
            r"De quels termes $d_j/n_j$ la différence $\hat\Lambda(3) - \hat\Lambda(1)$ est-elle "
            "faite ?",
            "Sa variance est la somme des $d_j/n_j^2$ sur la même période.",
        ],
        correction=r"""L'accroissement ne contient que les termes de la période $]1, 3]$, et sa
            variance est la différence des deux variances. Nous divisons ensuite l'erreur type par
            la durée :

            $$
            \frac{\sqrt{0{,}13^2 - 0{,}05^2}}{3 - 1} = @{answer:.3f}.
            $$""",
    ),
    Question(
        name="ecart-maximal",
        title="Sans refaire le calcul",
        level=2,
        statement="""Une cohorte fictive de 400 sujets, suivis depuis l'origine, n'a pas d'ex æquo.
            À cinq ans, 13 sujets sont à risque et la survie de Kaplan-Meier vaut 0,30. D'après la
            borne du chapitre, quelle valeur la survie de Breslow ne peut-elle pas dépasser à cette
            date ?""",
        form=Number(
            0.3 + 1 / (2 * 13 - 1),
            0.001,
            [
                (
                    0.3 + 1 / (2 * 400 - 1),
                    "La borne dépend de l'effectif à risque à cinq ans, et non de celui du départ.",
                ),
                (0.3 - 1 / (2 * 13 - 1), "Breslow est au-dessus de Kaplan-Meier, jamais dessous."),
                (1 / (2 * 13 - 1), "C'est la borne de l'écart : ajoutez-la à Kaplan-Meier."),
                (0.3 + 2 / (2 * 13 - 1), r"Il manque le facteur $\frac12$ devant la somme."),
            ],
        ),
        hints=["Sans ex æquo ni entrée tardive, l'écart est majoré à l'aide d'un seul effectif."],
        correction=r"""Avec $m = 13$ sujets à risque, l'écart est positif et ne dépasse pas
            $1/(2m - 1) = 1/25$. La survie de Breslow est donc comprise entre 0,30 et
            @{answer:.2f}. La taille de la cohorte n'intervient pas.""",
    ),
    Question(
        name="comparaison",
        title="Breslow et Kaplan-Meier",
        level=2,
        statement=r"""On calcule sur les mêmes données la survie de Breslow $\tilde S$ et celle de
            Kaplan-Meier $\hat S$. Quelles affirmations sont toujours vraies ?""",
        form=Choice(
            [
                r"Dès le premier événement, $\tilde S$ est strictement au-dessus de $\hat S$.",
                r"$\tilde S$ reste strictement positive, même si tous les sujets meurent.",
            ],
            [
                (
                    r"Sans ex æquo, $\tilde S$ et $\hat S$ sont égales.",
                    "Même avec $d_j = 1$, le facteur $e^{-1/n_j}$ dépasse $1 - 1/n_j$.",
                ),
                (
                    r"L'écart $\tilde S - \hat S$ tend vers 0 quand l'effectif tend vers l'infini.",
                    "Pour une durée discrète, les $d_j/n_j$ restent grands et l'écart persiste.",
                ),
                (
                    r"$\hat S$, moins biaisée, a la plus petite erreur quadratique moyenne.",
                    """Cette erreur comprend aussi la variance. Dans les simulations du chapitre,
                    Breslow l'emporte au début de la courbe.""",
                ),
            ],
        ),
        hints=["Comparez les facteurs $e^{-x}$ et $1 - x$, pour $x = d_j/n_j$."],
        correction=r"""Pour $0 < x \le 1$, nous avons $e^{-x} > 1 - x \ge 0$ : les deux affirmations
            vraies en découlent, quelles que soient les données. L'écart ne s'efface que si les
            $d_j/n_j$ deviennent petits, et l'inégalité ne dit pas quelle courbe est la plus proche
            de la vraie.""",
    ),
    Question(
        name="deformer-le-temps",
        title="Changer d'horloge",
        level=2,
        statement=r"""On remplace chaque temps observé, décès ou censure, par son carré. On lit
            en $t^2$ ce que l'on lisait en $t$. Qu'est-ce qui reste inchangé, quelles que soient
            les données ?""",
        form=Choice(
            [
                "Le risque cumulé de Nelson-Aalen.",
                "L'erreur type d'Aalen.",
                "L'écart entre la survie de Breslow et celle de Kaplan-Meier.",
                "Les bornes de l'intervalle log du risque cumulé.",
            ],
            [
                (
                    "Le risque moyen entre deux dates de décès.",
                    "C'est une pente : son numérateur est inchangé, mais pas son dénominateur.",
                ),
                (
                    "L'allure concave ou convexe de la courbe du risque cumulé.",
                    r"Si $\Lambda(t) = t$, la nouvelle courbe est $u \mapsto \sqrt u$.",
                ),
            ],
        ),
        hints=["Les $n_j$ et les $d_j$ changent-ils ? Quels calculs utilisent autre chose ?"],
        correction="""Le carré conserve l'ordre des temps, donc les $n_j$ et les $d_j$, et tout ce
            qui se calcule à partir d'eux seuls. Les pentes changent, et un risque constant devient
            décroissant. Le sens de variation du risque ne peut donc pas, à lui seul, désigner le
            meilleur estimateur d'une probabilité de survie.""",
    ),
    Question(
        name="ex-aequo",
        title="Un très grand registre",
        level=3,
        statement="""Un registre de plusieurs millions de sujets, sans censure, ne date les décès
            qu'à l'année. Chaque année, un survivant meurt avec la probabilité 0,3. Vers quelle
            valeur tend, à trois ans, la survie de Breslow diminuée de celle de Kaplan-Meier ?""",
        form=Number(
            np.exp(-0.9) - 0.7**3,
            0.001,
            [
                (
                    0,
                    """L'équivalence demande de petits $d_j/n_j$. Ici, ils tendent vers 0,3, quelle
                    que soit la taille du registre.""",
                ),
                (
                    3 * 0.3**2 / 2,
                    r"C'est le majorant $\frac12 \sum q_j^2$ de l'écart, et non sa limite.",
                ),
                (np.exp(-0.9), "C'est la limite de Breslow : retranchez celle de Kaplan-Meier."),
                (
                    3 * (np.exp(-0.3) - 0.7),
                    "Vous ajoutez les écarts des facteurs : comparez plutôt leurs produits.",
                ),
            ],
        ),
        hints=["Remplacez chaque $d_j/n_j$ par sa limite dans les deux estimateurs."],
        correction=r"""Chaque $d_j/n_j$ tend vers 0,3. Kaplan-Meier tend donc vers $0{,}7^3$, qui
            est la vraie survie, et Breslow vers $e^{-0{,}9}$. La différence vaut @{answer:.3f} :
            c'est une erreur systématique, qu'aucun effectif ne réduit.""",
    ),
    Question(
        name="sans-biais",
        title="Une troisième formule de variance",
        level=3,
        statement=r"""Sachant le passé, $d$ suit la loi $\mathcal B(n, q)$, avec $n \ge 2$ et
            $p = 1 - q$. Construisez un estimateur sans biais de la variance conditionnelle de
            $d/n$. Toutes les espérances sont prises sachant le passé.""",
        form=Gaps(
            [
                (
                    "La variance à estimer est…",
                    Choice(
                        "$pq/n$",
                        [
                            ("$npq$", "C'est la variance de $d$ ; il reste à diviser par $n^2$."),
                            ("$q/n$", "C'est l'approximation de Poisson, qui remplace $p$ par 1."),
                        ],
                    ),
                ),
                (
                    "L'espérance de $d(n - d)$ vaut…",
                    Choice(
                        "$n(n-1)\\,pq$",
                        [
                            (
                                "$n^2 pq$",
                                """C'est le produit des espérances, mais $d$ et $n - d$ sont
                                corrélés : il faut retrancher la variance de $d$.""",
                            ),
                            (
                                "$n(n+1)\\,pq$",
                                "La covariance de $d$ et de $n - d$ est négative.",
                            ),
                        ],
                    ),
                ),
                (
                    "Pour un estimateur sans biais, nous divisons donc $d(n - d)$ par…",
                    Choice(
                        "$n^2(n-1)$",
                        [
                            ("$n^3$", "C'est la formule binomiale, trop petite en moyenne."),
                            ("$n(n-1)$", "Vous estimez $pq$ : il reste à diviser par $n$."),
                        ],
                    ),
                ),
            ]
        ),
        hints=[r"Écrivez $\E[d(n-d)] = n\E(d) - \E(d^2)$, avec $\E(d^2) = \Var d + (\E d)^2$."],
        correction=r"""La variance de $d/n$ est $pq/n$. Comme $\E(d^2) = npq + n^2q^2$,

            $$
            \E[d(n-d)] = n^2 q - npq - n^2q^2 = n(n-1)\,pq.
            $$

            Le quotient $d(n-d)/[n^2(n-1)]$ est donc sans biais. Pour $d = 1$, il vaut $1/n^2$ :
            sans ex æquo, nous retrouvons exactement le terme d'Aalen.""",
    ),
    Question(
        name="annee-de-sortie",
        title="Un registre qui ne garde que l'année",
        level=3,
        statement=r"""Dans un très grand registre, le risque de décès est constant et vaut
            @{dying} par an. Indépendamment, les sujets quittent le registre avec un risque constant
            de @{leaving} par an, et sont alors censurés. Le fichier donne le motif de chaque
            sortie, mais sa date est arrondie à l'année supérieure. Vers quelle valeur tend
            $\hat\Lambda(1)$ ?""",
        form=Number(
            seen,
            0.002,
            [
                (dying, "C'est la limite avec des dates exactes. Ici, il n'y a qu'une marche."),
                (
                    1 - np.exp(-dying),
                    """C'est la probabilité de mourir dans l'année. Mais un décès qui suit le
                    départ du registre n'est pas observé.""",
                ),
                (gone, "Vous comptez toutes les sorties : seuls les décès entrent dans $d_1$."),
                (
                    (1 - np.exp(-dying)) * np.exp(-leaving),
                    r"Pour observer un décès, il suffit que $C \ge T$, et non que $C \ge 1$.",
                ),
                (
                    seen / (1 - (gone - seen) / 2),
                    """Vous comptez les censurés pour moitié, comme la méthode actuarielle.
                    Nelson-Aalen les garde entiers dans $n_1$.""",
                ),
            ],
        ),
        hints=[
            "À la date 1, tous les sujets sont comptés à risque. Quels décès sont observés ?",
            r"Calculez $\P(T \le 1,\ T \le C)$ en intégrant $f(u)\,\P(C \ge u)$ de 0 à 1.",
        ],
        correction=r"""Tous les sujets sont comptés à risque à la date 1, et $\hat\Lambda(1)$ est
            la proportion de ceux dont le décès est observé dans l'année. Elle tend vers

            $$
            \int_0^1 @{dying}\,e^{-@{dying}\,u}\,e^{-@{leaving}\,u} \dd u \approx @{answer:.3f}.
            $$

            Sans départ, elle tendrait vers la probabilité de décès, @{q:.3f}. L'écart vient des
            censurés, comptés à risque toute l'année alors qu'ils n'ont été observés qu'une partie
            de celle-ci. Aucun effectif ne le réduit.""",
        values={"dying": dying, "leaving": leaving, "q": 1 - np.exp(-dying)},
    ),
    Question(
        name="intervalle-conditionnel",
        title="L'intervalle d'une probabilité de décès",
        level=3,
        statement=r"""Pour une durée continue, on connaît $\hat\Lambda$ et son erreur type à 2 ans
            et à 5 ans. On pose $A = \Lambda(5) - \Lambda(2)$. Construisez un intervalle de
            confiance, contenu dans $]0, 1[$, pour la probabilité qu'un sujet en vie à 2 ans meure
            avant 5 ans.""",
        form=Order(
            [
                r"Retrancher la variance de $\hat\Lambda(2)$ de celle de $\hat\Lambda(5)$.",
                r"Diviser une erreur type par $\hat A$.",
                "Ajouter et retrancher $z$ erreurs types à une estimation.",
                r"Appliquer $x \mapsto e^x$ à deux bornes.",
                r"Appliquer $x \mapsto 1 - e^{-x}$ à deux bornes.",
            ],
            too_early=[
                (1, 0, r"Il faut la variance de $\hat A$ avant de passer à son logarithme."),
                (
                    2,
                    1,
                    r"""Sur l'échelle de $A$, la borne inférieure peut être négative : calculez
                    d'abord l'erreur type de $\ln\hat A$.""",
                ),
                (3, 2, "Il faut avoir des bornes pour les transformer."),
                (4, 3, r"La probabilité est $1 - e^{-A}$ : revenez d'abord de $\ln A$ à $A$."),
            ],
            intruders=[
                (
                    r"Diviser $\hat A$ par la durée de la période.",
                    "Vous obtiendriez un risque moyen. La probabilité dépend du risque cumulé.",
                ),
            ],
        ),
        hints=[
            r"La probabilité cherchée est $1 - e^{-A}$. Sur quelle échelle $A$ reste-t-il positif ?"
        ],
        correction=r"""La variance de $\hat A$ est la différence des deux variances, et sa racine
            $\se$ est l'erreur type de $\hat A$. Celle de $\ln\hat A$ est $\se/\hat A$, d'où un
            intervalle pour $\ln A$. L'exponentielle en fait un intervalle de bornes positives pour
            $A$, que la fonction croissante $x \mapsto 1 - e^{-x}$ envoie dans $]0, 1[$. Il faut
            pour cela avoir observé des décès entre 2 et 5 ans.""",
    ),
]
