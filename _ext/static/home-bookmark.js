// On a chapter or a sheet: notes the section reached, for the home page's « Reprendre ».
import {label, writePlace} from "./home/place.js";

const {page} = document.currentScript.dataset;
let timer;

// The innermost section that starts above the middle of the screen. An anchor lands just under the
// top bar, so a section whose title is still there wins over those that follow it.
function reached(parent) {
  const top = section => section.getBoundingClientRect().top;
  const started = [...parent.children]
    .filter(child => child.matches("section[id]") && top(child) < innerHeight / 2);
  return started.find(section => top(section) >= 0) ?? (started.length ? reached(started.at(-1)) : parent);
}

function note() {
  const whole = document.querySelector("article section[id]"), section = reached(whole);
  if (section === whole) writePlace(page, "", "");
  else writePlace(page, section.id, label(section.querySelector("h2, h3, h4, h5, h6")));
}

function noteSoon() {
  clearTimeout(timer);
  timer = setTimeout(note, 200);
}

addEventListener("scroll", noteSoon, {passive: true});
addEventListener("pageshow", () => document.hidden || note());  // not a tab opened for later
