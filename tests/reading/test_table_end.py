"""Summaries, dragged formulas and notes under a table, and subjects that look like them."""

import re

import pytest

from tests.reading.workbooks import WRITERS, F

TIMES = [5, 8, 20, 12, 30]
NUMBERED = "id;t;e\nP1;5;1\nP2;8;0\nP3;20;1\nP4;12;1\nP5;30;0\n"
NAMED = "nom;t;e\nAna;5;1\nBob;8;0\nCyd;20;1\nDan;12;1\nEva;30;0\n"
BARE = "t;e\n5;1\n8;0\n20;1\n12;1\n30;0\n"
WIDE = "id;debut;fin;t;e\n1;3;8;5;1\n2;1;9;8;0\n3;2;22;20;1\n4;1;13;12;1\n5;7;37;30;0\n"
NOT_SUBJECTS = {
    "median": NUMBERED + "Médiane;12;1\n",
    "unknown label": NUMBERED + "Bilan;17;1\n",
    "quartile": NUMBERED + "Q3;20;1\n",
    "several": NUMBERED + "Min;5;0\nMax;30;1\nIC 95 %;25;1\n",
    "english": NAMED + "Grand Total;75;3\n",
    "ambiguous words": NAMED + "Min;5;0\nMax;30;1\n",
    "longer label": NAMED + "Durée médiane de suivi;12;1\n",
    "rounded": NAMED + "Écart-type;10,1;1\n",
    "no label": NAMED + ";12;1\n;30;1\n",
    "after a gap": BARE + "\n12;1\n",
    "unknown label after a gap": NAMED + "\nRepère;12;1\n",
    "label in another column": WIDE + "6;;Médiane;12;1\n",
    "unknown label, thin row": WIDE + "6;;;12;1\n",
    "dragged": WIDE + ";;;0;FAUX\n" * 40,
    "dragged once": NUMBERED + ";0;0\n",
    "dragged beside numbers": WIDE + "6;;;0;0\n7;;;0;0\n",
    "dragged to the cut-off": WIDE + ";;;44196;0\n",
    "numbered, dragged to the cut-off": WIDE + "6;;;1487;0\n",
    "dragged down to a total": WIDE + "6;;;0;0\n7;;;0;0\nTotal;;;75;3\n",
    "dragged references": NUMBERED + "0;0;0\n0;0;0\n",
}


@pytest.mark.parametrize("case", NOT_SUBJECTS)
def test_refused_then_read_as_advised(read, refusal, case):
    content = NOT_SUBJECTS[case]
    message = refusal(content)
    assert re.match(r"La ligne [78],", message) and "last_line=6" in message
    assert read(content, last_line=6).time.tolist() == TIMES


def test_subtotals_within_the_table(refusal):
    rows = "g;t;e\nA;5;1\nA;8;0\nTotal A;13;1\nB;2;0\nB;4;1\nTotal B;6;1\n"
    for options in ({}, {"last_line": 6}, {"group": "g"}):
        assert refusal(rows, **options).startswith("La ligne 4,")
    assert refusal("n;t;e\nMédiane;8;1\nAna;5;1\nBob;8;1\nCyd;9;0\n").startswith("La ligne 2,")


def test_a_summary_of_dates(refusal):
    rows = "nom;o;n;e\nAna;2020-01-01;2020-02-01;1\nBob;2020-01-05;2020-03-01;0\n"
    rows += "Max;2020-01-05;2020-03-01;1\n"
    assert refusal(rows, origin="o", last_news="n", event="e").startswith("La ligne 4,")


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("formula", ["MEDIAN(A2:A3)", "PERCENTILE(A2:A3,0.9)", "SUBTOTAL(109,T)"])
def test_a_formula_shows_a_summary_with_no_label(refusal, write, formula):
    rows = [["t", "e"], [5, 1], [8, 0], [F(formula, 7), 1]]
    assert refusal(write(rows)).startswith("La ligne 4,")


@pytest.mark.parametrize("write", WRITERS)
def test_dragged_formulas(read, refusal, write):
    rows = [["x", "t", "e"], [3, F("MAX(A2:A2)", 3), F("A2>4", 0)], [6, F("A3", 6), F("A3>4", 1)]]
    for time, event in ((0, False), (0, 1), ("", ""), ("#VALUE!", 0)):
        cohort = read(write(rows + [[None, F("A4", time), F("A4>4", event)]] * 3))
        assert cohort.time.tolist() == [3, 6]
    far = write([*rows, [None, F("Z1-A4", 44196), F("A4>4", 0)]])
    assert "last_line=3" in refusal(far) and read(far, last_line=4).time.size == 3


@pytest.mark.parametrize("write", WRITERS)
def test_a_formula_dragged_beside_a_number_typed_ahead(read, refusal, write):
    rows = [["id", "x", "t", "e"], [1, 3, F("B2+1", 4), 1], [2, 6, F("B3+1", 7), 0]]
    assert "last_line=3" in refusal(write([*rows, [3, None, F("B4+1", 1), F("B4>4", 0)]]))
    assert read(write([*rows, [3, 0, F("B4+1", 1), F("B4>4", 0)]])).time.size == 3


SUBJECTS = {
    "a first name": NAMED + "Max;7;1\n",
    "a department": NAMED.replace("Dan", "Somme") + "Zoé;7;1\n",
    "another centre": NUMBERED + "Lyon-1;12;1\n",
    "no identifier": NUMBERED + ";7;1\n",
    "unknown identifier": NUMBERED + "NA;7;1\n",
    "a gap": NUMBERED + "\nP6;7;1\n",
    "the median, by chance": NUMBERED + "P6;12;1\n",
    "missing covariates": WIDE + "6;;;7;1\n",
    "no identifier, nor covariates": WIDE + ";;;7;1\n",
    "no age, then a word": "a;s;t;e\n60;h;5;1\n61;f;8;0\n52;h;20;1\n73;h;12;1\n80;f;30;0\n;f;7;1\n",
    "lost at once": NUMBERED + "P6;0;0\n",
    "a level named moyenne": "x;t;e\nfaible;5;1\nmoyenne;8;0\nforte;20;1\nfaible;12;1\n"
    "forte;30;0\nmoyenne;7;1\n",
    "a last level named moyenne": "t;e;x\n5;1;a\n8;0;a\n20;1;b\n12;1;b\n30;0;a\n7;1;moyenne\n",
    "a block of controls": "x;t;e\n1 mg;5;1\n1 mg;8;0\n2 mg;20;1\n2 mg;12;1\nrien;30;0\nrien;7;1\n",
}


@pytest.mark.parametrize("case", SUBJECTS)
def test_a_subject_is_not_mistaken_for_them(read, case):
    time = read(SUBJECTS[case]).time.tolist()
    assert time[:5] == TIMES and len(time) == 6


def test_the_user_has_the_last_word(read):
    assert read(NUMBERED + "Dupont;17;1\n", last_line=7).time.size == 6
    assert read(NUMBERED + '"une note\n', last_line=6).time.size == 5
    assert "La durée est nulle, ligne 7" in read(BARE + "0;0\n").notes[-1]


@pytest.mark.parametrize("table", [NUMBERED, BARE, BARE.replace(";", ","), BARE.replace(";", " ")])
@pytest.mark.parametrize(
    "note",
    ["Source : registre, 2020", "* perdu de vue\n\nNote : 1 = décès ; 0 = censure", "(5 rows)"],
)
def test_a_note_is_left_out_and_quoted(read, table, note):
    cohort = read(table + note)
    assert cohort.time.tolist() == TIMES
    assert (
        cohort.notes[2].startswith("Texte ignoré sous le tableau") and note[:6] in cohort.notes[2]
    )


@pytest.mark.parametrize("note", ["1 = décès;;", "Données arrêtées au 3 mai 2020", "\nMis à jour"])
def test_a_note_in_a_sheet_or_a_text(read, note):
    rows = [line.split(";") for line in (NUMBERED + note).splitlines()]
    assert read(rows).time.tolist() == read(NUMBERED + note).time.tolist() == TIMES


@pytest.mark.parametrize(
    "content",
    [NUMBERED + "P6;;", NAMED + "Jean Dupont;;", BARE + "> 60 mois sans aucune nouvelle de lui;"]
    + [NUMBERED + "Source : x;;\nP6;1;1", NAMED + "Note : vu;7;"],
)
def test_an_incomplete_subject_is_no_note(refusal, content):
    assert "ligne 7" in refusal(content)
