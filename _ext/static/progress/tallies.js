// The bars that count what is solved, and their buttons.
import {french} from "./dom.js";
import {announce, change, current, erase, kept, record, sitting} from "./store.js";

const worth = subjects => subjects.reduce((sum, [, points]) => sum + (points || 1), 0);

export function mark(subjects, answers) {
  const earned = test => worth(subjects.filter(([names]) => names.some(n => test(answers[n]))));
  const all = earned(entry => entry?.solved), alone = earned(entry => entry?.solved && !entry.peeked);
  return {earned: all, helped: all - alone, total: worth(subjects)};
}

export const outOf = ({earned, total}) => `${french(earned)}/${french(total)}`;

function show(tally) {
  const subjects = JSON.parse(tally.dataset.points), [[[first], points]] = subjects;
  const found = mark(subjects, current()), paper = record.answers[first.split("/")[0]];
  const handed = !sitting() && paper?.copy && paper.state !== "open";
  Object.assign(tally.querySelector("progress"), {max: found.total, value: found.earned});
  tally.querySelector("span").textContent =
    `${points ? "Note" : tally.dataset.label}\xa0: ${outOf(found)}` +
    (found.helped ? `, dont ${french(found.helped)} après lecture de la correction` : "") +
    (handed ? ` à l’entraînement, et ${outOf(mark(subjects, paper.copy))} à la copie rendue` : "") +
    (kept ? "" : " (ce navigateur ne gardera pas vos réponses)");
}

export function startTallies() {
  const showAll = () => document.querySelectorAll(".sl-tally").forEach(show);
  document.addEventListener("sl-saved", showAll);
  document.addEventListener("click", ({target}) => {
    const action = target.dataset?.action;
    if (action === "reset" && confirm("Effacer les réponses que compte cette ligne\xa0?")) {
      const names = JSON.parse(target.closest(".sl-tally").dataset.points).flatMap(([all]) => all);
      change(answers => names.forEach(name => delete answers[name]));
      announce();
    } else if (action === "reset-all" && confirm("Effacer toutes vos réponses\xa0?")) {
      erase();
    }
  });
  showAll();
}
