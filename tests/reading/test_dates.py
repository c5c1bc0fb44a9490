"""Durations from an origin, last news or an event date, and a cut-off date."""

from datetime import date, datetime

import numpy as np
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

import survlib as sl
from survlib.datasets import FOLDER

NEWS = {"origin": "o", "last_news": "n", "event": "e"}
DEATHS = {"origin": "o", "event_date": "d", "cutoff": "2020-12-31"}


def pairs(cohort):
    return list(zip(cohort.time.tolist(), cohort.event.tolist(), strict=True))


@pytest.mark.parametrize("cutoff", ["2020-12-31", "31/12/2020", date(2020, 12, 31), "Point"])
def test_death_after_the_cutoff_and_empty_end_date(read, cutoff):
    rows = ["2020-02-01,2020-03-01", "2020-03-10,2021-04-20", "2020-06-15,"]
    text = "o,d,point\n" + "".join(f"{row},2020-12-31\n" for row in rows)
    cohort = read(text, **DEATHS | {"cutoff": cutoff})
    assert pairs(cohort) == [(29, 1), (296, 0), (199, 0)]
    assert "change en censure 1 événement" in cohort.notes[-1]


def test_event_on_the_cutoff_day_counts(read):
    assert pairs(read("o;d\n2020-12-30;2020-12-31 18:30\n", **DEATHS)) == [(1, 1)]


def test_event_date_or_last_news(read):
    text = "o;d;n;e\n2020-01-01;2020-01-11;;1\n2020-01-01;;2020-01-21;0\n"
    text += "2020-01-01;2020-01-06;2020-03-01;1\n2020-01-01;NA;2021-06-01;0\n"
    expected = [(10, 1), (20, 0), (5, 1), (365, 0)]
    assert pairs(read(text, last_news="n", **DEATHS)) == expected
    assert pairs(read(text, **NEWS | DEATHS)) == expected


@pytest.mark.parametrize(
    "origin, news",
    [
        ("2020-02-01", "2020-08-15"),
        ("2020/02/01", "20200815"),
        ("2020-02-01T23:00:00", "2020-08-15 01:00"),
        ("01/02/2020", "15/08/2020"),
        ("1.2.2020", "15-08-2020"),
        ("2/1/2020", "8/15/2020"),
        ("1er février 2020", "samedi 15 août 2020"),
        ("01-févr.-2020", "15AUG2020"),
        ("43862", "44058,5"),
    ],
)
def test_spellings(read, origin, news):
    assert pairs(read(f"o;n;e\n{origin};{news};1\n", **NEWS)) == [(196, 1)]


@pytest.mark.parametrize("epoch, serial", [(None, 44058), (MAC_EPOCH, 42596)])
def test_workbook_dates(read, save, epoch, serial):
    news = [datetime(2020, 8, 15, 9), serial, "2020-08-15"]
    path = save([["o", "n", "e"], *([date(2020, 2, 1), n, 1] for n in news)], epoch=epoch)
    assert pairs(read(path, **NEWS)) == [(196, 1)] * 3


def test_order_unit_and_entry(read):
    text = "o;n;e\n01/02/2020;01/03/2020;1\n"
    assert pairs(read(text, date_order="dmy", **NEWS)) == [(29, 1)]
    assert pairs(read(text, date_order="mdy", **NEWS)) == [(1, 1)]
    ages = "o;a;n;e\n1940-01-01;2000-01-01;2020-01-01;0\n"
    for unit, scale in (("years", 1), ("months", 12)):
        cohort = read(ages, entry="a", unit=unit, **NEWS)
        assert (cohort.entry[0], cohort.time[0]) == (60 * scale, 80 * scale)


def test_stanford_dates_give_the_published_durations():
    columns = {"origin": "date origine", "last_news": "date nouvelles", "event": "mort"}
    cohort = sl.read_cohort(FOLDER / "greffe.csv", cutoff="1974-04-01", **columns)
    heart = sl.load_dataset("greffe")
    assert np.array_equal(cohort.time, heart.jours) and np.array_equal(cohort.event, heart.mort)


@pytest.mark.parametrize(
    "rows, options, expected",
    [
        ("01/02/2020;03/04/2020;1", {}, ["« o », ligne 2", "s'échanger", 'date_order="dmy"']),
        ("13/02/2020;14/02/2020;1\n02/13/2020;2021-01-01;1", {}, ["« o », ligne 3", "ordre"]),
        ("13/02/2020;14/02/2020;1", {"date_order": "mdy"}, ["ligne 2", "mois avant le jour"]),
        ("13/02/20;14/02/20;1", {}, ["ligne 2", "quatre chiffres"]),
        ("2020-02-30;2020-04-01;1", {}, ["« o », ligne 2", "« 2020-02-30 »"]),
        ("2018;2020-05-01;1", {}, ["ligne 2", "pas une date", "serial_origin="]),
        ("1 jui 2020;2021-01-01;1", {}, ["ligne 2", "pas une date"]),
        ("2020-01-01;9999-12-31;0", {}, ["« n », ligne 2", "pas une date"]),
        ("2020-04-01;2020-02-01;1", {}, ["« n », ligne 2", "précède celle de « o »"]),
        (";2020-02-01;1", {}, ["« o », ligne 2", "manque"]),
        ("2020-02-01;;0", {"cutoff": "2020-12-31"}, ["« n », ligne 2", "event_date="]),
        ("2021-02-01;2021-03-01;0", {"cutoff": "2020-12-31"}, ["ligne 2", "date de point"]),
        ("13/02/2020;14/02/2020;1", {"cutoff": "01/04/2021"}, ["deux façons", "cutoff="]),
        ("2020-01-01;2020-02-01;1", {"cutoff": "2020-13-01"}, ["pas une date valide"]),
        ("2020-01-01;2020-02-01;1", {"event": None}, ["event="]),
        ("2020-01-01;2020-02-01;1", {"unit": "weeks"}, ['"days", "months" et "years"']),
    ],
)
def test_refused(refusal, rows, options, expected):
    message = refusal(f"o;n;e\n{rows}\n", **NEWS | options)
    assert [part for part in expected if part not in message] == [], message


def test_status_contradicts_the_event_date(refusal):
    assert "ligne 2 : la date et le statut" in refusal(
        "o;d;e\n2020-01-01;2020-03-01;0\n", event="e", **DEATHS
    )
    assert "complétez sa date" in refusal("o;d;e\n2020-01-01;;1\n", event="e", **DEATHS)


def test_unknown_event_date_is_not_a_censoring(refusal):
    assert "« inconnue »" in refusal("o;d\n2020-01-01;inconnue\n", **DEATHS)


def test_dates_half_converted_by_a_spreadsheet(refusal):
    rows = [["o", "d"], [date(2020, 3, 4), None], ["25/04/2020", None]]
    assert "ligne 3 : cette date est restée du texte" in refusal(rows, **DEATHS)
