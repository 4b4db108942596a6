// Tells a student whether a typed answer is right. The build computed the answers.
"use strict";

{
  const unveil = (element) => JSON.parse(atob(element.dataset.key));

  // The numbers that `text` may mean: a comma marks thousands or decimals. A unit may follow.
  function readings(text) {
    const found = text.replace("−", "-").match(/^(?:\w+\s*=)?\s*([-+]?[\d.,\s]*\d\.?(?:e[-+]?\d+)?)\s*(?:%|[a-z(][^.,]*)?$/i);
    if (!found) return [];
    const digits = found[1].replace(/\s/g, "");
    const withPoint = /^[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?(e.*)?$/i.test(digits) ? digits.replaceAll(",", "") : NaN;
    const withComma = digits.includes(",") ? digits.replaceAll(".", "").replace(",", ".") : NaN;
    return [withPoint, withComma].map(Number).filter(Number.isFinite);
  }

  function verdict(field) {
    const [answer, within] = unveil(field), text = field.value.trim();
    if (!text) return ["open", "Type an answer."];
    if (typeof answer === "string") {
      return text.toUpperCase() === answer ? ["right", "Right."] : ["wrong", "Not that variable. Try again."];
    }
    const numbers = readings(text);
    const hits = (scale) => numbers.some((each) => Math.abs(each * scale - answer) <= within);
    if (!numbers.length) return ["wrong", "Type one number."];
    if (hits(1)) return ["right", "Right."];
    if ([1000, 100, 10, 0.1, 0.01, 0.001].some(hits)) return ["wrong", "Not yet. Check the point, and the unit."];
    return ["wrong", "Not yet. Try again."];
  }

  for (const form of document.querySelectorAll(".question:has(.working)")) {
    const fields = [...form.querySelectorAll(".ask input")];
    const working = form.querySelector(".working"), giveUp = form.querySelector(".give-up");
    const outputOf = (field) => field.closest(".ask").querySelector("output");
    const showWorking = () => {
      working.textContent = unveil(working);
      giveUp.hidden = true;
    };

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const states = fields.map((field) => {
        const [state, words] = verdict(field);
        Object.assign(outputOf(field), { className: state, textContent: words });
        return state;
      });
      if (states.every((state) => state === "right")) showWorking();
      else if (states.includes("wrong") && !working.textContent) giveUp.hidden = false;
    });
    form.addEventListener("input", ({ target }) => { outputOf(target).textContent = ""; });
    giveUp.addEventListener("click", showWorking);
  }
}
