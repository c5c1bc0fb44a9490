"""Solutions rewritten as students write them, beyond what the mutator can do.

Each entry is (exercise, {code of the solution: code put in its place}), the solution being spelt
as `ast.unparse` does. A wrong one adds words that the grader's message must hold.
"""

TWO_THIRDS = "suivi >= 2 * t / 3"
LIFETIME = "np.ceil(t * (np.log(1 - u) / np.log(s)) ** (1 / k))"
DRAW_T = "rng.exponential(-t / np.log(s), size=(R, n))"
RANK = "len(temps) - np.searchsorted(temps, t)"
YEAR = "(x < sortie) & (sortie <= x + 1)"
CLIPPED = "max(q - marge, 0), min(q + marge, 1)"
WHOLE_TIMES = {'"""\n': '"""\n    temps = temps.astype(int)\n'}
AFTER_0 = {"temps[evenement == 1]": "temps[(evenement == 1) & (temps > 0)]"}

STILL_RIGHT = {
    "two thirds in integers": ("feuille-4/criteres", {TWO_THIRDS: "3 * suivi >= 2 * t"}),
    "two thirds first": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= 2 / 3 * t"}),
    "a third, doubled": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= t / 3 * 2"}),
    "two thirds as a ratio": ("feuille-4/criteres", {TWO_THIRDS: "suivi / t >= 2 / 3"}),
    "three halves": ("feuille-4/criteres", {TWO_THIRDS: "1.5 * suivi >= t"}),
    "acceptance as a ratio": ("feuille-4/rejet", {"hauteur < f(y)": "u < f(y) / (c * g(y))"}),
    "the censoring's factors reordered": ("feuille-4/cohorte", {"2 * M * v": "v * M / 0.5"}),
    "only C rounded before comparing": (
        "feuille-4/cohorte",
        {LIFETIME: LIFETIME.removeprefix("np.ceil"), "np.minimum(T, C)": "np.ceil(np.fmin(T, C))"},
    ),
    "a longer chord, on one side": (
        "feuille-2/delta",
        {"1e-06": "0.0001", "g(x - h)) / (2 * h)": "g(x)) / h"},
    ),
    "results as a generator": ("feuille-2/mediane", {"return tuple": "return "}),
    "results from zip": (
        "feuille-2/rothman",
        {"(centre - m, centre + m)": "zip(*[(c - h, c + h) for c, h in zip(centre, m)])"},
    ),
    "bequests in proportion to the heirs' weights, which are equal": (
        "feuille-1/poids",
        {"/ heritiers.sum()": "* poids[heritiers] / poids[heritiers].sum()"},
    ),
    "heights rounded": (
        "feuille-2/quantile",
        {
            "s <= 1 - p + 1e-09": "np.round(s + p, 9) <= 1",
            "s < 1 - p - 1e-09": "np.round(s + p, 9) < 1",
        },
    ),
    "a bisection that stops at a millionth": ("feuille-5/weibull", {"1e-08": "1e-06"}),
    "sixty halvings": ("feuille-5/weibull", {"while haut - bas > 1e-08": "for _ in range(60)"}),
    "an explicit inverse": (
        "feuille-5/whittaker",
        {"solve(W + h * K.T @ K, W)": "inv(W + h * K.T @ K) @ W"},
    ),
    "half a death in a logarithm of weight 0": (
        "feuille-5/whittaker",
        {"np.where(deces == 0, 1, deces / exposition)": "np.maximum(deces, 0.5) / exposition"},
    ),
    "a power of 2 in NumPy's integers": ("feuille-5/validation", {"2 ** n": "np.power(2, n)"}),
    "the exact normal quantile": ("feuille-4/etude", {"1.96": "1.959963984540054"}),
    "draws by inversion": (
        "feuille-4/etude",
        {DRAW_T: "t * np.log(rng.random((n, R)).T) / np.log(s)"},
    ),
    "a child generator for each variable": (
        "feuille-4/etude",
        {
            "rng.exponential": "rng.spawn(1)[0].exponential",
            "rng.uniform": "rng.spawn(1)[0].uniform",
        },
    ),
    **{
        f"{skipped} draws thrown away": (
            "feuille-4/etude",
            {DRAW_T: f"(rng.random({skipped}), {DRAW_T})[1]"},
        )
        for skipped in (1, 22, 333, 4444)
    },
}

WRONG = {
    "both ends counted": (
        "feuille-1/participation",
        {"fin - origine": "fin - origine + 1"},
        "un jour de trop",
    ),
    "intervals of equal width": (
        "feuille-1/risque",
        {"np.diff(bornes)": "(bornes[1] - bornes[0])"},
        "intervalles inégaux",
    ),
    "results in the order of time": (
        "feuille-1/risque",
        {"np.interp(t,": "np.interp(np.sort(t),"},
        "Essai 3",
    ),
    "the censored never leave": ("feuille-1/actuarielle", {"d + w": "d"}, "Essai 2"),
    "everybody leaves in the end": (
        "feuille-1/actuarielle",
        {"n = effectif": "n = np.sum(d + w)"},
        "des sujets peuvent rester",
    ),
    "times taken as sorted": (
        "feuille-1/table-des-risques",
        {"np.array([np.sum(temps >= u) for u in t])": RANK},
        "en désordre",
    ),
    "times taken as integers": (
        "feuille-1/table-des-risques",
        {"temps[evenement == 1]": "temps[evenement == 1].astype(int)"},
        "non entiers",
    ),
    "zero after the last step": (
        "feuille-1/escalier",
        {"[descendues]": "[descendues] * (t <= sauts.max(initial=0))"},
        "après la dernière",
    ),
    "one row for each time": (
        "feuille-1/kaplan-meier",
        {"(temps == u)].sum()": "(temps == u)][0]"},
        "lignes répétées",
    ),
    "one row of censored for each time": (
        "feuille-1/kaplan-meier",
        {"[temps >= u].sum()": "[temps >= u].sum() - effectif[~vu & (temps == u)][1:].sum()"},
        "plusieurs lignes de censures",
    ),
    "entries in whole years": (
        "feuille-1/entrees-tardives",
        {"entree < u": "entree.astype(int) < u"},
        "peu après un décès",
    ),
    "only those present at a": (
        "feuille-1/entrees-tardives",
        {"(entree < u)": "(entree < u) & (entree <= a)"},
        "entrées tardives",
    ),
    "tied deaths one by one": (
        "feuille-1/entrees-tardives",
        {"1 - d / n": "(1 - 1 / n) ** d"},
        "deux décès",
    ),
    "bequests in the order of the data": (
        "feuille-1/poids",
        {"np.argsort(temps)": "range(len(temps))"},
        "l'ordre des données",
    ),
    "weights that sum to 1": (
        "feuille-1/poids",
        {"return poids": "return poids / poids.sum()"},
        "la dernière durée",
    ),
    "bequests at whole times": ("feuille-1/poids", WHOLE_TIMES, "non entiers"),
    "a step relative to x": ("feuille-2/delta", {"h = 1e-06": "h = 1e-06 * x"}, "nulle"),
    "the binomial error": (
        "feuille-2/greenwood",
        {"survie * np.sqrt(gamma2)": "np.sqrt(survie * (1 - survie) / n[0])"},
        "des censures",
    ),
    "minus the log of Kaplan-Meier": (
        "feuille-2/nelson-aalen",
        {"np.cumsum(q),": "-np.log(np.cumprod(1 - q)),"},
        "Essai 1",
    ),
    "the log scale": (
        "feuille-2/log-log",
        {"s ** np.exp(z * sigma)": "s * np.exp(-z * se / s)"},
        "borne inférieure",
    ),
    "Peto's effective size": (
        "feuille-2/rothman",
        {"(1 - s) / (s * gamma2)": "(n - d) / s"},
        "des censures",
    ),
    "heights rounded to two decimals": (
        "feuille-2/quantile",
        {"t[s <": "t[s.round(2) <"},
        "tout près du niveau",
    ),
    "no margin": ("feuille-2/quantile", {" - 1e-09": "", " + 1e-09": ""}, "1 − 0,8"),
    "a margin on one side": ("feuille-2/quantile", {" - 1e-09": ""}, "des deux côtés"),
    "a time of 0 taken for no time": (
        "feuille-2/quantile",
        {"atteint.size == 0": "not atteint.any()"},
        "un quantile nul",
    ),
    "an area on a grid of whole times": (
        "feuille-2/moyenne-restreinte",
        {"np.diff(t,": "np.diff(t.astype(int),"},
        "des temps non entiers",
    ),
    "the horizon cast to the times' type": (
        "feuille-2/moyenne-restreinte",
        {"append=tau": "append=t.dtype.type(tau)"},
        "horizon non entier",
    ),
    "n - 1 survivors at each date": ("feuille-2/mediane", {"n - d": "n - 1"}, "beaucoup d'ex æquo"),
    "a median without time 0": ("feuille-2/mediane", AFTER_0, "au temps 0"),
    "a median of whole times": ("feuille-2/mediane", WHOLE_TIMES, "non entier"),
    "a one-sided quantile": ("feuille-2/mediane", {"1.96": "1.645"}, "niveau 90 %"),
    "the last time for a value not reached": (
        "feuille-2/mediane",
        {"np.nan": "temps.max()"},
        "non atteinte",
    ),
    "the correction only with ties": (
        "feuille-3/attendus",
        {"(n - d) / np.maximum(n - 1, 1)": "np.where(d > 1, (n - d) / n, 1)"},
        "ex æquo",
    ),
    "a whole number of years": ("feuille-3/hoem", {"/ E)": "/ int(E))"}, "non entière"),
    "no clip": (
        "feuille-3/hoem",
        {CLIPPED: "q - marge, q + marge"},
        "ramenée à 0",
    ),
    "one bound clipped or the other": (
        "feuille-3/hoem",
        {"min(q + marge, 1)": "q + marge if q < marge else min(q + marge, 1)"},
        "deux bornes hors",
    ),
    "SciPy's interval without a death": (
        "feuille-3/hoem",
        {CLIPPED: "*np.clip(norm.interval(niveau, q, marge / z), 0, 1)"},
        "norm.interval rend NaN",
    ),
    "the age last birthday": (
        "feuille-3/expositions",
        {YEAR: "(np.floor(sortie) == x)"},
        "elle exclut x",
    ),
    "half a year for each death": (
        "feuille-3/expositions",
        {"np.sum(x + 1 - sortie[morts])": "morts.sum() / 2"},
        "l'exposition initiale",
    ),
    "the first subject's group": (
        "feuille-3/logrank",
        {"risque] == 1": "risque] == groupe[0]", "touches] == 1": "touches] == groupe[0]"},
        "le groupe 2 en premier",
    ),
    "a log-rank without time 0": ("feuille-3/logrank", AFTER_0, "au temps 0"),
    "a curve rebuilt without censoring": (
        "feuille-3/ponderation",
        {"np.append(1, np.cumprod(1 - d / n)[:-1])": "n / n[0]"},
        "la statistique",
    ),
    "only those present on the birthday": (
        "feuille-3/quotient",
        {"(entree < t)": "(entree <= x)"},
        "en cours d'année",
    ),
    "risk sets by position": (
        "feuille-3/vraisemblance",
        {"temps >= temps[i]": "i:"},
        "en désordre",
    ),
    "a centred covariate": (
        "feuille-3/breslow",
        {"beta * x": "beta * (x - x.mean())", "beta * profil": "beta * (profil - x.mean())"},
        "vous centrez",
    ),
    "no uniform draw": ("feuille-4/rejet", {"u * c * g(y)": "g(y)"}, "improbable gardé"),
    "zero as the mark of a refusal": (
        "feuille-4/rejet",
        {"y[hauteur < f(y)]": "y[y * (hauteur < f(y)) > 0]"},
        "négatifs",
    ),
    "a whole constant": ("feuille-4/rejet", {"* c *": "* int(c) *"}, "non entière"),
    "a length of 0 taken as undefined": (
        "feuille-4/couverture",
        {"np.nanmean(haut - bas)": "np.mean((haut - bas)[haut > bas])"},
        "réduit à un point",
    ),
    "the sample variance": (
        "feuille-4/couverture",
        {"/ bas.size": "/ (bas.size - 1)"},
        "divisée par R − 1",
    ),
    "delta before rounding": (
        "feuille-4/cohorte",
        {"np.ceil": "", "np.minimum(T, C)": "np.ceil(np.minimum(T, C))"},
        "avant de les arrondir",
    ),
    "the integer part plus 1": (
        "feuille-4/cohorte",
        {"np.ceil(2 * M * v)": "(2 * M * v).astype(int) + 1"},
        "déjà entiers",
    ),
    "the lifetime's integer part plus 1": (
        "feuille-4/cohorte",
        {"T = np.ceil": "T = 1 + np.floor"},
        "des temps nuls",
    ),
    "the censoring's range rounded first": (
        "feuille-4/cohorte",
        {"2 * M * v": "np.ceil(2 * M) * v"},
        "non entiers",
    ),
    "a whole horizon": (
        "feuille-4/effectif",
        {"np.log(s) / t": "np.log(s) / int(t)"},
        "non entier",
    ),
    "two thirds in place of a half": (
        "feuille-4/effectif",
        {"d <= t": "3 * M < 2 * t"},
        "juste au-delà",
    ),
    "indicators simply flipped": (
        "feuille-4/inverse",
        {"w + plus_loin": "np.array([np.sum(temps >= x) for x in dates])"},
        "sortent du dénominateur",
    ),
    "a curve that starts at 1": (
        "feuille-4/inverse",
        {"evenement == 0": "(evenement == 0) & (temps > 0)"},
        "au temps 0",
    ),
    "a reverse curve at whole times": ("feuille-4/inverse", WHOLE_TIMES, "non entiers"),
    "an inverse by interpolation": (
        "feuille-4/morceaux",
        {"debuts[j] + (e - cumuls[j]) / risques[j]": "np.interp(e, cumuls, debuts)"},
        "Essai 1",
    ),
    "half the horizon": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= t / 2"}, "plus bas"),
    "0.66 for two thirds": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= 0.66 * t"}, "plus bas"),
    "no rule on follow-up": ("feuille-4/criteres", {TWO_THIRDS: "True"}, "ou absent"),
    "the whole horizon": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= t"}, "plus exigeant"),
    "0.67 for two thirds": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= 0.67 * t"}, "exigeant"),
    "the chapter's 40 months": ("feuille-4/criteres", {TWO_THIRDS: "suivi >= 40"}, "t = 60"),
    "more than two thirds": ("feuille-4/criteres", {"suivi >= ": "suivi > "}, "égalité comprise"),
    "two thirds rounded": ("feuille-4/criteres", {"2 * t / 3": "round(2 * t / 3)"}, "plus bas"),
    "the censored leave before the horizon": (
        "feuille-4/criteres",
        {"temps >= t": "(temps > t) | (temps == t) & (evenement == 1)"},
        "une censure à l'horizon",
    ),
    "times sorted without their indicators": (
        "feuille-4/criteres",
        {"    dates, w =": "    temps = np.sort(temps)\n    dates, w ="},
        "en désordre",
    ),
    "criteria at whole times": ("feuille-4/criteres", WHOLE_TIMES, "non entiers"),
    "a median not reached fails the rule": (
        "feuille-4/criteres",
        {TWO_THIRDS: f"atteint.size > 0 and {TWO_THIRDS}"},
        "décès précoces",
    ),
    "the verdict on the median of the times": (
        "feuille-4/criteres",
        {"suivi >= ": "np.median(temps) >= "},
        "décès précoces",
    ),
    "more than ten events": (
        "feuille-4/criteres",
        {"deces >= ": "deces > "},
        "événements suffisent",
    ),
    "the linear interval": (
        "feuille-4/etude",
        {
            "S ** np.exp(1.96 * sigma)": "S + 1.96 * sigma * S * np.log(S)",
            "S ** np.exp(-1.96 * sigma)": "S - 1.96 * sigma * S * np.log(S)",
        },
        "la couverture",
    ),
    "undefined intervals left out": ("feuille-4/etude", {"/ R": "/ defini.sum()"}, "un échec"),
    "the mean of the defined estimates": (
        "feuille-4/etude",
        {"survie.mean()": "S.mean()"},
        "l'estimation moyenne",
    ),
    "a generator of one's own": (
        "feuille-4/etude",
        {"    T = ": "    rng = np.random.default_rng(7)\n    T = "},
        "utilisez l'argument rng",
    ),
    "always 4,000 cohorts": (
        "feuille-4/etude",
        {"    T = ": "    R = 4000\n    T = "},
        "divisés par R",
    ),
    "exposure from birth": ("feuille-5/exponentielle", {"sortie - entree": "sortie"}, "son entrée"),
    "the precision of a full sample": (
        "feuille-5/exponentielle",
        {"np.sqrt(D)": "np.sqrt(sortie.size)"},
        "nombre de sujets",
    ),
    "bounds left on the log scale": (
        "feuille-5/exponentielle",
        {"taux / facteur, taux * facteur": "np.log(taux / facteur), np.log(taux * facteur)"},
        "leur exponentielle",
    ),
    "no death during the deferral": (
        "feuille-5/rente",
        {"survivants[x - ages[0]]": "survivants[verse][:1]"},
        "pendant le différé",
    ),
    "years summed from the first age": (
        "feuille-5/esperances",
        {"np.cumsum(a[::-1])[::-1]": "np.cumsum(a)"},
        "restent à vivre",
    ),
    "years stored as integers": (
        "feuille-5/esperances",
        {"survivants, constant)": "survivants, constant).astype(survivants.dtype)"},
        "tableau d'entiers",
    ),
    "differences along the rows": ("feuille-5/whittaker", {", axis=0": ""}, "transposée"),
    "a termwise product of matrices": (
        "feuille-5/whittaker",
        {"solve(W + h * K.T @ K, W)": "inv(W + h * K.T @ K) * W"},
        "terme à terme",
    ),
    "zero as a third sign": (
        "feuille-5/validation",
        {
            "ecarts[ecarts != 0]": "ecarts",
            "positif[1:] != positif[:-1]": "np.diff(np.sign(ecarts)) != 0",
        },
        "forme sa propre séquence",
    ),
    "the half without the root": (
        "feuille-5/weibull",
        {"g(k) > 0": "g(k) < 0"},
        "mauvaise moitié",
    ),
    "an annuity in arrears": (
        "feuille-5/rente",
        {"(m <= k) & (k < m + n)": "(m < k) & (k <= m + n)"},
        "un an plus tard",
    ),
    "a term that includes the deferral": (
        "feuille-5/rente",
        {"k < m + n": "k < n"},
        "la fin du différé",
    ),
    "survival from the radix": ("feuille-5/rente", {"[x - ages[0]]": "[0]"}, "en vie à l'âge x"),
    "the curtate expectation": (
        "feuille-5/esperances",
        {"(survivants + suivants) / 2": "suivants"},
        "abrégée",
    ),
    "every NaN set to 0": (
        "feuille-5/esperances",
        {"np.where(mu == 0, survivants, constant)": "np.nan_to_num(constant)"},
        "vécue en entier",
    ),
    "pieces closed on the left": (
        "feuille-5/morceaux",
        {"(debut < sortie) & (sortie <= fin)": "(debut <= sortie) & (sortie < fin)"},
        "qu'elle termine",
    ),
    "exposures stored as integers": (
        "feuille-5/morceaux",
        {"np.maximum(commun, 0)": "np.maximum(commun, 0).astype(int)"},
        "non entiers",
    ),
    "a difference of distribution functions": (
        "feuille-5/intervalles",
        {"S_gauche - S_droite": "(1 - S_droite) - (1 - S_gauche)"},
        "soustrayez les survies",
    ),
    "a hazard for a density": (
        "feuille-5/intervalles",
        {"risque * S_gauche[exacte]": "risque"},
        "par la survie",
    ),
    "closed intervals": ("feuille-5/turnbull", {"u < points": "u <= points"}, "gauche est exclue"),
    "equal shares at every step": (
        "feuille-5/turnbull",
        {"compatible * masses": "compatible"},
        "dernières masses",
    ),
    "the logarithm of no death": (
        "feuille-5/whittaker",
        {"np.where(deces == 0, 1, deces / exposition)": "deces / exposition"},
        "nombre fini",
    ),
    "weights from the exposures": (
        "feuille-5/whittaker",
        {"np.diag(deces)": "np.diag(exposition)"},
        "non les expositions",
    ),
    "a null gap counted as negative": (
        "feuille-5/validation",
        {"ecarts[ecarts != 0]": "ecarts"},
        "au lieu de le retirer",
    ),
    "a tail that stops short": ("feuille-5/validation", {"rares + 1": "rares"}, "valeur observée"),
    "powers of the raw times": ("feuille-5/weibull", {"temps.max()": "1"}, "une puissance déborde"),
    "no check of the signs": (
        "feuille-5/weibull",
        {" or g(bas) < 0 or g(haut) > 0": ""},
        "finit sur une borne",
    ),
    "the scale left in the new unit": ("feuille-5/weibull", {"unite * ": ""}, "unité de départ"),
    "one row for each death": ("examen-code/code-table", {"np.unique": "np.sort"}, "deux décès"),
    "deaths over those first at risk": (
        "examen-code/code-kaplan-meier",
        {"np.prod(1 - d / n)": "1 - d.sum() / n[0]"},
        "qui remonte",
    ),
    "the upper bound clipped": (
        "examen-code/code-intervalle",
        {"(bas, haut)": "(bas, min(haut, 1))"},
        "même hors de [0, 1]",
    ),
    "SciPy's interval with a null error": (
        "examen-code/code-intervalle",
        {"(bas, haut)": "norm.interval(1 - alpha, q, (1 - q) * gamma)"},
        "norm.interval rend NaN",
    ),
    "later deaths counted": (
        "examen-code/code-exposition",
        {YEAR: "(x < sortie) & (entree < x + 1)"},
        "le nombre de décès",
    ),
    "the lower bound clipped": (
        "examen-code/code-hoem",
        {"q - marge": "max(q - marge, 0)"},
        "même hors de [0, 1]",
    ),
}
