// Runs in a Worker, so that the page stays quick. It starts Pyodide from the packed
// files of the first message, and gives each later message to our own Python.

const NOWHERE = "file:///pyodide/"; // Told of no place, Pyodide would go to the network.

async function unpack(base64) {
  const packed = await fetch(`data:;base64,${base64}`);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function start(packedFiles) {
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
  pyodide.unpackArchive(files["project.zip"], "zip");
  return pyodide.pyimport("harness.book.live.replies").reply_in_json;
}

let starting;

self.onmessage = async ({ data, ports: [port] }) => {
  try {
    if (data.packedFiles) starting = start(data.packedFiles);
    const reply = await starting;
    port.postMessage({ reply: data.request && JSON.parse(reply(JSON.stringify(data.request))) });
  } catch (error) {
    // The last line of a traceback names the trouble.
    port.postMessage({ failure: String(error.message ?? error).trim().split("\n").at(-1) });
  }
};
