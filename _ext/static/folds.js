// What is folded must not be lost: an address inside a fold opens it, and so does printing.
(() => {
  "use strict";

  function reveal(hash) {
    let target;
    try {
      target = document.getElementById(decodeURIComponent(hash.slice(1)));
    } catch {
      return;  // a stray "%" names no element
    }
    let fold = target?.parentElement.closest("details:not([open])");
    if (!fold) return;
    for (; fold; fold = fold.parentElement.closest("details:not([open])")) fold.open = true;
    target.scrollIntoView();
  }

  reveal(location.hash);
  addEventListener("hashchange", () => reveal(location.hash));
  // A link to the address already shown changes no hash.
  document.addEventListener("click", ({target}) => {
    if (target.closest("a")?.href === location.href) reveal(location.hash);
  });

  // Only the course's own text: hints, corrections and explorers' answers stay as they are.
  const openedForPrint = new Set();
  addEventListener("beforeprint", () => {
    for (const fold of document.querySelectorAll(".sl-dropdown, .sl-second-reading")) {
      if (!fold.open) openedForPrint.add(fold);
      fold.open = true;
    }
  });
  addEventListener("afterprint", () => {
    for (const fold of openedForPrint) fold.open = false;
    openedForPrint.clear();
  });
})();
