// The two forms of a program's page: its values, and its cards. Python runs either.
"use strict";

{
  const valuesForm = byId("values"), cardsForm = byId("cards"), deckText = byId("deck-text");
  const fields = [...valuesForm.querySelectorAll("input")];
  const requestFor = (query) => ({
    program: Number(valuesForm.dataset.program),
    explained: JSON.parse(valuesForm.dataset.explained),
    query,
  });
  const firstDeck = { cards: valuesForm.dataset.firstCards };
  const restore = byId("restore");

  async function run(query, form) {
    const reply = await python.run(requestFor(query), form);
    if (!reply) return;
    restore.hidden = query === firstDeck;
    if (query === firstDeck) {
      byId("deck-name").innerHTML = byId("first-name").innerHTML;
      python.sayReady();
    }
    deckText.value = reply.cards;
    for (const field of fields) {
      field.value = reply.values[field.name].text;
      field.parentElement.querySelector(".si").textContent = reply.values[field.name].si;
    }
    stepper.load(reply.steps);
    // The cards are now off the screen, so the keys should work the stepper.
    if (form === cardsForm) byId("last").focus({ preventScroll: true });
  }

  for (const form of [valuesForm, cardsForm]) {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      run(python.remember(form), form);
    });
  }
  restore.addEventListener("click", () => {
    python.forget();
    run(firstDeck, valuesForm);
  });
  // A value in SI is Python's work, so it goes until the next run brings the new one.
  valuesForm.addEventListener("input", ({ target }) => { target.parentElement.querySelector(".si").textContent = ""; });

  python.start({ rehearsal: requestFor(firstDeck), whenReady: "Python is ready. Change a value, and press Enter." });
  python.followAddress((query) => {
    if ("cards" in query) {
      keypunch.show(query.cards);
      run(query, cardsForm);
    } else if (fields.some((field) => field.name in query)) {
      // An address need name only the values that it changes.
      for (const field of fields) field.value = query[field.name] ?? field.defaultValue;
      run(Object.fromEntries(new FormData(valuesForm)), valuesForm);
    } else if (!restore.hidden) {
      run(firstDeck, valuesForm);
    }
  });
}
