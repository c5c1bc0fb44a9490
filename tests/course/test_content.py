"""How activities are found."""

import subprocess
import sys

import pytest

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import find_question


def test_one_activity_imports_no_other(tmp_path):
    """Nor a student's own folder of that name."""
    (tmp_path / "activities").mkdir()
    (tmp_path / "activities/__init__.py").write_text("raise SystemExit(1)", encoding="utf-8")
    code = (
        "import sys; from survlib.course import hint; hint('greenwood/somme')\n"
        "print(*(name for name in sys.modules if name.startswith('survlib_activities.')))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert loaded.split() == [
        "survlib_activities.greenwood",
        "survlib_activities.greenwood.questions",
    ]


def test_a_copied_explorer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(content, "ACTIVITIES", tmp_path)
    for folder in ("un", "deux"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "explorer_loi.py").touch()
    with pytest.raises(sl.DataError, match="« deux » et « un » déclarent tous deux « loi »"):
        content.names("explorers")


def test_a_copied_question_does_not_hide_the_first():
    with pytest.raises(sl.DataError, match="s'appellent « greenwood/somme »"):
        content.by_name("greenwood", [find_question("greenwood/somme")] * 2)
