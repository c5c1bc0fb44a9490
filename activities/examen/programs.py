"""Troisième partie de l'épreuve autocorrigée, dans la page : les programmes à compléter.

Dans un carnet, l'exercice de même nom de ``exercises_code.py`` remplace chacun d'eux.
"""

import inspect

from survlib.course.authoring import Choice, Gaps, Question

Blank = tuple[str, list[tuple[str, str]]]


def program(
    *, name: str, title: str, task: str, code: str, blanks: list[Blank], hint: str, why: str
) -> Question:
    """Le code contient ETAPE_1, ETAPE_2… ; un blanc est (code juste, [(code faux, diagnostic)])."""
    gapped = solved = inspect.cleandoc(code)
    steps = []
    for rank, (right, wrong) in enumerate(blanks, start=1):
        solved = solved.replace(f"ETAPE_{rank}", right)
        choice = Choice(f"`{right}`", [(f"`{text}`", diagnosis) for text, diagnosis in wrong])
        steps.append((f"À la place de `ETAPE_{rank}` :", choice))
    return Question(
        name=name,
        title=title,
        level=2,
        points=1,
        statement=f"{task}\n\n@{{gapped}}",
        form=Gaps(steps),
        hints=[hint],
        correction=f"{why}\n\n@{{solved}}",
        values={"gapped": f"```python\n{gapped}\n```", "solved": f"```python\n{solved}\n```"},
    )


PROGRAMS = [
    program(
        name="code-table",
        title="3c. Programmer la table des risques",
        task="La fonction rend les âges de décès de l'année d'âge, leurs $n_j$ et leurs $d_j$.",
        code="""
            def table_annee(entree, sortie, deces, x):
                t = np.unique(sortie[deces])
                t = t[ETAPE_1]
                n, d = np.zeros((2, len(t)))
                for j, u in enumerate(t):
                    n[j] = np.sum(ETAPE_2)
                    d[j] = np.sum(ETAPE_3)
                return t, n, d""",
        blanks=[
            (
                "(x < t) & (t <= x + 1)",
                [
                    (
                        "(x <= t) & (t < x + 1)",
                        "Un décès le jour d'un anniversaire appartient à l'année qui s'achève.",
                    ),
                    ("t <= x + 1", "Vous gardez les décès des années d'âge précédentes."),
                ],
            ),
            (
                "(entree < u) & (u <= sortie)",
                [
                    (
                        "(entree <= u) & (u <= sortie)",
                        "Celui qui entre à l'âge d'un décès n'est pas encore à risque.",
                    ),
                    (
                        "(entree < u) & (u < sortie)",
                        "Ceux qui sortent à cet âge, à commencer par les décédés, sont à risque.",
                    ),
                ],
            ),
            (
                "deces & (sortie == u)",
                [
                    ("sortie == u", "Vous comptez comme des décès les censures du même âge."),
                    ("deces & (sortie <= u)", "Vous cumulez tous les décès antérieurs."),
                ],
            ),
        ],
        hint="L'année d'âge et la période d'observation sont toutes deux ouvertes à gauche.",
        why="L'année d'âge est $]x, x+1]$. Un assuré est à risque après son entrée, et jusqu'à sa "
        "sortie comprise.",
    ),
    program(
        name="code-kaplan-meier",
        title="4c. Programmer le quotient et son erreur type",
        task=r"La fonction reçoit les $n_j$ et les $d_j$ dont dépend $\hat q_x$. Elle rend cette "
        "estimation et son erreur type.",
        code="""
            def quotient_km(n, d):
                q = ETAPE_1
                gamma2 = np.sum(ETAPE_2)
                return q, ETAPE_3""",
        blanks=[
            (
                "1 - np.prod(1 - d / n)",
                [
                    ("np.prod(d / n)", "Ce sont les probabilités de survie qui se multiplient."),
                    (
                        "1 - np.exp(-np.sum(d / n))",
                        "Cette survie est celle de Breslow, et non celle de Kaplan-Meier.",
                    ),
                ],
            ),
            (
                "d / (n * (n - d))",
                [
                    ("d / n * (n - d)", "Sans parenthèses, `n - d` passe au numérateur."),
                    (
                        "d * (n - d) / n**3",
                        "C'est la variance d'un facteur, et non celle de son logarithme.",
                    ),
                ],
            ),
            (
                "(1 - q) * np.sqrt(gamma2)",
                [
                    ("q * np.sqrt(gamma2)", "La somme mesure l'erreur relative de `1 - q`."),
                    (
                        "np.sqrt((1 - q) * gamma2)",
                        "Sous la racine, le facteur `1 - q` devrait être au carré.",
                    ),
                ],
            ),
        ],
        hint="Calculez la survie à un an et son erreur type : celle du quotient est la même.",
        why="Le produit estime la survie à un an, et la somme la variance de son logarithme.",
    ),
    program(
        name="code-intervalle",
        title="5c. Programmer l'intervalle de Kaplan-Meier",
        task=r"Connaissant $\hat q_x$ et le nombre $\hat\gamma_x$ de 4a, la fonction rend la borne "
        r"inférieure puis la borne supérieure de l'intervalle de niveau $1 - \alpha$.",
        code="""
            def bornes_km(q, gamma, alpha):
                z = ETAPE_1
                marge = z * ETAPE_2
                survie = 1 - q + marge * np.array([1, -1])
                bas, haut = ETAPE_3
                return bas, haut""",
        blanks=[
            (
                "norm.ppf(1 - alpha / 2)",
                [
                    (
                        "norm.ppf((1 - alpha) / 2)",
                        "À 95 %, vous demandez le quantile d'ordre 0,475 au lieu de 0,975.",
                    ),
                    (
                        "norm.cdf(1 - alpha)",
                        "`cdf` est la fonction de répartition ; le quantile est sa réciproque.",
                    ),
                ],
            ),
            (
                "(1 - q) * gamma",
                [
                    (
                        "(1 - q) * gamma**2",
                        "La marge se compte en erreurs types, et `gamma**2` est une variance.",
                    ),
                    (
                        "q * gamma",
                        "`gamma` est l'erreur relative de `1 - q`, et non celle de `q`.",
                    ),
                ],
            ),
            (
                "1 - survie",
                [
                    ("1 - np.sort(survie)", "La plus petite survie donne le plus grand quotient."),
                    ("np.sort(survie)", "Ces bornes encadrent $1 - q_x$, et non $q_x$."),
                ],
            ),
        ],
        hint="Le tableau `survie` contient les deux bornes de $1 - q_x$, la plus grande d'abord.",
        why="Nous encadrons la survie à un an. Sa borne supérieure, placée en premier, donne la "
        "borne inférieure du quotient.",
    ),
    program(
        name="code-exposition",
        title="6c. Programmer l'exposition",
        task="La fonction rend le nombre de décès de l'année d'âge, puis son exposition initiale. "
        "Le tableau `an` repère les sorties de cette année.",
        code="""
            def exposition(entree, sortie, deces, x):
                an = np.ceil(sortie) == x + 1
                mort = deces & an
                debut = ETAPE_1
                fin = np.clip(sortie, x, x + 1)
                fin[ETAPE_2] = x + 1
                return sum(mort), sum(fin - debut)""",
        blanks=[
            (
                "np.clip(entree, x, x + 1)",
                [
                    (
                        "np.maximum(entree, x)",
                        "Un assuré entré après $x + 1$ recevrait une exposition négative.",
                    ),
                    (
                        "np.minimum(entree, x + 1)",
                        "Vous comptez le temps d'observation antérieur à l'âge $x$.",
                    ),
                ],
            ),
            (
                "mort",
                [
                    ("deces", "Un assuré mort avant l'âge $x$ recevrait une année d'exposition."),
                    ("an", "Vous prolongez aussi les censurés jusqu'à leur anniversaire."),
                ],
            ),
        ],
        hint="Essayez un assuré mort avant l'âge $x$, puis un assuré entré après $x + 1$.",
        why="Une fois ses deux âges ramenés dans l'année, un assuré qui n'y passe pas compte pour "
        "0. Seuls les décès de l'année sont prolongés.",
    ),
    program(
        name="code-hoem",
        title="8c. Programmer l'intervalle de Hoem",
        task=r"Connaissant $D_x$ et $E_x$, la fonction rend $\tilde q_x$, puis les bornes de son "
        r"intervalle de niveau $1 - \alpha$.",
        code="""
            def hoem(D, E, alpha):
                q = ETAPE_1
                erreur = ETAPE_2
                marge = ETAPE_3 * erreur
                return q, q - marge, q + marge""",
        blanks=[
            (
                "D / E",
                [
                    (
                        "1 - np.exp(-D / E)",
                        "Cette conversion ne vaut que pour un taux, tiré de l'exposition centrale.",
                    ),
                    ("D / (E + D)", "Les décédés sont déjà comptés dans l'exposition."),
                ],
            ),
            (
                "np.sqrt(q * (1 - q) / E)",
                [
                    ("np.sqrt(q * (1 - q)) / E", "L'exposition doit être sous la racine."),
                    (
                        "np.sqrt(q * (1 - q) / D)",
                        "C'est l'exposition qui joue le rôle de la taille de l'échantillon.",
                    ),
                ],
            ),
            (
                "-norm.ppf(alpha / 2)",
                [
                    ("norm.ppf(alpha / 2)", "Ce quantile est négatif : les bornes sont échangées."),
                    ("norm.ppf(1 - alpha)", r"Il faut laisser $\alpha/2$ de chaque côté."),
                ],
            ),
        ],
        hint=r"La loi normale est symétrique : comparez $u_{\alpha/2}$ et $u_{1-\alpha/2}$.",
        why="Le calcul est celui d'une proportion sur $E_x$ sujets. Par symétrie, "
        r"$u_{1-\alpha/2} = -u_{\alpha/2}$.",
    ),
]
