// A drawing as SVG, with the classes of autoc's own pictures. Each state and arrow keeps its element from one frame to
// the next, and so keeps the focus and the finger that is on it.

import { byId, shape } from "./dom.js";
import * as geometry from "./geometry.js";
import { ENTRY_LENGTH, FONT_SIZE, LINE_HEIGHT, along, angle, border, outline } from "./geometry.js";

/** @import { Drawing, State } from "./api.js" */
/** @import { Point, Route } from "./geometry.js" */
/** @typedef {{from: string, to?: string}} Part An arrow, or with no `to` a state. */

const board = byId("board", HTMLDivElement);
/** Room round the drawing, and more to its right and below, to draw on. */
const MARGIN = { near: 12, far: 40 };

const arrowLayer = shape("g", {});
const stateLayer = shape("g", {});
const band = shape("g", { class: "band" });
export const figure = shape("svg", { class: "figure", "font-size": FONT_SIZE }, stateLayer, arrowLayer, band);
board.append(figure);

const elements = /** @type {Map<string, SVGGElement>} */ (new Map());
const parts = /** @type {WeakMap<Element, Part>} */ (new WeakMap());
let extent = geometry.extent([]);
let scale = 1;

/** @type {(part: Part) => string} */
const keyOf = ({ from, to }) => JSON.stringify([from, to]);
/** @type {(part: Part) => SVGGElement | undefined} */
export const elementOf = (part) => elements.get(keyOf(part));
/** @type {(target: EventTarget | null) => Part | undefined} */
export const partAt = (target) => parts.get((target instanceof Element && target.closest(".state, .arrow")) || figure);
/** @type {(point: Point) => string} */
const pair = ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;
/** @type {(centre: Point, text: string, attributes?: Record<string, string>) => SVGTextElement} */
const textAt = ({ x, y }, text, attributes) => shape("text", { x, y: y + 0.34 * FONT_SIZE, ...attributes }, text);

/** @type {(path: string, tip: Point, behind: Point) => SVGElement[]} */
function pointer(path, tip, behind) {
  const back = angle(tip, behind);
  const corners = [tip, along(tip, back - 0.36, 10.7), along(tip, back, 7.5), along(tip, back + 0.36, 10.7)];
  return [
    shape("path", { class: "line", d: path }),
    shape("polygon", { class: "head", points: corners.map(pair).join(" ") }),
  ];
}

/** @type {(from: Point, to: Point) => SVGElement[]} */
const straight = (from, to) => pointer(`M${pair(from)}L${pair(to)}`, to, from);

/** @type {(part: Part, label: string) => SVGGElement} */
function keep(part, label) {
  let kept = elementOf(part);
  if (!kept) {
    const isState = part.to === undefined;
    kept = shape("g", { class: isState ? "state" : "arrow", tabindex: 0, role: "button" });
    (isState ? stateLayer : arrowLayer).append(kept);
    elements.set(keyOf(part), kept);
    parts.set(kept, part);
  }
  kept.ariaLabel = label;
  return kept;
}

/** @param {State} state */
function drawState(state) {
  const label = [state.start && "start", state.final && "final", "state", state.name].filter(Boolean).join(" ");
  const isSame = elementOf({ from: state.name })?.ariaLabel === label;
  const group = keep({ from: state.name }, label);
  group.setAttribute("transform", `translate(${pair(state)})`);
  if (isSame) return group;
  const ring = { ...outline(state), x: 0, y: 0 };
  const oval = (/** @type {number} */ inset) =>
    shape("ellipse", { class: "ring", rx: ring.width / 2 - inset, ry: ring.height / 2 - inset });
  const entry = border(ring, Math.PI);
  const handle = shape(
    "g",
    { class: "handle", transform: `translate(${pair(along(border(ring, Math.PI / 4), Math.PI / 4, 9))})` },
    shape("title", {}, "Drag to make a move"),
    shape("circle", { r: 10 }),
    shape("path", { d: "M-5,0H5M1,-4L5,0L1,4" }),
  );
  group.dataset.state = state.name;
  group.replaceChildren(
    ...(state.start ? straight(along(entry, Math.PI, ENTRY_LENGTH), entry) : []),
    oval(0),
    ...(state.final ? [oval(4)] : []),
    textAt(ring, geometry.shortened(state.name)),
    handle,
  );
  return group;
}

/** @param {Route} route */
function drawArrow({ arrow: { from, to }, points, label, lines }) {
  const group = keep({ from, to }, `move from ${from} to ${to}: ${lines.map(({ text }) => text).join("; ")}`);
  const d = `M${pair(points[0])}C${points.slice(1).map(pair).join(" ")}`;
  const [x, y] = [label.x - label.width / 2, label.y - label.height / 2];
  group.replaceChildren(
    shape("path", { class: "reach", d }),
    shape("rect", { class: "plate", x: x - 4, y, width: label.width + 8, height: label.height, rx: 4 }),
    ...pointer(d, points[3], points[2]),
    ...lines.map(({ text, moves }, row) =>
      textAt({ x: label.x, y: y + (row + 0.5) * LINE_HEIGHT }, text, { "data-move": moves.join(" ") }),
    ),
  );
  return group;
}

/**
 * @param {Drawing | null} drawing
 * @param {boolean} isDragged The picture must then not shift under the pointer, so it only grows, right and down.
 */
export function draw(drawing, isDragged = false) {
  const states = drawing?.states ?? [];
  const routes = drawing ? geometry.routes(drawing) : [];
  const wanted = new Set([...states.map(drawState), ...routes.map(drawArrow)]);
  for (const [key, group] of elements) {
    if (wanted.has(group)) continue;
    if (group === document.activeElement) board.focus({ preventScroll: true });
    group.remove();
    elements.delete(key);
  }
  const rings = states.map((state) => ({
    ...outline(state),
    width: outline(state).width + (state.start ? 2 * ENTRY_LENGTH : 0),
  }));
  const bends = routes.flatMap(({ points }) => points.map((point) => ({ ...point, width: 0, height: 0 })));
  const found = geometry.extent([...rings, ...bends, ...routes.map(({ label }) => label)]);
  const { right, bottom } = extent;
  extent = isDragged
    ? { ...extent, right: Math.max(right, found.right), bottom: Math.max(bottom, found.bottom) }
    : found;
  resize();
}

/** @type {(from: State | undefined, to?: Point) => void} The arrow that is being dragged out, if any. */
export function drawBand(from, to = from) {
  band.replaceChildren(...(from && to ? straight(border(outline(from), angle(from, to)), to) : []));
}

const needed = () => ({
  width: extent.right - extent.left + MARGIN.near + MARGIN.far,
  height: extent.bottom - extent.top + MARGIN.near + MARGIN.far,
});

/** The picture fills the board at least, so that all of that can be drawn on. */
export function resize() {
  const width = Math.floor(Math.max(needed().width * scale, board.clientWidth));
  const height = Math.floor(Math.max(needed().height * scale, board.clientHeight));
  const corner = [extent.left - MARGIN.near, extent.top - MARGIN.near];
  figure.setAttribute("viewBox", [...corner, width / scale, height / scale].join(" "));
  Object.assign(figure.style, { width: `${width}px`, height: `${height}px` });
}

export const currentScale = () => scale;
/** @param {number} wanted */
export function setScale(wanted) {
  scale = wanted;
  resize();
}
export const fittingScale = () => Math.min(1, board.offsetWidth / needed().width, board.offsetHeight / needed().height);

/** @type {(place: {clientX: number, clientY: number}) => Point} From the window to the drawing. */
export const pointOf = ({ clientX, clientY }) =>
  new DOMPoint(clientX, clientY).matrixTransform(figure.getScreenCTM()?.inverse());
