"""On seeded random files the reader gives the right cohort or a DataError, and nothing else."""

import csv
import io
import random
import statistics
from datetime import date, timedelta
from functools import partial
from itertools import groupby

import pytest

import survlib as sl
from tests.reading.workbooks import WRITERS, F

NAMES = ["durée", "état", "bras", "début", "fin"]
CODES = [("0", "1"), ("non", "Oui"), ("FAUX", "VRAI"), ("vivant", "décédé"), ("1", "2")]
LABELS = ["traité", "bras; B", 'dit "C"', "1,5 mg", "=A1", "cœur"]
DATE_FORMATS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d/%m/%y"]


def spell(number, mark, thousands):
    return f"{number:,}".translate({ord(","): thousands, ord("."): mark})


def random_file(rng):
    """Content, options, and the (time, event, group) that each row stands for."""
    separator, mark = rng.choice(";,\t"), rng.choice(".,")
    # Three digits after the dialect's own decimal mark are decimals: docs/reading.md says so.
    other = "" if {";": ".", ",": ","}.get(separator) == mark else {".": ",", ",": "."}[mark]
    thousands = rng.choice(["", " ", "\xa0", other])
    codes, digits, spelling = rng.choice(CODES), rng.randrange(5), rng.choice(DATE_FORMATS)
    dated = rng.random() < 0.4
    truth, rows = [], []
    for _ in range(rng.choice([1, 2, 3, 12])):
        event, group = rng.random() < 0.5 or codes[0] == "1", rng.choice(LABELS)
        time = round(rng.uniform(0, rng.choice([10, 5000])), None if dated else digits or None)
        origin = date(2000, 1, 1) + timedelta(rng.randrange(3000))
        ends = [day.strftime(spelling) for day in (origin, origin + timedelta(time))]
        truth.append((time, event, group))
        rows.append([spell(time, mark, thousands), codes[event], group, *ends])
    order = rng.sample(range(5), 5)
    header = [rng.choice([str.upper, str.title, " {} ".format])(name) for name in NAMES]
    rows = [[row[j] for j in order] for row in [header, *rows]]
    for _ in range(rng.randrange(3)):
        rows.insert(rng.randrange(len(rows) + 1), rng.choice([[], [""] * 5]))
    rows = [["Étude, 2024; suivi"]] * rng.randrange(2) + rows

    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    ending = rng.choice(["\n", "\r\n", "\r"])
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(rows)
    content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    options = {"origin": "debut", "last_news": "fin"} if dated else {"time": "duree"}
    return content, options | {"event": "etat", "group": "bras"}, truth


@pytest.mark.parametrize("seed", range(4))
def test_right_cohort_or_data_error(read, seed):
    rng, accepted = random.Random(seed), 0
    for _ in range(300):
        content, options, truth = random_file(rng)
        try:
            cohort = read(content, **options)
        except sl.DataError as error:
            assert "ligne" in str(error)
            continue
        assert list(zip(cohort.time, cohort.event, cohort.group, strict=True)) == truth, content
        accepted += 1
    assert 180 < accepted < 270  # a fifth are coded 1/2, and a few more are ambiguous


@pytest.mark.parametrize("seed", range(2))
def test_a_spoilt_cell_is_refused_at_its_line(refusal, seed):
    rng = random.Random(seed)
    for _ in range(60):
        rows = [["t", "e"], *([rng.randrange(99), rng.randrange(2)] for _ in range(8))]
        line, column = rng.randrange(2, 10), rng.randrange(2)
        rows[line - 1][column] = rng.choice(["", "NA", "-3", "x", ">5", "1-2", "1..2", "#REF!"])
        text = "\n".join(f"{t};{e}" for t, e in rows)
        assert f"« {'te'[column]} », ligne {line} :" in refusal(rng.choice([text, rows]))


@pytest.mark.parametrize("seed", range(4))
def test_damaged_bytes_raise_nothing_but_data_errors(read, save, seed):
    rng, refused = random.Random(seed), 0
    workbook = save([["t", "e"], [1, 1], [2, 0]]).read_bytes()
    for _ in range(250):
        content, options, _ = random_file(rng) if rng.random() < 0.9 else (workbook, {}, None)
        damaged = bytearray(content)
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(len(damaged) + 1)
            noise = rng.choices(b'";,\n\r\0\xff\xc3 -.e9/', k=rng.randrange(3))
            damaged[at : at + rng.choice([0, 1, 1, 30])] = noise
        try:
            cohort = read(bytes(damaged), **options)
        except sl.DataError:
            refused += 1
        else:
            table = sl.risk_table(cohort.time, cohort.event)
            assert table.at_risk[0] == cohort.time.size
    assert 50 < refused < 250


SIDES = {"time": "t", "event": "e", "group": "g"}


def subjects(rng):
    """Rows of (identifier, group, start, time, status), with both statuses, sorted by group."""
    count, prefix = rng.choice([4, 9, 40, 120]), rng.choice(["", "P", "LYON-"])
    groups = sorted(
        rng.choices(rng.choice([["A", "B"], ["+", "-"], ["bras 1", "bras 2"]]), k=count)
    )
    groups[0] = groups[0].replace("-", "+")
    times, codes = rng.sample(range(1, 900), count), [1, 0, *rng.choices([0, 1], k=count - 2)]
    return [
        [f"{prefix}{i + 1}", group, 1950 + rng.randrange(50), time, code]
        for i, (group, time, code) in enumerate(zip(groups, times, codes, strict=True))
    ]


def as_text(rng, rows):
    separator = rng.choice([";", "\t", "  "])
    gap = "NA" if separator == "  " else ""
    cells = [[getattr(cell, "result", cell) for cell in row] for row in rows]
    return "\n".join(
        separator.join(
            f'"{c}"' if " " in str(c) else gap if c in ("", None) else str(c) for c in row
        )
        for row in cells
    )


# Each kind spoils the rows in place, and gives the reader's options, then those that settle it:
# {} if the file must be read as it is, None if only correcting the file can help.


def reversed_header(rng, header, rows):
    word = rng.choice(["censored", "censure", "alive", "vivant", "cnsr", "enVie"])
    name = rng.choice(["is", "right", "os_", "est", ""]) + rng.choice([str.upper, str.title, str])(
        word
    )
    header[4] = name
    for row in rows:
        row[4] = 1 - row[4]
    return {"event": name}, {"event_value": 0}


def summary_rows(rng, header, rows):
    last, columns = len(rows) + 1, [[row[j] for row in rows] for j in (3, 4)]
    rows += [[]] * rng.randrange(2)
    for statistic in rng.sample(
        [min, max, sum, statistics.median, statistics.mean], rng.randint(1, 3)
    ):
        label = rng.choice([statistic.__name__, "Bilan", "Résumé des durées"])
        rows.append([f"{label}{'.' * (len(rows) - last + 1)}", "A", "", *map(statistic, columns)])
    return {}, {"last_line": last}


def dragged(rng, header, rows):
    last = len(rows) + 1
    rows += [["", "", "", F("Z1", 0), F("Z2", rng.randrange(2))]] * rng.choice([1, 4, 60])
    return {}, {"last_line": last}


def error_value(rng, header, rows):
    rng.choice(rows)[rng.choice([1, 3, 4])] = F("Z1", rng.choice(["#NULL!", "#N/A", "#NUM!"]))
    return {}, None


def escapes(rng, header, rows):
    rng.choice(rows)[1] += rng.choice(["_x000D_", "_x000A_"])
    return {}, {}


def note(rng, header, rows):
    rows += [[]] * rng.randrange(2) + [[rng.choice(["Source : registre", "* perdu de vue"])]]
    return {}, {}


def two_columns(rng, header, rows):
    header.append("c")
    for row in rows:
        row[3:] = [row[3], 1, ""] if row[4] else ["", 0, row[3]]
    return {}, {"censored_time": "c"}


def blank_status(rng, header, rows):
    for row in rows:
        row[4] = "x" if row[4] else ""
    return {"event_value": "x"}, {"censored_value": ["", "NA"]}


def day_numbers(rng, header, rows):
    software, zero = rng.choice([("sas", date(1960, 1, 1)), ("r", date(1970, 1, 1))])
    for row in rows:
        start = date(2005, 1, 1) + timedelta(rng.randrange(3000))
        row[2:4] = (start - zero).days, str(start + timedelta(row[3]))
    return {"time": None, "origin": "o", "last_news": "t"}, {"serial_origin": software}


def years(rng, header, rows):
    for row in rows:
        row[2:4] = row[2] - 900, row[2] - 900 + row[3]
    return {"time": None, "origin": "o", "last_news": "t"}, {}


def placeholder(rng, header, rows):
    far = rng.choice(["2099-12-31", "01JAN2100:00:00:00", "9999-12-31"])
    for row in rows:
        row[2:4] = "2020-01-01", str(date(2020, 1, 1) + timedelta(row[3])) if row[4] else far
    return {"time": None, "origin": "o", "last_news": "t"}, None


KINDS = [reversed_header, summary_rows, dragged, error_value, escapes, note, two_columns]
KINDS += [blank_status, day_numbers, years, placeholder]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_read_or_asked_about_then_read(read, kind):
    rng = random.Random(kind.__name__)
    for _ in range(40):
        header, rows = ["id", "g", "o", "t", "e"], subjects(rng)
        truth = [[time, bool(code), group] for _, group, _, time, code in rows]
        options, remedy = kind(rng, header, rows)
        content = rng.choice([*WRITERS, *[partial(as_text, rng)] * 3])([header, *rows])
        try:
            cohort = read(content, **SIDES | options)
        except sl.DataError as error:
            assert remedy != {}, content
            if remedy is None:
                continue
            assert "retir" not in str(error), content
            cohort = read(content, **SIDES | options | remedy)
        assert remedy is not None and cohort.to_frame().values[:, 1:].tolist() == truth, content


@pytest.mark.parametrize("write", WRITERS)
def test_merged_groups_and_formulas_with_or_without_a_result(read, refusal, write):
    rng = random.Random(0)
    for _ in range(15):
        rows = [["id", "g", "o", "t", "e"], *subjects(rng)]
        truth = [[time, bool(code), group] for _, group, _, time, code in rows[1:]]
        runs = groupby(enumerate(rows[1:], start=1), lambda pair: pair[1][1])
        spans = [[i for i, _ in run] for _, run in runs]
        merged = [(1, span[0], span[-1]) for span in spans if len(span) > 1]
        for i, row in enumerate(rows[1:], start=1):
            row[1] = row[1] if any(i == span[0] for span in spans) else None
            row[4] = F("Z1", row[4] or "")
        cohort = read(write(rows, merged), censored_value="", **SIDES)
        assert cohort.to_frame().values[:, 1:].tolist() == truth
        rows[line := rng.randrange(1, len(rows))][4] = F("Z1")
        message = refusal(write(rows, merged), censored_value="", **SIDES)
        assert f"ligne {line + 1} : la formule" in message


def test_r_s_row_names(read):
    rng = random.Random(0)
    for _ in range(60):
        rows, separator = subjects(rng), rng.choice(" \t;,")
        names = sorted(rng.sample(range(1, 999), len(rows)))
        lines = [
            '"g"|"t"|"e"',
            *(f'"{n}"|"{r[1]}"|{r[3]}|{r[4]}' for n, r in zip(names, rows, strict=True)),
        ]
        cohort = read("\n".join(lines).replace("|", separator), **SIDES)
        assert cohort.time.tolist() == [row[3] for row in rows]
