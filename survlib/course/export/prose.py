"""La prose d'une page en Markdown ordinaire : renvois résolus, macros développées."""

import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from urllib.parse import unquote

from pybtex.database import Entry

from ...errors import DataError
from ..text import expand_macros, typeset
from .citations import cite
from .files import Files
from .layout import attribute
from .numbering import Target

CODE = r"(?P<ticks>`+)(?P<content>.+?)(?P=ticks)"
FORMULA = r"(?<!\\)(?P<dollars>\$\$?)(?P<tex>.+?)(?<!\\)(?P=dollars)"
LINK = (
    r"(?<!\\)(?P<image>!?)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
    r"""\(\s*(?P<address><[^<>]*>|(?:[^\s()]|\([^\s()]*\))+)(?P<title>\s+(?:"[^"]*"|'[^']*'))?\s*\)"""
)
ROLE = re.compile(rf"(?:\{{(?P<role>[\w:-]+)\}})?{CODE}|{FORMULA}|{LINK}", re.DOTALL)
VERBATIM = re.compile(rf"{CODE}|{FORMULA}|^[|: -]+$", re.DOTALL | re.MULTILINE)
DEFINITION = re.compile(r"^(.+)\n: +", re.MULTILINE)
REFERENCES = ("ref", "eq", "numref", "prf:ref", "doc")
TAGS = {"sub": "sub", "subscript": "sub", "sup": "sup", "superscript": "sup", "kbd": "kbd"}
MARKS = {"math": "$", "code": "`", "literal": "`", "file": "`", "emphasis": "*", "strong": "**"}


def typeset_markdown(markdown: str) -> str:
    """Les espaces insécables et les apostrophes du site ; le code reste tel quel."""
    pieces, end = [], 0
    for match in VERBATIM.finditer(markdown):
        pieces += [typeset(markdown[end : match.start()]), formula(match) or match[0]]
        end = match.end()
    return "".join([*pieces, typeset(markdown[end:])])


def formula(match: re.Match[str]) -> str | None:
    """Sur une seule ligne, car JupyterLab lirait comme du TeX les « > » d'un encadré."""
    if not match["tex"]:
        return None
    tex = " ".join(expand_macros(match["tex"]).split())
    return f"{match['dollars']}{tex}{match['dollars']}"


@dataclass
class Roles:
    """Résout les rôles d'une page, et retient dans ``cited`` les références rencontrées."""

    page: str
    references: Mapping[str, Target]
    entries: Mapping[str, Entry]
    files: Files
    cited: dict[str, Entry] = field(default_factory=dict)

    def resolve(self, text: str) -> str:
        """Le même texte, sans rien de propre à MyST."""
        if nested := re.search(r"(?:```|:::)\{[\w:-]+\}", text):
            raise DataError(f"Un carnet ne sait pas rendre {nested[0]} à cet endroit.")
        text = DEFINITION.sub(r"**\1.** ", text)
        return ROLE.sub(self.inline, text)

    def inline(self, match: re.Match[str]) -> str:
        if match["role"]:
            return self.role(match["role"], match["content"])
        if not match["address"]:
            return match[0]
        address, text = unquote(match["address"].strip("<>")), self.resolve(match["text"])
        if match["image"]:
            return f"![{text.replace('$', '')}]({self.files.image(address)})"
        if re.match(r"(?!project:|path:)[a-z]+:", address):
            return f"[{text}]({match['address']})"
        # Un lien vers le reste du livre ne mènerait nulle part : c'est un renvoi comme un autre.
        path, _, label = address.removeprefix("project:").partition("#")
        if path.endswith(".md") and not label:
            return text or self.reference("doc", path.removesuffix(".md"))
        return text or self.reference("ref", label or path)

    def role(self, name: str, content: str) -> str:
        if name in ("cite:t", "cite:p"):
            keys = [key.strip() for key in content.split(",")]
            if unknown := [key for key in keys if key not in self.entries]:
                raise DataError(f"La référence « {unknown[0]} » n'est pas dans la bibliographie.")
            self.cited |= {key: self.entries[key] for key in keys}
            return cite([self.entries[key] for key in keys], parenthetical=name == "cite:p")
        if name in REFERENCES:
            return self.reference(name, content)
        if name in MARKS:
            return f"{MARKS[name]}{content.strip()}{MARKS[name]}"
        if name in TAGS:
            return f"<{TAGS[name]}>{escape(content, quote=False)}</{TAGS[name]}>"
        if name == "abbr":
            short, _, meaning = content.removesuffix(")").partition("(")
            return f'<abbr title="{attribute(meaning)}">{attribute(short.strip())}</abbr>'
        raise DataError(f"Un carnet ne sait pas rendre le rôle {{{name}}}.")

    def reference(self, role: str, label: str) -> str:
        """Le texte que le site donne à un renvoi."""
        wording = ""
        if explicit := re.fullmatch(r"(.+?)\s*<([^<>]+)>", label, re.DOTALL):
            wording, label = explicit.groups()
            if role != "numref":
                return wording
        if role == "doc":
            label = posixpath.normpath(posixpath.join(f"/{self.page}", "..", label))
        if label not in self.references:
            raise DataError(f"Aucune page ne porte l'étiquette « {label} ».")
        target = self.references[label]
        if role == "numref" and not target.number:
            raise DataError(f"{{numref}} demande un numéro, et « {label} » n'en a pas.")
        if wording:
            wording = re.sub(r"%s|\{number\}", target.number, wording)
            if wording.startswith(named := f"{target.name} {target.number}"):
                wording = target.numbered().lower() + wording.removeprefix(named)
            return wording.replace("{name}", target.title)
        if role in ("numref", "prf:ref"):
            return target.numbered().lower()
        return self.resolve(target.title)
