"""The theme's few icons, drawn in the page, in place of a 156 kB font and its style rules."""

import re
from functools import cache

from . import node

DRAWINGS = node.PACKAGES / "@fortawesome" / "fontawesome-free" / "svgs" / "solid"
ICON = re.compile(r'(<(i|span) class="[^"]*\bfa-solid fa-([\w-]+)[^>]*>)(?=</\2>)')
GLYPH = r'"(?:\\[0-9a-f]+|\\?[^"\\])"'
FONT_RULES = re.compile(
    rf"(?<=[}}/])(?:\.fa-[\w-]+:before,?)+\{{content:{GLYPH}\}}|@font-face\{{[^}}]*Awesome[^}}]*\}}"
)
# The theme's style sheets also put glyphs before some links and titles.
PRIVATE_GLYPH = re.compile(r'"(?:[\ue000-\uf8ff]|\\[ef][0-9a-f]{3})"')


@cache
def drawing(name: str) -> str:
    source = (DRAWINGS / f"{name}.svg").read_text(encoding="utf-8")
    (box,), paths = re.findall(r'viewBox="[^"]*"', source), re.findall(r"<path [^>]*>", source)
    return f'<svg class="sl-icon" aria-hidden="true" {box}>{"".join(paths)}</svg>'


def draw(html: str) -> str:
    return ICON.sub(lambda icon: icon[1] + drawing(icon[3]), html)


def without_font(css: str) -> str:
    return PRIVATE_GLYPH.sub('""', FONT_RULES.sub("", css))
