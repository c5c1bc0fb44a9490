"""The options of the `survlib` command, and the Makefile's targets."""

import argparse
import re

from survlib.cli import build_parser

from . import ROOT, Features


def options(parser: argparse.ArgumentParser) -> Features:
    """Each flag, with how many values it takes and which; then what may not be left out."""
    features: list[str] = []
    needed: list[str] = []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from options(command)
            continue
        value = " VALUE" * (action.nargs != 0) + "..." * isinstance(action, argparse._AppendAction)
        for flag in action.option_strings:
            features += [flag + value, *(f"{flag} {choice}" for choice in action.choices or ())]
        needed += (action.option_strings[:1] or ["VALUE"]) if action.required else []
    yield f"command {parser.prog}", [*features, f"needs ({', '.join(needed)})"]


def commands() -> Features:
    yield from options(build_parser())
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    yield "command make", re.findall(r"^([a-z-]+):", makefile, re.MULTILINE)
