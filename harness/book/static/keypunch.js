// Typing on a drawn card. It punches the holes, and keeps the deck's text in step.
"use strict";

function setUpKeypunch(form) {
  const stack = form.querySelector("#card-stack"), deckText = form.querySelector("#deck-text");
  const places = JSON.parse(form.dataset.holes);
  const topLines = () => [...stack.querySelectorAll("input")];

  function punch(line) {
    const holes = [...line.value.toUpperCase()].flatMap((mark, column) =>
      (places[mark] ?? []).map((place) => `M${10 * column} ${24 * place}h7v15h-7z`));
    line.parentElement.querySelector(".holes").setAttribute("d", holes.join(""));
  }

  function copyToDeck(line) {
    const cards = deckText.value.split("\n");
    cards[topLines().indexOf(line)] = line.value;
    deckText.value = cards.join("\n");
    punch(line);
  }

  function copyToCards() {
    const cards = deckText.value.split("\n");
    topLines().forEach((line, index) => {
      line.value = cards[index] ?? "";
      punch(line);
    });
  }

  // A character replaces the one in its column, and rubbing out leaves a blank. Otherwise
  // every later field would slide out of its columns.
  function overtype(event) {
    const line = event.target, { selectionStart: start, selectionEnd: end } = line;
    if (line.readOnly || end === line.value.length) return; // Nothing follows that could slide.
    const typed = event.inputType === "insertText" ? event.data : "";
    const backward = event.inputType === "deleteContentBackward" && start === end;
    if (!typed && !event.inputType.startsWith("deleteContent")) return;
    event.preventDefault();
    const from = backward ? start - 1 : start;
    if (from < 0) return;
    const width = Math.max(end - from, typed.length, 1);
    line.setRangeText(typed.padEnd(width), from, from + width);
    line.setSelectionRange(from + typed.length, from + typed.length);
    copyToDeck(line);
  }

  stack.addEventListener("beforeinput", overtype);
  stack.addEventListener("input", ({ target }) => copyToDeck(target));
  deckText.addEventListener("input", copyToCards);

  return {
    show(cards) {
      deckText.value = cards.replaceAll("\r", "");
      copyToCards();
    },
  };
}
