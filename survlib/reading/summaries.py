"""Les totaux, moyennes et autres résumés. Ces indices ne servent qu'à refuser, jamais à écarter."""

import re

import numpy as np

from .dragged import refuse_dragged
from .outline import TAIL, Outline
from .statistics import (
    EXTREMES,
    LABEL,
    PLAIN_LABEL,
    UNLABELLED,
    Statistic,
    named_by,
    numbers_of,
    summarises,
)
from .words import clean, is_missing

FAULT = "semble être un total, une moyenne ou un autre résumé"
MOST_LABELS = 200


def refuse_summaries(table: Outline, end_known: bool) -> None:
    """Si l'utilisateur a dit où finit le tableau, seuls comptent les résumés avérés."""
    proven = {*table.computed, *labelled(table)}
    doubtful = [] if end_known else [i for i, _ in table.tail if i and opens_summary(table, i)]
    if found := [*proven, *doubtful]:
        first = min(found)
        otherwise = "Si c'en est un, changez son libellé ou sa formule." * (first in proven)
        refusal = table.refusal(first, FAULT, otherwise)
        if first and not end_known and first >= table.tail[0][0]:
            table.truncate(first)  # des formules recopiées peuvent descendre jusqu'au total
            refuse_dragged(table)
        raise refusal


def labelled(table: Outline) -> list[int]:
    """Les lignes qui portent la statistique que nomme leur libellé, où qu'elles soient."""
    texts = [(i, x) for i, x in enumerate(table.leads) if type(x) is str and not x.isdigit()]
    texts += [(i, x) for i, row in table.tail for x in row.cells[:TAIL] if type(x) is str]
    worded = set(filter(LABEL.search, {text for _, text in texts}))
    labels: dict[str, set[int]] = {}
    for i, text in texts:
        if text in worded:
            labels.setdefault(text, set()).add(i)
    if not labels:
        return []
    marked = np.zeros(len(table.lines), bool)
    marked[[i for rows in labels.values() for i in rows]] = True
    columns = [table.times[0], *filter(None, [table.columns.get("event")])]
    numbers = [np.where(marked, np.nan, numbers_of(column)) for column in columns]

    def sums_up(i: int, statistics: list[Statistic]) -> bool:
        """De tout le tableau, de ce qui précède, ou de ce qui suit le sous-total précédent."""
        plain = np.flatnonzero(~marked[:i])
        since = np.flatnonzero(marked[: plain.max(initial=0)])[-1:]
        return any(
            summarises(columns[0][i], numbers[0][part], statistics)
            and all(
                is_missing(status[i]) or summarises(status[i], codes[part], [*statistics, np.sum])
                for status, codes in zip(columns[1:], numbers[1:], strict=True)
            )
            for part in (slice(None), slice(i), *(slice(j, i) for j in since))
        )

    # Une modalité peut s'appeler « moyenne » : il faut que toutes ses lignes résument.
    groups = table.columns.get("group", [])
    return [
        i
        for text, rows in list(labels.items())[-MOST_LABELS:]
        if all(sums_up(k, named_by(text)) for k in rows) and groups.count(text) <= len(rows)
        for i in rows
    ]


def opens_summary(table: Outline, i: int) -> bool:
    """Vrai si les lignes, de celle-ci à la dernière, tranchent sur celles qui précèdent."""
    label, *rest = map(clean, table.leads[i:])
    plain = PLAIN_LABEL.fullmatch(label) and table.leads.count(table.leads[i]) == 1
    if plain and all(map(LABEL.search, rest)):
        return True
    return breaks_numbering(table, i, label, rest) or is_set_apart(table, i)


def breaks_numbering(table: Outline, i: int, label: str, rest: list[str]) -> bool:
    """Vrai si un mot vient sous des identifiants numérotés, qui ne reprennent plus."""
    worded = LABEL.search(label) or re.fullmatch(r"\D*[^\W\d]\D*|Q[13]|.*%.*", label[:200])
    if i < 2 or not worded or is_missing(label) or label in rest:
        return False
    above = [clean(lead) for lead in table.leads[max(i - 200, 0) : i]]
    shapes = {re.sub(r"\d+", "0", lead) for lead in above}
    numbered = len(set(above)) > len(above) / 2 and all("0" in shape for shape in shapes)
    numbered &= table.starts[i - 1] == table.starts[i] not in table.positions.values()
    return numbered and shapes.isdisjoint(re.sub(r"\d+", "0", text) for text in [label, *rest])


def is_set_apart(table: Outline, i: int) -> bool:
    """Vrai si des lignes sans identifiant, moins remplies ou détachées résument les autres."""
    starts, sizes, time = table.starts, table.sizes, table.times[0]
    shifted = starts[i] > starts[i - 1] and starts[i] > max(starts[:i])
    thinner = sizes[i] < sizes[i - 1] and sizes[i] < min(sizes[:i])
    if i < 3 or not (shifted or thinner or table.lines[i] > table.lines[i - 1] + 1):
        return False
    # Un temps fréquent, comme la fin du suivi, est souvent la médiane sans rien résumer.
    if any(time[:i].count(value) > 2 for value in time[i:]):
        return False
    columns = [time, *filter(None, [table.columns.get("event")])]
    above = [numbers_of(column[:i]) for column in columns]
    return all(
        any(
            all(
                (column is not time and is_missing(column[k]))
                or summarises(column[k], values, [statistic, *[np.sum] * (column is not time)])
                for column, values in zip(columns, above, strict=True)
            )
            for statistic in UNLABELLED + EXTREMES * shifted
        )
        for k in range(i, len(time))
    )
