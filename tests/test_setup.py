"""What gets installed, ignored and published."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from hatchling.metadata.core import ProjectMetadata
from hatchling.metadata.spec import get_core_metadata_constructors
from hatchling.plugin.manager import PluginManager

from survlib.datasets import catalog
from tools.python_version import check

ROOT = Path(__file__).parents[1]
SPDX = {
    "GPL (2)": "GPL-2.0-only",
    "GPL (2 ou 3)": "GPL-2.0-only",
    "GPL (≥ 3)": "GPL-3.0-or-later",
    "LGPL (≥ 2)": "LGPL-2.0-or-later",
}


def test_an_old_python_is_refused_and_a_new_one_only_warned(capsys):
    with pytest.raises(SystemExit, match="3.11 ou plus récent, et non 3.10"):
        check((3, 10))
    check((3, 14))
    assert capsys.readouterr().err == ""
    check((3, 99))
    assert "pas avec 3.99" in capsys.readouterr().err


def test_the_book_s_group_holds_no_tool_of_the_tests():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    wanted = project["dependency-groups"]["book"] + project["project"]["dependencies"]
    assert not re.search("playwright|polars|mypy|pytest|jupyterlab|include-group", str(wanted))


def test_the_library_s_tests_need_no_playwright(tmp_path):
    (tmp_path / "without.py").write_text(
        "import sys\nsys.modules.update(playwright=None, bs4=None)", encoding="utf-8"
    )
    environment = {name: x for name, x in os.environ.items() if name != "REQUIRE_BROWSER"}
    environment["PYTHONPATH"] = os.pathsep.join([str(tmp_path), str(ROOT)])
    command = [sys.executable, "-m", "pytest", "-p", "without", "-k", "test_delta", "tests/library"]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and "no Playwright" in done.stdout, done.stdout


def test_the_metadata_name_every_licence():
    metadata = get_core_metadata_constructors()["2.4"](ProjectMetadata(str(ROOT), PluginManager()))
    (expression,) = re.findall(r"^License-Expression: (.+)", metadata, re.MULTILINE)
    terms = [entry["licence"].partition(",")[0] for entry in catalog().values()]
    of_data = {SPDX[term] for term in terms if "GPL" in term}
    assert set(expression.split(" AND ")) == {"MIT", "CC-BY-4.0", *of_data}
    assert "License-File: survlib/data/GPL-3.txt" in metadata


def test_git_ignores_what_the_documents_commands_write():
    pages = [
        ROOT / "index.md",
        ROOT / "Makefile",
        *ROOT.glob("annexes/*.md"),
        *ROOT.glob("docs/*.md"),
    ]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    folders = set(re.findall(r"(?:survlib (?:cours|examen)|--wheel-dir) ([a-z-]+)", text))
    assert {"sujets", "mes-carnets", "roues"} <= folders
    command = ["git", "check-ignore", *(f"{folder}/fichier" for folder in folders)]
    assert len(subprocess.check_output(command, cwd=ROOT).splitlines()) == len(folders)
