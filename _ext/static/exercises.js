// The exercises of _ext/sheets.py. Code, messages and output are only ever written as text.
import {createEditor} from "./exercises/editor.js";
import {Failure, isLoaded, megabytes, run} from "./exercises/python.js";
import {element} from "./progress/dom.js";

const SLOW = 4000, LONGEST_IN_EXAM = 20000;
const SIGNS = {right: "✔ ", blank: "… ", known: "✘ ", wrong: "✘ "};
const KEPT = "Votre code est conservé.";
const NOTEBOOK = "téléchargez le carnet de cette page, dont le lien est sous le titre.";
const FAILURES = {
  old: `Ce navigateur est trop ancien pour exécuter Python. Mettez-le à jour, ou ${NOTEBOOK}`,
  download: "Python n’a pas pu être chargé. " + (location.protocol === "file:"
    ? "Vérifiez que l’archive du livre a été décompressée en entier, puis réessayez."
    : "Vérifiez votre connexion, puis réessayez\xa0: le chargement reprendra où il s’est arrêté. "
      + "Si l’échec se répète, rechargez la page."),
  start: "Python n’a pas pu démarrer. Fermez d’autres onglets et réessayez, mettez le navigateur "
    + `à jour, ou ${NOTEBOOK}`,
  crash: "Python s’est arrêté, sans doute faute de mémoire. Cherchez un tableau démesuré, ou une "
    + "fonction qui s’appelle sans fin.",
  stopped: "Exécution arrêtée.",
};
const size = value => `${value.toLocaleString("fr-FR", {maximumFractionDigits: 1})}\xa0Mo`;

function start(root) {
  const {name, blank} = root.dataset, request = JSON.parse(root.dataset.request);
  const find = selector => root.querySelector(selector);
  const [check, stop, help, reset] = ["check", "stop", "help", "blank"].map(a => find(`[data-action=${a}]`));
  const [status, output, correction] = [".sl-verdict", ".sl-output", ".sl-correction"].map(find);
  const hints = [...root.querySelectorAll(".sl-hint")], printed = output.querySelector("samp");
  const saved = () => slProgress.get(name), {sitting} = slProgress;
  const note = element("p", {className: "sl-note d-print-none"},
    `Le premier essai charge Python dans la page (${size(megabytes)}).`);
  let running;

  const editor = createEditor({
    id: `${root.id}-touches`,
    label: `Votre code pour la fonction ${request.function}`,
    onRun: () => check.click(),
    onEdit(code) {
      slProgress.update(name, {code: code === blank ? undefined : code, checked: false});
      // The message stays in sight while the code is mended, but no longer speaks for it.
      delete root.dataset.status;
      showBlank();
    },
  });

  const say = (...parts) => status.replaceChildren(...parts.map(part => element("p", {}, part)));
  const showBlank = () => { find(".sl-blank pre").textContent = editor.text(); };  // for print

  function showVerdict(verdict) {
    delete root.dataset.status;
    if (!verdict) return say();
    if (verdict.status) root.dataset.status = verdict.status;
    say(...`${SIGNS[verdict.status] ?? ""}${verdict.text}`.split("\n"));
    for (const line of status.children) line.classList.toggle("sl-trial", /^ {4}/.test(line.textContent));
  }

  const nextHint = () => saved().solved ? undefined : hints[saved().hints ?? 0];

  function showControls() {
    const given = saved().hints ?? 0;
    hints.forEach((hint, i) => { hint.hidden = i >= given; });
    correction.hidden = !saved().correction;
    help.hidden = !correction.hidden || sitting() === "open";
    help.textContent = nextHint() && !sitting() ? `Un indice (${given + 1}/${hints.length})` : "Voir la correction";
    check.textContent = sitting() ? "Exécuter" : "Vérifier";
    check.hidden = reset.hidden = sitting() === "handed";
    check.setAttribute("aria-disabled", Boolean(running));
    if (!running && document.activeElement === stop) check.focus();
    stop.hidden = !running || sitting() === "handed";
    root.classList.toggle("sl-achieved", Boolean(saved().solved));
  }

  function listeners(control, limit) {
    const bar = element("progress", {max: 1}), amount = element("span");
    bar.setAttribute("aria-label", "Chargement de Python");
    amount.setAttribute("aria-hidden", true);  // or every step would be read aloud
    const later = (delay, act) => setTimeout(() => control.signal.aborted || act(), delay);
    return {
      onProgress(share) {
        if (share === 1) {
          bar.removeAttribute("value");
          return say("Démarrage de Python…", bar);
        }
        if (!bar.isConnected) {
          say(`Chargement de Python (${size(megabytes)})…`, element("span", {}, bar, " ", amount));
        }
        bar.value = share;
        amount.textContent = size(share * megabytes);
      },
      onStart() {
        say("Exécution…");
        if (limit) later(limit, () => control.abort());
        else later(SLOW, () => say("C’est long\xa0: une boucle tourne peut-être sans fin. Vous pouvez arrêter."));
      },
      onOutput(text) {
        output.hidden = false;
        printed.append(text);
      },
    };
  }

  async function attempt() {
    if (running) return;
    const code = editor.text(), mode = sitting(), graded = mode !== "open";
    const control = running = new AbortController();
    showVerdict({text: "En attente de la fin d’un autre exercice…"});
    printed.replaceChildren();
    output.hidden = true;
    showControls();
    let verdict;
    try {
      verdict = await run({...request, code, graded}, listeners(control, mode === "handed" && LONGEST_IN_EXAM), control);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (mode === "handed" && ["stopped", "crash"].includes(error.reason)) {
        verdict = {status: "wrong", text: "La fonction n’a pas fini son calcul\xa0: cherchez une boucle sans fin."};
      } else if (running === control) {
        showVerdict({text: `${FAILURES[error.reason]} ${KEPT}${error.message && `\n    ${error.message}`}`});
      }
    }
    if (running !== control) return;  // the page has moved to another copy
    running = undefined;
    if (verdict && graded) {
      const solved = saved().solved || verdict.status === "right";
      slProgress.update(name, {checked: editor.text() === code, verdict, solved});
    }
    if (verdict) showVerdict(graded ? verdict : {text: verdict.text});
    if (isLoaded()) document.documentElement.classList.add("sl-python-loaded");
    showControls();
  }

  let shownMode = sitting();

  function restore() {
    if (shownMode !== sitting()) {
      shownMode = sitting();
      running?.abort();
      running = undefined;
      output.hidden = true;
    }
    editor.show(saved().code ?? blank, sitting() === "handed");
    if (!running) showVerdict(saved().checked ? saved().verdict : null);
    showBlank();
    showControls();
  }

  check.addEventListener("click", () => sitting() === "handed" || attempt());
  stop.addEventListener("click", () => running?.abort());
  reset.addEventListener("click", () => {
    if (confirm("Remplacer votre code par celui de départ\xa0?")) editor.replace(blank);
  });
  help.addEventListener("click", () => {
    const hint = !sitting() && nextHint(), {hints: given = 0, solved} = saved();
    slProgress.update(name, hint ? {hints: given + 1} : {correction: true, peeked: !solved});
    showControls();
    (hint || correction).focus();
  });
  document.addEventListener("sl-progress", restore);
  document.addEventListener("sl-hand-in", ({detail: pending}) => {
    if (saved().checked) return;
    if (saved().code?.trim()) return pending.push(attempt());
    slProgress.update(name, {checked: true, verdict: {status: "blank", text: "Vous n’avez pas répondu."}});
  });

  find(".sl-blank").after(editor.dom);
  find(".sl-actions").after(note);
  find(".sl-actions").hidden = false;
  root.classList.add("sl-live");
  restore();
}

document.querySelectorAll(".sl-exercise").forEach(start);
