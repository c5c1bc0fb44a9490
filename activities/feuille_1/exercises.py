"""Feuille 1 : décrire des durées."""

from typing import Any

import numpy as np

import survlib as sl
from survlib.course.authoring import Exercise, FloatArray

Pair = tuple[FloatArray, FloatArray]
Triple = tuple[FloatArray, FloatArray, FloatArray]


def trial(**arguments: Any) -> dict[str, Any]:
    """Les arguments d'un essai, les listes devenant des tableaux."""
    return {name: np.array(x) if isinstance(x, list) else x for name, x in arguments.items()}


def participation(origin: FloatArray, news: FloatArray, dead: FloatArray, closing: float) -> Pair:
    return np.minimum(news, closing) - origin, dead * (news <= closing)


def cumulative_hazard(breaks: FloatArray, hazards: FloatArray, t: FloatArray) -> FloatArray:
    return np.interp(t, breaks, np.append(0, np.cumsum(hazards * np.diff(breaks))))


def life_table(n: int, d: FloatArray, w: FloatArray, breaks: FloatArray) -> Pair:
    table = sl.life_table_from_counts(d, w, breaks, n=n)
    return np.asarray(table(breaks)), table.to_frame().hazard.to_numpy()


def with_quotient(
    n: int, d: FloatArray, w: FloatArray, breaks: FloatArray, removed: FloatArray
) -> Pair:
    """La table dont le quotient ôte ``removed`` des présents ; son risque reste juste."""
    entering = sl.life_table_from_counts(d, w, breaks, n=n).entering
    return np.append(1, np.cumprod(1 - d / (entering - removed))), life_table(n, d, w, breaks)[1]


def quotient_as_hazard(n: int, d: FloatArray, w: FloatArray, breaks: FloatArray) -> Pair:
    table = sl.life_table_from_counts(d, w, breaks, n=n)
    return np.asarray(table(breaks)), table.to_frame().q.to_numpy()


def counts(time: FloatArray, event: FloatArray, **options: Any) -> tuple[FloatArray, ...]:
    """Les t_j, n_j, d_j et w_j des seuls temps d'événement."""
    table = sl.risk_table(time, event, **options)
    columns = table.time, table.at_risk, table.events, table.censored
    return tuple(column[table.events > 0] for column in columns)


def recounted(time: FloatArray, event: FloatArray, *, n: str = "", d: str = "") -> Triple:
    """La table des risques, avec une façon fausse de compter n ou d."""
    t, at_risk, events, tied = counts(time, event)
    wrong_n = {"": at_risk, "strict": at_risk - events - tied, "censored first": at_risk - tied}
    return t, wrong_n[n], events + tied if d == "all exits" else events


def every_time(time: FloatArray, event: FloatArray) -> Triple:
    table = sl.risk_table(time, event)
    return table.time, table.at_risk, table.events


def staircase(jumps: FloatArray, survival: FloatArray, t: FloatArray) -> FloatArray:
    return np.append(1, survival)[np.sum(jumps <= t[:, None], axis=1)]


def grouped(time: FloatArray, event: FloatArray, weights: FloatArray | None) -> Pair:
    km = sl.kaplan_meier(time, event, weights=weights)
    return km.event_times, np.asarray(km(km.event_times))


def censored_first(time: FloatArray, event: FloatArray, weights: FloatArray) -> Pair:
    t, n, d, w = counts(time, event, weights=weights)
    return t, np.cumprod(1 - d / (n - w), dtype=float)


def one_row_late(time: FloatArray, event: FloatArray, weights: FloatArray) -> Pair:
    t, survival = grouped(time, event, weights)
    return t, np.append(1, survival[:-1])


def factors_only(time: FloatArray, event: FloatArray, weights: FloatArray) -> Pair:
    t, n, d, _ = counts(time, event, weights=weights)
    return t, np.asarray(1 - d / n)


def conditional(
    entry: FloatArray | None, time: FloatArray, event: FloatArray, a: float, b: float
) -> float:
    t, n, d, _ = counts(time, event, entry=entry)
    return float(np.prod((1 - d / n)[(a <= t) & (t <= b)]))


def masses(time: FloatArray, event: FloatArray) -> FloatArray:
    km = sl.kaplan_meier(time, event)
    return np.asarray(event * km(np.maximum(time - 0.01, 0)) / km.table.at_risk_at(time))


def whole_steps(time: FloatArray, event: FloatArray) -> FloatArray:
    return masses(time, event) * ((time == time[:, None]) @ event)


def in_data_order(time: FloatArray, event: FloatArray) -> FloatArray:
    weights = np.full(time.size, 1 / time.size)
    for i in np.flatnonzero(event == 0):
        heirs = time > time[i]
        weights[heirs] += weights[i] / heirs.sum()
        weights[i] = 0
    return weights


EXERCISES = [
    Exercise(
        name="participation",
        cases={
            "un décès et un perdu de vue": trial(
                origine=[0, 30], nouvelles=[200, 120], mort=[1, 0], point=365
            ),
            "des nouvelles après la date de point": trial(
                origine=[10, 50, 90], nouvelles=[400, 500, 300], mort=[1, 0, 1], point=365
            ),
            "un décès le jour de la date de point, un autre le jour de l'origine": trial(
                origine=[100, 40, 0], nouvelles=[365, 40, 365], mort=[1, 1, 0], point=365
            ),
            "une autre date de point, et aucun décès observé": trial(
                origine=[5, 90, 20], nouvelles=[91, 140, 60], mort=[1, 0, 0], point=90
            ),
            "une étude de deux ans": trial(
                origine=[0, 200], nouvelles=[500, 800], mort=[1, 1], point=730
            ),
        },
        outputs=["le temps de participation", "l'indicatrice"],
        reference=participation,
        mistakes=[
            (
                lambda o, news, dead, point: (news - o, dead),
                "vous suivez les sujets au-delà de la date de point.",
            ),
            (
                lambda o, news, dead, point: (np.minimum(news, point) - o, dead),
                "un décès postérieur à la date de point doit devenir une censure.",
            ),
            (
                lambda o, news, dead, point: (np.minimum(news, point) - o, dead * (news < point)),
                "un décès survenu le jour même de la date de point est observé.",
            ),
            (
                lambda o, news, dead, point: (
                    np.where(dead * (news <= point), news, point) - o,
                    dead * (news <= point),
                ),
                "vous prolongez les perdus de vue jusqu'à la date de point : c'est leur recul.",
            ),
            (
                lambda o, news, dead, point: participation(0 * o, news, dead, point),
                "vous rendez la date de sortie ; il reste à lui retrancher la date d'origine.",
            ),
            (
                lambda o, news, dead, point: participation(o - 1, news, dead, point),
                "vous comptez un jour de trop : une durée est la différence de deux dates.",
            ),
        ],
        hints=[
            "`np.minimum` compare un tableau à un nombre, élément par élément.",
            "L'indicatrice demande deux conditions, à relier par `&` entre parenthèses.",
        ],
    ),
    Exercise(
        name="risque",
        cases={
            "un risque constant": trial(bornes=[0, 10], risques=[0.2], t=[0, 1, 5]),
            "trois intervalles inégaux": trial(
                bornes=[0, 1, 3, 10], risques=[1.5, 0.2, 0.05], t=[0.5, 2, 8]
            ),
            "un risque nul, et des temps égaux aux bornes": trial(
                bornes=[0, 2, 5, 6], risques=[0.1, 0, 2], t=[6, 2, 5, 2]
            ),
            "des bornes non entières, et une survie qui reste d'abord à 1": trial(
                bornes=[0, 0.5, 1.25], risques=[0, 3], t=[0.25, 1, 0.5]
            ),
        },
        outputs=["la survie"],
        reference=lambda a, rates, t: np.exp(-cumulative_hazard(a, rates, t)),
        mistakes=[
            (cumulative_hazard, "vous rendez le risque cumulé Λ ; la survie est exp(−Λ)."),
            (
                lambda a, rates, t: 1 - cumulative_hazard(a, rates, t),
                "1 − Λ n'approche exp(−Λ) que si le risque cumulé est petit.",
            ),
            (
                lambda a, rates, t: np.exp(-rates[np.searchsorted(a[1:], t)] * t),
                "vous appliquez depuis l'origine le risque du seul intervalle qui contient t.",
            ),
            (
                lambda a, rates, t: np.exp(-cumulative_hazard(a, rates / np.diff(a), t)),
                "chaque risque doit être multiplié par le temps passé dans son intervalle.",
            ),
        ],
        hints=[
            r"Calculez d'abord $\Lambda$ aux bornes : c'est une somme d'aires de rectangles.",
            r"Entre deux bornes, $\Lambda$ est affine, et `np.interp` l'évalue exactement.",
        ],
    ),
    Exercise(
        name="actuarielle",
        cases={
            "un intervalle sans censure": trial(effectif=100, d=[60], w=[0], bornes=[0, 1]),
            "l'exemple miniature": trial(effectif=10, d=[2, 2], w=[3, 2], bornes=[0, 5, 10]),
            "des largeurs inégales, et un intervalle sans événement": trial(
                effectif=80, d=[12, 0, 9], w=[5, 20, 34], bornes=[0, 1, 4, 12]
            ),
            "aucun événement": trial(effectif=7, d=[0, 0], w=[2, 1], bornes=[0, 2, 4]),
            "des intervalles courts, et une survie qui tombe à 0": trial(
                effectif=6, d=[2, 3], w=[1, 0], bornes=[0, 0.5, 0.75]
            ),
        },
        outputs=["la survie", "le risque"],
        reference=life_table,
        mistakes=[
            (
                lambda n, d, w, a: with_quotient(n, d, w, a, (w + d) / 2),
                "votre quotient ôte la moitié des décès : c'est un taux, et non une probabilité.",
            ),
            (
                lambda n, d, w, a: with_quotient(n, d, w, a, 0 * w),
                "votre quotient compte les sujets censurés en entier, et non pour moitié.",
            ),
            (quotient_as_hazard, "vous rendez le quotient q à la place du risque."),
            (
                lambda n, d, w, a: life_table(n, d, w, np.arange(len(a), dtype=float)),
                "le temps d'exposition doit être multiplié par la largeur de l'intervalle.",
            ),
            (
                lambda n, d, w, a: (life_table(n, d, w, a)[0][1:], life_table(n, d, w, a)[1]),
                "il manque la survie à la première borne, qui vaut 1.",
            ),
            (
                lambda n, d, w, a: life_table(int(np.sum(d + w)), d, w, a),
                "l'effectif initial n'est pas la somme des sorties : des sujets peuvent rester.",
            ),
        ],
        hints=[
            "Les présents sont l'effectif initial, moins les sorties des intervalles précédents.",
            "Le quotient a pour dénominateur $n - w/2$, et le risque $h\\,(n - w/2 - d/2)$.",
        ],
    ),
    Exercise(
        name="table-des-risques",
        cases={
            "des temps distincts": trial(temps=[1, 3, 4, 7, 9], evenement=[1, 0, 1, 1, 0]),
            "des temps en désordre, dont 0": trial(temps=[6, 0, 8, 2], evenement=[1, 1, 1, 0]),
            "des événements et des censures ex æquo": trial(
                temps=[5, 2, 5, 9, 5, 2, 7], evenement=[1, 1, 0, 0, 1, 0, 1]
            ),
            "des temps non entiers, et aucun survivant": trial(
                temps=[1.5, 0.25, 1.75, 1.75], evenement=[1, 1, 1, 1]
            ),
            "aucun événement": trial(temps=[4, 2], evenement=[0, 0]),
        },
        outputs=["les temps", "les effectifs à risque", "les nombres d'événements"],
        reference=recounted,
        mistakes=[
            (
                lambda x, e: recounted(x, e, n="strict"),
                "les sujets qui sortent en t sont encore à risque en t : l'inégalité est large.",
            ),
            (
                lambda x, e: recounted(x, e, n="censored first"),
                "vous retirez les censures ex æquo avant les événements.",
            ),
            (
                lambda x, e: recounted(x, e, d="all exits"),
                "vous comptez les censures ex æquo parmi les événements.",
            ),
            (
                lambda x, e: recounted(x[e == 1], e[e == 1]),
                "vous avez supprimé les sujets censurés, qui sont à risque jusqu'à leur sortie.",
            ),
            (every_time, "un temps où l'on n'observe que des censures n'a pas de ligne."),
        ],
        hints=[
            "`np.unique(..., return_counts=True)` trie des valeurs et compte leurs répétitions.",
            "Pour $n_j$, comptez les temps supérieurs ou égaux à $t_j$, censurés ou non.",
        ],
    ),
    Exercise(
        name="escalier",
        cases={
            "entre les marches": trial(sauts=[2, 6, 10], survie=[0.8, 0.5, 0.2], t=[3, 7, 9]),
            "avant la première marche et après la dernière": trial(
                sauts=[2, 6, 10], survie=[0.8, 0.5, 0.2], t=[12, 0, 1.5]
            ),
            "exactement sur les marches, dont une au temps 0": trial(
                sauts=[0, 4, 5], survie=[0.9, 0.6, 0], t=[4, 0, 5, 4]
            ),
            "des marches à des temps non entiers": trial(
                sauts=[0.5, 1.25], survie=[0.75, 0.25], t=[1, 1.25, 0.25, 1.2]
            ),
            "une courbe sans aucune marche": trial(sauts=[], survie=[], t=[0, 3]),
        },
        outputs=["la survie"],
        reference=staircase,
        mistakes=[
            (
                lambda jumps, s, t: staircase(jumps, s, t - 1e-9),
                "vous lisez la limite à gauche ; en un temps d'événement, la marche est descendue.",
            ),
            (
                lambda jumps, s, t: np.interp(t, jumps, s),
                "vous interpolez, alors que la courbe est constante entre deux marches.",
            ),
            (
                lambda jumps, s, t: s[np.searchsorted(jumps, t, side="right") - 1],
                "avant la première marche, l'indice −1 désigne la dernière valeur au lieu de 1.",
            ),
            (
                lambda jumps, s, t: s[np.minimum(np.searchsorted(jumps, t), len(s) - 1)],
                "vous lisez la marche suivante au lieu de la précédente.",
            ),
        ],
        hints=[
            "Placez la valeur 1 devant les survies : il reste à compter les marches descendues.",
            '`np.searchsorted(sauts, t, side="right")` compte les sauts inférieurs ou égaux à `t`.',
        ],
    ),
    Exercise(
        name="kaplan-meier",
        cases={
            "un sujet par ligne": trial(
                temps=[1, 2, 4, 6], evenement=[1, 0, 1, 0], effectif=[1, 1, 1, 1]
            ),
            "des effectifs, et des censures ex æquo": trial(
                temps=[1, 1, 3, 3, 5], evenement=[0, 1, 1, 0, 0], effectif=[6, 4, 2, 4, 4]
            ),
            "des lignes répétées, en désordre, et une courbe qui tombe à 0": trial(
                temps=[8, 2, 5, 2, 3], evenement=[1, 1, 1, 1, 0], effectif=[2, 3, 1, 4, 5]
            ),
            "des temps non entiers, dont 0": trial(
                temps=[0.5, 0, 0.75, 0.5], evenement=[1, 1, 0, 1], effectif=[2, 1, 4, 3]
            ),
            "plusieurs lignes de censures à la date d'un événement": trial(
                temps=[4, 4, 6, 4], evenement=[0, 1, 1, 0], effectif=[3, 2, 1, 5]
            ),
            "aucun événement": trial(temps=[3, 5], evenement=[0, 0], effectif=[2, 7]),
        },
        outputs=["les temps", "la survie"],
        reference=grouped,
        mistakes=[
            (lambda x, e, _: grouped(x, e, None), "vous comptez les lignes, et non les sujets."),
            (censored_first, "les sujets censurés en t sont encore à risque en t."),
            (one_row_late, "votre produit s'arrête avant t : il a une ligne de retard."),
            (factors_only, "vous rendez les facteurs 1 − d/n, sans les multiplier entre eux."),
        ],
        hints=[
            "Là où vous comptiez des lignes, additionnez leurs effectifs.",
            "`effectif[temps >= u].sum()` est l'effectif à risque en `u` ; finissez "
            "par `np.cumprod`.",
        ],
    ),
    Exercise(
        name="entrees-tardives",
        cases={
            "tous présents dès l'origine": trial(
                entree=[0, 0, 0, 0], sortie=[2, 3, 5, 8], evenement=[1, 0, 1, 0], a=0, b=6
            ),
            "des entrées tardives": trial(
                entree=[0, 0, 1, 4, 4], sortie=[3, 9, 6, 7, 10], evenement=[1, 0, 1, 1, 0], a=0, b=8
            ),
            "une entrée ex æquo avec un décès, et des décès en a et en b": trial(
                entree=[70, 70, 72, 75, 76, 77, 79],
                sortie=[75, 82, 78, 80, 77, 90, 85],
                evenement=[1, 0, 1, 1, 0, 0, 1],
                a=75,
                b=80,
            ),
            "un ensemble à risque qui se vide avant a": trial(
                entree=[60, 65, 66, 68], sortie=[62, 72, 80, 78], evenement=[1, 1, 0, 1], a=70, b=75
            ),
            "aucun événement entre a et b": trial(
                entree=[0, 1, 2], sortie=[3, 9, 5], evenement=[1, 1, 0], a=4, b=7
            ),
            "a égale b, avec deux décès et une censure ex æquo": trial(
                entree=[1, 0, 2, 0, 1.5],
                sortie=[2.5, 4, 2.5, 2.5, 3],
                evenement=[1, 1, 0, 1, 0],
                a=2.5,
                b=2.5,
            ),
            "un décès peu avant a, et une entrée peu après un décès": trial(
                entree=[3.75, 0, 1, 0], sortie=[6, 2.25, 3.5, 5], evenement=[0, 1, 1, 0], a=2.5, b=4
            ),
            "une courbe qui tombe à 0 entre a et b": trial(
                entree=[0, 1, 6], sortie=[2, 4, 9], evenement=[0, 1, 0], a=1, b=8
            ),
        },
        outputs=["la survie conditionnelle"],
        reference=conditional,
        mistakes=[
            (
                lambda _, x, e, a, b: conditional(None, x, e, a, b),
                "vous comptez les sujets à risque avant leur entrée.",
            ),
            (
                lambda entry, x, e, a, b: conditional(np.maximum(entry - 0.01, 0), x, e, a, b),
                "un sujet qui entre en t n'est pas encore à risque en t.",
            ),
            (
                lambda entry, x, e, a, b: conditional(entry, x, e, a + 0.01, b),
                "la condition est T ≥ a : les événements du temps a entrent dans le produit.",
            ),
            (
                lambda entry, x, e, a, b: conditional(entry, x, e, a, b - 0.01),
                "on demande T > b : les événements du temps b entrent dans le produit.",
            ),
            (
                lambda entry, x, e, _, b: conditional(entry, x, e, 0, b),
                "votre produit garde les facteurs antérieurs à a.",
            ),
        ],
        hints=[
            r"Ne parcourez que les temps d'événement tels que $a \le t_j \le b$.",
            "Un quotient de deux survies peut donner 0/0 : multipliez directement les facteurs.",
        ],
    ),
    Exercise(
        name="poids",
        cases={
            "aucune censure": trial(temps=[1, 2, 3, 4], evenement=[1, 1, 1, 1]),
            "deux censures, dont la dernière durée": trial(
                temps=[1, 2, 3, 4, 5], evenement=[1, 0, 1, 1, 0]
            ),
            "des temps en désordre": trial(temps=[7, 1, 9, 4, 3], evenement=[1, 0, 1, 0, 1]),
            "des événements et des censures ex æquo": trial(
                temps=[2, 2, 2, 5, 5, 6, 8, 8], evenement=[0, 1, 1, 0, 0, 1, 0, 1]
            ),
            "un héritage légué à son tour, dans le désordre": trial(
                temps=[3, 5, 1, 4], evenement=[0, 1, 0, 1]
            ),
            "des temps non entiers": trial(temps=[1.5, 1.25, 0.5, 2], evenement=[1, 0, 1, 1]),
            "aucun événement": trial(temps=[2, 1, 2], evenement=[0, 0, 0]),
        },
        outputs=["le poids"],
        reference=masses,
        mistakes=[
            (lambda x, e: e / len(x), "le poids des sujets censurés n'est pas légué aux suivants."),
            (
                lambda x, e: e / e.sum(),
                "un sujet censuré ne lègue qu'aux sujets sortis après lui, censurés compris.",
            ),
            (
                lambda x, e: masses(x, e)[np.argsort(x)],
                "vous rendez les poids dans l'ordre des temps, et non dans celui des sujets.",
            ),
            (
                lambda x, e: masses(x - 0.1 * (e == 0), e),
                "un événement ex æquo avec une censure passe avant elle, et n'en hérite pas.",
            ),
            (whole_steps, "des événements ex æquo se partagent la hauteur de leur marche."),
            (
                in_data_order,
                "vous parcourez les censurés dans l'ordre des données, et non par temps croissant.",
            ),
        ],
        hints=[
            "Parcourez les sujets censurés par temps croissant : un héritage peut être "
            "légué à son tour.",
            "Les héritiers du sujet `i` sont donnés par le masque `temps > temps[i]`.",
        ],
    ),
]
