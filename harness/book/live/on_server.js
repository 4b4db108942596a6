// The runner under `book --serve`: our own Python, in the server.
"use strict";

const runner = {
  async start() {},

  async ask(request) {
    const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
    const response = await fetch("reply", options).catch(() => {
      throw new Error("the server has stopped");
    });
    if (!response.ok) throw new Error(`the server answered "${response.statusText.toLowerCase()}"`);
    return response.json();
  },
};
