// Which questions and workshops the student has finished, and the ticks that show it.
"use strict";

const progress = (() => {
  const { get, set } = storage.browser;

  // A workshop is done only while its code is the code that passed.
  const hasPassed = (name) => get(`passed ${name}`) !== null && get(`passed ${name}`) === get(`code ${name}`);
  const isDone = (name) => get(`done ${name}`) !== null || hasPassed(name);

  function showTicks() {
    for (const tick of document.querySelectorAll("[data-done]")) tick.hidden = !isDone(tick.dataset.done);
  }

  function setDone(name, done) {
    set(`done ${name}`, done ? "yes" : null);
    showTicks();
  }

  storage.watch(showTicks);
  return { isDone, setDone };
})();
