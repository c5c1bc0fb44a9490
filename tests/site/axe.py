"""axe-core on an open page, in both themes, with everything unfolded."""

from importlib.resources import files

from tools.browser import lay_out_all

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
UNFOLD = """async () => {
  document.querySelectorAll("article details").forEach(node => { node.open = true });
  document.querySelectorAll("form[data-question]").forEach(form => form.requestSubmit());
  document.querySelectorAll(".sl-question [hidden]").forEach(node => { node.hidden = false });
  await new Promise(done => setTimeout(done, 500));
}"""
# A formula's glyphs are hidden from screen readers and take the colour of the text around them.
# They and the spans of highlighted code are most of a page's nodes, and so most of axe's time:
# the glyphs go, and one code token of each kind stays.
LIGHTEN = """() => {
  const drawn = [...document.querySelectorAll(".katex-base")];
  drawn.map(part => part.getBoundingClientRect()).forEach(({width, height}, i) => {
    drawn[i].style.cssText = `width: ${width}px; height: ${height}px`;
    drawn[i].replaceChildren();
  });
  document.querySelectorAll(".katex-mathml > math").forEach(math => math.replaceChildren());
  const seen = new Set();
  document.querySelectorAll("pre span:not(.sl-line)").forEach(token => {
    if (seen.has(token.className)) token.replaceWith(token.textContent);
    seen.add(token.className);
  });
  document.body.normalize();
}"""
AUDIT = """async rules => {
  const options = {resultTypes: ["violations"], preload: false, ...(rules && {runOnly: rules})};
  return (await axe.run(document, options)).violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .flatMap(({id, nodes}) => nodes.slice(0, 4).map(({html, any}) =>
      `${id}: ${html.slice(0, 120)} ${any[0]?.message ?? ""}`));
}"""
DEPEND_ON_THE_THEME = ["color-contrast", "link-in-text-block"]


def unfold(page):
    lay_out_all(page)
    page.add_style_tag(content="* { transition: none !important }")
    page.evaluate(UNFOLD)


def faults(page):
    for script in (LIGHTEN, AXE):
        page.evaluate(script)
    found = page.evaluate(AUDIT, None)
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    return found + [f"dark, {fault}" for fault in page.evaluate(AUDIT, DEPEND_ON_THE_THEME)]
