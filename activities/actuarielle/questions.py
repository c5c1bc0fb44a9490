"""Les questions du chapitre 2."""

import numpy as np

import survlib as sl
from survlib.course.authoring import Choice, Gaps, Grid, Number, Question, markdown_table

# Une cohorte fictive de 200 sujets, tous sortis avant 24 mois.
breaks, d, w = np.arange(0, 25, 6), np.array([36, 27, 14, 6]), np.array([40, 32, 18, 27])
table = sl.life_table_from_counts(d, w, breaks)
n, exposed = table.entering, table.entering - w / 2
periods = [f"{a}–{a + 6}" for a in breaks[:-1]]

# Un grand effectif, et peu de décès.
large = sl.life_table_from_counts([16], [4000], [0, 1], n=10_000).to_frame()

# Les lignes imprimées d'une autre table fictive, et la survie à sa dernière borne.
years, printed, last_q = np.arange(0, 9, 2), np.array([1, 0.8, 0.6, 0.45]), 0.2
curve = np.append(printed, printed[-1] * (1 - last_q))
other = markdown_table(
    {"années": [f"{a}–{a + 2}" for a in years[:-1]], "q": 1 - curve[1:] / printed}
    | {"survie au début": printed},
    ".2f",
)


def at_start(q: np.ndarray) -> np.ndarray:
    """La survie au début de chaque intervalle, pour ces quotients."""
    return np.append(1, np.cumprod(1 - q)[:-1])


RATE_AS_PROBABILITY = r"""Vous retirez aussi la moitié des décès. Le rapport $d/(n - w/2 - d/2)$
    est un taux multiplié par la largeur, et non une probabilité."""

QUESTIONS = [
    Question(
        name="quotient",
        title="Un intervalle",
        level=1,
        statement="""Au début d'une année, 150 assurés sont présents. Pendant l'année, 24 meurent et
            36 sont censurés. Quel est le quotient de mortalité estimé par la méthode
            actuarielle ?""",
        form=Number(
            24 / (150 - 36 / 2),
            0.001,
            [
                (24 / 150, "Vous comptez les sujets censurés comme exposés toute l'année."),
                (24 / (150 - 36), "Vous ôtez les sujets censurés, qui ont pourtant été exposés."),
                (
                    24 / (150 - 36 / 2 - 24 / 2),
                    "Vous retirez aussi la moitié des décès. Or le sort d'un assuré décédé est "
                    "connu pour toute l'année : il compte en entier.",
                ),
                (1 - 24 / (150 - 36 / 2), r"C'est $\hat p$, la probabilité de passer l'année."),
            ],
        ),
        hints=["Chaque sujet censuré compte pour une moitié, et chaque autre pour un."],
        correction=r"""L'effectif exposé est $150 - 36/2 = 132$, et le quotient
            $24/132 \approx @{answer:.3f}$. Les assurés décédés comptent en entier, car leur sort à
            la fin de l'année est connu.""",
    ),
    Question(
        name="table",
        title="Remplir une table",
        level=1,
        statement="""Une cohorte fictive de 200 sujets a donné, par intervalle de six mois, d décès
            et w censures. Calculez le nombre n de présents et la survie, tous deux **au début** de
            chaque intervalle.""",
        form=Grid(
            {"mois": periods, "d": d, "w": w, "n": n, "survie": table(breaks[:-1])},
            {"n": 0, "survie": 0.001},
            [
                (
                    {"survie": table(breaks[1:])},
                    "Vous donnez la survie à la fin de l'intervalle. La première "
                    "ligne doit valoir 1.",
                ),
                ({"survie": at_start(d / (exposed - d / 2))}, RATE_AS_PROBABILITY),
                (
                    {"survie": at_start(d / n)},
                    "Le dénominateur du quotient est $n - w/2$, et non $n$.",
                ),
                (
                    {"survie": np.append(1, (1 - d / exposed)[:-1])},
                    r"Vous donnez le dernier facteur $\hat p$ : la survie est le produit de tous.",
                ),
                (
                    {"n": exposed},
                    "Votre colonne est l'effectif exposé $n - w/2$ ; on demande les présents.",
                ),
            ],
        ),
        hints=[
            "D'une ligne à la suivante, on perd tous les décès et toutes les censures.",
            "La survie d'une ligne est celle de la précédente, multipliée par son "
            "$1 - d/(n - w/2)$.",
        ],
        correction="""Nous calculons les présents de proche en proche, puis les exposés et les
            quotients. Le quotient d'une ligne sert à la survie de la ligne suivante.

            @{table}""",
        values={
            "table": markdown_table(
                {"mois": periods, "n": n, "exposés": exposed, "q": d / exposed}
                | {"survie": table(breaks[:-1])},
                {"exposés": ".1f", "q": ".3f", "survie": ".3f"},
            )
        },
    ),
    Question(
        name="risque",
        title="Le risque dans un intervalle",
        level=2,
        statement="""Entre 6 et 12 mois, une table compte 124 présents, 27 décès et 32 censures. La
            survie à 6 mois vaut 0,8. Estimez le risque instantané, par mois, au milieu de cet
            intervalle.""",
        form=Number(
            table.to_frame().hazard[1],
            0.0005,
            [
                (
                    d[1] / exposed[1],
                    "C'est le quotient : une probabilité sur six mois, sans unité.",
                ),
                (
                    d[1] / exposed[1] / 6,
                    "Les sujets décédés ne vivent en moyenne que la moitié de l'intervalle.",
                ),
                (6 * table.to_frame().hazard[1], "Il reste à diviser par la largeur, de six mois."),
                (
                    table.to_frame().density[1],
                    "C'est la densité, qui rapporte les décès à la cohorte de départ.",
                ),
            ],
        ),
        hints=[
            "Un taux est un nombre de décès divisé par un temps vécu.",
            "Ceux qui sortent, par décès ou par censure, vivent en moyenne trois mois sur les six.",
        ],
        correction=r"""Le temps d'exposition est $6 \times (124 - 32/2 - 27/2)$, soit @{time}
            personnes-mois. Le risque vaut $27/@{time} \approx @{answer:.4f}$ par mois. La survie à
            6 mois ne sert pas : le risque ne concerne que les survivants.""",
        values={"time": 6 * (exposed[1] - d[1] / 2)},
    ),
    Question(
        name="precision-du-taux",
        title="La précision d'un taux",
        level=2,
        statement="""Dans un intervalle d'un an, une table fictive compte 10 000 présents, 16 décès
            et 4000 censures. Quel est le rapport de l'erreur type du risque estimé à ce risque
            lui-même ?""",
        form=Number(
            large.hazard_se[0] / large.hazard[0],
            0.002,
            [
                (
                    1 / np.sqrt(10_000 - 4000 / 2),
                    "La précision relative d'un taux dépend du nombre de décès, et non de "
                    "l'effectif.",
                ),
                (1 / 16, "C'est la variance de l'erreur relative : prenez sa racine carrée."),
                (large.hazard_se[0], "C'est l'erreur type elle-même : divisez-la par le risque."),
            ],
        ),
        hints=[r"Le quotient est très petit. Que devient alors la formule de $\se(\hat\lambda)$ ?"],
        correction=r"""Le risque vaut @{rate:.4f} par an, et $(h\hat\lambda/2)^2$ est négligeable
            devant 1. Le rapport se réduit à $1/\sqrt d$, soit @{answer:.2f} : malgré les 10 000
            présents, ce taux est mal connu, car il ne repose que sur 16 décès.""",
        values={"rate": large.hazard[0]},
    ),
    Question(
        name="mediane",
        title="La médiane d'une table",
        level=2,
        statement="""Voici une table actuarielle fictive.

            @{other}

            Estimez la durée médiane.""",
        form=Number(
            float(np.interp(0.5, curve[::-1], years[::-1])),
            0.01,
            [
                (
                    float(np.interp(0.5, printed[::-1], years[:0:-1])),
                    "Vous placez chaque survie à la fin de son intervalle, or la table "
                    "la donne au début.",
                ),
                (
                    float(np.interp(0.5, printed[::-1], [4, 3, 2, 1])),
                    "Vous interpolez entre les numéros des lignes, qui ne sont pas des temps.",
                ),
                (
                    years[curve <= 0.5][0],
                    "La courbe actuarielle est affine entre deux bornes : il faut interpoler.",
                ),
                (
                    4 + (0.6 - 0.5) / (0.6 - 0.45),
                    "La fraction parcourue doit être multipliée par la largeur, qui "
                    "est de deux ans.",
                ),
            ],
            unit="années",
        ),
        hints=[
            "Placez d'abord la survie 1 en face du temps 0, puis cherchez où la courbe passe 0,5."
        ],
        correction=r"""La survie vaut 0,60 à 4 ans et 0,45 à 6 ans. Sur ce segment, elle atteint 0,5
            au temps

            $$
            4 + 2 \times \frac{0{,}60 - 0{,}50}{0{,}60 - 0{,}45} \approx @{answer:.2f}.
            $$""",
        values={"other": other},
    ),
    Question(
        name="moyenne",
        title="Le dernier trapèze",
        level=2,
        statement="""Dans cette table fictive, plus personne n'est suivi après 8 ans.

            @{other}

            Estimez la durée moyenne restreinte à 8 ans.""",
        form=Number(
            np.trapezoid(curve, years),
            0.01,
            [
                (
                    np.trapezoid(np.append(printed, 0), years),
                    "Vous fermez la courbe à 0. Ne plus être suivi, ce n'est pas être mort.",
                ),
                (
                    np.trapezoid(printed, years[:-1]),
                    "Il manque le dernier intervalle : son quotient donne la survie à 8 ans.",
                ),
                (
                    np.trapezoid(np.append(printed, printed[-1]), years),
                    "La survie baisse encore pendant le dernier intervalle, dont "
                    "$q$ n'est pas nul.",
                ),
                (2 * printed.sum(), "La courbe est affine par morceaux : sommez des trapèzes."),
                (np.trapezoid(curve), "Chaque trapèze a une largeur de deux ans."),
            ],
            unit="années",
        ),
        hints=[
            "Quatre trapèzes demandent cinq hauteurs, et la table n'en imprime que quatre.",
            r"La dernière est $\hat S(8) = \hat S(6)\,(1 - \hat q)$.",
        ],
        correction=r"""La survie à 8 ans vaut $0{,}45 \times 0{,}80 = @{last:.2f}$. Les quatre
            trapèzes ont pour aires @{areas:.2f}, soit @{answer:.2f} ans en tout. Ce n'est pas
            l'espérance de vie, puisque la courbe n'a pas atteint 0.""",
        values={"other": other, "last": curve[-1], "areas": curve[:-1] + curve[1:]},
    ),
    Question(
        name="hypotheses",
        title="Quand les hypothèses sont fausses",
        level=2,
        statement="""Une table annuelle suit des patients opérés. La première année, personne n'est
            censuré, et presque tous les décès ont lieu le premier mois. La deuxième année, on
            compte des décès et de nombreuses censures, qui ont toutes lieu le dernier jour.
            Quelles affirmations sont justes ?""",
        form=Choice(
            [
                "La table surestime la survie à six mois.",
                "La table surestime le quotient de la deuxième année.",
            ],
            [
                (
                    "La survie à un an est biaisée, car les décès ne sont pas uniformes.",
                    "Sans censure, $d/n$ est une vraie proportion, où que tombent les décès.",
                ),
                (
                    "La table surestime la survie à deux ans.",
                    """Elle ôte du dénominateur des sujets exposés toute l'année : le quotient est
                    trop grand, et la survie trop petite.""",
                ),
                (
                    "Une cohorte dix fois plus grande corrigerait ces défauts.",
                    "Ce sont des biais : il faut des intervalles plus courts, et non "
                    "plus de sujets.",
                ),
            ],
        ),
        hints=["Distinguez ce qui se lit aux bornes de ce qui se lit entre les bornes."],
        correction="""La survie à un an est une simple proportion. Mais le segment qui y conduit
            étale sur l'année les décès du premier mois, et passe donc trop haut à six mois. La
            deuxième année, les sujets censurés ont été exposés jusqu'au bout : le bon quotient est
            $d/n$, et $d/(n - w/2)$ est trop grand.""",
    ),
    Question(
        name="population",
        title="De qui parle la table ?",
        level=2,
        statement="""Une enquête fictive recrute, à 16 ans, des jeunes qui n'ont jamais fumé, et les
            suit jusqu'à leur première cigarette. Un tiers sont censurés avant 20 ans. La table
            donne une survie de 0,80 à 20 ans, et nous admettons ses hypothèses. Que peut-on en
            conclure, aux fluctuations d'échantillonnage près ?""",
        form=Choice(
            ["Parmi les jeunes qui n'ont jamais fumé à 16 ans, 20 % essaient avant 20 ans."],
            [
                (
                    "Parmi tous les jeunes de cette génération, 20 % ont déjà fumé à 20 ans.",
                    "Ceux qui avaient fumé avant 16 ans n'ont pas été recrutés.",
                ),
                (
                    "Parmi les jeunes qui n'ont jamais fumé à 16 ans, 20 % sont fumeurs à 20 ans.",
                    "L'événement est la première cigarette : la table ignore qui a continué.",
                ),
                (
                    "L'enquête a enregistré une première cigarette avant 20 ans chez 20 % des "
                    "jeunes recrutés.",
                    "Elle en a enregistré moins : la table estime aussi celles qui suivent une "
                    "censure.",
                ),
            ],
        ),
        hints=["Demandez-vous qui a pu entrer dans la cohorte, puis quel est l'événement."],
        correction=r"""La table estime $\P(T > 20 \mid T > 16)$, où $T$ est l'âge à la première
            cigarette. Pour parler de toute la génération, il faudrait multiplier par
            $\P(T > 16)$, que l'enquête ne donne pas. Une première cigarette ne fait pas non plus un
            fumeur. Enfin, les 20 % comprennent des événements que la censure a cachés.""",
    ),
    Question(
        name="erreur-type",
        title="L'erreur type de la survie",
        level=3,
        statement="""Sur 200 sujets, le premier intervalle d'une table compte 36 décès et 40
            censures ; le deuxième, 27 décès et 32 censures. Quelle est l'erreur type de la survie
            à la fin du deuxième intervalle ?""",
        form=Number(
            float(table.std_error(12)),
            0.0005,
            [
                (
                    float(table.std_error(12) / table(12)),
                    r"C'est l'erreur relative $\hat\gamma$ : multipliez-la par la survie.",
                ),
                (
                    table(12) * np.sqrt(np.sum((d / (n * (n - d)))[:2])),
                    "La formule emploie les effectifs exposés $n - w/2$, et non les présents.",
                ),
                (
                    table(12) * np.sqrt(d[1] / (exposed[1] * (exposed[1] - d[1]))),
                    "L'erreur du premier intervalle se transmet : il faut sommer les deux termes.",
                ),
                (
                    table(12) * np.sum(np.sqrt(d / (exposed * (exposed - d)))[:2]),
                    "Ce sont les variances des erreurs relatives qui s'ajoutent, "
                    "non leurs racines.",
                ),
            ],
        ),
        hints=[
            "Calculez les deux effectifs exposés $n'$, puis la survie.",
            r"La variance de l'erreur relative est la somme des $d/[n'(n' - d)]$.",
        ],
        correction=r"""Les effectifs exposés sont @{first} et @{second}, et la survie vaut
            @{s:.1f}. Son erreur type est

            $$
            @{s:.1f} \sqrt{\frac{36}{@{first} \times @{r1}} + \frac{27}{@{second} \times @{r2}}}
            \approx @{answer:.4f}.
            $$""",
        values={"first": exposed[0], "second": exposed[1], "s": table(12)}
        | {"r1": exposed[0] - d[0], "r2": exposed[1] - d[1]},
    ),
    Question(
        name="limite",
        title="Ce que vaut la règle de la moitié",
        level=3,
        statement=r"""Pour un sujet présent au début d'un intervalle, $T$ et $C$ sont indépendants.
            Ils tombent dans l'intervalle avec les probabilités $q > 0$ et $c > 0$, et y suivent
            alors la loi uniforme. Cherchez la limite de $\hat q = d/(n - w/2)$ quand la cohorte
            grandit.""",
        form=Gaps(
            [
                (
                    "La proportion $d/n$ d'événements observés tend vers…",
                    Choice(
                        "$q(1 - c/2)$",
                        [
                            ("$q$", "Un événement qui suit la censure n'est pas observé."),
                            (
                                "$q(1 - c)$",
                                """Quand $T$ et $C$ tombent tous deux dans l'intervalle, l'événement
                                est observé une fois sur deux.""",
                            ),
                        ],
                    ),
                ),
                (
                    "La proportion $w/n$ de censures observées tend vers…",
                    Choice(
                        "$c(1 - q/2)$",
                        [
                            (
                                "$c$",
                                "Une censure qui suit l'événement n'est pas observée non plus.",
                            ),
                            (
                                "$c(1 - q)$",
                                "Un sujet peut être censuré avant un événement du même intervalle.",
                            ),
                        ],
                    ),
                ),
                (
                    r"La limite de $\hat q$ est donc…",
                    Choice(
                        "inférieure à $q$",
                        [
                            (
                                "exactement égale à $q$",
                                "Le dénominateur tend vers $1 - c/2 + cq/4$, et non "
                                "vers $1 - c/2$.",
                            ),
                            (
                                "supérieure à $q$",
                                "Le terme $cq/4$ s'ajoute au dénominateur : il "
                                "diminue le quotient.",
                            ),
                        ],
                    ),
                ),
            ]
        ),
        hints=["Si $T$ et $C$ tombent tous deux dans l'intervalle, lequel vient en premier ?"],
        correction=r"""Avec la probabilité $qc$, les deux temps tombent dans l'intervalle, et chacun
            cache l'autre une fois sur deux. Donc $d/n$ tend vers $q - qc/2$, $w/n$ vers $c - qc/2$,
            et $\hat q$ vers

            $$
            \frac{q\,(1 - c/2)}{1 - c/2 + c\,q/4} < q.
            $$

            L'erreur relative, de l'ordre de $cq/4$, disparaît avec des intervalles courts.""",
    ),
    Question(
        name="echeance",
        title="Des départs à date fixe",
        level=3,
        statement="""Un portefeuille fictif compte 400 assurés le 1er janvier. Les contrats ne se
            résilient que le 1er avril, et 160 assurés partent ce jour-là. On observe 30 décès dans
            l'année. Adaptez le raisonnement qui conduit à la règle de la moitié, avec la même
            approximation, pour estimer le quotient de mortalité annuel.""",
        form=Number(
            30 / (400 - 160 * 3 / 4),
            0.002,
            [
                (
                    30 / (400 - 160 / 2),
                    "La moitié vient de H1, or ces départs ne sont pas répartis sur l'année.",
                ),
                (
                    30 / (400 - 160 / 4),
                    "Vous retirez le trimestre observé. Il faut retirer la part de l'année qui ne "
                    "l'a pas été.",
                ),
                (30 / (400 - 160), "Les partants ont tout de même été exposés un trimestre."),
                (30 / 400, "Les décès des partants après le 1er avril ne sont pas observés."),
            ],
        ),
        hints=[
            "Sans départs, nous attendrions $nq$ décès. Combien nous échappent chez les partants ?",
            "Il reste à chacun trois quarts d'année, où il meurt avec une probabilité d'environ "
            "$3q/4$.",
        ],
        correction=r"""Les décès attendus sont les décès observés, plus ceux des partants pendant
            les trois derniers trimestres : $nq \approx d + 3wq/4$. Donc

            $$
            \hat q = \frac{30}{400 - 160 \times 3/4} \approx @{answer:.3f}.
            $$

            Chaque partant compte pour le quart d'année où il a été observé. La règle de la moitié
            donnerait @{half:.3f}, et sous-estimerait ici la mortalité.""",
        values={"half": 30 / (400 - 160 / 2)},
    ),
]
