// Reads an answer as a student types it, and says whether it is right. asking.html describes the key.
"use strict";

const mark = (() => {
  const UNITS = "zero one two three four five six seven eight nine ten".split(" ");
  const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
  const IN_WORDS = new RegExp(String.raw`^(?:(${TENS.join("|")})\b)?[- ]?(?:(${UNITS.join("|")})\b)?`);
  const NUMBER = String.raw`[-+]?[\d.,]*\d\.?(?:e[-+]?\d+)?`;
  // A number, perhaps divided by another as in 3/10 or 1:1, and then its unit.
  const QUANTITY = new RegExp(String.raw`^(${NUMBER})(?:\s*(?:[/:⁄÷]|to\b)\s*(${NUMBER}))?(.*)$`);
  const PREAMBLE = /^(?:.*=|\w+ is\b|it['’]s\b|about\b|around\b|roughly\b|exactly\b|approx\w*\.?|[~≈\s])*/;
  const DIGITS_IN_A_UNIT = /\b1,?000\b|\b(?:m|ft)\^?[23]\b/g;
  const METRIC = /\b(?:m[23]?|kg|met(?:re|er)s?)\b/;
  const PERCENT = /%|per ?cent/;
  const CUBIC_FEET = /^\s*(?:cu\.? ?f|cubic f|ft\^?3)/;
  const FEWEST_DIGITS = 3; // A number that is rounded to fewer could be a guess.

  const right = (words = "Right.") => ({ state: "right", words });
  const wrong = (words) => ({ state: "wrong", words });

  // What `digits` may mean, with a decimal point and no commas. A comma can mark thousands or decimals.
  function readings(digits) {
    const commaMarksThousands = /^[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?(e.*)?$/.test(digits);
    const commaMarksDecimals = /,[^.]*$/.test(digits); // No point can follow a decimal comma.
    const found = [];
    if (commaMarksThousands) found.push(digits.replaceAll(",", ""));
    if (commaMarksDecimals) found.push(digits.replaceAll(".", "").replace(",", "."));
    return found.filter((each) => Number.isFinite(Number(each)));
  }

  // A reading's value, how many significant digits it has, and how far rounding may have moved it.
  function measured(reading) {
    const [, whole, decimals = "", exponent = 0] = reading.match(/(\d*)(?:\.(\d*))?(?:e(.*))?$/);
    const digits = (whole + decimals).replace(/^0+/, "").length;
    return { value: Number(reading), digits, rounding: 0.5 * 10 ** (exponent - decimals.length) };
  }

  // The numbers that `text` may mean, and the unit after them. Null if it is not one number.
  function quantity(text) {
    const plain = text
      .replace(PREAMBLE, "")
      .replace(IN_WORDS, (all, tens, units) =>
        (tens || units ? `${(tens ? 20 + 10 * TENS.indexOf(tens) : 0) + (units ? UNITS.indexOf(units) : 0)} ` : all))
      .replace(/(\d) (?=\d{3}\b)/g, "$1"); // A space may mark thousands.
    const [, digits, divisor, unit] = plain.match(QUANTITY) ?? [];
    if (!digits || /\d/.test(unit.replace(DIGITS_IN_A_UNIT, ""))) return null;
    const numbers = readings(digits)
      .map((each) => (divisor ? { value: each / readings(divisor)[0], digits: 0, rounding: 0 } : measured(each)))
      .filter((each) => Number.isFinite(each.value));
    return numbers.length ? { numbers, unit } : null;
  }

  // What to multiply a number in the `typed` unit by, to have it in the question's unit.
  function conversions(typed, { unit, share, si }) {
    const onePercent = unit === "percent" ? 1 : 0.01;
    if (METRIC.test(typed)) return si ? [1 / si] : [];
    if (PERCENT.test(typed)) return [onePercent];
    if (unit === "1000 cu ft" && CUBIC_FEET.test(typed)) return [0.001];
    return share ? [onePercent, 100 * onePercent] : [1];
  }

  function markNumber(typed, key) {
    const candidates = conversions(typed.unit, key).flatMap((factor) => typed.numbers.map((each) => ({ ...each, factor })));
    const miss = ({ value, factor }, target) => Math.abs(value * factor - target);
    const isWithin = (each, target) => miss(each, target) <= key.within;
    const isRounded = (each, target) => miss(each, target) <= each.rounding * each.factor;
    const answer = key.right.find((each) => typeof each === "number");
    // The tolerance is for the answer's own size, and would be too wide for a much smaller number.
    const likely = key.wrong.find(([value]) => typeof value === "number" && candidates.some((each) =>
      (isWithin(each, value) && miss(each, value) <= 0.01 * value) || (each.digits > 1 && isRounded(each, value))));

    const hit = candidates.find((each) => isWithin(each, answer) || (!likely && each.digits >= FEWEST_DIGITS && isRounded(each, answer)));
    if (hit) return typed.numbers.length > 1 ? right(`Right, read as ${hit.value}.`) : right();
    const isShort = candidates.some((each) => each.digits > 1 && isRounded(each, answer));
    if (isShort) return wrong("Close. Give more digits.");
    if (likely) return wrong(likely[1]);
    if (answer === undefined) return wrong("Type one variable's name.");
    if (METRIC.test(typed.unit)) return wrong(key.unit ? `Not yet. Try it in Baker's unit, ${key.unit}.` : "This has no unit.");
    const isOffByTens = [1000, 100, 10, 0.1, 0.01, 0.001].some((scale) =>
      candidates.some((each) => isWithin({ ...each, factor: each.factor * scale }, answer)));
    return wrong(isOffByTens ? "Not yet. Check the point, and the unit." : "Not yet. Try again.");
  }

  // Returns nothing where the text is none of those that the key lists.
  function markWords(text, key) {
    const plain = text.toUpperCase().replace(/\b(?:THE|VARIABLE|IT['’]S|IT|IS)\b|[\s"'“”‘’`()]|[.!]$/g, "")
      .replace(/[×·]|TIMES/g, "*");
    // "TV1 = 153.4" and "TV1 = AG1*D1" are judged by their left side.
    const matches = (pattern) => typeof pattern === "string"
      && [plain, plain.split("=")[0]].some((each) => new RegExp(`^(?:${pattern})$`).test(each));
    if (key.right.some(matches)) return right();
    const likely = key.wrong.find(([pattern]) => matches(pattern));
    if (likely) return wrong(likely[1]);
    if (typeof key.right[0] !== "string" || /^[^A-Z]/.test(plain)) return undefined;
    return wrong(/^[A-Z][A-Z\d]{0,5}(=|$)/.test(plain) ? "Not that variable. Try again." : "Type one variable's name.");
  }

  return (typedText, key) => {
    const text = typedText.normalize("NFKC").trim();
    if (!text) return { state: "open", words: "Type an answer." };
    const typed = quantity(text.toLowerCase().replaceAll("−", "-"));
    if (typeof key.right[0] === "string") {
      return markWords(text, key) ?? (typed ? markNumber(typed, key) : wrong("Type one variable's name."));
    }
    return typed ? markNumber(typed, key) : markWords(text, key) ?? wrong("Type one number.");
  };
})();
