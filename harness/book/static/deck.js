// The inputs of a stepper: its values, typed or dragged, and its cards. Python runs any of them.
"use strict";

// `root` holds the stepper, and perhaps the cards. The page's address holds the values if root says so.
function setUpWorkbench(root) {
  const byId = (id) => root.querySelector(`#${id}`);
  const valuesForm = byId("values"), cardsForm = byId("cards"), restore = byId("restore");
  const fields = [...valuesForm.querySelectorAll("input[name]")];
  const sliderOf = (field) => field.closest("[data-field]").querySelector("[type=range]");
  const typedValues = () => Object.fromEntries(new FormData(valuesForm));
  const usesAddress = root.dataset.workbench === "with-address";
  const firstDeck = { cards: valuesForm.dataset.firstCards };
  const firstValues = Object.fromEntries(fields.map((field) => [field.name, field.defaultValue]));
  const requestFor = (query) => ({
    program: Number(valuesForm.dataset.program),
    explained: JSON.parse(valuesForm.dataset.explained),
    query,
  });

  const outputs = setUpOutputs(root), stepper = setUpStepper(root, outputs);
  const keypunch = cardsForm && setUpKeypunch(cardsForm);
  const python = connectToPython(root, {
    rehearsal: requestFor(firstDeck),
    whenReady: "Python is ready. Drag a value, or type one and press Enter.",
    whenDone: usesAddress ? "Done. The page's address now holds your values, so you can share it." : "Done.",
  });
  for (const form of root.querySelectorAll("#values, #cards")) form.addEventListener("submit", (event) => event.preventDefault());
  if (!python) return;

  // The results are "current", "outdated" by values that have not run, or "awaited" from a Python that is starting.
  const setResults = (state) => { byId("stepper").dataset.results = state; };
  const compareResults = () => setResults(fields.every((field) => field.value === field.dataset.ran) ? "current" : "outdated");
  const remember = (query, options) => usesAddress && address.set(query, options);
  let edits = 0; // A reply must not overwrite what was typed while it was on its way.

  function showValue(field, { text, si }) {
    field.value = text;
    field.parentElement.querySelector(".si").textContent = si;
    if (sliderOf(field)) sliderOf(field).value = text;
  }

  // `before` is the run to compare with, from outputs.snapshot.
  async function run(query, form, { before = outputs.snapshot(), isDragged = false } = {}) {
    const editsThen = edits;
    if (!python.isReady()) setResults("awaited");
    const reply = await python.run({ ...requestFor(query), last_run: before?.drawn }, form);
    if (!reply) return;
    if (reply.error) return form === cardsForm ? setResults("outdated") : compareResults();
    restore.hidden = query === firstDeck;
    if (query === firstDeck) {
      byId("deck-name").innerHTML = byId("first-name").innerHTML;
      python.sayReady();
    }
    if (cardsForm) byId("deck-text").value = reply.cards;
    for (const field of fields) {
      field.dataset.ran = reply.values[field.name].text;
      if (edits === editsThen && reply.isLatest) showValue(field, reply.values[field.name]);
    }
    if (reply.isLatest) compareResults();
    else setResults("current"); // A drag is under way, and its next run follows at once.
    if (before) outputs.markChanges(before);
    stepper.load(reply.steps, { keepsPageStill: isDragged });
    // The cards are now off the screen, so the keys should work the stepper.
    if (form === cardsForm) byId("last").focus({ preventScroll: true });
  }

  // A whole drag is one change: it is compared with the run before it, and Back undoes it all.
  let drag = null;
  for (const field of fields) {
    const slider = sliderOf(field);
    field.addEventListener("input", () => {
      edits += 1;
      field.parentElement.querySelector(".si").textContent = ""; // Until Python converts the new value.
      if (byId("stepper").dataset.results !== "awaited") compareResults();
    });
    slider?.addEventListener("input", () => {
      drag ??= { before: outputs.snapshot(), isInAddress: false };
      field.value = slider.value;
      run(typedValues(), valuesForm, { before: drag.before, isDragged: true });
    });
    slider?.addEventListener("change", () => {
      remember(typedValues(), { amend: drag?.isInAddress });
      if (drag) drag.isInAddress = true;
    });
    for (const type of ["pointerdown", "blur"]) slider?.addEventListener(type, () => { drag = null; });
  }

  for (const form of root.querySelectorAll("#values, #cards")) {
    form.addEventListener("submit", () => {
      const query = Object.fromEntries(new FormData(form));
      remember(query);
      run(query, form);
    });
  }
  restore.addEventListener("click", () => {
    remember({});
    run(firstDeck, valuesForm, { before: null });
  });
  if (!usesAddress) return;
  address.follow((query) => {
    if ("cards" in query) {
      keypunch.show(query.cards);
      run(query, cardsForm, { before: null });
    } else if (fields.some((field) => field.name in query)) {
      // An address need name only the values that it changes.
      for (const field of fields) {
        const text = query[field.name] ?? firstValues[field.name];
        if (text !== field.value) showValue(field, { text, si: "" });
      }
      run(typedValues(), valuesForm, { before: null });
    } else if (!restore.hidden) {
      run(firstDeck, valuesForm, { before: null });
    }
  });
}

document.querySelectorAll("[data-workbench]").forEach(setUpWorkbench);
