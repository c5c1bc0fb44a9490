"""La table de Kaplan-Meier, pour un tableur ; un libellé n'y devient jamais une formule."""

import csv
import math
from collections.abc import Iterator
from io import BytesIO, StringIO

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell

from ..core.french import format_number
from ..errors import DataError
from .analysis import Analysis

HEADER = ["groupe", "temps", "à risque", "événements", "censures"]
HEADER += ["survie", "erreur type", "borne inf. 95 %", "borne sup. 95 %"]
SHEET_ROWS = 1_048_576


def rows(analysis: Analysis) -> Iterator[tuple[str, list[float | None]]]:
    """Une ligne par groupe et par temps de sortie ; ce qui n'est pas défini reste vide."""
    for one in analysis.series:
        km, table, t = one.curve, one.curve.table, one.curve.table.time
        counts = table.at_risk, table.events, table.censored
        for row in np.column_stack([t, *counts, km(t), km.std_error(t), *km.interval(t)]):
            yield one.name, [None if math.isnan(value) else value for value in row.tolist()]


def as_csv(analysis: Analysis) -> bytes:
    """Le CSV qu'un tableur français ouvre tel quel : point-virgule, virgule, UTF-8 marqué."""
    text = StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerow(HEADER)
    for name, values in rows(analysis):
        label = f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
        numbers = ("" if x is None else f"{x:.15g}".replace(".", ",") for x in values)
        writer.writerow([label, *numbers])
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(analysis: Analysis) -> bytes:
    """Un classeur d'une feuille, dont les nombres sont des nombres."""
    if sum(one.curve.table.time.size for one in analysis.series) >= SHEET_ROWS:
        most = format_number(SHEET_ROWS)
        raise DataError(f"La table dépasse les {most} lignes d'une feuille : demandez un .csv.")
    book, content = Workbook(write_only=True), BytesIO()
    sheet = book.create_sheet("Kaplan-Meier")
    sheet.freeze_panes = "A2"
    for letter in "ABCDEFGHI":
        sheet.column_dimensions[letter].width = 15
    sheet.append(HEADER)
    for name, values in rows(analysis):
        label = WriteOnlyCell(sheet, name)
        label.data_type, label.number_format = "s", "@"
        sheet.append([label, *values])
    book.save(content)
    return content.getvalue()
