"""The search: what its index holds, what comes first, and where a result lands."""

import gzip
import json
import re
from urllib.parse import urlencode

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from _ext import passages
from _ext.mathematics import typeset
from _ext.search import INDEX
from tests.site import axe

# A query, and what the first result's title holds.
FIRST = {
    "Schoenfeld": "Les résidus de Schoenfeld",
    "residus": "Les résidus de Schoenfeld",
    "RÉSIDU": "Les résidus de Schoenfeld",
    "schœnfeld": "Les résidus de Schoenfeld",
    "schoenf": "Les résidus de Schoenfeld",
    "shoenfeld": "Les résidus de Schoenfeld",
    "grenewood": "5. La formule de Greenwood",
    "ex aequo": "Les ex æquo",
    "l'estimateur de kaplan meier": "3. L’estimateur de Kaplan-Meier",
    "logrank": "Le test du log-rank",
    "censures a droite": "La censure à droite",
    "chapitre 7": "7. Intervalles",
    "ties": "Les ex æquo",
    "right censoring": "La censure à droite",
    "life tables": "2. La table actuarielle",
    "RMST": "La moyenne restreinte",
    "restricted mean": "La moyenne restreinte",
    "hazard ratio": "Des risques proportionnels",
    "basehaz": "Modèle de Cox",
    "coxph": "Deux sorties de R",
    "installer": "Installer les carnets",
}


@pytest.fixture(scope="module")
def index(site):
    script = (site / INDEX).read_text(encoding="utf-8")
    return json.loads(script[script.index("{") : script.rindex("}") + 1])


def search(page, root, query):
    page.goto(f"{root}search.html?{urlencode({'q': query})}")
    expect(page.locator(".search-summary")).to_contain_text(
        re.compile("terminée|Aucun"), timeout=60_000
    )


def ask(page, query):
    page.locator(".sl-search input").fill(query)
    page.keyboard.press("Enter")
    return page.locator("ul.search li > a").all_inner_texts()


def test_what_comes_first_offline(phone, site, index):
    phone.context.set_offline(True)
    search(phone, f"{site.as_uri()}/", "cox")
    first = {query: "".join(ask(phone, query)[:1]) for query in FIRST}
    assert {query: title for query, title in first.items() if FIRST[query] not in title} == {}

    assert ["left censoring", "censure à gauche"] in index["lexicon"]
    assert ["force of mortality", "risque instantané"] in index["lexicon"]
    for english, french in index["lexicon"]:
        ask(phone, english)
        assert french in phone.inner_text(".search-summary"), english


@pytest.mark.parametrize("served", [True, False])
def test_a_result_lands_on_its_word(phone, site, base_url, served):
    root = base_url if served else f"{site.as_uri()}/"
    search(phone, root, "Slutsky")
    expect(phone.locator("ul.search .context mark").first).to_have_text("Slutsky")
    links = phone.locator("ul.search a[href^='chapters/']").evaluate_all("a => a.map(x => x.href)")
    for link in links[served:4:2]:
        phone.goto(link)
        phone.evaluate("document.fonts.ready")
        seen = """() => [...document.querySelectorAll("mark.sl-found")].some(mark => {
          const {x, y, width, height} = mark.getBoundingClientRect();
          return document.elementFromPoint(x + width / 2, y + height / 2) === mark;
        })"""
        phone.wait_for_function(seen)
        assert "mots=" not in phone.url
    assert len(links) >= 4


def test_an_address_never_unfolds_an_answer(phone, site, base_url):
    html = BeautifulSoup((site / "exercises/examen.html").read_bytes(), "html.parser")
    solution = html.select(".sl-solution")[0]
    words = " ".join(re.findall(r"\w{6,}", solution.get_text(" "))[:30])
    anchor = solution.find_parent("section")["id"]
    phone.goto(f"{base_url}exercises/examen.html?{urlencode({'mots': words})}#{anchor}")
    expect(phone.locator("mark.sl-found").first).to_be_visible()
    expect(phone.locator(".sl-solution[open], .sl-solution mark")).to_have_count(0)


def test_the_page(phone, base_url):
    hostile = '<img src=x onerror="alert(1)">'
    search(phone, base_url, f"zzzz{'<>' * 3}")
    expect(phone.locator(".search-summary")).to_have_text("Aucun résultat pour « zzzz<><><> ».")
    expect(phone.locator(".sl-advice a")).to_be_visible()
    for query in (hostile, "(*[\\", "le", "constructor __proto__", "a" * 5000):
        ask(phone, query)
        assert phone.locator(".sl-search img").count() == 0
        assert phone.locator("html").evaluate("node => node.scrollWidth - node.clientWidth") <= 1

    assert "Schoenfeld" in ask(phone, "schoenfeld zzzz")[0]
    expect(phone.locator(".search-summary")).to_contain_text("Aucune ne contient tous ces mots")

    phone.locator(".sl-search input").fill("variance")  # no Enter
    expect(phone).to_have_url(f"{base_url}search.html?q=variance")
    shown = phone.locator("ul.search li").count()
    phone.get_by_role("button", name="Afficher la suite").click()
    expect(phone.locator("ul.search li > a").nth(shown)).to_be_focused()
    assert axe.faults(phone) == []


def test_the_magnifier_is_beside_the_text_and_only_the_search_loads_the_index(phone, base_url):
    requests = []
    phone.on("request", lambda request: requests.append(request.url))
    phone.goto(f"{base_url}index.html")
    phone.locator(".bd-header-article .search-button").tap()
    icon, field = (
        phone.locator(f"#pst-search-dialog {part}").bounding_box()
        for part in (".fa-magnifying-glass", "input")
    )
    assert icon["width"] > 0 and icon["x"] + icon["width"] <= field["x"]
    assert [url for url in requests if re.search("search-?index", url)] == []


def test_a_failed_load_is_reported(browser, base_url):
    page = browser.new_page()
    page.route("**/search-index.js*", lambda route: route.abort())
    page.goto(f"{base_url}search.html?q=cox")
    expect(page.locator(".search-summary")).to_contain_text("n’a pas pu être chargé")
    page.close()


def test_the_index_is_light_and_holds_no_tex_and_no_answer(site, index):
    assert len(gzip.compress((site / INDEX).read_bytes(), 6)) < 10_000 * len(index["pages"])
    assert not (site / "searchindex.js").exists()
    found = [section for page in index["pages"].values() for section in page]
    prose = "\n".join(line for section in found for line in [section["title"], *section["text"]])
    assert re.findall(r".{0,20}\\[a-zA-Z(\[].{0,20}", prose) == []

    for page in ("exercises/examen", "exercises/feuille-2", "chapters/05-greenwood"):
        html = BeautifulSoup((site / f"{page}.html").read_bytes(), "html.parser")
        indexed = json.dumps(index["pages"][page], ensure_ascii=False)
        assert all(html.find(id=section["anchor"]) for section in index["pages"][page])
        answers = html.select(".sl-hint, .sl-diagnosis, .sl-correction, .sl-solution, fieldset")
        texts = [text.strip() for node in answers for text in node.find_all(string=True)]
        long = [text for text in texts if len(text) > 70]
        assert long and [text for text in long if text in indexed] == []


@pytest.mark.parametrize(
    ("tex", "shown"),
    [
        (r"\hat S(t_j)\le 1", "Ŝ(tⱼ) ≤ 1"),
        (r"\sigma^2", "σ²"),
        (r"\frac{d}{n}", "[formule]"),
        (r"\sqrt{n}", "[formule]"),
        (r"e^{\beta}", "[formule]"),
    ],
)
def test_a_formula_is_shown_rightly_or_not_at_all(tex, shown):
    formula = rf'<span class="math notranslate nohighlight">\({tex}\)</span>'
    html = typeset(f"<article><p>Soit {formula}, puis.</p></article>", "")
    assert passages.text(passages.read_article(html)) == f"Soit ⟦{shown}⟧, puis."
