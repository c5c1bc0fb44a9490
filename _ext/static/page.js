// What every page of the book needs.
(() => {
  "use strict";

  // A formula that scrolls must be within reach of the keyboard. The others are not worth a stop.
  const watcher = new ResizeObserver(entries => {
    for (const box of new Set(entries.map(({target}) => target.closest(".katex-display")))) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  });
  for (const box of document.querySelectorAll(".katex-display, .katex-display > .katex")) {
    watcher.observe(box);
  }
})();
