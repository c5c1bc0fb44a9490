// The body of the worker. It travels as text, so it may use nothing from outside itself.
export function work() {
  let run;

  async function unpack(pieces, sizes) {
    const bytes = pieces.map(piece => {
      const text = atob(piece), decoded = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) decoded[i] = text.charCodeAt(i);
      return decoded;
    });
    // Streams alone: under file://, some browsers do not let a worker read its own blobs.
    const source = new ReadableStream({start(stream) {
      bytes.forEach(piece => stream.enqueue(piece));
      stream.close();
    }});
    const whole = await new Response(source.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    const files = {};
    let start = 0;
    for (const [name, size] of Object.entries(sizes)) files[name] = whole.slice(start, start += size);
    return files;
  }

  async function boot({pieces, files: sizes}) {
    const files = await unpack(pieces, sizes);
    // Pyodide asks for its files by address. They are answered from memory, and nothing else is.
    self.fetch = async address => {
      const name = String(address).split("/").pop();
      const headers = {"Content-Type": name.endsWith(".wasm") ? "application/wasm" : "text/plain"};
      return new Response(files[name], {headers, status: name in files ? 200 : 404});
    };
    // Built from a string, since the bundler would replace import() by a helper of its own.
    const importModule = new Function("address", "return import(address)");
    const module = name => importModule("data:text/javascript,"
      + encodeURIComponent(`${new TextDecoder().decode(files[name])}\n//# sourceURL=${name}`));
    const pyodide = await (await module("pyodide.mjs")).loadPyodide({
      indexURL: "https://page.invalid/",
      createPyodideModule: (await module("pyodide.asm.mjs")).default,
    });
    pyodide.unpackArchive(files["packages.zip"], "zip");
    run = pyodide.pyimport("survlib.course.grading.page").run;
    for (const name in files) delete files[name];
    return true;
  }

  const fail = error => postMessage({failure: String(error?.message ?? error).slice(0, 300)});
  self.onunhandledrejection = event => fail(event.reason);
  self.onmessage = async ({data}) => {
    try {
      const send = output => postMessage({output});
      postMessage({answer: data.pieces ? await boot(data) : JSON.parse(run(data.request, send))});
    } catch (error) {
      fail(error);
    }
  };
}
