// A link that holds the whole document. It is all after the `#`, so no host ever sees it.

import { byId, element, onClick, symbolField } from "./dom.js";
import * as popup from "./popup.js";
import { CHOICES, PLAIN, currentPaper } from "./work.js";

/** @import { Paper } from "./work.js" */

/** Links outlive releases, so another form would need another mark. */
const MARK = "#v1=";
/** In bytes, once it is unpacked. The playground takes no longer text. */
const LARGEST = 4 << 20;
/** Mail and chat programs may cut a longer link. */
const SAFE_LENGTH = 8000;

async function link() {
  const { job, choices, words } = currentPaper();
  const json = new Blob([JSON.stringify({ job, choices, words })]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return location.href.split("#")[0] + MARK + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * `model`, with each value that `given` has of the same type. A link may come from anyone.
 * @template {object} T
 * @param {T} model
 * @param {any} given
 * @returns {T}
 */
function alike(model, given) {
  const fitting = Object.entries(model).filter(([key, value]) => typeof given?.[key] === typeof value);
  return { ...model, ...Object.fromEntries(fitting.map(([key]) => [key, given[key]])) };
}

/** @param {string} base64 */
async function unpacked(base64) {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream({
    transform(chunk, output) {
      size += chunk.length;
      if (size > LARGEST) throw new Error("too large");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(bounded);
  return new Response(stream).json();
}

/**
 * What the address holds, if anything. It is then taken out, so that a reload keeps later edits.
 * @returns {Promise<Paper | null>} Fails if the link is damaged.
 */
export async function takeShared() {
  const hash = location.hash;
  if (!hash.startsWith(MARK)) return null;
  history.replaceState(null, "", location.pathname + location.search);
  const { job, choices, words } = await unpacked(hash.slice(MARK.length));
  const reading = Object.entries(job.reading ?? {}).map(([name, value]) => [name, `${value}`]);
  return {
    job: {
      ...alike({ ...PLAIN, name: "shared.auto", text: "" }, job),
      reading: Object.fromEntries(reading),
      stage: Number.isInteger(job.stage) && job.stage >= 0 ? job.stage : null,
    },
    choices: alike(CHOICES, choices),
    words: Array.isArray(words) ? words.map(String) : null,
    isEdited: false,
  };
}

onClick("share", async () => {
  const address = await link();
  const field = symbolField({ value: address, readOnly: true, ariaLabel: "Link" });
  const copy = async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(address);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl+C";
    }
  };
  const button = element("button", { type: "button", className: "primary", onclick: copy }, "Copy");
  const notes = ["The link holds the text, the passes, the words and the view."];
  if (/^(localhost|127\.|\[::1])/.test(location.hostname))
    notes.push("It opens only where autoc is served at this address.");
  if (address.length > SAFE_LENGTH) notes.push("It is so long that mail may cut it; a download is safer.");
  const content = [
    element("div", { className: "row wide" }, field, button),
    element("p", { className: "note" }, notes.join(" ")),
  ];
  popup.open({ name: "Share", content }, byId("share", HTMLButtonElement).getBoundingClientRect(), "below");
  button.focus();
});
