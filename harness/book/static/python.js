// Runs a form's values in our Python, and reports on a status line. runner.js says where Python runs.
"use strict";

const connectToPython = (() => {
  let starting; // Python starts once, however many forms the page has.

  // `root` holds the forms and the status line. `rehearsal` is a request to run once unseen, so
  // that the reader's first is quick.
  return (root, { rehearsal, whenReady, whenDone }) => {
    const line = root.querySelector("#python");
    let isReady = false, latest = 0;

    function say(state, text, { isBadNews = false } = {}) {
      line.dataset.state = state;
      line.classList.toggle("bad-news", isBadNews);
      line.textContent = text;
    }

    if (!runner) {
      for (const field of root.querySelectorAll("form:not(.question) :is(input, textarea)")) field.readOnly = true;
      const ignored = location.search ? "The values in the address were not run. " : "";
      say("absent", `${ignored}This copy of the site cannot run new values: build it with “baker1967 book OUT --live”.`);
      return null;
    }

    const sayReady = () => say("ready", whenReady);
    say("starting", "Python is starting. The rest of the page works meanwhile.");
    const ready = (starting ??= runner.start()).then(() => runner.ask(rehearsal));
    let queue = ready.then(
      () => { isReady = true; sayReady(); },
      (error) => say("failed", `Python could not start (${error.message}). The rest of the page still works.`, { isBadNews: true }),
    );

    async function ask(request, form, isLatest) {
      if (!isLatest()) return undefined;
      if (isReady) say("running", "Running…");
      const reply = await ready.then(() => runner.ask(request))
        .catch((error) => ({ error: `Python could not run this: ${error.message}.` }));
      for (const each of root.querySelectorAll(".error")) each.textContent = form.contains(each) ? reply.error ?? "" : "";
      if (reply.error) {
        if (isReady) say("ready", "That did not run. The page still shows the run before it.", { isBadNews: true });
        form.querySelector(".error").scrollIntoView({ block: "nearest" });
        return reply;
      }
      for (const [id, html] of Object.entries(reply.parts)) {
        const part = root.querySelector(`#${id}`);
        if (part) part.innerHTML = html; // Python has escaped whatever the reader typed.
      }
      if (isLatest()) say("ready", whenDone);
      return { ...reply, isLatest: isLatest() };
    }

    // Runs `request` for `form`, puts the reply's parts into the page, and returns the reply.
    // Requests run one at a time, and one that a later one overtakes as it waits returns nothing.
    function run(request, form) {
      const mine = ++latest;
      if (line.dataset.state === "starting") say("starting", "Python is starting. Your values will run when it is ready.");
      queue = queue.then(() => ask(request, form, () => mine === latest));
      return queue;
    }

    return { run, sayReady, isReady: () => isReady };
  };
})();
