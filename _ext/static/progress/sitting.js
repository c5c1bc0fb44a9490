// « Rendre ma copie »: an exam sat on a blank copy, with no feedback until it is handed in.
import {button, counted, element} from "./dom.js";
import {announce, change, copy, sitting} from "./store.js";
import {mark, outOf} from "./tallies.js";

const isFilled = entry => Boolean(entry?.code?.trim() || entry?.response?.some(text => text.trim()));
const paragraph = (title, text) => element("p", {}, element("strong", {}, title), " ", text);

export function startSitting(panels) {
  const {paper} = panels[0].dataset, subjects = JSON.parse(panels[0].dataset.points);
  let grading = false;

  function move(edit, panel) {
    change(edit);
    announce();
    panel.focus({preventScroll: true});
    panel.scrollIntoView({block: "center", behavior: "instant"});
  }

  const turn = (state, panel) => move(() => Object.assign(copy(), {state, time: Date.now()}), panel);

  function begin() {
    if (copy() && !confirm("Cette nouvelle copie remplacera la précédente. Continuer\xa0?")) return;
    const time = Date.now();
    move(answers => { answers[paper] = {state: "open", started: time, time, copy: {}}; }, panels[0]);
  }

  function abandon(panel) {
    if (confirm("Effacer cette copie, sans la noter\xa0?")) move(all => delete all[paper], panel);
  }

  // Each form grades itself. A function needs Python, so it adds a promise.
  async function grade() {
    const pending = [];
    grading = true;
    document.dispatchEvent(new CustomEvent("sl-hand-in", {detail: pending}));
    show();
    await Promise.allSettled(pending);
    grading = false;
    announce();
  }

  function handIn(panel) {
    const blank = subjects.filter(([names]) => !names.some(n => isFilled(copy().copy[n]))).length;
    const warning = blank ? `Il reste ${counted(blank, "exercice", "exercices")} sans réponse. ` : "";
    if (!confirm(`${warning}Rendre votre copie\xa0? Vous ne pourrez plus la modifier.`)) return;
    turn("handed", panel);
    grade().then(() => panel.focus({preventScroll: true}));
  }

  function content(panel) {
    const result = copy()?.copy && outOf(mark(subjects, copy().copy));
    if (sitting() === "open") {
      const started = new Date(copy().started).toLocaleString("fr-FR", {dateStyle: "long", timeStyle: "short"});
      return [
        paragraph("Épreuve en cours.", `Vous l’avez commencée le ${started}. Vos réponses sont `
          + "enregistrées à mesure, et vous pouvez les modifier jusqu’à la remise."),
        button("Rendre ma copie", () => handIn(panel)), button("Abandonner", () => abandon(panel)),
      ];
    }
    if (sitting() && grading) return [paragraph("Copie rendue.", "Correction de vos fonctions…")];
    if (sitting()) {
      const left = Object.values(copy().copy).filter(entry => isFilled(entry) && !entry.checked).length;
      return [
        left ? paragraph(`Note provisoire\xa0: ${result}.`, "Il reste à corriger "
          + `${counted(left, "fonction", "fonctions")}, ce qui demande de charger Python.`)
          : paragraph(`Votre note\xa0: ${result}.`, "Chaque exercice montre maintenant son verdict, "
          + "et donne accès à sa correction."),
        ...left ? [button("Finir la correction", grade)] : [],
        button("Revenir à l’entraînement", () => turn("filed", panel)),
      ];
    }
    return [
      paragraph("Vous êtes à l’entraînement\xa0:", "vous pouvez vérifier chaque réponse et la reprendre. "
        + "Pour une vraie note, passez l’épreuve sur une copie vierge, sans indice ni verdict avant "
        + "de la rendre. Vos réponses d’entraînement sont gardées à part."),
      button("Commencer en mode «\xa0Rendre ma copie\xa0»", begin),
      ...result ? [button(`Revoir ma copie (${result})`, () => turn("handed", panel))] : [],
    ];
  }

  function show() {
    document.documentElement.dataset.sitting = sitting();
    for (const panel of panels) panel.replaceChildren(...content(panel));
  }

  document.addEventListener("sl-progress", show);
  show();
}
