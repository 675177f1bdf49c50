// The flags that say how to read the text. They have the command line's names, which diagnostics use.

import { byId, element, symbolField } from "./dom.js";

/** @import { Flag, Reading } from "./api.js" */

const fields = /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([]);

/**
 * @param {Flag[]} flags
 * @param {(reading: Reading) => void} listener
 */
export function offerFlags(flags, listener) {
  const box = byId("flags", HTMLDivElement);
  for (const { name, help, choices } of flags) {
    const field = choices.length
      ? element("select", { name }, new Option("detected", ""), ...choices.map((choice) => new Option(choice)))
      : symbolField({ name, placeholder: "detected" });
    fields.push(field);
    box.append(element("label", { title: help }, `--${name}`, field));
  }
  box.addEventListener("change", () =>
    listener(Object.fromEntries(fields.map(({ name, value }) => [name, value.trim()]).filter(([, value]) => value))),
  );
}

/**
 * @param {Reading} reading
 * @param {boolean} hasFile Whether there are bytes to decode again.
 */
export function showReading(reading, hasFile) {
  for (const field of fields) {
    field.value = reading[field.name] ?? "";
    field.disabled = field.name === "encoding" && !hasFile;
  }
  const set = Object.entries(reading).map(([name, value]) => `--${name}=${value}`);
  byId("flags-set", HTMLSpanElement).textContent = set.join(" ") || "detected";
}
