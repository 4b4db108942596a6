// What the student has typed and finished. The browser's tab keeps it until it is closed.
// A browser may refuse storage, and then each page starts empty.
"use strict";

const progress = (() => {
  const kept = {};

  function keep(name, work) {
    kept[name] = work;
    try {
      sessionStorage.setItem(`baker1967 ${name}`, JSON.stringify(work));
    } catch {}
  }

  function recall(name) {
    try {
      return JSON.parse(sessionStorage.getItem(`baker1967 ${name}`));
    } catch {
      return kept[name] ?? null;
    }
  }

  const isDone = (name) => recall(`done ${name}`) === true;

  function showTicks() {
    for (const tick of document.querySelectorAll("[data-done]")) tick.hidden = !isDone(tick.dataset.done);
  }

  function setDone(name, done) {
    keep(`done ${name}`, done);
    showTicks();
  }

  addEventListener("pageshow", showTicks);
  return { keep, recall, isDone, setDone };
})();
