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

function target() {
  const named = ({id}) => `#${encodeURIComponent(id)}` === location.hash;
  return location.hash ? [...document.querySelectorAll("article [id]")].find(named) : undefined;
}

// A block and its height on the screen. Browsers remember a distance from the top of the page
// instead, which depends on the sections seen so far.
function place() {
  const seen = node => node.getBoundingClientRect().bottom > 80;
  let node = sections[0];
  while (node?.matches("section")) node = [...node.children].find(seen);
  return node && scrollY ? [blocks.indexOf(node), node.getBoundingClientRect().top] : [];
}

function returnTo([rank, top]) {
  if (!blocks[rank]) return;
  layOutAround(blocks[rank]);
  scrollBy(0, blocks[rank].getBoundingClientRect().top - top);
}

// Within the page: a link leaves the reader's place in the history, for the Back button.
document.addEventListener("click", event => {
  if (event.target.closest("a[href^='#']")) history.replaceState({place: place()}, "");
});
addEventListener("popstate", ({state}) => {
  if (state?.place) {
    setTimeout(returnTo, 0, state.place);  // after the browser's own attempt
  } else {
    layOutAround(target());
    target()?.scrollIntoView();
  }
});

// These keys glide, and would stop short as the sections on the way took their heights.
addEventListener("keydown", event => {
  const top = {Home: 0, End: document.documentElement.scrollHeight}[event.key];
  const forThePage = event.target.matches("body, a, summary, button") && !event.target.closest("dialog");
  if (top === undefined || !forThePage || event.shiftKey || event.altKey) return;
  event.preventDefault();
  scrollTo(0, top);
});

// From another page, or on a reload.
layOutAround(target());
try {
  const storage = sessionStorage;
  addEventListener("pagehide", () => storage.setItem(PLACE, JSON.stringify(place())));
  if (["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type)) {
    let saved = JSON.parse(storage.getItem(PLACE)) ?? [];
    for (const kind of ["wheel", "touchstart", "keydown", "pointerdown"]) {
      addEventListener(kind, () => { saved = []; }, {once: true, passive: true});
    }
    returnTo(saved);
    addEventListener("load", () => requestAnimationFrame(() => returnTo(saved)));
  }
} catch {
  // Storage is refused, and the browser's own guess stands.
}
