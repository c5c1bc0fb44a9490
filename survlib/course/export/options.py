"""Les options d'une directive : entre deux « --- », ou en lignes « :nom: valeur »."""

import re
import textwrap
from typing import Any

import yaml

FENCED = re.compile(r"---+\n(.*?)^---+$", re.DOTALL | re.MULTILINE)
LINES = re.compile(r"(?: *:(?!:).*\n?)*")
OPTION = re.compile(r"^([\w-]+):(.*(?:\n .*)*)", re.MULTILINE)


def split_options(content: str, typed: bool) -> tuple[dict[str, Any], str]:
    """Les options et le reste. Seules celles d'une cellule (``typed``) sont du vrai YAML."""
    if head := FENCED.match(content):
        written = textwrap.dedent(head[1])
    else:
        head = LINES.match(content)
        assert head is not None
        written = re.sub(r"(?m)^ *:", "", head[0])
    body = content[head.end() :]
    if typed:
        return yaml.safe_load(written) or {}, body
    return {name: text(value.strip()) for name, value in OPTION.findall(written)}, body


def text(value: str) -> str:
    """Une valeur sur une seule ligne, sans les guillemets ni le « | » qui l'encadrent."""
    if re.fullmatch(r"""(["']).*\1|[|>][+-]?\n.*""", value, re.DOTALL):
        value = yaml.safe_load(value)
    return re.sub(r"\s*\n\s*", " ", value).strip()
