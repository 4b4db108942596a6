// The Worker in which a student's code runs. sandbox_worker.js runs it there, and stops it at its limits.
// Code that it cannot stop is ended with the whole Worker, and a new one is started.
"use strict";

function startSandbox(limits) {
  const GRACE_SECONDS = 2;
  const launch = () => startPython({ parts: ["sandbox"], module: "sandbox_worker.js" });
  const outcome = (ending, errors = "") => ({ ending, status: 1, output: "", errors, line: null });
  let starting = launch(), lastRun = Promise.resolve(), abandonIn = null;

  // The wait for a new Python is not the code's time, and a failure to make one is not the code's fault.
  async function readyWorker() {
    const python = await starting;
    try {
      await python.ask({});
      return python;
    } catch {
      python.stop();
      return (starting = launch());
    }
  }

  async function runNow(request, isWanted) {
    const python = await readyWorker();
    if (!isWanted()) return null;
    const timers = [];
    const abandoned = new Promise((resolve) => {
      abandonIn = (seconds, result) => timers.push(setTimeout(() => {
        python.stop();
        starting = launch();
        resolve(result);
      }, 1000 * seconds));
    });
    abandonIn(limits.seconds + GRACE_SECONDS, outcome("timeout"));
    const answered = python.ask({ ...request, ...limits }).catch((error) => {
      abandonIn?.(0, outcome("exited", `Python itself stopped: ${error.message}\n`));
      return abandoned;
    });
    const result = await Promise.race([answered, abandoned]);
    timers.forEach(clearTimeout);
    abandonIn = null;
    return result;
  }

  return {
    ready: () => starting,
    // Returns the Worker's reply, or null where the run is no longer wanted.
    run: (request, isWanted) => (lastRun = lastRun.catch(() => {}).then(() => runNow(request, isWanted))),
    // Most runs end by themselves in a moment, and a new Worker takes seconds to start.
    stop: () => abandonIn?.(1, null),
  };
}
