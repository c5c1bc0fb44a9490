"""Ce dont se servent les chapitres et les carnets : affichage, explorateurs et exercices."""

from ..core.french import format_number
from .display import show_problem, show_table
from .exploring.widgets import explore
from .grading.notebook import answer, check, hint, score
from .style import use_style

__all__ = [
    "answer",
    "check",
    "explore",
    "format_number",
    "hint",
    "score",
    "show_problem",
    "show_table",
    "use_style",
]
