"""Text separated or aligned by spaces, and rows with a name that has no header."""

import pytest

READ = {
    "single spaces": 't e g\n5 1 A\n8.5 0 "B 2"\n',
    "aligned": '  t    e   g  \n  5    1   A  \n\n8,5    0   "B 2"\n',
    "tabs and spaces": 't  \t e g\n5\t1   A\n8.5 0\t"B 2"\n',
    "listing": 'The SAS System\n\nObs   t   e  g\n--- ----- - ---\n 1  5.0 1 A\n 2  8.5 0 "B 2"\n',
    "write.table": '"t" "e" "g"\n"1" 5 1 "A"\n"2" 8.5 0 "B 2"\n',
    "a subset, with semicolons": '"t";"e";"g"\n"3";5;1;"A"\n"7";8,5;0;"B 2"\n',
    "with commas": '"t","e","g"\n"1",5,1,"A"\n"2",8.5,0,"B 2"\n',
    "named rows": '"t"\t"e"\t"g"\n"Ana"\t5\t1\t"A"\n"Bob"\t8.5\t0\t"B 2"\n',
    "an empty last cell": '"t";"e";"g";"x"\n"1";5;1;"A";\n"2";8,5;0;"B 2";3\n',
    "printed by R or pandas": '     t  e      g\n0  5.0  1      A\n1  8.5  0  "B 2"\n',
    "exponents": 't e g\n5.000e+00 1.000e+00 A\n8.5E+00 0E+00 "B 2"\n',
    "write.csv": '"","t","e","g"\n"1",5,1,"A"\n"2",8.5,0,"B 2"\n',
}


@pytest.mark.parametrize("form", READ)
def test_read(read, form):
    rows = read(READ[form], group="g").to_frame().values[:, 1:].tolist()
    assert rows == [[5, True, "A"], [8.5, False, "B 2"]]


@pytest.mark.parametrize(
    "content, expected",
    [
        ("x  t  e\n1  5  1\n   8  0\n", "écrivez NA"),
        ("g t e\nbras 1 1 0\nbras 2 0 1\n", "entre guillemets"),
        ("t e\n5 1\n1 250 0\n", "3 cellules au lieu de 2"),
        ("tmps e\n5 1\n", "contient « tmps » et « e »"),
        ("x t;e y\n5;1\n", "contient « x t » et « e y »"),
        ("id;t;e\n1;5;1;0\n2;8;0;1\n", "row_names=True"),
        ('"id";"t";"e"\n"1";"5";"1";"0"\n', "row_names=True"),
        ('"id","t","e"\n"P1",12,1,0\n', "nombre à virgule"),
    ],
)
def test_what_could_shift_a_column_is_refused(refusal, content, expected):
    assert expected in refusal(content)


@pytest.mark.parametrize(
    "end", [""" [ reached 'max' / getOption("max.print") -- omitted 8 rows ]""", "# ℹ 8 more rows"]
)
def test_a_printout_cut_short(refusal, end):
    assert "que le début" in refusal(f"  t e\n1 5 1\n2 8 0\n{end}\n")


def test_no_remedy_that_loses_subjects_or_was_already_given(refusal):
    assert "last_line" not in refusal("t e x\n5 1 3\n8 0\n9 1 4\n")
    assert "last_line=2" in refusal("t e x\n5 1 3\n8 0\n")
    assert "row_names" not in refusal("t e g\n1 5 1 bras A\n", row_names=True)


def test_row_names_once_declared(read, refusal, run, save):
    content = "t\te\n1\t5\t1\n2\t8\t0\n"
    assert read(content, row_names=True).time.tolist() == [5, 8]
    assert "au lieu de 3" in refusal("t\te\n5\t1\n", row_names=True)
    flags = [save(content), "--temps", "t", "--evenement", "e"]
    assert "donnez --noms-de-lignes." in run(*flags, status=1)
    assert "2 sujets" in run(*flags, "--noms-de-lignes")
