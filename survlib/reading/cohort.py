"""``read_cohort`` et son résultat."""

import os
from dataclasses import dataclass
from datetime import date
from typing import Any

from numpy.typing import NDArray

from ..core.arrays import TOLERANCE, BoolArray, FloatArray, IntArray
from ..core.french import counted
from ..core.results import Result
from ..core.tables import Column
from .durations import from_dates, from_durations
from .fields import on_lines
from .files import read_file
from .groups import read_groups
from .incomplete import complete
from .request import make_request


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
    cutoff: str | date | float | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    censored_time: str | None = None,
    group_value: Any = None,
    serial_origin: str | None = None,
    last_line: int | None = None,
    row_names: bool = False,
    drop_incomplete: bool = False,
) -> Cohort:
    """Lit un texte (CSV, TSV, espaces) ou un classeur (xlsx, ods, xls) à une ligne par sujet.

    Donnez les colonnes ``time`` et ``event`` ou, pour partir de dates, ``origin``, ``last_news``
    et ``event``. Leurs noms se comparent à la casse, aux accents et aux espaces près. Tout ce qui
    est ambigu ou incomplet lève une ``DataError`` qui nomme la ligne, la colonne et le remède.

    Paramètres :
        path: le chemin du fichier.
        time: la colonne des durées.
        event: la colonne du statut : 0/1, oui/non, VRAI/FAUX ou décédé/vivant.
        event_value: le code de l'événement, ou une liste de codes, pour tout autre codage.
        censored_value: les codes de la censure, s'il y en a plusieurs ; ``""`` pour une
            cellule vide.
        group: la colonne des groupes.
        entry: la colonne des temps d'entrée ou, avec ``origin``, des dates d'entrée.
        origin: la colonne des dates d'origine. Des années ou des âges conviennent aussi, si
            toutes les colonnes de dates en portent ; la durée est alors dans leur unité.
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
        censored_time: la colonne des durées des sujets censurés, si ``time`` n'a que celles des
            événements. Elle dispense de ``event``.
        group_value: un libellé, ou une liste, à lire comme un groupe et non comme une valeur
            manquante : « NR », « inconnu ».
        serial_origin: le logiciel qui a numéroté les jours : ``"excel"``, ``"sas"``, ``"stata"``
            ou ``"r"``.
        last_line: le numéro de la ligne du dernier sujet ; ce qui la suit est ignoré.
        row_names: vrai si chaque ligne d'un texte commence par un nom qui n'a pas d'en-tête.
        drop_incomplete: vrai pour écarter les lignes incomplètes. ``notes`` les énumère, et un
            avertissement dit si elles diffèrent des autres par leur statut.

    Exemples :
        >>> from importlib.resources import files
        >>> path = files("survlib") / "data" / "cancersein.csv"
        >>> cohort = read_cohort(path, time="Temps", event="mort")
        >>> cohort.time.size, int(cohort.event.sum())
        (45, 24)
    """
    request = make_request({name: value for name, value in locals().items() if name != "path"})
    grid = read_file(path, request)
    fields, status, notes = complete(grid.fields, request)
    follow = from_durations if origin is None else from_dates
    exits, status, entries, remarks = follow(fields, status, request, grid)
    if entries is not None:
        fields["entry"].refuse_rows(
            entries >= exits * (1 - TOLERANCE),
            "l'entrée ne précède pas la sortie",
            "Un tel sujet n'est jamais à risque : corrigez ses temps, ou retirez-le vous-même.",
        )
    groups = None if group is None else read_groups(fields["group"])
    lines = next(iter(fields.values())).lines
    if not exits.all():
        remarks.append(f"La durée est nulle, {on_lines(lines[exits == 0])} : vérifiez ces sujets.")
    return Cohort(exits, status, groups, entries, (*grid.notes, *notes, *remarks), lines)
