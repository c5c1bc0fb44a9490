"""Les durées, lues dans une ou deux colonnes, ou tirées de dates (chapitre 1)."""

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from ..core.french import counted
from .dates import PLACEHOLDER
from .fields import Field
from .layout import Grid
from .moments import read_moments
from .numerals import read_numbers
from .request import Request
from .statistics import number_of

ORDER = f"Vérifiez la saisie et l'ordre du jour et du mois. {PLACEHOLDER}"
#: Les durées, les indicatrices, les entrées, et ce qu'il faut dire de leur calcul.
Followed = tuple[FloatArray, BoolArray, FloatArray | None, list[str]]


def from_durations(
    fields: dict[str, Field], event: BoolArray, request: Request, grid: Grid
) -> Followed:
    """Avec ``censored_time``, la colonne ``time`` ne vaut que pour les événements."""
    read = {
        role: read_numbers(fields[role], request.decimal, grid.decimal)
        for role in ("time", "entry")
        if role in fields
    }
    time, notes = read["time"], []
    if "censored_time" in fields:
        refuse_contradiction(fields, "time", time, event)
        if "event" not in fields:
            fields["time"].refuse_rows(
                (time == 0) & fields["censored_time"].where(lambda value: number_of(value) > 0),
                "le sujet est suivi après un événement au temps 0",
                "Si 0 veut dire qu'il n'a pas eu lieu, videz ces cellules. Sinon, donnez event=.",
            )
        censored = fields["censored_time"].select(~event)
        time[~event] = read_numbers(censored, request.decimal, grid.decimal)
        notes.append(
            f"La durée est celle de « {fields['time'].name} » pour un événement, et celle de "
            f"« {censored.name} » pour une censure."
        )
    return time, event, read.get("entry"), notes


def from_dates(
    fields: dict[str, Field], event: BoolArray, request: Request, grid: Grid
) -> Followed:
    """La sortie est la date de l'événement ou, à défaut, celle des dernières nouvelles."""
    dated = {role: field for role, field in fields.items() if role not in ("event", "group")}
    moments = read_moments(dated, request, grid)
    days, notes = moments.values, list(moments.notes)
    origin, cutoff = days["origin"], days.get("cutoff", np.array(np.inf))
    for role in ("last_news", "event_date", "entry"):
        if role in fields:
            fault = f"la date précède celle de « {fields['origin'].name} »"
            fields[role].refuse_rows(days[role] < origin, fault, ORDER)
    fields["origin"].refuse_rows(
        origin > cutoff,
        "l'origine est postérieure à la date de point",
        "Un tel sujet n'est pas encore dans l'étude : retirez-le, ou changez de date de point.",
    )

    end = days.get("last_news", np.array(np.inf))
    if "event_date" in days:
        refuse_contradiction(fields, "event_date", days["event_date"], event)
        end = np.where(event, days["event_date"], end)
    late = end > cutoff  # ce qui suit la date de point est ignoré
    time = (np.minimum(end, cutoff) - origin) / moments.per_unit
    entry = (days["entry"] - origin) / moments.per_unit if "entry" in days else None
    if "cutoff" in days:
        ignored = counted(int(np.sum(late & event)), "événement")
        notes.append(f"Le suivi s'arrête à la date de point, ce qui change en censure {ignored}.")
    return time, event & ~late, entry, notes


def refuse_contradiction(
    fields: dict[str, Field], role: str, values: FloatArray, event: BoolArray
) -> None:
    """Un sujet censuré n'a pas de temps d'événement."""
    if "event" in fields:
        what = "la durée" if role == "time" else "la date"
        fields[role].refuse_rows(
            ~event & ~np.isnan(values),
            f"{what} et le statut de « {fields['event'].name} » se contredisent",
            "Cette colonne doit être remplie pour chaque événement, et vide pour une censure.",
        )
