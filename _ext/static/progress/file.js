// Saved answers as a file, to take to another device. Loading one adds to what is there.
import {button, counted, element} from "./dom.js";
import {KEY, VERSION, announce, change, kept, record} from "./store.js";

const LARGEST = 5e6;
const FOREIGN = "Ce fichier n’est pas une progression de ce cours.";
const DAMAGED = "Ce fichier de progression est abîmé.";
const NAME = /^[a-z0-9][\w@-]*(\/[\w-]+)?$/;

const isObject = value => Object.prototype.toString.call(value) === "[object Object]";
const isText = value => typeof value === "string";
const isFlag = value => typeof value === "boolean";
const isCount = value => Number.isSafeInteger(value) && value >= 0;
const areTexts = value => Array.isArray(value) && value.every(isText);
const FIELDS = Object.entries({
  response: areTexts, checked: isFlag, solved: isFlag, hints: isCount, correction: isFlag,
  peeked: isFlag, time: isCount, code: isText, started: isCount,
  earlier: value => isObject(value) && Object.values(value).every(areTexts),
  verdict: value => isText(value?.status) && isText(value.text),
  state: value => ["open", "handed", "filed"].includes(value),
  copy: areAnswers,
});

function areAnswers(answers) {
  return isObject(answers) && Object.entries(answers).every(([name, entry]) =>
    NAME.test(name) && !(name in Object.prototype) && isObject(entry)
    && ("state" in entry) === ("copy" in entry)
    && FIELDS.every(([field, isValid]) => !(field in entry) || isValid(entry[field])));
}

// The file's answers, or else the reason to refuse it.
async function read(file) {
  if (file.size > LARGEST) return FOREIGN;
  const text = await file.text().catch(() => null);
  if (text === null) return "Ce fichier n’a pas pu être lu.";
  let found;
  try {
    found = JSON.parse(text);
  } catch {
    return text.includes(KEY) ? DAMAGED : FOREIGN;
  }
  // The browser's own record, which has no "format", is taken too.
  if (!isCount(found?.version) || (found.format ?? (found.answers && KEY)) !== KEY) return FOREIGN;
  if (found.version > VERSION) return "Ce fichier vient d’une version plus récente du cours.";
  return found.version === VERSION && areAnswers(found.answers) ? found.answers : DAMAGED;
}

// A success outweighs a draft. Otherwise the later wins, and a tie leaves this device's.
const outweighs = (theirs, ours) => !ours || (Boolean(theirs.solved) === Boolean(ours.solved)
  ? (theirs.time ?? 0) > (ours.time ?? 0) : Boolean(theirs.solved));

async function load(file) {
  const theirs = await read(file);
  if (isText(theirs)) return `${theirs} Rien n’a été modifié.`;
  const names = Object.keys(theirs);
  let taken;
  change(ours => {
    taken = names.filter(name => outweighs(theirs[name], ours[name]));
    for (const name of taken) ours[name] = theirs[name];
  });
  announce();
  const left = names.length - taken.length;
  return `Fichier chargé\xa0: ${counted(taken.length, "réponse reprise", "réponses reprises")}.`
    + (left ? ` Pour ${counted(left, "autre", "autres")}, cet appareil était déjà à jour.` : "")
    + (kept ? "" : " Ce navigateur ne les gardera pas\xa0: conservez le fichier.");
}

function save() {
  const text = JSON.stringify({format: KEY, ...record}, null, 1);
  const href = URL.createObjectURL(new Blob([text], {type: "application/json"}));
  const download = `progression-survie-${new Date().toISOString().slice(0, 10)}.json`;
  element("a", {href, download}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function fileButtons() {
  const said = element("p");
  said.setAttribute("role", "status");
  const input = element("input", {type: "file", hidden: true, async onchange() {
    said.textContent = "";
    if (input.files.length) said.textContent = await load(input.files[0]);
    input.value = "";
  }});
  return element("div", {className: "sl-transfer d-print-none"},
    button("Enregistrer dans un fichier", save), button("Charger un fichier", () => input.click()),
    input, said);
}
