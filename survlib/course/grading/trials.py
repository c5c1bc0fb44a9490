"""Essayer la fonction d'un étudiant, puis nommer la première différence et sa cause probable.

Ce module tourne aussi dans la page, où il n'y a que NumPy : voir ``page.py``.
"""

import copy
import inspect
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...core.french import counted, format_number, listed

LONGEST_SHOWN = 30
ADVICE = {
    NameError: "Un nom n'est pas défini : faute de frappe, import oublié ou code non exécuté ?",
    IndexError: "Un indice sort du tableau : pensez aux tableaux vides et au dernier élément.",
    ZeroDivisionError: "Un dénominateur est nul : ce cas limite demande un traitement à part.",
    ValueError: "Vérifiez que les tableaux combinés ont la même longueur, et qu'aucun « if » ne "
    "porte sur un tableau entier.",
    RecursionError: "Une fonction s'appelle elle-même sans fin.",
    TypeError: "Une opération reçoit un objet du mauvais type, par exemple une liste ou None.",
}


class Trials(Protocol):
    """Ce qu'il faut savoir d'un ``Exercise`` pour juger une fonction : la page n'a que cela."""

    @property
    def cases(self) -> Mapping[str, Mapping[str, Any]]: ...
    @property
    def outputs(self) -> Sequence[str]: ...
    @property
    def expected(self) -> list[Any]: ...
    @property
    def mistaken(self) -> list[tuple[list[Any], str]]: ...
    @property
    def tolerance(self) -> float: ...
    @property
    def audit(self) -> Callable[[Any, Mapping[str, Any]], str | None]: ...


class Outcome(NamedTuple):
    """Le résultat d'un essai, son écart à la cible, et ce qui le fait refuser même sans écart."""

    result: Any
    gap: str | None
    objection: str | None


def call(function: Callable[..., Any], arguments: Mapping[str, Any]) -> Any:
    """Le résultat ou l'exception d'un appel ; un itérateur, comme celui de zip, est déroulé."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            result = function(*arguments.values())
            return tuple(result) if isinstance(result, Iterator) else result
        except Exception as error:
            return error


def outcomes(exercise: Trials, function: Callable[..., Any]) -> Iterator[Outcome]:
    """Les essais, un à un, chacun sur une copie de ses arguments."""
    for arguments, expected in zip(exercise.cases.values(), exercise.expected, strict=True):
        given = copy.deepcopy(arguments)
        result = call(function, given)
        if gap := difference(exercise, result, expected):
            yield Outcome(result, gap, None)
        else:
            objection = idle_generator(arguments, given) or exercise.audit(result, arguments)
            yield Outcome(result, None, objection)


def review(exercise: Trials, function: Any) -> tuple[str, str]:
    """Le statut (« right », « blank », « known » ou « wrong ») et le message à afficher."""
    if not callable(function):
        return "wrong", "Passez la fonction elle-même, par son nom et sans parenthèses."
    cases = list(exercise.cases.values())
    try:
        inspect.signature(function).bind(*cases[0].values())
    except (TypeError, ValueError):
        return "wrong", f"La fonction doit recevoir, dans cet ordre : {', '.join(cases[0])}."
    results, gaps, objections = zip(*outcomes(exercise, function), strict=True)
    if all(result is None or result is ... for result in results):
        return "blank", "La fonction ne rend encore rien : complétez-la, sans oublier « return »."

    # Un écart, même à un essai ultérieur, en apprend plus qu'une objection.
    problems = gaps if any(gaps) else objections
    for rank, (description, arguments) in enumerate(exercise.cases.items()):
        if problem := problems[rank]:
            lines = [f"Essai {rank + 1} sur {len(cases)} : {description}."]
            lines += [f"    {name} = {shown(value)}" for name, value in arguments.items()]
            cause = likely_cause(exercise, results, gaps) if any(gaps) else None
            lines += [problem] + ([f"Cause probable : {cause}"] if cause else [])
            return "known" if cause else "wrong", "\n".join(lines)
    return "right", f"C'est juste, sur {counted(len(cases), 'essai')}."


def idle_generator(before: Mapping[str, Any], after: Mapping[str, Any]) -> str | None:
    """Un générateur que l'appel laisse dans le même état n'a pas servi."""
    for name, value in before.items():
        if isinstance(value, np.random.Generator) and progress(value) == progress(after[name]):
            return f"Vos tirages ne viennent pas du générateur reçu : utilisez l'argument {name}."
    return None


def progress(rng: Any) -> tuple[Any, int]:
    """Ce qui change quand un générateur tire un nombre, ou qu'il en engendre un autre."""
    return rng.bit_generator.state, rng.bit_generator.seed_seq.n_children_spawned


def likely_cause(exercise: Trials, results: Sequence[Any], gaps: Sequence[Any]) -> str | None:
    """Parmi les erreurs connues qui redonnent le premier essai raté, celle qui en explique le plus.

    Une erreur qui aurait fait rater un essai réussi n'est qu'une coïncidence.
    """
    failed = next(rank for rank, gap in enumerate(gaps) if gap)
    best, cause = 0, None
    for theirs, diagnosis in exercise.mistaken:
        alike = [
            wrong is not None and not difference(exercise, result, wrong)
            for result, wrong in zip(results, theirs, strict=True)
        ]
        possible = all(same or gap for same, gap in zip(alike, gaps, strict=True))
        if alike[failed] and possible and sum(alike) > best:
            best, cause = sum(alike), diagnosis
    return cause


def difference(exercise: Trials, result: Any, expected: Any) -> str | None:
    """La première différence entre deux résultats, s'il y en a une."""
    if isinstance(result, Exception):
        return explained(result)
    names = exercise.outputs
    if len(names) == 1:
        result, expected = [result], [expected]
    elif not (isinstance(result, tuple | list) or np.ndim(result)) or len(result) != len(names):
        return f"La fonction doit rendre {len(names)} résultats : {listed(names)}."
    for name, value, target in zip(names, result, expected, strict=True):
        if problem := compare(name, value, np.asarray(target, dtype=float), exercise.tolerance):
            return problem
    return None


def compare(name: str, value: Any, target: Any, tolerance: float) -> str | None:
    """Compare un résultat à sa cible : le type, la forme, puis les valeurs."""
    try:
        if value is None or isinstance(value, str) or np.iscomplexobj(value):
            raise TypeError
        given = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        kind = "None" if value is None else f"un objet de type {type(value).__name__}"
        return f"Pour {name}, il faut {shape(target)}, et la fonction rend {kind}."
    if given.shape != target.shape:
        return f"Pour {name}, il faut {shape(target)}, et la fonction rend {shape(given)}."
    # 1,96 à la place du quantile exact ne fait pas une erreur.
    wrong = np.argwhere(~np.isclose(given, target, rtol=2e-4, atol=tolerance, equal_nan=True))
    if len(wrong) == 0:
        return None
    at = tuple(wrong[0])
    where = f", à l'indice {', '.join(map(str, at))}" if at else ""
    found, wanted = (format_number(array[at], ".6g", missing="NaN") for array in (given, target))
    return f"Pour {name}{where}, vous trouvez {found} au lieu de {wanted}."


def shape(array: Any) -> str:
    """La forme d'un résultat, en français."""
    if array.ndim == 1:
        return f"un tableau de {counted(array.size, 'valeur')}"
    return f"un tableau de forme {array.shape}" if array.ndim else "un seul nombre"


def explained(error: Exception) -> str:
    """L'exception, la ligne de l'étudiant qui l'a levée, et une piste."""
    frames = traceback.extract_tb(error.__traceback__)[1:]  # la première est celle de call
    own = [frame for frame in frames if frame.filename == frames[0].filename and frame.line]
    where = f", à la ligne « {own[-1].line} »" if own else ""
    advice = [text for kind, text in ADVICE.items() if isinstance(error, kind)]
    message = f"La fonction s'arrête sur une erreur{where}.\n{type(error).__name__} : {error}"
    return "\n".join([message, *advice])


def shown(value: Any) -> str:
    """Un argument, écrit de façon à pouvoir être recopié s'il est court."""
    if isinstance(value, np.random.Generator):
        return "un générateur NumPy"
    if callable(value):
        return inspect.getdoc(value) or "une fonction"
    if np.size(value) > LONGEST_SHOWN:
        return f"{shape(np.asarray(value))}, trop long pour être affiché"
    return f"np.array({value.tolist()})" if isinstance(value, np.ndarray) else str(value)
