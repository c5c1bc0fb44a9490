"""Exécuter et corriger, dans le navigateur, le code qu'un étudiant a tapé dans la page.

La page ne reçoit de ``survlib`` que ce module, ``trials.py`` et ``french.py``. Les essais, leurs
résultats justes et ceux des erreurs connues lui arrivent tout calculés (``_ext/frozen.py``).
"""

import ast
import io
import json
import linecache
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from .trials import ADVICE, call, explained, review

FILE = "votre code"
LONGEST_OUTPUT, MOST_LINES = 5000, 100
CUT = "\n… La suite de l'affichage est coupée.\n"
ONLY_NUMPY = "La page ne dispose que de NumPy et de la bibliothèque standard, qui suffisent ici."
INSTEAD = {
    "scipy": "Pour la loi normale, écrivez « from statistics import NormalDist », puis "
    "NormalDist().inv_cdf(p) ou NormalDist().cdf(x).",
    "pandas": "Pour compter par valeur, pensez à np.unique(x, return_counts=True).",
    "matplotlib": "Pour tracer une figure, téléchargez le carnet de cette page.",
    "survlib": "C'est à vous d'écrire le calcul que ferait survlib.",
}
# Ce qu'un clavier de téléphone, ou une copie depuis un texte, met à la place du bon signe.
LOOKALIKES = {"'": "’‘", '"': "“”«»", "-": "−–—", "*": "×", "**2": "²", "<=": "≤", ">=": "≥"}
SYNTAX = {
    "non-printable": "Un caractère invisible, sans doute une espace insécable, s'y est glissé : "
    "retapez les espaces de cette ligne.",
    "expected ':'": "Il manque « : » à la fin de la ligne.",
    "never closed": "Une parenthèse ou un crochet ouvert ici n'est jamais refermé.",
    "unmatched": "Une parenthèse ou un crochet se ferme sans avoir été ouvert.",
    "does not match opening": "Parenthèses et crochets ne se ferment pas dans le bon ordre.",
    "unterminated": "Il manque un guillemet fermant.",
    "'return' outside": "Ce « return » est hors de la fonction : décalez-le de quatre espaces.",
    "indent": "Vérifiez l'indentation : un bloc se décale de quatre espaces, et toutes ses lignes "
    "commencent à la même colonne.",
    "'=='": "Une comparaison s'écrit « == », et une affectation « = ».",
    "": "Relisez cette ligne et la précédente : un produit s'écrit avec *, une puissance avec **.",
}


class Output(io.TextIOBase):
    """Transmet le début de ce qui s'imprime, à mesure, et oublie le reste."""

    def __init__(self, send: Callable[[str], None]) -> None:
        self.send, self.room, self.lines = send, LONGEST_OUTPUT, MOST_LINES

    def write(self, text: str) -> int:
        if self.room >= 0 and text:
            kept = "".join(text[: self.room].splitlines(keepends=True)[: self.lines])
            self.lines -= kept.count("\n")
            self.room = self.room - len(text) if kept == text else -1
            self.send(kept if kept == text else kept.rstrip("\n") + CUT)
        return len(text)


def limited_import(name: str, *arguments: Any, **options: Any) -> Any:
    """L'instruction « import » du code de l'étudiant."""
    if (package := name.partition(".")[0]) in INSTEAD:
        raise ModuleNotFoundError(f"pas de {package} ici. {ONLY_NUMPY} {INSTEAD[package]}")
    try:
        return __import__(name, *arguments, **options)
    except ModuleNotFoundError:
        raise ModuleNotFoundError(f"le module {name} est introuvable. {ONLY_NUMPY}") from None


def no_input(*_: Any) -> str:
    raise RuntimeError("input ne marche pas ici : la fonction reçoit tout par ses arguments.")


def syntax_message(error: SyntaxError, code: str) -> str:
    """La ligne que Python ne sait pas lire, et ce qu'il faut sans doute y changer."""
    rank = error.lineno or 1
    line = "".join(code.split("\n")[rank - 1 : rank]).strip()
    typed = ((sign, right) for right, signs in LOOKALIKES.items() for sign in signs)
    advice = [f"Remplacez {sign} par {right}." for sign, right in typed if f"'{sign}'" in error.msg]
    if line.startswith(("%", "!")):
        advice.append("Les commandes en % et en ! ne marchent que dans un carnet.")
    advice += [text for clue, text in SYNTAX.items() if clue in error.msg]
    return (
        f"Erreur de syntaxe à la ligne {rank} : « {line} ».\n{advice[0]}\n"
        f"{type(error).__name__} : {error.msg}"
    )


def error_message(error: BaseException) -> str:
    """Une erreur survenue hors des essais."""
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == FILE]
    where = f", à la ligne {own[-1].lineno} : « {own[-1].line} »" if own else ""
    advice = [text for kind, text in ADVICE.items() if isinstance(error, kind)]
    message = f"Le code s'arrête sur une erreur{where}.\n{type(error).__name__} : {error}"
    return "\n".join([message, *advice])


def execute(code: str, names: dict[str, Any]) -> None:
    """Comme une cellule de carnet, dont la dernière expression s'affiche."""
    linecache.cache[FILE] = (len(code), None, code.splitlines(keepends=True), FILE)
    # Ce qui est collé depuis un carnet reste valable : la page fournit déjà check.
    body = [
        node
        for node in ast.parse(code, FILE).body
        if not (isinstance(node, ast.ImportFrom) and node.module == "survlib.course")
    ]
    exec(compile(ast.Module(body[:-1], []), FILE, "exec"), names)
    mode = "single" if body and isinstance(body[-1], ast.Expr) else "exec"
    last = ast.Interactive(body[-1:]) if mode == "single" else ast.Module(body[-1:], [])
    exec(compile(last, FILE, mode), names)


def attempt(request: dict[str, Any]) -> tuple[str, str]:
    """Le statut et le message ; sans correction, le statut est vide si le code s'exécute."""
    frozen: dict[str, Any] = {}
    exec(request["frozen"], frozen)
    exercise, name, passed = frozen["EXERCISE"], request["function"], []
    own = {"__import__": limited_import, "input": no_input}
    names: dict[str, Any] = {
        "__name__": "__main__",
        "__builtins__": vars(sys.modules["builtins"]) | own,
        "check": lambda _, function: passed.append(function),
    }
    exec(request["imports"], names)
    try:
        execute(request["code"], names)
    except SyntaxError as error:
        return "wrong", syntax_message(error, request["code"])
    if not passed and name not in names:
        return "wrong", f"Votre code doit définir la fonction {name} : gardez sa première ligne."
    function = passed[-1] if passed else names[name]
    if request["graded"]:
        return review(exercise, function)
    result = call(function, next(iter(exercise.cases.values())))
    if isinstance(result, Exception):
        return "", explained(result)
    return "", "Votre fonction s'exécute sur une première entrée. Elle sera corrigée avec la copie."


def run(request: str, send: Callable[[str], None]) -> str:
    """Le point d'entrée de la page : du JSON à l'aller et au retour, l'affichage par ``send``."""
    output: Any = Output(send)
    with redirect_stdout(output), redirect_stderr(output), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            status, text = attempt(json.loads(request))
        except BaseException as error:  # y compris exit(), qui arrêterait l'interpréteur
            status, text = "wrong", error_message(error)
    return json.dumps({"status": status, "text": text[:LONGEST_OUTPUT]})
