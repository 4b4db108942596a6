// Keeps a form's values in the page's address, so that a run can be shared, and Back undoes it.
"use strict";

const address = (() => {
  let shown = "";

  // With `amend`, the history gains no entry.
  function set(values, { amend = false } = {}) {
    const query = String(new URLSearchParams(values));
    shown = query && `?${query}`;
    if (shown !== location.search) history[amend ? "replaceState" : "pushState"](null, "", shown || location.pathname);
  }

  // Calls `show` with the address's values, now and whenever Back or Forward changes them.
  function follow(show) {
    const update = () => {
      if (location.search === shown) return;
      shown = location.search;
      show(Object.fromEntries(new URLSearchParams(shown)));
    };
    addEventListener("popstate", update);
    update();
  }

  return { set, follow };
})();
