"""From HTML to an A4 PDF with page numbers and bookmarks."""

import io
import tempfile
from pathlib import Path
from typing import Any

import pikepdf
from playwright.sync_api import Browser
from pypdf import PdfReader

from ..browser import visit

OPTIONS: dict[str, Any] = {
    "format": "A4",
    "margin": {"top": "18mm", "bottom": "20mm", "left": "20mm", "right": "20mm"},
    "print_background": True,
    "display_header_footer": True,
    "header_template": "<span></span>",
    "footer_template": '<p class="pageNumber" style="margin: 0 auto 5mm; font-size: 9pt"></p>',
}
TEXT_WIDTH = 642  # 170 mm, in CSS pixels
TOO_WIDE = """() => [...document.querySelectorAll("table, pre, .katex-base, img")]
  .filter(node => node.getBoundingClientRect().right > innerWidth + 1)
  .map(node => `${node.closest("[id]")?.id}: ${node.textContent.slice(0, 40)}`)"""
FILL_CONTENTS = """pages => document.querySelectorAll(".sl-contents a").forEach(line => {
  line.querySelector("b").textContent = pages[line.hash.slice(1)];
})"""


def destinations(pdf: bytes) -> dict[str, int]:
    """The page, from 1, of each element that a link points to."""
    reader = PdfReader(io.BytesIO(pdf))
    return {
        name.removeprefix("/"): (reader.get_destination_page_number(place) or 0) + 1
        for name, place in reader.named_destinations.items()
    }


def print_pdf(browser: Browser, html: str, target: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "document.html"
        source.write_text(html, encoding="utf-8")
        page = browser.new_page(viewport={"width": TEXT_WIDTH, "height": 1000})
        page.set_default_timeout(600_000)
        page.emulate_media(media="print")
        visit(page, source.as_uri())
        if clipped := page.evaluate(TOO_WIDE):
            page.close()
            raise SystemExit(f"too wide for the paper: {clipped}")
        # Chromium cannot write the page of a link's target, so a first printing finds it.
        if page.locator(".sl-contents").count():
            page.evaluate(FILL_CONTENTS, destinations(page.pdf(**OPTIONS)))
        printed = page.pdf(**OPTIONS, outline=True, tagged=True)
        page.close()
    # Chromium leaves the tags uncompressed, and they are two thirds of the file.
    with pikepdf.open(io.BytesIO(printed)) as pdf:
        pdf.save(target, object_stream_mode=pikepdf.ObjectStreamMode.generate)
