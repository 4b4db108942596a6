// The forms in which a student answers. The build computed the answers, and marking.js marks them.
"use strict";

{
  const unveil = (element) => JSON.parse(atob(element.dataset.key));

  // A question is on more than one page, so the tab keeps what was typed until it is closed.
  // A browser may refuse that, and then each page starts empty.
  function keep(name, work) {
    try {
      sessionStorage.setItem(`baker1967 ${name}`, JSON.stringify(work));
    } catch {}
  }

  function recall(name) {
    try {
      return JSON.parse(sessionStorage.getItem(`baker1967 ${name}`));
    } catch {
      return null;
    }
  }

  function setUp(form) {
    const { name } = form.dataset;
    const fields = [...form.querySelectorAll(".ask input")];
    const working = form.querySelector(".working"), giveUp = form.querySelector(".give-up");
    const outputOf = (field) => field.closest(".ask").querySelector("output");
    const save = () => keep(name, fields.map((field) => ({ text: field.value, marked: outputOf(field).value !== "" })));

    function showMark(field) {
      const [answer, within] = unveil(field);
      const { state, words } = mark(field.value, { answer, within, unit: field.dataset.unit });
      Object.assign(outputOf(field), { className: state, value: words });
    }

    function clearMark(field) {
      Object.assign(outputOf(field), { className: "", value: "" });
    }

    function showWorking() {
      working.textContent = unveil(working);
      giveUp.hidden = true;
    }

    function showOutcome() {
      const states = fields.map((field) => outputOf(field).className);
      const isDone = states.every((state) => state === "right");
      if (isDone) showWorking();
      else if (states.includes("wrong") && !working.textContent) giveUp.hidden = false;
      const tick = document.querySelector(`.plan [data-done="${name}"]`);
      if (tick) tick.hidden = !isDone;
    }

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      fields.forEach(showMark);
      showOutcome();
      save();
      if (working.textContent) working.scrollIntoView({ block: "nearest" });
    });
    form.addEventListener("input", ({ target }) => {
      clearMark(target);
      save();
    });
    giveUp.addEventListener("click", () => {
      showWorking();
      working.scrollIntoView({ block: "nearest" });
    });
    addEventListener("pageshow", () => {
      recall(name)?.slice(0, fields.length).forEach(({ text, marked }, index) => {
        fields[index].value = text;
        (marked ? showMark : clearMark)(fields[index]);
      });
      showOutcome();
    });
  }

  document.querySelectorAll(".question:has(.working)").forEach(setUp);
}
