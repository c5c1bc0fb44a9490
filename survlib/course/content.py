"""Retrouver par son nom un explorateur, un jeu de questions ou une feuille d'exercices.

Ils sont déclarés hors de la bibliothèque, dans le dossier ``activities`` du livre. Les noms se
lisent dans ceux des fichiers, si bien que chercher une activité n'en importe aucune autre.
"""

import importlib
import sys
from collections.abc import Iterable
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Literal, Protocol, TypeAlias, TypeVar

from ..core.arguments import check_choice
from ..errors import DataError

Kind: TypeAlias = Literal["explorers", "questions", "exercises"]

PACKAGE = Path(__file__).parents[1]
SHIPPED = PACKAGE / "course" / "book"
#: Les sources du livre : celles que le paquet emporte, ou celles du dépôt.
BOOK = SHIPPED if SHIPPED.is_dir() else PACKAGE.parent
ACTIVITIES = BOOK / "activities"
#: Le nom sous lequel ce dossier s'importe ; « activities » pourrait désigner celui d'un étudiant.
IMPORTED_AS = "survlib_activities"
PATTERNS = {"explorers": "explorer_*.py", "questions": "questions.py", "exercises": "exercises*.py"}


class Named(Protocol):
    @property
    def name(self) -> str: ...


Item = TypeVar("Item", bound=Named)


def name_of(path: Path) -> str:
    """Le nom de ce que déclare un fichier.

    Exemples :
        >>> name_of(Path("nelson_aalen/questions.py")), name_of(Path("examen/exercises_code.py"))
        ('nelson-aalen', 'examen-code')
        >>> name_of(Path("simuler/explorer_monte_carlo.py"))
        'monte-carlo'
    """
    role, _, rest = path.stem.partition("_")
    name = rest if role == "explorer" else f"{path.parent.name}_{rest}".rstrip("_")
    return name.replace("_", "-")


def sources(kind: Kind) -> dict[str, Path]:
    """Le fichier de chaque activité de ce genre."""
    found: dict[str, Path] = {}
    for path in sorted(ACTIVITIES.glob(f"*/{PATTERNS[kind]}")):
        if (first := found.setdefault(name_of(path), path)) != path:
            raise DataError(
                f"Les dossiers « {first.parent.name} » et « {path.parent.name} » déclarent tous "
                f"deux « {name_of(path)} ». Renommez ou retirez l'un des fichiers {path.name}."
            )
    return found


def names(kind: Kind) -> list[str]:
    """Les noms des activités de ce genre, dans l'ordre alphabétique."""
    return sorted(sources(kind))


def by_name(prefix: str, items: Iterable[Item]) -> dict[str, Item]:
    """Des questions ou des exercices, par nom complet. Un doublon en masquerait un autre."""
    found: dict[str, Item] = {}
    for item in items:
        if (name := f"{prefix}/{item.name}") in found:
            raise DataError(f"Deux activités s'appellent « {name} » : renommez la nouvelle.")
        found[name] = item
    return found


def load(kind: Kind, name: str) -> ModuleType:
    """Le module de ce nom, ou une erreur qui énumère ceux qui existent."""
    path = sources(kind)[check_choice(name, "name", names(kind))]
    if IMPORTED_AS not in sys.modules:
        folder = ModuleSpec(IMPORTED_AS, None, is_package=True)
        folder.submodule_search_locations = [str(ACTIVITIES)]
        sys.modules[IMPORTED_AS] = module_from_spec(folder)
    return importlib.import_module(f"{IMPORTED_AS}.{path.parent.name}.{path.stem}")
