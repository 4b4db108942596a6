// Keeps a stepper's values in the browser's storage, as address.js keeps them in its history.
// The lesson has three steppers and one address, which names the step.
/* global storage */
/* exported storedValues */
"use strict";

function storedValues(exercise) {
  const name = `values ${exercise}`;
  let seen, query = [];

  function keep(draft) {
    seen = JSON.stringify({ query, draft });
    storage.browser.set(name, seen);
  }

  return {
    set(newQuery) {
      query = newQuery;
      keep(null);
    },
    keepDraft: keep,
    holds: () => false, // There is no address to share.
    follow(show) {
      storage.watch(() => {
        if (storage.browser.get(name) === seen) return;
        seen = storage.browser.get(name);
        const kept = storage.browser.getJson(name);
        query = kept?.query ?? [];
        show(query, kept?.draft ?? null);
      });
    },
  };
}
