// Keeps a form's values in the browser's history. Those that were run are in the page's address, so
// that a run can be shared and Back undoes it. A `draft`, typed and not yet run, is beside them.
"use strict";

const address = (() => {
  const searchFor = (query) => String(new URLSearchParams(query)).replace(/^./, "?$&");
  let shown = null, lastDraft = null;

  function record(method, draft, url = location.href) {
    lastDraft = draft;
    try {
      history[method]({ draft }, "", url);
    } catch {} // Safari limits how often this may be done.
    shown = location.search;
  }

  // With `apart`, the draft before this one is kept too, for Back to return to.
  const keepDraft = (draft, { apart = false } = {}) => record(apart ? "pushState" : "replaceState", draft);

  const holds = (query) => searchFor(query) === searchFor(location.search);

  // With `amend`, the history gains no entry.
  function set(query, { amend = false } = {}) {
    keepDraft(null);
    if (!holds(query)) record(amend ? "replaceState" : "pushState", null, searchFor(query) || location.pathname);
  }

  // Calls `show` with the address's names and values and with the draft, now and after Back or Forward.
  function follow(show) {
    const update = () => {
      const isLinkWithinThePage = history.state === null && location.search === shown;
      keepDraft(isLinkWithinThePage ? lastDraft : history.state?.draft ?? null);
      if (!isLinkWithinThePage) show([...new URLSearchParams(location.search)], lastDraft);
    };
    addEventListener("popstate", update);
    update();
  }

  return { set, keepDraft, holds, follow };
})();
