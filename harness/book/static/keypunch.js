// The deck as drawn cards and as text. Either can be typed on, and `onEdit` then gets the deck's new text.
"use strict";

function setUpKeypunch(form, onEdit) {
  const stack = form.querySelector("#card-stack"), deckText = form.querySelector("#deck-text");
  const places = JSON.parse(form.dataset.holes);
  const topLines = () => [...stack.querySelectorAll("input")];

  function punch(line) {
    const holes = [...line.value.toUpperCase()].flatMap((mark, column) =>
      (places[mark] ?? []).map((place) => `M${10 * column} ${24 * place}h7v15h-7z`));
    line.parentElement.querySelector(".holes").setAttribute("d", holes.join(""));
  }

  function editCard(line, ...texts) {
    const cards = deckText.value.split("\n"), first = topLines().indexOf(line);
    texts.forEach((text, offset) => { cards[first + offset] = text; });
    onEdit(cards.join("\n"));
  }

  // What is typed, pasted or dropped replaces what is in its columns, and rubbing out leaves
  // blanks. Otherwise every later field would slide out of its columns.
  function overtype(event) {
    const line = event.target, { selectionStart: start, selectionEnd: end } = line;
    const type = event.inputType;
    if (line.readOnly || !event.cancelable) return;
    if (type.startsWith("history") || type.endsWith("Drag") || type.endsWith("Drop")) return event.preventDefault();
    const typed = type.startsWith("insert") ? event.data ?? event.dataTransfer?.getData("text/plain") : "";
    if (end === line.value.length || (!typed && !type.startsWith("delete"))) return; // Nothing could slide.
    event.preventDefault();
    const from = type.endsWith("Backward") && start === end ? start - 1 : start;
    if (from < 0) return;
    const width = Math.max(end - from, typed.length, 1);
    line.setRangeText(typed.padEnd(width), from, from + width);
    const cursor = from + (type.endsWith("Forward") && start === end ? 1 : typed.length);
    line.setSelectionRange(cursor, cursor);
    editCard(line, line.value);
  }

  stack.addEventListener("beforeinput", overtype);
  stack.addEventListener("input", ({ target }) => editCard(target, target.value));
  // Several lines are whole cards: this one, and those after it.
  stack.addEventListener("paste", (event) => {
    const cards = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
    if (cards.length === 1 || event.target.readOnly) return;
    event.preventDefault();
    editCard(event.target, ...cards);
  });
  deckText.addEventListener("input", () => onEdit(deckText.value));

  return {
    show(text) {
      if (deckText.value !== text) deckText.value = text;
      const cards = deckText.value.split("\n");
      topLines().forEach((line, index) => {
        if (line.value !== (cards[index] ?? "")) line.value = cards[index] ?? "";
        punch(line);
      });
      // Cards that are not drawn would run too, so they must be in sight.
      if (cards.slice(topLines().length).some((card) => card.trim())) deckText.closest("details").open = true;
    },
    // Draws another run's cards, and leaves the cursor where the student is typing.
    replaceCards(html) {
      const line = document.activeElement, index = topLines().indexOf(line), { selectionStart, selectionEnd, value } = line;
      stack.innerHTML = html;
      const successor = topLines()[index];
      if (!successor) return;
      successor.value = value;
      successor.focus({ preventScroll: true });
      successor.setSelectionRange(selectionStart, selectionEnd);
    },
  };
}
