// The forms in which a student answers. The build computed the answers, and marking.js marks them.
// A form's state is in the browser's storage: each box's text, and whether it was checked.
"use strict";

{
  const unveil = (element) => JSON.parse(atob(element.dataset.key));
  const forms = [...document.querySelectorAll(".question:has(.working)")];

  function setUp(form) {
    const { name } = form.dataset;
    const fields = [...form.querySelectorAll(".ask input")];
    const working = form.querySelector(".working"), giveUp = form.querySelector(".give-up");
    const outputOf = (field) => field.closest(".ask").querySelector("output");
    let changedInputs = {}; // The values in which the stepper's last run differs from its first deck.

    const state = () => ({ answers: [], hasGivenUp: false, ...storage.browser.getJson(`answers ${name}`) });
    const answerIn = (field) => state().answers[fields.indexOf(field)] ?? { text: "", marked: false };

    // A wrong answer may be the right one for other inputs.
    function reminder() {
      const stray = Object.keys(changedInputs).filter((each) => !form.dataset.mayChange.split(" ").includes(each));
      if (stray.length) return ` You have changed ${stray.join(", ")}, and the question is about the first deck: press “Restore the first deck”.`;
      const values = Object.entries(changedInputs).map((each) => each.join(" = ")).join(", ");
      return values && ` The last run had ${values}.`;
    }

    function draw() {
      for (const field of fields) {
        const { text, marked } = answerIn(field), output = outputOf(field);
        const verdict = marked ? mark(text, unveil(field)) : { state: "", words: "" };
        const words = verdict.words + (verdict.state === "wrong" ? reminder() : "");
        if (field.value !== text) field.value = text;
        if (output.value !== words) output.value = words;
        output.className = verdict.state;
      }
      const states = fields.map((field) => outputOf(field).className);
      const isDone = states.every((each) => each === "right");
      const shown = isDone || state().hasGivenUp ? unveil(working) : "";
      if (working.textContent !== shown) working.textContent = shown;
      giveUp.hidden = Boolean(shown) || !states.includes("wrong");
      return isDone;
    }

    function change(changes) {
      storage.browser.set(`answers ${name}`, JSON.stringify({ ...state(), ...changes }));
      progress.setDone(name, draw());
    }

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      // Enter in one field does not scold about another that is still empty.
      const isReached = (field) => field.value !== "" || !fields.includes(document.activeElement) || field === document.activeElement;
      change({ answers: fields.map((field) => ({ text: answerIn(field).text, marked: isReached(field) })) });
      if (working.textContent) form.parentElement.lastElementChild.scrollIntoView({ block: "nearest" });
      else fields.find((field) => outputOf(field).className !== "right").closest(".ask").scrollIntoView({ block: "nearest" });
    });
    form.addEventListener("input", ({ target }) => {
      change({ answers: fields.map((field) => (field === target ? { text: field.value, marked: false } : answerIn(field))) });
    });
    giveUp.addEventListener("click", () => {
      change({ hasGivenUp: true });
      working.focus(); // The button has gone.
    });
    form.addEventListener("otherinputs", ({ detail }) => {
      changedInputs = detail;
      draw();
    });
    storage.watch(draw);
  }

  forms.forEach(setUp);
  // From an exercise's heading, Tab reaches its first answer. The heading may be hidden until now.
  addEventListener("DOMContentLoaded", () => document.querySelector("#question h1")?.focus({ preventScroll: true }));
  document.getElementById("start-again")?.addEventListener("click", () => {
    if (!confirm("Clear your answers, and start again? This cannot be undone.")) return;
    for (const { dataset } of forms) {
      for (const kind of ["answers", "done", "values"]) storage.browser.set(`${kind} ${dataset.name}`, null);
    }
    if (document.querySelector(".lesson")) storage.browser.set("lesson step", null);
    history.replaceState(null, ""); // It may hold values that were typed and not run.
    location.replace(location.pathname); // A new page has nothing to undo, no open hint and no finished run.
  });
}
