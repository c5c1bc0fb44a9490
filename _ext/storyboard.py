"""From a chapter's HTML to the topics of its deck. docs/slides.md gives the rules.

A topic is a heading over blocks. The browser, which alone knows their size, spreads them over as
many slides as they need (static/slide-layout.js).
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from bs4 import BeautifulSoup, Tag

from .excerpts import Excerpt

SHOWN, LEFT_OUT = {"sl-slide", "tag_slide"}, {"sl-no-slide", "tag_no-slide"}
KINDS = {
    "proof": "statement",
    "sl-proof": "proof",
    "sl-pitfall": "pitfall",
    "sl-aims": "aims",
    "sl-summary": "summary",
    "admonition": "remark",
    "math": "formula",
    "sl-explorer": "explorer",
    "sl-question": "question",
}
TAGS = {"p": "prose", "ul": "list", "ol": "list", "blockquote": "quotation", "figure": "figure"}
BOXES = {"statement", "proof", "pitfall", "aims", "summary", "remark"}
# A paragraph keeps its end before the first of these, and its beginning after the second.
INTRODUCED = {"formula", "list", "table", "quotation", "code"}
COMMENTED = {"heading", "formula", "table", "figure"}
ABOUT_CODE, CODE_LINES = re.compile(r"\b(code|Python|NumPy)\b"), 17
WORKED_EXAMPLE = re.compile(r"à\s+la\s+main")
SHORTEST_ALONE = 110  # characters of a paragraph that deserves a slide to itself


@dataclass
class Block:
    """What appears at once, or else a box of such steps. The notes are the uncut prose."""

    html: str
    kind: str = "step"
    steps: list["Block"] = field(default_factory=list)
    notes: str = ""
    paused: bool = True
    uncut: str = ""


@dataclass
class Topic:
    title: str
    part: str
    blocks: list[Block]
    layout: str = "flow"
    anchor: str = ""


def classes(tag: Tag) -> set[str]:
    return set(" ".join(tag.get_attribute_list("class")).split())


def find(tag: Tag, selector: str) -> Tag:
    found = tag.select_one(selector)
    if found is None:
        raise LookupError(f"no {selector} in {str(tag)[:80]}")
    return found


def children(tag: Tag) -> list[Tag]:
    return [child for child in tag.children if isinstance(child, Tag)]


def is_image(tag: Tag) -> bool:
    """Alone, or in a paragraph of its own."""
    alone = tag.name == "p" and not tag.text.strip() and len(tag.select("img")) == 1
    return tag.name == "img" or alone


def as_figure(tag: Tag) -> Tag:
    return find(BeautifulSoup(f"<figure>{tag.img or tag}</figure>", "html.parser"), "figure")


def is_listing(tag: Tag) -> bool:
    return "literal-block-wrapper" in classes(tag) or bool(tag.select(":scope > .highlight"))


def contents(parent: Tag) -> Iterator[tuple[str, Tag]]:
    """The kind of each element that may reach a slide. Cells give their figures and tables."""
    for tag in children(parent):
        marks = classes(tag)
        if marks & LEFT_OUT or marks & {"d-print-none", "admonition-title", "sl-proof-title"}:
            continue
        if kind := next((KINDS[name] for name in KINDS if name in marks), None):
            yield kind, tag
        elif "cell" in marks:
            if marks & SHOWN:
                yield from (("code", code) for code in tag.select(".highlight"))
            for output in tag.select(".cell_output figure, .cell_output .sl-table"):
                yield "figure" if output.name == "figure" else "table", output
        elif "sl-dropdown" in marks:
            yield from contents(tag)
        elif is_image(tag):
            yield "figure", as_figure(tag)
        elif is_listing(tag):
            if (marks | classes(parent)) & {*SHOWN, "admonition", "sl-dropdown"}:
                yield "code", tag
        elif "container" in marks:
            for kind, child in contents(tag):
                child["class"] = " ".join(classes(child) | marks & SHOWN)
                yield kind, child
        elif tag.name in TAGS:
            yield TAGS[tag.name], tag
        elif "pst-scrollable-table-container" in marks:
            yield "table", tag


def in_context(items: list[tuple[str, Tag]]) -> list[tuple[str, Tag, str, str]]:
    """Each item, with the kinds of the one before and of the one that it may introduce."""
    kinds = ["heading", *(kind for kind, _ in items), "end"]
    found = []
    for rank, (kind, tag) in enumerate(items):
        before, after = kinds[rank], kinds[rank + 2]
        # Between two tables, a paragraph reads the first if the second has a title.
        if before == after == "table" and items[rank + 1][1].select(":scope > p"):
            after = "end"
        found.append((kind, tag, before, after))
    return found


def code_steps(tag: Tag) -> Iterator[Block]:
    """Cut at its blank lines, so that a listing can run over several slides."""
    for part in re.split(r"\n{2,}", find(tag, "pre").decode_contents().strip()):
        lines = part.split("\n")
        for start in range(0, len(lines), CODE_LINES):
            code = "\n".join(lines[start : start + CODE_LINES])
            yield Block(f'<div class="highlight"><pre>{code}</pre></div>', "code", paused=False)


def is_whole(tag: Tag, within: str) -> bool:
    """Only the prose of sections and of proofs is abridged."""
    return within not in ("section", "proof") or bool(classes(tag) & SHOWN)


def list_steps(tag: Tag, whole: bool) -> Iterator[Block]:
    for rank, item in enumerate(children(tag), start=int(str(tag.get("start", "1")))):
        html = item.decode_contents()
        if not whole and [child.name for child in children(item)] == ["p"]:
            excerpt = Excerpt(find(item, "p"))
            excerpt.keep_opening()
            html = excerpt.html()
        opening = f'ol start="{rank}"' if tag.name == "ol" else "ul"
        notes = "" if whole else item.decode_contents()
        yield Block(f"<{opening}><li>{html}</li></{tag.name}>", notes=notes)


def gives_results(paragraph: Tag) -> bool:
    """It follows a cell, which the deck may leave out, and quotes its numbers."""
    before = paragraph.find_previous_sibling()
    return bool(before and "cell" in classes(before) and paragraph.select(".sl-value"))


def abridge(items: list[tuple[str, Tag]], within: str) -> list[str]:
    """What is shown of each paragraph, last first: one that leans on another brings it along."""
    shown, needed = [], False
    for kind, tag, before, after in reversed(in_context(items)):
        if kind != "prose" or is_whole(tag, within) or before == "pitfall":
            shown.append(str(tag) if kind == "prose" else "")
            needed = False
            continue
        excerpt = Excerpt(tag)
        excerpt.keep_terms()
        if after in INTRODUCED or within == "proof" or needed:
            excerpt.keep_closing()
        if before in COMMENTED or excerpt.kept or gives_results(tag):
            excerpt.keep_opening()
        if after not in INTRODUCED | BOXES:
            excerpt.drop_announcement()
        shown.append(excerpt.html())
        needed = bool(excerpt.kept) and excerpt.sentences[0].leans
    return shown[::-1]


def box(kind: str, tag: Tag) -> Block:
    title = find(tag, ".admonition-title, .sl-proof-title").decode_contents()
    steps = blocks(list(contents(tag)), within=kind)
    for rank, step in enumerate(steps):
        step.paused = rank > 0 and kind in ("proof", "summary")
    return Block(title, "definition" if "definition" in classes(tag) else kind, steps)


def blocks(items: list[tuple[str, Tag]], within: str = "section") -> list[Block]:
    """A formula, a list or a table comes with the paragraph that introduces it."""
    found: list[Block] = []
    lead, notes = "", ""
    texts = abridge(items, within)
    for (kind, tag, before, after), text in zip(in_context(items), texts, strict=True):
        whole = is_whole(tag, within)
        if kind == "prose":
            lead = text
            notes += "" if whole else str(tag)
            if lead and after not in INTRODUCED:
                role = "reading" if before == "table" else "step"
                uncut = lead if tag.text.rstrip().endswith(":") else str(tag)
                found.append(Block(lead, role, notes=notes, uncut=uncut))
                lead, notes = "", ""
            continue
        if kind == "list":
            new = list(list_steps(tag, whole or within == "proof"))
        elif kind == "code":
            new = list(code_steps(tag))
        elif kind in BOXES:
            new = [box(kind, tag)]
        else:
            new = [Block(str(tag), kind)]
        if kind == "code" and lead:  # a listing may need a whole slide
            new.insert(0, Block(lead))
        elif kind in INTRODUCED:
            new[0].html, new[0].paused = lead + new[0].html, True
        new[0].notes = notes + new[0].notes
        found += new
        lead, notes = "", ""
    if found:
        found[-1].notes += notes
    return found


def explorer_topics(root: Tag, part: str) -> list[Topic]:
    """A prediction, the sliders, then the answer."""
    title = find(root, ".sl-heading").decode_contents()
    figure = find(root, "figure")
    caption = find(figure, "figcaption").extract().decode_contents()
    find(figure, ".sl-still").decompose()
    figure["data-prevent-swipe"] = ""
    summary, *answer = children(find(root, "details"))
    predict = find(root, ".sl-predict").decode_contents()
    setting = Block(f'<p class="sl-caption">{caption}</p>', paused=False)
    sliders = Block(f"{figure}{find(root, 'script')}", "explorer", notes=predict)
    reminder = Block(f'<div class="sl-caption">{predict}</div>')
    steps = [Block(str(tag), paused=False) for tag in answer]
    return [
        Topic(title, part, [Block(predict), setting], "prompt"),
        Topic(title, part, [sliders], "explorer"),
        Topic(title, part, [reminder, Block(summary.decode_contents(), "summary", steps)]),
    ]


def question_topics(questions: list[Tag]) -> list[Topic]:
    """The first question that a room can vote on, or else the shortest, then its answer."""

    def key(question: Tag) -> dict[str, Any]:
        return json.loads(str(find(question, "form")["data-key"]))

    def is_vote(question: Tag) -> bool:
        return len(question.select("fieldset")) == 1 and key(question)["kind"] == "choices"

    shortest = min(questions, key=lambda question: len(question.text))
    root = next(filter(is_vote, questions), shortest)
    heading = find(root, ".sl-heading").extract()
    find(heading, "small").decompose()
    title = heading.decode_contents().split(". ", 1)[-1]
    hints = "".join(hint.extract().decode_contents() for hint in root.select(".sl-hint"))
    asked = blocks(list(contents(find(root, ".sl-statement").extract())), within="question")
    for block in asked:
        block.paused = False

    answer = [
        Block(f'<p class="sl-right"><b>{letter}.</b> {option.decode_contents()}</p>')
        for letter in (key(root)["right"][0] if is_vote(root) else "")
        for option in root.select(f'input[value="{letter}"] ~ span')
    ]
    correction = find(root, ".sl-correction")
    answer += blocks(list(contents(correction)), within="question")
    correction.clear()  # it has its own slide, but questions.js expects the element
    form = Block(str(root), "question", notes=hints, paused=False)
    return [
        Topic(title, "Question pour la salle", [*asked, form], "question"),
        Topic(title, "Réponse", answer),
    ]


def flow(items: list[tuple[str, Tag]], title: str, part: str, within: str) -> list[Topic]:
    """A figure or an explorer has slides of its own. What lies between them flows."""
    questions = [tag for kind, tag in items if kind == "question"]
    if questions:  # the prose around them only leads to the exercise sheets
        items = [(kind, tag) for kind, tag in items if kind not in ("question", "prose")]
    topics: list[Topic] = []
    explorers = (tag for kind, tag in items if kind == "explorer")
    for block in blocks(items, within):
        last = topics[-1].blocks[-1] if topics else None
        if block.kind == "explorer":
            topics += explorer_topics(next(explorers), part or title)
            topics[-3].blocks[0].notes = block.notes
        elif block.kind == "figure":
            topics.append(Topic(title, part, [block], "figure"))
        elif block.kind == "reading" and last and last.kind == "table":
            last.steps.append(block)
        elif topics and (topics[-1].title, topics[-1].layout) == (title, "flow"):
            topics[-1].blocks.append(block)
        else:
            topics.append(Topic(title, part, [block]))
    for topic in topics:
        # A paragraph alone on its slide has room to be whole.
        if len(topic.blocks) == 1 and topic.blocks[0].uncut:
            topic.blocks[0].html, topic.layout = topic.blocks[0].uncut, "prompt"
    return topics + (question_topics(questions) if questions else [])


def section_topics(section: Tag, part: str) -> list[Topic]:
    heading = find(section, "h2, h3, h4")
    title = heading.decode_contents()
    cell = section.select_one(":scope > .cell:not(.tag_hide-input)")
    if cell and ABOUT_CODE.search(f"{part} {heading.text}"):
        cell["class"] = " ".join(classes(cell) | SHOWN)
    within = "example" if WORKED_EXAMPLE.search(heading.text) else "section"
    topics = flow(list(contents(section)), title, part, within)
    for inner in section.select(":scope > section"):
        topics += section_topics(inner, part or title)
    return topics


def without_transitions(topics: list[Topic]) -> list[Topic]:
    """A short sentence that would be alone on its slide goes to the notes of the next one."""
    kept, said = [], ""
    for topic in topics:
        first = topic.blocks[0]
        alone = len(topic.blocks) == 1 and first.uncut and topic is not topics[-1]
        if alone and len(BeautifulSoup(first.html, "html.parser").text) < SHORTEST_ALONE:
            said += first.notes or first.html
        else:
            first.notes, said = said + first.notes, ""
            kept.append(topic)
    return kept


def for_a_room(chapter: Tag) -> None:
    """A deck folds no proof, and chooses its one question among all those of the chapter."""
    for fold in chapter.select(".sl-second-reading"):
        title = find(fold, "summary")
        title.name, title["class"] = "p", "sl-proof-title"
        find(title, ":scope > small").decompose()
        fold.unwrap()
    if tally := chapter.select_one(".sl-tally"):
        tally.insert_after(*(question.extract() for question in chapter.select(".sl-question")))


def storyboard(chapter: Tag) -> list[Topic]:
    """Everything after the title slide."""
    for_a_room(chapter)
    items = list(contents(chapter))
    aims = next((rank for rank, (kind, _) in enumerate(items) if kind == "aims"), len(items))
    opening = flow(items[:aims], "Pour commencer", "", "opening")
    opening += flow(items[aims:], "Objectifs et prérequis", "", "opening")
    rest: list[Topic] = []
    plan = ""
    for rank, section in enumerate(chapter.select(":scope > section"), start=1):
        title = find(section, "h2").decode_contents()
        if topics := without_transitions(section_topics(section, "")):
            topics[0].anchor = f"section-{rank}"
            plan += f'<li><a href="#/section-{rank}">{title}</a></li>'
            rest += topics
    outline = [Topic("Plan", "", [Block(f"<ul>{plan}</ul>")], "plan")] if plan else []
    return opening + outline + rest
