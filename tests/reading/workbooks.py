"""The same rows as xlsx, Strict xlsx or ods, with the cells that openpyxl cannot write."""

import io
import re
from dataclasses import dataclass
from datetime import date
from typing import Any
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZipFile

import xlsxwriter

UNSAVED = object()


@dataclass
class F:
    """A formula and its saved result. A result that starts with # is an error."""

    text: str
    result: Any = UNSAVED


def rewritten(content, change):
    with ZipFile(io.BytesIO(content)) as source, ZipFile(copy := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)))
    return copy.getvalue()


def xlsx(rows, merged=(), computed=True):
    """A merge is (column, first row, last row), from 0. Not computed, results are 0."""
    book = xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "dd/mm/yyyy"})
    sheet = book.add_worksheet()
    for j, first, last in merged:
        sheet.merge_range(first, j, last, j, "")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            if not isinstance(cell, F):
                sheet.write(i, j, cell)
            elif cell.result is UNSAVED:
                sheet.write_formula(i, j, cell.text, None, "" if computed else 0)
            else:
                sheet.write_formula(
                    i, j, cell.text, None, "§" if cell.result == "" else cell.result
                )
    book.close()
    gone = 'fullCalcOnLoad="1"|§' if computed else "§"
    return rewritten(file.getvalue(), lambda xml: re.sub(gone.encode(), b"", xml))


def strict(rows, merged=()):
    ordinary = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
    purl = rb"http://purl.oclc.org/ooxml/\1/"
    return rewritten(xlsx(rows, merged), lambda xml: re.sub(ordinary, purl, xml))


def ods_cell(cell, extra):
    if isinstance(cell, F):
        formula = re.sub(r"([A-Z]\d+):([A-Z]\d+)", r"[.\1:.\2]", cell.text)
        extra += f" table:formula={quoteattr('of:=' + formula)}"
        if cell.result == "":
            return f"<table:table-cell{extra}><text:p/></table:table-cell>"
        extra += ' calcext:value-type="error"' * str(cell.result).startswith("#")
        cell = cell.result
    if cell is None or cell is UNSAVED or cell == "":
        return f"<table:table-cell{extra}/>"
    if isinstance(cell, bool):
        value = f'"boolean" office:boolean-value="{str(cell).lower()}"'
    elif isinstance(cell, date):
        value = f'"date" office:date-value="{cell}"'
    else:
        value = '"string"' if isinstance(cell, str) else f'"float" office:value="{cell}"'
    text = f"<text:p>{escape(str(cell))}</text:p>"
    return f"<table:table-cell office:value-type={value}{extra}>{text}</table:table-cell>"


def ods(rows, merged=()):
    spans = {(i, j): f' table:number-rows-spanned="{last - i + 1}"' for j, i, last in merged}
    lines = (
        "".join(ods_cell(cell, spans.get((i, j), "")) for j, cell in enumerate(row))
        for i, row in enumerate(rows)
    )
    names = "".join(
        f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    names += ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    with ZipFile(file := io.BytesIO(), "w") as archive:
        table = f'<table:table table:name="Feuille1">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document{names}>{table}</office:document>")
    return file.getvalue()


WRITERS = [xlsx, strict, ods]
