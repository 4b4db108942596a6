// What a run produces, as far as the stepper has come: the paper, the beds and the plot of the search.
// Python drew them all. An element with data-from appears at that step.
"use strict";

function setUpOutputs(root) {
  const paper = root.querySelector("#paper"), beds = root.querySelector("#beds"), plots = root.querySelector("#plots");
  const FIGURE = /-?[\d.]*\d[\d.]*/g;

  function hideUntilReached(holder, position) {
    for (const each of holder.querySelectorAll("[data-from]")) each.classList.toggle("not-yet", each.dataset.from > position);
  }

  function showSearch(position) {
    const searches = [...plots.children];
    const current = searches.findLast((each) => each.dataset.from <= position) ?? searches[0];
    for (const search of searches) search.hidden = search !== current;
    if (current) hideUntilReached(current, position);
  }

  // Until the run has sized a bed, its last picture is shown pale.
  function showBeds(position) {
    const pictures = [...beds.querySelectorAll(".picture")];
    const reached = pictures.findLast((each) => each.dataset.from <= position), current = reached ?? pictures.at(-1);
    if (!current) return root.querySelector("#which-beds").replaceChildren();
    for (const each of beds.querySelectorAll(":is(.scene, .picture):not([hidden])")) each.setAttribute("hidden", "");
    for (const each of [current, current.parentElement]) each.removeAttribute("hidden");
    hideUntilReached(current, reached ? position : Infinity);
    beds.parentElement.classList.toggle("preview", !reached);
    root.querySelector("#which-beds").textContent = current.dataset.caption;
    const words = [...current.querySelectorAll("text:not(.not-yet *)")].map((each) => each.textContent);
    beds.firstElementChild.ariaLabel = `The beds, to scale${reached ? `: ${words.join(", ")}` : ""}`;
  }

  function show(position, linesPrinted) {
    [...paper.children].forEach((line, index) => { line.hidden = index >= linesPrinted; });
    showSearch(position);
    showBeds(position);
  }

  // Blank lines at the end must not push the results out of sight.
  function revealLastLine() {
    const last = [...paper.children].findLast((line) => !line.hidden && line.textContent.trim());
    if (last) paper.scrollTop += last.getBoundingClientRect().bottom + 6 - paper.getBoundingClientRect().top - paper.clientHeight;
  }

  // The run that is shown, to compare the next one with.
  const snapshot = () => ({
    drawn: JSON.parse(beds.firstElementChild.dataset.drawn),
    lines: [...paper.children].map((line) => line.textContent),
  });

  // Marks each figure on the paper that did not stand in the same columns before.
  function markChanges(before) {
    [...paper.children].forEach((line, index) => {
      const text = line.textContent, pieces = [];
      const earlier = new Set([...(before.lines[index] ?? "").matchAll(FIGURE)].map((each) => `${each.index} ${each[0]}`));
      let done = 0;
      for (const { 0: figure, index: column } of text.matchAll(FIGURE)) {
        if (earlier.has(`${column} ${figure}`)) continue;
        pieces.push(text.slice(done, column), Object.assign(document.createElement("mark"), { textContent: figure }));
        done = column + figure.length;
      }
      line.replaceChildren(...pieces, text.slice(done));
    });
  }

  return { show, revealLastLine, snapshot, markChanges };
}
