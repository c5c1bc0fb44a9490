"""The Binder and Colab links. The services themselves are never contacted."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml
from bs4 import BeautifulSoup

from _ext.notebooks import launch_links

ROOT = Path(__file__).parents[2]
URL = "https://github.com/exemple/survie"


def test_no_link_without_a_repository_and_no_colab_outside_github():
    assert launch_links("", "main", "a.ipynb") == {}
    assert list(launch_links("https://example.org/a/b", "main", "a.ipynb").values()) == [
        "https://mybinder.org/v2/git/https%3A%2F%2Fexample.org%2Fa%2Fb/main"
        "?urlpath=lab/tree/carnets/a.ipynb"
    ]


def test_the_links_lead_to_notebooks_that_the_repository_provides(tmp_path):
    book, remote = tmp_path / "book", tmp_path / "remote.git"
    for folder in ("_ext", "_static"):
        shutil.copytree(ROOT / folder, book / folder)
    shutil.copy(ROOT / "references.bib", book)
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    (book / "chapters").mkdir()
    for name, text in {
        "_config.yml": yaml.safe_dump(config | {"repository": {"url": URL, "branch": "cours"}}),
        "_toc.yml": "format: jb-book\nroot: index\nchapters: [file: chapters/01-un]",
        "index.md": "# Accueil",
        "chapters/01-un.md": "# Un",
    }.items():
        (book / name).write_text(text, encoding="utf-8")

    def run(*command):
        done = subprocess.run(command, cwd=book, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init")
    run(*git, "commit", "--allow-empty", "--no-gpg-sign", "-m", "Start")
    commit = run(*git, "rev-parse", "HEAD").strip()
    run(Path(sys.executable).with_name("jupyter-book"), "build", os.curdir, "-W")
    html = (book / "_build/html/chapters/01-un.html").read_text(encoding="utf-8")
    assert [
        link["href"] for link in BeautifulSoup(html, "html.parser").select(".sl-notebook a")
    ] == [
        "../carnets/01-un.ipynb",
        "https://mybinder.org/v2/gh/exemple/survie/cours?urlpath=lab/tree/carnets/01-un.ipynb",
        "https://colab.research.google.com/github/exemple/survie/blob/colab/01-un.ipynb",
    ]
    assert "survlib cours carnets\n" in (ROOT / ".binder/postBuild").read_text(encoding="utf-8")

    # The workflow's last step, with a local repository in GitHub's place.
    workflow = yaml.safe_load((ROOT / ".github/workflows/pages.yml").read_text(encoding="utf-8"))
    run("git", "init", "--bare", remote)
    run("git", "remote", "add", "origin", remote)
    assert workflow["jobs"]["colab"]["needs"] == "build"
    run(shutil.which("bash"), "-e", "-c", workflow["jobs"]["colab"]["steps"][-1]["run"])
    pushed = nbformat.reads(run("git", "-C", remote, "show", "colab:01-un.ipynb"), as_version=4)
    assert pushed.cells[1].source == f'%pip install --quiet "git+{URL}@{commit}"'
