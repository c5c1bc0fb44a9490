// A student's saved answers. docs/conventions.md gives the format.
export const KEY = "survlib.progress", VERSION = 1;
export let record = {version: VERSION, answers: {}};
export let kept = true;  // false once storage is refused, or holds something this version cannot read

// "sl-saved" follows every change; "sl-progress" asks the forms to show the record anew.
const tell = name => document.dispatchEvent(new Event(name));

export function announce() {
  tell("sl-saved");
  tell("sl-progress");
}

// Another tab may have written since. What cannot be read is never overwritten.
function load() {
  if (!kept) return;
  try {
    const text = localStorage.getItem(KEY);
    const stored = text === null ? {version: VERSION, answers: {}} : JSON.parse(text);
    kept = stored.version === VERSION && stored.answers.constructor === Object;
    if (kept) record = stored;
  } catch {
    kept = false;
  }
}

export function change(edit) {
  load();
  edit(record.answers);
  try {
    const text = JSON.stringify(record);
    if (kept) localStorage.setItem(KEY, text);
    kept &&= localStorage.getItem(KEY) === text;
  } catch {
    kept = false;
  }
  tell("sl-saved");
}

export function erase() {
  try { localStorage.removeItem(KEY); } catch { /* nothing was kept */ }
  [record, kept] = [{version: VERSION, answers: {}}, true];
  change(() => {});
  announce();
}

// While this page's exam is being sat or reviewed, its forms read and write the copy.
const paper = document.querySelector(".sl-sitting")?.dataset.paper;
export const copy = () => record.answers[paper];
export const sitting = () => ["open", "handed"].includes(copy()?.state) ? copy().state : "";
export const current = () => sitting() ? copy().copy : record.answers;
export const get = name => current()[name] ?? {};

export function update(name, fields) {
  change(() => {
    const time = Date.now();
    current()[name] = {...get(name), ...fields, time};
    if (sitting()) copy().time = time;
  });
}

addEventListener("storage", ({key}) => {
  if (key === KEY || key === null) { load(); announce(); }
});
load();
