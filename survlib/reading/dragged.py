"""Les formules recopiées plus bas que le dernier sujet, qui y donnent des durées nulles."""

import re
from typing import Any

import numpy as np

from .fields import on_lines
from .outline import Outline
from .statistics import number_of, numbers_of
from .words import clean


def is_nil(value: Any) -> bool:
    """Vrai pour ce que rend une formule qui ne lit que des cellules vides."""
    return bool(re.fullmatch(r"[0.,: -]*|FAUX|FALSE|00/01/1900|1899-12-3.*|#.*", clean(value)))


def is_idle(table: Outline, i: int) -> bool:
    """Vrai si la ligne n'a ni durée ni date."""
    return all(is_nil(column[i]) for column in table.times)


def drop_idle_formulas(table: Outline) -> list[str]:
    """Écarte les dernières lignes si rien n'y est saisi, et que leurs formules ne donnent rien."""
    end = len(table.lines)
    while end and not table.typed[end - 1] and is_idle(table, end - 1):
        end -= 1
    if end == len(table.lines) or not any(table.typed):
        return []
    where = on_lines(np.array(table.lines[end:]))
    table.truncate(end)
    return [f"Formules recopiées sous le dernier sujet, et ignorées : {where}."]


def refuse_dragged(table: Outline) -> None:
    """Un texte a perdu ses formules, et une formule peut dater un vrai sujet : il faut demander."""
    if first := only_formulas(table) or nameless(table) or hollow(table):
        raise table.refusal(first, "semble ne porter que des formules recopiées sous le tableau")


def only_formulas(table: Outline) -> int:
    """Le rang d'où rien n'est plus saisi à côté des formules, sinon un numéro, ou 0."""
    count, columns = len(table.lines), table.positions.values()
    for most in (1, 0):
        end = count
        while end and table.typed[end - 1] <= most:
            i = end - 1
            if table.typed[i] and (table.sizes[i] < 2 or table.starts[i] in columns):
                break
            end = i
        if 0 < end < count and min(table.typed[:end]) > most:
            return end
    return 0


def nameless(table: Outline) -> int:
    """Le rang d'où l'identifiant et le temps valent tous deux 0, ou 0."""
    end = count = len(table.lines)
    if table.starts[-1] not in table.positions.values():
        while end and is_nil(table.leads[end - 1]) and is_idle(table, end - 1):
            end -= 1
    return end if end < count and not any(map(is_nil, table.leads[:end][-200:])) else 0


def hollow(table: Outline) -> int:
    """Le rang d'où les lignes, moins remplies que toutes les autres, ont un même temps, ou 0."""
    sizes, count = np.array(table.sizes), len(table.lines)
    lack = np.minimum.accumulate(sizes)[:-1] - np.maximum.accumulate(sizes[::-1])[-2::-1]
    for i in (np.flatnonzero(lack > 0) + 1).tolist():
        if table.times[0][i] == "":
            continue  # une ligne incomplète a son propre message
        shifted, wide = min(table.starts[i:]) > max(table.starts[:i]), lack[i - 1] >= 2
        if all(is_idle(table, k) for k in range(i, count)) and (shifted or wide or count - i >= 2):
            return i
        time = table.times[0]
        if wide and len(set(time[i:])) == 1:  # tel que la date de point moins zéro
            above = np.nan_to_num(numbers_of(time[:i]))
            if shifted and count - i >= 2 or number_of(time[i]) > 5 * above.max():
                return i
    return 0
