"""Les débuts et les fins du suivi : des dates du calendrier, ou bien des années ou des âges."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from ..core.arrays import FloatArray
from ..errors import DataError
from .dates import EPOCHS, PLACEHOLDER, SERIAL, UNITS, read_cutoff, read_dates, written
from .fields import Field, on_lines
from .layout import Grid
from .numerals import read_numbers
from .request import Request
from .words import clean, is_missing, option, quoted

SMALL = re.compile(r"\d{1,4}([.,]\d+)?")
SERIAL_ORIGIN = (
    f"{option('serial_origin', 'sas')} pour SAS ou Stata, {option('serial_origin', 'r')} pour R, "
    f"ou {option('serial_origin', 'excel')} pour un tableur"
)
LEAP = 5  # en années : un bond qui, vers l'avenir, trahit une date de convention


@dataclass(frozen=True)
class Moments:
    """Les instants de chaque rôle (NaN s'il manque), et le nombre qu'il en faut par unité."""

    values: dict[str, FloatArray]
    per_unit: float
    notes: list[str]


def read_moments(fields: dict[str, Field], request: Request, grid: Grid) -> Moments:
    """Toutes les colonnes sont de même nature, pour pouvoir se soustraire."""
    filled = (v for field in fields.values() for v in field.values if not is_missing(v))
    if request.serial_origin is None and all(SMALL.fullmatch(clean(value)) for value in filled):
        return read_counts(fields, request, grid.decimal)
    declared = request.serial_origin is not None
    epoch = EPOCHS.get(request.serial_origin or "") or grid.epoch
    days, notes = read_dates(fields, request.date_order, epoch, declared)
    if request.cutoff is not None and "cutoff" not in fields:
        days["cutoff"] = np.array(read_cutoff(request.cutoff, request.date_order, epoch, declared))
    name, length = UNITS[request.unit or "days"]
    if not declared and has_unknown_epoch(fields, request.cutoff, epoch):
        span = "les dates sont des numéros de jour, dont le point de départ n'importe pas"
    else:
        span = f"origines du {written(days['origin'].min())} au {written(days['origin'].max())}"
    notes.append(f"Durées en {name} ; {span}.")
    notes += check_future(fields, days, date.today().toordinal(), 365.25)
    return Moments(days, length, notes)


def has_unknown_epoch(fields: dict[str, Field], cutoff: Any, epoch: int) -> bool:
    """Vrai si des numéros de jour peuvent venir de SAS ; face à une date, il faut le savoir."""
    today = date.today().toordinal()
    serials = {role: field.where(is_serial) for role, field in fields.items()}
    found = [
        int(clean(value)[:5])
        for role, field in fields.items()
        for value in field.select(serials[role]).values
    ]
    # Ceux d'un tableur passent 36 000 en 1998 : comptés depuis 1960, ils seraient dans l'avenir.
    past = [number for number in found if epoch + number <= today]
    if not past or EPOCHS["sas"] + max(past) > today + LEAP * 365:
        return False
    calendar = cutoff is not None and "cutoff" not in fields and not is_serial(cutoff)
    calendar |= any(np.any(~serials[role] & ~f.where(is_missing)) for role, f in fields.items())
    for role, field in fields.items():
        field.refuse_rows(
            serials[role] & calendar,
            "ce numéro de jour ne se compare à une date que si l'on sait d'où il est compté",
            f"Donnez {SERIAL_ORIGIN}.",
        )
    return True


def is_serial(value: Any) -> bool:
    """Vrai pour un numéro de jour à cinq chiffres."""
    return not isinstance(value, date) and bool(SERIAL.fullmatch(clean(value)))


def read_counts(fields: dict[str, Field], request: Request, usual: str | None) -> Moments:
    """Des années, des âges ou des jours d'étude : leur différence est dans leur propre unité."""
    cutoff = None if "cutoff" in fields else request.cutoff
    if request.unit or request.date_order or not (cutoff is None or SMALL.fullmatch(clean(cutoff))):
        raise DataError(
            f"La colonne {quoted([fields['origin'].name])} contient des nombres, et non des dates. "
            "Si ce sont des années ou des âges, la durée sera dans leur unité : ne donnez ni unit= "
            "ni date_order=, et écrivez une date de point comme eux. Si ce sont des numéros de "
            f"jour, donnez {SERIAL_ORIGIN}."
        )
    refuse_disguised_dates(fields)
    values = {} if cutoff is None else {"cutoff": np.array(float(clean(cutoff).replace(",", ".")))}
    for role, field in fields.items():
        values[role] = read_numbers(field, request.decimal, usual)
        codes = [999, 9999, *[0] * (role == "event_date")]
        field.refuse_rows(
            np.isin(values[role], codes), "ce nombre semble être un code", PLACEHOLDER
        )
    refuse_years_after_ages(fields, values)
    notes = [
        f"Les durées sont des différences de nombres, dans l'unité de "
        f"{quoted([fields['origin'].name])}. Pour une survie selon l'âge, donnez plutôt l'âge de "
        "sortie avec time= et l'âge d'entrée avec entry=."
    ]
    if values["origin"].min() >= 1500 and values["origin"].max() <= date.today().year + 1:
        notes += check_future(fields, values, date.today().year + 1, 1)
    return Moments(values, 1, notes)


def refuse_years_after_ages(fields: dict[str, Field], values: dict[str, FloatArray]) -> None:
    """Une année moins un âge est une année de naissance, et non une durée."""
    for role, field in fields.items():
        filled = ~np.isnan(values[role])
        years = (values[role] >= 1900) & (values[role] <= date.today().year + 1)
        if values["origin"].max() < 130 and years[filled].all():
            field.refuse_rows(
                years,
                f"ce sont des années, alors que {quoted([fields['origin'].name])} semble un âge",
                "Donnez deux âges, deux années ou, avec time=, la durée elle-même.",
            )


def refuse_disguised_dates(fields: dict[str, Field]) -> None:
    """« 2020.03 », « 3.2020 » et « 0320 » peuvent dire mars 2020, et ne se soustraient pas."""
    month, year = r"(0?[1-9]|1[0-2])", r"(19|20)\d\d"
    texts = [clean(v) for field in fields.values() for v in field.values if not is_missing(v)]
    shapes = (rf"{year}[.,]{month}", rf"{month}[.,]{year}")
    monthly = any(all(re.fullmatch(shape, text) for text in texts) for shape in shapes)
    monthly &= any(re.search(r"[.,]\d\d", text) for text in texts)
    for field in fields.values():
        field.refuse(
            [
                not is_missing(v) and (monthly or bool(re.match(r"0\d", clean(v))))
                for v in field.values
            ],
            "ce n'est pas une date complète, et ce nombre peut cacher un mois",
            "Écrivez des dates entières, comme 2020-01-31.",
        )


def check_future(
    fields: dict[str, Field], moments: dict[str, FloatArray], today: float, year: float
) -> list[str]:
    """Refuse un 31/12/2099 qui allongerait un suivi ; signale toute autre sortie à venir."""
    every = np.unique(np.concatenate([moments[role] for role in fields]))
    every = every[~np.isnan(every)]
    # Une étude fictive peut se dérouler tout entière dans l'avenir.
    present = max(today, moments["origin"].max())
    leap = LEAP * year * (1 if present == today else 4)
    far = every[1:][(np.diff(every) >= leap) & (every[1:] > present)].min(initial=np.inf)
    cutoff, news = (moments.get(role, np.array(np.inf)) for role in ("cutoff", "last_news"))
    event = moments.get("event_date", np.array(np.nan))
    used = {
        # Même censuré à la date de point, le sujet serait suivi au-delà de ses nouvelles.
        "event_date": (event <= cutoff) | (news < cutoff),
        "last_news": np.isnan(event) & (news <= cutoff),
        "cutoff": np.where(np.isnan(event), news, event) > cutoff,
    }
    allowed = cutoff if "cutoff" in moments and "cutoff" not in fields else -np.inf
    notes = []
    for role in filter(fields.__contains__, used):
        end, field = moments[role], fields[role]
        field.refuse_rows(
            used[role] & (end >= far) & (end > allowed),
            "cette date est dans l'avenir, loin de toutes les autres",
            f"{PLACEHOLDER} Si elle est voulue, donnez avec cutoff= une date qui la suive.",
        )
        if np.any(later := used[role] & (end > today)):
            where = f"colonne {quoted([field.name])}, {on_lines(field.lines[later])}"
            notes.append(f"Attention. Des dates sont dans l'avenir : {where}.")
    return notes
