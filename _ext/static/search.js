// The search page: loads the index of _ext/search.py, and lists the sections found as one types.
import {engine} from "./search/engine.js";
import {bestPassage, marked, words} from "./search/words.js";

const STEP = 15, BEFORE = 70, LENGTH = 220;
const root = document.querySelector(".sl-search");
const [field, summary, list, more, advice] =
  ["input", ".search-summary", "ul", ".sl-more", ".sl-advice"].map(part => root.querySelector(part));
let search, waiting = [], timer;

function element(name, properties, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children.map(child => child.replace?.(/[⟦⟧]/g, "") ?? child));
  return node;
}

// The words around the first one found.
function excerpt(text, terms) {
  const all = words(text), at = all.find(({term}) => terms.has(term))?.start ?? 0;
  const from = at > BEFORE ? all.find(({start}) => start >= at - BEFORE).start : 0;
  const to = all.find(({end}) => end > from + LENGTH)?.end ?? text.length;
  return (from ? "… " : "") + text.slice(from, to) + (to < text.length ? " …" : "");
}

function item({section, terms}) {
  const {docname, anchor, title, page, opening, text, code} = section;
  const passages = [...text, ...code];
  const passage = passages[Math.max(0, bestPassage(passages, terms))] ?? "";
  const seen = words([title, passage].join(" ")).filter(({term}) => terms.has(term));
  const query = new URLSearchParams({mots: [...new Set(seen.map(({word}) => word))].join(" ")});
  const href = `${docname}.html?${query}#${encodeURIComponent(anchor)}`;
  return element("li", {},
    element("a", {href}, ...marked(title, terms)),
    opening ? "" : element("p", {className: "sl-where"}, page),
    element("p", {className: "context"}, ...marked(excerpt(passage, terms), terms)));
}

function showMore() {
  const items = waiting.splice(0, STEP).map(item);
  list.append(...items);
  more.hidden = !waiting.length;
  return items;
}

function report(query, {results: {length}, also, partial}) {
  const quoted = text => `«\xa0${text}\xa0»`;
  if (!query) return "Tapez un terme du cours, en français ou en anglais, ou le nom d’une fonction.";
  if (!length) return `Aucun résultat pour ${quoted(query)}.`;
  const sections = `${length} section${length > 1 ? "s" : ""}`;
  const meant = also.length ? `, en cherchant ${also.map(quoted).join(", ")}` : "";
  const caveat = partial ? " Aucune ne contient tous ces mots." : "";
  return `Recherche terminée\xa0: ${sections}${meant}.${caveat}`;
}

function update() {
  clearTimeout(timer);
  if (!search) return;
  const query = field.value.trim(), found = search(query);
  summary.textContent = report(query, found);
  advice.hidden = !query || found.results.length > 0;
  waiting = found.results;
  list.replaceChildren();
  showMore();
  history.replaceState(null, "", `?${new URLSearchParams({q: query})}`);
}

field.value = new URLSearchParams(location.search).get("q") ?? "";
if (!field.value) field.focus();  // otherwise a phone's keyboard would cover the results
field.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(update, 250);
});
field.form.addEventListener("submit", event => {
  event.preventDefault();
  if (matchMedia("(pointer: coarse)").matches) field.blur();
  update();
});
more.addEventListener("click", () => showMore()[0].querySelector("a").focus());

summary.textContent = "Chargement de l’index…";
document.head.append(element("script", {
  src: root.dataset.index,
  onload() {
    search = engine(window.slIndex);
    update();
  },
  onerror() {
    summary.textContent = "L’index n’a pas pu être chargé. Vérifiez la connexion, puis rechargez la page.";
  },
}));
