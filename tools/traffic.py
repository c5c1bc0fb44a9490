"""What a phone downloads, and computes, to show a page for the first time."""

import gzip
import mimetypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import TYPE_CHECKING, Literal
from urllib.parse import unquote, urlsplit

if TYPE_CHECKING:
    from playwright.sync_api import Browser

# Bytes of a first view, compressed.
CHAPTER_LIMIT, HOME_LIMIT = 400_000, 200_000
# The released site typesets its formulas in the page, and is not ready before that.
SETTLED = """async () => {
  await window.MathJax?.startup?.promise;
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  await document.fonts.ready;
}"""


@dataclass(frozen=True)
class FirstView:
    files: dict[str, int]
    seconds: float  # CPU time of the page's main thread

    @property
    def size(self) -> int:
        return sum(self.files.values())


@contextmanager
def serve(site: Path, sent: dict[str, int]) -> Iterator[str]:
    """The site on loopback, gzipped as a host would. `sent` adds up the bytes of each file."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            name = unquote(urlsplit(self.path).path).lstrip("/")
            path = (site / name).resolve()
            if not (path.is_file() and path.is_relative_to(site.resolve())):
                return self.send_error(404)
            body = gzip.compress(path.read_bytes(), 6)
            sent[name] = sent.get(name, 0) + len(body)
            self.send_response(200)
            self.send_header("Content-Type", mimetypes.guess_type(name)[0] or "font/woff2")
            self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def first_view(
    browser: "Browser", site: Path, name: str, theme: Literal["light", "dark"] = "light"
) -> FirstView:
    """With an empty cache and no scrolling, until half a second goes by without a request."""
    if not (site / f"{name}.html").is_file():
        raise SystemExit(f"{site} has no page {name}")
    sent: dict[str, int] = {}
    with (
        serve(site, sent) as root,
        browser.new_context(viewport={"width": 390, "height": 844}, color_scheme=theme) as context,
    ):
        page = context.new_page()
        session = context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})
        page.goto(f"{root}{name}.html", timeout=120_000)
        before = None
        while before != sent:
            before = dict(sent)
            page.evaluate(SETTLED)
            page.wait_for_timeout(500)
        metrics = {m["name"]: m["value"] for m in session.send("Performance.getMetrics")["metrics"]}
    return FirstView(sent, metrics["TaskDuration"])
