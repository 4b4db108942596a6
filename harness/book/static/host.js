// Runs before a page is drawn. It holds back the boxes until their scripts have put the student's
// work in them, and says what the site needs from a host or a frame that refuses it something.
/* exported host */
"use strict";

const host = (() => {
  const POLICY = "default-src 'self' data: blob:; script-src 'self' data: 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'";
  const SANDBOX = "allow-scripts allow-same-origin allow-forms allow-modals allow-downloads allow-popups";
  const isFramed = window.top !== window;

  // Settles when the page's other scripts have run.
  const loaded = new Promise((resolve) => { addEventListener("DOMContentLoaded", resolve); });
  document.documentElement.classList.add("loading");
  addEventListener("DOMContentLoaded", () => document.documentElement.classList.remove("loading"));

  async function complain(id, textContent) {
    await loaded;
    if (document.getElementById(id)) return;
    const note = Object.assign(document.createElement("p"), { id, className: "note fault", role: "alert", textContent });
    document.querySelector("main").prepend(note);
  }

  function maySubmitForms() {
    const form = document.body.appendChild(document.createElement("form"));
    let wasSubmitted = false;
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      wasSubmitted = true;
    });
    form.requestSubmit();
    form.remove();
    return wasSubmitted;
  }

  addEventListener("securitypolicyviolation", ({ disposition, effectiveDirective, sourceFile }) => {
    if (disposition !== "enforce" || sourceFile.includes("-extension")) return;
    complain("refused-by-host", `This host's content security policy refuses part of the page (${effectiveDirective}). It must allow: ${POLICY}`);
  });
  loaded.then(() => {
    if (!isFramed || (window.origin !== "null" && maySubmitForms())) return;
    complain("refused-by-frame", "This page is in a frame that does not let it check or keep your work. "
      + `Open it in a tab of its own. Or ask whoever made the frame to give it sandbox="${SANDBOX}".`);
  });

  return {
    WHAT_PYTHON_NEEDS: `If the site's host has a content security policy, it must allow: ${POLICY}`,
    // A frame refuses a download or a question without telling the page.
    inCaseRefused: (what, permission) => (isFramed ? ` If ${what}, this page's frame lacks ${permission}: open the page in a tab of its own.` : ""),
  };
})();
