// What the site remembers. `browser` lasts from visit to visit, and all tabs share it. `tab` lasts
// until the tab is closed. What a browser refuses to store is remembered until the page is left.
/* exported storage */
"use strict";

const storage = (() => {
  function area(areaName) {
    const refused = new Map();

    // The text under `name`, or null.
    function get(name) {
      if (refused.has(name)) return refused.get(name);
      try {
        return window[areaName].getItem(`baker1967 ${name}`);
      } catch {
        return null;
      }
    }

    // A `text` of null forgets the name.
    function set(name, text) {
      try {
        if (text === null) window[areaName].removeItem(`baker1967 ${name}`);
        else window[areaName].setItem(`baker1967 ${name}`, text);
        refused.delete(name);
      } catch {
        refused.set(name, text);
      }
    }

    function getJson(name) {
      try {
        return JSON.parse(get(name));
      } catch {
        return null;
      }
    }

    return { get, set, getJson, hasRefused: () => [...refused.values()].some((text) => text !== null) };
  }

  // Calls `takeUp` now, and whenever another tab may have stored something. A page that Back
  // returns to has missed the news of that, and a key may come before it.
  function watch(takeUp) {
    for (const type of ["storage", "pageshow"]) addEventListener(type, () => takeUp());
    addEventListener("keydown", () => takeUp(), { capture: true });
    takeUp();
  }

  return { browser: area("localStorage"), tab: area("sessionStorage"), watch };
})();
