// The arithmetic page's form: Python gives the two machines' words for a typed number.
"use strict";

{
  const form = document.getElementById("number"), words = document.getElementById("words");
  const field = form.elements.number;
  const python = connectToPython({ number: field.defaultValue }, draw);
  let typed = field.defaultValue, ran = typed, error = "";

  function draw() {
    if (field.value !== typed) field.value = typed;
    field.readOnly = !runner;
    words.classList.toggle("for-other-inputs", typed !== ran);
    form.querySelector(".error").textContent = error;
    const isShared = typed === ran && address.holds({ number: ran });
    const status = isShared ? "Done. The page's address now holds your number, so you can share it." : "Python is ready. Type a number, and press Enter.";
    python.showStatus(document.getElementById("python"), error ? "That did not run." : status, Boolean(error));
  }

  function run(number) {
    error = "";
    python.cancel();
    if (number === ran) return;
    python.run({ number }, (reply) => {
      if (!reply.error) [ran, words.innerHTML] = [number, reply.parts.words];
      else if (number === typed) error = reply.error;
    });
  }

  field.addEventListener("input", () => {
    [typed, error] = [field.value, ""];
    address.keepDraft(typed);
    draw();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!runner) return;
    address.set({ number: typed });
    run(typed);
    draw();
  });
  if (runner) {
    address.follow((query, draft) => {
      const number = query.findLast(([name]) => name.toLowerCase() === "number")?.[1] ?? field.defaultValue;
      typed = draft ?? number;
      run(number);
      draw();
    });
  }
  draw();
}
