// The workshop's editor: Ace where the site has it, and otherwise the plain text box.
"use strict";

// `onChange` is called after each edit. `pointAt` marks a line, counting from 1, until the next edit.
function setUpEditor(holder, onChange) {
  const box = holder.querySelector("textarea");
  const startingCode = box.defaultValue;

  if (!window.ace) {
    box.addEventListener("input", onChange);
    return {
      startingCode,
      code: () => box.value,
      replace(code) {
        box.value = code;
        onChange();
      },
      pointAt(line) {
        const lines = box.value.split("\n"), start = lines.slice(0, line - 1).join("\n").length + (line > 1);
        box.focus();
        box.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
      },
    };
  }

  box.remove();
  const editor = ace.edit(holder, {
    value: startingCode,
    mode: "ace/mode/python",
    useWorker: false,
    showPrintMargin: false,
    showFoldWidgets: false,
    wrap: true,
    enableKeyboardAccessibility: true, // Esc gives the Tab key back to the page.
    textInputAriaLabel: "Your Python",
  });
  const { session } = editor;
  let marker;

  // The code opens at the place where the student is to write.
  const toDo = startingCode.split("\n").findIndex((line) => line.includes("# To do"));
  editor.resize(true);
  if (toDo > 0) editor.gotoLine(toDo + 1, Infinity, false);

  function clearMark() {
    session.clearAnnotations();
    session.removeMarker(marker);
  }

  session.on("change", () => {
    clearMark();
    onChange();
  });
  return {
    startingCode,
    code: () => editor.getValue(),
    replace: (code) => editor.setValue(code, -1), // Ctrl-Z undoes it.
    pointAt(line, text) {
      clearMark();
      session.setAnnotations([{ row: line - 1, text, type: "error" }]);
      marker = session.addMarker(new ace.Range(line - 1, 0, line - 1, Infinity), "at-fault", "fullLine");
      editor.gotoLine(line, 0, false);
    },
  };
}
