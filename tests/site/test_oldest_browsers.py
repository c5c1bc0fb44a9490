"""Nothing that is served may need more than Safari 15.4."""

import re

import pytest

# The build rewrites syntax, but cannot supply these.
RECENT_CSS = re.compile(
    r"color-mix\(|light-dark\(|\b(?:rgb|hsl|oklch)\(from|@container|@scope|@property"
    r"|\bsubgrid\b|\dr?lh\b|\dcq[whib]\b|@media[^{]*[<>]"
)
RECENT_JS = re.compile(
    r"\(\?<[=!]|\bstatic\s*\{|\b(?:Object|Map)\.groupBy|\bArray\.fromAsync|\bAbortSignal\.(?:any|timeout)"
    r"|\.(?:toSorted|toReversed|toSpliced|withResolvers|requestSubmit|checkVisibility|showPopover"
    r"|canParse|isWellFormed)\("
)


def css_faults(css):
    """Rules within a rule, and recent features that no @supports guards."""
    css = re.sub(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.""", "", css, flags=re.S)
    faults, within = [], []
    for text, mark in re.findall(r"([^{};]*)([{};])", css):
        text = text.strip()
        if mark == "{" and within and not within[-1].startswith("@"):
            faults.append(f"nested: {text}")
        if RECENT_CSS.search(text) and not any(t.startswith("@supports") for t in [*within, text]):
            faults.append(f"recent: {text}")
        if mark == "{":
            within.append(text)
        elif mark == "}":
            within.pop()
    return faults


@pytest.mark.parametrize(
    "css, count",
    [
        ("a { color: red; b { top: 0 } }", 1),
        ("a { &:hover { top: 0 } @media print { top: 0 } }", 2),
        ("a { color: color-mix(in srgb, red, blue) }", 1),
        ("@supports (color: color-mix(in srgb, red, blue)) { a { color: color-mix(x) } }", 0),
        ('@media print { a::after { content: "{" } /* b { */ } @keyframes k { to { top: 0 } }', 0),
    ],
)
def test_a_fault_would_be_seen(css, count):
    assert len(css_faults(css)) == count


def test_style_sheets(site):
    sheets = {path: path.read_text(encoding="utf-8") for path in site.rglob("*.css")}
    assert site / "_static/explorer.css" in sheets
    for path in [*site.rglob("*.html"), *site.rglob("*.svg")]:
        text = path.read_text(encoding="utf-8")
        inline = (f"a{{{style}}}" for style in set(re.findall(r' style="([^"]*)"', text)))
        sheets[path] = "".join([*re.findall(r"<style[^>]*>(.*?)</style>", text, re.S), *inline])
    assert {path.name: found for path, css in sheets.items() if (found := css_faults(css))} == {}


def test_scripts(site):
    """The book's own, and all that a page names. Python's runtime has its own requirements."""
    scripts, inline = set(site.glob("_static/*.js")), set()
    for page in set(site.rglob("*.html")) - set(site.glob("_static/*.html")):
        html = page.read_text(encoding="utf-8")
        scripts |= {page.parent / src for src in re.findall(r'<script[^>]* src="([^"?]+)', html)}
        inline |= set(re.findall(r"<script[^>]*>(.*?)</script>", html, re.S))
    texts = {path.name: path.read_text(encoding="utf-8") for path in {s.resolve() for s in scripts}}
    texts["inline"] = "\n".join(inline)
    assert {"explorer.js", "reveal.js"} <= texts.keys()
    assert {name: found for name, text in texts.items() if (found := RECENT_JS.findall(text))} == {}
