"""Première partie de l'épreuve autocorrigée : les étapes des démonstrations."""

from survlib.course.authoring import Choice, Gaps, Order, Question


def step(lead: str, right: str, *wrong: tuple[str, str]) -> tuple[str, Choice]:
    """Une étape : son amorce, sa suite juste, puis des couples (suite fausse, diagnostic)."""
    return lead, Choice(right, wrong)


TAYLOR = Question(
    name="taylor",
    title="1a. L'approximation delta",
    level=1,
    points=1,
    statement=r"""La variable $X$ a pour moyenne $\mu$ et pour écart type $\sigma$. Nous écrivons
        $X = \mu + \sigma Z$, et $g$ est deux fois dérivable.""",
    form=Gaps(
        [
            step(
                "Nous savons de $Z$ qu'elle est…",
                "centrée et de variance 1",
                (
                    "de loi normale centrée réduite",
                    "Rien ne l'impose : le calcul n'utilise que les deux premiers moments de $Z$.",
                ),
                ("toujours proche de 0", r"Sa variance vaut 1. C'est $\sigma Z$ qui est petit."),
            ),
            step(
                "Au premier ordre, $g(X)$ vaut…",
                r"$g(\mu) + g'(\mu)\,\sigma Z$",
                (
                    r"$g(0) + g'(0)\,(\mu + \sigma Z)$",
                    r"La tangente se prend là où $X$ fluctue, en $\mu$, et non en 0.",
                ),
                (r"$g(\mu) + g'(\mu)\,Z$", r"L'écart entre $X$ et $\mu$ est $\sigma Z$, pas $Z$."),
            ),
            step(
                "Le terme négligé est voisin de…",
                r"$\frac12 g''(\mu)\,\sigma^2 Z^2$",
                (
                    r"$\frac12 g''(\mu)\,\sigma Z^2$",
                    r"Tout l'écart $\sigma Z$ est élevé au carré, et c'est ce qui le rend petit.",
                ),
                (
                    r"$\frac12 g'(\mu)^2\,\sigma^2 Z^2$",
                    "Le reste vient de la courbure : il est nul pour une fonction affine.",
                ),
            ),
        ]
    ),
    hints=[r"Écrivez la formule de Taylor à l'ordre 2 en $\mu$, pour l'accroissement $\sigma Z$."],
    correction=r"""La variable $Z = (X - \mu)/\sigma$ est centrée et réduite, quelle que soit sa
        loi. La formule de Taylor donne $g(\mu) + g'(\mu)\,\sigma Z$, plus un reste voisin de
        $\frac12 g''(\mu)\,\sigma^2 Z^2$. Sans ce reste, il subsiste une fonction affine de $Z$, de
        moyenne $g(\mu)$ et de variance $g'(\mu)^2\sigma^2$.""",
)

VALIDITY = Question(
    name="validite",
    title="1b. Quand l'approximation échoue",
    level=2,
    points=0.5,
    statement="""La variable $X$ est strictement positive. Dans quels cas l'approximation delta
        donne-t-elle une mauvaise idée de la variance de $g(X)$ ?""",
    form=Choice(
        [
            r"$g(u) = (u - 1)^2$, $\mu = 1$, $\sigma = 0{,}01$",
            r"$g(u) = \ln u$, $\mu = 0{,}01$, $\sigma = 0{,}02$, $X$ log-normale",
        ],
        [
            (
                r"$g(u) = 3u - 2$, $\mu = 1$, $\sigma = 10$",
                r"Pour une fonction affine, la formule est exacte, quel que soit $\sigma$.",
            ),
            (
                r"$g(u) = \ln u$, $\mu = 100$, $\sigma = 2$, $X$ uniforme",
                "À quelques unités de 100, la pente du logarithme varie à peine, et la loi de $X$ "
                "n'a pas à être normale.",
            ),
        ],
    ),
    hints=[r"Comparez $|g''(\mu)|\,\sigma$ à $|g'(\mu)|$."],
    correction=r"""L'approximation demande que la pente varie peu, en valeur relative, sur un écart
        type. Pour le carré, $g'(\mu) = 0$ : elle annonce une variance nulle, alors que le terme
        négligé est le seul qui compte. Pour le logarithme, cette variation vaut $\sigma/\mu$, soit
        2 dans un cas et 0,02 dans l'autre. Une fonction affine est sa propre tangente.""",
)

FACTOR = Question(
    name="un-facteur",
    title="2a. Greenwood : l'erreur d'un facteur",
    level=2,
    points=1,
    statement=r"""Nous partons de $\ln \hat S(t) = \sum_j \ln \hat p_j$, et nous étudions un terme
        de cette somme sachant le passé $\mathcal H_j$, avec $n_j > 0$.""",
    form=Gaps(
        [
            step(
                "Le nombre de décès $d_j$ suit la loi…",
                r"$\mathcal B(n_j,\ 1 - p_j)$",
                (
                    r"$\mathcal B(n,\ 1 - p_j)$",
                    "Seuls les sujets à risque peuvent mourir en $t_j$.",
                ),
                (
                    r"$\mathcal B(n_j,\ 1 - S(t_j))$",
                    "Ces sujets ont déjà atteint $t_j$ : leur risque est conditionnel.",
                ),
            ),
            step(
                r"La méthode delta remplace $\ln \hat p_j - \ln p_j$ par…",
                r"$(\hat p_j - p_j)/p_j$",
                (
                    r"$\hat p_j - p_j$",
                    "Vous prenez la pente du logarithme au point 1, et non au point $p_j$.",
                ),
                (r"$(\hat p_j - p_j)/p_j^2$", "Le carré n'apparaîtra que dans la variance."),
            ),
            step(
                "La variance conditionnelle de ce terme linéarisé vaut…",
                r"$(1 - p_j)/(n_j\,p_j)$",
                (
                    r"$p_j\,(1 - p_j)/n_j$",
                    r"C'est celle de $\hat p_j$ : il reste à la diviser par $p_j^2$.",
                ),
                (
                    "$(1 - p_j)/n_j$",
                    r"Vous divisez la variance de $\hat p_j$ par $p_j$, et non par son carré.",
                ),
            ),
        ]
    ),
    hints=[r"Sachant le passé, $\hat p_j$ est une proportion observée sur $n_j$ sujets."],
    correction=r"""Chacun des $n_j$ sujets à risque meurt avec la probabilité $1 - p_j$,
        indépendamment des autres. Ainsi $\hat p_j$ a pour variance $p_j(1 - p_j)/n_j$. La pente du
        logarithme en $p_j$ est $1/p_j$, ce qui divise cette variance par $p_j^2$ et donne
        $(1 - p_j)/(n_j\,p_j)$. En y remplaçant $p_j$ par $1 - d_j/n_j$, nous retrouvons le terme de
        Greenwood, $d_j/[n_j(n_j - d_j)]$.""",
)

PRODUCT = Question(
    name="tous-les-facteurs",
    title="2b. Greenwood : des facteurs au produit",
    level=3,
    points=1,
    statement=r"""Notons $\varepsilon_j$ le terme linéarisé de la date $t_j$, et prenons $i < j$.
        Terminez la démonstration ; chaque étape utilise la précédente.""",
    form=Order(
        [
            r"L'espérance de $\varepsilon_j$ sachant $\mathcal H_j$ est nulle.",
            r"L'espérance du produit $\varepsilon_i\,\varepsilon_j$ est nulle.",
            r"La variance de $\ln \hat S(t)$ est voisine de $\sum_j \Var \varepsilon_j$.",
            r"La variance de $\hat S(t)$ est voisine de $S(t)^2 \sum_j \Var \varepsilon_j$.",
        ],
        too_early=[
            (
                1,
                0,
                r"Ce produit n'est centré que parce que $\varepsilon_j$ l'est sachant le passé.",
            ),
            (
                2,
                1,
                "Avant d'ajouter des variances, il faut savoir que les covariances sont nulles.",
            ),
            (3, 2, "Le retour par l'exponentielle part de la variance du logarithme."),
        ],
        intruders=[
            (
                r"Portant sur des dates distinctes, les $\varepsilon_j$ sont indépendants.",
                r"Les décès en $t_i$ changent $n_j$, donc la dispersion de $\varepsilon_j$.",
            ),
            (
                r"La variance de $\hat S(t)$ est le produit des variances de ses facteurs.",
                "Ce serait faux même pour des facteurs indépendants : un seul facteur constant "
                "annulerait ce produit.",
            ),
        ],
    ),
    hints=["Deux étapes sont fausses. Les covariances se calculent en conditionnant par le passé."],
    correction=r"""Sachant $\mathcal H_j$, l'erreur $\varepsilon_j$ est centrée et $\varepsilon_i$
        est une constante : leur produit est d'espérance nulle. Sans être indépendants, les termes
        ne sont donc pas corrélés, et leurs variances s'ajoutent. La pente de l'exponentielle en
        $\ln S(t)$ est $S(t)$, dont le carré multiplie la variance.""",
)

RATE = Question(
    name="quotient",
    title="3a. Du quotient à la survie",
    level=1,
    points=0.5,
    statement=r"Nous partons de $q_x = \P(T \le x + 1 \mid T > x)$.",
    form=Gaps(
        [
            step(
                "En fonction de $S$, ce quotient vaut…",
                "$1 - S(x+1)/S(x)$",
                (
                    "$S(x) - S(x+1)$",
                    "C'est la probabilité vue de la naissance : divisez par $S(x)$.",
                ),
                (
                    r"$\ln S(x) - \ln S(x+1)$",
                    "C'est le risque cumulé de l'année, qui peut dépasser 1.",
                ),
            ),
            step(
                "Si $S_x$ est la fonction de survie de la durée résiduelle, $1 - q_x$ vaut…",
                "$S_x(1)$",
                ("$S_x(x+1)$", "La durée résiduelle se compte à partir de l'âge $x$."),
                (
                    "$1 - S_x(1)$",
                    "C'est $q_x$ lui-même : la durée résiduelle ne dépasse pas un an.",
                ),
            ),
        ]
    ),
    hints=[r"Passez au complémentaire : $\{T > x + 1\}$ est inclus dans $\{T > x\}$."],
    correction=r"""La probabilité de dépasser $x + 1$ sachant $T > x$ est $S(x+1)/S(x)$. C'est aussi
        celle que la durée résiduelle $T - x$ dépasse un an, c'est-à-dire $S_x(1)$, et $q_x$ en est
        le complément.""",
)

VARIANCE = Question(
    name="variance",
    title="4a. La variance du quotient",
    level=2,
    points=1,
    statement=r"""En remplaçant $S$ par $\hat S$ dans l'expression de $q_x$, nous obtenons
        l'estimateur de Kaplan-Meier $\hat q_x$, dont nous cherchons la variance. On note
        $\hat\gamma^2(t)$ la somme de Greenwood jusqu'à l'âge $t$.""",
    form=Gaps(
        [
            step(
                r"L'estimateur $\hat q_x$ dépend du facteur $\hat p_j$ si et seulement si…",
                r"$x < t_j \le x + 1$",
                (
                    r"$x \le t_j < x + 1$",
                    r"Le facteur d'un décès à l'âge $x$ est dans $\hat S(x)$, et se simplifie.",
                ),
                (
                    r"$0 < t_j \le x + 1$",
                    r"Ce sont les facteurs de $\hat S(x+1)$, dont certains se simplifient.",
                ),
            ),
            step(
                r"La variance de $\ln(1 - \hat q_x)$ s'estime par $\hat\gamma_x^2$, égal à…",
                r"$\hat\gamma^2(x+1) - \hat\gamma^2(x)$",
                (
                    r"$\hat\gamma^2(x+1) + \hat\gamma^2(x)$",
                    "Vous traitez comme indépendantes deux survies qui partagent leurs facteurs.",
                ),
                (
                    r"$[\hat\gamma(x+1) - \hat\gamma(x)]^2$",
                    "Ce sont les variances qui s'ajoutent et se retranchent, pas leurs racines.",
                ),
            ),
            step(
                r"La variance de $\hat q_x$ s'estime donc par…",
                r"$(1 - \hat q_x)^2\,\hat\gamma_x^2$",
                (
                    r"$\hat q_x^2\,\hat\gamma_x^2$",
                    r"L'exponentielle ramène au produit, qui vaut $1 - \hat q_x$.",
                ),
                (
                    r"$1 - (1 - \hat q_x)^2\,\hat\gamma_x^2$",
                    "Une variable et son complément à 1 ont la même variance.",
                ),
            ),
        ]
    ),
    hints=[r"Écrivez $1 - \hat q_x$ comme un rapport, et simplifiez-le avant tout calcul."],
    correction=r"""Dans $1 - \hat q_x = \hat S(x+1)/\hat S(x)$, les facteurs des âges $t_j \le x$
        se simplifient. La démonstration de Greenwood s'applique à ceux qui restent, et sa somme ne
        porte que sur $]x, x+1]$ : c'est la différence des deux sommes.
        Le produit $1 - \hat q_x$ a pour variance estimée
        $(1 - \hat q_x)^2\,\hat\gamma_x^2$, et son complément $\hat q_x$ aussi.""",
)

INTERVAL = Question(
    name="intervalle",
    title="5a. De la loi limite à l'intervalle",
    level=2,
    points=1,
    statement=r"""Notons $\se$ l'erreur type de $\hat q_x$. Le rapport
        $Z_n = (\hat q_x - q_x)/\se$ tend en loi vers $\mathcal N(0, 1)$, de fonction de répartition
        $\Phi$. Soit $z > 0$.""",
    form=Gaps(
        [
            step(
                r"La probabilité que $|Z_n| \le z$ tend vers…",
                r"$2\,\Phi(z) - 1$",
                (r"$\Phi(z)$", "Vous oubliez de retrancher la probabilité que $Z_n < -z$."),
                (r"$2\,[1 - \Phi(z)]$", "C'est la probabilité des deux queues, où $|Z_n| > z$."),
            ),
            step(
                r"Cette limite vaut $1 - \alpha$ lorsque $z$ est égal à…",
                r"$u_{1-\alpha/2}$",
                (
                    r"$u_{(1-\alpha)/2}$",
                    "Cet ordre est inférieur à $1/2$ : le quantile est négatif.",
                ),
                (r"$u_{1-\alpha}$", r"Ce quantile laisse $\alpha$ de chaque côté, soit $2\alpha$."),
            ),
            step(
                "La borne inférieure de l'intervalle de $q_x$ est alors…",
                r"$1 - (1 - \hat q_x + z\,\se)$",
                (
                    r"$1 - (1 - \hat q_x - z\,\se)$",
                    "C'est la borne supérieure : retrancher de 1 renverse l'ordre.",
                ),
                (
                    r"$\hat q_x\,(1 - z\,\se)$",
                    r"L'erreur type n'est pas une erreur relative : la marge est $z\,\se$.",
                ),
            ),
        ]
    ),
    hints=[r"Utilisez $\Phi(-z) = 1 - \Phi(z)$, puis encadrez $1 - q_x$ avant $q_x$."],
    correction=r"""La limite est $\Phi(z) - \Phi(-z)$, soit $2\,\Phi(z) - 1$. Elle vaut
        $1 - \alpha$ si $\Phi(z) = 1 - \alpha/2$. L'inégalité $|Z_n| \le z$ place $1 - q_x$ entre
        les deux nombres $1 - \hat q_x \pm z\,\se$, et la plus grande survie donne le
        plus petit quotient.""",
)

EXPOSURE = Question(
    name="deces-attendus",
    title="6a. L'exposition et les décès",
    level=2,
    points=0.5,
    statement="""S'il ne meurt pas, l'assuré $i$ est observé de l'âge $x + a_i$ à l'âge $x + b_i$,
        dans l'année d'âge. Nous raisonnons sachant ces fenêtres. On note $D_x$ le nombre de décès
        observés, et $E_x$ l'exposition au risque.""",
    form=Gaps(
        [
            step(
                "Si $q_x$ est petit et le risque presque constant, la probabilité $q_{x,i}$ qu'il "
                "meure dans sa fenêtre est voisine de…",
                r"$(b_i - a_i)\,q_x$",
                (r"$b_i\,q_x$", "Il est vivant à son entrée : le risque antérieur ne compte pas."),
                ("$q_x/(b_i - a_i)$", "Une fenêtre plus courte laisse moins de temps pour mourir."),
            ),
            step(
                "En sommant sur les assurés, nous obtenons…",
                r"$\E(D_x) \approx E_x\,q_x$",
                (
                    r"$D_x \sim \mathcal B(E_x, q_x)$, exactement",
                    "Il faudrait des années entières ; en général, $E_x$ n'est pas même un entier.",
                ),
                (
                    r"$D_x = E_x\,q_x$",
                    "Le nombre de décès est aléatoire : la relation porte sur son espérance.",
                ),
            ),
        ]
    ),
    hints=["Quelle part du risque de l'année court un assuré observé pendant six mois ?"],
    correction=r"""L'approximation de proportionnalité attribue à chaque assuré la fraction
        $b_i - a_i$ du risque annuel. Le nombre de décès est une somme d'indicatrices, et son
        espérance la somme de ces probabilités. En mettant $q_x$ en facteur, nous reconnaissons
        l'exposition $E_x = \sum_i (b_i - a_i)$. La proportionnalité est une hypothèse de travail :
        aucune loi de $T$ ne la rend exacte pour toutes les fenêtres à la fois.""",
)

MOMENTS = Question(
    name="moments",
    title="7a. Les moments de l'estimateur de Hoem",
    level=3,
    points=1,
    statement=r"""Les assurés sont indépendants, et l'assuré $i$ meurt dans sa fenêtre avec la
        probabilité $q_{x,i}$. Nous prenons la première étape de 6a pour hypothèse de travail, et
        nous étudions l'estimateur de Hoem $\tilde q_x$.""",
    form=Gaps(
        [
            step(
                r"Dans le calcul de $\E(\tilde q_x)$, l'exposition sort de l'espérance parce que…",
                "$E_x$ est fixée par les fenêtres",
                (
                    "l'espérance d'un rapport est le rapport des espérances",
                    "C'est faux en général : il faut ici que le dénominateur soit une constante.",
                ),
                ("$E_x$ est grande", "Sachant les fenêtres, l'égalité vaut pour toute exposition."),
            ),
            step(
                "La variance exacte de $D_x$ est…",
                r"$\sum_i q_{x,i}\,(1 - q_{x,i})$",
                (
                    r"$\sum_i q_{x,i}\,(1 - q_x)$",
                    "C'est l'approximation binomiale, exacte seulement pour des années entières.",
                ),
                (
                    r"$\sum_i q_{x,i}^2\,(1 - q_x)/q_x$",
                    "Vous multipliez l'indicatrice d'une année entière par $q_{x,i}/q_x$. Une "
                    "fenêtre plus courte réduit la probabilité du décès, pas son indicatrice.",
                ),
            ),
            step(
                r"Si $q_x$ est petit, celle de $\tilde q_x$ est donc voisine de…",
                "$q_x(1 - q_x)/E_x$",
                (
                    "$q_x(1 - q_x)$",
                    "Diviser une variable par $E_x$ divise sa variance par $E_x^2$.",
                ),
                ("$q_x(1 - q_x)/E_x^2$", "La variance de $D_x$ contient déjà un facteur $E_x$."),
            ),
        ]
    ),
    hints=["Écrivez $D_x$ comme une somme de variables de Bernoulli indépendantes."],
    correction=r"""L'estimateur est $\tilde q_x = D_x/E_x$. Sachant les fenêtres, $E_x$ est une
        constante, qui sort de l'espérance. Les variances $q_{x,i}(1 - q_{x,i})$ des indicatrices
        s'ajoutent, et l'approximation binomiale y remplace $1 - q_{x,i}$ par $1 - q_x$. Par
        hypothèse, la somme des $q_{x,i}$ vaut $E_x\,q_x$. Nous trouvons donc $E_x\,q_x(1 - q_x)$,
        qu'il reste à diviser par $E_x^2$.""",
)

LIMIT = Question(
    name="loi-limite",
    title="7b. La loi limite de l'estimateur de Hoem",
    level=3,
    points=0.5,
    statement=r"""Gardons cette hypothèse, avec des fenêtres de longueurs inégales. Pourquoi
        $\tilde q_x$, centré et réduit, tend-il en loi vers $\mathcal N(0, 1)$ quand $E_x$ tend vers
        l'infini ?""",
    form=Choice(
        "$D_x$ somme des termes indépendants et bornés, et sa variance tend vers l'infini.",
        [
            (
                "$D_x$ somme des termes indépendants et de même loi, et leur nombre tend vers "
                "l'infini.",
                "Les indicatrices n'ont pas la même loi : leur paramètre dépend de la fenêtre.",
            ),
            (
                r"$\tilde q_x$ est sans biais, et sa variance tend vers 0.",
                "Cela prouve la convergence en probabilité, sans rien dire de la loi de l'erreur.",
            ),
            (
                "L'âge au décès suit à peu près une loi normale.",
                "La loi de $T$ n'intervient que par les probabilités de décès dans les fenêtres.",
            ),
        ],
    ),
    hints=["Quelle hypothèse du théorème central limite usuel manque ici ?"],
    correction=r"""Les indicatrices de décès sont indépendantes, mais de lois différentes. Le
        théorème central limite de Liapounov s'applique, parce qu'elles sont bornées et que la
        variance de leur somme, au moins égale à $E_x\,q_x(1 - q_x)$, tend vers l'infini.""",
)

PLUG_IN = Question(
    name="substitution",
    title="8a. Estimer la variance",
    level=2,
    points=0.5,
    statement=r"""Sous la même hypothèse, l'écart type de $\tilde q_x$ dépend de l'inconnue $q_x$.
        Nous voulons y remplacer celle-ci par $\tilde q_x$ sans changer la loi limite.""",
    form=Gaps(
        [
            step(
                "Le rapport de l'écart type à son estimation tend vers 1, parce que…",
                r"$\tilde q_x$ tend vers $q_x$ en probabilité",
                (
                    r"$\tilde q_x$ est un estimateur sans biais de $q_x$",
                    "Un estimateur sans biais peut rester dispersé : il faut qu'il converge.",
                ),
                (
                    "ces deux quantités tendent vers 0",
                    "Le rapport de deux suites qui tendent vers 0 peut avoir toute limite.",
                ),
            ),
            step(
                "Multiplier par ce rapport conserve la loi limite, d'après…",
                "le lemme de Slutsky",
                (
                    "l'indépendance des deux facteurs",
                    "Ils sont tous deux fonctions de $D_x$, et donc dépendants.",
                ),
                (
                    "la loi des grands nombres",
                    "Elle donne une limite en probabilité, sans la combiner à une loi limite.",
                ),
            ),
        ]
    ),
    hints=["Il s'agit du produit d'une suite qui converge en loi par une suite qui tend vers 1."],
    correction=r"""L'estimateur converge vers $q_x$, et la fonction $\sqrt{q(1 - q)}$ est continue
        et non nulle en ce point : le rapport tend vers 1 en probabilité. Le lemme de Slutsky, qui
        ne demande aucune indépendance, permet de conclure.""",
)

PROOFS = [
    TAYLOR,
    VALIDITY,
    FACTOR,
    PRODUCT,
    RATE,
    VARIANCE,
    INTERVAL,
    EXPOSURE,
    MOMENTS,
    LIMIT,
    PLUG_IN,
]
