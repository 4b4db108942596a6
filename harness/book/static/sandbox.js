// The Worker in which a student's code runs. sandbox.py runs it there, and stops it at its limits.
// Code that it cannot stop is ended with the whole Worker, and a new one is started.
"use strict";

function startSandbox(limits) {
  const GRACE_SECONDS = 2;
  const launch = () => startPython({ parts: ["sandbox"], module: "sandbox", interruptEvery: 100 });
  const outcome = (ending, errors = "") => ({ ending, status: 1, output: "", errors, line: null });
  let starting = launch(), abandon = null;

  // Returns sandbox.py's reply, or null if `stop` was called meanwhile.
  async function run(file, code, deck) {
    const python = await starting;
    let timer;
    const abandoned = new Promise((resolve) => {
      abandon = (result) => {
        abandon = null;
        python.stop();
        starting = launch();
        resolve(result);
      };
      timer = setTimeout(() => abandon(outcome("timeout")), 1000 * (limits.seconds + GRACE_SECONDS));
    });
    const answered = python.ask({ file, code, deck, ...limits }).catch((error) => {
      abandon?.(outcome("exited", `Python itself stopped: ${error.message}\n`));
      return abandoned;
    });
    const result = await Promise.race([answered, abandoned]);
    clearTimeout(timer);
    abandon = null;
    return result;
  }

  return { ready: () => starting, run, stop: () => abandon?.(null) };
}
