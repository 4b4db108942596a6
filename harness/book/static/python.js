// A page's way to our Python, and the line that says how it is. runner.js says where it runs.
"use strict";

const python = (() => {
  const line = document.getElementById("python");
  let ready, readyWords, started = false, latest = 0;

  function say(state, text, { isBadNews = false } = {}) {
    line.dataset.state = state;
    line.classList.toggle("bad-news", isBadNews);
    line.textContent = text;
  }

  const sayReady = () => say("ready", readyWords);

  // `rehearsal` is a request to run once unseen, so that the reader's first is quick.
  function start({ rehearsal, whenReady }) {
    if (!runner) {
      for (const field of document.querySelectorAll("form:not(.question) :is(input, textarea)")) field.readOnly = true;
      const ignored = location.search ? "The values in the address were not run. " : "";
      say("absent", `${ignored}This copy of the site cannot run new values: build it with “baker1967 book OUT --live”.`);
      return;
    }
    readyWords = whenReady;
    say("starting", "Python is starting. The rest of the page works meanwhile.");
    ready = runner.start().then(() => runner.ask(rehearsal));
    ready.then(
      () => { started = true; sayReady(); },
      (error) => say("failed", `Python could not start (${error.message}). The rest of the page still works.`, { isBadNews: true }),
    );
  }

  // Runs `request` for `form`, and puts the reply's parts into the page. Gives the reply; or
  // nothing, where there was an error to show or a later request has overtaken this one.
  async function run(request, form) {
    if (!runner) return undefined;
    const mine = ++latest;
    if (line.dataset.state === "starting") say("starting", "Python is starting. Your values will run when it is ready.");
    let reply;
    try {
      await ready;
      if (mine !== latest) return undefined;
      say("running", "Running…");
      reply = await runner.ask(request);
    } catch (error) {
      reply = { error: `Python could not run this: ${error.message}.` };
    }
    if (mine !== latest) return undefined;
    for (const each of document.querySelectorAll(".error")) {
      each.textContent = form.contains(each) ? reply.error ?? "" : "";
    }
    if (reply.error) {
      if (started) say("ready", "That did not run. The page still shows the run before it.", { isBadNews: true });
      form.querySelector(".error").scrollIntoView({ block: "nearest" });
      return undefined;
    }
    // Python has escaped whatever the reader typed.
    for (const [id, html] of Object.entries(reply.parts)) document.getElementById(id).innerHTML = html;
    say("ready", "Done. The page's address now holds your values, so you can share it.");
    return reply;
  }

  // Puts a form's values into the page's address, and returns them.
  function remember(form) {
    const query = new URLSearchParams(new FormData(form));
    if (runner && `?${query}` !== location.search) history.pushState(null, "", `?${query}`);
    addressed = location.search;
    return Object.fromEntries(query);
  }

  // Takes the values out of the page's address.
  function forget() {
    history.pushState(null, "", location.pathname);
    addressed = "";
  }

  // Calls `show` with the address's values, now and whenever Back or Forward changes them.
  let addressed = "";
  function followAddress(show) {
    const follow = () => {
      if (!runner || location.search === addressed) return;
      addressed = location.search;
      show(Object.fromEntries(new URLSearchParams(addressed)));
    };
    addEventListener("popstate", follow);
    follow();
  }

  return { start, run, sayReady, remember, forget, followAddress };
})();
