// Answers one request at a time. `autoc.js` is made by wasm-bindgen when the site is built.

import start, { answer } from "./autoc.js";

/**
 * @typedef {{module: WebAssembly.Module, action: string, bytes: ArrayBuffer}} Request
 * @typedef {{json: string, memory: number} | {fault: string}} Reply
 */

/** @type {(request: Request) => Promise<Reply>} */
async function reply({ module, action, bytes }) {
  try {
    const { memory } = await start({ module_or_path: module });
    return { json: answer(action, new Uint8Array(bytes)), memory: memory.buffer.byteLength };
  } catch (thrown) {
    if (typeof thrown === "string") return { fault: thrown };
    return { fault: `autoc ran out of memory or has a bug; the command line may say more (${thrown})` };
  }
}

self.onmessage = async ({ data }) => self.postMessage(await reply(data));
