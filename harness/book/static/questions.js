// The forms in which a student answers. The build computed the answers, and marking.js marks them.
"use strict";

{
  const unveil = (element) => JSON.parse(atob(element.dataset.key));

  function setUp(form) {
    const { name } = form.dataset;
    const fields = [...form.querySelectorAll(".ask input")];
    const working = form.querySelector(".working"), giveUp = form.querySelector(".give-up");
    const outputOf = (field) => field.closest(".ask").querySelector("output");
    const save = () => progress.keep(name, fields.map((field) => ({ text: field.value, marked: outputOf(field).value !== "" })));

    function showMark(field) {
      const { state, words } = mark(field.value, unveil(field));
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
      progress.setDone(name, isDone);
    }

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      // Enter in one field does not scold about another that is still empty.
      const isReached = (field) => field.value || !fields.includes(document.activeElement) || field === document.activeElement;
      fields.filter(isReached).forEach(showMark);
      showOutcome();
      save();
      if (working.textContent) form.parentElement.lastElementChild.scrollIntoView({ block: "nearest" });
      else fields.find((field) => outputOf(field).className !== "right").closest(".ask").scrollIntoView({ block: "nearest" });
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
      progress.recall(name)?.slice(0, fields.length).forEach(({ text, marked }, index) => {
        fields[index].value = text;
        (marked ? showMark : clearMark)(fields[index]);
      });
      showOutcome();
    });
  }

  document.querySelectorAll(".question:has(.working)").forEach(setUp);
}
