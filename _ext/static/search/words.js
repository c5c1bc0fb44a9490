// What counts as a word, and as the same word, for the search page and for the page it leads to.

// The index puts formulas between ⟦ and ⟧. A number such as 5.2 is one word.
const WORD = /⟦[^⟧]*⟧|(\d+(?:[.,]\d+)+|[\p{L}\p{M}\p{N}]+)/gu;

export function remembered(compute) {
  const known = new Map();
  return text => known.get(text) ?? known.set(text, compute(text)).get(text);
}

export function plain(word) {
  return word.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "")
    .replaceAll("œ", "oe").replaceAll("æ", "ae");
}

// Number and gender go, so « censurées » meets « censure », and « initiaux » « initiale ».
const stem = remembered(word => plain(word)
  .replace(/(..[^e])aux$/, "$1al")
  .replace(/(...)[sx]$/, "$1")
  .replace(/(...)ee?$/, "$1")
  .replace(/(..)([ln])\2$/, "$1$2"));

// Each word of a text, with its stem and its place.
export function words(text) {
  return [...text.matchAll(WORD)].filter(match => match[1])
    .map(({0: word, index}) => ({word, term: stem(word), start: index, end: index + word.length}));
}

// The rank of the first text that holds the most of these stems, side by side if possible; or -1.
// A sentence is preferred to a statement's title, which says little more than the query.
export function bestPassage(texts, terms) {
  const scores = texts.map(text => {
    const hits = words(text).filter(({term}) => terms.has(term));
    const together = hits.some((hit, i) =>
      i && hit.term !== hits[i - 1].term && hit.start - hits[i - 1].end < 8);
    const distinct = new Set(hits.map(({term}) => term)).size;
    return distinct && distinct + together / 2 + (text.length > 70) / 4;
  });
  const best = Math.max(0, ...scores);
  return best ? scores.indexOf(best) : -1;
}

// The text as nodes, with <mark> around these stems. Nothing in it is read as HTML.
export function marked(text, terms) {
  const nodes = [];
  let done = 0;
  for (const {word, term, start, end} of words(text)) {
    if (!terms.has(term)) continue;
    const mark = Object.assign(document.createElement("mark"), {className: "sl-found"});
    mark.append(word);
    nodes.push(text.slice(done, start), mark);
    done = end;
  }
  return [...nodes, text.slice(done)];
}
