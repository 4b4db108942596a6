// The workshop's editor: Ace where the site has it, and otherwise the plain text box.
"use strict";

// `onEdit` is called after each of the student's edits. `load` puts other code in, which is no edit,
// and leaves nothing to undo. `pointAt` marks a line, counting from 1, until the code changes.
function setUpEditor(holder, onEdit) {
  let box = holder.querySelector("textarea");
  const startingCode = box.defaultValue;

  if (!window.ace) {
    holder.addEventListener("input", onEdit);
    return {
      startingCode,
      code: () => box.value,
      // Only a new box is sure to have nothing to undo.
      load(code) {
        const old = box, hadFocus = old === document.activeElement, { selectionStart, scrollTop } = old;
        box = Object.assign(old.cloneNode(), { value: code });
        old.replaceWith(box);
        box.setSelectionRange(selectionStart, selectionStart);
        box.scrollTop = scrollTop;
        if (hadFocus) box.focus({ preventScroll: true });
      },
      pointAt(line) {
        const lines = box.value.split("\n"), start = lines.slice(0, line - 1).join("\n").length + (line > 1);
        box.focus();
        box.setSelectionRange(start, start);
      },
    };
  }

  box.remove();
  const editor = ace.edit(holder, {
    value: startingCode,
    mode: "ace/mode/python",
    newLineMode: "unix",
    useWorker: false,
    showPrintMargin: false,
    showFoldWidgets: false,
    wrap: true,
    enableKeyboardAccessibility: true, // Esc gives the Tab key back to the page.
    textInputAriaLabel: "Your Python",
  });
  // These would load parts of Ace that the site lacks.
  for (const command of ["gotoline", "showSettingsMenu", "openCommandPalette", "modeSelect"]) editor.commands.removeCommand(command);
  const { session } = editor;
  let marker, isLoading = false;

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
    session.setUseSoftTabs(!/^\t/m.test(editor.getValue())); // Python refuses a mixture of tabs and spaces.
    if (!isLoading) onEdit();
  });
  return {
    startingCode,
    code: () => editor.getValue(),
    load(code) {
      const cursor = editor.getCursorPosition();
      isLoading = true;
      session.setValue(code);
      isLoading = false;
      editor.moveCursorToPosition(cursor);
    },
    pointAt(line, text) {
      clearMark();
      session.setAnnotations([{ row: line - 1, text, type: "error" }]);
      marker = session.addMarker(new ace.Range(line - 1, 0, line - 1, Infinity), "at-fault", "fullLine");
      editor.gotoLine(line, 0, false);
    },
  };
}
