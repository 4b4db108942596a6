// Draws the workshop from its state, which workshop.js describes.
/* exported drawWorkshop, troubleWith */
"use strict";

// What went wrong with a run, in a sentence; or "" where it ran to its end.
function troubleWith({ ending, status, errors }, limits) {
  if (ending === "timeout") return `It was still running after ${limits.seconds} seconds, and was stopped. Does every loop end?`;
  if (ending === "endless-output") return `It printed more than ${limits.most_bytes.toLocaleString("en")} bytes, and was stopped. Does every loop end?`;
  return status === 0 ? "" : errors.trim().split("\n").at(-1) || `It exited with status ${status}.`;
}

const drawWorkshop = (() => {
  const MOST_SHOWN = 20_000; // Characters of output. A page is slow with many more.
  const byId = (id) => document.getElementById(id);
  const shortened = (text) => (text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN / 2)}\n[…]\n${text.slice(-MOST_SHOWN / 2)}` : text);
  const span = (className, textContent) => Object.assign(document.createElement("span"), { className, textContent });
  // A pane is filled again only when its content changes, so that it stays where it was scrolled to.
  let drawnRun = null, drawnCheck = null;

  function drawOutput({ code, deck, ran }) {
    const pane = byId("output");
    pane.classList.toggle("for-other-inputs", ran !== null && (ran.code !== code || ran.deck !== deck));
    if (ran === drawnRun) return;
    drawnRun = ran;
    const { output = "", errors = "", trouble = "" } = ran ?? {};
    const printed = ran && !output && !errors && !trouble ? "(nothing)" : output;
    pane.replaceChildren(shortened(printed), span("errors", shortened(errors)), span("trouble", trouble));
    pane.scrollTop = trouble ? pane.scrollHeight : 0;
  }

  function drawVerdict({ code, deck, checked }) {
    const pane = byId("verdict"), source = byId("source"), isCurrent = checked?.code === code;
    // An earlier report stays, greyed, since the student is working from it.
    const text = checked ? `${isCurrent ? "" : "The code has changed since this check.\n\n"}${checked.report}` : "";
    if (pane.textContent !== text) {
      pane.textContent = text;
      pane.scrollTop = 0;
    }
    if (isCurrent) pane.dataset.ok = checked.ok;
    else delete pane.dataset.ok;
    byId("use-deck").hidden = !checked?.failedRun || checked.failedRun.deck === deck;
    if (checked === drawnCheck) return;
    drawnCheck = checked;
    const lines = checked?.lines ?? [];
    for (const row of source.children) row.classList.toggle("quoted", lines.includes(Number(row.dataset.line)));
    const quoted = byId(`line-${lines.at(-1)}`);
    if (quoted) source.scrollTop += quoted.getBoundingClientRect().top - source.getBoundingClientRect().top - 60;
  }

  function drawStatus({ python, job, news, isUnkept }) {
    const line = byId("python"), said = job ?? news ?? python;
    const text = `${said.words}${isUnkept ? " This browser will not keep your work. Save it as a file." : ""}`.trim();
    line.dataset.state = job && python.state === "ready" ? "running" : python.state;
    line.classList.toggle("bad-news", Boolean(said.isBad) || isUnkept);
    if (line.textContent !== text) line.textContent = text;
  }

  return (state) => {
    if (byId("deck").value !== state.deck) byId("deck").value = state.deck;
    byId("step-through").search = new URLSearchParams({ cards: state.deck });
    byId("stop").disabled = !state.job;
    drawOutput(state);
    drawVerdict(state);
    drawStatus(state);
  };
})();
