"""`survlib cours`, on a book of two tiny pages."""

import os

import nbformat
import pytest

from survlib.cli import main
from survlib.course.export import book


@pytest.fixture
def sources(tmp_path, monkeypatch):
    root = tmp_path / "book"
    (root / "chapters").mkdir(parents=True)
    for name in ("_toc.yml", "references.bib", "chapters/01-un.md", "chapters/02-deux.md"):
        (root / name).write_text("# Titre" * name.endswith(".md"), encoding="utf-8")
    monkeypatch.setattr(book, "BOOK", root)
    return root / "chapters"


def test_it_writes_what_is_missing_and_keeps_the_rest(sources, tmp_path, capsys):
    folder = tmp_path / "mes carnets" / "été"
    assert main(["cours", str(folder)]) == 0
    assert "01-un.ipynb : écrit" in capsys.readouterr().out

    (folder / "01-un.ipynb").write_bytes(b"mon travail")
    (folder / "02-deux.ipynb").unlink()
    assert main(["cours", str(folder)]) == 0
    assert (folder / "01-un.ipynb").read_bytes() == b"mon travail"
    assert nbformat.read(folder / "02-deux.ipynb", 4).cells[0].source.startswith("# 2. Titre\n")
    said = capsys.readouterr().out
    assert "[1/1] 02-deux.ipynb : écrit" in said
    assert "conservés tels quels : 01-un.ipynb." in said


def test_a_file_saved_during_the_computation_is_kept(sources, tmp_path, capsys):
    target = tmp_path / "01-un.ipynb"
    page = f"```{{code-cell}}\nopen({str(target)!r}, 'w').write('mon travail')\n```\n{{val}}`1`"
    (sources / "01-un.md").write_text(page, encoding="utf-8")
    assert main(["cours", str(tmp_path)]) == 0
    assert target.read_bytes() == b"mon travail"
    assert "01-un.ipynb : conservé" in capsys.readouterr().out


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps links for administrators")
def test_a_link_is_not_written_through(sources, tmp_path):
    (tmp_path / "01-un.ipynb").symlink_to(tmp_path / "ailleurs")
    assert main(["cours", str(tmp_path)]) == 0
    assert not (tmp_path / "ailleurs").exists()


def test_a_failing_page_leaves_no_file_and_spares_the_others(sources, tmp_path, capsys):
    (sources / "01-un.md").write_text("{val}`absente`", encoding="utf-8")
    assert main(["cours", str(tmp_path / "carnets")]) == 1
    assert [path.name for path in (tmp_path / "carnets").iterdir()] == ["02-deux.ipynb"]
    said = capsys.readouterr()
    assert "NameError" in said.out and "Il manque 01-un.ipynb" in said.err


@pytest.mark.parametrize("name, message", [("", "n'est pas un dossier"), ("sous", "Impossible")])
def test_a_file_is_not_a_folder(sources, capsys, name, message):
    assert main(["cours", str(sources / "01-un.md" / name)]) == 1
    assert message in capsys.readouterr().err
