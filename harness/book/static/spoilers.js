// Warns before a page gives away the answers to what the student has begun and not finished.
"use strict";

{
  const dialog = document.getElementById("spoiler"); // A site for marked work has none, and no spoilers.
  const main = document.querySelector("main");
  const questions = [...document.querySelectorAll("[data-name], [data-done]")].map(({ dataset }) => dataset.name ?? dataset.done);
  // This tab's choice is "warn" once it has shown the lesson, and "show" once the student has gone on anyway.
  const choice = () => storage.tab.get("spoilers");

  function isInTheLesson() {
    const hasBegun = choice() === "warn" || storage.browser.get("lesson step") !== null;
    return hasBegun && !dialog.dataset.lesson.split(" ").every(progress.isDone);
  }

  function ask(onward) {
    dialog.querySelector("[data-onward]").href = onward;
    dialog.querySelector("button").textContent = main.hidden ? "Back to the lesson" : "Stay here";
    if (!dialog.open) dialog.showModal();
  }

  // A page with the lesson's answers guards itself, so that no link leads round the warning.
  function guard() {
    main.hidden = "hasAnswers" in document.body.dataset && choice() !== "show" && isInTheLesson();
    if (main.hidden) ask(location.href);
    else dialog.close();
  }

  if (dialog) {
    for (const link of document.querySelectorAll("nav [data-spoiler]")) {
      link.addEventListener("click", (event) => {
        if (questions.every(progress.isDone)) return;
        event.preventDefault();
        ask(link.href);
      });
    }
    dialog.querySelector("[data-onward]").addEventListener("click", (event) => {
      storage.tab.set("spoilers", "show");
      if (!main.hidden) return;
      event.preventDefault();
      guard();
      dispatchEvent(new Event("hashchange")); // A link to a part of the page can now be followed.
      document.getElementById(location.hash.slice(1))?.scrollIntoView({ block: "nearest" });
    });
    dialog.querySelector("button").addEventListener("click", () => (main.hidden ? location.assign("lesson.html") : dialog.close()));
    dialog.addEventListener("close", () => main.hidden && dialog.showModal()); // Esc must not leave a blank page.
    addEventListener("pageshow", (event) => event.persisted && guard());
    addEventListener("storage", guard); // The lesson may begin or end in another tab.
    guard();
  }
}
