"""Les questions du chapitre 14."""

import numpy as np

import survlib as sl
from survlib.course.authoring import Choice, Gaps, Grid, Number, Question, markdown_table

# Six sujets fictifs, observés avec deux suivis.
lifetime, u = np.array([8, 20, 35, 50, 70, 90]), np.array([0.7, 0.5, 0.9, 0.8, 0.2, 0.85])
medians = np.array([15, 60])


def carried(longest: float, horizon: float = 60) -> float:
    """La courbe reportée à l'horizon, quand le plus long recul possible est ``longest``."""
    time = np.minimum(lifetime, longest * u)
    return float(sl.kaplan_meier(time, lifetime <= longest * u)(min(horizon, time.max())))


def observed(longest: float) -> str:
    """Les temps observés, dans l'ordre ; le signe + marque une censure."""
    exits = sorted(zip(np.minimum(lifetime, longest * u), lifetime > longest * u, strict=True))
    return " ; ".join(f"{x:g}".replace(".", ",") + "+" * bool(censored) for x, censored in exits)


gap, theirs, ours = 0.947 - 0.941, np.sqrt(0.941 * 0.059 / 10_000), np.sqrt(0.947 * 0.053 / 40_000)
rate = -np.log(0.1) / 60


def share(odds: float) -> float:
    return odds / (1 + odds)


QUESTIONS = [
    Question(
        name="compter",
        title="Compter les succès",
        level=1,
        statement="""Sur 2000 cohortes simulées, l'intervalle log-log contient la vraie survie
            1710 fois et la manque 90 fois. Dans les 200 autres cohortes, il n'est pas défini.
            Estimez la probabilité qu'une étude fournisse un intervalle qui contienne la vraie
            survie.""",
        form=Number(
            1710 / 2000,
            0.001,
            [
                (
                    1710 / 1800,
                    """Vous écartez les 200 cohortes sans intervalle. C'est la couverture des
                    seuls intervalles définis, qui répond à une autre question.""",
                ),
                (1910 / 2000, "Vous comptez les intervalles non définis comme des succès."),
                (1800 / 2000, "C'est la part des intervalles définis, qu'ils couvrent ou non."),
            ],
        ),
        hints=["Une étude sans intervalle a-t-elle fourni un intervalle qui couvre ?"],
        correction="""Un intervalle non défini compte pour un échec, et le dénominateur reste le
            nombre de cohortes : $1710/2000 = @{answer:.3f}$. Un rapport détaillera ce
            nombre : une cohorte sur dix n'a pas d'intervalle, et quand il y en a un, il couvre dans
            95 % des cas.""",
    ),
    Question(
        name="horizon",
        title="Jusqu'où lire la courbe ?",
        level=1,
        statement="""Dans une étude, la médiane des temps observés est de 18 mois, celle de la
            courbe de Kaplan-Meier inversée de 30 mois, et le plus long temps observé de 59 mois.
            Quel est le plus grand horizon qu'autorise la règle des deux tiers ?""",
        form=Number(
            30 * 3 / 2,
            0,
            [
                (30 * 2 / 3, "C'est le suivi qui vaut les deux tiers de l'horizon, pas l'inverse."),
                (18 * 3 / 2, "La médiane des temps observés n'est pas le suivi médian."),
                (30 * 2, "À $t = 2M$, l'estimateur converge encore, mais l'intervalle couvre mal."),
                (59, "La courbe va jusque-là, mais sa fin repose sur une poignée de sujets."),
            ],
            unit="mois",
        ),
        hints=[r"Choisissez la bonne médiane $M$, puis résolvez $M \ge 2t/3$."],
        correction=r"""Le suivi médian est celui de la courbe inversée, $M = 30$. La condition
            $M \ge 2t/3$ s'écrit $t \le 3M/2$ : la règle autorise un horizon de @{answer} mois.
            Ce n'est pas une garantie : nous ne l'avons vérifiée que pour 246 sujets, trois survies
            et une censure uniforme à partir de 0.""",
    ),
    Question(
        name="courbe-reportee",
        title="Les mêmes sujets, deux suivis",
        level=2,
        statement=r"""Six sujets fictifs ont les durées $T$ ci-dessous, en mois, et les temps de
            censure $C = 2M\,U$.

            @{subjects}

            Pour chaque suivi médian $M$, calculez l'estimation de Kaplan-Meier à 60 mois. Si la
            courbe s'arrête plus tôt, reportez sa dernière valeur.""",
        form=Grid(
            {"M": medians, "survie": [carried(2 * m) for m in medians]},
            {"survie": 0.002},
            [
                (
                    {"survie": [carried(m) for m in medians]},
                    "Les censures vont jusqu'à $2M$, et non jusqu'à $M$.",
                ),
                (
                    {"survie": [np.mean(lifetime > np.minimum(2 * m * u, 60)) for m in medians]},
                    "Vous comptez les censurés comme des survivants jusqu'à l'horizon.",
                ),
                (
                    {"survie": [carried(2 * m, np.inf) for m in medians]},
                    "Un décès postérieur à l'horizon ne compte pas dans la survie à 60 mois.",
                ),
                (
                    {"survie": [0, carried(120)]},
                    "Une courbe qui s'arrête sur une censure ne tombe pas à 0 : on la reporte.",
                ),
            ],
        ),
        hints=[
            r"Pour chaque $M$, calculez les $\min(T, C)$ et rangez-les, en notant les censures."
        ],
        correction=r"""Avec $M = 15$, nous observons @{short}. Le seul décès survient parmi cinq
            sujets, et la valeur reportée est $4/5$.

            Avec $M = 60$, nous observons @{long}. L'estimation vaut

            $$
            \frac56 \times \frac45 \times \frac23 \times \frac12 \approx @{value:.3f}.
            $$

            Le suivi court a manqué trois des quatre décès survenus avant l'horizon.""",
        values={
            "subjects": markdown_table({"$T$": lifetime, "$U$": u}, ".2f"),
            "short": observed(30),
            "long": observed(120),
            "value": carried(120),
        },
    ),
    Question(
        name="intervalle-etroit",
        title="Deux intervalles de même longueur",
        level=2,
        statement="""Deux études de même effectif estiment la survie à 60 mois d'une même maladie,
            dont le risque est constant. Chacune lit sa courbe de Kaplan-Meier, reportée au besoin.
            Leur censure est uniforme à partir de 0, avec un suivi médian de 5 mois pour la première
            et de 60 mois pour la seconde. Leurs intervalles ont la même longueur. Que faut-il en
            penser ?""",
        form=Choice(
            "Le premier entoure la survie à 10 mois environ : il est trop haut.",
            [
                (
                    "Les deux études renseignent aussi bien sur la survie à 60 mois.",
                    "La longueur reflète la dispersion de l'estimateur, et ne dit rien du biais.",
                ),
                (
                    "Le premier est bien centré, mais son erreur type est très sous-estimée.",
                    "Il n'est pas bien centré : aucun décès n'est observé après 10 mois.",
                ),
                (
                    "Le premier est trop bas, car presque tous ses sujets sont censurés.",
                    """Une censure ne fait pas descendre la courbe. La reporter revient à supposer
                    que plus personne ne meurt.""",
                ),
            ],
        ),
        hints=["Quel est le plus long suivi possible dans la première étude ?"],
        correction="""Dans la première étude, personne n'est suivi au-delà de $2M = 10$ mois. La
            courbe reportée estime donc $S(10)$, qui dépasse $S(60)$. Son intervalle est étroit
            parce que cette survie est proche de 1 : il est précis, mais autour d'une autre valeur.
            On ne compare des longueurs qu'après avoir vérifié la couverture.""",
    ),
    Question(
        name="replication",
        title="Comparer à un chiffre publié",
        level=2,
        statement="""Un article fictif trouve une couverture de 94,1 % sur 10 000 cohortes. Votre
            programme, avec d'autres tirages, trouve 94,7 % sur 40 000 cohortes. Calculez la valeur
            absolue de l'écart réduit, en estimant chaque variance avec sa propre couverture.""",
        form=Number(
            gap / np.hypot(theirs, ours),
            0.03,
            [
                (gap / ours, "Le chiffre publié a lui aussi une erreur de Monte-Carlo."),
                (gap / theirs, "Votre chiffre a lui aussi une erreur de Monte-Carlo."),
                (gap / (theirs + ours), "Ce sont les variances qui s'ajoutent, pas les erreurs."),
                (
                    gap / np.hypot(theirs, ours) / 1.96,
                    "Un écart réduit se divise par l'erreur type, et non par la marge.",
                ),
            ],
        ),
        hints=[
            "Chaque couverture a pour variance $p(1 - p)/R$.",
            "Divisez la différence par la racine de la somme des deux variances.",
        ],
        correction=r"""Les erreurs de Monte-Carlo valent @{theirs:.5f} et @{ours:.5f}. Les tirages
            étant indépendants, leurs carrés s'ajoutent, et la différence a pour erreur type
            @{both:.5f}. L'écart réduit vaut $0{,}006/@{both:.5f}$, soit @{answer:.2f}. Ce serait
            suspect pour une comparaison isolée, mais banal pour la pire de vingt comparaisons.""",
        values={"theirs": theirs, "ours": ours, "both": np.hypot(theirs, ours)},
    ),
    Question(
        name="nombres-communs",
        title="Une courbe bien lisse",
        level=2,
        statement="""Une courbe de couverture est calculée pour $M = 40, 41, \\dots, 49$. Les dix
            points réutilisent les mêmes nombres aléatoires, ceux de 10 000 cohortes indépendantes.
            Tous sont entre 95,2 % et 95,3 %. Que peut-on affirmer ?""",
        form=Choice(
            [
                "Chaque point a la même erreur de Monte-Carlo qu'avec des tirages séparés.",
                "La différence entre deux points voisins est mieux estimée ainsi.",
            ],
            [
                (
                    "Dix points au-dessus de 95 % prouvent que l'intervalle couvre trop souvent.",
                    "Leurs erreurs sont liées : un seul hasard favorable les soulève tous.",
                ),
                (
                    "La moyenne des dix points est aussi précise qu'avec 100 000 cohortes.",
                    "Il faudrait pour cela que les dix points soient indépendants.",
                ),
                (
                    "Réutiliser les nombres aléatoires biaise chaque couverture.",
                    "Pris seul, chaque point repose sur des cohortes indépendantes, de bonne loi.",
                ),
            ],
        ),
        hints=["Distinguez la loi de chaque point de la loi jointe de deux points."],
        correction="""Le partage des tirages ne change pas la loi d'un point, dont la marge reste
            de @{margin:.2f} point. Il crée une covariance positive entre voisins, qui réduit la
            variance de leur différence. Pour la même raison, dix points voisins ne valent guère
            mieux qu'un seul pour situer le niveau de la courbe : ceux-ci sont compatibles avec
            95 %.""",
        values={"margin": 196 * np.sqrt(0.95 * 0.05 / 10_000)},
    ),
    Question(
        name="deux-defauts",
        title="Une couverture de 76 %",
        level=2,
        statement="""On simule 10 000 cohortes d'une maladie rarement mortelle, avec un long suivi.
            Dans 2000 d'entre elles, personne ne meurt avant l'horizon, et l'intervalle log-log
            n'est pas défini. Parmi les autres, 7600 ont un intervalle qui contient la vraie survie.
            Que peut-on affirmer ?""",
        form=Choice(
            [
                "Quand l'intervalle existe, il couvre environ 95 fois sur 100.",
                "Environ 4 % des études publieraient un intervalle qui manque la vraie survie.",
                "Environ 24 % des études n'obtiendraient pas un intervalle log-log qui couvre.",
                "Une étude sans décès peut recourir à un intervalle exact.",
            ],
            [
                (
                    "Environ 24 % des intervalles publiés manqueraient la vraie survie.",
                    "Ces 24 % comprennent 20 % d'études qui n'ont aucun intervalle à publier.",
                ),
                (
                    "Multiplier les réplications ferait baisser la part des cohortes sans décès.",
                    "Cette part dépend de la taille des cohortes, et non de leur nombre.",
                ),
            ],
        ),
        hints=["Répartissez les cohortes en trois : couvre, manque, pas d'intervalle."],
        correction="""Il y a 7600 intervalles qui couvrent, 400 qui manquent et 2000 cohortes sans
            intervalle. Les 24 % d'échecs réunissent donc 4 % d'intervalles faux et 20 %
            d'intervalles absents. Parmi ceux qui existent, la couverture est de $7600/8000$, soit
            95 %. Le défaut vient des cohortes sans décès, pour lesquelles le chapitre 7 donne un
            intervalle exact, calculé sur les sujets suivis jusqu'à l'horizon.""",
    ),
    Question(
        name="cause",
        title="Décès ou censure ?",
        level=3,
        statement=r"""La durée $T$ est exponentielle, avec $S(60) = 0{,}10$. La censure,
            indépendante, est uniforme à partir de 0 et de médiane 40 mois. Un sujet sort de l'étude
            à 30 mois exactement. Quelle est la probabilité que ce soit par un décès ?""",
        form=Number(
            share(rate * (80 - 30)),
            0.005,
            [
                (1 - share(rate * (80 - 30)), "C'est la probabilité d'une censure."),
                (share(rate * (40 - 30)), "La censure va jusqu'à $d = 2M$, et non jusqu'à $M$."),
                (
                    share(rate * 80),
                    "À 30 mois, le risque de censure n'est plus $1/d$, mais $1/(d - 30)$.",
                ),
                (
                    share(0.9 / 60 * (80 - 30)),
                    r"Le risque de décès est $-\ln(s)/t$, et non $(1 - s)/t$.",
                ),
                (
                    1 - np.exp(-30 * rate),
                    r"C'est $\P(T \le 30)$, qui ne tient pas compte de la sortie à cette date.",
                ),
            ],
        ),
        hints=[
            "Écrivez la densité d'une sortie en $x$ par décès, puis par censure.",
            r"Leur rapport est $y = \lambda\,(d - x)$, avec $d = 2M$.",
        ],
        correction=r"""Le risque de décès vaut $\lambda = -\ln(0{,}10)/60$, et $d = 80$. Une sortie
            en $x$ a pour densité $\lambda e^{-\lambda x}(d - x)/d$ si c'est un décès, et
            $e^{-\lambda x}/d$ si c'est une censure. Leur rapport est $y = 50\,\lambda$, soit
            @{y:.3f}, et la probabilité cherchée vaut $y/(1 + y)$, soit @{answer:.3f}.""",
        values={"y": 50 * rate},
    ),
    Question(
        name="sans-trier",
        title="Tirer un échantillon déjà trié",
        level=3,
        statement=r"""Les $n$ temps observés $X$ sont indépendants, de survie $H$ continue et
            strictement décroissante. Complétez ce raisonnement, qui les simule dans l'ordre
            croissant sans les trier. Les $Z_i$ sont exponentielles de paramètre 1 et
            indépendantes.""",
        form=Gaps(
            [
                (
                    r"Une fonction croissante de $X$ est exponentielle de paramètre 1 : $\xi =$…",
                    Choice(
                        r"$-\ln H(X)$",
                        [
                            (
                                r"$-\ln[1 - H(X)]$",
                                "Elle est exponentielle, mais décroissante : l'ordre se renverse.",
                            ),
                            ("$1 - H(X)$", "Elle est croissante, mais sa loi est uniforme."),
                        ],
                    ),
                ),
                (
                    r"La plus petite des $n$ variables $\xi$ a la loi de…",
                    Choice(
                        "$Z_1/n$",
                        [
                            ("$Z_1$", "Le minimum de $n$ durées est plus court qu'une seule."),
                            (r"$n\,Z_1$", "C'est le risque qui est multiplié par $n$."),
                        ],
                    ),
                ),
                (
                    r"Pour passer de $\xi_{(i-1)}$ à $\xi_{(i)}$, nous ajoutons…",
                    Choice(
                        "$Z_i/(n - i + 1)$",
                        [
                            ("$Z_i/n$", "Les $i - 1$ premiers sujets sont déjà sortis."),
                            ("$Z_i/(n - i)$", "Le sujet de rang $i$ est encore à risque."),
                            (
                                "$Z_1/(n - i + 1)$",
                                "Les espacements sont indépendants : chacun a son propre tirage.",
                            ),
                        ],
                    ),
                ),
            ]
        ),
        hints=["Après chaque sortie, les durées exponentielles qui restent sont comme neuves."],
        correction=r"""La variable $H(X)$ est uniforme, donc $\xi = -\ln H(X)$ est exponentielle,
            et croît avec $X$. Le minimum de $n$ exponentielles a un risque $n$ fois plus grand.
            Après $i - 1$ sorties, il en reste $n - i + 1$, qui n'ont pas vieilli : l'attente
            suivante a la loi de $Z_i/(n - i + 1)$. Une somme cumulée remplace ainsi le tri, sans
            aucune approximation.""",
    ),
    Question(
        name="autre-calendrier",
        title="La moitié de l'horizon, avec un autre calendrier",
        level=3,
        statement=r"""Un très grand essai inclut ses patients à un rythme constant pendant 24 mois,
            puis attend 22 mois avant la date de point. Personne n'est perdu de vue : le suivi
            médian est de 34 mois, soit plus de la moitié de l'horizon de 60 mois. La durée est
            exponentielle, avec $S(60) = 0{,}50$. De quelle valeur la courbe reportée à 60 mois
            est-elle proche ?""",
        form=Number(
            0.5 ** (46 / 60),
            0.005,
            [
                (
                    0.5,
                    """La frontière $M = t/2$ vaut pour une censure uniforme à partir de 0. Ici,
                    quelqu'un est-il suivi 60 mois ?""",
                ),
                (0.5 ** (34 / 60), "La courbe ne s'arrête pas au suivi médian."),
                (0.5 ** (22 / 60), "C'est le recul du dernier inclus : cherchez celui du premier."),
                (0.5 ** (68 / 60), "Le plus long recul ne vaut pas $2M$ avec ce calendrier."),
            ],
        ),
        hints=[
            "Quel est le recul du premier patient inclus ?",
            "La courbe reportée estime la survie au plus long recul, et $S(x) = 0{,}5^{x/60}$.",
        ],
        correction=r"""Les reculs vont de 22 à 46 mois. La courbe s'arrête donc vers 46 mois, et sa
            dernière valeur estime

            $$
            S(46) = 0{,}5^{46/60} \approx @{answer:.3f}.
            $$

            Le biais persiste, bien que $M > t/2$. Ce qui compte est que le plus long recul atteigne
            l'horizon ; cela ne s'écrit $2M \ge t$ que dans le modèle du chapitre.""",
    ),
]
