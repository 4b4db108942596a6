// Reads an answer as a student types it, and says whether it is right. asking.html describes the key.
// An answer is a number with perhaps a unit, or a variable's name. A remark may follow either.
"use strict";

const mark = (() => {
  const UNITS = "zero one two three four five six seven eight nine ten".split(" ");
  const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
  const IN_WORDS = new RegExp(String.raw`^(?:(${TENS.join("|")})\b)?[- ]?(?:(${UNITS.join("|")})\b)?`);
  const NUMBER = String.raw`[-+]?[\d.,]*\d\.?(?:e[-+]?\d+)?`;
  // A number, perhaps divided by another as in 3/10 or 1:1, and then what follows it.
  const QUANTITY = new RegExp(String.raw`^(${NUMBER})(?:\s*(?:[/:⁄÷]|to\b)\s*(${NUMBER}))?(.*)$`);
  const wordsOf = (list) => `(?:${list.split(" ").join("|")})\\b`;
  // Only these may stand before an answer, since any other word might deny it.
  const LEADS_UP = wordsOf("it['’]s it its they is are was be will would the a an answer variable ratio volume i think get got "
    + "about around roughly nearly almost exactly approx\\w* approaches tends converges goes runs doubles must remove to towards? equals?");
  const PREAMBLE = new RegExp(String.raw`^(?:[\w.,()%]+(?:(?:\s*[-+*/×÷]\s*| x )[\w.,()%]+)*\s*=|[a-z]\w*(?: is\b|:)|${LEADS_UP}\.?|[~≈→\s])*`);
  // A remark begins with one of these, or with a mark of punctuation, or after a unit.
  const STARTS_A_REMARK = wordsOf("because since as so i it its which that this for from of at by with in on the and or but is was "
    + "if when after before not maybe perhaps probably roughly approx\\w* exactly about removed removal efficiency total deep "
    + "twice double\\w* holds instead rather vs versus");
  const REMARK = new RegExp(String.raw`\s*(?:[,;:(=.!?–—]|\s-|\s${STARTS_A_REMARK})`);
  const HEDGE = /^[\s,;:(=.–—-]*((?:(?:or|and|maybe|perhaps)\b\s*)*)(.*?)[\s).!?]*$/;
  const GOES_ON_COMPUTING = /^\s*[*×x+^÷]\s*[\d(]/;
  const AFTER_A_NAME = new RegExp(`${REMARK.source}| (?!${wordsOf("plus minus times x over divided")})(?=\\w)`, "g");
  const FEWEST_DIGITS = 3; // A number that is rounded to fewer could be a guess.

  const right = (words = "Right.") => ({ state: "right", words });
  const wrong = (words) => ({ state: "wrong", words });
  const wantsAName = (key) => typeof key.right[0] === "string";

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
  // Zeros at the end of a whole number, after its third digit, only hold places: 37,500.
  function measured(reading) {
    const [, whole, decimals = "", exponent = 0] = reading.match(/(\d*)(?:\.(\d*))?(?:e(.*))?$/);
    const digits = (whole + decimals).replace(/^0+/, "");
    const places = decimals ? -decimals.length : digits.slice(FEWEST_DIGITS).match(/0*$/)[0].length;
    return { value: Number(reading), digits: digits.length, rounding: 0.5 * 10 ** (Number(exponent) + places) };
  }

  // The numbers that `text` may mean, their unit or null, and the `rest`. Null if it begins with no number.
  function quantity(text) {
    const plain = text
      .replace(IN_WORDS, (all, tens, ones) =>
        (tens || ones ? `${(tens ? 20 + 10 * TENS.indexOf(tens) : 0) + (ones ? UNITS.indexOf(ones) : 0)} ` : all))
      .replace(/^([-+]?\d{1,3})((?: \d{3})+)\b/, (all) => all.replaceAll(" ", "")); // A space may mark thousands.
    const [, digits, divisor, after] = plain.match(QUANTITY) ?? [];
    if (!digits) return null;
    const numbers = readings(digits)
      .map((each) => (divisor ? { value: each / readings(divisor)[0], digits: 0, rounding: 0 } : measured(each)))
      .filter((each) => Number.isFinite(each.value));
    return numbers.length ? { numbers, ...units.read(after.replace(/^\s*[,;:–—-](?=\s*[a-z%])/, (sign) => (isOnlyAUnit(after.slice(sign.length)) ? "" : sign))) } : null;
  }

  // Whether the words after a comma are still the number's unit, as in "4, metres deep".
  function isOnlyAUnit(text) {
    const { unit, rest } = units.read(text);
    return unit && (!/\w/.test(rest) || (rest.search(REMARK) === 0 && !/^\s*in\b/.test(text)));
  }

  // Each number that a quantity may mean, with the factor that puts it in the question's unit.
  function candidatesFor(typed, { unit, share }) {
    const onePercent = unit === "percent" ? 1 : 0.01;
    const bare = share ? [onePercent, 100 * onePercent] : [1];
    const factors = typed.unit ? [units.conversion(typed.unit, unit)].filter(Boolean) : bare;
    return factors.flatMap((factor) => typed.numbers.map((each) => ({ ...each, factor })));
  }

  const miss = ({ value, factor }, target) => Math.abs(value * factor - target);
  const isRounded = (each, target) => miss(each, target) <= each.rounding * each.factor;

  function markNumber(typed, key) {
    const candidates = candidatesFor(typed, key);
    const isWithin = (each, target) => miss(each, target) <= key.within + 1e-12;
    const answer = key.right.find((each) => typeof each === "number");
    if (answer === undefined) return wrong("Type one variable's name.");
    const askForUnit = key.unit ? `Give it in Baker's unit, ${key.unit}.` : "The answer has no unit.";
    if (!candidates.length || /^\s*(?:\/|per\b)/.test(typed.rest)) return wrong(`That is the wrong kind of unit. ${askForUnit}`);
    if (GOES_ON_COMPUTING.test(typed.rest)) return wrong("Work it out, and type one number.");
    const [, unknown] = typed.rest.match(/^\s*(\p{L}+|[°$£€])/u) ?? [];
    if (!typed.unit?.namesAThing && unknown && ` ${typed.rest.trim()}`.search(REMARK) !== 0) {
      return { state: "open", words: `“${unknown}” is no unit that this page knows. ${askForUnit} Put any remark after a comma.` };
    }
    // The tolerance is for the answer's own size, and would be too wide for a much smaller number.
    const likely = key.wrong.find(([value]) => typeof value === "number" && candidates.some((each) =>
      (isWithin(each, value) && miss(each, value) <= 0.01 * value) || (each.digits > 1 && isRounded(each, value))));

    const hit = candidates.find((each) => isWithin(each, answer) || (!likely && each.digits >= FEWEST_DIGITS && isRounded(each, answer)));
    if (hit && likely && typed.numbers.length > 1) return { state: "open", words: "That comma could mark thousands or decimals. Type the number without one." };
    const [, aside] = typed.rest.match(/^\s*\(([^\s()]*\p{L}[^\s()]*)\)/u) ?? [];
    if (hit && aside && key.unit && !typed.unit) return right(`Right, taking “${aside}” as a remark and not as a unit.`);
    if (hit) return typed.numbers.length > 1 ? right(`Right, read as ${hit.value}.`) : right();
    const isShort = candidates.some((each) => each.digits > 1 && isRounded(each, answer));
    if (isShort) return wrong("Close. Give more digits.");
    if (likely) return wrong(likely[1]);
    if (typed.unit && key.unit && !/fraction|percent/.test(key.unit) && Math.abs(candidates[0].factor - 1) > 1e-9) return wrong(`Not yet. Try it in Baker's unit, ${key.unit}.`);
    const isOffByTens = [1000, 100, 10, 0.1, 0.01, 0.001].some((scale) =>
      candidates.some((each) => isWithin({ ...each, factor: each.factor * scale }, answer)));
    return wrong(isOffByTens ? "Not yet. Check the point, and the unit." : "Not yet. Try again.");
  }

  // Marks a name or a formula. Returns nothing where the text is none of those that the key lists.
  function markName(text, key) {
    const plain = text.toUpperCase().replace(/\b(?:THE|VARIABLE|IT['’]S|IT|IS|USES|I THINK)\b|[\s"'“”‘’`()]|[.!?]$/g, "").replace(/[×·]|TIMES/g, "*");
    const matches = (pattern) => typeof pattern === "string" && new RegExp(`^(?:${pattern})$`).test(plain);
    if (key.right.some(matches)) return right();
    const likely = key.wrong.find(([pattern]) => matches(pattern));
    return likely && wrong(likely[1]);
  }

  // Whether a remark is no more than a second answer that disagrees, as in "4 or 5" and "TV1, TV2".
  function isSecondAnswer({ remark, isName }, key) {
    const [, hedge, text] = remark.match(HEDGE), isAChoice = /or|maybe|perhaps/.test(hedge);
    const typed = quantity(text), named = wantsAName(key) && markName(text, key);
    if (!typed) return named ? named.state === "wrong" && /^\w+$/.test(text) : isAChoice && /^[a-z]+\d$|^[a-z]{3,5}$/.test(text);
    // A number explains the answer if it is in a sentence, in brackets, or beside the name that was asked for.
    const explains = /[a-z\d]/.test(typed.rest) || (isName ? wantsAName(key) : /^\s*\(/.test(remark));
    if (explains && !isAChoice) return false;
    const answer = key.right.find((each) => typeof each === "number"), candidates = candidatesFor(typed, key);
    return answer !== undefined && candidates.length > 0 && markNumber(typed, key).state !== "right"
      && !candidates.some((each) => each.digits > 1 && isRounded(each, answer));
  }

  // The verdict on the answer with which `text` begins, and the remark after it. Null if it has no answer.
  function firstAnswer(text, key) {
    // In "180/200 = 0.9" the answer is after the sign, and in "306 = 2 x 153" it is at the start.
    const last = quantity(text.replace(PREAMBLE, ""));
    const typed = last && !GOES_ON_COMPUTING.test(last.rest) ? last : quantity(text) ?? last;
    const asNumber = typed && { verdict: markNumber(typed, key), remark: typed.rest };
    if (asNumber && !wantsAName(key)) return asNumber;
    for (const { index } of [{ index: text.length }, ...text.matchAll(AFTER_A_NAME)]) {
      const verdict = markName(text.slice(0, index), key);
      if (verdict) return { verdict, remark: text.slice(index), isName: true };
    }
    // "V1 = 153.4" gives a name where a name is asked for, and that name was not the right one.
    if (wantsAName(key) && /^[a-z][a-z\d]{0,5}\s*(?:[=(]|\.?$)/.test(text)) return { verdict: wrong("Not that variable. Try again."), remark: "" };
    return asNumber;
  }

  return (typedText, key) => {
    const text = typedText.slice(0, 500).normalize("NFKC").trim().toLowerCase().replaceAll("−", "-")
      .replace(/[[{]/g, "(").replace(/[\]}]/g, ")");
    if (!text) return { state: "open", words: "Type an answer." };
    const found = firstAnswer(text, key);
    if (found && !isSecondAnswer(found, key)) return found.verdict;
    return wrong(wantsAName(key) ? "Type one variable's name." : "Type one number.");
  };
})();
