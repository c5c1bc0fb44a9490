// Spreads each topic of _ext/storyboard.py over slides, once formulas and fonts have their size.
window.slLayOut = (() => {
  "use strict";
  // Pixels of a 960 × 540 slide, which are the points of the usual presentation programs.
  const LARGEST = 26, COMFORTABLE = 23, SQUEEZED = 21, FLOOR = 18;
  const PARTS = ":scope > .sl-block:not([data-kind=reading]), :scope > div > table > tbody > tr";
  const bodyOf = slide => slide.querySelector(".sl-body");

  function fits(slide, size) {
    const body = bodyOf(slide);
    body.style.fontSize = `${size}px`;
    return body.scrollHeight <= body.clientHeight && body.scrollWidth <= body.clientWidth;
  }

  function continuation(slide) {
    const next = slide.cloneNode(false);
    next.removeAttribute("id");
    next.append(slide.querySelector("header").cloneNode(true), bodyOf(slide).cloneNode(false));
    slide.after(next);
    return next;
  }

  // Moves the last steps of a box, or the last rows of a table, to a copy, which it returns.
  function divide(slide, block) {
    const parts = [...block.querySelectorAll(PARTS)];
    if (parts.length < 2) return null;
    const rest = block.cloneNode(true), copies = [...rest.querySelectorAll(PARTS)];
    const remove = (parent, selector) => parent.querySelectorAll(selector).forEach(n => n.remove());
    remove(rest, ":scope > :is(p, template)");
    remove(block, ":scope.sl-tabular > [data-kind=reading]");
    do parts.pop().remove(); while (parts.length > 1 && !fits(slide, COMFORTABLE));
    copies.slice(0, parts.length).forEach(copy => copy.remove());
    block.classList.add("sl-unfinished");
    rest.classList.add("sl-continued");
    return rest;
  }

  // A block starts a new slide rather than be divided. Type is squeezed to save a last short one.
  function paginate(slide) {
    const waiting = [...bodyOf(slide).children];
    if (fits(slide, COMFORTABLE)) return;
    bodyOf(slide).replaceChildren();
    while (waiting.length) {
      const block = bodyOf(slide).appendChild(waiting.shift());
      if (fits(slide, COMFORTABLE)) continue;
      const alone = !block.previousElementSibling;
      const whole = slide.dataset.layout === "question" || (alone && block.matches(".sl-tabular"));
      if ((alone || !waiting.length) && fits(slide, whole ? FLOOR : SQUEEZED)) continue;
      const rest = alone ? divide(slide, block) : block;
      if (rest) waiting.unshift(rest);
      if (!alone) block.remove();
      if (waiting.length) slide = continuation(slide);
    }
  }

  function fit(slide) {
    let size = LARGEST;
    while (!fits(slide, size) && size > FLOOR) size -= 1;
  }

  // An explorer is fitted with its longest sentence, so that no slider can make it overflow.
  function fitExplorer(slide) {
    const figure = slide.querySelector("[data-explorer]");
    const {frames, pool} = window.slScenes?.[figure.dataset.explorer] ?? {};
    if (!frames) {  // the scenes did not come: the lecture goes on with the still figure
      const src = figure.dataset.scenes.replace(/\.js\?.*/, ".svg");
      figure.replaceWith(Object.assign(new Image(), {src, alt: slide.querySelector("h2").innerText}));
      return;
    }
    const longest = frames.map(([i]) => pool[i]).reduce((a, b) => b.length > a.length ? b : a);
    figure.dataset.panels = frames[0].length - 1;
    for (const scale of [1.5, 1.4, 1.3, 1.2]) {
      figure.style.setProperty("--sl-scale", scale);
      figure.dispatchEvent(new Event("input"));
      figure.querySelector(".sl-sentence").textContent = longest;
      if (fits(slide, SQUEEZED) || fits(slide, FLOOR)) break;
    }
    figure.dispatchEvent(new Event("input"));
  }

  return root => {
    for (const block of root.querySelectorAll(".sl-tabular:has(> p, > .sl-block)")) {
      const narrow = block.querySelector("table").offsetWidth < 0.55 * block.offsetWidth;
      block.classList.toggle("sl-beside", narrow);
    }
    for (const slide of [...root.children]) {
      if (!["title", "figure", "explorer"].includes(slide.dataset.layout)) paginate(slide);
    }
    for (const slide of root.children) {
      (slide.dataset.layout === "explorer" ? fitExplorer : fit)(slide);
      // No slide opens empty.
      const first = bodyOf(slide).firstElementChild;
      first.classList.remove("fragment");
      first.querySelector(":scope.sl-box > .sl-block")?.classList.remove("fragment");
    }
  };
})();
