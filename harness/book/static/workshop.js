// The workshop's state, and the events that change it. workshop_view.js draws it.
// The student's code runs in sandbox.js's Worker, and verdicts.py judges it in another.
"use strict";

{
  const byId = (id) => document.getElementById(id);
  const { name, file, program, mended, whenPassed, pythonVersion, limits: limitsText } = byId("workshop").dataset;
  const limits = JSON.parse(limitsText), task = { program: Number(program), mended };
  const chooser = document.querySelector("[name=source]"), firstDeck = byId("deck").defaultValue;
  const CODE = `code ${name}`, DECK = `deck ${name}`, PASSED = `passed ${name}`;
  const kept = storage.browser;
  const editor = setUpEditor(byId("editor"), () => {
    kept.set(CODE, editor.code());
    change({ code: editor.code() });
  });

  const state = {
    code: editor.startingCode,
    deck: firstDeck,
    ran: null, // The last run's outcome, with the `code` and the `deck` that it is of.
    checked: null, // The last check's verdict, with its `code`, and the `failedRun` that it reports.
    job: null, // The run or the check that is under way.
    news: null, // What came of the last action. Any change of the code or the deck outdates it.
    python: { state: "absent", words: "" },
  };
  let typedDeck = null; // The deck as the student last typed it. The box may hold a check's deck instead.
  let opening = null; // A file that is being read into the editor.

  function change(changes) {
    const alters = (key) => key in changes && changes[key] !== state[key];
    if (alters("code") || alters("deck")) state.news = null;
    if (alters("code") && state.job) stop(`The code changed, so the ${state.job.kind} was stopped.`);
    Object.assign(state, changes);
    drawWorkshop({ ...state, isUnkept: kept.hasRefused() });
  }

  const tell = (words, isBad = false) => change({ news: { words, isBad } });

  function stop(words) {
    Object.assign(state, { job: null, news: { words } });
    sandbox.stop();
  }

  // Takes up what is stored: when the page opens, and when this tab or another has replaced it.
  function takeUp() {
    const code = kept.get(CODE) ?? editor.startingCode;
    if (code !== state.code) {
      editor.load(code);
      change(kept.get(CODE) === null ? { code, ran: null, checked: null } : { code });
    }
    if (kept.get(DECK) !== typedDeck) {
      typedDeck = kept.get(DECK);
      change({ deck: typedDeck ?? firstDeck });
    }
  }

  function mayReplace(isNothingLost, question) {
    if (isNothingLost || confirm(question)) return true;
    tell(`Nothing was changed.${host.inCaseRefused("you were not asked", "allow-modals")}`);
    return false;
  }

  // Does `work` once Python is ready, on the code and the deck as they then are.
  async function perform(kind, work) {
    await opening;
    if (state.job) stop("");
    const job = { kind, words: "Python is starting. Your code will run when it is ready." };
    const isWanted = () => state.job === job;
    const report = (words) => {
      job.words = words;
      change({});
    };
    const runOn = async (deck) => {
      const { code } = state, outcome = await sandbox.run({ file, code, deck: deck.replace(/\n*$/, "\n") }, isWanted);
      if (!isWanted()) return null;
      const words = troubleWith(outcome, limits);
      return { ...outcome, code, deck, words, trouble: outcome.line ? `Line ${outcome.line}: ${words}` : words };
    };
    change({ job, news: null, ran: null, checked: kind === "check" ? null : state.checked });
    try {
      await Promise.all([sandbox.ready(), kind === "check" && judging]);
      if (isWanted()) await work({ runOn, report, isWanted });
    } catch (error) {
      if (isWanted()) tell(`Python could not do this (${error.message}).`, true);
    }
    if (isWanted()) change({ job: null });
  }

  const pointAtTrouble = (ran) => ran?.line && ran.code === state.code && editor.pointAt(ran.line, ran.words);

  const run = () => perform("run", async ({ runOn, report }) => {
    report("Running…");
    const ran = await runOn(state.deck);
    if (!ran) return;
    pointAtTrouble(ran);
    change({ ran, news: ran.deck === state.deck ? { words: ran.trouble || "It ran to its end.", isBad: Boolean(ran.trouble) } : null });
  });

  const check = () => perform("check", async ({ runOn, report, isWanted }) => {
    const judge = await judging, runs = {}, outcomes = {};
    let reply = await judge.ask({ ...task, outcomes });
    while (isWanted() && reply.decks) {
      for (const deck of reply.decks) {
        report(`Checking deck ${Object.keys(runs).length + 1}…`);
        if (!(runs[deck] = await runOn(deck))) return;
        const { ending, status, output, errors } = runs[deck];
        outcomes[deck] = { ending, status, output, errors };
        if (ending !== "exited") break;
      }
      reply = await judge.ask({ ...task, outcomes });
    }
    if (!isWanted()) return;
    const failedRun = runs[reply.failed_deck] ?? null;
    if (reply.ok) kept.set(PASSED, state.code);
    else if (kept.get(PASSED) === state.code) kept.set(PASSED, null);
    change({ checked: { ...reply, code: state.code, failedRun } });
    // So that Run tries it again; but a deck that the student typed is replaced only on request.
    if (failedRun && typedDeck === null) change({ deck: failedRun.deck, ran: failedRun });
    pointAtTrouble(failedRun);
    tell(reply.ok ? whenPassed : "Your port does not pass yet.", !reply.ok);
    byId("verdict").scrollIntoView({ block: "nearest" });
  });

  async function open(chosen) {
    try {
      const text = await codeFile.read(chosen);
      const code = text === codeFile.asSaved(state.code, pythonVersion) ? state.code : text;
      if (!mayReplace([editor.startingCode, code].includes(state.code), `Replace your code with ${chosen.name}?`)) return;
      kept.set(CODE, code);
      takeUp();
      tell(`Opened ${chosen.name}.`);
    } catch (error) {
      tell(`${chosen.name} was not opened: ${error.message}.`, true);
    }
  }

  chooser.addEventListener("change", async () => {
    const [chosen] = chooser.files;
    if (!chosen) return;
    opening = open(chosen);
    await opening;
    chooser.value = ""; // So that the same file can be opened again.
  });
  byId("deck").addEventListener("input", ({ target }) => {
    kept.set(DECK, typedDeck = target.value);
    change({ deck: typedDeck });
  });
  byId("use-deck").addEventListener("click", () => {
    const { failedRun } = state.checked;
    if (!mayReplace(typedDeck === null, "Replace your deck with the deck that failed?")) return;
    kept.set(DECK, typedDeck = failedRun.deck);
    change({ deck: failedRun.deck, ran: failedRun });
  });
  byId("save").addEventListener("click", () => {
    codeFile.save(file, codeFile.asSaved(state.code, pythonVersion));
    tell(`Your browser was given ${file} to save.${host.inCaseRefused("no file came", "allow-downloads")}`);
  });
  byId("start-again").addEventListener("click", () => {
    const isUntouched = [CODE, DECK].every((each) => kept.get(each) === null);
    if (!mayReplace(isUntouched, "Clear your code and your deck, and start again? This cannot be undone.")) return;
    for (const each of [CODE, DECK, PASSED]) kept.set(each, null);
    if (state.job) stop("");
    typedDeck = null;
    editor.load(editor.startingCode);
    change({ code: editor.startingCode, deck: firstDeck, ran: null, checked: null, news: null });
  });
  addEventListener("beforeunload", (event) => kept.hasRefused() && event.preventDefault());
  addEventListener("pageshow", () => change({})); // The browser may have put another deck in the box.

  const isLive = typeof startPython !== "undefined";
  const sandbox = isLive && startSandbox(limits);
  // The judge's first reply is slow, so it is asked for while the student reads.
  const judging = isLive && startPython({ parts: ["project", "judge"], module: "harness.book.live.verdicts" })
    .then(async (judge) => (await judge.ask({ ...task, outcomes: {} })) && judge);

  if (isLive) {
    state.python = { state: "starting", words: "Python is starting. You can write meanwhile." };
    Promise.all([sandbox.ready(), judging]).then(
      () => change({ python: { state: "ready", words: "Python is ready." } }),
      (error) => change({ python: { state: "failed", words: `Python could not start (${error.message}).`, isBad: true }, news: null }),
    );
    byId("run").addEventListener("click", run);
    byId("check").addEventListener("click", check);
    byId("stop").addEventListener("click", () => {
      stop("Stopped.");
      change({});
    });
    byId("workshop").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      run();
    });
  }
  storage.watch(takeUp);
  change({});
}
