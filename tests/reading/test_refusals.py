"""What is ambiguous or wrong is refused with its line, its column and the remedy."""

import zipfile
from datetime import date

import pytest

import survlib as sl
from survlib.reading import limits

G = {"group": "g"}
REFUSED = {
    "status 1/2": ("t;e\n3;2\n5;1\n", {}, "« e », ligne 2", 'event_value="1" ou event_value="2"'),
    "unknown word": ("t;e\n3;rechute\n5;non\n", {}, "ligne 2", 'event_value="rechute"'),
    "censoring flag": ("t;Censuré\n3;1\n5;0\n", {"event": "censure"}, "en-tête", "event_value="),
    "alive flag": ("t;vivant\n3;oui\n", {"event": "vivant"}, "ligne 2", "event_value="),
    "third code": ("t;e\n3;1\n4;2\n5;9\n", {"event_value": 2}, "lignes 2 et 4", "censored_value="),
    "synonym": ("t;e\n3;décédé\n4;DCD\n", {"event_value": "décédé"}, "ligne 3", "event_value="),
    "absent code": ("t;e\n3;1\n4;2\n", {"event_value": 3}, "aucune ligne", "« 1 » et « 2 »"),
    "code in both": ("t;e\n3;1\n", {"event_value": 1, "censored_value": "1"}, "même code"),
    "missing status": ("t;e\n3;1\n4;NA\n", {"event_value": 1}, "« e », ligne 3", "manque"),
    "missing times": ("t;e\n5;1\n;0\n8;1\nNA;0\n", {}, "« t », lignes 3 et 5", "Complétez"),
    "only an identifier": ("id;t;e\n1;5;1\n2;;\n", {}, "« t », ligne 3", "manque"),
    "negative": ("t;e\n6;1\n−4;1\n", {}, "« t », ligne 3", "négative"),
    "text": ("t;e\n6;1\n12 mois;1\n", {}, "« t », ligne 3", "« 12 mois »", "sans unité"),
    "two numbers": ("t;e\n12 5;1\n", {}, "ligne 2", "pas un nombre"),
    "footnote": ("t;e\n12²;1\n", {}, "ligne 2", "pas un nombre"),
    "infinite": ("t;e\n1e999;1\n", {}, "ligne 2", "démesurée"),
    "date for a number": ([["t", "e"], [date(2024, 5, 1), 1]], {}, "ligne 2", "origin="),
    "boolean for a number": ([["t", "e"], [1, 1], [True, 1]], {}, "ligne 3", "« VRAI »"),
    "formula never computed": ([["t", "e"], ["=1+1", 1]], {}, "ligne 2", "résultat"),
    "two decimal marks": ("t;e\n1,5;1\n2.5;1\n3,5;0\n", {}, "ligne 3", "signe décimal"),
    "thousands or decimals": ("t\te\n1,250\t1\n", {}, "ligne 2", 'decimal=","'),
    "point among commas": ("t;e\n1,5;1\n1.250;1\n", {}, "ligne 3", "decimal="),
    "quoted comma": ('t,e\n850,1\n"1,250",1\n', {}, "ligne 3", "decimal="),
    "other mark than asked": ("t;e\n1.5;1\n", {"decimal": ","}, "ligne 2", "signe décimal"),
    "bare decimal comma": ("t,e\n12,0,1\n", {}, "ligne 2", "3 cellules au lieu de 2"),
    "shift into an empty cell": ("t,e,x\n5,1,\n12,1,0,\n", {}, "ligne 3", "guillemets"),
    "short row": ("x;t;e;y\n1;5;1;0\n5;1;0\n", {}, "ligne 3", "3 cellules"),
    "open quote": ('t;e;x\n1;1;"a\n2;0;b\n', {}, "Ligne 2", "guillemet"),
    "ditto marks": ('t;e;x\n1;1;a\n2;0;"\n3;1;"\n', {}, "Ligne 3", "guillemet"),
    "total": ("id;t;e\n1;5;1\n2;6;0\nTotal;11;1\n", {}, "ligne 4", "total"),
    "lines count from the top": ('sep=;\nTitre\n\nx;t;e\n"a\nb";1;1\n\nc;?;1\n', {}, "ligne 8"),
    "rows count from the top": ([[], ["Titre"], ["t", "e"], [], [-1, 1]], {}, "ligne 5"),
    "unknown column": ("Titre\ntemps;e\n1;1\n", {"time": "tmps"}, "dire « temps » ?", "ligne 2"),
    "longer name": ("durée (en mois);e\n1;1\n", {"time": "duree"}, "dire « durée (en mois) »"),
    "no header": ("5;1\n6;0\n", {}, "« t » est introuvable", "« e » est introuvable"),
    "twin columns": ("t;e;t\n1;1;2\n", {}, "colonnes 1 et 3"),
    "one column twice": ("t;e\n1;1\n", {"event": "T"}, "deux fois"),
    "no data": ("t;e\n;\n", {}, "Aucune donnée"),
    "empty": ("", {}, "vide"),
    "blank": ("\n \n", {}, "vides"),
    "missing group": ("t;e;g\n1;1;a\n2;1; \n", G, "« g », ligne 3", "manque"),
    "twin groups": ("t;e;g\n1;1;Traite\n2;1;traité\n3;1;traité\n", G, "ligne 2", "« traité »"),
    "long label": ("t;e;g\n1;1;" + "a" * 201, G, "ligne 2", "200 caractères"),
    "entry at exit": ("a;t;e\n0;8;1\n5;5;1\n", {"entry": "a"}, "« a », ligne 3", "jamais à risque"),
    "mixed encodings": ("t;e\n1;décédé\n".encode() + b"2;d\xe9c\xe9d\xe9", {}, "ligne 3", "UTF-8"),
    "mac-roman": ("t;e\n1;décédé\n".encode("mac-roman"), {}, "ligne 2", "encoding="),
    "cyrillic": ("t;e;g\n1;1;группа\n".encode("cp1251"), G, "ligne 2", "encoding="),
    "cut utf-16": ("t;e\n1;1".encode("utf-16")[:-1], {}, "ligne 2", "UTF-16"),
    "unknown encoding": ("t;e\n1;1\n", {"encoding": "latin-42"}, "« latin-42 » est inconnu"),
    "null": ("t;e\n1\0;1\n", {}, "ligne 2", "nul"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "ni un texte"),
    "xls": (b"\xd0\xcf\x11\xe0" + bytes(100), {}, "xls", "enregistrez"),
    "cut workbook": (b"PK\x03\x04" + bytes(100), {}, "pas un classeur xlsx"),
    "two sheets": (dict.fromkeys("AB", [["t", "e"], [1, 1]]), {}, "« A » et « B »", 'sheet="A"'),
    "unknown sheet": ([["t", "e"], [1, 1]], {"sheet": "X"}, "« Feuil1 »"),
    "sheet of a text": ("t;e\n1;1\n", {"sheet": "X"}, "sheet="),
    "no status": ("t;e\n1;1\n", {"event": None}, "time= et event="),
    "times and dates": ("t\n", {"time": "t", "event": "e", "origin": "o"}, "soit des durées"),
    "idle option": ("t;e\n1;1\n", {"unit": "months"}, "unit= ne s'emploie qu'avec origin="),
    "column number": ("t;e\n1;1\n", {"time": 0}, "time= attend un nom"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refused(refusal, case):
    content, options, *expected = REFUSED[case]
    message = refusal(content, **options)
    assert [part for part in expected if part not in message] == [], message


def test_status_one_two_once_settled(read):
    cohort = read("t;e\n3;2\n5;1\n8;1\n12;2\n16;1\n21;2\n", event_value=2)
    assert sl.kaplan_meier(cohort.time, cohort.event)(12) == pytest.approx(5 / 9)


def test_late_entry(read):
    cohort = read("a;t;e\n0;8;1\n6;10;1\n6;14;0\n", entry="a")
    km = sl.kaplan_meier(cohort.time, cohort.event, entry=cohort.entry)
    assert km([8, 10]) == pytest.approx([2 / 3, 1 / 3])


def test_not_a_file(refusal, tmp_path):
    assert "introuvable" in refusal(tmp_path / "absent.csv")
    assert "pas un fichier" in refusal(tmp_path)
    with pytest.raises(sl.DataError, match="chemin"):
        sl.read_cohort(sl.load_dataset("miniature"), time="temps", event="evenement")


def test_messages_stay_short_and_printable(refusal):
    message = refusal("t;e\n" + "".join(f"\x1b[31m{'x' * 500}{i};1\n" for i in range(500)))
    assert len(message) < 600 and "\x1b" not in message and "494 autres" in message


def test_most_groups(read, refusal):
    rows = [f"1;1;{g}\n" for g in range(101)]
    assert len(set(read("t;e;g\n" + "".join(rows[:100]), **G).group)) == 100
    assert "101 groupes, pour 100 au plus" in refusal("t;e;g\n" + "".join(rows), **G)


def test_text_limits(refusal):
    assert "colonnes" in refusal(";" * limits.MOST_COLUMNS)
    assert "caractères" in refusal("t;e\n1;1\n" + "1" * (limits.LONGEST_LINE + 1))
    assert "lignes" in refusal("t;e\n" + "\n" * limits.MOST_LINES + "1;1\n")


@pytest.mark.parametrize(
    "limit, value, expected",
    [
        ("MOST_BYTES", 1000, "Mo. N'y gardez"),
        ("MOST_UNPACKED_BYTES", 20_000, "décompressé"),
        ("MOST_LINES", 100, "dépasse 100 lignes"),
        ("MOST_CELLS", 100, "plus de 100 cellules"),
    ],
)
def test_workbook_limits(read, refusal, save, monkeypatch, limit, value, expected):
    path = save([["t", "e"], *[[1, 1]] * 500])
    assert path.stat().st_size < 20_000 and read(path).time.size == 500
    monkeypatch.setattr(limits, limit, value)
    assert expected in refusal(path)


@pytest.mark.parametrize(
    "old, new",
    [
        (b"</sheetData>", b""),
        (b"<worksheet", b'<!DOCTYPE worksheet [<!ENTITY one "1">]><worksheet'),
    ],
)
def test_damaged_sheet(refusal, save, tmp_path, old, new):
    path = tmp_path / "damaged.xlsx"
    with zipfile.ZipFile(save([["t", "e"], [1, 1]])) as source, zipfile.ZipFile(path, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    assert "pas un classeur xlsx lisible" in refusal(path)
