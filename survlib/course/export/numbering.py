"""Numéroter sections, énoncés, équations, figures et questions comme le fait le site."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import TypeAlias

from ..grading.question import question_set
from .blocks import Block, walk

Counters: TypeAlias = Counter[str]
STATEMENTS = {
    "prf:algorithm": "Algorithme",
    "prf:assumption": "Hypothèse",
    "prf:axiom": "Axiome",
    "prf:conjecture": "Conjecture",
    "prf:corollary": "Corollaire",
    "prf:criterion": "Critère",
    "prf:definition": "Définition",
    "prf:example": "Exemple",
    "prf:lemma": "Lemme",
    "prf:notation": "Notation",
    "prf:observation": "Observation",
    "prf:property": "Propriété",
    "prf:proposition": "Proposition",
    "prf:remark": "Remarque",
    "prf:theorem": "Théorème",
}
#: Ces énoncés prennent leur numéro dans la suite des théorèmes, comme le veut ``_config.yml``.
WITH_THEOREMS = ("Corollaire", "Définition", "Lemme", "Proposition")
#: Ces blocs n'ont de numéro que s'ils ont une légende.
CAPTIONED = {
    "caption": "Figure",
    "figure": "Figure",
    "table": "Tableau",
    "list-table": "Tableau",
    "code-block": "Code",
}
EQUATION = re.compile(r"\$\$(?P<tex>.+?)\$\$(?: *\((?P<label>[^\s()$]+)\))?", re.DOTALL)


@dataclass(frozen=True)
class Target:
    """Ce qu'un renvoi peut dire de son objet : son titre, sa sorte (« Figure ») et son numéro."""

    title: str = ""
    name: str = ""
    number: str = ""

    def numbered(self) -> str:
        return f"{self.name}\xa0{self.number}".strip()


class Placement:
    """L'ordre des questions : celles que place ``{question}``, puis celles de ``{questions}``."""

    def __init__(self, blocks: list[Block]) -> None:
        #: Pour chaque ``{questions}``, celles de ses questions qui sont placées plus haut.
        self.above: dict[str, list[str]] = {}
        placed: list[str] = []
        for block in walk(blocks):
            if block.kind == "question":
                placed.append(block.text)
            elif block.kind == "questions":
                self.above[block.text] = [n for n in placed if n.startswith(f"{block.text}/")]

    def remaining(self, subject: str) -> list[str]:
        """Les questions qu'il reste à poser à ``{questions}``, dans l'ordre de leur fichier."""
        return [name for name in question_set(subject) if name not in self.above[subject]]

    def prefix(self, name: str) -> str:
        """« Question 3. », dans l'ordre de la page ; rien si elle n'a pas de ``{questions}``."""
        subject = name.partition("/")[0]
        order = self.above[subject] + self.remaining(subject) if subject in self.above else []
        return f"Question {order.index(name) + 1}. " if name in order else ""


def number(page: str, blocks: list[Block], shared: Counters) -> dict[str, Target]:
    """Écrit leur numéro dans les blocs, et rend ce que désigne chaque étiquette.

    Un chapitre repart de 1, derrière son propre numéro. Les autres pages poursuivent toutes la
    même numérotation, dont ``shared`` tient le compte.
    """
    chapter = re.match(r"chapters/0*(\d+)-", page)
    counters, prefix = (Counters(), f"{chapter[1]}.") if chapter else (shared, "")
    references: dict[str, Target] = {}
    labels: list[str] = []
    placement = Placement(blocks)

    def following(name: str) -> str:
        counter = "Théorème" if name in WITH_THEOREMS else name
        counters[counter] += 1
        return f"{prefix}{counters[counter]}"

    def tagged(equation: re.Match[str]) -> str:
        tex = aligned(equation["tex"])
        if not equation["label"]:
            return f"$${tex}$$"
        tag = following("Équation")
        references[equation["label"]] = Target(f"({tag})", "Équation", tag)
        return rf"$${tex} \tag{{{tag}}}$$"

    for block in walk(blocks):
        block.text = EQUATION.sub(tagged, block.text)
        target = Target(block.text)
        if block.kind == "heading":
            references.setdefault(f"/{page}", target)
            if chapter and (level := block.options["level"]) <= 2:
                rank = chapter[1] if level == 1 else following("Section")
                target, block.text = Target(block.text, "Section", rank), f"{rank}. {block.text}"
        elif (name := CAPTIONED.get(block.kind)) and block.text:
            target = Target(block.text, name, following(name))
            block.text = f"**{target.numbered()}.** {block.text}"
        elif name := STATEMENTS.get(block.kind):
            rank = "" if "nonumber" in block.options else following(name)
            target = Target(block.text, name, rank)
            block.text = target.numbered() + (f" ({block.text})" if block.text else "")
        elif block.kind in ("question", "questions"):
            block.options["placement"] = placement
        labels.append(block.label)
        if block.kind != "target":  # « (étiquette)= » désigne le bloc qui suit
            references |= dict.fromkeys(filter(None, labels), target)
            labels.clear()
    return references


def aligned(tex: str) -> str:
    """Le site aligne de lui-même une formule de plusieurs lignes ; un carnet ne le fait pas."""
    tex = re.sub(r"(?<!\\)%.*", "", tex)
    outside = re.sub(r"\\begin.*\\end|\\substack\{.*\}", "", tex, flags=re.DOTALL)
    return rf"\begin{{aligned}} {tex} \end{{aligned}}" if "\\\\" in outside else tex
