// A small form that floats at the thing which it is about. There is one at a time.

import { byId, element, prose } from "./dom.js";

/** @import { Diagnostic } from "./api.js" */

const popup = byId("popup", HTMLFormElement);
const EDGE = 8;

/**
 * @typedef {object} Form
 * @property {string} name
 * @property {Node[]} content
 * @property {(isExplicit: boolean) => Promise<Diagnostic[]>} [submit] Gives what was wrong; the form then stays. A click
 *   elsewhere submits too, but not explicitly.
 * @property {() => void} [closed]
 */

let current = /** @type {Form | undefined} */ (undefined);
let opener = /** @type {Element | null} */ (null);
let isSubmitting = false;
const faults = element("div", { role: "alert" });

export const isOpen = () => current !== undefined;

/**
 * @param {Form} form
 * @param {DOMRect} anchor
 * @param {"over" | "below"} side
 */
export function open(form, anchor, side) {
  close();
  current = form;
  opener = document.activeElement;
  faults.replaceChildren();
  faults.hidden = true;
  popup.replaceChildren(...form.content, faults);
  popup.ariaLabel = form.name;
  // If it stuck out while it was measured, a phone would widen the page and scroll it.
  popup.style.left = "0";
  popup.hidden = false;
  const { clientWidth, clientHeight } = document.documentElement;
  /** @type {(wanted: number, most: number) => number} */
  const within = (wanted, most) => Math.max(EDGE, Math.min(wanted, most - EDGE));
  const top = side === "below" ? anchor.bottom + EDGE / 2 : anchor.top - 2 * EDGE;
  const left = anchor.left + (anchor.width - popup.offsetWidth) / 2;
  popup.style.left = `${scrollX + within(left, clientWidth - popup.offsetWidth)}px`;
  popup.style.top = `${scrollY + within(top, clientHeight - popup.offsetHeight)}px`;
}

export function close() {
  const form = current;
  if (!form) return;
  current = undefined;
  const hadFocus = popup.contains(document.activeElement);
  popup.hidden = true;
  popup.replaceChildren();
  if (hadFocus && (opener instanceof HTMLElement || opener instanceof SVGElement))
    opener.focus({ preventScroll: true });
  form.closed?.();
}

/** @param {boolean} isExplicit */
async function submit(isExplicit) {
  const form = current;
  if (isSubmitting) return;
  isSubmitting = true;
  const wrong = (await form?.submit?.(isExplicit)) ?? [];
  isSubmitting = false;
  if (form !== current) return;
  if (!wrong.length) return close();
  const lines = ({ message, help } = wrong[0]) => [
    element("p", { className: "error" }, ...prose(message)),
    ...help.map((mend) => element("p", { className: "note" }, ...prose(mend))),
  ];
  faults.replaceChildren(...lines());
  faults.hidden = false;
}

/** @param {string} key It was pressed before the form had opened. */
export function type(key) {
  if (key === "Enter") return submit(true);
  const field = document.activeElement;
  if (key.length > 1 || !(field instanceof HTMLInputElement)) return;
  field.setRangeText(key, field.selectionStart ?? 0, field.selectionEnd ?? 0, "end");
}

popup.addEventListener("submit", (event) => {
  event.preventDefault();
  submit(true);
});
document.addEventListener("keydown", (event) => event.key === "Escape" && close());
document.addEventListener(
  "pointerdown",
  ({ target }) => current && !(target instanceof Node && popup.contains(target)) && submit(false),
  { capture: true },
);
