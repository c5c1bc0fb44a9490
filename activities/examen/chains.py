"""Comment les calculs s'enchaînent, pour qu'une erreur ne soit comptée qu'une fois.

Un candidat peut reprendre le résultat qu'il a écrit, ou le recalculer à partir de sa table des
risques ou de son exposition : chacun de ces chemins est accepté.
"""

from dataclasses import replace
from functools import reduce
from operator import add, mul

from survlib.course.authoring import Formula, Question, fields

from .calculations import Z


def interval(q: Formula, se: Formula) -> list[Formula]:
    return [q - se * Z, q + se * Z]


def chained(questions: list[Question]) -> list[Question]:
    """Les mêmes calculs, dont chacun accepte ce qui découle des réponses précédentes."""
    given = {question.name: fields(question.name, question.key()) for question in questions}

    table = given["table-des-risques"]
    rows = list(zip(table[: len(table) // 2], table[len(table) // 2 :], strict=True))
    (written_q,), (written_se,) = given["quotient-kaplan-meier"], given["erreur-kaplan-meier"]
    product_limit = 1 - reduce(mul, [1 - d / n for n, d in rows])
    gamma = reduce(add, [d / (n * (n - d)) for n, d in rows]) ** 0.5
    greenwood = [(q, (1 - q) * gamma) for q in (product_limit, written_q)]
    km = [*greenwood, (product_limit, written_se), (written_q, written_se)]

    deaths, _, exposure = given["expositions"]
    written_q, written_se = given["quotient-hoem"]
    binomial = [(q, (q * (1 - q) / exposure) ** 0.5) for q in (deaths / exposure, written_q)]
    hoem = [*binomial, (deaths / exposure, written_se), (written_q, written_se)]

    routes = {
        "quotient-kaplan-meier": [[product_limit]],
        "erreur-kaplan-meier": [[se] for _, se in greenwood],
        "bornes-kaplan-meier": [interval(q, se) for q, se in km],
        "quotient-hoem": [list(binomial[0])],
        "bornes-hoem": [interval(q, se) for q, se in hoem],
        "erreur-du-taux": [[se / (1 - q)] for q, se in hoem],
    }
    return [replace(question, carried=routes.get(question.name, ())) for question in questions]
