// Sends a form's requests to our Python, one at a time. runner.js says where Python runs.
"use strict";

const connectToPython = (() => {
  let starting; // Python starts once, however many forms the page has.

  // `rehearsal` is a request to run once unseen, so that the reader's first is quick.
  // `redraw` is called when Python has started, failed or replied.
  return (rehearsal, redraw) => {
    let state = runner ? "starting" : "absent", failure = "";
    let waiting = null, isBusy = false; // Only the latest request waits.

    async function work() {
      if (isBusy) return;
      isBusy = true;
      while (waiting && state === "ready") {
        const mine = waiting;
        const reply = await runner.ask(mine.request).catch((error) => ({ error: `Python could not run this: ${error.message}.` }));
        if (!waiting) break;
        if (waiting === mine) waiting = null;
        mine.take(reply);
        redraw();
      }
      isBusy = false;
    }

    if (runner) {
      (starting ??= runner.start()).then(() => runner.ask(rehearsal)).then(
        () => { state = "ready"; },
        (error) => { [state, failure] = ["failed", error.message]; },
      ).then(() => {
        redraw();
        work();
      });
    }

    // Writes the status line. It has `words` when Python is ready and has nothing to do.
    function showStatus(line, words, isBadNews) {
      const now = state === "ready" && waiting ? "running" : state;
      const ignored = location.search ? "The values in the address were not run. " : "";
      const text = {
        absent: `${ignored}This copy of the site cannot run new values: build it with “baker1967 book OUT --live”.`,
        starting: `Python is starting. ${waiting ? "Your values will run when it is ready." : "The rest of the page works meanwhile."}`,
        failed: `Python could not start (${failure}). The rest of the page still works.`,
        running: "Running…",
        ready: words,
      }[now];
      line.dataset.state = now;
      line.classList.toggle("bad-news", now === "failed" || (now === "ready" && isBadNews));
      if (line.textContent !== text) line.textContent = text;
    }

    return {
      // `take` gets the reply, unless a later request overtakes this one as it waits.
      run(request, take) {
        waiting = { request, take };
        work();
      },
      cancel() { waiting = null; },
      isAwaited: () => state === "starting" && waiting !== null,
      showStatus,
    };
  };
})();
