// The runner of a live site: our own Python, under Pyodide, in a Worker.
"use strict";

const packedFiles = {}; // The two scripts in runtime/ fill it.

const runner = (() => {
  let worker;

  function loadScript(path) {
    return new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: path });
      script.onload = resolve;
      script.onerror = () => reject(new Error(`${path} is missing from this copy of the site`));
      document.head.append(script);
    });
  }

  function send(message) {
    return new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => (data.failure ? reject(new Error(data.failure)) : resolve(data.reply));
      worker.onerror = (event) => reject(new Error(event.message ?? "the browser refused a Worker"));
      worker.postMessage(message, [port2]);
    });
  }

  async function start() {
    await Promise.all(["runtime/pyodide.js", "runtime/project.js"].map(loadScript));
    const packed = Uint8Array.from(atob(packedFiles["worker.js"]), (mark) => mark.charCodeAt(0));
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    const code = encodeURIComponent(await new Response(unpacked).text());
    // From disk, a module Worker starts only from a data: address.
    worker = new Worker(`data:text/javascript,${code}`, { type: "module" });
    await send({ packedFiles });
  }

  return { start, ask: (request) => send({ request }) };
})();
