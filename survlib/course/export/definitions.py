"""Ce qu'une page définit à part : ses notes de bas de page, et les adresses de ses liens."""

import re
from itertools import count

from markdown_it.common.utils import normalizeReference

from .blocks import Block, parse, walk
from .prose import CODE, FORMULA

CALL = re.compile(
    rf"{CODE}|{FORMULA}|\[\^(?P<note>[^\]\s]+)\]"
    r"|\[(?P<text>[^\[\]]*)\](?:\[(?!\^)(?P<link>[^\[\]]*)\])?(?!\()",
    re.DOTALL,
)


def parse_page(source: str) -> list[Block]:
    """Les blocs d'une page entière. Comme sur le site, ses notes la suivent, dans l'ordre d'appel.

    Une note nommée par un nombre le garde ; les autres prennent les numéros qui restent.
    """
    page = Block("page", children=parse(source))
    notes = {block.code: block for block in walk([page]) if block.kind == "footnote"}
    addresses = {block.label: block.code for block in walk([page]) if block.kind == "address"}
    for block in walk([page]):
        block.children = [b for b in block.children if b.kind not in ("footnote", "address")]
    free = (str(rank) for rank in count(1) if str(rank) not in notes)
    called: dict[str, Block] = {}

    def written(call: re.Match[str]) -> str:
        if (name := call["note"]) in notes:
            if name not in called:
                mark = f"<sup>[{name if name.isdigit() else next(free)}]</sup>"
                called[name] = Block("footnote", code=mark, children=notes[name].children)
            return called[name].code
        address = addresses.get(normalizeReference(call["link"] or call["text"] or ""))
        return f"[{call['text']}](<{address}>)" if address else call[0]

    for block in walk([page, *notes.values()]):
        block.text = CALL.sub(written, block.text)
    return [*page.children, *([Block("prose", "---")] if called else []), *called.values()]
