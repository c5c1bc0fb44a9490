// book.css defers the sections and guesses their heights. The reader must still land in the right
// place, after a jump to an anchor and on coming back to the page.
const sections = [...document.querySelectorAll("article section")];
const blocks = [...document.querySelectorAll("article section > :not(section)")];
const PLACE = `survlib-place:${location.pathname}`;

// A deferred section that showed above the node would push it down, once its height was known.
function layOutAround(node) {
  const rank = sections.indexOf(node?.closest("section"));
  for (let section of sections.slice(Math.max(0, rank - 2), rank + 1)) {
    for (; section; section = section.parentElement.closest("section")) {
      section.style.contentVisibility = "visible";
    }
  }
}

function prepareJump() {
  const named = ({id}) => `#${encodeURIComponent(id)}` === location.hash;
  if (location.hash) layOutAround([...document.querySelectorAll("article [id]")].find(named));
}

// Browsers remember a distance from the top, which depends on the sections seen so far.
function savePlace() {
  const seen = node => node.getBoundingClientRect().bottom > 80;
  let node = sections[0];
  while (node?.matches("section")) node = [...node.children].find(seen);
  const place = node && scrollY ? [blocks.indexOf(node), node.getBoundingClientRect().top] : [];
  sessionStorage.setItem(PLACE, JSON.stringify(place));
}

function restorePlace() {
  const [rank, top] = JSON.parse(sessionStorage.getItem(PLACE)) ?? [], block = blocks[rank];
  if (!block) return;
  let moved = false;
  const show = () => moved || scrollBy(0, block.getBoundingClientRect().top - top);
  for (const kind of ["wheel", "touchstart", "keydown", "pointerdown"]) {
    addEventListener(kind, () => { moved = true; }, {once: true, passive: true});
  }
  layOutAround(block);
  show();
  addEventListener("load", () => requestAnimationFrame(show));  // after the browser's own attempt
}

function unlessRefused(useStorage) {
  try {
    useStorage();
  } catch {
    // The browser's own guess stands.
  }
}

prepareJump();
addEventListener("popstate", prepareJump);  // which, unlike hashchange, comes before the jump
addEventListener("pagehide", () => unlessRefused(savePlace));
if (["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type)) {
  unlessRefused(restorePlace);
}
