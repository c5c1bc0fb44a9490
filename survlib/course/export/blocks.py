"""Découper une page MyST en blocs : titres, prose, cellules de code et directives."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

from .options import split_options

PARSER = MarkdownIt("commonmark", {"inline_definitions": True}).enable("table").disable("inline")
for plugin in (colon_fence_plugin, dollarmath_plugin, front_matter_plugin, myst_block_plugin):
    PARSER.use(plugin)
PARSER.use(footnote_plugin).disable("footnote_tail")
UNSEEN = ("front_matter", "myst_line_comment", "myst_block_break")
# Une liste ou une citation qui contient l'un de ces blocs n'est pas de la simple prose.
NOT_PROSE = {"fence", "colon_fence", "code_block", "math_block", "math_block_label", "myst_target"}
NOT_PROSE |= {"footnote_reference", "definition", "myst_line_comment"}
DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
MARKER = re.compile(r" *([-+*]|\d+[.)])(?: {1,4}|$)")


@dataclass
class Block:
    """Un morceau de page.

    Attributs :
        kind: le nom de la directive, ou « heading », « prose », « caption », « verbatim »,
            « nested » (élément de liste, citation), « target », « footnote » ou « address ».
        text: le texte du bloc ; pour une directive, son titre, sa légende ou son argument.
        code: ce qui doit rester tel quel : du code, un chemin, une puce.
        label: l'étiquette par laquelle on y renvoie.
        options: les options de la directive, ou le niveau du titre.
        children: le contenu de la directive.
    """

    kind: str
    text: str = ""
    code: str = ""
    label: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    children: list["Block"] = field(default_factory=list)


def parse(source: str, every_list: bool = False) -> list[Block]:
    """Les blocs d'un texte ; ``every_list`` découpe même les listes de simple prose."""
    lines = source.replace("\r\n", "\n").split("\n")

    def written(node: SyntaxTreeNode) -> str:
        return "\n".join(lines[slice(*node.map or (0, 0))]).strip("\n")

    blocks: list[Block] = []
    for node in SyntaxTreeNode(PARSER.parse(source)).children:
        composite = any(inner.type in NOT_PROSE for inner in node.walk())
        match node.type:
            case "myst_target":
                blocks.append(Block("target", label=node.content))
            case "heading":
                level = {"level": int(node.tag[1])}
                blocks.append(Block("heading", node.children[0].content, options=level))
            case "fence" | "colon_fence" if named := DIRECTIVE.match(node.info.strip()):
                blocks += directive(named[1], named[2], node.content)
            case "colon_fence":
                blocks.append(Block("container", node.info, children=parse(node.content)))
            case "fence" | "code_block":
                blocks.append(Block("verbatim", code=written(node)))
            case "bullet_list" | "ordered_list" if composite or every_list:
                blocks += [item(written(child), every_list) for child in node.children]
            case "blockquote" if composite:
                inside = parse(re.sub(r"(?m)^ *> ?", "", written(node)))
                blocks.append(Block("nested", code=">", children=inside))
            case "footnote_reference":
                inside = parse(re.sub(r"(?m)^ {1,4}", "", written(node).partition("]:")[2]))
                blocks.append(Block("footnote", code=node.meta["label"], children=inside))
            case "definition":
                blocks.append(Block("address", code=node.meta["url"], label=node.meta["id"]))
            case kind if kind not in UNSEEN:
                blocks.append(Block("prose", written(node)))
    return blocks


def item(written: str, every_list: bool) -> Block:
    """Un élément de liste, sans sa puce ni son retrait."""
    marker = MARKER.match(written.partition("\n")[0])
    assert marker is not None
    indent = max(marker.end(), marker.end(1) + 1)
    content = re.sub(rf"\n {{1,{indent}}}", "\n", written[marker.end() :])
    # Un tableau a deux niveaux de listes, ses lignes et ses cases ; plus bas, c'est de la prose.
    rows = every_list and bool(MARKER.match(content.lstrip("\n")))
    return Block("nested", code=marker[1], children=parse(content, rows))


def directive(kind: str, argument: str, content: str) -> list[Block]:
    """Une directive ; une cellule qui dessine une figure est suivie de sa légende."""
    options, body = split_options(content, typed=kind == "code-cell")
    label = options.get("label") or options.get("name", "")
    block = Block(kind, argument, label=label, options=options)
    match kind:
        case "code-cell":
            cell = Block(kind, code=body.strip("\n"), options=options)
            figure = options.get("mystnb", {}).get("figure", {})
            unseen = {"remove-cell", "remove-output", "skip-execution"} & {*options.get("tags", ())}
            if unseen or "caption" not in figure:
                return [cell]
            return [cell, Block("caption", figure["caption"], label=figure.get("name", ""))]
        case "math":
            tex = re.sub(r"\n\s*\n", r" \\\\ ", f"{argument}\n\n{body}".strip())
            return [Block("prose", f"$${tex}$$ ({label})" if label else f"$${tex}$$")]
        case "code" | "code-block" | "sourcecode":
            block.kind, block.text = "code-block", options.get("caption", "")
            block.code, options["language"] = textwrap.dedent(body).strip("\n"), argument
        case "figure" | "image":
            block.code, block.text, block.children = argument, "", parse(body)
            if block.children and block.children[0].kind == "prose":
                block.text = block.children.pop(0).text
        case _:
            block.children = parse(body, every_list=kind == "list-table")
    return [block]


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """Tous les blocs, contenu des directives compris, dans l'ordre de la lecture."""
    for block in blocks:
        yield block
        yield from walk(block.children)
