// Compiles the site's scripts and style sheets. See _ext/assets.py.
const options = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
require("esbuild").build({
  bundle: true,
  minify: true,
  charset: "utf8",
  legalComments: "none",
  logLevel: "error",
  nodePaths: [process.env.NODE_PATH],
  ...options,
}).then(
  ({warnings}) => console.log(JSON.stringify(
    warnings.map(({text, location}) => `${location?.file}:${location?.line}: ${text}`))),
  () => process.exit(1),
);
