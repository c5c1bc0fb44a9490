"""Each chapter's deck, against its page and in a browser."""

import re
from copy import copy
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from _ext.excerpts import Excerpt, split
from _ext.storyboard import storyboard
from tests.site.test_pages import ENGLISH, PAGES, READ_PAGE, parsed

DECKS = [Path(name).name for name in PAGES if name.startswith("chapters/")]
MODEL = "05-greenwood"
# On a slide 540 pixels high. The labels of a drawing may be smaller than the text.
FLOOR, DRAWING_FLOOR = 18, 14
FAULTS = """([floor, drawingFloor]) => {
  const slide = Reveal.getCurrentSlide(), body = slide.querySelector(".sl-body");
  const frame = slide.getBoundingClientRect(), found = [];
  if (body.scrollHeight > body.clientHeight + 1) found.push("too tall");
  if (body.scrollWidth > body.clientWidth + 1) found.push("too wide");
  for (const node of slide.querySelectorAll(":not(.katex *, path, svg svg)")) {
    const box = node.getBoundingClientRect();
    if (!box.height) continue;
    if (box.top < frame.top - 1 || box.bottom > frame.bottom + 1
        || box.left < frame.left - 1 || box.right > frame.right + 1) {
      found.push(`outside: ${node.localName}`);
    }
    if (![...node.childNodes].some(child => child.data?.trim())) continue;
    const size = parseFloat(getComputedStyle(node).fontSize) * node.currentCSSZoom;
    if (size < (node.closest(".sl-panels") ? drawingFloor : floor)) found.push(`${size}px`);
  }
  return [...new Set(found)].map(fault => `slide ${Reveal.getIndices().h + 1}: ${fault}`);
}"""
EVERY_FAULT = f"""floors => Reveal.getSlides().flatMap((_, i) => {{
  Reveal.slide(i);
  return ({FAULTS})(floors);
}})"""


@pytest.fixture
def screen(phone):
    phone.set_viewport_size({"width": 1280, "height": 720})
    return phone


def open_deck(page, url):
    page.goto(url, timeout=120_000)
    page.locator(".sl-waiting").wait_for(state="detached", timeout=120_000)


def go_to(page, element):
    element.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h)")
    return position(page)


def position(page):
    return page.evaluate("Reveal.getIndices().h")


def faults(page, script=FAULTS):
    return page.evaluate(script, [FLOOR, DRAWING_FLOOR])


def words(tag):
    return re.sub(r"[\s#]", "", tag.text)


@pytest.mark.parametrize("name", DECKS)
def test_the_deck_holds_the_chapter(site, name):
    article = parsed(site / "chapters" / f"{name}.html").article
    assert article.select_one(".sl-slides a")["href"] == f"../slides/{name}.html"
    deck = copy(parsed(site / "slides" / f"{name}.html"))
    for link in deck.select("a[href^='..']"):
        url = urlsplit(link["href"])
        target = parsed((site / "slides" / unquote(url.path)).resolve())
        assert not url.fragment or target.find(id=unquote(url.fragment)), url
    for link in deck.select("a[href]:not([href^='..'], [href^='https:'])"):
        assert deck.find(id=link["href"].removeprefix("#/")), link

    for notes in deck.select("template"):
        notes.decompose()
    text = words(deck)
    wanted = (
        ":is(div.admonition, .sl-dropdown) > :not(.sl-dropdown, summary, .admonition), "
        "h1, h2, h3, div.math, figcaption, caption, .sl-table, .sl-predict, "
        ".sl-explorer details > *"
    )
    elsewhere = ":is(.sl-question, .sl-no-slide, .tag_no-slide) *, .sl-no-slide"
    tags = article.select(f":is({wanted}):not({elsewhere})")
    assert [tag.text for tag in tags if words(tag) not in text] == []
    images = article.select(f"img:not(.sl-explorer *, {elsewhere})")
    assert [image["src"] for image in deck.select("img")] == [image["src"] for image in images]
    assert len(deck.select("[data-explorer]")) == len(article.select("[data-explorer]"))


@pytest.mark.parametrize("name", DECKS)
def test_the_deck_on_a_screen(screen, base_url, name):
    requests = []
    screen.on("request", lambda request: requests.append(request.url))
    open_deck(screen, f"{base_url}slides/{name}.html")
    assert faults(screen, EVERY_FAULT) == []
    assert screen.locator(".math:not(:has(.katex math))").all_text_contents() == []
    assert screen.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    screen.evaluate("document.querySelector('.aria-status').replaceChildren()")
    text = screen.evaluate(READ_PAGE)
    assert ENGLISH.findall(text) + re.findall(r"slide|Resume|\$|\\[a-zA-Z(\[]", text) == []

    for explorer in screen.locator("[data-explorer]").all():
        here = go_to(screen, explorer)
        panels = explorer.locator(".sl-panels")
        for control in explorer.locator("input, select").all():
            start, pictures = control.input_value(), []
            for keys in (["Home"], ["End", "ArrowRight"]):
                for key in keys:
                    control.press(key)
                pictures.append(panels.inner_html())
                assert faults(screen) == []
            assert pictures[0] != pictures[1] and position(screen) == here
            control.evaluate("(control, start) => { control.value = start }", start)

    form = screen.locator("form[data-question]")
    here = go_to(screen, form)
    answer = """(form, response) => {
      for (const box of form.querySelectorAll("input")) box.checked = response.includes(box.value);
      form.requestSubmit();
    }"""
    key = form.evaluate("form => JSON.parse(form.dataset.key)")
    if key["kind"] == "choices" and len(key["right"]) == 1:
        for _, letter in key["mistakes"]:
            form.evaluate(answer, letter)
            expect(form.locator(".sl-verdict .sl-diagnosis")).to_be_visible()
            assert faults(screen) == []
        form.evaluate(answer, key["right"][0])
    else:
        for field, value in zip(form.locator("input").all(), key["right"], strict=True):
            field.fill(str(value))
        form.get_by_role("button", name="Vérifier").click()
    expect(form.get_by_role("status")).to_contain_text("C’est juste")
    form.get_by_role("button", name="Voir la correction").click()
    assert position(screen) == here + 1
    expect(screen.locator("section.present")).to_contain_text("Correction.")
    assert screen.evaluate("localStorage.length") == 0
    assert [url for url in requests if not url.startswith((base_url, "data:"))] == []


def test_a_lecture_from_a_folder(screen, site):
    screen.context.set_offline(True)
    open_deck(screen, (site / "slides" / f"{MODEL}.html").as_uri())
    screen.keyboard.press("?")
    expect(screen.get_by_role("dialog")).to_contain_text("Plein écran")
    screen.keyboard.press("Escape")

    proof = screen.locator("[data-kind=proof]", has_text="la covariance cherchée")
    here, steps = go_to(screen, proof), proof.locator("> .sl-block:visible")
    expect(steps).to_have_count(1)
    screen.keyboard.press("ArrowRight")
    expect(steps).to_have_count(2)
    assert position(screen) == here

    go_to(screen, screen.locator("#fig-greenwood-queue"))
    with screen.expect_popup() as opened:
        screen.keyboard.press("s")
    screen.keyboard.press("ArrowRight")
    notes = opened.value.locator("main")
    expect(notes).to_contain_text("quand la courbe tombe à 0")
    expect(notes.locator(".katex-html").first).to_be_visible()
    assert "\\(" not in notes.inner_text()

    slider = screen.get_by_label("Temps de lecture")
    here, start = go_to(screen, slider), slider.input_value()
    slider.press("PageDown")
    assert (position(screen), slider.input_value()) == (here + 1, start)
    go_to(screen, slider)
    slider.press("Escape")
    screen.keyboard.press("ArrowRight")
    assert (position(screen), slider.input_value()) == (here + 1, start)

    extra = "<p style='font-size: 12px; height: 600px'>Trop</p>"
    screen.locator(".present .sl-body").evaluate("(body, html) => body.innerHTML += html", extra)
    assert [fault.split(": ")[1] for fault in faults(screen)] == ["too tall", "outside", "12px"]


def fragment(html):
    return BeautifulSoup(html, "html.parser").find()


def test_where_sentences_end():
    paragraph = fragment(
        "<p><strong>Un.</strong> Voir <a>Gill et al. (1980)</a>, si a &lt; b. "
        "On lit : « Oui. Non. » <span>\\(x\\).</span> Et puis ? Fin</p>"
    )
    assert [sentence.text for sentence in split(paragraph)] == [
        "Un.",
        "Voir Gill et al. (1980), si a &lt; b.",
        "On lit : « Oui. Non. »",
        "\\(x\\).",
        "Et puis ?",
        "Fin",
    ]


def test_a_cut_is_marked():
    first, middle, last = (f"{word}{' mot' * 40}." for word in ("Début", "Milieu", "Fin"))
    excerpt = Excerpt(fragment(f"<p>{first} {middle} {last}</p>"))
    excerpt.keep_opening()
    excerpt.keep_closing()
    assert fragment(excerpt.html()).text == f"{first} […] {last}"


def test_authors_have_the_last_word():
    chapter = fragment("""<section><h1>Titre</h1><section><h2>Section</h2>
      <p>Ouverture.</p><p>Commentaire.</p>
      <div class="sl-slide container"><p>Voulu.</p></div>
      <div class="sl-no-slide container"><div class="math">Écarté.</div></div>
      <div class="cell"><div class="highlight"><pre>ordinaire</pre></div></div>
      <div class="cell tag_slide"><div class="highlight"><pre>code</pre></div></div>
      <div class="cell tag_no-slide"><div class="cell_output"><figure></figure></div></div>
    </section></section>""")
    _, topic = storyboard(chapter)
    assert [fragment(block.html).text for block in topic.blocks] == ["Ouverture.", "Voulu.", "code"]
    assert "Commentaire." in topic.blocks[1].notes


def test_results_are_shown_and_transitions_are_only_said():
    chapter = fragment("""<section><h1>Titre</h1><section><h2>Section</h2><p>Traçons.</p>
      <div class="cell"><div class="cell_output"><figure></figure></div></div>
      <p>Lecture.</p><p>Aparté.</p><div class="cell"></div>
      <p>Total <span class="sl-value">3</span>.</p>
    </section></section>""")
    _, figure, comment = storyboard(chapter)
    assert figure.layout == "figure" and "Traçons." in figure.blocks[0].notes
    assert [fragment(block.html).text for block in comment.blocks] == ["Lecture.", "Total 3."]


def test_a_section_on_code_shows_its_first_cell():
    chapter = fragment("""<section><h1>Titre</h1><section><h2>De la formule au code</h2>
      <div class="cell docutils"><div class="highlight"><pre>premier</pre></div></div>
      <div class="cell docutils"><div class="highlight"><pre>second</pre></div></div>
    </section></section>""")
    _, topic = storyboard(chapter)
    assert [fragment(block.html).text for block in topic.blocks] == ["premier"]
