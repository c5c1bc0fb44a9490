"""Tout ce qu'importe un fichier de ``activities`` pour déclarer une activité."""

from ..core.arguments import normal_quantile
from ..core.arrays import BoolArray, FloatArray, divide_or_nan
from ..core.french import counted, format_number, listed
from .exploring import scene as draw
from .exploring.explorer import Explorer, menu, slider
from .exploring.scene import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    RED,
    SKY,
    Axis,
    Mark,
    Panel,
    Scene,
)
from .grading.carry import Formula, fields
from .grading.exercise import Exercise
from .grading.forms import Choice, Gaps, Grid, Number, Order
from .grading.question import Question
from .text import fill, markdown_table

# fmt: off
__all__ = [
    # Les questions et les exercices
    "Question", "Number", "Grid", "Choice", "Gaps", "Order", "Formula", "fields", "Exercise",
    # Les explorateurs
    "Explorer", "slider", "menu", "Scene", "Panel", "Axis", "Mark", "draw",
    "BLUE", "RED", "GREEN", "PINK", "ORANGE", "SKY", "INK", "GREY",
    # Les textes
    "fill", "markdown_table", "format_number", "counted", "listed",
    # Les calculs
    "FloatArray", "BoolArray", "divide_or_nan", "normal_quantile",
]
# fmt: on
