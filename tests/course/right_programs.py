"""Right answers that look nothing like the solutions: loops, plain lists, pandas, other algebra."""

import math
from collections import Counter
from fractions import Fraction
from itertools import accumulate, pairwise
from statistics import NormalDist, fmean

import numpy as np
import pandas as pd
from scipy import integrate, optimize, stats

RIGHT = []


def solves(name):
    def register(function):
        RIGHT.append((name, function))
        return function

    return register


def rows(times, events):
    """(t, n, d) at each event time."""
    deaths = Counter(t for t, event in zip(times, events, strict=True) if event)
    return [(t, sum(x >= t for x in times), deaths[t]) for t in sorted(deaths)]


def steps(n, d):
    """The survival and Greenwood's sum after each date."""
    survival, total = 1, 0
    for at_risk, deaths in zip(n, d, strict=True):
        survival *= (at_risk - deaths) / at_risk
        total += 1 / (at_risk - deaths) - 1 / at_risk
        yield survival, total


def log_log(s, error, z):
    centre, margin = math.log(-math.log(s)), -z * error / (s * math.log(s))
    return math.exp(-math.exp(centre + margin)), math.exp(-math.exp(centre - margin))


@solves("feuille-1/participation")
def participation_in_pandas(origin, news, dead, closing):
    table = pd.DataFrame({"origin": origin, "news": news, "dead": dead})
    return table.news.clip(upper=closing) - table.origin, table.dead.mask(table.news > closing, 0)


@solves("feuille-1/risque")
def survival_as_a_product(breaks, hazards, times):
    pieces = list(zip(pairwise(breaks), hazards, strict=True))
    return [
        math.prod(math.exp(-rate * (min(t, b) - a)) for (a, b), rate in pieces if a < t)
        for t in times
    ]


@solves("feuille-1/actuarielle")
def life_table_in_a_loop(n, d, w, breaks):
    survival, hazards = [1], []
    for deaths, lost, (a, b) in zip(d, w, pairwise(breaks), strict=True):
        q = 2 * deaths / (2 * n - lost)
        survival.append(survival[-1] * (1 - q))
        hazards.append(2 * q / ((b - a) * (2 - q)))
        n -= deaths + lost
    return survival, hazards


@solves("feuille-1/table-des-risques")
def risk_table_in_pandas(times, events):
    table = pd.Series(events).groupby(times).agg(["size", "sum"])
    table["n"] = table["size"][::-1].cumsum()
    table = table[table["sum"] > 0]
    return table.index, table["n"], table["sum"]


@solves("feuille-1/table-des-risques")
def risk_table_in_lists(times, events):
    return [[row[i] for row in rows(times, events)] for i in range(3)]


@solves("feuille-1/escalier")
def lowest_step_reached(jumps, survival, times):
    return [min(survival[jumps <= t], default=1) for t in times]


@solves("feuille-1/kaplan-meier")
def one_row_per_subject(times, events, counts):
    table = rows(np.repeat(times, counts), np.repeat(events, counts))
    factors = [Fraction(int(n - d), int(n)) for _, n, d in table]
    return [t for t, _, _ in table], list(accumulate(factors, Fraction.__mul__))


@solves("feuille-1/entrees-tardives")
def entries_minus_exits(entries, exits, events, a, b):
    survival = 1
    for t, deaths in Counter(exits[events == 1]).items():
        if a <= t <= b:
            survival *= 1 - deaths / (sum(entries < t) - sum(exits < t))
    return survival


@solves("feuille-1/poids")
def inverse_censoring_weights(times, events):
    weights = events / len(times)
    for c in set(times[events == 0]):
        later = times > c
        weights[later] *= 1 + sum((times == c) & (events == 0)) / max(sum(later), 1)
    return weights


@solves("feuille-2/delta")
def through_the_variance(g, x, se):
    return math.sqrt(((g(x + 1e-7) - g(x)) / 1e-7) ** 2 * se**2)


@solves("feuille-2/greenwood")
def greenwood_in_a_loop(n, d):
    return [math.sqrt(s * s * total) for s, total in steps(n, d)]


@solves("feuille-2/nelson-aalen")
def nelson_aalen_in_pandas(n, d):
    table = pd.DataFrame({"hazard": d / n, "binomial": d * (n - d) / n**3, "aalen": d / n**2})
    return table.cumsum().to_numpy().T


@solves("feuille-2/log-log")
def there_and_back(survival, errors, z):
    bounds = [log_log(s, error, z) for s, error in zip(survival, errors, strict=True)]
    return list(zip(*bounds, strict=True))


@solves("feuille-2/rothman")
def roots_of_the_quadratic(n, d, z):
    bounds = []
    for s, total in steps(n, d):
        a = z * z * s * total / (1 - s)
        bounds.append(sorted(np.roots([1 + a, -2 * s - a, s * s])))
    return np.transpose(bounds)


@solves("feuille-2/quantile")
def quantile_in_a_loop(times, survival, p):
    for j, s in enumerate(survival):
        if np.isclose(1 - s, p):
            return fmean(times[j : j + 2])
        if 1 - s > p:
            return times[j]
    return math.nan


@solves("feuille-2/moyenne-restreinte")
def areas_from_the_right(times, n, d, tau):
    heights = [1, *(s for s, _ in steps(n, d))]
    edges = [0, *(min(t, tau) for t in times), tau]
    areas = [height * (b - a) for height, (a, b) in zip(heights, pairwise(edges), strict=True)]
    terms = [sum(areas[j + 1 :]) ** 2 * d[j] / n[j] / (n[j] - d[j]) for j in range(len(n))]
    return sum(areas), sum(terms) ** 0.5


@solves("feuille-2/mediane")
def median_with_the_exact_quantile(times, events):
    table, found = rows(times, events), [math.nan] * 3
    curve = steps([n for _, n, _ in table], [d for _, _, d in table])
    for (t, _, _), (s, total) in zip(table, curve, strict=True):
        heights = s, *log_log(s, s * math.sqrt(total), NormalDist().inv_cdf(0.975))
        for i, height in enumerate(heights):
            if height < 0.5 and math.isnan(found[i]):
                found[i] = t
    return found


@solves("feuille-3/attendus")
def hypergeometric_moments(n1, n2, d):
    law = stats.hypergeom(n1 + n2, d, n1)
    return law.mean(), np.nan_to_num(law.var())


@solves("feuille-3/hoem")
def hoem_with_a_rounded_quantile(deaths, exposure, level):
    z = round(NormalDist().inv_cdf((1 + level) / 2), 4)
    margin = z * math.sqrt(deaths * (exposure - deaths) / exposure**3)
    return np.clip(deaths / exposure + np.array([0, -margin, margin]), 0, 1)


@solves("feuille-3/expositions")
def exposures_in_a_loop(entries, exits, deaths, x):
    count = central = initial = 0
    for a, b, dead in zip(entries - x, exits - x, deaths, strict=True):
        if a < 1 and b > 0:
            counted = dead and b <= 1
            count += counted
            central += min(b, 1) - max(a, 0)
            initial += (1 if counted else min(b, 1)) - max(a, 0)
    return count, central, initial


@solves("feuille-3/logrank")
def logrank_in_lists(times, events, groups):
    expected = variance = 0
    for t, n, d in rows(times, events):
        n2 = sum(times[groups == 2] >= t)
        expected += d * (n - n2) / n
        if n > 1:
            variance += (n - n2) * n2 * d * (n - d) / (n * n * (n - 1))
    gap = events[groups == 1].sum() - expected
    return gap, (gap / math.sqrt(variance)) ** 2


@solves("feuille-3/ponderation")
def weighted_from_the_second_group(n1, n2, d1, d2, rho, gamma):
    survival, score, variance = 1, 0, 0
    for n, at_risk, d, deaths in zip(n1 + n2, n2, d1 + d2, d2, strict=True):
        weight, share = survival**rho * (1 - survival) ** gamma, at_risk / n
        score += weight * (deaths - d * share)
        variance += weight**2 * d * share * (1 - share) * (n - d) / (n - 1)
        survival *= 1 - d / n
    return score**2 / variance


@solves("feuille-3/quotient")
def rate_by_rounding_ages_up(entries, exits, deaths, x):
    ages = Counter(t for t in exits[deaths == 1] if math.ceil(t) == x + 1)
    n = [sum(entries < t) - sum(exits < t) for t in ages]
    survival, total = [(1, 0), *steps(n, ages.values())][-1]
    return 1 - survival, survival * math.sqrt(total)


@solves("feuille-3/vraisemblance")
def likelihood_date_by_date(times, events, x, beta):
    totals = [d * math.log(sum(np.exp(beta * x[times >= t]))) for t, _, d in rows(times, events)]
    return beta * (x @ events) - sum(totals)


@solves("feuille-3/breslow")
def baseline_in_pandas(times, events, x, beta, profile):
    table = pd.DataFrame({"d": events, "risk": np.exp(beta * x)}).groupby(times).sum()
    baseline = (table.d / table.risk[::-1].cumsum()).cumsum()[table.d > 0]
    return baseline, np.exp(-baseline) ** math.exp(beta * profile)


@solves("feuille-4/rejet")
def one_candidate_at_a_time(candidates, uniforms, f, g, c):
    return [y for y, u in zip(candidates, uniforms, strict=True) if u < f(y) / g(y) / c]


@solves("feuille-4/couverture")
def coverage_in_pandas(lower, upper, s):
    table = pd.DataFrame({"lower": lower, "upper": upper})
    hit = table.lower.le(s) & table.upper.ge(s)
    return hit.mean(), hit.sem(ddof=0), (table.upper - table.lower).mean()


@solves("feuille-4/cohorte")
def cohort_from_scipy(u, v, s, t, k, median):
    lifetimes = stats.weibull_min(k, scale=t / (-math.log(s)) ** (1 / k)).ppf(u)
    months = [math.ceil(c) for c in stats.uniform(0, 2 * median).ppf(v)]
    dead = [int(x <= month) for x, month in zip(lifetimes, months, strict=True)]
    return np.where(dead, np.ceil(lifetimes), months), dead


@solves("feuille-4/effectif")
def size_by_quadrature_and_search(length, s, t, median, z):
    if median / t <= 0.5:
        return math.nan
    rate, n = -math.log(s) / t, 1
    total, _ = integrate.quad(lambda x: rate * math.exp(rate * x) / (1 - x / 2 / median), 0, t)
    while 2 * z * s * math.sqrt(total / n) > length:
        n += 1
    return n


@solves("feuille-4/inverse")
def one_censoring_at_a_time(times, events, horizons):
    ranked = sorted(zip(times, 1 - events, strict=True))
    factors = [(x, 1 - lost / (len(ranked) - i)) for i, (x, lost) in enumerate(ranked)]
    return [math.prod(factor for x, factor in factors if x <= t) for t in horizons]


@solves("feuille-4/morceaux")
def first_crossing_by_bisection(draws, starts, hazards):
    def reached(t, draw):
        return 1 if hazards @ (t - starts).clip(0, np.diff(starts, append=np.inf)) >= draw else -1

    return [optimize.bisect(reached, 0, 1000, args=(draw,)) for draw in draws]


@solves("feuille-4/criteres")
def criteria_in_fractions(times, events, t):
    ranked, curve = sorted(zip(times, 1 - events, strict=True)), Fraction(1)
    for i, (median, lost) in enumerate(ranked):  # noqa: B007
        curve *= 1 - Fraction(int(lost), len(ranked) - i)
        if curve < Fraction(1, 2):
            break
    at_risk, deaths = len(times) - sum(times < t), sum(times[events == 1] <= t)
    return [median, at_risk, deaths, bool(3 * median >= 2 * t and min(at_risk, deaths) > 9)]


@solves("feuille-4/etude")
def study_subject_by_subject(s, t, median, n, runs, rng):
    covered, undefined, estimates = 0, 0, []
    for _ in range(runs):
        subjects = []
        for u, v in rng.random((n, 2)).tolist():
            lifetime, censoring = t * math.log(1 - u) / math.log(s), 2 * median * v
            subjects.append((min(lifetime, censoring), lifetime < min(censoring, t)))
        at_risk = [n - i for i, (_, dead) in enumerate(sorted(subjects)) if dead]
        estimates.append(estimate := math.prod(1 - 1 / r for r in at_risk))
        if estimate in (0, 1):
            undefined += 1
        else:
            error = estimate * math.sqrt(sum(1 / r / (r - 1) for r in at_risk))
            lower, upper = log_log(estimate, error, 1.96)
            covered += lower <= s <= upper
    return covered / runs, undefined / runs, fmean(estimates)


@solves("feuille-5/exponentielle")
def rate_on_the_log_scale(entries, exits, events, z):
    deaths, exposure = sum(events), sum(b - a for a, b in zip(entries, exits, strict=True))
    if not deaths:
        return [0.0, math.nan, math.nan]
    return [math.exp(math.log(deaths / exposure) + u / math.sqrt(deaths)) for u in (0, -z, z)]


@solves("feuille-5/rente")
def annuity_backwards(ages, survivors, x, i, m, n):
    alive, value = dict(zip(ages, survivors, strict=True)), 0
    for age in range(ages[-1], x - 1, -1):
        value = value / (1 + i) + (alive[age] if 0 <= age - x - m < n else 0)
    return value / alive[x]


@solves("feuille-5/esperances")
def expectancies_as_areas(survivors):
    years = list(pairwise([*survivors.tolist(), 0]))
    chords = [integrate.quad(lambda t, a, b: a + t * (b - a), 0, 1, ends)[0] for ends in years]
    curves = [integrate.quad(lambda t, a, b: a * (b / a) ** t, 0, 1, ends)[0] for ends in years]
    return [[sum(a[x:]) / alive for x, alive in enumerate(survivors)] for a in (chords, curves)]


@solves("feuille-5/morceaux")
def pieces_subject_by_subject(entries, exits, events, cuts):
    deaths, exposure = [0] * (len(cuts) + 1), [0] * (len(cuts) + 1)
    for entry, end, event in zip(entries, exits, events, strict=True):
        for a, b in pairwise([entry, *(c for c in cuts if entry < c < end), end]):
            exposure[sum(cuts < b)] += b - a
        deaths[sum(cuts < end)] += event
    return deaths, exposure


@solves("feuille-5/intervalles")
def likelihood_from_cumulative_hazards(lower, upper, k, b):
    total = 0
    for g, d in zip(lower, upper, strict=True):
        start, end = (g / b) ** k, (d / b) ** k
        total += math.log(k * start / g if g == d else -math.expm1(start - end)) - start
    return total


@solves("feuille-5/turnbull")
def turnbull_in_a_dictionary(lower, upper, points, steps):
    mass = dict.fromkeys(points, 1 / len(points))
    for _ in range(steps):
        received = Counter()
        for g, d in zip(lower, upper, strict=True):
            own = [g] if g == d else [t for t in points if g < t <= d]
            received.update({t: mass[t] / sum(map(mass.get, own)) for t in own})
        mass = {t: received[t] / len(lower) for t in points}
    return list(mass.values())


@solves("feuille-5/whittaker")
def whittaker_from_binomial_coefficients(deaths, exposure, h, order):
    row = [(-1) ** j * math.comb(order, j) for j in range(order + 1)]
    spare = len(deaths) - len(row)
    k = np.array([[0] * i + row + [0] * (spare - i) for i in range(spare + 1)])
    inverse = np.linalg.inv(np.diag(deaths) + h * k.T.dot(k))
    weighted = [d * math.log(d / e) if d else 0 for d, e in zip(deaths, exposure, strict=True)]
    return np.exp(inverse.dot(weighted)), inverse.diagonal().dot(deaths)


@solves("feuille-5/validation")
def validation_on_a_string(deaths, expected):
    pairs = list(zip(deaths, expected, strict=True))
    signs = "".join("+" if d > a else "-" for d, a in pairs if d != a)
    return (
        sum(d * d / a - 2 * d + a for d, a in pairs),
        stats.binomtest(signs.count("+"), len(signs)).pvalue,
        1 + signs.count("+-") + signs.count("-+"),
        1 + 2 * signs.count("+") * signs.count("-") / len(signs),
    )


@solves("feuille-5/weibull")
def weibull_by_maximising_the_profile(times, events, low, high):
    logs, deaths = np.log(times), sum(events)

    def log_scale(k):
        return (np.logaddexp.reduce(k * logs) - math.log(deaths)) / k

    def loss(k):
        return -sum(math.log(k) + k * (logs[events == 1] - log_scale(k)))

    if deaths:
        k = optimize.fminbound(loss, low, high, xtol=1e-9)
        if loss(k) < min(loss(low), loss(high)):
            return k, math.exp(log_scale(k))
    return math.nan, math.nan


@solves("examen-code/code-table")
def year_table_in_pandas(entries, exits, deaths, x):
    ages = pd.Series(exits[deaths])
    counts = ages[ages.between(x, x + 1, inclusive="right")].value_counts().sort_index()
    return counts.index, [sum(entries < t) - sum(exits < t) for t in counts.index], counts


@solves("examen-code/code-kaplan-meier")
def rate_in_a_loop(n, d):
    *_, (survival, total) = steps(n, d)
    return 1 - survival, math.sqrt(survival**2 * total)


@solves("examen-code/code-intervalle")
def bounds_around_the_rate(q, gamma, alpha):
    margin = -NormalDist().inv_cdf(alpha / 2) * gamma * (1 - q)
    return [q - margin, q + margin]


@solves("examen-code/code-exposition")
def initial_exposure_in_a_loop(entries, exits, deaths, x):
    return exposures_in_a_loop(entries, exits, deaths, x)[::2]


@solves("examen-code/code-hoem")
def hoem_from_the_counts(deaths, exposure, alpha):
    margin = stats.norm.isf(alpha / 2) * math.sqrt(deaths * (1 - deaths / exposure))
    return np.array([deaths, deaths - margin, deaths + margin]) / exposure
