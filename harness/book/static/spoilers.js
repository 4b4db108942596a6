// Asks before the menu leads from an unfinished question to a page that has its answer.
"use strict";

{
  const dialog = document.getElementById("spoiler"); // A site for marked work has none, and no spoilers.
  const questions = [...document.querySelectorAll("[data-name], [data-done]")].map(({ dataset }) => dataset.name ?? dataset.done);

  for (const link of dialog ? document.querySelectorAll("nav [data-spoiler]") : []) {
    link.title = "This page gives answers away";
    link.addEventListener("click", (event) => {
      if (questions.every(progress.isDone)) return;
      event.preventDefault();
      dialog.querySelector("a").href = link.href;
      dialog.showModal();
    });
  }
  addEventListener("pagehide", () => dialog?.close());
}
