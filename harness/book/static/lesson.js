// Shows one step of the lesson, with its stepper if it has one: the step that the address names,
// or else the one that the student was on.
"use strict";

{
  const steps = [...document.querySelectorAll(".task")];
  const workbenches = new Map();
  for (const template of document.querySelectorAll(".task > template")) {
    const element = document.importNode(template.content.firstElementChild, true);
    workbenches.set(template.parentElement, { element, stepper: setUpWorkbench(element) });
  }
  const stepCalled = (id) => steps.find((step) => step.id === id);
  let current;

  const remember = () => storage.browser.set("lesson step", current.id);
  // From the heading, one press of Tab reaches the first answer.
  const focusOnHeading = () => current.querySelector("h2").focus({ preventScroll: true });

  function showStep() {
    current = stepCalled(location.hash.slice(1)) ?? current ?? stepCalled(storage.browser.get("lesson step")) ?? steps[0];
    for (const step of steps) step.hidden = step !== current;
    for (const [step, { element, stepper }] of workbenches) {
      if (step !== current) {
        stepper.pause();
        element.remove();
      } else if (!element.isConnected) step.append(element);
    }
    for (const link of document.querySelectorAll(".plan a")) link.ariaCurrent = link.hash === `#${current.id}` ? "step" : null;
    if (!location.hash) history.replaceState(null, "", `#${current.id}`); // So that Back returns to this step.
    // To look at the first step is not yet to have begun.
    if (current !== steps[0] || storage.browser.get("lesson step")) remember();
    storage.tab.set("spoilers", "warn");
    focusOnHeading();
    current.scrollIntoView();
  }

  history.scrollRestoration = "manual";
  addEventListener("hashchange", showStep);
  addEventListener("input", remember);
  addEventListener("pageshow", (event) => event.persisted && storage.tab.set("spoilers", "warn"));
  // The browser gives the focus to the step that the address names, at a moment of its own choosing.
  for (const step of steps) {
    step.addEventListener("focus", () => {
      if (!step.matches(":active")) focusOnHeading();
    });
  }
  showStep();
}
