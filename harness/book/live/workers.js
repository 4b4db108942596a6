// Starts Python, under Pyodide, in a Worker. bundle.py describes the scripts in runtime/.
"use strict";

const packedParts = {}; // Each script in runtime/ adds its files here.

const startPython = (() => {
  const loading = {};

  function loadPart(name) {
    loading[name] ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: `runtime/${name}.js` });
      script.onload = () => resolve(packedParts[name]);
      script.onerror = () => reject(new Error(`runtime/${name}.js is missing from this copy of the site`));
      document.head.append(script);
    });
    return loading[name];
  }

  async function newWorker(packedCode) {
    const packed = Uint8Array.from(atob(packedCode), (mark) => mark.charCodeAt(0));
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    const code = encodeURIComponent(await new Response(unpacked).text());
    // From disk, a module Worker starts only from a data: address. That also keeps it from the page's storage.
    return new Worker(`data:text/javascript,${code}`, { type: "module" });
  }

  // Python gets the files of `parts`, and its `module` answers each request that is given to `ask`.
  return async ({ parts, module }) => {
    const packedFiles = Object.assign({}, ...(await Promise.all(["pyodide", ...parts].map(loadPart))));
    const worker = await newWorker(packedFiles["worker.js"]);
    const send = (message) => new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => (data.failure ? reject(new Error(data.failure)) : resolve(data.reply));
      worker.onerror = (event) => reject(new Error(event.message || "the browser refused a Worker"));
      worker.postMessage(message, [port2]);
    });
    await send({ packedFiles, module }).catch((error) => {
      throw new Error(`${error.message}. ${host.WHAT_PYTHON_NEEDS}`);
    });
    return { ask: (request) => send({ request }), stop: () => worker.terminate() };
  };
})();
