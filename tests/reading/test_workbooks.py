"""Formulas, errors, escapes and merged cells, in each format of workbook."""

import io
from datetime import date

import pytest
import xlwt

from survlib.reading import limits
from tests.reading.workbooks import WRITERS, F, ods, rewritten, xlsx

each_format = pytest.mark.parametrize("write", WRITERS)
DEATHS = {"origin": "o", "event_date": "d", "cutoff": "2020-12-31"}
START = date(2020, 12, 1)


def xls(rows):
    book = xlwt.Workbook()
    sheet, day = book.add_sheet("Feuille"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            value = xlwt.Formula(cell.text) if isinstance(cell, F) else cell
            sheet.write(i, j, value, *[day] * isinstance(cell, date))
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("write", [*WRITERS, xls])
def test_dates_booleans_and_labels(read, write):
    rows = [
        ["o", "n", "e", "g"],
        [START, date(2020, 12, 9), True, 1],
        [START, "2020-12-04", False, "é"],
    ]
    cohort = read(write(rows), origin="o", last_news="n", event="e", group="g")
    assert cohort.to_frame().values.tolist() == [[2, 8, True, "1"], [3, 3, False, "é"]]


@pytest.mark.parametrize("write", [*WRITERS, xls, lambda rows: xlsx(rows, computed=False)])
def test_a_formula_without_a_result(refusal, write):
    deaths = write([["o", "d"], [START, None], [START, F("A3+5")]])
    assert "« d », ligne 3 : la formule n'a pas" in refusal(deaths, **DEATHS)
    status = write([["t", "e"], [4, F("A2>2")], [1, F("A3>2")]])
    for options in ({}, {"censored_value": ""}, {"drop_incomplete": True}):
        assert "« e », lignes 2 et 3 : la formule" in refusal(status, **options)


@each_format
def test_a_row_of_formulas_without_results_is_not_blank(refusal, write):
    assert "ligne 3 : la formule" in refusal(write([["t", "e"], [4, 1], [F("Z1"), F("Z2")]]))


@each_format
def test_a_saved_empty_result_is_an_empty_cell(read, write):
    rows = [["o", "d", "x"], [START, F("Z1", ""), F("Z1")], [START, F("Z2", "2020-12-03")]]
    assert read(write(rows), **DEATHS).time.tolist() == [30, 2]
    assert read(write(rows[:2]), **DEATHS).event.tolist() == [False]


@each_format
def test_what_was_never_computed_and_is_no_subject_changes_nothing(read, write):
    assert read(write([["t", "e"], [4, 1], [2, 0], [F("SUM(A2:A3)")]])).time.tolist() == [4, 2]


def test_a_zero_among_results_given_to_xlsxwriter(read):
    rows = [["t", "e"], [4, F("A2>2", 1)], [1, F("A3>2", 0)]]
    assert read(xlsx(rows, computed=False)).event.tolist() == [True, False]


@pytest.mark.parametrize(
    "error",
    ["#NULL!", "#NUL!", "#SPILL!", "#NOMBRE!", "#BEZUG!", "#¡VALOR!", "#NV", "Err:502", "#####"]
    + ["#GETTING_DATA", "#ERROR!", "#N/A"],
)
def test_an_error_is_neither_a_group_nor_a_censoring(refusal, error):
    for content in (f"t;e;g\n1;1;a\n2;0;{error}\n", [["t", "e", "g"], [1, 1, "a"], [2, 0, error]]):
        message = refusal(content, group="g")
        assert "ligne 3 : la valeur manque" in message and "group_value" not in message
    assert "ligne 3 : la valeur manque" in refusal(f"t;e\n1;2\n2;{error}\n", event_value=2)
    assert "ligne 2 : la valeur manque" in refusal(f"o;d\n2020-01-01;{error}\n", **DEATHS)


@each_format
def test_an_error_cell_is_known_by_its_type(refusal, write):
    content = write([["t", "e", "g"], [1, 1, "#1"], [2, 0, F("1/0", "#DIV/0!")]])
    content = rewritten(content, lambda xml: xml.replace(b"#DIV/0!", b"#autre"))
    assert "ligne 3 : la valeur manque" in refusal(content, group="g")


@pytest.mark.parametrize("escape", ["_x000D_", "_x000d__x000A_", "_x0009_", "_x00A0_"])
def test_an_escape_makes_no_group(read, escape):
    rows = [[f"t{escape}", "e", "g"], [1, f"oui{escape}", "A"], [2, "non", f"A{escape}"]]
    for content in (rows, xlsx(rows), "\n".join(";".join(map(str, row)) for row in rows)):
        assert read(content, group="g").group.tolist() == ["A", "A"]


def test_an_escaped_letter(read):
    rows = [["t", "e", "g"], [1, 1, "trait_x00E9__x0020_1"], [2, 0, "traité 1"]]
    assert set(read(rows, group="g").group) == {"traité 1"}


@each_format
def test_merged_cells(read, refusal, write):
    rows = [["g", "t", "e"], ["A", 1, 1], [None, 2, 0], [], [None, 3, 1], ["B", 4, 1], [None, 5, 0]]
    both = write(rows, [(0, 1, 4), (0, 5, 6)])
    assert read(both, group="g").group.tolist() == list("AAABB")
    assert read(both, group="g", last_line=3).group.tolist() == list("AA")
    assert "ligne 7 : la valeur manque" in refusal(write(rows, [(0, 1, 4)]), group="g")
    deaths = write([["o", "d"], [START, date(2020, 12, 5)], [START, None]], [(1, 1, 2)])
    assert "ligne 3 : la cellule est fusionnée" in refusal(deaths, **DEATHS)


def test_ods_repeats_cost_nothing_when_blank_and_are_limited_otherwise(read, refusal):
    def repeated(rows, old, what, count):
        new = old + f' table:number-{what}-repeated="{count}"'.encode()
        return rewritten(ods(rows), lambda xml: new.join(xml.rsplit(old, 1)))

    rows, row, cell = [["t", "e"], [1, 1]], b"<table:table-row", b"<table:table-cell"
    assert read(repeated(rows, row, "rows", 3)).to_frame().line.tolist() == [2, 3, 4]
    assert read(repeated([["t", "e"], [1]], cell, "columns", 2)).event.tolist() == [True]
    assert read(repeated([*rows, [None]], row, "rows", 10**9)).time.size == 1
    assert "lignes" in refusal(repeated(rows, row, "rows", limits.MOST_LINES))
    assert "cellules" in refusal(repeated(rows, cell, "columns", 10**12))


def test_ods_entities_are_refused(refusal):
    doctype = b'<!DOCTYPE d [<!ENTITY one "1">]>'
    assert "lisible" in refusal(rewritten(ods([["t", "e"], [1, 1]]), lambda xml: doctype + xml))


@pytest.mark.parametrize("start", ["<html><table>", '<?xml version="1.0"?><Workbook>'])
def test_a_web_page_named_xls(refusal, start):
    assert "enregistrez-le au format xlsx ou CSV" in refusal(f"{start}<td>t</td><td>e</td>")
