"""Which pages run again.

Pages run inline, while Sphinx reads them, so Sphinx's own incremental build decides what runs: an
edited page does. This module adds what Sphinx cannot see. A page also runs when the activities
or the files that it names change, or the file reader if it uses it. All pages run when the rest of
the code changes. And a page that warned runs again, or it would pass unread on the next build.
"""

import hashlib
import json
import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from survlib.course import content
from survlib.course.export.blocks import parse, walk
from survlib.course.export.files import Files

SHARED = ("survlib", "_ext/*.py", "requirements.txt")
READER = ("reading", "reporting", "commands", "cli.py", "__main__.py")
USES_READER = re.compile(
    r"\b(read_cohort|Cohort|survlib (analyse|cours|examen)|-m survlib"
    r"|survlib\.(reading|reporting|commands|cli))\b"
)
DIRECTIVE = re.compile(r"\{(explorer|questions?|score|sitting)\} +([\w/@ -]+)")
CALL = re.compile(r"""\b(answer|check|explore|hint|score)\(((?:\s*["'][\w/@-]+["'],?)+)""")
SIBLING = re.compile(r"^\s*from \.\.(\w+)", re.MULTILINE)


def files(paths: Iterable[Path]) -> list[Path]:
    """These files, and those of these folders."""
    found = (file for path in paths for file in (path, *path.rglob("*")))
    return sorted({file for file in found if file.is_file() and "__pycache__" not in file.parts})


def named_folders(source: str, code: str) -> Iterator[Path]:
    """The folders of the activities that a page places by a directive or calls by their name."""
    explorers, questions = content.sources("explorers"), content.sources("questions")
    sets = questions | content.sources("exercises")
    if "{progress}" in source:
        yield from (path.parent for path in sets.values())
    for use, arguments in DIRECTIVE.findall(source) + CALL.findall(code):
        known = explorers if use.startswith("explore") else sets
        for name in re.findall(r"([\w-]+)[\w/@-]*", arguments):
            if name in known:
                yield known[name].parent


def note_dependencies(app: Sphinx, docname: str, source: list[str]) -> None:
    code = "\n".join(block.code for block in walk(parse(source[0])) if block.kind == "code-cell")
    beside = Files(Path(app.srcdir), Path(app.srcdir, docname).parent).named(code)
    used = set(beside.values())
    waiting = set(named_folders(source[0], code))
    while waiting:
        used |= waiting
        text = "\n".join(f.read_text(encoding="utf-8") for f in files(waiting) if f.suffix == ".py")
        waiting = {content.ACTIVITIES / name for name in SIBLING.findall(text)} - used
        code += text
    if USES_READER.search(code):
        used |= {content.PACKAGE / name for name in READER}
    for file in files(used):
        app.env.note_dependency(str(file))


def fingerprint(root: Path) -> str:
    """A digest of the code that every page depends on."""
    shared = {path for pattern in SHARED for path in files(root.glob(pattern))}
    digest = hashlib.sha256()
    for path in sorted(shared.difference(files(root / "survlib" / name for name in READER))):
        digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


class BuildRecord(logging.Handler):
    """What one build leaves for the next: the fingerprint, and the pages that warned."""

    def __init__(self, app: Sphinx) -> None:
        super().__init__(logging.WARNING)
        self.path = Path(app.doctreedir) / "record.json"
        self.fingerprint = fingerprint(Path(app.srcdir))
        self.locations: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.locations.append(str(getattr(record, "location", "")).replace("\\", "/"))

    def outdated(self, app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> set[str]:
        last = json.loads(self.path.read_text(encoding="utf-8")) if self.path.exists() else {}
        self.path.unlink(missing_ok=True)  # an interrupted build vouches for nothing
        if last.get("fingerprint") != self.fingerprint:
            return set(env.all_docs) & env.found_docs
        return set(last["warned"]) & env.found_docs

    def save(self, app: Sphinx, error: Exception | None) -> None:
        logging.getLogger("sphinx").removeHandler(self)
        if error is None:
            warned = [doc for doc in app.env.found_docs if any(doc in at for at in self.locations)]
            record = {"fingerprint": self.fingerprint, "warned": warned}
            self.path.write_text(json.dumps(record), encoding="utf-8")


def register(app: Sphinx) -> None:
    record = BuildRecord(app)
    logging.getLogger("sphinx").addHandler(record)
    app.connect("source-read", note_dependencies)
    app.connect("env-get-outdated", record.outdated)
    app.connect("build-finished", record.save)
