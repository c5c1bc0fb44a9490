"""Les lignes incomplètes : les refuser avec le bon remède ou, sur demande, les écarter."""

import numpy as np
from scipy.stats import fisher_exact

from ..core.arrays import BoolArray
from ..core.french import counted, listed
from ..errors import DataError, warn
from .fields import Field, on_lines
from .groups import missing_groups
from .request import Request
from .status import missing_status, read_status
from .words import MISSING, clean, fold, is_absent, is_missing, option

DROP = "À défaut, drop_incomplete=True écarte les lignes incomplètes, et en rend compte."
#: Où peut se trouver le temps des sujets censurés, quand il manque dans cette colonne.
ELSEWHERE = {
    "time": "Si leur durée est dans une autre colonne, nommez celle-ci avec censored_time=.",
    "last_news": "Si cette colonne ne date que les événements, et que les autres sujets sont "
    "suivis jusqu'à la date de point, donnez event_date= et cutoff=.",
    "censored_time": "",
}


def complete(
    fields: dict[str, Field], request: Request
) -> tuple[dict[str, Field], BoolArray, list[str]]:
    """Les colonnes des sujets complets, leur statut, et ce qu'il faut en dire."""
    event, known, source, notes = status_of(fields, request)
    split = "event_date" in fields or "censored_time" in fields
    needed = {"time": event, "event_date": event, "censored_time": ~event, "last_news": ~event}
    lacking = {}
    for role, field in fields.items():
        if role == source:
            lacking[role] = ~known
        elif role == "group":
            lacking[role] = missing_groups(field, request.group_value)
        else:
            lacking[role] = field.where(is_missing)
            if split and role in needed:
                lacking[role] &= needed[role] & known
    dropped = np.logical_or.reduce(list(lacking.values()))
    if not dropped.any():
        return fields, event, notes

    uneven = is_uneven(dropped[known], event[known], not known.all())
    if not request.drop_incomplete:
        role = next(role for role, rows in lacking.items() if rows.any())
        rows, field = lacking[role], fields[role]
        if role == source:
            remedy = status_remedy(field, role, rows, event[known])
        else:
            remedy = value_remedy(field, role, rows, event[rows & known], uneven)
        first = int(np.argmax(rows))
        if first and rows[first:].all() and not known[first:].any():
            remedy += f" Si le tableau finit avant, donnez last_line={field.lines[first - 1]}."
        field.refuse_rows(rows, "la valeur manque", remedy)
    if dropped.all():
        raise DataError("Toutes les lignes sont incomplètes : vérifiez le choix des colonnes.")

    lines = next(iter(fields.values())).lines[dropped]
    shares = [
        f"{counted(int(np.sum(dropped & among)), noun)} sur {int(among.sum())}"
        for noun, among in (("événement", known & event), ("censure", known & ~event))
    ] + [f"{counted(int(np.sum(~known)), 'sujet')} sans statut"] * (not known.all())
    report = f"Lignes incomplètes écartées : {lines.size} sur {dropped.size}, soit {listed(shares)}"
    notes.append(f"{report} ({on_lines(lines, 50)}).")
    if uneven:
        caution = "Elles n'ont pas le statut des autres : la survie estimée peut être biaisée."
        notes.append(f"Attention. {caution}")
        warn(f"{report}. {caution}")
    return {role: field.select(~dropped) for role, field in fields.items()}, event[~dropped], notes


def status_of(
    fields: dict[str, Field], request: Request
) -> tuple[BoolArray, BoolArray, str, list[str]]:
    """Les indicatrices, les lignes où elles sont connues, leur colonne, et le sens de ses codes."""
    if "event" not in fields:  # l'événement a eu lieu s'il a un temps
        role = "time" if "time" in fields else "event_date"
        event = ~fields[role].where(is_missing)
        return event, event | fields[role].where(is_absent), role, []
    field, codes = fields["event"], (request.event_value, request.censored_value)
    known = ~missing_status(field, *codes)
    event = np.zeros_like(known)
    if not known.any():
        return event, known, "event", []
    event[known], note = read_status(field.select(known), *codes, spellings(field, ~known))
    return event, known, "event", [note]


def is_uneven(dropped: BoolArray, event: BoolArray, some_unknown: bool) -> bool:
    """Vrai si un statut disparaît, s'il est seul touché, ou nettement plus que l'autre."""
    table = np.array([[np.sum(rows & s) for s in (event, ~event)] for rows in (dropped, ~dropped)])
    lost, kept = table
    if np.any((kept == 0) & ((lost > 0) | some_unknown)):
        return True
    alone = lost.min() == 0 and lost.max() >= 2 and kept.min() > 0
    return bool(alone or fisher_exact(table).pvalue < 0.05)


def spellings(field: Field, rows: BoolArray) -> list[str]:
    """Ce que portent ces lignes."""
    return sorted({clean(value) for value in field.select(rows).values})[:10]


def status_remedy(field: Field, role: str, rows: BoolArray, others: BoolArray) -> str:
    """Quand seuls les événements sont notés, les lignes incomplètes sont les censures."""
    if role == "event" and others.size and not others.any():
        return (
            "Seules des censures sont notées. Si ces lignes sont les événements, donnez "
            f"{option('event_value', spellings(field, rows))}. Sinon, complétez."
        )
    if role == "event":
        declare = f"donnez {option('censored_value', spellings(field, rows))}"
    else:
        declare = "videz ces cellules"
    remedy = f"Si cela veut dire que l'événement n'a pas eu lieu, {declare}. Sinon, complétez."
    return f"{remedy} {DROP}" if 0 < others.sum() < others.size else remedy


def value_remedy(field: Field, role: str, rows: BoolArray, event: BoolArray, uneven: bool) -> str:
    """Ne propose d'écarter que des sujets qui ressemblent aux autres par leur statut."""
    remedy = "Complétez le fichier."
    labels = [text for text in spellings(field, rows) if fold(text) in MISSING]
    if role == "group" and labels:
        remedy += f" Si c'est un groupe comme un autre, donnez {option('group_value', labels)}."
    if event.size and not event.any() and role in ELSEWHERE:
        kept = (
            "Seuls des sujets censurés sont concernés : gardez-les, car sans eux la survie serait"
        )
        return f"{kept} sous-estimée. {remedy} {ELSEWHERE[role]}".strip()
    if role == "event_date":
        return "Le statut dit que l'événement a eu lieu : complétez sa date, ou corrigez le statut."
    if not uneven:
        return f"{remedy} {DROP}"
    if role == "time" and event.all():
        remedy += " Si cette colonne ne vaut que pour les censures, nommez-la avec censored_time=."
    return (
        f"Ces sujets n'ont pas le statut des autres : sans eux, la survie serait faussée. {remedy}"
    )
