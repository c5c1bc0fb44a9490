"""Les jeux de données du cours, livrés avec la bibliothèque."""

import tomllib
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from .core.arguments import check_choice

if TYPE_CHECKING:
    import pandas as pd

FOLDER = files("survlib") / "data"


def catalog() -> dict[str, dict[str, Any]]:
    """Le titre, la description, la source, la licence et les colonnes de chaque jeu."""
    return tomllib.loads((FOLDER / "catalog.toml").read_text(encoding="utf-8"))


def load_dataset(name: str) -> "pd.DataFrame":
    """Charge un jeu de données du cours, sans accès au réseau.

    Sa description, sa source et sa licence sont dans l'attribut ``attrs`` du tableau.

    Exemples :
        >>> patients = load_dataset("cancersein")
        >>> len(patients), list(patients.columns)
        (45, ['temps', 'mort', 'repimmuno'])
    """
    import pandas as pd

    entries = catalog()
    entry = entries[check_choice(name, "name", entries)]
    dates = [column for column in entry["columns"] if column.startswith("date_")]
    with (FOLDER / f"{name}.csv").open("rb") as file:
        frame = pd.read_csv(file, parse_dates=dates)
    frame.attrs.update(entry)
    return frame
