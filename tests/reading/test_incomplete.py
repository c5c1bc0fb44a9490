"""Missing values: what they may mean, what is advised, and leaving rows out on request."""

import re

import pytest

import survlib as sl

DEATHS = {"origin": "o", "event_date": "d", "last_news": "n"}


@pytest.mark.parametrize(
    "header",
    ["isCensored", "ISCENSORED", "rightcensored", "estCensuré", "OSCNSR", "isAlive", "stillalive"]
    + ["patientVivant", "EstEnVie", "hasSurvived", "a survécu", "PDV", "VV", "indemne"]
    + ["event_free", "relapse-free", "sans événement", "Sans récidive", "notDead"]
    + ["statut (0=décès)", "Décès (0=oui, 1=non)", "état (0 : DCD)", "status (dead = 0)"]
    + ["PFS_free", "état : non décédé", "état (1 = sans rechute)"],
)
def test_a_header_that_may_mean_censored(read, refusal, header):
    content = f"t;{header}\n5;0\n8;1\n"
    assert "sous cet en-tête" in refusal(content, event=header)
    assert read(content, event=header, event_value=0).event.tolist() == [True, False]
    assert read(f"t;{header}\n5;mort\n8;vivant\n", event=header).event.tolist() == [True, False]


@pytest.mark.parametrize(
    "header",
    ["isDead", "décès recensé", "rechute survenue", "salive", "décès (oui/non)", "OS_STATUS"]
    + ["statut (1=décès)", "rechute (0=non, 1=oui)", "décès (oui=1 non=0)", "décès = 0/1"]
    + ["décès : 0=non 1=oui", "statut (0=RAS, 1=rechute)", "décès (non = 0 : oui = 1)"]
    + ["état (0 = pas de rechute)", "status (0=disease free, 1=relapse)"],
)
def test_a_header_that_does_not(read, header):
    assert read(f"t;{header}\n5;0\n8;1\n", event=header).event.tolist() == [False, True]


@pytest.mark.parametrize(
    "content, options, remedy",
    [
        ("t;e\n1;1\n;0\n2;1\n", {}, "censored_time="),
        ("t;e\n1;1\n[Not Applicable];0\n4;0\n2;1\n", {}, "censored_time="),
        ("t;e\n;1\n3;0\n;1\n", {}, "censored_time="),
        ("t;e\n1;1\n2;\n", {}, 'censored_value=[""]'),
        ("t;e\n1;décédé\n2;NA\n3;.\n", {}, 'censored_value=[".", "NA"]'),
        (
            "o;n;e\n1990;;0\n1990;1995;1\n",
            {"origin": "o", "last_news": "n", "event": "e"},
            "cutoff=",
        ),
        ("o;d;n\n1990;#N/A;1999\n1990;1995;1995\n", DEATHS, "videz ces cellules"),
        ("t;e;g\n1;1;a\n2;0;\n3;0;\n", {"group": "g"}, "Complétez"),
    ],
)
def test_removing_a_whole_status_is_never_advised(refusal, content, options, remedy):
    message = refusal(content, **options)
    assert remedy in message and "drop_incomplete" not in message and "retir" not in message


@pytest.mark.parametrize("absent", ["", "NA", "'--", "[Not Applicable]"])
@pytest.mark.parametrize("event", ["e", None])
def test_durations_in_two_columns(read, absent, event):
    content = f"e;t;c\nDead;100;{absent}\nAlive;{absent};300,5\nDead;200;150\n"
    cohort = read(content, censored_time="c", event=event)
    assert cohort.time.tolist() == [100, 300.5, 200]
    assert sl.kaplan_meier(cohort.time, cohort.event)(250) == pytest.approx(1 / 3)


def test_two_columns_are_checked(refusal):
    assert "se contredisent" in refusal("e;t;c\n0;0;30\n", censored_time="c")
    assert "« c », ligne 3" in refusal("e;t;c\n1;5;\n0;;\n", censored_time="c")
    assert "« t », ligne 2" in refusal("e;t;c\n1;;5\n0;;6\n", censored_time="c")
    assert "« inconnu »" in refusal("t;c\ninconnu;5\n", censored_time="c", event=None)
    assert "ligne 3 : le sujet" in refusal("t;c\n5;0\n0;8\n", censored_time="c", event=None)


@pytest.mark.parametrize("header, code", [("censure", 1), ("vivant", "oui"), ("e", "vivant")])
def test_a_blank_may_be_the_event(read, refusal, header, code):
    content = f"t;{header}\n5;{code}\n8;\n"
    assert re.search(r'event_value=\[?""', refusal(content, event=header))
    assert read(content, event=header, event_value="").event.tolist() == [False, True]


def test_another_word_for_death_is_not_offered_as_a_censoring(read, refusal):
    content = "t;e\n3;décédée\n5;vivant\n6;décédé\n7;vivante\n"
    message = refusal(content, event_value="décédé")
    assert 'event_value=["décédé", "décédée"]' in message and "censored_value" not in message
    assert read(content, event_value=["décédé", "décédée"]).event.sum() == 2


@pytest.mark.parametrize("labels", [["RH+", "RH +"], ["RH-", "RH–"], ["10 mg", "10mg"]])
def test_two_ways_to_type_a_label_are_not_two_groups(refusal, labels):
    content = "t;e;g\n" + "".join(f"1;1;{label}\n" for label in labels)
    assert "ne diffère" in refusal(content, group="g")


@pytest.mark.parametrize(
    "codes, options",
    [
        (("x", ""), {"event_value": "x", "censored_value": ""}),
        (("1", " "), {"censored_value": ""}),
        (("oui", "NA"), {"censored_value": "NA"}),
        (("2", "."), {"event_value": 2, "censored_value": ["", "."]}),
        (("", "x"), {"event_value": ""}),
        (("+", "-"), {"event_value": "+"}),
    ],
)
def test_a_blank_status_once_declared(read, codes, options):
    assert read(f"t;e\n1;{codes[0]}\n2;{codes[1]}\n", **options).event.tolist() == [True, False]


def test_declaring_a_blank_declares_nothing_else(read, refusal):
    assert read("t;e\n1;1\n2;\n3;0\n", event_value=1, censored_value="").event.sum() == 1
    assert "ligne 4" in refusal("t;e\n1;x\n2;\n3;xx\n", event_value="x", censored_value="")
    assert "ligne 4" in refusal("t;e\n1;1\n2;\n3;NA\n", censored_value="")
    assert "event_value=" in refusal("t;e\n1;1\n2;0\n", censored_value=1)
    assert "en-tête" in refusal("t;cens\n1;1\n2;\n", event="cens", censored_value="")


@pytest.mark.parametrize("labels", [["+", "-"], ["++", "-", "+/-"], ["-", "±"]])
def test_a_minus_beside_a_plus_is_a_group(read, labels):
    content = "t;e;g\n" + "".join(f"1;1;{label}\n" for label in labels)
    assert read(content, group="g").group.tolist() == labels


@pytest.mark.parametrize("labels", [["R", "NR"], ["EU", "NA"], ["A", "-"], ["+", "inconnu"]])
def test_any_other_such_label_is_asked_about(read, refusal, labels):
    content = "t;e;g\n" + "".join(f"1;1;{label}\n" for label in labels)
    assert f'group_value=["{labels[1]}"]' in refusal(content, group="g")
    assert read(content, group="g", group_value=labels[1]).group.tolist() == labels


HOLES = "t;e;g\n" + "5;1;a\n8;0;b\n" * 5 + ";1;a\n9;0;NA\n7;;b\n"


def test_leaving_rows_out_says_how_many_and_which(read, refusal):
    assert "drop_incomplete=True" in refusal(HOLES, group="g")
    cohort = read(HOLES, group="g", drop_incomplete=True)
    assert cohort.to_frame().line.tolist() == list(range(2, 12)) and set(cohort.group) == {"a", "b"}
    assert cohort.notes[-1] == (
        "Lignes incomplètes écartées : 3 sur 13, soit 1 événement sur 6, 1 censure sur 6 et "
        "1 sujet sans statut (lignes 12, 13 et 14)."
    )
    assert read(HOLES, drop_incomplete=True).time.size == 11, "only the columns asked for count"


@pytest.mark.parametrize(
    "rows",
    [
        "100;1\n;0\n200;1\n",
        "5;1\n8;0\n" * 4 + ";0\n;0\n",
        "5;1\n" * 20 + ";1\n" + "8;0\n;0\n" * 10,
        "5;1\n8;\n",
    ],
)
def test_leaving_out_one_status_more_than_the_other_warns(read, run, save, rows):
    with pytest.warns(sl.EstimationWarning, match="biaisée"):
        read(f"t;e\n{rows}", drop_incomplete=True)
    text = run(save(f"t;e\n{rows}"), "--temps", "t", "--evenement", "e", "--ecarter-incomplets")
    assert text.count("biaisée") == 1


def test_leaving_out_is_only_for_what_is_missing(read, refusal):
    rows = "o;d;n\n1990;1992;\n1990;;1999\n1990;1993;1993\n1991;;1995\n;;1999\n1990;inconnue;1999\n"
    assert read(rows, drop_incomplete=True, **DEATHS).time.tolist() == [2, 9, 3, 4]
    assert "pas un nombre" in refusal("t;e\n5;1\n>6;0\n", drop_incomplete=True)
    assert "Toutes les lignes" in refusal("t;e\n5;\n;1\n", drop_incomplete=True)
    assert "True ou False" in refusal(HOLES, drop_incomplete="non")


def test_a_follow_up_is_complete_only_if_no_censored_subject_was_left_out(run, save):
    flags = ["--temps", "t", "--evenement", "e", "--horizon", 250, "--ecarter-incomplets"]
    text = run(save("t;e\n100;1\n;0\n200;1\n"), *flags)
    assert re.search("Si aucun sujet censuré n'a été écarté[^.]* le suivi est complet", text)
