"""Placeholder dates, day numbers, and starts and ends given as years or ages."""

from datetime import date, timedelta

import pytest

NEWS = {"origin": "o", "last_news": "n", "event": "e"}
DEATHS = {"origin": "o", "event_date": "d", "last_news": "n"}
LATER = date.today().year + 8


def sheet(text):
    rows = [line.split(";") for line in text.splitlines()]
    return [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]


@pytest.mark.parametrize("far", ["31/12/2099", "2100-01-01", f"{LATER}-12-31", "73050", "20991231"])
def test_a_placeholder_in_the_future(read, refusal, far):
    rows = f"o;d;n\n15/01/2020;{far};20/06/2021\n16/01/2020;20/05/2020;20/05/2020\n"
    for options in ({}, {"cutoff": "2021-12-31"}):
        assert "« d », ligne 2 : cette date est dans l'avenir" in refusal(rows, **DEATHS | options)
    news = f"o;n;e\n15/01/2020;{far};0\n16/01/2020;20/05/2020;1\n"
    assert "« n », ligne 2" in refusal(news, **NEWS)
    assert "« n », ligne 2" in refusal(
        news, origin="o", event_date="n", cutoff="2021-01-01", event="e"
    )
    # A cut-off makes it harmless, or says that it is meant.
    assert read(news, cutoff="2020-01-31", **NEWS).time.tolist() == [16, 15]
    cohort = read(rows, origin="o", event_date="d", cutoff="2020-01-31")
    assert cohort.event.tolist() == [False, False]
    assert "dans l'avenir" in read(news, cutoff="2150-01-01", **NEWS).notes[-2]


@pytest.mark.parametrize("zero", ["00/01/1900", "0000-00-00", "0", "31/12/9999", "1899-12-30"])
def test_a_zero_or_endless_date_is_to_be_emptied(refusal, zero):
    assert "videz la cellule" in refusal(f"o;d;n\n2020-01-15;{zero};2021-06-20\n", **DEATHS)


def test_a_study_set_in_the_future_is_read_and_flagged(read):
    start = date(LATER, 1, 1)
    rows = "".join(f"{start};{start + timedelta(days)};1\n" for days in (10, 3000))
    cohort = read(f"o;n;e\n{rows}", **NEWS)
    assert cohort.time.tolist() == [10, 3000] and "Attention" in cohort.notes[-1]


@pytest.mark.parametrize("form", [str, sheet])
@pytest.mark.parametrize(
    "software, zero", [("sas", 1960), ("stata", 1960), ("r", 1970)], ids=lambda x: str(x)
)
def test_day_numbers_that_meet_a_calendar_date(read, refusal, form, software, zero):
    start = (date(2020, 1, 1) - date(zero, 1, 1)).days
    numbers = form(f"o;n;e\n{start};{start + 100};1\n{start};{start + 500};1\n")
    assert "serial_origin=" in refusal(numbers, cutoff="2020-12-31", **NEWS)
    cohort = read(numbers, cutoff="2020-12-31", serial_origin=software, **NEWS)
    assert (cohort.time.tolist(), cohort.event.tolist()) == ([100, 365], [True, False])
    mixed = form(f"o;n;e\n{start};2020-01-11;1\n")
    assert "serial_origin=" in refusal(mixed, **NEWS)
    assert read(mixed, serial_origin=software, **NEWS).time.tolist() == [10]

    alone = read(numbers, **NEWS)
    assert alone.time.tolist() == [100, 500] and "19" not in alone.notes[-1]
    assert read(numbers, cutoff=str(start + 365), **NEWS).time.tolist() == [100, 365]


def test_a_spreadsheet_s_recent_day_numbers_need_no_question(read):
    assert read("o;n;e\n43831;44500;1\n", cutoff="2020-12-31", **NEWS).time.tolist() == [365]


def test_day_numbers_before_1987(read, refusal):
    rows = "o;n;e\n-10;10500;1\n"
    assert "serial_origin=" in refusal(rows, **NEWS)
    assert read(rows, serial_origin="sas", **NEWS).time.tolist() == [10510]


@pytest.mark.parametrize("end", ["15AUG2020:23:59:59", "15aug2020:00:00:00.000", "15/08/2020 9h30"])
def test_date_times(read, end):
    assert read(f"o;n;e\n01FEB2020:10:30;{end};1\n", **NEWS).time.tolist() == [196]


@pytest.mark.parametrize("name", ["point2020", "Date de point 2020", "2020_fin", "dp1"])
def test_a_cutoff_column_with_a_digit(read, name):
    rows = f"o;d;{name}\n2020-12-01;;2020-12-31\n"
    assert read(rows, origin="o", event_date="d", cutoff=name).time.tolist() == [30]


@pytest.mark.parametrize("form", [str, sheet])
def test_years_and_ages(read, form):
    assert read(form("o;n;e\n61,5;70;1\n0;3,25;0\n"), **NEWS).time.tolist() == [8.5, 3.25]
    rows = form("o;a;d;n\n1950;1990;2012;\n1960;1990;;2008\n1955;1991;2001;2001\n")
    for cutoff in (2010, "2010"):
        cohort = read(rows, entry="a", cutoff=cutoff, **DEATHS)
        assert cohort.to_frame().values[:, 1:].tolist() == [[40, 60, 0], [30, 48, 0], [36, 46, 1]]


@pytest.mark.parametrize(
    "rows, options, expected",
    [
        ("1990;1995;1", {"unit": "months"}, "ni unit="),
        ("1990;1995;1", {"cutoff": "2020-12-31"}, "serial_origin="),
        ("1990;1985;1", {}, "précède"),
        ("1990;9999;0", {}, "un code"),
        ("60;999;0", {}, "un code"),
        ("60;2010;0", {}, "semble un âge"),
        ("1990;2099;0", {}, "dans l'avenir"),
        ("2020.03;2021.11;1", {}, "cacher un mois"),
        ("3.2020;11.2021;1", {}, "cacher un mois"),
        ("0320;1121;1", {}, "cacher un mois"),
        ("202003;202111;1", {}, "pas une date"),
    ],
)
def test_numbers_that_cannot_be_subtracted(refusal, rows, options, expected):
    assert expected in refusal(f"o;n;e\n{rows}\n", **NEWS | options)


@pytest.mark.parametrize("value", [date(1901, 2, 15), "15/02/1901", timedelta(3)])
def test_a_duration_in_a_date_format(refusal, value):
    assert "« Nombre »" in refusal([["t", "e"], [value, 1]])
