// Reads an answer as a student types it, and says whether it is right.
"use strict";

const mark = (() => {
  const NUMBER_WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
  const NUMBER = String.raw`[-+]?[\d.,]*\d\.?(?:e[-+]?\d+)?`;
  // A number, perhaps divided by another as in 3/10 or 1:1, and then its unit.
  const QUANTITY = new RegExp(String.raw`^(${NUMBER})(?:\s*[/:⁄]\s*(${NUMBER}))?(.*)$`);
  const PREAMBLE = /^(?:\w+\s*=|\w+ is\b|about\b|roughly\b|approx\w*\.?|[=~≈\s])*/;
  const DIGITS_IN_A_UNIT = /\b1,?000\b|\b(?:m|ft)\^?[23]\b/g;
  const METRIC = /\b(?:m[23]?|cm|kg|met(?:re|er)s?)\b/;
  const PERCENT = /%|per ?cent/;

  const right = (words = "Right.") => ({ state: "right", words });
  const wrong = (words) => ({ state: "wrong", words });

  // What `digits` may mean, since a comma can mark thousands or decimals.
  function readings(digits) {
    const commaMarksThousands = /^[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?(e.*)?$/.test(digits);
    const commaMarksDecimals = /,[^.]*$/.test(digits); // No point can follow a decimal comma.
    const found = [];
    if (commaMarksThousands) found.push(digits.replaceAll(",", ""));
    if (commaMarksDecimals) found.push(digits.replaceAll(".", "").replace(",", "."));
    return found.map(Number).filter(Number.isFinite);
  }

  // The numbers that `text` may mean, and the unit after them. Null if it is not one number.
  function quantity(text) {
    const plain = text
      .replace(PREAMBLE, "")
      .replace(/^[a-z]+/, (word) => (NUMBER_WORDS.includes(word) ? NUMBER_WORDS.indexOf(word) : word))
      .replace(/(\d) (?=\d{3}\b)/g, "$1"); // A space may mark thousands.
    const [, digits, divisor = "1", unit] = plain.match(QUANTITY) ?? [];
    if (!digits || /\d/.test(unit.replace(DIGITS_IN_A_UNIT, ""))) return null;
    const numbers = readings(digits).map((each) => each / readings(divisor)[0]).filter(Number.isFinite);
    return numbers.length ? { numbers, unit } : null;
  }

  function markNumber(text, { answer, within, unit }) {
    const typed = quantity(text.toLowerCase().replaceAll("−", "-"));
    if (!typed) return wrong("Type one number.");
    if (METRIC.test(typed.unit)) return wrong(unit ? `Give it in Baker's unit, ${unit}.` : "This has no unit.");
    const divisor = PERCENT.test(typed.unit) && unit !== "percent" ? 100 : 1;
    const hitAt = (scale) => typed.numbers.find((each) => Math.abs((each * scale) / divisor - answer) <= within);
    const hit = hitAt(1);
    if (hit !== undefined) return typed.numbers.length > 1 ? right(`Right, read as ${hit}.`) : right();
    const isOffByTens = [1000, 100, 10, 0.1, 0.01, 0.001].some((scale) => hitAt(scale) !== undefined);
    return wrong(isOffByTens ? "Not yet. Check the point, and the unit." : "Not yet. Try again.");
  }

  function markName(text, { answer }) {
    const name = text.toUpperCase().replace(/=.*|\b(?:THE|VARIABLE|IT['’]S|IT|IS)\b|[^A-Z\d]/g, "");
    if (name === answer) return right();
    return wrong(/^[A-Z][A-Z\d]{0,5}$/.test(name) ? "Not that variable. Try again." : "Type one variable's name.");
  }

  // `wanted` has the `answer`, how near to it a number must be (`within`), and its `unit`.
  return (typed, wanted) => {
    const text = typed.normalize("NFKC").trim();
    if (!text) return { state: "open", words: "Type an answer." };
    return typeof wanted.answer === "string" ? markName(text, wanted) : markNumber(text, wanted);
  };
})();
