// Replays a trace that the real port made. Nothing is computed here. replay.py describes a step.
"use strict";

function setUpStepper(root, outputs) {
  const byId = (id) => root.querySelector(`#${id}`);
  const PLAY_MILLISECONDS = 400;
  const glossary = JSON.parse(byId("glossary").textContent);
  const rows = [...root.querySelectorAll("[data-statement]")];
  const boxes = [...root.querySelectorAll("#flowchart a")];
  const pinned = byId("pinned").dataset.names.split(" ").filter(Boolean);
  const opening = byId("now").firstElementChild;
  const NOT_STARTED = { statement: -1, changes: {}, linesPrinted: 0, cardsRead: 0 };

  const named = (steps) => steps.map(([statement, changes, linesPrinted, cardsRead, remark]) =>
    ({ statement, changes, linesPrinted, cardsRead, remark }));

  let steps = named(JSON.parse(byId("steps").textContent));
  let position = 0; // How many steps have run.
  let timer = null;

  // Scrolls one pane until it shows all from `first` to `last`, and leaves the page where it is.
  function reveal(pane, first, last = first) {
    const frame = pane.getBoundingClientRect();
    const top = first.getBoundingClientRect().top - frame.top;
    const bottom = last.getBoundingClientRect().bottom - frame.top;
    if (top < 0 || bottom > pane.clientHeight) {
      pane.scrollTop += top - Math.max((pane.clientHeight - (bottom - top)) / 2, 0);
    }
  }

  function markCurrent(all, current) {
    for (const each of all) each.ariaCurrent = each === current ? "step" : null;
  }

  function heldAfter(count) {
    const held = {};
    for (const step of steps.slice(0, count)) Object.assign(held, step.changes);
    return held;
  }

  // The value of "Q" or "P2(I)". A search that accepts no step prints variables that it never set.
  function valueOf(variable, held) {
    const value = held[variable.replace(/\((\w+)\)/, (_, index) => `(${held[index] ?? index})`)] ?? "(unset)";
    return value.startsWith("-") ? `(${value})` : value;
  }

  function showStatement(row, step) {
    const now = row?.querySelector("template").content.cloneNode(true);
    if (now) {
      const filled = now.querySelector(".as-written").cloneNode(true), before = heldAfter(position - 1);
      const blanks = filled.querySelectorAll("var");
      for (const blank of blanks) blank.textContent = valueOf(blank.textContent, before);
      if (blanks.length) now.querySelector(".with-values").append(...filled.childNodes);
      now.querySelector(".remark").textContent = step.remark;
    }
    byId("now").replaceChildren(now ?? opening);
  }

  function variableEntry(name, value, isChanged) {
    const [meaning, unit] = glossary[name.split("(")[0]];
    const entry = Object.assign(document.createElement("div"), { title: meaning });
    entry.classList.toggle("changed", isChanged);
    entry.appendChild(document.createElement("dt")).appendChild(document.createElement("button")).textContent = name;
    for (const text of [value, unit]) entry.appendChild(document.createElement("dd")).textContent = text;
    return entry;
  }

  const variableButtons = () => [...byId("variables").querySelectorAll("button")];

  function showVariables(changes) {
    const held = heldAfter(position), focused = variableButtons().find((each) => each === document.activeElement);
    const entries = (names) => names.map((name) => variableEntry(name, held[name] ?? "–", name in changes));
    byId("pinned").replaceChildren(...entries(pinned));
    byId("others").replaceChildren(...entries(Object.keys(held).filter((name) => !pinned.includes(name))));
    if (focused) (variableButtons().find((each) => each.textContent === focused.textContent) ?? byId("others")).focus({ preventScroll: true });
  }

  // Scrolls the variables to the one that was last set, or to the results when the run has ended.
  function revealLatestChange() {
    const panel = byId("others");
    const latest = steps.slice(0, position).findLast((step) => Object.keys(step.changes).length)?.changes ?? {};
    const entries = [...panel.children].filter((entry) => entry.firstChild.textContent in latest);
    if (position === steps.length) panel.scrollTop = panel.scrollHeight;
    else if (entries.length) reveal(panel, entries[0], entries.at(-1));
  }

  // Marks the fields that the statement names, on the cards of the data set that is in hand.
  function showFields(row, cardsRead) {
    const used = row?.querySelector("template").dataset.variables.split(" ") ?? [];
    const setOf = (card) => Math.floor(card / byId("stepper").dataset.cardsInASet);
    const mark = (holder, dataSet) => {
      for (const field of holder.querySelectorAll("[data-field]")) {
        field.classList.toggle("in-use", dataSet === setOf(cardsRead - 1) && used.includes(field.dataset.field));
      }
    };
    mark(byId("values"), 0);
    root.querySelectorAll("#card-stack .card").forEach((card, index) => mark(card, setOf(index)));
  }

  function revealInEveryPane() {
    reveal(byId("source"), rows.find((row) => row.ariaCurrent) ?? rows[0]);
    if (boxes.length) reveal(byId("flowchart"), boxes.find((box) => box.ariaCurrent) ?? boxes[0]);
    revealLatestChange();
    outputs.revealLastLine();
  }

  function show(wanted) {
    position = Math.min(Math.max(wanted, 0), steps.length);
    const step = steps[position - 1] ?? NOT_STARTED, row = rows[step.statement];
    const box = boxes.find(({ dataset }) => dataset.first <= step.statement && step.statement <= dataset.last);
    showStatement(row, step);
    markCurrent(rows, row);
    markCurrent(boxes, box);
    showVariables(step.changes);
    showFields(row, step.cardsRead);
    outputs.show(position, step.linesPrinted);
    revealInEveryPane();
    byId("position").value = position;
    byId("counter").textContent = `Step ${position} of ${steps.length}`;
    for (const id of ["first", "back"]) byId(id).ariaDisabled = position === 0;
    for (const id of ["forward", "last"]) byId(id).ariaDisabled = position === steps.length;
    if (position === steps.length) pause();
  }

  // A wide screen holds the whole stepper. A narrow one holds the part from the statement to the
  // paper, between the beds and the buttons, which stay where they are.
  function bringIntoView() {
    const whole = byId("stepper"), drawing = whole.querySelector(".drawing");
    if (!whole.isConnected) return;
    if (whole.offsetHeight <= innerHeight + 1) return whole.scrollIntoView({ block: "nearest" });
    if (getComputedStyle(drawing).position === "sticky") scrollBy(0, byId("now").getBoundingClientRect().top - drawing.offsetHeight - 2);
    else if (byId("values").getBoundingClientRect().bottom > 1) scrollBy(0, byId("values").getBoundingClientRect().bottom);
    else if (whole.getBoundingClientRect().bottom < innerHeight / 2) byId("now").scrollIntoView();
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    byId("play").textContent = "Play";
    byId("now").ariaLive = "polite";
  }

  function playOrPause() {
    if (timer) return pause();
    if (position === steps.length) show(0);
    byId("play").textContent = "Pause";
    byId("now").ariaLive = "off"; // A screen reader could not keep up.
    timer = setInterval(() => show(position + 1), PLAY_MILLISECONDS);
    bringIntoView();
  }

  function goTo(wanted) {
    pause();
    show(wanted);
    bringIntoView();
  }

  // The positions just after each step that passes `test`.
  const timesWhen = (test) => steps.flatMap((step, index) => (test(step) ? [index + 1] : []));
  const timesOf = (row) => timesWhen((step) => rows[step.statement] === row);

  // Goes to the next of `times`, or else round again to the first.
  function goToNext(times) {
    if (times.length) goTo(times.find((each) => each > position) ?? times[0]);
  }

  const runTo = (row) => goToNext(timesOf(row));

  function goToLastChange(name) {
    const times = timesWhen((step) => name in step.changes);
    goTo(times.findLast((each) => each <= position) ?? times[0] ?? position);
  }

  // A link from another page is to the last time that a line runs.
  function followLink() {
    const row = location.hash.startsWith("#line-") && byId(CSS.escape(location.hash.slice(1)));
    if (!row) return;
    goTo(timesOf(row).at(-1) ?? position);
    reveal(byId("source"), row);
  }

  const actions = {
    first: () => goTo(0),
    back: () => goTo(position - 1),
    forward: () => goTo(position + 1),
    last: () => goTo(steps.length),
    play: playOrPause,
    "next-if": () => goToNext([...timesWhen((step) => "if" in rows[step.statement].dataset), steps.length]),
  };
  const question = () => document.querySelector(`.question[data-name="${root.dataset.exercise}"]`);

  function focusOnVariable(offset) {
    const buttons = variableButtons(), place = buttons.indexOf(document.activeElement);
    buttons[place < 0 ? 0 : place + offset]?.focus();
  }

  const keys = {
    home: actions.first,
    arrowleft: actions.back,
    arrowright: actions.forward,
    end: actions.last,
    p: actions.play,
    i: actions["next-if"],
    v() {
      bringIntoView();
      focusOnVariable(0);
    },
    a: () => (question()?.querySelector(".ask:not(:has(.right)) input") ?? question()?.querySelector("input"))?.focus(),
  };
  const keysAmongVariables = { arrowup: () => focusOnVariable(-1), arrowdown: () => focusOnVariable(1) };

  for (const [id, action] of Object.entries(actions)) byId(id)?.addEventListener("click", action);
  for (const row of rows) {
    row.addEventListener("click", ({ target }) => target.closest(".notes") || runTo(row));
  }
  for (const box of boxes) {
    box.addEventListener("click", (event) => {
      event.preventDefault();
      runTo(rows[box.dataset.first]);
    });
  }
  byId("variables").addEventListener("click", ({ target }) => {
    const entry = target.closest("dl > div");
    // A reader who drags over a value wants to copy it.
    if (entry && (target.matches("button") || getSelection().isCollapsed)) goToLastChange(entry.firstChild.textContent);
  });
  byId("position").addEventListener("input", ({ target }) => {
    pause();
    show(Number(target.value)); // The page must not move from under a finger that is dragging.
  });
  byId("position").addEventListener("change", bringIntoView);
  // Warnings and errors take their room from the panes, and so does a smaller window.
  new ResizeObserver(revealInEveryPane).observe(byId("paper"));
  document.addEventListener("keydown", (event) => {
    const { target } = event, key = event.key?.toLowerCase();
    if (!root.isConnected || root.closest("[hidden]") || event.altKey || event.ctrlKey || event.metaKey || target.closest("dialog")) return;
    const isInABox = target.matches("form :is(input, textarea)");
    if (isInABox && key === "escape") return (byId("next-if") ?? byId("forward")).focus();
    // Boxes need every key for themselves, and panes that scroll sideways need all but the letters.
    if (isInABox || (target.closest("#paper, .warnings") && key.length > 1)) return;
    const action = keys[key] ?? (target.closest("#variables") && keysAmongVariables[key]);
    if (!action) return;
    event.preventDefault();
    action();
  });
  addEventListener("hashchange", followLink);
  addEventListener("load", () => position || followLink(), { once: true });
  addEventListener("pageshow", () => { byId("position").value = position; }); // The browser may have moved it.
  addEventListener("pagehide", pause);
  show(0);

  return {
    // Takes the steps of a new run, and shows how it ended.
    load(newSteps) {
      steps = named(newSteps);
      byId("position").max = steps.length;
      show(steps.length);
    },
    bringIntoView,
    pause,
  };
}
