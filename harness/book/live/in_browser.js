// The runner of a live site: our own Python, in a Worker. bundle.py puts workers.js before it.
const runner = {
  async start() {
    this.ask = (await startPython({ parts: ["project"], module: "harness.book.live.replies" })).ask;
  },
};
