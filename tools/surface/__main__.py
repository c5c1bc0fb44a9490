"""Add what is new to the record of the public surface. Nothing recorded is removed."""

import json
from pathlib import Path
from typing import Any

from . import RELEASED, RELEASED_QUESTIONS
from .command import commands
from .course import all_questions, course, moved, wording
from .library import calls, names


def read(path: Path) -> dict[str, Any]:
    return json.loads(path.read_text(encoding="utf-8"))


def write(path: Path, record: dict[str, Any]) -> None:
    """An entry a line, so that a diff names what changed."""
    lines = (json.dumps({name: entry}, ensure_ascii=False)[1:-1] for name, entry in record.items())
    path.write_text("{\n " + ",\n ".join(lines) + "\n}\n", encoding="utf-8", newline="\n")


def main() -> None:
    known, worded = read(RELEASED), read(RELEASED_QUESTIONS)
    for name, features in (*names(), *calls(), *commands(), *course()):
        known[name] = list(dict.fromkeys(known.get(name, []) + features))
    for name, question in all_questions().items():
        now = wording(question)
        recorded = worded.setdefault(name, now)
        # The record follows a rewording, so that small ones do not add up to a false alarm.
        if not any(map(moved, recorded["options"], now["options"])):
            recorded["options"] = now["options"]
    write(RELEASED, known)
    write(RELEASED_QUESTIONS, worded)


if __name__ == "__main__":
    main()
