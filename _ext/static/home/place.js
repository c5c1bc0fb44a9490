// Where the reader stopped. docs/publishing.md gives the format.
const KEY = "survlib.reading", VERSION = 1;

function stored() {
  try {
    return JSON.parse(localStorage.getItem(KEY));
  } catch {
    return null;  // refused, or damaged
  }
}

export function readPlace() {
  const place = stored();
  const texts = [place?.page, place?.anchor, place?.section].every(x => typeof x === "string");
  return texts && place.version === VERSION ? place : null;
}

export function writePlace(page, anchor, section) {
  if (stored()?.version > VERSION) return;  // a later version of the site wrote it
  try {
    localStorage.setItem(KEY, JSON.stringify({version: VERSION, page, anchor, section}));
  } catch {
    // Refused or full: the home page will offer « Commencer ».
  }
}

// A heading or a link as plain text, with each formula once.
export function label(element) {
  const copy = element.cloneNode(true);
  copy.querySelectorAll(".headerlink, .katex-html, annotation").forEach(node => node.remove());
  return copy.textContent.trim();
}
