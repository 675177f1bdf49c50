// Undo and redo. The text is the only document, so one list of texts serves the editor and the canvas.

import { byId, onClick } from "./dom.js";
import { work } from "./work.js";

/** Typing is one change until it pauses for so long. */
const PAUSE = 1000;
/** In characters, for all the texts together. */
const ROOM = 20_000_000;

const past = /** @type {string[]} */ ([]);
const future = /** @type {string[]} */ ([]);
let lastTyped = -Infinity;

function show() {
  byId("undo", HTMLButtonElement).ariaDisabled = `${!past.length}`;
  byId("redo", HTMLButtonElement).ariaDisabled = `${!future.length}`;
}

/** Call this just before the text changes. */
export function remember(isTyping = false) {
  if (!isTyping || performance.now() - lastTyped > PAUSE) past.push(work.job.text);
  lastTyped = isTyping ? performance.now() : -Infinity;
  future.length = 0;
  for (let size = past.reduce((sum, text) => sum + text.length, 0); size > ROOM;) size -= past.shift()?.length ?? size;
  show();
}

export function forget() {
  past.length = future.length = 0;
  lastTyped = -Infinity;
  show();
}

/** @param {(text: string) => void} restore */
export function onTravel(restore) {
  /** @type {(from: string[], to: string[]) => void} */
  const travel = (from, to) => {
    const text = from.pop();
    if (text === undefined) return;
    to.push(work.job.text);
    lastTyped = -Infinity;
    restore(text);
    show();
  };
  const undo = () => travel(past, future);
  const redo = () => travel(future, past);
  onClick("undo", undo);
  onClick("redo", redo);
  document.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    const hasOwnUndo = event.target instanceof Element && event.target.matches("input, textarea:not(#text)");
    if (hasOwnUndo || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  });
  // The browser's own Undo, in its menus, knows nothing of the canvas.
  byId("text", HTMLTextAreaElement).addEventListener("beforeinput", (event) => {
    const action = { historyUndo: undo, historyRedo: redo }[event.inputType];
    if (!action) return;
    event.preventDefault();
    action();
  });
  show();
}
