"""Analyse la survie des sujets d'un fichier de texte ou d'un classeur."""

import argparse
import json
import math
import os
import re
import shlex
import warnings
from pathlib import Path
from typing import Any

from ..errors import DataError, EstimationWarning
from .outputs import check_target, write

#: Par rubrique de l'aide : le paramètre de ``read_cohort``, son option, sa valeur et son aide.
READING: dict[str, list[tuple[str, str, str | None, str]]] = {
    "colonnes": [
        ("time", "--temps", "COL", "les durées"),
        ("censored_time", "--temps-censure", "COL", "celles des censurés, si elles sont à part"),
        ("event", "--evenement", "COL", "le statut : 0/1, oui/non, VRAI/FAUX, décédé/vivant"),
        ("group", "--groupe", "COL", "les groupes à comparer"),
        ("entry", "--entree", "COL", "les temps ou les dates d'une entrée tardive"),
    ],
    "durées tirées de dates, d'années ou d'âges, à la place de --temps": [
        ("origin", "--origine", "COL", "les dates d'origine"),
        ("last_news", "--nouvelles", "COL", "les dates de dernières nouvelles"),
        ("event_date", "--date-evenement", "COL", "les dates d'événement, vides si censure"),
        ("cutoff", "--date-de-point", "DATE", "par exemple 2020-12-31, ou un nom de colonne"),
        ("unit", "--unite", None, "l'unité des durées (par défaut, des jours)"),
    ],
    "pour lever un doute": [
        ("event_value", "--valeur-evenement", "CODE", "le code de l'événement (répétable)"),
        ("censored_value", "--valeur-censure", "CODE", 'un code de censure, ou "" (répétable)'),
        ("group_value", "--valeur-groupe", "NOM", "un vrai groupe, tel que NR (répétable)"),
        ("serial_origin", "--numeros-de-jour", None, "le logiciel qui a numéroté les jours"),
        ("date_order", "--ordre-dates", None, "jour, mois, année, ou mois, jour, année"),
        ("decimal", "--decimale", None, "le signe décimal"),
        ("encoding", "--encodage", "NOM", "par exemple mac-roman"),
        ("sheet", "--feuille", "NOM", "la feuille du classeur"),
        ("last_line", "--derniere-ligne", "N", "la ligne du dernier sujet"),
        ("row_names", "--noms-de-lignes", None, "la première cellule des lignes n'a pas d'en-tête"),
    ],
    "en dernier recours": [
        ("drop_incomplete", "--ecarter-incomplets", None, "écarte les lignes incomplètes"),
    ],
}
FLAGS = {name: flag for options in READING.values() for name, flag, _, _ in options}
CHOICES = {
    "unit": {"jours": "days", "mois": "months", "annees": "years"},
    "date_order": {"jma": "dmy", "mja": "mdy"},
    "decimal": {"virgule": ",", "point": "."},
    "serial_origin": {name: name for name in ("excel", "sas", "stata", "r")},
}
SWITCHES = ("row_names", "drop_incomplete")
TEXT = r'"(?:[^"\\]|\\.)*"'
PYTHON_OPTION = re.compile(
    rf"«[^»]*»|\b(?P<name>{'|'.join(FLAGS)}|start)="
    rf"(?:True|(?P<value>\d+|{TEXT}|\[{TEXT}(?:, {TEXT})*\]))?"
)


def configure(parser: argparse.ArgumentParser) -> None:
    """Déclare les options."""
    parser.usage = "%(prog)s FICHIER --temps COL --evenement COL [--groupe COL] [--horizon T] […]"
    parser.add_argument("file", metavar="FICHIER", type=file_path, help="une ligne par sujet")
    for title, options in READING.items():
        section = parser.add_argument_group(title)
        for name, flag, metavar, text in options:
            if name in SWITCHES:
                section.add_argument(flag, dest=name, action="store_true", help=text)
                continue
            action = "append" if name.endswith("_value") else "store"
            section.add_argument(
                flag,
                dest=name,
                action=action,
                metavar=metavar,
                type=int if name == "last_line" else str,
                choices=CHOICES.get(name),
                help=text,
            )
    add = parser.add_argument_group("résultats").add_argument
    add("--horizon", metavar="T", type=duration, help="le temps où estimer la survie")
    add("--depuis", metavar="T", type=duration, help="estime la survie de ceux qui atteignent T")
    add("--rapport", metavar="X.html", type=file_path, help="écrit un rapport avec les courbes")
    add("--table", metavar="X.xlsx", type=file_path, help="écrit la table de survie (xlsx ou csv)")
    add("--ecraser", action="store_true", help="remplace ces deux fichiers s'ils existent")


def run(arguments: argparse.Namespace) -> None:
    """Tout est contrôlé et calculé avant que le premier fichier ne soit écrit."""
    from ..reading.cohort import read_cohort
    from ..reporting.analysis import analyse
    from ..reporting.documents import as_html, as_text
    from ..reporting.export import as_csv, as_xlsx

    report, table = arguments.rapport, arguments.table
    for path, suffixes in ((report, (".html", ".htm")), (table, (".xlsx", ".csv"))):
        if path is not None:
            check_target(path, suffixes, arguments.file, arguments.ecraser)
    options = reading_options(arguments)
    try:
        with warnings.catch_warnings(action="ignore", category=EstimationWarning):
            cohort = read_cohort(arguments.file, **options)  # ses notes disent la même chose
        analysis = analyse(cohort, arguments.file.name, arguments.horizon, arguments.depuis)
    except DataError as error:
        raise DataError(with_flags(str(error))) from error
    analysis = analysis.reworded(with_flags)

    contents = {}
    if report is not None:
        contents[report] = as_html(analysis).encode("utf-8")
    if table is not None:
        contents[table] = (as_csv if table.suffix.lower() == ".csv" else as_xlsx)(analysis)
    for path, content in contents.items():
        write(path, content, arguments.ecraser)
    print(as_text(analysis))
    for path in contents:
        print(f"\nFichier écrit : {path}")


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Les arguments de ``read_cohort``."""
    options = {name: getattr(arguments, name) for name in FLAGS}
    return options | {name: choices.get(options[name]) for name, choices in CHOICES.items()}


def file_path(text: str) -> Path:
    """Tous les terminaux ne développent pas « ~ »."""
    return Path(os.path.expanduser(text))


def duration(text: str) -> float:
    """Un temps strictement positif, écrit avec une virgule ou un point."""
    value = float(text.replace(",", "."))
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError("il faut un temps strictement positif")
    return value


def with_flags(message: str) -> str:
    """Récrit pour le terminal les remèdes que la bibliothèque propose en Python.

    Exemples :
        >>> with_flags('Donnez date_order="dmy" ou event_value=["2", "en cours"].')
        'Donnez --ordre-dates jma ou --valeur-evenement 2 --valeur-evenement "en cours".'
    """

    def rewrite(match: re.Match[str]) -> str:
        if (name := match["name"]) is None:  # une citation du fichier
            return match[0]
        if name == "start":
            return f"--depuis {match['value'] or ''}"
        if match["value"] is None:
            return FLAGS[name]
        values = json.loads(match["value"])
        french = {value: word for word, value in CHOICES.get(name, {}).items()}
        words = [french.get(v, v) for v in (values if isinstance(values, list) else [values])]
        return " ".join(f"{FLAGS[name]} {shell_word(str(word))}" for word in words)

    return PYTHON_OPTION.sub(rewrite, message)


def shell_word(word: str) -> str:
    """Un mot à recopier dans un terminal, qui ne doit rien y développer."""
    if re.fullmatch(r"[\w.-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'
