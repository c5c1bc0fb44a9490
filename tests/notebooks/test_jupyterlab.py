"""The laboratory and the feedback in a real JupyterLab, on loopback, with a live kernel."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from survlib.course.exploring.explorer import find_explorer
from survlib.course.export import to_notebook

PAGE = r"""# Le laboratoire
:::{prf:definition} Couverture
$$
\begin{aligned}
c &= \P(L \le S) \\
&> 0
\end{aligned}
$$ (eq-essai)
:::

```{explorer} laboratoire
```
"""
FEEDBACK = {
    'answer("greenwood/somme", 0.048)': "✔ C'est juste",
    'answer("greenwood/somme", ...)': "… Vous n'avez pas",
    'answer("greenwood/somme", 0,54)': "✘ En Python, la virgule",
    'answer("greenwood/somme", 0,054)': "✘ En Python, la virgule",
    'answer("greenwood/non-correlation", ["A", "A", "A"])': "✘ Ce n'est pas cela",
    'check("feuille-1/participation", lambda *_: int("<b>$x$</b>"))': "<b>$x$</b>",
    'score("greenwood")': "… Score : 0",
}
PATIENCE = 120_000


@pytest.fixture
def lab(tmp_path):
    """The address of the notebook, in a server that reads no user's settings and calls nobody."""
    nbformat.write(to_notebook(PAGE, page="chapters/14-essai"), tmp_path / "essai.ipynb")
    sources = ["from survlib.course import answer, check, score", *FEEDBACK]
    notebook = to_notebook("# Feuille", page="exercises/feuille-1")
    notebook.cells += [
        nbformat.v4.new_code_cell(source, metadata={"tags": ["raises-exception"]})
        for source in sources
    ]
    nbformat.write(notebook, tmp_path / "reponses.ipynb")
    token = secrets.token_hex()
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | dict.fromkeys(folders, str(tmp_path / "jupyter"))
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port=0", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--LabApp.news_url=None"]
    log = tmp_path / "server.log"
    with log.open("wb") as file:
        server = subprocess.Popen(
            command,
            cwd=tmp_path,
            env=environment | {"JUPYTER_TOKEN": token},
            stdin=subprocess.DEVNULL,
            stderr=file,
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while b"Use Control-C" not in log.read_bytes():
            assert server.poll() is None and time.monotonic() < deadline, log.read_bytes()
            time.sleep(0.2)
        (record,) = (tmp_path / "jupyter").glob("jpserver-*.json")
        port = json.loads(record.read_bytes())["port"]
        yield f"http://127.0.0.1:{port}/lab/tree/essai.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def run_all(browser, address):
    page = browser.new_page(viewport={"width": 1400, "height": 1500})
    page.set_default_timeout(PATIENCE)
    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    return page


def test_every_control_recomputes_the_figure(browser, lab):
    explorer = find_explorer("laboratoire")
    settings = {name: control.start for name, control in explorer.controls.items()}
    page = run_all(browser, lab)

    picture, sentence = page.locator("img.widget-image"), page.locator(".widget-html-content")

    def redrawn():
        expect(sentence).to_have_text(explorer.draw(**settings).sentence, timeout=PATIENCE)
        page.wait_for_function("image => image.naturalWidth > 0", arg=picture.element_handle())
        return picture.screenshot()

    pictures = [redrawn()]
    for name, control in explorer.controls.items():
        values = list(control.options)
        widget = page.locator(".widget-inline-hbox", has_text=control.label).first
        if control.sliding:
            settings[name] = values[values.index(control.start) - 1]
            widget.get_by_role("slider").press("ArrowLeft")
        else:
            settings[name] = next(value for value in values if value != control.start)
            widget.locator("select").select_option(index=values.index(settings[name]))
        pictures.append(redrawn())
    assert len(set(pictures)) == len(pictures)

    formula = page.locator("blockquote mjx-container")
    expect(formula).to_have_count(1)
    expect(formula.locator("mjx-labels")).to_have_count(1)
    expect(page.locator("mjx-merror")).to_have_count(0)
    answer = page.locator(".jp-RenderedMarkdown details p")
    expect(answer).to_be_hidden()
    page.locator(".jp-RenderedMarkdown summary").click()
    expect(answer).to_be_visible()
    page.close()


def test_right_and_wrong_look_different(browser, lab):
    page = run_all(browser, lab.replace("essai", "reponses"))
    frames = page.locator(".jp-OutputArea-output > div[style]")
    expect(frames).to_contain_text(list(FEEDBACK.values()), timeout=PATIENCE)
    right, blank, *wrong, unfinished = frames.evaluate_all(
        "frames => frames.map(frame => getComputedStyle(frame).borderLeftColor)"
    )
    assert len({right, blank, *wrong}) == 3 and len(set(wrong)) == 1 and unfinished == blank
    expect(frames.nth(4).locator("mjx-container").first).to_be_visible(timeout=PATIENCE)
    expect(frames.nth(5).locator("b, mjx-container")).to_have_count(0)

    page.get_by_text("Installer de quoi exécuter ce carnet").last.click()
    expect(page.locator("details pre", has_text="python3-venv")).to_be_visible()
    page.close()
