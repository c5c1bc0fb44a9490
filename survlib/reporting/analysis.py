"""De la cohorte lue aux rubriques du compte rendu."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import TOLERANCE, IntArray
from ..core.french import counted, format_number
from ..core.validation import Sample, label_column
from ..errors import DataError
from ..reading.cohort import Cohort
from ..reading.words import clean
from . import sections
from .advice import advise
from .sections import Section
from .series import Series, estimate, natural_order


@dataclass(frozen=True, eq=False)
class Analysis:
    """Un compte rendu ; ``series`` commence par la cohorte entière, que suivent ses groupes."""

    title: str
    series: list[Series]
    horizon: float | None
    sections: dict[str, Section]

    def reworded(self, reword: Callable[[str], str]) -> "Analysis":
        """Le même compte rendu, dont les phrases sont récrites."""
        sections = {
            title: [reword(item) if isinstance(item, str) else item for item in section]
            for title, section in self.sections.items()
        }
        return replace(self, sections=sections)


def analyse(cohort: Cohort, source: str, horizon: float | None, start: float | None) -> Analysis:
    """Estime et compare les courbes, sachant T ≥ ``start`` s'il est donné."""
    sample, group = Sample(cohort.time, cohort.event, cohort.entry), cohort.group
    read: Section = [f"{cohort._title()}.", *cohort.notes]
    if start is not None:
        kept = cohort.time >= start * (1 - TOLERANCE)
        if not kept.any() or (horizon is not None and horizon <= start):
            raise DataError("--depuis doit précéder l'horizon et la sortie du dernier sujet.")
        sample, group = sample.select(kept), None if group is None else group[kept]
        read.append(
            f"La survie est estimée sachant T ≥ {format_number(start)}, ce qui écarte "
            f"{counted(int(np.sum(~kept)), 'sujet')}."
        )

    names, code = ([], None) if group is None else ranked(group)
    whole = "Ensemble"
    while whole in names:
        whole = f"({whole})"
    groups = [estimate(name, sample.select(code == g), start) for g, name in enumerate(names)]
    series = [estimate(whole, sample, start), *groups]

    from_origin = cohort.entry is None and start is None
    content = {
        "Ce qui a été lu": [*read, *sections.counts(series)],
        "Survie": sections.survival(series, horizon, start or 0),
        "Médiane et moyenne restreinte": sections.summaries(series, horizon),
        "Taux": sections.rates(series, start or 0),
        "Comparaison des groupes": [] if code is None else sections.comparison(series, code),
        "Suivi": [*sections.followup(series), *advise(series, horizon, from_origin)],
    }
    filled = {title: section for title, section in content.items() if section}
    return Analysis(f"Analyse de survie : {clean(source)}", series, horizon, filled)


def ranked(group: ArrayLike) -> tuple[list[str], IntArray]:
    """Les libellés dans leur ordre naturel, et le rang de celui de chaque sujet."""
    labels, code = label_column(group, "group")
    names = sorted(labels, key=natural_order)
    return names, np.array([names.index(label) for label in labels])[code]
