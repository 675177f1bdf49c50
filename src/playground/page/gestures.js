// What a mouse, a pen or a finger does on the canvas, as taps and drags. A finger on the background scrolls.

import { figure, partAt, pointOf } from "./figure.js";
import { distance } from "./geometry.js";
import * as popup from "./popup.js";

/** @import { Part } from "./figure.js" */
/** @import { Point } from "./geometry.js" */

/** In pixels of the window: less is a tap, not a drag. */
const SLACK = { mouse: 4, other: 10 };
const DOUBLE = { milliseconds: 450, pixels: 24 };

/**
 * @typedef {object} Gesture
 * @property {Part | undefined} part What it began on, if not the background.
 * @property {boolean} isOnHandle
 * @property {Point} from In the drawing.
 * @property {Point} to
 *
 * @typedef {object} Listener
 * @property {(gesture: Gesture, isSecond: boolean) => void} tap
 * @property {(gesture: Gesture) => void} drag
 * @property {(gesture: Gesture) => void} drop
 * @property {() => void} cancel
 * @property {(point: Point) => void} hover
 */

/** @type {(event: PointerEvent) => Point} */
const inWindow = ({ clientX: x, clientY: y }) => ({ x, y });

/** @param {Listener} listener */
export function onGesture(listener) {
  let held = /** @type {{gesture: Gesture, down: PointerEvent, isDrag: boolean} | undefined} */ (undefined);
  let lastTap = /** @type {{part: Part | undefined, up: PointerEvent} | undefined} */ (undefined);

  figure.addEventListener("pointerdown", (down) => {
    // A press beside a form only ends that.
    if (down.button !== 0 || !down.isPrimary || popup.isOpen()) return;
    const isOnHandle = down.target instanceof Element && down.target.closest(".handle") !== null;
    const from = pointOf(down);
    held = { gesture: { part: partAt(down.target), isOnHandle, from, to: from }, down, isDrag: false };
    figure.setPointerCapture(down.pointerId);
  });
  figure.addEventListener("pointermove", (event) => {
    if (!held) return listener.hover(pointOf(event));
    if (event.pointerId !== held.down.pointerId) return;
    held.isDrag ||=
      distance(inWindow(event), inWindow(held.down)) > (event.pointerType === "mouse" ? SLACK.mouse : SLACK.other);
    held.gesture.to = pointOf(event);
    if (held.isDrag) listener.drag(held.gesture);
  });
  figure.addEventListener("pointerup", (up) => {
    if (up.pointerId !== held?.down.pointerId) return;
    const { gesture, down, isDrag } = held;
    held = undefined;
    if (isDrag) return listener.drop(gesture);
    const isSecond =
      lastTap !== undefined &&
      lastTap.part === gesture.part &&
      down.timeStamp - lastTap.up.timeStamp < DOUBLE.milliseconds &&
      distance(inWindow(up), inWindow(lastTap.up)) < DOUBLE.pixels;
    lastTap = isSecond ? undefined : { part: gesture.part, up };
    listener.tap(gesture, isSecond);
  });
  figure.addEventListener("pointercancel", () => {
    if (held?.isDrag) listener.cancel();
    held = undefined;
  });
  // Otherwise the finger would scroll, and then click on whatever form had opened under it.
  figure.addEventListener("touchstart", (event) => partAt(event.target) && event.preventDefault(), { passive: false });
}
