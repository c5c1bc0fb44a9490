"""Each page's notebook, written with the numbers that the build has just computed, and its links.

Binder writes its own notebooks (.binder/postBuild). Colab only opens files held on GitHub, so it
gets copies that install the package, which .github/workflows/pages.yml pushes to a branch.
"""

import re
import subprocess
from html import escape
from pathlib import Path
from urllib.parse import quote

import nbformat
import yaml
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.logging import getLogger

from survlib.course.export import Book, notebook_name, to_notebook
from survlib.course.export.installation import FOLDER

from . import downloads
from .markup import raw

logger = getLogger(__name__)
COLAB = "colab"
GITHUB = re.compile(r"https://github\.com/([^/]+/[^/]+?)(?:\.git)?")


def read_repository(app: Sphinx, config: Config) -> None:
    """From the file itself, since Jupyter Book fills a missing address with its own."""
    settings = yaml.safe_load(Path(app.srcdir, "_config.yml").read_text(encoding="utf-8"))
    repository = settings.get("repository") or {}
    config.repository_url = (repository.get("url") or "").rstrip("/")
    config.repository_branch = repository.get("branch") or "main"


def launch_links(url: str, branch: str, name: str) -> dict[str, str]:
    if not url:
        return {}
    github = GITHUB.fullmatch(url)
    spec = f"gh/{github[1]}" if github else f"git/{quote(url, safe='')}"
    target = f"{quote(branch, safe='')}?urlpath=lab/tree/{FOLDER}/{name}"
    links = {"Ouvrir dans Binder": f"https://mybinder.org/v2/{spec}/{target}"}
    if github:
        copy = f"{github[1]}/blob/{COLAB}/{name}"
        links["Ouvrir dans Colab"] = f"https://colab.research.google.com/github/{copy}"
    return links


def revision(app: Sphinx) -> str:
    """The commit being built, so that a copy and its package agree; outside git, the branch."""
    try:
        done = subprocess.run(["git", "rev-parse", "HEAD"], cwd=app.srcdir, capture_output=True)
    except OSError:
        return app.config.repository_branch
    return app.config.repository_branch if done.returncode else done.stdout.decode().strip()


def keep_values(app: Sphinx, doctree: nodes.document) -> None:
    """Sphinx saves a page's metadata, so a page that does not run again keeps its numbers."""
    values = [n.astext() for n in doctree.findall(nodes.inline) if "sl-value" in n["classes"]]
    app.env.metadata[app.env.docname]["notebook_values"] = values


def add_links(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    title = doctree.next_node(nodes.title)
    if app.builder.name != "html" or not title or docname not in Book(Path(app.srcdir)).pages():
        return
    name = notebook_name(docname)
    root = "../" * docname.count("/")
    links = [f'<a href="{root}{FOLDER}/{name}" download>Télécharger le carnet Jupyter</a>']
    if downloads.PAGE in app.env.found_docs:
        links.append(f'<a href="{root}{downloads.PAGE}.html">L’installer</a>')
    launchers = launch_links(app.config.repository_url, app.config.repository_branch, name)
    links += [f'<a href="{escape(url)}">{text}</a>' for text, url in launchers.items()]
    title.parent.insert(1, raw(f'<p class="sl-notebook d-print-none">{" · ".join(links)}</p>'))


def write(notebook: nbformat.NotebookNode, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{nbformat.writes(notebook)}\n", encoding="utf-8", newline="\n")


def write_notebooks(app: Sphinx, error: Exception | None) -> None:
    """All of them, since an edit to one page can renumber the references of another."""
    if error or app.builder.name != "html":
        return
    book, url = Book(Path(app.srcdir)), app.config.repository_url
    for page in app.env.found_docs.intersection(book.pages()):
        values = app.env.metadata[page].get("notebook_values")
        try:
            notebook = to_notebook(book.source(page), page=page, values=values, book=book)
        except Exception as problem:
            logger.warning("no notebook: %s", problem, location=page)
            continue
        write(notebook, Path(app.outdir, FOLDER, notebook_name(page)))
        if GITHUB.fullmatch(url):
            install = f'%pip install --quiet "git+{url}@{revision(app)}"'
            notebook.cells.insert(1, nbformat.v4.new_code_cell(install, id="installation"))
            write(notebook, Path(app.outdir, COLAB, notebook_name(page)))


def register(app: Sphinx) -> None:
    app.add_config_value("repository_url", "", "html")
    app.add_config_value("repository_branch", "", "html")
    app.connect("config-inited", read_repository)
    app.connect("doctree-read", keep_values, priority=100)  # before any node is moved or copied
    app.connect("doctree-resolved", add_links)
    app.connect("build-finished", write_notebooks, priority=400)  # before warnings are recorded
