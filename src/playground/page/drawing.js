// Keeps the drawing and the text in step. autoc makes each edit in the text, and the drawing is read from the result.

import * as api from "./api.js";
import { byId } from "./dom.js";
import { work } from "./work.js";

const canvas = byId("canvas", HTMLElement);

/**
 * @typedef {object} Listener
 * @property {(drawing: api.Drawing | null, faults: api.Diagnostic[]) => void} drawn The drawing of the text as it is now.
 * @property {(text: string, edit?: api.Edit) => void} edited
 */

/** Edits wait their turn, so that each is made to the text that the last one left. */
let queue = Promise.resolve(/** @type {api.Diagnostic[]} */ ([]));
let waiting = 0;
/** What the drawing was last read from. */
let drawnFrom = /** @type {{text: string, item: string} | undefined} */ (undefined);

/** Even the same text is then read again. */
export function forgetDrawing() {
  drawnFrom = undefined;
}

/** @param {Listener} listener */
export function follow(listener) {
  /** @param {api.Edit} [edit] */
  async function exchange(edit) {
    const { job } = work;
    if (!edit && job.text === drawnFrom?.text && job.item === drawnFrom.item) return [];
    const { value, diagnostics } = await api.draw(job, edit);
    // Whatever was typed meanwhile wins.
    if (job.text !== work.job.text || (edit && !value)) return diagnostics;
    drawnFrom = { text: value?.text ?? job.text, item: job.item };
    if (drawnFrom.text !== job.text) listener.edited(drawnFrom.text, edit);
    listener.drawn(value?.drawing ?? null, diagnostics);
    return [];
  }

  /**
   * With no `edit`, only catches up with the text. Gives what was wrong with the edit.
   * @param {api.Edit} [edit]
   */
  return (edit) => {
    canvas.ariaBusy = `${++waiting > 0}`;
    queue = queue.then(() => exchange(edit)).finally(() => (canvas.ariaBusy = `${--waiting > 0}`));
    return queue;
  };
}
