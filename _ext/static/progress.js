// What a page does with the saved answers, and what it offers its questions and exercises.
import {element} from "./progress/dom.js";
import {fileButtons} from "./progress/file.js";
import {whenStorageIsPerPage} from "./progress/scope.js";
import {startSitting} from "./progress/sitting.js";
import {get, sitting, update} from "./progress/store.js";
import {startTallies} from "./progress/tallies.js";

window.slProgress = {get, update, sitting};

const summary = document.querySelector(".sl-progress");
const panels = [...document.querySelectorAll(".sl-sitting")];
startTallies();
if (panels.length) startSitting(panels);
summary?.prepend(fileButtons());

if (summary || location.protocol === "file:") {
  whenStorageIsPerPage(new URL("probe.html", document.currentScript.src)).then(() => {
    if (!summary) return document.querySelector(".sl-tally")?.after(fileButtons());
    summary.classList.add("sl-per-page");
    summary.prepend(element("div", {className: "sl-notice"},
      element("strong", {}, "Votre progression ne peut pas s’afficher ici."),
      " Quand le livre est ouvert depuis un dossier, ce navigateur garde les réponses de chaque page "
      + "à part. Elles ne sont pas perdues\xa0: chaque chapitre et chaque feuille montre son score, "
      + "et permet de les enregistrer dans un fichier. Pour un bilan d’ensemble, lisez le livre en "
      + "ligne, ou ouvrez-le avec Chrome ou Edge, et chargez-y ces fichiers."));
  });
}
