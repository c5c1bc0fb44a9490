"""A chapter is laid out and loaded as it is read. Jumps, themes and printing must not show it."""

import io

import pytest
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from _ext.figures import with_dark_colors
from tests.site.test_pages import parsed
from tools.browser import lay_out_all, visit

CHAPTER = "chapters/07-intervalles.html"
# Safari neither defers sections nor holds the text still.
AS_SAFARI = "* { content-visibility: visible !important; overflow-anchor: none !important }"
TOP = "node => node.getBoundingClientRect().top"


def assert_at_the_top(page, anchor):
    page.wait_for_timeout(600)  # for whatever would move it
    assert 40 < page.locator(f"[id='{anchor}']").evaluate(TOP) < 90, anchor


@pytest.mark.parametrize("safari", [False, True])
def test_jumps_land_on_their_anchor(phone, site, safari):
    article = parsed(site / CHAPTER).article
    after_explorer = article.select(".sl-explorer")[-1].find_next("section")["id"]
    after_figure = article.select("figure:not([data-explorer])")[-1].find_next("section")["id"]
    equations = [node["id"] for node in article.select("div.math[id]")]
    folded = [node["id"] for node in article.select("details div.math[id]")]
    if safari:
        phone.add_init_script(
            f"const sheet = new CSSStyleSheet(); sheet.replaceSync('{AS_SAFARI}');"
            "document.adoptedStyleSheets = [sheet];"
        )
    visit(phone, f"{(site / CHAPTER).as_uri()}#{after_figure}")
    assert_at_the_top(phone, after_figure)
    for anchor in (after_explorer, equations[-1], *folded[:1], equations[0]):
        phone.evaluate("anchor => { location.hash = anchor }", anchor)
        assert_at_the_top(phone, anchor)
    expect(phone.locator("[data-explorer]").last).to_contain_class("sl-live")


def test_the_end_a_reload_and_the_way_back_to_the_top(phone, base_url):
    visit(phone, base_url + CHAPTER)
    link = phone.get_by_role("link", name="Haut de page")
    expect(link).to_be_hidden()
    phone.keyboard.press("End")
    phone.wait_for_timeout(600)
    expect(phone.locator(".prev-next-area")).to_be_in_viewport()

    heading = phone.locator("article h2").nth(4)
    heading.evaluate("node => node.scrollIntoView()")
    phone.wait_for_timeout(300)
    top = heading.evaluate(TOP)
    phone.reload()
    phone.wait_for_timeout(600)
    assert heading.evaluate(TOP) == pytest.approx(top, abs=30)

    box, bar = link.bounding_box(), phone.locator(".bd-header-article").bounding_box()
    assert bar["y"] <= box["y"] and box["y"] + box["height"] <= bar["y"] + bar["height"]
    phone.touchscreen.tap(box["x"] + 20, box["y"] + 20)  # link.tap() would scroll first
    expect(phone.locator("article h1")).to_be_in_viewport()
    phone.locator("article h2").nth(1).scroll_into_view_if_needed()  # which changes the heights
    phone.wait_for_timeout(300)
    phone.go_back()
    phone.wait_for_timeout(600)
    assert heading.evaluate(TOP) == pytest.approx(top, abs=30)


def test_a_wide_formula_scrolls_by_the_keyboard(phone, base_url):
    phone.set_viewport_size({"width": 280, "height": 844})
    visit(phone, base_url + CHAPTER)
    lay_out_all(phone)
    wide = phone.locator(".katex-display[tabindex='0']:not(details *, [hidden] *)").first
    wide.press("ArrowRight")
    expect(wide).not_to_have_js_property("scrollLeft", 0)
    phone.set_viewport_size({"width": 1200, "height": 844})
    expect(phone.locator(".katex-display[tabindex]")).to_have_count(0)


def is_dark(image):
    image.evaluate("image => { image.scrollIntoView({block: 'center'}); return image.decode() }")
    image.page.wait_for_timeout(400)
    picture = Image.open(io.BytesIO(image.screenshot())).convert("L")
    darkest, lightest = picture.getextrema()
    assert lightest - darkest > 150  # something is drawn
    return picture.resize((1, 1)).getpixel((0, 0)) < 128


def test_a_figure_keeps_its_room_and_follows_the_theme(phone, site):
    visit(phone, (site / CHAPTER).as_uri())
    image = phone.locator("figure:not([data-explorer]) img").last
    assert image.evaluate("image => image.naturalWidth") == 0
    height = image.evaluate("image => image.offsetHeight")
    assert not is_dark(image)
    phone.locator(".theme-switch-button").tap()
    assert is_dark(image)
    assert image.evaluate("image => image.offsetHeight") == height > 100
    phone.emulate_media(media="print")
    assert not is_dark(image)


def test_a_hollow_marker_shows_in_the_dark(phone, tmp_path):
    figure, drawing = Figure(figsize=(1, 1)), io.StringIO()
    ax = figure.subplots()
    ax.plot(0, 0, "o", color="black", markerfacecolor="white", markersize=30, markeredgewidth=4)
    ax.set_axis_off()
    figure.savefig(drawing, format="svg")
    (tmp_path / "a.svg").write_text(with_dark_colors(drawing.getvalue()), encoding="utf-8")
    (tmp_path / "a.html").write_text('<img src="a.svg"><img src="a.svg#dark">', encoding="utf-8")
    phone.goto((tmp_path / "a.html").as_uri())
    assert [is_dark(image) for image in phone.locator("img").all()] == [False, True]


def test_printing_an_unread_page(phone, site):
    """Every section, every figure, and the code that the screen folds."""
    visit(phone, (site / "chapters/05-greenwood.html").as_uri())
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(phone.pdf())).pages)
    assert text.count("show_table") >= phone.locator(".sl-plumbing").count() > 0
    for caption in phone.locator("figcaption .caption-number").all_text_contents():
        assert "".join(caption.split()) in "".join(text.split())
    assert phone.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    expect(phone.locator(".sl-plumbing[open]")).to_have_count(0)
