"""Le processus qui exécute une page : il remplace, dans un fichier, ses étapes par ses nombres."""

import json
import sys
from pathlib import Path
from typing import Any

from matplotlib import pyplot

from survlib.core.french import format_number


def run(steps: list[dict[str, str]]) -> list[str]:
    """Une étape est le code d'une cellule, ou une expression et son format."""
    names: dict[str, Any] = {"__name__": "__main__", "display": print}
    values = []
    for step in steps:
        if "code" in step:
            exec(step["code"], names)
            pyplot.close("all")  # comme un carnet à la fin de chaque cellule
        else:
            values.append(format_number(eval(f"({step['expression']})", names), step["spec"]))
    return values


if __name__ == "__main__":
    exchange = Path(sys.argv[1])
    numbers = run(json.loads(exchange.read_text(encoding="utf-8")))
    exchange.write_text(json.dumps(numbers), encoding="utf-8")
