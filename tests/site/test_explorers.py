"""Every explorer of the built site, with no kernel and no network."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from survlib.course import content
from tools.browser import visit

PLACES = [
    (name, path.stem)
    for path in sorted((Path(__file__).parents[2] / "chapters").glob("*.md"))
    for name in re.findall(
        r"^```\{explorer\} (\S+)", path.read_text(encoding="utf-8"), re.MULTILINE
    )
]


def open_explorer(page, site, name):
    visit(page, (site / "chapters" / f"{dict(PLACES)[name]}.html").as_uri())
    page.context.set_offline(True)
    root = page.locator(f"#explorateur-{name}.sl-explorer")
    expect(root.locator(".sl-panels > div > svg").first).to_be_visible()
    return root


def test_every_explorer_has_one_place_in_the_book():
    assert sorted(name for name, _ in PLACES) == sorted(content.names("explorers"))


@pytest.mark.parametrize("name", dict(PLACES))
def test_every_control_changes_the_figure(phone, site, name):
    root = open_explorer(phone, site, name)
    panels = root.locator(".sl-panels")
    for control in root.locator(".sl-controls :is(input, select)").all():
        assert control.evaluate("control => control.labels[0].textContent")
        start, pictures, values = control.input_value(), [], []
        for key in ("Home", "End"):
            control.press(key)
            pictures.append(panels.inner_html())
            values.append(control.get_attribute("aria-valuetext"))
        assert pictures[0] != pictures[1] and "NaN" not in "".join(pictures)
        if control.get_attribute("type") == "range":
            assert values[0] != values[1] == control.locator("+ output").inner_text()
            control.fill(start)
        else:
            control.select_option(start)

    phone.emulate_media(media="print")
    expect(panels).to_be_hidden()
    expect(root.locator(".sl-controls")).to_be_hidden()
    expect(root.locator(".sl-still img")).to_be_visible()
    expect(root.locator("figcaption")).to_be_visible()


def test_the_laboratory_by_touch(phone, site):
    root = open_explorer(phone, site, "laboratoire")
    expect(root.locator(".sl-sentence")).to_contain_text("au-delà de 40 mois")
    slider = root.get_by_label("Suivi médian", exact=True)
    box = slider.bounding_box()
    slider.tap(position={"x": box["width"] - 3, "y": box["height"] / 2})
    expect(slider.locator("+ output")).to_have_text("120 mois")
    expect(root.locator(".sl-sentence")).to_contain_text("à peu près tenue")
    expect(root.locator(".sl-panels > div")).to_have_count(3)
