"""Ce qu'un étudiant appelle dans son carnet : répondre, vérifier, demander de l'aide, compter."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape
from numbers import Integral, Real
from typing import Any

import numpy as np

from ...core.french import counted, format_number, listed
from ...errors import DataError
from .. import content
from ..text import expand_macros, fill
from .exercise import Exercise, exercise_set, find_exercise
from .forms import Choice, Form, Gaps, Grid, Number, Order, option_groups
from .question import Question, find_question, question_set
from .slips import COMMA, watch
from .trials import review
from .verdicts import MESSAGES, grade

#: Le dernier verdict de chaque question et le nombre d'indices donnés, depuis le début du noyau.
solved: dict[str, bool] = {}
hints_given: Counter[str] = Counter()
#: La dernière réponse à chaque question, par sujet puis par nom, pour le report des erreurs.
answers_given: defaultdict[str, dict[str, list[str]]] = defaultdict(dict)
SIGNS = {"right": "✔", "blank": "…"}
#: Le fond est translucide et le texte garde sa couleur : tout thème, clair ou sombre, convient.
COLOURS = {"✔": "46,160,67", "✘": "229,72,77", "…": "140,140,140"}
FRAME = "border-left:5px solid rgb({0});background-color:rgba({0},0.14);padding:0.5em 0.8em"


@dataclass(frozen=True, repr=False)
class Feedback:
    """Un message à afficher, en Markdown ou tel quel ; ``status`` vaut « right » s'il félicite.

    ``sign`` précède, à l'écran, un texte qui ne commence pas par le sien.
    """

    text: str
    status: str = ""
    markdown: bool = True
    sign: str = ""

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str | None:
        if not self.markdown:
            return None
        text = expand_macros(self.text)
        return f'<div style="{self._frame()}">\n\n{text}\n\n</div>' if self.status else text

    def _repr_html_(self) -> str | None:
        """Ce texte peut citer l'étudiant : dans ``pre``, ni balise ni formule n'est interprétée."""
        if self.markdown:
            return None
        style = "white-space:pre-wrap;word-break:normal;margin:0;background-color:transparent"
        text = escape(f"{self.sign} {self.text}".lstrip(), quote=False)
        return f'<div style="{self._frame()}"><pre style="{style}">{text}</pre></div>'

    def _frame(self) -> str:
        return FRAME.format(COLOURS[self.sign or SIGNS.get(self.status, "✘")])


def unreadable(message: str) -> Feedback:
    """Une réponse dont la forme ne convient pas."""
    return Feedback(f"✘ {message}", "unreadable", markdown=False)


def answer(name: str, response: Any = ..., *surplus: Any) -> Feedback:
    """Juge la réponse à une question, comme le fait la page du livre.

    Paramètres :
        name: le nom de la question.
        response: un nombre ou un texte (``"58,3 %"``) ; des lettres (``"AC"``) ; une liste de
            lettres, une par étape ; ou, pour un tableau, un dictionnaire {colonne: valeurs}.
        surplus: ce qu'une virgule a détaché de la réponse, comme dans ``0,54`` ; le message
            dit alors comment l'écrire.

    Exemples :
        >>> answer("greenwood/somme", "1/2").status
        'wrong'
    """
    question = find_question(name)
    solved[name] = False
    earlier = answers_given[name.partition("/")[0]]
    try:
        if surplus:
            raise DataError(one_argument(question.form))
        earlier[question.name] = as_fields(question, response)
    except DataError as error:
        return unreadable(str(error))
    verdict = grade(question.key(), earlier[question.name], earlier)
    status = "right" if verdict.status == "carried" else verdict.status
    solved[name] = status == "right"
    parts = [SIGNS.get(status, "✘"), MESSAGES[verdict.status]]
    if verdict.mistake is not None:
        parts.append(question.text(question.form.diagnoses()[verdict.mistake]))
    if verdict.fields and isinstance(question.form, Grid | Gaps):
        places = [place(question.form, i) for i in verdict.fields]
        parts.append(f"\n\nÀ revoir : {listed(places)}.")
    return Feedback(" ".join(parts), status)


def one_argument(form: Form) -> str:
    """Comment réunir une réponse arrivée en plusieurs morceaux."""
    if isinstance(form, Number):
        return COMMA
    if isinstance(form, Grid):
        return "Il faut un seul dictionnaire, de la forme {colonne: [valeurs]}."
    if isinstance(form, Gaps):
        return 'Réunissez les lettres dans une liste, une par étape, comme ["A", "C"].'
    if isinstance(form, Choice) and not form.several:
        return 'Il faut une seule lettre, comme "A".'
    return 'Réunissez les lettres dans un seul texte, comme "AC".'


def is_split(values: Any, expected: int) -> bool:
    """Vrai si des virgules décimales ont pu couper des nombres : trop de valeurs, des entiers."""
    if not isinstance(values, list | tuple | set):
        return False
    return len(values) > expected and sum(isinstance(x, Integral) for x in values) > 1


def place(form: Grid | Gaps, field: int) -> str:
    """Le nom d'un champ pour qui ne voit pas de formulaire."""
    if isinstance(form, Gaps):
        return f"l'étape {field + 1}"
    column, row = divmod(field, len(form.rows()))
    return f"« {list(form.blanks)[column]} » à la ligne {row + 1}"


def as_fields(question: Question, response: Any) -> list[str]:
    """Les textes qu'auraient contenus les champs de la page."""
    form, count = question.form, len(question.key()["right"])
    if response is None or response is ...:
        return [""] * count
    if isinstance(form, Grid):
        rows = len(form.rows())
        table: Any = response if hasattr(response, "get") else {}
        columns = [table.get(name) for name in form.blanks]
        if any(np.shape(np.array(column, dtype=object)) != (rows,) for column in columns):
            names = listed(f"« {column} »" for column in form.blanks)
            wanted = f"Il faut un dictionnaire qui donne {rows} valeurs pour {names}."
            split = any(is_split(column, rows) for column in columns)
            raise DataError(f"{wanted} {COMMA}" if split else wanted)
        return [as_text(value) for column in columns for value in column]
    if isinstance(form, Number):
        if is_split(response, 1):
            raise DataError(COMMA)
        return [as_text(response)]
    given = response if isinstance(form, Gaps) and not isinstance(response, str) else [response]
    if not isinstance(given, list | tuple) or len(given) != count:
        raise DataError(f"Il faut une liste de {count} lettres entre guillemets, une par étape.")
    return [as_letters(form, question.name, i, value) for i, value in enumerate(given)]


def as_text(value: Any) -> str:
    """Une valeur Python, telle qu'on l'aurait tapée."""
    if value is None or value is ...:
        return ""
    return repr(float(value)) if isinstance(value, Real) else str(value)


def as_letters(form: Choice | Gaps | Order, seed: str, field: int, value: Any) -> str:
    """« a, c » et ["A", "C"] valent « AC »."""
    parts = value if isinstance(value, list | tuple) else [value]
    text = re.sub(r"[\s,;]", "", "".join(map(as_text, parts))).upper()
    _, options, several = option_groups(form, seed)[field]
    if not set(text) <= set(options) or len(set(text)) < len(text) or (text[1:] and not several):
        wanted = "des lettres distinctes" if several else "une seule lettre"
        raise DataError(f"Il faut {wanted} parmi {listed(options)}, entre guillemets.")
    return text


def check(name: str, function: Callable[..., Any]) -> Feedback:
    """Essaie la fonction d'un exercice sur plusieurs entrées, et explique le premier écart.

    Paramètres :
        name: le nom de l'exercice.
        function: la fonction écrite en réponse.
    """
    status, message = review(find_exercise(name), function)
    solved[name] = status == "right"
    return Feedback(f"{SIGNS.get(status, '✘')} {message}", status, markdown=False)


def items(name: str) -> Mapping[str, Question | Exercise]:
    """Les exercices d'une feuille ou les questions d'un chapitre."""
    return exercise_set(name) if name in content.names("exercises") else question_set(name)


def hint(name: str) -> Feedback:
    """Donne un indice de plus à chaque appel, puis la correction s'il s'agit d'une question."""
    is_exercise = str(name).partition("/")[0] in content.names("exercises")
    item = find_exercise(name) if is_exercise else find_question(name)
    hints_given[name] += 1
    texts = [f"**Indice {i}.** {fill_for(item, text)}" for i, text in enumerate(item.hints, 1)]
    if isinstance(item, Question):
        texts.append(f"**Correction.** {item.text(item.correction)}")
    else:
        texts.append("La correction se trouve dans le livre, à la page de cette feuille.")
    return Feedback("\n\n".join(texts[: hints_given[name]]))


def fill_for(item: Question | Exercise, template: str) -> str:
    """Un texte, avec les nombres de sa question."""
    return item.text(template) if isinstance(item, Question) else fill(template, {})


def score(*names: str) -> Feedback:
    """Compte les réussites depuis le démarrage du noyau, selon le barème s'il y en a un.

    Paramètres :
        names: des feuilles (``"feuille-1"``) ou des chapitres (``"greenwood"``). Un exercice
            prend la place de la question qui porte sur le même sujet.
    """
    if not names:
        raise DataError('Nommez ce qu\'il faut compter, par exemple score("feuille-1").')
    counted_items = {
        item.name: (item.points or 1, solved.get(full, False))
        for name in names
        for full, item in items(name).items()
    }
    earned = sum(points for points, done in counted_items.values() if done)
    total = sum(points for points, _ in counted_items.values())
    left = sum(not done for _, done in counted_items.values())
    rest = f"Il reste {counted(left, 'réponse')} à trouver." if left else "Tout est juste."
    text = f"Score : {format_number(earned)} / {format_number(total)}. {rest}"
    return Feedback(text, "wrong" if left else "right", markdown=False, sign="…" if left else "✔")


watch(unreadable)
