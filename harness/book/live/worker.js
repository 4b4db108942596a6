// Runs in a Worker, so that the page stays quick. It starts Pyodide from the packed
// files of the first message, and gives each later message to the module that the first names.
// That is a module of Python, or else of JavaScript which starts Pythons of its own.

const NOWHERE = "file:///pyodide/"; // Without an address, Pyodide would go to the network.

async function unpack(base64) {
  const packed = await fetch(`data:;base64,${base64}`);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function start({ packedFiles, module }) {
  const unpacking = Object.entries(packedFiles).map(async ([name, text]) => [name, await unpack(text)]);
  const files = Object.fromEntries(await Promise.all(unpacking));
  const text = (name) => new TextDecoder().decode(files[name]);
  const load = (name) => import(`data:text/javascript,${encodeURIComponent(text(name))}`);

  // Pyodide fetches its WebAssembly and its standard library. Hand it those, and nothing else.
  self.fetch = async (address) => {
    const name = String(address).replace(NOWHERE, "");
    if (!(name in files)) throw new Error(`${name} is not part of this site`);
    return new Response(name.endsWith(".wasm") ? "" : files[name]);
  };
  const compiled = await WebAssembly.compile(files["pyodide.asm.wasm"]); // Once, for every Python of this Worker.
  WebAssembly.instantiateStreaming = async (_, imports) => ({ module: compiled, instance: await WebAssembly.instantiate(compiled, imports) });
  const { loadPyodide } = await load("pyodide.mjs");
  const usual = {
    indexURL: NOWHERE,
    packageBaseUrl: NOWHERE,
    lockFileContents: JSON.parse(text("pyodide-lock.json")),
    createPyodideModule: (await load("pyodide.asm.mjs")).default,
  };
  const newPython = (options) => loadPyodide({ ...usual, ...options });
  if (module.endsWith(".js")) return (await load(module)).start(newPython, text);

  const pyodide = await newPython();
  for (const name in files) {
    if (name.endsWith(".zip") && name !== "python_stdlib.zip") pyodide.unpackArchive(files[name], "zip");
  }
  const reply = pyodide.pyimport(module).reply_in_json;
  return (request) => JSON.parse(reply(JSON.stringify(request)));
}

let starting;

self.onmessage = async ({ data, ports: [port] }) => {
  try {
    if (data.packedFiles) starting = start(data);
    const reply = await starting;
    port.postMessage({ reply: data.request && (await reply(data.request)) });
  } catch (error) {
    // In a traceback, the line that begins with the exception's name says what went wrong.
    const lines = String(error.message ?? error).trim().split("\n");
    port.postMessage({ failure: lines.findLast((line) => line.startsWith(error.type)) ?? lines.at(-1) });
  }
};
