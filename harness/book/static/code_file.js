// A student's code in a file.
"use strict";

const codeFile = (() => {
  const MOST_BYTES = 200_000;

  // Windows programs may write UTF-16, with or without a byte order mark, or their own code page.
  function decode(bytes) {
    if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return new TextDecoder("utf-16le").decode(bytes);
    if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return new TextDecoder("utf-16be").decode(bytes);
    try {
      return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
      return new TextDecoder("windows-1252").decode(bytes);
    }
  }

  // The text of a file that the student chose. Throws an Error that says why it cannot be opened.
  async function read(file) {
    if (file.size > MOST_BYTES) throw new Error(`it has more than ${MOST_BYTES.toLocaleString("en")} bytes`);
    const text = decode(new Uint8Array(await file.arrayBuffer()));
    if (!text.trim()) throw new Error("it is empty");
    if (/[\0-\x08]/.test(text)) throw new Error("it is not plain text");
    return text.replace(/\r\n?/g, "\n");
  }

  // The file names the page's Python, since a marker's may be older. At its end, that moves no line.
  function asSaved(code, pythonVersion) {
    const remark = `# Written for Python ${pythonVersion}, which the workshop runs.\n`;
    return code.includes(remark) ? code : `${code}${code.endsWith("\n") ? "" : "\n"}${remark}`;
  }

  function save(fileName, text) {
    const href = URL.createObjectURL(new Blob([text], { type: "text/x-python" }));
    Object.assign(document.createElement("a"), { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  return { read, asSaved, save };
})();
