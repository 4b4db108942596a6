// Shows the step of the lesson that the address names, with its stepper if it has one.
"use strict";

{
  const steps = [...document.querySelectorAll(".task")];
  const workbenches = new Map();
  for (const template of document.querySelectorAll(".task > template")) {
    const workbench = document.importNode(template.content.firstElementChild, true);
    workbenches.set(template.parentElement, workbench);
    setUpWorkbench(workbench);
  }

  function showStep() {
    const named = steps.find((step) => `#${step.id}` === (location.hash || "#step-1"));
    const current = named ?? steps.find((step) => !step.hidden);
    for (const step of steps) step.hidden = step !== current;
    for (const [step, workbench] of workbenches) {
      if (step !== current) workbench.remove();
      else if (!workbench.isConnected) step.append(workbench);
    }
    for (const link of document.querySelectorAll(".plan a")) link.ariaCurrent = link.hash === `#${current.id}` ? "step" : null;
    // From the heading, one press of Tab reaches the first answer.
    current.querySelector("h2").focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  history.scrollRestoration = "manual";
  addEventListener("hashchange", showStep);
  addEventListener("load", showStep); // The browser has by then moved the focus for the address's #step.
  showStep();
}
