"""Driving the coding exercises of a page."""

import ast

from playwright.sync_api import expect

from survlib.course import content
from tests.course.solutions import FOLDER, solutions

PAGES = {
    sheet: f"exercises/{path.stem}.html"
    for sheet in content.names("exercises")
    for path in FOLDER.glob("*.md")
    if f'check("{sheet}/' in path.read_text(encoding="utf-8")
}
PATIENCE = 180_000  # Python's first start, on a busy machine
TRY_ALL = """async (root, programs) => {
  const found = [], stop = root.querySelector("[data-action=stop]");
  for (const code of programs) {
    const editor = root.querySelector("[role=textbox]"), clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", code);
    editor.dispatchEvent(new KeyboardEvent("keydown", {key: "a", ctrlKey: true, bubbles: true}));
    editor.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    root.querySelector("[data-action=check]").click();
    while (!stop.hidden) await new Promise(done => setTimeout(done, 5));
    const lines = [...root.querySelector("[role=status]").children].map(p => p.textContent);
    found.push([root.dataset.status, lines.join("\\n")]);
  }
  return found;
}"""


def solution(name):
    return ast.unparse(solutions()[name].function)


def exercise(page, name):
    return page.locator(f'.sl-exercise[data-name="{name}"]')


def attempt(root, code=None, button="Vérifier"):
    """Type the code, run it, and return the verdict once it is in."""
    if code is not None:
        root.get_by_role("textbox").fill(code)
    root.get_by_role("button", name=button).click()
    expect(root.get_by_role("button", name="Arrêter")).to_be_hidden(timeout=PATIENCE)
    return root.get_by_role("status")
