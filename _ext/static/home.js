// The home page's button: « Reprendre », if the place that was noted is on a page of the book.
import {label, readPlace} from "./home/place.js";

const start = document.querySelector(".sl-start p"), beginning = [...start.childNodes];

function update() {
  const place = readPlace();
  // The address and the title come from the table of contents, never from the storage.
  const entry = place && [...document.querySelectorAll("nav.bd-links a")]
    .find(link => link.getAttribute("href") === `${place.page}.html`);
  if (!entry) return start.replaceChildren(...beginning);
  const link = Object.assign(document.createElement("a"), {href: entry.getAttribute("href")});
  if (place.anchor) link.hash = place.anchor;
  const [verb, where] = ["strong", "span"].map(name => document.createElement(name));
  verb.append("Reprendre");
  where.append([label(entry), place.section.slice(0, 120)].filter(Boolean).join(" › "));
  link.append(verb, " ", where);
  start.replaceChildren(link);
}

update();
addEventListener("pageshow", update);  // the Back button may restore the page without running it
