// Has each request answered by autoc itself, compiled to WebAssembly, in a worker of its own. To stop a job is to end
// its worker, which needs no memory shared between threads, and so no special headers from the host.

/** A worker never gives memory back, so one that has grown past this is not kept. */
const LARGEST_KEPT = 256 << 20;
const MOST_KEPT = 2;

const idle = /** @type {Worker[]} */ ([]);

// Not every host gives the type that compiling while it streams would need.
const compiled = fetch(new URL("autoc_bg.wasm", import.meta.url))
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes))
  .catch(() => null);

/**
 * @param {string} action
 * @param {Blob} body
 * @param {AbortSignal} signal
 * @returns {Promise<string>} JSON. Any failure says why in its message.
 */
export async function send(action, body, signal) {
  const [module, bytes] = await Promise.all([compiled, body.arrayBuffer()]);
  if (!module) throw new Error("cannot load autoc: reload the page, in a browser that has WebAssembly");
  signal.throwIfAborted();
  const worker = idle.pop() ?? new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  return new Promise((resolve, reject) => {
    /** @param {string} reason */
    const fail = (reason) => {
      signal.removeEventListener("abort", stop);
      worker.terminate();
      reject(new Error(reason));
    };
    const stop = () => fail("stopped");
    signal.addEventListener("abort", stop);
    worker.onerror = () => fail("cannot start autoc: reload the page");
    worker.onmessage = (/** @type {MessageEvent<import("./worker.js").Reply>} */ { data }) => {
      if ("fault" in data) return fail(data.fault);
      signal.removeEventListener("abort", stop);
      if (data.memory < LARGEST_KEPT && idle.length < MOST_KEPT) idle.push(worker);
      else worker.terminate();
      resolve(data.json);
    };
    worker.postMessage({ module, action, bytes }, [bytes]);
  });
}
