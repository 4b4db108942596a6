// The arithmetic page's form: Python gives the two machines' words for a typed number.
"use strict";

{
  const form = document.getElementById("number"), words = document.getElementById("words");
  const field = form.elements.number;
  const python = connectToPython(document, {
    rehearsal: { number: field.defaultValue },
    whenReady: "Python is ready. Type a number, and press Enter.",
    whenDone: "Done. The page's address now holds your number, so you can share it.",
  });

  async function show() {
    words.hidden = !python.isReady(); // They are still those of another number.
    if (await python.run({ number: field.value }, form)) words.hidden = false;
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!python) return;
    address.set({ number: field.value });
    show();
  });
  if (python) {
    address.follow((query) => {
      field.value = query.number ?? field.defaultValue;
      show();
    });
  }
}
