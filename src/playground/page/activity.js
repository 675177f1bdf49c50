// The requests that have no answer yet, and the button that stops them.

import { byId, onClick } from "./dom.js";

/** A job that ends sooner is never shown. */
const PATIENCE = 600;

/** @typedef {{controller: AbortController, lane?: string, isSlow: boolean}} Pending */

const pending = /** @type {Set<Pending>} */ (new Set());

function show() {
  byId("activity", HTMLDivElement).hidden = ![...pending].some(({ isSlow }) => isSlow);
}

/** @param {string} lane Its request is wanted no more. */
export function drop(lane) {
  for (const request of pending) {
    if (request.lane !== lane) continue;
    pending.delete(request);
    request.controller.abort();
  }
  show();
}

/**
 * Takes note of a request, in place of any other in its `lane`. `end` says whether it was still wanted.
 * @param {string} [lane]
 */
export function begin(lane) {
  if (lane) drop(lane);
  const request = { controller: new AbortController(), lane, isSlow: false };
  pending.add(request);
  const timer = setTimeout(() => {
    request.isSlow = true;
    show();
  }, PATIENCE);
  const end = () => {
    clearTimeout(timer);
    const wasWanted = pending.delete(request);
    show();
    return wasWanted;
  };
  return { signal: request.controller.signal, end };
}

onClick("stop", () => pending.forEach(({ controller }) => controller.abort()));
