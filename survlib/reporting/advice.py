"""Le suivi permet-il d'estimer la survie à l'horizon ? Les trois critères du chapitre 15."""

from fractions import Fraction

import numpy as np

from ..core.arrays import TOLERANCE
from ..core.french import format_number, listed
from ..reading.words import quoted
from .sections import Section, table
from .series import Series

LEAST_FOLLOWUP = Fraction(2, 3)  # en proportion de l'horizon
LEAST_AT_RISK = 10
LEAST_EVENTS = 10

CRITERIA = ("suivi", "à risque", "événements")
REMEDIES = {
    "exact": "Pour {}, publiez l'intervalle exact de la rubrique « Survie » : il ne dépend pas de "
    "ces marges.",
    "complet": "Pour {}, tous les sujets lus ont eu l'événement au plus tard à l'horizon. Si aucun "
    "sujet censuré n'a été écarté, ici ou lors du recueil, le suivi est complet, et la survie "
    "estimée vaut 0 : publiez l'intervalle exact de la rubrique « Survie ». Sinon, retrouvez ces "
    "sujets, sans lesquels la survie est sous-estimée.",
    "interrompu": "Pour {}, l'ensemble à risque est vide pendant une période qui précède "
    "l'horizon, et des sujets entrent ensuite : ne publiez pas cette estimation. Placez --depuis "
    "et l'horizon dans une période où il reste toujours des sujets à risque.",
    "personne": "Pour {}, personne n'est plus à risque : rapprochez l'horizon, ou attendez.",
    "aucun": "Pour {}, aucun événement n'a eu lieu, et l'intervalle log-log n'existe pas : donnez "
    "l'effectif à risque, sans conclure que le risque est nul.",
    "événements": "Pour {}, les événements sont peu nombreux : donnez leur nombre avec "
    "l'intervalle log-log. S'il n'y en a qu'un ou deux, sa borne supérieure peut être trop basse.",
    "à risque": "Pour {}, le suivi est court ou les sujets à risque sont peu nombreux : donnez "
    "l'effectif à risque avec l'intervalle log-log, et la survie à un horizon plus proche.",
    "rares": "Pour {}, les sujets à risque sont peu nombreux : donnez leur effectif avec "
    "l'intervalle log-log.",
    "zéro": "Pour {}, la courbe est tombée à 0, et l'intervalle log-log n'existe pas : rapprochez "
    "l'horizon.",
}


def criteria(one: Series, horizon: float) -> dict[str, tuple[float, bool]]:
    """Pour chaque critère, la valeur observée et si elle suffit."""
    risks = one.curve.table
    # Un suivi médian non atteint dépasse le plus grand temps observé.
    followup = float(np.fmin(one.followup.value, risks.time[-1]))
    at_risk, events = risks.at_risk_at(horizon), one.events_by(horizon)
    complete = bool(one.sample.event.all())
    return {
        "suivi": (followup, complete or followup >= LEAST_FOLLOWUP * horizon * (1 - TOLERANCE)),
        "à risque": (at_risk, at_risk >= LEAST_AT_RISK),
        "événements": (events, events >= LEAST_EVENTS),
    }


def remedies(one: Series, horizon: float, faults: list[str]) -> set[str]:
    """Que publier ? Un effectif nul ôte l'intervalle log-log ; un petit effectif le laisse."""
    if one.interrupted_before(horizon):
        return {"interrompu"}
    if one.exact_interval(horizon):
        return {"complet"} if one.curve(horizon) == 0 else {"exact"} if faults else set()
    if not one.reaches(horizon):
        return {"personne"}
    if one.curve(horizon) in (0, 1):
        return {"aucun" if one.curve(horizon) else "zéro"}
    if one.sample.event.all():  # le suivi ne peut pas être plus long
        return {"rares" if fault == "à risque" else fault for fault in faults}
    return {"à risque" if fault == "suivi" else fault for fault in faults}


def advise(series: list[Series], horizon: float | None, from_origin: bool) -> Section:
    """Le critère du suivi n'a de sens que si tous les sujets sont comptés depuis l'origine."""
    if horizon is None:
        return ["Donnez --horizon pour savoir si le suivi permet d'estimer la survie à ce temps."]
    names = [name for name in CRITERIA if from_origin or name != "suivi"]
    concerned: dict[str, list[str]] = {name: [] for name in REMEDIES}
    rows = []
    for one in series:
        checked = criteria(one, horizon)
        faults = [name for name in names if not checked[name][1]]
        for remedy in remedies(one, horizon, faults):
            concerned[remedy].append(one.name)
        cells = {name: format_number(checked[name][0], ".7g") for name in names}
        if from_origin and one.sample.event.all():
            cells["suivi"] = "complet"
        elif from_origin and np.isnan(one.followup.value):
            cells["suivi"] = f"≥\xa0{cells['suivi']}"
        verdict = f"en défaut ({', '.join(faults)})" if faults else "remplis"
        if one.name in concerned["complet"]:
            verdict = "sans objet"
        rows.append([one.name, *cells.values(), verdict])

    t, least = format_number(horizon), format_number(LEAST_FOLLOWUP * horizon, ".5g")
    demands = [f"un suivi médian d'au moins {least} ({LEAST_FOLLOWUP} de l'horizon)"] * from_origin
    demands += [f"{LEAST_AT_RISK} sujets à risque", f"{LEAST_EVENTS} événements déjà observés"]
    section: Section = [
        f"Pour estimer la survie au temps {t}, le chapitre 15 conseille {listed(demands)}. Ce "
        "sont des marges : un critère en défaut ne prouve pas que l'intervalle soit faux.",
        table(f"Critères au temps {t}", ["groupe", *names, "critères"], rows, [""] * len(rows[0])),
    ]
    section += [REMEDIES[name].format(quoted(who, 6)) for name, who in concerned.items() if who]
    if not from_origin:
        section.append(
            "Ces seuils n'ont pas été éprouvés avec une entrée tardive ou une survie "
            "conditionnelle, et celui du suivi médian ne s'y applique pas : ils sont indicatifs."
        )
    elif not any(concerned.values()):
        section.append(f"Le suivi permet d'estimer la survie au temps {t}.")
    return [
        *section,
        "Ces critères ne détectent ni une censure informative, ni un pic de risque dans une "
        "période où peu de sujets sont suivis.",
    ]
