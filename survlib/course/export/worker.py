"""Le processus qui exécute une page : il remplace, dans un fichier, ses étapes par ses nombres."""

import json
import sys
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from matplotlib import pyplot
from traitlets.config import Config

from survlib.core.french import format_number


class Shell(InteractiveShell):
    """Le langage des cellules, avec ses « % », ses « ! » et son ``await``, mais sans écran."""

    def enable_gui(self, gui: str | None = None) -> None:
        """``%matplotlib`` l'appelle ; il n'y a ici aucune fenêtre à ouvrir."""


def run(steps: list[dict[str, Any]]) -> list[str]:
    """Une étape est le code d'une cellule, ou une expression et son format."""
    shell = Shell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    sys.path.append("")  # comme un carnet, la page peut importer un module de son dossier
    values = []
    for step in steps:
        if "code" in step:
            result = shell.run_cell(step["code"], store_history=True)
            if not step.get("may_fail"):
                result.raise_error()
            pyplot.close("all")  # comme un carnet à la fin de chaque cellule
        else:
            values.append(format_number(shell.ev(f"({step['expression']})"), step["spec"]))
    return values


if __name__ == "__main__":
    exchange = Path(sys.argv[1])
    try:
        numbers = run(json.loads(exchange.read_text(encoding="utf-8")))
    except Exception as error:
        sys.exit(f"\n{type(error).__name__}: {' '.join(str(error).split())}")
    exchange.write_text(json.dumps(numbers), encoding="utf-8")
