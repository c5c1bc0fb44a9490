"""What users may rely on, as {name: features}. tests/test_released.py holds it to the record."""

from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias

ROOT = Path(__file__).parents[2]
RELEASED = ROOT / "tests" / "released.json"
RELEASED_QUESTIONS = ROOT / "tests" / "released-questions.json"

Features: TypeAlias = Iterator[tuple[str, list[str]]]
