// Runs in a Worker, so that the page stays quick. It starts Pyodide from the packed
// files of the first message, and gives each later message to the module that the first names.

const NOWHERE = "file:///pyodide/"; // Without an address, Pyodide would go to the network.

async function unpack(base64) {
  const packed = await fetch(`data:;base64,${base64}`);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

// Pyodide polls this "buffer" as Python runs, and a 2 in it sends SIGINT. A page opened from disk
// has no shared memory in which to write that 2, so a clock supplies it.
function interruptingEvery(milliseconds) {
  let next = 0;
  return {
    get 0() {
      if (performance.now() < next) return 0;
      next = performance.now() + milliseconds;
      return 2;
    },
    set 0(_) {},
  };
}

async function start({ packedFiles, module, interruptEvery }) {
  const unpacking = Object.entries(packedFiles).map(async ([name, text]) => [name, await unpack(text)]);
  const files = Object.fromEntries(await Promise.all(unpacking));
  const text = (name) => new TextDecoder().decode(files[name]);
  const load = (name) => import(`data:text/javascript,${encodeURIComponent(text(name))}`);

  // Pyodide fetches its WebAssembly and its standard library. Hand it those, and nothing else.
  self.fetch = async (address) => {
    const name = String(address).replace(NOWHERE, "");
    if (!(name in files)) throw new Error(`${name} is not part of this site`);
    return new Response(files[name], { headers: { "Content-Type": "application/wasm" } });
  };
  const pyodide = await (await load("pyodide.mjs")).loadPyodide({
    indexURL: NOWHERE,
    packageBaseUrl: NOWHERE,
    lockFileContents: text("pyodide-lock.json"),
    createPyodideModule: (await load("pyodide.asm.mjs")).default,
  });
  for (const name in files) {
    if (name.endsWith(".zip") && name !== "python_stdlib.zip") pyodide.unpackArchive(files[name], "zip");
  }
  const reply = pyodide.pyimport(module).reply_in_json;
  if (interruptEvery) {
    pyodide.runPython("import signal; signal.signal(signal.SIGINT, lambda *_: None)"); // Until the module wants them.
    pyodide.setInterruptBuffer(interruptingEvery(interruptEvery));
  }
  return reply;
}

let starting;

self.onmessage = async ({ data, ports: [port] }) => {
  try {
    if (data.packedFiles) starting = start(data);
    const reply = await starting;
    port.postMessage({ reply: data.request && JSON.parse(reply(JSON.stringify(data.request))) });
  } catch (error) {
    // In a traceback, the line that begins with the exception's name says what went wrong.
    const lines = String(error.message ?? error).trim().split("\n");
    port.postMessage({ failure: lines.findLast((line) => line.startsWith(error.type)) ?? lines.at(-1) });
  }
};
