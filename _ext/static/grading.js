// The rules of survlib/course/grading/verdicts.py, which documents them. A test holds both together.
window.slGrading = (() => {
  "use strict";
  const DECIMAL = String.raw`[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?`;
  const NUMBER = new RegExp(`^(${DECIMAL})(?:/(${DECIMAL}))?(%?)$`);
  const SPACES = /[ \t\r\n\xa0\u2009\u202f]+/g;
  const OPERATIONS = {
    "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b,
    "**": (a, b) => a ** b,
  };

  const verdict = (status, fields = [], mistake = null) => ({status, fields, mistake});
  const where = (items, test) => items.flatMap((item, i) => test(item, i) ? [i] : []);
  const kept = (letters, among) => [...letters].filter(letter => among.includes(letter)).join("");

  function parseNumber(typed) {
    const text = typed.replace(SPACES, " ").replaceAll(",", ".").replaceAll("−", "-");
    const spaced = /[0-9] (?![0-9]{3}(?![0-9]))[0-9]/.test(text.replace(/\.[0-9 ]*/g, ""));
    const match = !spaced && NUMBER.exec(text.replaceAll(" ", ""));
    const value = match ? Number(match[1]) / Number(match[2] ?? 1) / (match[3] ? 100 : 1) : NaN;
    return Number.isFinite(value) ? value : NaN;
  }

  function numbers(key, response) {
    const given = response.map(parseNumber), unreadable = where(given, Number.isNaN);
    if (unreadable.length) return verdict("unreadable", unreadable);
    const differing = (targets, slack = 1, scale = 1) =>
      where(given, (x, i) => Math.abs(x / scale - targets[i]) > slack * key.tolerances[i] + 1e-9);

    const wrong = differing(key.right), explains = gap => !gap.some(i => wrong.includes(i));
    if (!wrong.length) return verdict("right");
    const gaps = key.mistakes.map(mistake => differing(mistake));
    const fits = where(gaps, explains).sort((a, b) => gaps[a].length - gaps[b].length);
    if (fits.length) return verdict("known", wrong, fits[0]);
    if (!differing(key.right, 5).length) return verdict("close", wrong);
    const percent = explains(differing(key.right, 1, 100));
    return verdict(percent && key.proportions ? "percent" : "wrong", wrong);
  }

  function choices(key, response) {
    const wrong = where(response, (letters, i) => [...letters].sort().join("") !== key.right[i]);
    const rank = key.mistakes.findIndex(([field, letter]) => response[field].includes(letter));
    if (rank >= 0) return verdict("known", wrong, rank);
    return wrong.length ? verdict("missing", wrong) : verdict("right");
  }

  function order(key, [given]) {
    const [right] = key.right;
    if (given === right) return verdict("right");
    const rank = key.mistakes.findIndex(letters => kept(given, letters) === letters);
    if (rank >= 0) return verdict("known", [0], rank);
    return verdict(given === kept(right, given) ? "missing" : "wrong", [0]);
  }

  function evaluate(tree, earlier) {
    if (!Array.isArray(tree)) return tree;
    if (tree[0] === "field") {
      const [, name, rank, right, tolerance] = tree;
      const given = parseNumber(String(earlier[name]?.[rank] ?? ""));
      return given > 0 && Math.abs(given - right) > tolerance + 1e-9 ? given : right;
    }
    const value = OPERATIONS[tree[0]](evaluate(tree[1], earlier), evaluate(tree[2], earlier));
    return Number.isFinite(value) ? value : NaN;
  }

  const follows = (key, response, earlier) => (key.carried ?? []).some(route =>
    route.map(tree => evaluate(tree, earlier)).every((target, i) => target !== 0 && target !== 1
      && Math.abs(parseNumber(response[i]) - target) <= key.tolerances[i] + 1e-9));

  // The names of the questions whose answers a key's formulas read.
  const read = tree => !Array.isArray(tree) ? [] : tree[0] === "field" ? [tree[1]] : tree.flatMap(read);
  const sources = key => [...new Set(read(key.carried))];

  function grade(key, response, earlier) {
    const empty = where(response, text => !text.replace(SPACES, ""));
    if (empty.length === response.length) return verdict("blank");
    if (empty.length) return verdict("incomplete", empty);
    const found = {numbers, choices, order}[key.kind](key, response);
    const carried = found.status !== "right" && earlier && follows(key, response, earlier);
    return carried ? verdict("carried") : found;
  }

  return {grade, parseNumber, sources};
})();
