"""Les hommes danois de 2012, et l'axe logarithmique des explorateurs du chapitre 19."""

import numpy as np

import survlib as sl
from survlib.course.authoring import Axis, format_number

men = sl.load_dataset("danemark").query("sexe == 'homme' and annee == 2012 and 30 <= age <= 98")
AGES, DEATHS, EXPOSURE = (men[name].to_numpy() for name in ("age", "deces", "exposition"))


def log_axis(label: str, low: float, high: float, ticks: list[float]) -> Axis:
    """Un axe où l'on porte des logarithmes, gradué avec les valeurs elles-mêmes."""
    names = {float(np.log(tick)): format_number(tick) for tick in ticks}
    return Axis(label, float(np.log(low)), float(np.log(high)), names)
