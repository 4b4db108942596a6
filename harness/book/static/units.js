// Reads the unit after a typed number, such as "lb/day per 1,000 cu ft", in lower case.
/* exported units */
"use strict";

const units = (() => {
  const FOOT = 0.3048, GALLON = 0.003785411784, DAY = 86400;
  const [LENGTH, MASS, TIME, SHARE] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
  const NONE = [0, 0, 0, 0], AREA = [2, 0, 0, 0], VOLUME = [3, 0, 0, 0], FLOW = [3, 0, -1, 0];
  // Each unit's spellings, its size in metres, kilograms and seconds, and its powers of those.
  const KNOWN = [
    ["ft|feet|foot|['’′]", FOOT, LENGTH], ["in|inch|inches|[\"”]|′′", FOOT / 12, LENGTH], ["yds?|yards?", 3 * FOOT, LENGTH],
    ["mi|miles?", 5280 * FOOT, LENGTH], ["m|met(re|er)s?", 1, LENGTH], ["cm|centimet(re|er)s?", 0.01, LENGTH],
    ["mm|millimet(re|er)s?", 0.001, LENGTH], ["km|kilomet(re|er)s?", 1000, LENGTH],
    ["ac|acres?", 43560 * FOOT ** 2, AREA], ["ha|hectares?", 1e4, AREA],
    ["cuft|cf", FOOT ** 3, VOLUME], ["tcuft|tcf|kcf", 1000 * FOOT ** 3, VOLUME], ["l|lit(re|er)s?", 0.001, VOLUME],
    ["ml", 1e-6, VOLUME], ["gal|gallons?", GALLON, VOLUME], ["mgal", 1e6 * GALLON, VOLUME],
    ["mgd", 1e6 * GALLON / DAY, FLOW], ["gpd", GALLON / DAY, FLOW], ["gpm", GALLON / 60, FLOW], ["mld", 1000 / DAY, FLOW],
    ["kg|kilograms?", 1, MASS], ["g|grams?", 0.001, MASS], ["mg|milligrams?", 1e-6, MASS], ["[uμ]g", 1e-9, MASS],
    ["lbs?|pounds?", 0.45359237, MASS], ["ppm", 0.001, [-3, 1, 0, 0]],
    ["d|days?", DAY, TIME], ["h|hrs?|hours?", 3600, TIME], ["mins?|minutes?", 60, TIME], ["s|secs?|seconds?", 1, TIME],
    ["%|percent|pct", 0.01, SHARE], ["fraction", 1, SHARE],
    ["1,?000s?|thousands?|k|10\\^?3", 1000, NONE], ["millions?", 1e6, NONE], ["imp|imperial|uk", 4.54609e-3 / GALLON, NONE],
    // These count something, and so fit a question that has no unit.
    ["times|passes|steps|runs|iterations|loops|columns?|cols?|characters|digits|places", 1, NONE, "counts"],
  ].map(([spellings, size, powers, counts]) => ({ pattern: new RegExp(`^(?:${spellings})$`), size, powers, counts }));
  // A word and any power after it, or else a single sign.
  const TOKEN = /\s*(1,?000s?|10\^?3|′′|[a-zμ]+|\S)(?:(?<=[a-z])\.?\^?(-?[123])(?!\d))?\.?/y;
  const PREFIXES = { sq: 2, square: 2, cu: 3, cubic: 3 };
  const DIVIDES = /^(?:\/|per|an?|each|every)$/, MEANS_NOTHING = /^(?:of|bod|us|as|[x×*·()])$/;

  const unitCalled = (word) => KNOWN.find(({ pattern }) => pattern.test(word));

  // Returns the unit with which `text` begins, or null, and the `rest` of the text.
  function read(text) {
    const plain = text.replace(/per ?cent\b/g, "percent")
      .replace(/(?:\bper |\/)(?=(?:bed|stage|filter)\b)/g, " for each ") // A remark, and no part of the unit.
      .replace(/(?<=[a-z])-(?=[a-z])/g, " "); // As in acre-ft.
    const found = { size: 1, powers: NONE, counts: false, namesAThing: false }; // "Thousand" alone names none.
    let end = 0, sign = 1, prefix = 1;
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(plain); match; match = TOKEN.exec(plain)) {
      const [, word, exponent = 1] = match;
      // "in" means inches, except before a unit ("200 in g/l"), after one, or as in "25 in all".
      const [, next = ""] = plain.slice(TOKEN.lastIndex).match(/^\s+(1,?000|[a-zμ%]+)/) ?? [];
      if (word === "in" && !found.namesAThing && (unitCalled(next) || Object.hasOwn(PREFIXES, next))) continue;
      if (word === "in" && ((end && (sign > 0 || next)) || /^(?:all|total|the|this)$/.test(next))) break;
      const known = unitCalled(word);
      if (known) {
        const power = sign * prefix * exponent;
        found.size *= known.size ** power;
        found.powers = found.powers.map((each, index) => each + power * known.powers[index]);
        found.counts ||= Boolean(known.counts);
        found.namesAThing ||= found.counts || known.powers !== NONE;
        [end, prefix] = [TOKEN.lastIndex, 1];
      } else if (Object.hasOwn(PREFIXES, word)) prefix = PREFIXES[word];
      else if (DIVIDES.test(word)) sign = word.length > 2 || word === "/" || end ? -1 : sign;
      else if (!MEANS_NOTHING.test(word) || (end && word === "(" && sign > 0)) break;
    }
    return { unit: end ? found : null, rest: plain.slice(end).replace(/^\s*\)/, "") };
  }

  // What to multiply a number in the `typed` unit by, to have it in the unit called `wanted`.
  // Null where the two measure different things.
  function conversion(typed, wanted) {
    const target = read(wanted || "fraction").unit;
    if (String(typed.powers) === String(target.powers)) return typed.size / target.size;
    if (String(typed.powers) !== String(NONE) || (typed.counts && wanted)) return null;
    return typed.size / (wanted.startsWith("1000 ") ? 1000 : wanted === "mgd" ? 1e6 : 1); // As in "153 thousand".
  }

  return { read, conversion };
})();
