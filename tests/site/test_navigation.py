import pytest
from playwright.sync_api import expect

from tools.browser import visit

CHAPTER = "chapters/05-greenwood.html"


@pytest.fixture(params=["sub-path", "file"])
def root(request, site, base_url):
    return base_url if request.param == "sub-path" else f"{site.as_uri()}/"


def test_the_phone_menu_leads_to_a_chapter(phone, root):
    visit(phone, f"{root}index.html")
    link = phone.locator("dialog[open]").get_by_role("link", name="Greenwood")
    expect(link).to_have_count(0)
    phone.locator("button.primary-toggle").tap()
    link.tap()
    expect(phone.locator("article h1")).to_contain_text("Greenwood")
    expect(phone.locator(".katex-html").first).to_be_attached()


def test_the_theme_follows_the_system_even_without_storage(phone, base_url):
    phone.add_init_script(
        "Object.defineProperty(window, 'localStorage',"
        " {configurable: true, get() { throw new DOMException('', 'SecurityError') }})"
    )
    phone.emulate_media(color_scheme="dark")
    visit(phone, base_url + CHAPTER)
    expect(phone.locator("html")).to_have_attribute("data-theme", "dark")
