// Typesets a list of [tex, display] with KaTeX. See _ext/mathematics.py.
const katex = require("katex");
const {formulas, macros} = JSON.parse(require("node:fs").readFileSync(0, "utf8"));

function typeset([tex, displayMode]) {
  try {
    const html = katex.renderToString(tex, {
      displayMode,
      macros: {...macros},  // a copy, which a \gdef may change
      strict: code => code === "unicodeTextInMathMode" ? "ignore" : "error",
      // KaTeX would otherwise print \href or \includegraphics in red, and say nothing.
      trust({command}) { throw new Error(`${command} is not supported`); },
    });
    return {html};
  } catch (problem) {
    return {error: problem.rawMessage ?? problem.message};
  }
}

console.log(JSON.stringify(formulas.map(typeset)));
