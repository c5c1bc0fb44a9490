"""Deuxième partie de l'épreuve autocorrigée : les calculs sur le portefeuille.

Un portefeuille n'est retenu que s'il distingue toutes les erreurs listées ici. En ajouter une, ou
changer une tolérance, peut donc changer le sujet d'une graine : un test le signale.
"""

from string import ascii_uppercase

import numpy as np
from scipy.special import ndtri

from survlib.course.authoring import Grid, Number, Question, fill, markdown_table

from .worksheet import Estimate, Worksheet

Z = ndtri(0.975)
QUANTILES = fill(
    "$u_{0{,}475} = @{a:.3f}$, $u_{0{,}95} = @{b:.3f}$ et $u_{0{,}975} = @{c:.3f}$",
    {"a": ndtri(0.475), "b": ndtri(0.95), "c": Z},
)
VARIANCE = "Vous donnez la variance : l'erreur type est sa racine carrée."
Columns = dict[str, list[float]]


def risk_table(w: Worksheet) -> Question:
    p, t = w.portfolio, w.t[:, None]
    names = np.array(list(ascii_uppercase[: len(p.entry)]))
    at_risk = (p.entry < t) & (t <= p.exit)
    motive = np.where(p.died, "décès", "censure")
    lives = {"assuré": names, "entrée": p.entry, "sortie": p.exit, "motif": motive}
    lines = (
        fill(
            "- À @{t:.1f} ans : @{names}, soit $n_j = @{n}$, avec $d_j = @{d}$.",
            {"t": age, "names": ", ".join(names[row]), "n": n, "d": d},
        )
        for age, row, n, d in zip(w.t, at_risk, w.n, w.d, strict=True)
    )
    return Question(
        name="table-des-risques",
        title="2c. La table des risques",
        level=1,
        points=1,
        statement="""Voici le **portefeuille simulé n° @{seed}** : @{size} rentiers, avec leurs
            âges d'entrée en observation et de sortie. Dans toute cette partie, $x = @{x}$.

            @{lives}

            À chacun des âges de décès ci-dessous, donnez l'effectif à risque « n » et le nombre de
            décès « d ».""",
        form=Grid(
            {"âge": w.t, "n": w.n, "d": w.d},
            {"n": 0, "d": 0},
            [
                (
                    {"n": np.sum(t <= p.exit, axis=1)},
                    "Vous comptez des assurés qui ne sont pas encore entrés en observation.",
                ),
                (
                    {"n": np.sum((p.entry <= t) & (t <= p.exit), axis=1)},
                    "Un assuré qui entre à l'âge même d'un décès n'est pas encore à risque.",
                ),
                (
                    {"n": w.n - w.censored},
                    "Un assuré censuré à l'âge même d'un décès est encore à risque à cet âge.",
                ),
                (
                    {"n": w.n - w.censored - w.d},
                    "Vous comptez ceux qui restent après cet âge. Ceux qui y sortent, décédés ou "
                    "censurés, font partie de l'effectif à risque.",
                ),
                (
                    {"n": np.sum(at_risk & (p.entry <= p.age), axis=1)},
                    "Vous oubliez les entrées en cours d'année, qui font remonter l'effectif.",
                ),
                ({"d": w.d + w.censored}, "Vous comptez des censures parmi les décès."),
            ],
            {"âge": ".1f"},
        ),
        hints=[
            "L'effectif à risque peut augmenter d'un décès au suivant.",
            r"Un assuré est à risque en $t_j$ si son entrée est $< t_j$ et sa sortie $\ge t_j$.",
        ],
        correction="""Nous listons les assurés entrés strictement avant chaque âge de décès, et
            sortis à cet âge ou plus tard.

            @{lines}""",
        values={"seed": str(p.seed), "size": len(names), "x": p.age}
        | {"lives": markdown_table(lives, ".1f"), "lines": "\n".join(lines)},
    )


def exposures(w: Worksheet) -> Question:
    p, x = w.portfolio, w.portfolio.age
    central = w.end - w.start
    initial = np.where(w.dies, x + 1, w.end) - w.start

    def shifted(extra: float) -> Columns:
        return {"centrale": [w.central + extra], "initiale": [w.initial + extra]}

    detail = {
        "assuré": [*ascii_uppercase[: len(central)], "total"],
        "décès": np.append(w.dies, w.deaths),
        "centrale": np.append(central, w.central),
        "initiale": np.append(initial, w.initial),
    }
    return Question(
        name="expositions",
        title="6b. Les décès et les expositions",
        level=1,
        points=0.5,
        statement="""Dans ce portefeuille, comptez les décès $D_x$ de l'année d'âge, puis calculez
            son exposition centrale et son exposition initiale, en personnes-années.""",
        form=Grid(
            {"âge": [x], "décès": [w.deaths], "centrale": [w.central], "initiale": [w.initial]},
            {"décès": 0, "centrale": 0.01, "initiale": 0.01},
            [
                (
                    {"décès": [p.died.sum()]},
                    "Vous comptez tous les décès du fichier, même hors de $]@{x}, @{next}]$.",
                ),
                (
                    {"centrale": [w.initial], "initiale": [w.central]},
                    "Vous échangez les deux expositions : c'est la centrale qui s'arrête au décès.",
                ),
                (
                    shifted(np.sum(p.exit - p.entry) - w.central),
                    "Vous comptez aussi le temps vécu avant @{x} ans et après @{next} ans.",
                ),
                (
                    shifted(np.sum(w.start - x)),
                    "Un assuré entré en cours d'année n'est exposé qu'à partir de son entrée.",
                ),
                (
                    {"initiale": [np.sum((x + 1 - w.start)[central > 0])]},
                    "Seuls les décédés sont prolongés jusqu'à @{next} ans, pas les censurés.",
                ),
                (
                    {"initiale": [np.sum(np.where(w.dies, 1, central))]},
                    "Un décédé entré en cours d'année compte de son entrée à @{next} ans, et non "
                    "pour une année entière.",
                ),
            ],
        ),
        hints=[
            "Ramenez d'abord chaque entrée et chaque sortie entre @{x} et @{next} ans.",
            "L'exposition initiale ajoute, pour chaque décès de l'année, le temps qui le sépare "
            "de @{next} ans.",
        ],
        correction="""Nous ne gardons de chaque vie que sa part comprise entre @{x} et @{next} ans.
            L'exposition initiale prolonge jusqu'à @{next} ans celles qui s'y achèvent par un décès.

            @{detail}""",
        values={"x": x, "next": x + 1, "detail": markdown_table(detail, ".1f")},
    )


def km_rate(w: Worksheet) -> Question:
    factors = (rf"\frac{{{n - d:.0f}}}{{{n:.0f}}}" for n, d in zip(w.n, w.d, strict=True))
    return Question(
        name="quotient-kaplan-meier",
        title="3b. Le quotient de Kaplan-Meier",
        level=1,
        points=0.5,
        statement=r"Calculez l'estimation de Kaplan-Meier $\hat q_{@{x}}$.",
        form=Number(
            w.km.q,
            0.001,
            [
                (1 - w.km.q, "C'est la probabilité de traverser l'année : prenez son complément."),
                (
                    np.sum(w.d / w.n),
                    "Vous additionnez les $d_j/n_j$ : c'est le risque cumulé de l'année.",
                ),
                (
                    w.deaths / w.observed,
                    "Vous divisez les décès par le nombre d'assurés vus dans l'année, comme si "
                    "chacun y avait été observé d'un bout à l'autre.",
                ),
                (
                    1 - (1 - w.km.q) * np.prod(1 - w.d_before / w.n_before),
                    r"C'est $1 - \hat S(x+1)$. Les facteurs des âges $t_j \le x$ se simplifient.",
                ),
                (1 - np.prod(1 - 1 / w.n), "Vous ne comptez qu'un décès par âge, ex æquo compris."),
            ],
        ),
        hints=["Multipliez les facteurs $1 - d_j/n_j$ des quatre lignes de la table des risques."],
        correction=r"""Seuls comptent les facteurs de l'année d'âge :

            $$
            \begin{aligned}
            \hat q_{@{x}} &= 1 - @{factors} \\
            &\approx @{answer:.4f}.
            \end{aligned}
            $$""",
        values={"x": w.portfolio.age, "factors": r" \times ".join(factors)},
    )


def km_error(w: Worksheet) -> Question:
    n, d, p = w.n, w.d, 1 - w.km.q
    earlier = np.sum(w.d_before / (w.n_before * (w.n_before - w.d_before)))
    terms = {"$t_j$": w.t, "$n_j$": n, "$d_j$": d, "terme": d / (n * (n - d))}
    return Question(
        name="erreur-kaplan-meier",
        title="4b. L'erreur type de Greenwood",
        level=2,
        points=1,
        statement=r"Calculez l'erreur type de $\hat q_{@{x}}$.",
        form=Number(
            w.km.std_error,
            0.001,
            [
                (w.km.std_error**2, VARIANCE),
                (w.gamma, r"C'est $\hat\gamma_x$, l'erreur type de $\ln(1 - \hat q_x)$."),
                (
                    w.km.q * w.gamma,
                    r"Vous multipliez $\hat\gamma_x$ par $\hat q_x$. Le produit dont il mesure "
                    r"l'erreur relative est $1 - \hat q_x$.",
                ),
                (
                    p * np.sqrt(w.gamma**2 + earlier),
                    r"Votre somme comprend des âges $t_j \le x$, dont les facteurs ont disparu.",
                ),
                (
                    p * np.sqrt(np.sum(d * (n - d) / n**3)),
                    r"Vous sommez les $d_j(n_j - d_j)/n_j^3$, qui viennent de l'approximation "
                    r"$\ln(1 - u) \approx -u$. Ce n'est pas la somme de Greenwood.",
                ),
            ],
        ),
        hints=[
            "Sommez les termes de Greenwood des quatre lignes de la table des risques.",
            r"La racine de cette somme est l'erreur type relative de $1 - \hat q_x$.",
        ],
        correction=r"""Chaque âge de décès apporte le terme $d_j/[n_j(n_j - d_j)]$.

            @{terms}

            Leur somme $\hat\gamma_x^2$ vaut @{sum:.5f}, et sa racine @{gamma:.4f}. En la
            multipliant par $1 - \hat q_x$, soit @{p:.4f}, nous obtenons @{answer:.4f}.""",
        values={"x": w.portfolio.age, "sum": w.gamma**2, "gamma": w.gamma, "p": p}
        | {"terms": markdown_table(terms, {"$t_j$": ".1f", "terme": ".5f"})},
    )


def around(centre: float, margin: float) -> Columns:
    return {"borne inf.": [centre - margin], "borne sup.": [centre + margin]}


def bounds(age: int, estimate: Estimate, mistakes: list[tuple[Columns, str]]) -> Grid:
    """Un intervalle à 95 %, avec ses erreurs propres et celles que tout intervalle permet."""
    q, se = estimate.q, estimate.std_error
    return Grid(
        {"âge": [age], "borne inf.": [estimate.lower], "borne sup.": [estimate.upper]},
        {"borne inf.": 0.005, "borne sup.": 0.005},
        [
            *mistakes,
            (around(q, Z * se**2), "Vous multipliez le quantile par la variance, sans racine."),
            (
                around(q, ndtri(0.95) * se),
                r"Le quantile $u_{0{,}95}$ laisse 5 % de chaque côté : votre niveau est de 90 %.",
            ),
            (
                around(q, -ndtri(0.475) * se),
                r"Vous avez pris $u_{(1-\alpha)/2}$ pour $u_{1-\alpha/2}$ : votre niveau est "
                "de 5 %.",
            ),
        ],
    )


def km_bounds(w: Worksheet) -> Question:
    q, margin = w.km.q, Z * w.km.std_error
    return Question(
        name="bornes-kaplan-meier",
        title="5b. L'intervalle de Kaplan-Meier",
        level=2,
        points=1,
        statement=r"""Donnez l'intervalle de confiance asymptotique à 95 % de $q_{@{x}}$, centré
            sur $\hat q_{@{x}}$. On donne @{quantiles}.""",
        form=bounds(
            w.portfolio.age,
            w.km,
            [
                (around(q, -margin), "Vos bornes sont échangées : donnez la plus petite d'abord."),
                (around(1 - q, margin), "C'est l'intervalle de $1 - q_x$ : retranchez-le de 1."),
                (around(q, Z * w.gamma), r"Il manque le facteur $1 - \hat q_x$ dans la marge."),
            ],
        ),
        hints=[r"L'intervalle laisse 2,5 % de chaque côté, et sa marge est en erreurs types."],
        correction=r"""La marge est le produit de $u_{0{,}975}$ par l'erreur type @{se:.4f}, soit
            @{margin:.4f}. Autour de @{q:.4f}, l'intervalle va de @{lower:.3f} à @{upper:.3f}.
            Avec @{deaths} décès, il est très large, et son niveau n'est qu'approximatif.""",
        values={"x": w.portfolio.age, "quantiles": QUANTILES, "deaths": w.deaths, "q": q}
        | {"se": w.km.std_error, "margin": margin, "lower": w.km.lower, "upper": w.km.upper},
    )


def hoem_rate(w: Worksheet) -> Question:
    q, se = w.hoem.q, w.hoem.std_error

    def over(exposure: float) -> Columns:
        rate = w.deaths / exposure
        return {"quotient": [rate], "erreur type": [np.sqrt(rate * (1 - rate) / exposure)]}

    return Question(
        name="quotient-hoem",
        title="7c. Le quotient de Hoem et son erreur type",
        level=2,
        points=1.5,
        statement=r"""Le fichier ne dit pas quand les décédés seraient sortis s'ils avaient vécu.
            Avec celle des deux expositions de 6b qui convient, calculez l'estimation de Hoem
            $\tilde q_{@{x}}$, puis son erreur type d'après la dernière étape de 7a.""",
        form=Grid(
            {"âge": [w.portfolio.age], "quotient": [q], "erreur type": [se]},
            {"quotient": 0.001, "erreur type": 0.001},
            [
                (
                    over(w.central),
                    r"Divisés par l'exposition centrale, les décès estiment le taux $\mu_x$.",
                ),
                (
                    over(w.observed),
                    "Vous divisez par un nombre d'assurés, et non par leur temps d'observation.",
                ),
                ({"erreur type": [se**2]}, VARIANCE),
                (
                    {"erreur type": [np.sqrt(q / w.initial)]},
                    r"Il manque le facteur $1 - \tilde q_x$, qui n'est pas négligeable à cet âge.",
                ),
            ],
        ),
        hints=[
            "Laquelle des deux expositions compte les décédés jusqu'à leur anniversaire ?",
            "Faites comme si $E_x$ assurés avaient été suivis un an chacun.",
        ],
        correction=r"""Faute de connaître leur fenêtre, nous comptons les décédés jusqu'à leur
            anniversaire : $E_x$ est l'exposition initiale. Nous trouvons
            $\tilde q_x = @{deaths}/@{exposure:.1f}$, soit @{q:.4f}, et

            $$
            \sqrt{\frac{@{q:.4f} \times @{p:.4f}}{@{exposure:.1f}}} \approx @{se:.4f}.
            $$

            L'écart avec l'estimation de Kaplan-Meier, @{km:.4f}, représente @{gap:.2f} erreur
            type. Pour un quotient aussi élevé, la proportionnalité et l'approximation binomiale
            ne donnent qu'un ordre de grandeur.""",
        values={"x": w.portfolio.age, "deaths": w.deaths, "exposure": w.initial, "q": q}
        | {"p": 1 - q, "se": se, "km": w.km.q, "gap": abs(q - w.km.q) / se},
    )


def hoem_bounds(w: Worksheet) -> Question:
    q, se = w.hoem.q, w.hoem.std_error
    return Question(
        name="bornes-hoem",
        title="8b. L'intervalle de Hoem",
        level=2,
        points=0.5,
        statement=r"""Donnez l'intervalle de confiance asymptotique à 95 % de $q_{@{x}}$, centré
            cette fois sur $\tilde q_{@{x}}$.""",
        form=bounds(
            w.portfolio.age,
            w.hoem,
            [
                (
                    around(q, Z * se / np.sqrt(w.initial)),
                    "L'exposition doit être sous la racine, et n'y figurer qu'une fois.",
                ),
                (around(q, se), "Vous ajoutez une seule erreur type : il manque le quantile."),
            ],
        ),
        hints=["Le quantile est le même que pour l'intervalle de Kaplan-Meier."],
        correction=r"""La marge est le produit de $u_{0{,}975}$ par l'erreur type @{se:.4f}, soit
            @{margin:.4f}. Autour de @{q:.4f}, l'intervalle va de @{lower:.3f} à @{upper:.3f}.""",
        values={"x": w.portfolio.age, "q": q, "se": se, "margin": Z * se}
        | {"lower": w.hoem.lower, "upper": w.hoem.upper},
    )


def hazard_error(w: Worksheet) -> Question:
    q, se = w.hoem.q, w.hoem.std_error
    return Question(
        name="erreur-du-taux",
        title="1c. Du quotient au taux",
        level=3,
        points=0.5,
        statement=r"""Si le risque instantané est constant sur l'année, il vaut $-\ln(1 - q_x)$.
            Par la méthode delta, quelle est l'erreur type de $-\ln(1 - \tilde q_{@{x}})$ ?""",
        form=Number(
            se / (1 - q),
            0.003,
            [
                (se, "C'est l'erreur type du quotient : il reste à la multiplier par la pente."),
                (se / q, r"Vous dérivez $\ln q$, alors que la fonction est $-\ln(1 - q)$."),
                (se / (1 - q) ** 2, "Le carré de la pente multiplie la variance, pas sa racine."),
                ((se / (1 - q)) ** 2, VARIANCE),
            ],
        ),
        hints=[r"Dérivez $g(q) = -\ln(1 - q)$, puis évaluez cette pente en $\tilde q_x$."],
        correction=r"""La dérivée de $-\ln(1 - q)$ est $1/(1 - q)$. L'erreur type de $\tilde q_x$
            est donc divisée par $1 - \tilde q_x$ :

            $$
            \frac{@{se:.4f}}{@{p:.4f}} \approx @{answer:.3f}.
            $$""",
        values={"x": w.portfolio.age, "se": se, "p": 1 - q},
    )


def calculations(w: Worksheet) -> list[Question]:
    """Les questions, dans l'ordre où leurs résultats s'enchaînent."""
    reading, product_limit = [risk_table, exposures], [km_rate, km_error, km_bounds]
    return [ask(w) for ask in (*reading, *product_limit, hoem_rate, hoem_bounds, hazard_error)]
