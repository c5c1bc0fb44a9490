// Loads the scripts of _ext/interpreter.py, and runs code in a worker that can be killed.
import {work} from "./worker.js";

const AT_ONCE = 4, STALLED = 120000;
const manifest = JSON.parse(document.querySelector("[data-python]").dataset.python);
const pieces = window.slPython = [];
let worker, ready;

export const megabytes = manifest.bytes / 1e6;
export const isLoaded = () => pieces.filter(Boolean).length === manifest.pieces;

// `reason` is one of: old, download, start, crash, stopped.
export class Failure extends Error {
  constructor(reason, detail = "") {
    super(detail);
    this.reason = reason;
  }
}

const loadPiece = rank => new Promise((resolve, reject) => {
  const script = document.createElement("script"), timer = setTimeout(end, STALLED);
  function end() {
    clearTimeout(timer);
    script.remove();
    pieces[rank] ? resolve() : reject(new Failure("download"));
  }
  document.head.append(Object.assign(script, {src: `${manifest.folder}/${rank}.js`, onload: end, onerror: end}));
});

// After a failure or a stop, only the missing pieces are asked for again.
async function download(onProgress, signal) {
  const waiting = [...Array(manifest.pieces).keys()].filter(rank => !pieces[rank]);
  const tell = () => signal.aborted || onProgress(pieces.filter(Boolean).length / manifest.pieces);
  tell();
  await Promise.all(Array.from({length: AT_ONCE}, async () => {
    while (waiting.length && !signal.aborted) tell(await loadPiece(waiting.shift()));
  }));
}

const ask = (message, reason, onOutput) => new Promise((resolve, reject) => {
  worker.onmessage = ({data}) => {
    if ("output" in data) onOutput(data.output);
    else if ("failure" in data) reject(new Failure(reason, data.failure));
    else resolve(data.answer);
  };
  worker.onerror = event => {
    event.preventDefault();
    reject(new Failure(reason, event.message));
  };
  worker.postMessage(message);
});

async function session(request, {onProgress, onStart, onOutput}, signal) {
  if (!window.WebAssembly || !window.DecompressionStream) throw new Failure("old");
  if (!ready) {
    await download(onProgress, signal);
    if (signal.aborted) return;
    try {
      // Under file://, a data: address is the only one that a module worker accepts.
      worker = new Worker(`data:text/javascript,${encodeURIComponent(`(${work})()`)}`, {type: "module"});
    } catch (error) {
      throw new Failure("start", error.message);
    }
    ready = await ask({pieces, files: manifest.files}, "start");
  }
  onStart();
  return ask({request: JSON.stringify(request)}, "crash", onOutput);
}

let queue = Promise.resolve();

// One run at a time. Aborting `control` ends this one, whether it has begun or not.
export function run(request, listeners, control) {
  const {signal} = control;
  const stopped = new Promise((_, reject) => { signal.onabort = () => reject(new Failure("stopped")); });
  queue = queue.catch(() => {}).then(async () => {
    if (signal.aborted) return;
    try {
      return await Promise.race([stopped, session(request, listeners, signal)]);
    } catch (error) {
      // Ending the worker is the one way to stop a loop without special server headers.
      worker?.terminate();
      worker = ready = undefined;
      throw error;
    }
  });
  return Promise.race([stopped, queue]).finally(() => control.abort());
}
