"""``read_cohort`` et son résultat."""

import os
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import TOLERANCE, BoolArray, FloatArray, IntArray
from ..core.french import counted
from ..core.results import Result
from ..core.tables import Column
from .dates import read_cutoff, read_dates
from .durations import follow
from .files import read_file
from .groups import read_groups
from .numerals import read_numbers
from .request import check_request
from .status import read_status


@dataclass(frozen=True, eq=False, repr=False)
class Cohort(Result):
    """Les sujets d'un fichier, dans l'ordre de ses lignes, prêts pour les estimateurs.

    Attributs :
        time: le temps de sortie.
        event: ``True`` pour un événement, ``False`` pour une censure.
        group: le libellé du groupe, toujours en texte, ou ``None`` s'il n'est pas demandé.
        entry: le temps d'entrée, ou ``None`` s'il n'est pas demandé.
        notes: des phrases qui disent comment le fichier a été compris.
    """

    time: FloatArray
    event: BoolArray
    group: NDArray[Any] | None
    entry: FloatArray | None
    notes: tuple[str, ...]
    _lines: IntArray

    def _title(self) -> str:
        events, censored = int(self.event.sum()), int((~self.event).sum())
        issues = f"{counted(events, 'événement')}, {counted(censored, 'censure')}"
        return f"Cohorte : {counted(self.time.size, 'sujet')}, {issues}"

    def _columns(self) -> dict[str, Column]:
        columns = {
            "line": Column("ligne", self._lines),
            "entry": Column("entrée", self.entry, ".6g"),
            "time": Column("temps", self.time, ".6g"),
            "event": Column("événement", self.event),
            "group": Column("groupe", self.group),
        }
        return {name: column for name, column in columns.items() if column.values is not None}


def read_cohort(
    path: str | os.PathLike[str],
    *,
    time: str | None = None,
    event: str | None = None,
    event_value: Any = None,
    censored_value: Any = None,
    group: str | None = None,
    entry: str | None = None,
    origin: str | None = None,
    last_news: str | None = None,
    event_date: str | None = None,
    cutoff: str | date | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Cohort:
    """Lit un fichier CSV, TSV ou xlsx qui a une ligne par sujet.

    Donnez les colonnes ``time`` et ``event`` ou, pour partir de dates, ``origin``, ``last_news``
    et ``event``. Leurs noms se comparent à la casse, aux accents et aux espaces près. Tout ce qui
    est ambigu ou incomplet lève une ``DataError`` qui nomme la ligne, la colonne et le remède.

    Paramètres :
        path: le chemin du fichier.
        time: la colonne des durées.
        event: la colonne du statut : 0/1, oui/non, VRAI/FAUX ou décédé/vivant.
        event_value: le code de l'événement, ou une liste de codes, pour tout autre codage.
        censored_value: les codes de la censure, s'il y en a plusieurs.
        group: la colonne des groupes.
        entry: la colonne des temps d'entrée ou, avec ``origin``, des dates d'entrée.
        origin: la colonne des dates d'origine.
        last_news: la colonne des dates de dernières nouvelles.
        event_date: la colonne des dates d'événement, vide pour une censure. Elle dispense de
            ``event``. Sans ``last_news``, les censurés sont suivis jusqu'à la date de point.
        cutoff: la date de point, ou la colonne qui la porte ; ce qui la suit est ignoré.
        unit: l'unité des durées tirées de dates : ``"days"`` (par défaut), ``"months"`` ou
            ``"years"``.
        date_order: ``"dmy"`` si le jour précède le mois, ``"mdy"`` s'il le suit.
        decimal: le signe décimal, ``","`` ou ``"."``, si le fichier laisse un doute.
        encoding: l'encodage d'un texte qui n'est ni en Unicode ni en Windows-1252.
        sheet: le nom de la feuille, si plusieurs portent les colonnes demandées.

    Exemples :
        >>> from importlib.resources import files
        >>> path = files("survlib") / "data" / "cancersein.csv"
        >>> cohort = read_cohort(path, time="Temps", event="mort")
        >>> cohort.time.size, int(cohort.event.sum())
        (45, 24)
    """
    roles = {"time": time, "event": event, "group": group, "entry": entry, "origin": origin}
    roles |= {"last_news": last_news, "event_date": event_date}
    if isinstance(cutoff, str) and not any(map(str.isdigit, cutoff)):
        roles["cutoff"] = cutoff
    wanted = {role: name for role, name in roles.items() if name is not None}
    texts = wanted | {"encoding": encoding, "sheet": sheet}
    options = {"cutoff": cutoff, "unit": unit, "date_order": date_order, "decimal": decimal}
    check_request(texts, options | {"event_value": event_value, "censored_value": censored_value})

    grid = read_file(path, wanted, encoding, sheet)
    fields, notes, status = grid.fields, list(grid.notes), None
    if time is not None:
        exits = read_numbers(fields["time"], decimal, grid.decimal)
        entries = None if entry is None else read_numbers(fields["entry"], decimal, grid.decimal)
    if event is not None:
        status, note = read_status(fields["event"], event_value, censored_value)
        notes.append(note)
    if origin is not None:
        dated = {role: field for role, field in fields.items() if role not in ("event", "group")}
        days, order = read_dates(dated, date_order, grid.epoch)
        if cutoff is not None and "cutoff" not in days:
            days["cutoff"] = np.array(read_cutoff(cutoff, date_order, grid.epoch))
        exits, status, entries, remarks = follow(fields, days, status, unit or "days")
        notes += order + remarks
    if entries is not None:
        fields["entry"].refuse_rows(
            entries >= exits * (1 - TOLERANCE),
            "l'entrée ne précède pas la sortie",
            "Un tel sujet n'est jamais à risque : corrigez ses temps, ou retirez-le vous-même.",
        )
    groups = None if group is None else read_groups(fields["group"])
    assert status is not None
    return Cohort(exits, status, groups, entries, tuple(notes), next(iter(fields.values())).lines)
