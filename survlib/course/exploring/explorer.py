"""La déclaration d'un explorateur : une fonction de dessin et ses réglages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...core.french import format_number
from .. import content
from .scene import Scene


@dataclass(frozen=True)
class Control:
    """Un réglage : ses valeurs possibles, le texte de chacune, et celle de départ."""

    label: str
    options: Mapping[Any, str]
    start: Any
    sliding: bool


def slider(
    label: str, values: Sequence[float], start: float, *, unit: str = "", spec: str = ".10g"
) -> Control:
    """Un curseur qui parcourt des nombres."""
    options = {value: f"{format_number(value, spec)}\xa0{unit}".strip() for value in values}
    return Control(label, options, start, sliding=True)


def menu(label: str, options: Mapping[Any, str], start: Any) -> Control:
    """Une liste déroulante {valeur: texte}."""
    return Control(label, options, start, sliding=False)


@dataclass(frozen=True, kw_only=True)
class Explorer:
    """Un explorateur ; ``predict`` et ``verify`` sont en Markdown, le reste en texte simple.

    Attributs :
        title: le point qu'il illustre.
        predict: la question à trancher avant de toucher aux réglages.
        verify: la réponse, et les réglages qui la montrent.
        caption: la légende de la figure.
        controls: un réglage par argument de ``draw``.
        draw: le dessin. Mêmes arguments, même scène : tout tirage a sa graine.
    """

    title: str
    predict: str
    verify: str
    caption: str
    controls: Mapping[str, Control]
    draw: Callable[..., Scene]

    def first_scene(self) -> Scene:
        """La scène des réglages de départ."""
        return self.draw(**{name: control.start for name, control in self.controls.items()})


def find_explorer(name: str) -> Explorer:
    """L'explorateur que déclare le module de ce nom."""
    return content.load("explorers", name).EXPLORER
