// Runs a student's code, in a Worker. Every run gets a Python of its own, with its own memory and
// files, so nothing that one run did can reach the next. sandbox.py is the Python's half of this.

const SIGINT = 2;

// Pyodide writes bytes to `write`. Those past the limit are counted, and dropped.
function collector(mostBytes) {
  const chunks = [];
  let size = 0;
  return {
    write(bytes) {
      if (size < mostBytes) chunks.push(bytes.slice(0, mostBytes - size));
      size += bytes.length;
      return bytes.length;
    },
    isOverfull: () => size > mostBytes,
    // As `check` reads a port's output: UTF-8, unless it begins with the mark of UTF-16.
    text() {
      const bytes = Uint8Array.from(chunks.flatMap((chunk) => [...chunk])); // WebKit can read no Blob in this Worker.
      const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
      return new TextDecoder(encoding).decode(bytes);
    },
  };
}

function supplier(text) {
  let unread = new TextEncoder().encode(text);
  return {
    read(buffer) {
      const piece = unread.subarray(0, buffer.length);
      buffer.set(piece);
      unread = unread.subarray(piece.length);
      return piece.length;
    },
  };
}

// Returns the fields of `check`'s Outcome, and the `line` at which the code failed or was stopped.
function run(python, { file, code, deck, seconds, most_bytes: mostBytes }) {
  const output = collector(mostBytes), errors = collector(mostBytes);
  const deadline = performance.now() + 1000 * seconds;
  let ending = "exited", status, line = null;
  const hasPrintedTooMuch = () => output.isOverfull() || errors.isOverfull();

  python.setStdin(supplier(deck));
  python.setStdout(output);
  python.setStderr(errors);
  // Pyodide polls this "buffer" as Python runs. A page opened from disk has no shared memory in
  // which to write a signal, so the buffer works out for itself when one is due.
  python.setInterruptBuffer({
    get 0() {
      if (ending !== "exited" || !(hasPrintedTooMuch() || performance.now() > deadline)) return 0;
      ending = "timeout";
      return SIGINT;
    },
    set 0(_cleared) {},
  });
  try {
    status = python.pyimport("sandbox").run(file, code, (number) => { line = number ?? null; });
  } catch (error) {
    if (error.name !== "Exit") throw error;
    status = error.status; // From os._exit.
  }
  if (hasPrintedTooMuch()) ending = "endless-output";
  return { ending, status, line, output: output.text(), errors: errors.text() };
}

// `newPython` takes Pyodide's options, and `textOf` the name of a packed file. Returns a function
// that answers a request such as `run` takes. An empty request only waits until a Python is ready.
export async function start(newPython, textOf) {
  // Each Python listens for messages, for the sake of asyncio. A listener would keep its 45 MB for ever.
  Object.assign(self, { addEventListener() {}, MessageChannel: undefined });
  // A Python takes seconds to start, and far less to copy from a snapshot of its memory.
  const original = await newPython({ _makeSnapshot: true });
  original.FS.writeFile("/tmp/sandbox.py", textOf("sandbox.py"));
  original.runPython(`
import sys
sys.path.append("/tmp")
import sandbox
sys.path.remove("/tmp")
del sys.modules["random"]  # Imported afresh, it gets a new seed.`);
  const snapshot = original.makeMemorySnapshot();
  const copy = () => newPython({ _loadSnapshot: snapshot });
  let next = await copy();
  return async (request) => {
    const python = await next;
    if (!request.file) return null;
    try {
      return run(python, request);
    } finally {
      next = new Promise((resolve) => { setTimeout(resolve); }).then(copy); // After the reply has gone.
    }
  };
}
