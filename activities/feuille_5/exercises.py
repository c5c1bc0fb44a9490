"""Feuille 5 : ajuster une loi, construire une table."""

from .exposures import EXPONENTIAL, PIECES
from .graduation import VALIDATION, WHITTAKER
from .intervals import LIKELIHOOD, TURNBULL
from .shape import WEIBULL
from .tables import ANNUITY, EXPECTANCIES

EXERCISES = [
    EXPONENTIAL,
    ANNUITY,
    EXPECTANCIES,
    PIECES,
    LIKELIHOOD,
    TURNBULL,
    WHITTAKER,
    VALIDATION,
    WEIBULL,
]
