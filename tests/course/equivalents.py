"""The mutants that the grader must accept, by exercise, each with the reason why it is right.

A mutant belongs here only if it gives the solution's results on every input that the statement
allows. One that is merely hard to catch needs a new trial.
"""


def because(reason, *keys):
    return dict.fromkeys(keys, reason)


def nonnegative(what, *results):
    return because(f"{what} cannot be negative", *(f"result {i} at least 0" for i in results))


def at_most_1(what, *results):
    return because(f"{what} cannot exceed 1", *(f"result {i} at most 1" for i in results))


def in_0_1(what, *results):
    return nonnegative(what, *results) | at_most_1(what, *results)


def flag(*keys):
    return because("an indicator is 0 or 1", *keys)


def greenwood_error(result):
    return in_0_1("Greenwood's standard error, whose square is at most S(1 - S),", result)


EVENT = flag("evenement == 1 -> evenement >= 1")
CENSORED = flag("evenement == 0 -> evenement <= 0")
DEATH = flag("deces == 1 -> deces >= 1")
NO_EVENT = because("a count cannot be negative", "D == 0 -> D <= 0")
NO_PLATEAU = "the statement rules out a plateau at exactly 1/2"

EQUIVALENTS = {
    "feuille-1/participation": {
        **nonnegative("a time from an origin that precedes both dates", 1),
        **in_0_1("an indicator", 2),
        **flag("mort == 1 -> mort >= 1"),
    },
    "feuille-1/risque": in_0_1("a survival", 1),
    "feuille-1/actuarielle": in_0_1("a survival", 1) | nonnegative("a hazard", 2),
    "feuille-1/table-des-risques": nonnegative("a duration or a count", 1, 2, 3) | EVENT,
    "feuille-1/escalier": in_0_1("a survival", 1),
    "feuille-1/kaplan-meier": nonnegative("a duration", 1) | in_0_1("a survival", 2) | EVENT,
    "feuille-1/entrees-tardives": in_0_1("a survival", 1) | EVENT,
    "feuille-1/poids": {
        **in_0_1("a share of a total weight of 1", 1),
        **flag("evenement[i] == 0 -> evenement[i] <= 0"),
        "if heritiers.any(): -> if True:": "without heirs, the infinite share goes to nobody",
    },
    "feuille-2/delta": {
        **nonnegative("a standard error", 1),
        **because(
            "the statement asks for a very short chord, and only suggests its step",
            "h = 1e-06 -> h = 2e-06",
            "h = 1e-06 -> h = 5e-07",
        ),
    },
    "feuille-2/greenwood": greenwood_error(1),
    "feuille-2/nelson-aalen": nonnegative("a cumulative hazard or a variance", 1, 2, 3),
    "feuille-2/log-log": in_0_1("a positive power of a survival", 1, 2),
    "feuille-2/rothman": in_0_1("a bound of Rothman's interval", 1, 2),
    "feuille-2/quantile": {
        **nonnegative("a duration", 1),
        **because(
            "the statement puts each step on the level, up to rounding, or over 1e-4 away",
            "s <= 1 - p + 1e-09 -> s < 1 - p + 1e-09",
            "1 - p + 1e-09 -> 1 - p + 2e-09",
            "1 - p + 1e-09 -> 1 - p + 5e-10",
            "s < 1 - p - 1e-09 -> s <= 1 - p - 1e-09",
            "1 - p - 1e-09 -> 1 - p - 2e-09",
            "1 - p - 1e-09 -> 1 - p - 5e-10",
        ),
        **because(
            "a size cannot be negative",
            "atteint.size == 0 -> atteint.size <= 0",
            "franchi.size == 0 -> franchi.size <= 0",
        ),
        "atteint[0] -> atteint[-1]": "the curve falls at each event, so one step is on the level",
    },
    "feuille-2/moyenne-restreinte": {
        **nonnegative("an area or a standard error", 1, 2),
        "t < tau -> t <= tau": "an event at the horizon adds a rectangle of width 0",
    },
    "feuille-2/mediane": {
        **nonnegative("a duration", 1, 2, 3),
        **EVENT,
        "escalier <= 0.5 -> escalier < 0.5": NO_PLATEAU,
    },
    "feuille-3/attendus": nonnegative("an expected count or a variance", 1, 2),
    "feuille-3/hoem": in_0_1("a rate with D < E, or a bound already clipped,", 1, 2, 3),
    "feuille-3/expositions": nonnegative("a count or an exposure", 1, 2, 3) | DEATH,
    "feuille-3/logrank": {
        **nonnegative("a square over a variance", 2),
        **flag("evenement == 1 -> evenement >= 1", "evenement == 1 -> evenement >= 1 #2"),
        **because(
            "a date without events adds 0 to both sums",
            "temps[evenement == 1] -> temps",
            "evenement == 1 -> evenement <= 1",
        ),
        **because(
            "a group is 1 or 2",
            "groupe[a_risque] == 1 -> groupe[a_risque] <= 1",
            "groupe[touches] == 1 -> groupe[touches] <= 1",
        ),
        **because(
            "booleans hold no NaN",
            "np.mean(groupe[a_risque] == 1) -> np.nanmean(groupe[a_risque] == 1)",
        ),
    },
    "feuille-3/ponderation": nonnegative("a square over a variance", 1),
    "feuille-3/quotient": in_0_1("a probability", 1) | greenwood_error(2) | DEATH,
    "feuille-3/vraisemblance": at_most_1("the logarithm of a product of probabilities", 1),
    "feuille-3/breslow": nonnegative("a cumulative hazard", 1) | in_0_1("a survival", 2) | EVENT,
    "feuille-4/couverture": {
        **in_0_1("a proportion or its standard error", 1, 2),
        **in_0_1("the length of an interval within [0, 1]", 3),
        **because(
            "booleans hold no NaN",
            "np.mean((bas <= s) & (s <= haut)) -> np.nanmean((bas <= s) & (s <= haut))",
        ),
    },
    "feuille-4/cohorte": nonnegative("a duration", 1) | in_0_1("an indicator", 2),
    "feuille-4/effectif": {
        **nonnegative("a sample size", 1),
        **because(
            "any fine grid gives the integral",
            "np.linspace(0, t, 10000) -> np.linspace(0, t, 10001)",
            "np.linspace(0, t, 10000) -> np.linspace(0, t, 9999)",
        ),
    },
    "feuille-4/inverse": in_0_1("a survival", 1) | CENSORED,
    "feuille-4/morceaux": nonnegative("a duration", 1),
    "feuille-4/criteres": {
        **nonnegative("a duration or a count", 1, 2, 3),
        **in_0_1("a boolean", 4),
        **CENSORED,
        "G <= 0.5 -> G < 0.5": NO_PLATEAU,
    },
    "feuille-4/etude": {
        **in_0_1("a proportion or a mean survival", 1, 2, 3),
        **because(
            "continuous times are equal with probability 0", "T <= C -> T < C", "T <= t -> T < t"
        ),
        **because(
            "a survival lies in [0, 1]", "0 < survie -> 0 != survie", "survie < 1 -> survie != 1"
        ),
        **because(
            "the statement puts s on no bound", "bas <= s -> bas < s", "s <= haut -> s < haut"
        ),
    },
    "feuille-5/exponentielle": nonnegative("a rate", 1, 2, 3) | NO_EVENT,
    "feuille-5/rente": nonnegative("a sum of discounted probabilities", 1),
    "feuille-5/esperances": {
        **nonnegative("a life expectancy", 1, 2),
        "mu == 0 -> mu <= 0": "survivors never increase, so a rate cannot be negative",
    },
    "feuille-5/morceaux": {
        **nonnegative("a count or an exposure", 1, 2),
        "np.append(0, coupures) -> np.append(-1, coupures)": "nobody enters before time 0",
    },
    "feuille-5/intervalles": {"gauche == droite -> gauche >= droite": "the bounds are in order"},
    "feuille-5/turnbull": {
        **in_0_1("a share of a total mass of 1", 1),
        "points < v -> points <= v": "the next term admits the point v anyway",
    },
    "feuille-5/whittaker": {
        **nonnegative("an exponential, or a trace whose eigenvalues lie in [0, 1],", 1, 2),
        "deces == 0 -> deces <= 0": "a count cannot be negative",
        **because(
            "an age without deaths has no weight",
            "np.where(deces == 0, 1, deces / exposition)"
            " -> np.where(deces == 0, 2, deces / exposition)",
        ),
    },
    "feuille-5/validation": {
        **nonnegative("a sum of squares or a number of runs", 1, 3, 4),
        **in_0_1("a p-value already clipped", 2),
        **because(
            "zeros are gone, and the results are symmetric in the two signs",
            *(f"ecarts[ecarts != 0] > 0 -> ecarts[ecarts != 0] {op} 0" for op in ("<", "<=", ">=")),
        ),
    },
    "feuille-5/weibull": {
        **nonnegative("a shape or a scale", 1, 2),
        **NO_EVENT,
        **because(
            "the statement puts the root on no bound",
            "g(bas) < 0 -> g(bas) <= 0",
            "g(haut) > 0 -> g(haut) >= 0",
        ),
        **because(
            "the statement asks for a width of about 1e-8",
            "haut - bas > 1e-08 -> haut - bas >= 1e-08",
            "haut - bas > 1e-08 -> haut - bas > 2e-08",
            "haut - bas > 1e-08 -> haut - bas > 5e-09",
        ),
        "g(k) > 0 -> g(k) >= 0": "a root at the midpoint belongs to both halves",
    },
    "examen-code/code-table": nonnegative("an age or a count", 1, 2, 3),
    "examen-code/code-kaplan-meier": in_0_1("a probability", 1) | greenwood_error(2),
    "examen-code/code-intervalle": {
        **at_most_1("a bound below q", 1),
        **nonnegative("a bound above q", 2),
    },
    "examen-code/code-exposition": nonnegative("a count or an exposure", 1, 2),
    "examen-code/code-hoem": {
        **in_0_1("a rate whose variance q(1 - q)/E has a square root", 1),
        **at_most_1("a bound below q", 2),
        **nonnegative("a bound above q", 3),
    },
}
