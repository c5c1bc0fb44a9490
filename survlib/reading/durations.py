"""Des dates d'origine, de dernières nouvelles et de point aux durées (chapitre 1)."""

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from ..core.french import counted
from .dates import written
from .fields import INCOMPLETE, Field

#: Le nom de chaque unité et sa longueur en jours.
UNITS = {"days": ("jours", 1), "months": ("mois", 365.25 / 12), "years": ("années", 365.25)}
ORDER = "Vérifiez la saisie et l'ordre du jour et du mois."


def follow(
    fields: dict[str, Field], days: dict[str, FloatArray], status: BoolArray | None, unit: str
) -> tuple[FloatArray, BoolArray, FloatArray | None, list[str]]:
    """Les durées, les indicatrices, les entrées, et ce qu'il faut dire de leur calcul."""
    for role in ("origin", "entry", "cutoff"):
        if role in fields:
            fields[role].refuse_rows(np.isnan(days[role]), *INCOMPLETE)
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

    end, event = last_known(fields, days, status)
    late = end > cutoff  # ce qui suit la date de point est ignoré
    name, length = UNITS[unit]
    time = (np.minimum(end, cutoff) - origin) / length
    entry = (days["entry"] - origin) / length if "entry" in days else None
    notes = [f"Durées en {name} ; origines du {written(origin.min())} au {written(origin.max())}."]
    if "cutoff" in days:
        ignored = counted(int(np.sum(late & event)), "événement")
        notes.append(f"Le suivi s'arrête à la date de point, ce qui change en censure {ignored}.")
    return time, event & ~late, entry, notes


def last_known(
    fields: dict[str, Field], days: dict[str, FloatArray], status: BoolArray | None
) -> tuple[FloatArray, BoolArray]:
    """La date de l'événement ou, à défaut, celle des dernières nouvelles, et l'indicatrice."""
    if "event_date" in days:
        event = ~np.isnan(days["event_date"])
        if status is not None:
            fault = f"la date et le statut de « {fields['event'].name} » se contredisent"
            remedy = "Il faut une date pour chaque événement, et aucune pour une censure."
            fields["event_date"].refuse_rows(event != status, fault, remedy)
        end = np.where(event, days["event_date"], days.get("last_news", np.inf))
    else:
        assert status is not None
        end, event = days["last_news"], status
    if "last_news" in fields:
        fields["last_news"].refuse_rows(
            np.isnan(end),
            "la date manque",
            "Complétez-la. Si cette colonne ne date que les événements, et que les autres sujets "
            "sont suivis jusqu'à la date de point, donnez event_date= et cutoff=.",
        )
    return end, event
