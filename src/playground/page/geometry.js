// Where a drawing's arrows and labels go, given its states. It runs on every frame of a drag, so it is greedy: each
// arrow takes the first of a few shapes that keeps clear of the states and of the labels before it.

/** @import { Arrow, Drawing, State } from "./api.js" */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {width: number, height: number}} Box About its centre.
 * @typedef {{text: string, moves: number[]}} Line Of a label.
 * @typedef {{points: Point[], label: Box}} Curve The four points of a cubic.
 * @typedef {Curve & {arrow: Arrow, lines: Line[]}} Route
 */

export const FONT_SIZE = 14;
export const LINE_HEIGHT = 18;
export const RADIUS = 23;
export const ENTRY_LENGTH = 30;
const LOOP = { height: 48, spread: 0.62 };
const LABEL_GAP = 5;
/** How far the middle of an arrow may stand to its left. Two opposite arrows both bend left. */
const BENDS = { alone: [0, 30, -30, 60, -60, 100, -100], paired: [16, 34, 60, 100] };
/** In eighths of a turn, from straight up. */
const LOOP_WAYS = [0, 4, 2, 6, 1, 7, 3, 5].map((eighths) => (eighths - 2) * (Math.PI / 4));
const MOST_LINES = 12;
/** In characters. */
const WIDEST_SHARED_LINE = 24;
const LONGEST_TEXT = 60;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.documentElement).getPropertyValue("--mono")}`;

/** @type {(text: string) => string} */
export const shortened = (text) => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
/** @type {(from: Point, to: Point) => number} */
export const angle = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
/** @type {(from: Point, way: number, length: number) => Point} */
export const along = (from, way, length) => ({
  x: from.x + length * Math.cos(way),
  y: from.y + length * Math.sin(way),
});
/** @type {(a: Point, b: Point, share: number) => Point} */
const between = (a, b, share) => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) });
/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) => 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

/** @type {(state: State) => Box} A circle, or for a long name an ellipse. */
export function outline({ name, x, y }) {
  const width = ruler.measureText(shortened(name)).width;
  return { x, y, width: Math.max(2 * RADIUS, 1.1 * width + 18), height: 2 * RADIUS };
}

/** @type {(ring: Box, way: number) => Point} */
export function border(ring, way) {
  return along(ring, way, 1 / Math.hypot((2 * Math.cos(way)) / ring.width, (2 * Math.sin(way)) / ring.height));
}

/** @type {(points: Point[], share: number) => Point} By de Casteljau's algorithm. */
function at(points, share) {
  if (points.length === 1) return points[0];
  return at(
    points.slice(1).map((point, place) => between(points[place], point, share)),
    share,
  );
}

/** @type {(point: Point, way: number, size: {width: number, height: number}) => Box} Just clear of `point`. */
function beside(point, way, { width, height }) {
  const lean = (/** @type {number} */ part) => Math.max(-1, Math.min(1, 2 * part));
  const { x, y } = along(point, way, LABEL_GAP);
  return { x: x + (lean(Math.cos(way)) * width) / 2, y: y + (lean(Math.sin(way)) * height) / 2, width, height };
}

/** @type {(from: Box, to: Box, bend: number, size: {width: number, height: number}) => Curve} */
function arc(from, to, bend, size) {
  const left = angle(from, to) - Math.PI / 2;
  const [first, second] = [1 / 3, 2 / 3].map((share) => along(between(from, to, share), left, (bend * 4) / 3));
  const [start, end] = [border(from, angle(from, first)), border(to, angle(to, second))];
  const points = bend ? [start, first, second, end] : [0, 1, 2, 3].map((thirds) => between(start, end, thirds / 3));
  // A straight arrow has its label above it, whichever way it runs.
  const isLeft = bend ? bend > 0 : Math.sin(left) <= 0;
  return { points, label: beside(at(points, 0.5), isLeft ? left : left + Math.PI, size) };
}

/** @type {(ring: Box, way: number, size: {width: number, height: number}) => Curve} */
function loop(ring, way, size) {
  const top = border(ring, way);
  const [out, back] = [-1, 1].map((side) => along(top, way + side * LOOP.spread, LOOP.height));
  const points = [border(ring, angle(ring, out)), out, back, border(ring, angle(ring, back))];
  return { points, label: beside(at(points, 0.5), way, size) };
}

/** @type {(kind: Drawing["kind"], arrow: Arrow) => Line[]} */
function linesOf(kind, { rows, moves }) {
  const lines = /** @type {Line[]} */ ([]);
  rows.forEach(([first, second, third], place) => {
    const last = lines.at(-1);
    const text = { fa: first, pda: `${first}, ${second} → ${third}`, tm: `${first} → ${second}, ${third}` }[kind];
    if (kind === "fa" && last && last.text.length + text.length < WIDEST_SHARED_LINE) {
      last.text += `, ${text}`;
      last.moves.push(moves[place]);
    } else lines.push({ text: shortened(text), moves: [moves[place]] });
  });
  if (lines.length <= MOST_LINES) return lines;
  const hidden = lines.splice(MOST_LINES - 1).flatMap((line) => line.moves);
  return [...lines, { text: `… and ${hidden.length} more`, moves: hidden }];
}

/** @type {(drawing: Drawing) => Route[]} */
export function routes({ kind, states, arrows }) {
  const rings = new Map(states.map((state) => [state.name, outline(state)]));
  const ring = (/** @type {string} */ name) => /** @type {Box} */ (rings.get(name));
  const taken = [...rings.values()];
  /** The directions in which arrows leave each state or come to it. */
  const busy = new Map(states.map(({ name, start }) => [name, start ? [Math.PI] : []]));
  const ends = new Set(arrows.map(({ from, to }) => JSON.stringify([from, to])));

  /** @type {(curve: Curve, own: Box[]) => number} */
  const collisions = ({ points, label }, own) => {
    const steps = Math.min(40, Math.ceil(distance(points[0], points[3]) / RADIUS) + 1);
    const dots = Array.from({ length: steps }, (_, step) => ({
      ...at(points, (step + 0.5) / steps),
      width: 8,
      height: 8,
    }));
    const isCrossed = (/** @type {Box} */ box) => !own.includes(box) && dots.some((dot) => overlap(dot, box));
    return taken.filter((box) => isCrossed(box) || overlap(label, box)).length;
  };

  /** @type {(arrow: Arrow) => Route} */
  const route = (arrow) => {
    const [from, to] = [ring(arrow.from), ring(arrow.to)];
    const lines = linesOf(kind, arrow);
    const width = Math.max(0, ...lines.map(({ text }) => ruler.measureText(text).width));
    const size = { width, height: lines.length * LINE_HEIGHT };
    const isPaired = ends.has(JSON.stringify([arrow.to, arrow.from]));
    const isBusy = (/** @type {number} */ way) => busy.get(arrow.from)?.some((other) => Math.cos(way - other) > 0.55);
    const choices =
      from === to
        ? LOOP_WAYS.map((way) => ({ curve: loop(from, way, size), cost: isBusy(way) ? 1 : 0 }))
        : BENDS[isPaired ? "paired" : "alone"].map((bend) => ({ curve: arc(from, to, bend, size), cost: 0 }));
    let best = { curve: choices[0].curve, cost: Infinity };
    for (const { curve, cost } of choices) {
      const all = cost + collisions(curve, [from, to]);
      if (all < best.cost) best = { curve, cost: all };
      if (!all) break;
    }
    taken.push(best.curve.label);
    busy.get(arrow.from)?.push(angle(from, best.curve.points[0]));
    busy.get(arrow.to)?.push(angle(to, best.curve.points[3]));
    return { ...best.curve, arrow, lines };
  };
  const isLoop = (/** @type {Arrow} */ { from, to }) => from === to;
  return [...arrows.filter((arrow) => !isLoop(arrow)), ...arrows.filter(isLoop)].map(route);
}

/** @type {(boxes: Box[]) => {left: number, top: number, right: number, bottom: number}} It holds the origin too. */
export const extent = (boxes) => ({
  left: Math.min(0, ...boxes.map(({ x, width }) => x - width / 2)),
  top: Math.min(0, ...boxes.map(({ y, height }) => y - height / 2)),
  right: Math.max(0, ...boxes.map(({ x, width }) => x + width / 2)),
  bottom: Math.max(0, ...boxes.map(({ y, height }) => y + height / 2)),
});
