// The workshop's buttons. The student's code runs in sandbox.js's Worker, and verdicts.py judges it in another.
"use strict";

{
  const byId = (id) => document.getElementById(id);
  const { name, file, program, mended, whenPassed, limits: limitsText } = byId("workshop").dataset;
  const limits = JSON.parse(limitsText);
  const verdict = byId("verdict"), status = byId("python"), chooser = document.querySelector("[name=source]");
  const MOST_SHOWN = 20_000; // Characters of output. A page is slow with many more.
  let job = null; // The run or the check that is under way. Stop cancels it, and so does an edit during a check.
  let opening = null; // A file that is being read into the editor.
  let isKept = true;

  function say(state, text, { isBadNews = false } = {}) {
    status.dataset.state = state;
    status.classList.toggle("bad-news", isBadNews);
    status.textContent = text;
  }

  // A message that must not hide whether Python is ready.
  const tell = (text, options) => say(status.dataset.state ?? "absent", text, options);

  function showVerdict({ ok, report = "", lines = [] }) {
    verdict.textContent = report;
    verdict.scrollTop = 0;
    if (ok === undefined) delete verdict.dataset.ok;
    else verdict.dataset.ok = ok;
    for (const row of byId("source").children) row.classList.toggle("quoted", lines.includes(Number(row.dataset.line)));
    const quoted = byId(`line-${lines.at(-1)}`);
    if (quoted) byId("source").scrollTop += quoted.getBoundingClientRect().top - byId("source").getBoundingClientRect().top - 60;
  }

  const editor = setUpEditor(byId("editor"), () => {
    if (job?.isCheck) cancel("The code changed, so the check was stopped.");
    // The last report stays, greyed, since the student is working from it.
    if ("ok" in verdict.dataset) verdict.prepend("The code has changed since this check.\n\n");
    delete verdict.dataset.ok;
    isKept = codeFile.keep(name, editor.code());
    if (!isKept) tell("This browser will not keep your code. Save it as a file.", { isBadNews: true });
  });

  function pointAtTrouble({ ending, errors, line }) {
    const words = {
      timeout: `It was still running after ${limits.seconds} seconds, and was stopped. Does every loop end?`,
      "endless-output": `It printed more than ${limits.most_bytes.toLocaleString("en")} bytes, and was stopped. Does every loop end?`,
    }[ending] ?? errors.trim().split("\n").at(-1);
    if (line) editor.pointAt(line, words);
    return line ? `Line ${line}: ${words}` : words;
  }

  function showOutcome(outcome, code) {
    const shortened = (text) => (text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN / 2)}\n[…]\n${text.slice(-MOST_SHOWN / 2)}` : text);
    const span = (className, textContent) => Object.assign(document.createElement("span"), { className, textContent });
    const hasFailed = outcome.ending !== "exited" || outcome.status !== 0;
    const isSameCode = code === editor.code(); // Otherwise the line may have moved.
    const trouble = hasFailed ? pointAtTrouble(isSameCode ? outcome : { ...outcome, line: null }) || `It exited with status ${outcome.status}.` : "";
    const printed = outcome.output || (outcome.errors || hasFailed ? "" : "(nothing)");
    byId("output").replaceChildren(shortened(printed), span("errors", shortened(outcome.errors)), span("trouble", trouble));
    byId("output").scrollTop = hasFailed ? byId("output").scrollHeight : 0;
    return trouble;
  }

  function linkToDeck() {
    byId("step-through").search = new URLSearchParams({ cards: byId("deck").value });
  }

  function setJob(next) {
    job = next;
    byId("stop").disabled = !next;
  }

  function cancel(words) {
    if (job.isCheck) showVerdict({});
    setJob(null);
    sandbox.stop();
    say("ready", words);
  }

  // Does `work` once Python is ready. It is given a function that says whether it is still wanted.
  async function perform(work, { isCheck = false } = {}) {
    await opening;
    if (job) cancel("");
    const mine = { isCheck }, isWanted = () => job === mine;
    setJob(mine);
    if (isCheck) showVerdict({});
    say("starting", "Python is starting. Your code will run when it is ready.");
    try {
      await Promise.all([sandbox.ready(), isCheck && judging]);
      if (isWanted()) await work(editor.code(), isWanted);
    } catch (error) {
      if (isWanted()) say("failed", `Python could not do this (${error.message}).`, { isBadNews: true });
    }
    if (isWanted()) setJob(null);
  }

  const run = () => perform(async (code, isWanted) => {
    say("running", "Running…");
    const outcome = await sandbox.run(file, code, byId("deck").value.replace(/\n*$/, "\n"));
    if (!isWanted()) return;
    const trouble = showOutcome(outcome, code);
    say("ready", trouble || "It ran to its end.", { isBadNews: Boolean(trouble) });
  });

  const check = () => perform(async (code, isWanted) => {
    const judge = await judging, outcomes = {};
    let reply = await judge.ask({ ...task, outcomes });
    while (isWanted() && reply.decks) {
      for (const deck of reply.decks) {
        say("running", `Checking deck ${Object.keys(outcomes).length + 1}…`);
        outcomes[deck] = await sandbox.run(file, code, deck);
        if (!isWanted() || outcomes[deck].ending !== "exited") break;
      }
      if (isWanted()) reply = await judge.ask({ ...task, outcomes });
    }
    if (!isWanted()) return;
    showVerdict(reply);
    if (reply.failed_deck in outcomes) {
      byId("deck").value = reply.failed_deck; // So that Run tries it again.
      linkToDeck();
      showOutcome(outcomes[reply.failed_deck], code);
    }
    say("ready", reply.ok ? whenPassed : "Your port does not pass yet.", { isBadNews: !reply.ok });
    progress.setDone(name, reply.ok);
    verdict.scrollIntoView({ block: "nearest" });
  }, { isCheck: true });

  const keptCode = codeFile.recall(name);
  if (keptCode !== null) editor.replace(keptCode);

  byId("save").addEventListener("click", () => codeFile.save(file, editor.code()));
  byId("start-again").addEventListener("click", () => {
    if (editor.code() === editor.startingCode || confirm("Replace your code with the code that you began with?")) editor.replace(editor.startingCode);
  });

  async function open(chosen) {
    try {
      editor.replace(await codeFile.read(chosen));
      tell(`Opened ${chosen.name}.`);
    } catch (error) {
      tell(`${chosen.name} was not opened: ${error.message}.`, { isBadNews: true });
    }
  }

  chooser.addEventListener("change", async () => {
    const [chosen] = chooser.files;
    if (!chosen) return;
    opening = open(chosen);
    await opening;
    chooser.value = ""; // So that the same file can be opened again.
  });
  addEventListener("beforeunload", (event) => isKept || event.preventDefault());

  const isLive = typeof startPython !== "undefined";
  const task = { program: Number(program), mended };
  const sandbox = isLive && startSandbox(limits);
  // The judge's first reply is slow, so it is asked for while the student reads.
  const judging = isLive && startPython({ parts: ["project", "judge"], module: "harness.book.live.verdicts" })
    .then(async (judge) => (await judge.ask({ ...task, outcomes: {} })) && judge);

  if (isLive) {
    say("starting", "Python is starting. You can write meanwhile.");
    Promise.all([sandbox.ready(), judging]).then(
      () => status.dataset.state === "starting" && !job && say("ready", "Python is ready."),
      (error) => say("failed", `Python could not start (${error.message}).`, { isBadNews: true }),
    );
    byId("deck").addEventListener("input", linkToDeck);
    byId("run").addEventListener("click", run);
    byId("check").addEventListener("click", check);
    byId("stop").addEventListener("click", () => cancel("Stopped."));
    byId("workshop").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      run();
    });
  }
}
