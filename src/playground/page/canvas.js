// The canvas: what is selected, and which edit each gesture, key and button stands for.

import { byId, element, onClick, prose, reveal, symbolField } from "./dom.js";
import { follow, forgetDrawing } from "./drawing.js";
import * as figure from "./figure.js";
import { RADIUS, distance, outline } from "./geometry.js";
import { onGesture } from "./gestures.js";
import { editLabel, editName } from "./labels.js";
import * as popup from "./popup.js";
import { relight } from "./stepper.js";
import { LEGIBLE, sizePictures } from "./viewer.js";

/** @import { Diagnostic, Drawing, Edit, State } from "./api.js" */
/** @import { Part } from "./figure.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Zoomed } from "./viewer.js" */

const board = byId("board", HTMLDivElement);
const settings = byId("settings", HTMLSpanElement);

/** In pixels. States snap to it, so that rows come out straight. */
const GRID = 10;
/** Between a new state and its neighbours. */
const GAP = 160;
const ACCEPTANCE = ["final-state", "empty-stack", "both"];
const HINTS = {
  none: "Double-click to add a state. Drag a state to move it, and its handle to make a move.",
  linking: "Choose the state where the move ends. Esc gives up.",
  foreign: "To be drawn on, a machine must be an `fa`, a `pda` or a `tm` in `.auto`.",
};

let drawing = /** @type {Drawing | null} */ (null);
/** Why there is no drawing. */
let faults = /** @type {Diagnostic[]} */ ([]);
let selected = /** @type {Part | undefined} */ (undefined);
/** The state that a new move starts from, while its end is being chosen. */
let linking = /** @type {State | undefined} */ (undefined);
let needsFitting = true;
let onEdited = /** @type {(text: string, isLayout: boolean) => void} */ (() => {});

/** @type {(part: Part | undefined) => State | undefined} */
const stateOf = (part) => drawing?.states.find(({ name }) => name === part?.from && part.to === undefined);
/** @type {(point: Point) => State | undefined} */
const stateAt = (point) =>
  drawing?.states.findLast(
    (state) => Math.abs(point.x - state.x) < outline(state).width / 2 + 6 && Math.abs(point.y - state.y) < RADIUS + 6,
  );
/** @type {(point: Point) => Point} */
const snapped = (point) => ({
  x: Math.max(0, GRID * Math.round(point.x / GRID)),
  y: Math.max(0, GRID * Math.round(point.y / GRID)),
});

const request = follow({
  edited: (text, edit) => onEdited(text, edit?.do === "place" || edit?.do === "arrange"),
  drawn(shown, diagnostics) {
    // While a line is half typed, the last drawing stays, dimmed.
    [drawing, faults] = [shown, diagnostics];
    if (shown || !faults.length) figure.draw(shown);
    showForeign(!shown && !faults.length);
    linking = undefined;
    relight();
    showSettings();
    showSelection();
    if (shown && needsFitting) figure.setScale(Math.max(LEGIBLE, figure.fittingScale()));
    needsFitting &&= !shown;
    sizePictures();
  },
});

/** @param {Edit} edit */
async function change(edit) {
  const wrong = await request(edit);
  if (wrong.length) {
    figure.draw(drawing);
    showSelection(wrong);
  }
  return !wrong.length;
}

function showSelection([fault] = faults) {
  const element = selected && figure.elementOf(selected);
  if (!element) selected = undefined;
  for (const other of board.querySelectorAll(".selected")) other.classList.remove("selected");
  element?.classList.add("selected");
  if (!linking) figure.drawBand(undefined);

  const state = stateOf(selected);
  const isAble = {
    "add-state": drawing,
    arrange: drawing,
    "add-move": state,
    "mark-start": state,
    "mark-final": state,
  };
  for (const [id, able] of Object.entries({ ...isAble, rename: drawing && selected, delete: drawing && selected })) {
    byId(id, HTMLButtonElement).ariaDisabled = `${!able}`;
  }
  const isOn = { "add-move": linking, "mark-start": state?.start, "mark-final": state?.final };
  for (const [id, on] of Object.entries(isOn)) byId(id, HTMLButtonElement).ariaPressed = `${Boolean(on)}`;

  const hint = byId("hint", HTMLSpanElement);
  const usual = HINTS[board.hidden ? "foreign" : linking ? "linking" : "none"];
  hint.replaceChildren(...prose(fault ? [fault.message, ...fault.help].join("; ") : usual));
  hint.className = fault?.severity ?? "note";
  board.classList.toggle("frozen", !drawing);
}

/** @param {boolean} isForeign Whether the text is of a kind that cannot be drawn on. */
function showForeign(isForeign) {
  byId("convert", HTMLButtonElement).hidden = !isForeign;
  byId("tools", HTMLDivElement).hidden = board.hidden = isForeign;
}

function showSettings() {
  const given = drawing?.settings ?? [];
  if (settings.dataset.keys !== given.map(([key]) => key).join()) {
    settings.dataset.keys = given.map(([key]) => key).join();
    /** @type {(name: string) => HTMLElement} */
    const field = (name) =>
      name === "accept"
        ? element("select", { name }, ...ACCEPTANCE.map((mode) => new Option(mode)))
        : symbolField({ name });
    settings.replaceChildren(...given.map(([key]) => element("label", {}, key, field(key))));
  }
  const fields = /** @type {NodeListOf<HTMLInputElement>} */ (settings.querySelectorAll("[name]"));
  fields.forEach((field, place) => (field.value = given[place][1]));
}

/** @param {Part | undefined} part */
function select(part) {
  selected = part;
  showSelection();
  ((part && figure.elementOf(part)) ?? board).focus({ preventScroll: true });
}

/** @type {(part: Part) => DOMRect} */
const anchorOf = (part) => (figure.elementOf(part)?.querySelector(".plate, .ring") ?? board).getBoundingClientRect();

/** The first spot with room, along the row of the start state and then the rows below, as far as the board is wide. */
function freeSpot() {
  const states = drawing?.states ?? [];
  const right = figure.pointOf({ clientX: board.getBoundingClientRect().right, clientY: 0 }).x - 2 * RADIUS;
  const [{ x: left, y: top }] = states;
  for (let y = top; ; y += GAP) {
    for (let x = left; x === left || x < right; x += GAP) {
      if (states.every((state) => distance(state, { x, y }) > 0.7 * GAP)) return { x, y };
    }
  }
}

/** @param {Point} [point] */
async function addState(point) {
  if (!drawing) return;
  const before = drawing.states;
  if (!(await change({ do: "add-state", ...(point ? snapped(point) : freeSpot()) }))) return;
  const added = drawing?.states.find(({ name }) => !before.some((old) => old.name === name));
  const shown = added && figure.elementOf({ from: added.name });
  if (!added || !shown) return;
  select({ from: added.name });
  reveal(board, shown);
  return added;
}

/** @type {(from: string, to: string, addsMove: boolean) => void} */
function label(from, to, addsMove) {
  if (!drawing) return;
  linking = undefined;
  const known = drawing.arrows.find((arrow) => arrow.from === from && arrow.to === to);
  const arrow = known ?? { from, to, rows: [], moves: [] };
  if (!known) figure.draw({ ...drawing, arrows: [...drawing.arrows, arrow] }, true);
  select({ from, to });
  editLabel(drawing, arrow, {
    addsMove,
    anchor: anchorOf({ from, to }),
    relabel: (rows) => request({ do: "label", from, to, rows }),
    closed() {
      if (drawing) figure.draw(drawing);
      showSelection();
    },
  });
}

function open(part = selected) {
  if (!part || !drawing) return;
  const { from, to } = part;
  if (to !== undefined) return label(from, to, false);
  editName(from, anchorOf(part), async (name) => {
    const wrong = await request({ do: "rename", state: from, name });
    if (!wrong.length) select({ from: name.trim() });
    return wrong;
  });
}

/** @param {(state: State) => Edit} edit */
function changeState(edit) {
  const state = stateOf(selected);
  return state && change(edit(state));
}

/** @type {(x: number, y: number) => () => void} */
const nudge = (x, y) => () =>
  changeState((state) => ({
    do: "place",
    state: state.name,
    ...snapped({ x: state.x + 2 * GRID * x, y: state.y + 2 * GRID * y }),
  }));

/** By the id of their button. */
const ACTIONS = {
  "add-state": () => addState(),
  "add-move"() {
    linking = linking ? undefined : stateOf(selected);
    select(selected);
  },
  "mark-start": () => changeState(({ name }) => ({ do: "mark-start", state: name })),
  "mark-final": () => changeState(({ name, final }) => ({ do: "mark-final", state: name, on: !final })),
  rename: () => open(),
  async delete() {
    const { from, to } = selected ?? {};
    if (from === undefined) return;
    const wasStart = stateOf(selected)?.start;
    const isDone = await change(to === undefined ? { do: "delete", state: from } : { do: "label", from, to, rows: [] });
    const start = drawing?.states.find((state) => state.start)?.name;
    if (isDone && wasStart)
      showSelection([{ severity: "note", message: `\`${start}\` is the start now`, help: [], place: null }]);
  },
  async arrange() {
    needsFitting = true;
    if (!(await change({ do: "arrange" }))) needsFitting = false;
  },
};

/** @type {Record<string, (() => unknown) | undefined>} */
const KEYS = {
  n: ACTIONS["add-state"],
  m: ACTIONS["add-move"],
  s: ACTIONS["mark-start"],
  f: ACTIONS["mark-final"],
  l: ACTIONS.arrange,
  delete: ACTIONS.delete,
  backspace: ACTIONS.delete,
  enter: () => (linking && selected && stateOf(selected) ? label(linking.name, selected.from, true) : open()),
  escape: () => linking && ACTIONS["add-move"](),
  arrowleft: nudge(-1, 0),
  arrowright: nudge(1, 0),
  arrowup: nudge(0, -1),
  arrowdown: nudge(0, 1),
};

/** @type {(state: State, gesture: {from: Point, to: Point}) => Point} */
const dragged = ({ x, y }, { from, to }) => snapped({ x: x + to.x - from.x, y: y + to.y - from.y });

onGesture({
  tap({ part, isOnHandle, to }, isSecond) {
    const state = stateOf(part);
    if (linking && state && !isOnHandle) return label(linking.name, state.name, true);
    linking = isOnHandle ? state : undefined;
    select(part);
    if (!part && isSecond) inTurn(() => addState(to));
    else if (part && !isOnHandle && (isSecond || !state)) open(part);
  },
  drag(gesture) {
    const state = stateOf(gesture.part);
    if (!state || !drawing) return;
    if (gesture.isOnHandle) return figure.drawBand(state, gesture.to);
    const states = drawing.states.map((other) => (other === state ? { ...state, ...dragged(state, gesture) } : other));
    figure.draw({ ...drawing, states }, true);
  },
  async drop(gesture) {
    const state = stateOf(gesture.part);
    if (!state) return;
    select(gesture.part);
    if (!gesture.isOnHandle) return change({ do: "place", state: state.name, ...dragged(state, gesture) });
    // A move that ends on nothing brings its own state, unless it has hardly left.
    const end = stateAt(gesture.to) ?? (distance(state, gesture.to) > GAP / 2 ? await addState(gesture.to) : state);
    if (end) label(state.name, end.name, true);
  },
  cancel() {
    figure.draw(drawing);
    showSelection();
  },
  hover: (point) => linking && figure.drawBand(linking, point),
});

let turn = /** @type {Promise<unknown>} */ (Promise.resolve());

/** @param {() => unknown} action It waits for the one before, which may change what is selected or open a form. */
function inTurn(action) {
  turn = turn.then(() => drawing && action()).catch(reportError);
}

for (const [id, action] of Object.entries(ACTIONS)) onClick(id, () => inTurn(action));
for (const area of [board, byId("tools", HTMLDivElement)]) {
  area.addEventListener("keydown", (event) => {
    const { key } = event;
    const action = KEYS[key.toLowerCase()];
    const isBrowsers =
      key === " " || (key === "Enter" && area !== board) || (key.startsWith("Arrow") && !stateOf(selected));
    if (isBrowsers || !(action || key.length === 1) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    inTurn(() => (popup.isOpen() ? popup.type(key) : action?.()));
  });
}
board.addEventListener("focusin", ({ target }) => {
  selected = figure.partAt(target);
  showSelection();
  if (linking) figure.drawBand(linking, stateOf(selected));
});
settings.addEventListener("change", ({ target }) => {
  const { name: key, value } = /** @type {HTMLInputElement} */ (target);
  change({ do: "set", key, value });
});

export const syncCanvas = () => request();

/** For another text. */
export function resetCanvas() {
  [needsFitting, selected, drawing] = [true, undefined, null];
  forgetDrawing();
  figure.draw(null);
  showForeign(false);
  board.scrollTo(0, 0);
}

/** @param {typeof onEdited} listener It is told whether only positions have changed. */
export function onDraw(listener) {
  onEdited = listener;
}

/** @type {Zoomed} */
export const ZOOMED_CANVAS = {
  pane: () => (board.hidden ? undefined : board),
  scale: figure.currentScale,
  enlarge: (factor) => figure.setScale(factor * figure.currentScale()),
  fit: () => figure.setScale(figure.fittingScale()),
  resize: figure.resize,
};
