// The inputs of a stepper: its values, typed or dragged, and its cards. Python runs any of them.
// There is one state: the inputs as they stand, and the run that is shown. Events change it, and `draw` shows it.
"use strict";

// `root` holds the stepper, and perhaps the cards.
function setUpWorkbench(root) {
  const byId = (id) => root.querySelector(`#${id}`);
  const valuesForm = byId("values"), cardsForm = byId("cards");
  const fields = [...valuesForm.querySelectorAll("input[name]")];
  const sliderOf = (field) => field.closest("[data-field]").querySelector("[type=range]");
  const byName = (valueOf) => Object.fromEntries(fields.map((field) => [field.name, valueOf(field)]));
  const PARTS = ["deck-name", "warnings", "paper", "beds", "plots", "card-stack"].filter(byId);
  const { program, explained, firstCards, ranCards } = valuesForm.dataset;
  const firstDeck = { cards: firstCards }, firstValues = byName((field) => field.dataset.first);
  const requestFor = (query) => ({ program: Number(program), explained: JSON.parse(explained), query });
  const question = document.querySelector(`.question[data-name="${root.dataset.exercise}"]`);

  // The run that is shown, as Python replies with one. At first it is the run that the page came with.
  let ran = {
    cards: ranCards,
    values: byName((field) => ({ text: field.dataset.ran, si: field.parentElement.querySelector(".si").textContent })),
    parts: Object.fromEntries(PARTS.map((id) => [id, byId(id).innerHTML])),
    steps: JSON.parse(byId("steps").textContent),
  };
  const firstRun = ranCards === firstCards ? ran : null; // Under --serve, a page may come with its address's run.
  // The inputs as they stand: { cards } or a text for each field, whichever was edited last.
  let inputs = { cards: ranCards };
  let submitted = []; // The names and values that were last given to be run, as an address has them.
  let ranAs = { inputs, submitted }; // What those two were for the run that is shown.
  let refusal = null; // Python's `message`, and the `inputs` that it refused.
  let unusedNames = [];
  let drag = null; // A whole drag is one change: it is compared with the run before it, and Back undoes it all.

  const memory = root.dataset.workbench === "with-address" ? address : storedValues(root.dataset.exercise);
  const outputs = setUpOutputs(root), stepper = setUpStepper(root, outputs);
  const keypunch = cardsForm && setUpKeypunch(cardsForm, (cards) => edit({ cards }));
  const python = connectToPython(requestFor(firstDeck), draw);

  const areCards = (some) => "cards" in some;
  const shownValues = () => (areCards(inputs) ? byName(({ name }) => ran.values[name].text) : inputs);
  const haveRun = () => (areCards(inputs) ? inputs.cards === ran.cards : fields.every(({ name }) => inputs[name] === ran.values[name].text));

  function statusWords(isCurrent) {
    if (refusal?.inputs === inputs) return "That did not run. The page still shows the run before it.";
    if (!isCurrent) return "The inputs have changed. Press Enter, or Run.";
    if (!ranAs.submitted.length) return "Python is ready. Drag a value, or type one and press Enter.";
    return memory.holds(ranAs.submitted) ? "Done. The page's address now holds your values, so you can share it." : "Done.";
  }

  function draw() {
    const isCurrent = haveRun(), values = shownValues();
    for (const field of fields) {
      const text = values[field.name], last = ran.values[field.name];
      if (field.value !== text) field.value = text;
      field.dataset.ran = last.text;
      field.parentElement.querySelector(".si").textContent = text === last.text ? last.si : "";
      if (sliderOf(field)) sliderOf(field).value = text.trim() && Number.isFinite(Number(text)) ? text : last.text;
    }
    keypunch?.show(inputs.cards ?? ran.cards);
    // Of the fields and the cards, the form that was not edited is as old as the results.
    valuesForm.querySelector(".fields").classList.toggle("for-other-inputs", !isCurrent && areCards(inputs));
    cardsForm?.querySelector(".deck").classList.toggle("for-other-inputs", !isCurrent && !areCards(inputs));
    byId("stepper").dataset.results = isCurrent ? "current" : python.isAwaited() ? "awaited" : "outdated";

    const refusedForm = refusal && ((areCards(refusal.inputs) && cardsForm) || valuesForm);
    for (const each of root.querySelectorAll(":is(#values, #cards) .error")) {
      each.textContent = refusedForm?.contains(each) ? refusal.message : "";
      each.classList.toggle("for-other-inputs", refusal?.inputs !== inputs);
    }
    const unused = valuesForm.querySelector(".unused");
    unused.hidden = !unusedNames.length;
    unused.querySelector("b").textContent = unusedNames.join(", ");
    byId("restore").hidden = isCurrent && ran.cards === firstCards;
    python.showStatus(byId("python"), statusWords(isCurrent), refusal?.inputs === inputs);
    const changed = fields.map(({ name }) => [name, ran.values[name].text]).filter(([name, text]) => text !== firstValues[name]);
    question?.dispatchEvent(new CustomEvent("otherinputs", { detail: Object.fromEntries(changed) }));
  }

  // `before` is the run to compare with, from outputs.snapshot.
  function show(run, before) {
    ran = run;
    for (const id of PARTS) {
      // Python has escaped whatever the reader typed.
      if (id === "card-stack") keypunch.replaceCards(run.parts[id]);
      else byId(id).innerHTML = run.parts[id];
    }
    if (run.cards === firstCards) byId("deck-name").innerHTML = byId("first-name").innerHTML;
    if (before) outputs.markChanges(before);
    stepper.load(run.steps);
  }

  // Runs the inputs as they stand. With `moves`, the results are then brought onto the screen.
  function run({ before = null, moves = false } = {}) {
    const mine = inputs, given = { inputs, submitted }, focus = document.activeElement, scroll = scrollY;
    const take = (reply) => {
      // A late reply must not take the page away from a student who has gone on to something else.
      const mayMove = moves && inputs === mine && document.activeElement === focus && scrollY === scroll;
      refusal = reply.error ? { message: reply.error, inputs: mine } : null;
      if (reply.error) {
        draw();
        if (mayMove) root.querySelector(".error:not(:empty)").scrollIntoView({ block: "nearest" });
        return;
      }
      ranAs = given;
      if (inputs === mine) inputs = { cards: reply.cards }; // The same inputs, as Python read them.
      show(reply, before);
      if (!mayMove) return;
      stepper.bringIntoView();
      // The cards are now off the screen, so the keys should work the stepper.
      if (cardsForm?.contains(focus)) byId("last").focus({ preventScroll: true });
    };
    python.cancel();
    refusal = null;
    if (firstRun && mine.cards === firstCards) take(firstRun);
    else python.run({ ...requestFor(mine), last_run: before?.drawn }, take);
  }

  function submit(options) {
    if (!drag) memory.set(submitted = inputs.cards === firstCards ? [] : Object.entries(inputs));
    else submitted = Object.entries(inputs);
    unusedNames = [];
    run(options);
    draw();
  }

  function rememberDrag() {
    if (!drag) return;
    memory.set(submitted, { amend: drag.isRemembered });
    drag.isRemembered = true;
    draw();
  }

  function edit(edited) {
    const replacesADraft = !haveRun() && areCards(edited) !== areCards(inputs);
    inputs = edited;
    memory.keepDraft(inputs, { apart: replacesADraft });
    draw();
  }

  // An address need name only the values that it changes, and in any letter case.
  function readAddress(query) {
    const given = {}, unused = [];
    const known = query.some(([name]) => name.toLowerCase() === "cards") ? ["cards"] : Object.keys(firstValues);
    for (const [name, text] of query) {
      const meant = known.find((each) => each.toLowerCase() === name.trim().toLowerCase());
      if (meant && !(meant in given)) given[meant] = text.replace(/\r\n?/g, "\n");
      else unused.push(`${name}=${text}`.slice(0, 40));
    }
    if (!Object.keys(given).length) return [firstDeck, unused];
    return [areCards(given) ? given : { ...firstValues, ...given }, unused];
  }

  for (const form of root.querySelectorAll("#values, #cards")) {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      drag = null;
      if (!runner) return;
      // Results that came from the fields go back into the address as fields.
      if (haveRun()) inputs = ranAs.inputs;
      submit({ before: outputs.snapshot(), moves: true });
    });
  }
  addEventListener("pageshow", draw); // The browser may have put other values in the boxes.
  if (!runner) {
    for (const box of root.querySelectorAll("form:not(.question) :is(input, textarea)")) box.readOnly = true;
    draw();
    return stepper;
  }

  for (const field of fields) {
    const slider = sliderOf(field);
    field.addEventListener("input", () => {
      drag = null;
      edit({ ...shownValues(), [field.name]: field.value });
    });
    slider?.addEventListener("input", () => {
      const dragged = { ...shownValues(), [field.name]: slider.value };
      if (drag) inputs = dragged;
      else edit(dragged);
      drag ??= { before: outputs.snapshot(), isRemembered: false };
      submit({ before: drag.before });
    });
    // A drag that ends where it began sends no "change".
    for (const type of ["change", "pointerup", "pointercancel"]) slider?.addEventListener(type, rememberDrag);
    for (const type of ["pointerdown", "blur"]) slider?.addEventListener(type, () => { drag = null; });
  }
  byId("restore").addEventListener("click", () => {
    if (!haveRun()) { // One press of Back returns to the draft.
      memory.keepDraft(null, { apart: true });
      memory.set([], { amend: true });
    }
    [inputs, drag] = [firstDeck, null];
    submit({ moves: true });
    byId("last").focus({ preventScroll: true }); // The button has gone.
  });
  memory.follow((query, draft) => {
    [inputs, unusedNames] = readAddress(query);
    [submitted, drag, refusal] = [query, null, null];
    python.cancel();
    // Fields that agree with the run are not enough: its cards may hold further data sets.
    if (inputs.cards === ran.cards) ranAs = { inputs, submitted };
    else run({ moves: memory === address });
    inputs = draft ?? inputs;
    draw();
  });
  return stepper;
}

document.querySelectorAll("[data-workbench]").forEach(setUpWorkbench);
