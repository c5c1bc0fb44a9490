// What every page of the book needs.
import "./page/landing.js";

(() => {
  "use strict";
  const SCROLLING = "article :is(.katex-display, .highlight > pre, .cell_output > .output, "
    + ".pst-scrollable-table-container)";

  // What scrolls must be within reach of the keyboard; the rest is not worth a stop. An observer
  // only hears of what is laid out, where measuring each box would lay out the whole chapter.
  const watcher = new ResizeObserver(entries => {
    for (const box of new Set(entries.map(({target}) => target.closest(SCROLLING)))) {
      if (box?.scrollWidth > box?.clientWidth) box.tabIndex = 0;
      else box?.removeAttribute("tabindex");
    }
  });
  for (const box of document.querySelectorAll(`${SCROLLING}, .katex-display > .katex`)) {
    watcher.observe(box);
  }

  for (const image of document.querySelectorAll("img.sl-plot")) {
    const mark = () => image.classList.toggle("sl-loaded", image.naturalWidth > 0);
    image.addEventListener("load", mark);
    mark();
  }

  // Paper neither scrolls nor unfolds.
  const opened = [];
  addEventListener("beforeprint", () => {
    for (const image of document.images) image.loading = "eager";
    opened.push(...document.querySelectorAll(".sl-plumbing:not([open])"));
    for (const fold of opened) fold.open = true;
  });
  addEventListener("afterprint", () => {
    for (const fold of opened.splice(0)) fold.open = false;
  });
})();
