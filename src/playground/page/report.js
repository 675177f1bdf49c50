// The place where every view but the picture and the canvas shows what autoc says.

import { drop } from "./activity.js";
import { byId, element } from "./dom.js";
import { entry } from "./problems.js";
import { save, work } from "./work.js";

/** @import { Answer, Diagnostic } from "./api.js" */
/** @import { CHOICES } from "./work.js" */

const report = byId("report", HTMLDivElement);
const PAUSE_IN_TYPING = 300;

let typing = /** @type {number | undefined} */ (undefined);

/** @param {(Node | string)[]} content */
export function showReport(...content) {
  drop("report");
  clearTimeout(typing);
  report.replaceChildren(...content);
  report.ariaBusy = "false";
}

/** @param {string} html From autoc, which has escaped all text in it. */
export function markup(html) {
  return element("template", { innerHTML: html }).content;
}

/** @param {Diagnostic[]} diagnostics */
export const problemList = (diagnostics) => element("ul", { className: "problems" }, ...diagnostics.map(entry));

/**
 * Shows an answer as `present` sets it, or else why there is none.
 * @template T
 * @param {Promise<Answer<T>>} asked
 * @param {(value: T, diagnostics: Diagnostic[]) => Node[]} present
 */
export async function showAnswer(asked, present) {
  report.ariaBusy = "true";
  const { value, diagnostics } = await asked;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  report.replaceChildren(...(value === null ? [problemList(errors)] : present(value, diagnostics)));
  report.ariaBusy = "false";
  return value;
}

/**
 * Keeps what is chosen or typed in `field` under `key`, and then asks again.
 * @param {HTMLTextAreaElement | HTMLSelectElement} field
 * @param {keyof typeof CHOICES} key
 * @param {() => unknown} ask
 */
export function keepChoice(field, key, ask) {
  field.addEventListener("input", () => {
    work[key] = field.value;
    save();
    drop("report");
    report.ariaBusy = "true";
    clearTimeout(typing);
    typing = window.setTimeout(ask, field instanceof HTMLSelectElement ? 0 : PAUSE_IN_TYPING);
  });
}
