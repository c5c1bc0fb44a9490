// Firefox gives each page opened from file:// its own storage. Only another page can tell.
import {element} from "./dom.js";

const KEY = "survlib.probe";

// Settles only if the other page does not see what this one wrote.
export const whenStorageIsPerPage = address => new Promise(resolve => {
  try { localStorage.setItem(KEY, "1"); } catch { return; }
  const frame = element("iframe", {src: address, hidden: true});
  addEventListener("message", ({source, data}) => {
    if (source !== frame.contentWindow) return;
    frame.remove();
    if (data.probe === null) resolve();
  });
  document.body.append(frame);
});
