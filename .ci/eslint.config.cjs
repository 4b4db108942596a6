const js = require("@eslint/js");
const globals = require("globals");

// The files of release 999b53e get no lint pass. Every other JavaScript file does.
const OLDER = [
  "harness/book/live/{in_browser,on_server,worker,workers}.js",
  "harness/book/static/{address,code_file,deck,editor,keypunch,lesson,marking,outputs,progress}.js",
  "harness/book/static/{python,questions,runner,sandbox,spoilers,stepper,words,workshop}.js",
];
const BUILT = [".venv", ".mesonpy-*", "build", "dist", "site"];

module.exports = [
  { ignores: [...OLDER, ...BUILT] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["harness/book/static/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["harness/book/live/*.js"], languageOptions: { globals: globals.worker } },
];
