// Steps through a run: shows its stack or tapes, and lights its state and next move in the diagram, or its cell in the
// parse table.

import { byId, element, onClick, reveal } from "./dom.js";
import { revealLit } from "./viewer.js";

/** @import { Frame, Row } from "./api.js" */

const position = byId("position", HTMLInputElement);
const configuration = byId("configuration", HTMLDivElement);
const viewer = byId("viewer", HTMLDivElement);

/** A short run plays slowly enough to follow, and a long one ends within a minute. */
const PLAY = { slowest: 650, fastest: 50, whole: 25_000 };

let frames = /** @type {Frame[]} */ ([]);
let timer = /** @type {number | undefined} */ (undefined);

/** @param {Row} row */
function drawRow({ label, cells, head, cut }) {
  const aside = (/** @type {string} */ text) => element("span", { className: "note" }, text);
  const boxes = cells.map((cell, place) => element("span", { className: place === head ? "head" : "" }, cell));
  if (cut[0]) boxes.unshift(aside("…"));
  if (cut[1]) boxes.push(aside("…"));
  if (!boxes.length) boxes.push(aside("ε"));
  return [
    element("span", { className: "note" }, label),
    element("div", { className: "cells", ariaLabel: label }, ...boxes),
  ];
}

/** @param {Frame | undefined} frame */
function lightCell(frame) {
  viewer.querySelector("td.lit")?.classList.remove("lit");
  const [headings, ...rows] = /** @type {NodeListOf<HTMLTableRowElement>} */ (viewer.querySelectorAll(".matrix tr"));
  if (!frame || !headings) return;
  const column = [...headings.cells].findIndex((cell, place) => place && cell.textContent === frame.rows[0].cells[0]);
  rows.find((row) => row.cells[0].textContent === frame.state)?.cells[column]?.classList.add("lit");
}

/** @param {Frame | undefined} frame */
function light(frame) {
  lightCell(frame);
  for (const part of viewer.querySelectorAll("[data-state], [data-move]")) {
    const isState = part.getAttribute("data-state") === frame?.state;
    const isMove = part.getAttribute("data-move")?.split(" ").includes(`${frame?.move}`) ?? false;
    part.classList.toggle("lit", isState || isMove);
  }
}

/** @param {number} wanted */
function show(wanted, follows = true) {
  const place = Math.max(0, Math.min(wanted, frames.length - 1));
  const frame = frames[place];
  const last = frames[frames.length - 1];
  position.valueAsNumber = place;
  position.ariaValueText = `step ${frame.step}, state ${frame.state}`;
  const skipped = place > 0 && frames[place - 1].step + 1 < frame.step ? " (after a gap)" : "";
  byId("step", HTMLOutputElement).value =
    `step ${frame.step.toLocaleString("en")} of ${last.step.toLocaleString("en")}${skipped}`;
  const state = { label: "state", cells: [frame.state], head: null, cut: /** @type {Row["cut"]} */ ([false, false]) };
  // A parser has its state on its stack.
  const isParser = frame.rows.some(({ label }) => label === "action");
  configuration.replaceChildren(...(isParser ? frame.rows : [state, ...frame.rows]).flatMap(drawRow));
  for (const head of configuration.querySelectorAll(".head")) reveal(head.parentElement ?? head, head);
  // A button that is really disabled would drop the keyboard's focus.
  for (const id of ["first", "back"]) byId(id, HTMLButtonElement).ariaDisabled = `${place === 0}`;
  for (const id of ["forward", "last"]) byId(id, HTMLButtonElement).ariaDisabled = `${frame === last}`;
  light(frame);
  if (follows) revealLit();
  if (frame === last) pause();
}

/** For a diagram that has been drawn again. */
export const relight = () => light(frames[position.valueAsNumber]);

function pause() {
  clearInterval(timer);
  timer = undefined;
  byId("play", HTMLButtonElement).textContent = "Play";
}

function play() {
  if (position.valueAsNumber === frames.length - 1) show(0);
  const interval = Math.max(PLAY.fastest, Math.min(PLAY.slowest, PLAY.whole / frames.length));
  timer = window.setInterval(() => show(position.valueAsNumber + 1), interval);
  byId("play", HTMLButtonElement).textContent = "Pause";
}

/** @param {number} place */
function jump(place) {
  pause();
  show(place);
}

/**
 * @param {Frame[]} run With no frames, the stepper is put away.
 * @param {boolean} follows Whether to scroll to what the first frame lights.
 */
export function showRun(run, follows = true) {
  pause();
  // A finite automaton's stack is always empty.
  const hasStack = run.some(({ rows }) => rows.some(({ label, cells }) => label === "stack" && cells.length));
  frames = hasStack
    ? run
    : run.map((frame) => ({ ...frame, rows: frame.rows.filter(({ label }) => label !== "stack") }));
  byId("stepper", HTMLDivElement).hidden = !run.length;
  position.max = `${run.length - 1}`;
  if (run.length) show(0, follows);
  else light(undefined);
}

onClick("first", () => jump(0));
onClick("back", () => jump(position.valueAsNumber - 1));
onClick("play", () => (timer === undefined ? play() : pause()));
onClick("forward", () => jump(position.valueAsNumber + 1));
onClick("last", () => jump(frames.length - 1));
position.addEventListener("input", () => jump(position.valueAsNumber));
