// Running a word on the chosen stage.

import { drop } from "./activity.js";
import * as api from "./api.js";
import { byId, element, onClick, prose, symbolField } from "./dom.js";
import { showRun } from "./stepper.js";
import { verdictLine } from "./verdict.js";
import { sizePictures } from "./viewer.js";
import { save, work } from "./work.js";

const words = byId("words", HTMLSpanElement);
const verdict = byId("verdict", HTMLDivElement);
const tree = byId("tree", HTMLDivElement);

let trees = /** @type {string[]} */ ([]);
let shownTree = 0;

/** @param {number} place It wraps round. */
function showTree(place) {
  shownTree = trees.length && (place + trees.length) % trees.length;
  tree.innerHTML = trees[shownTree] ?? "";
  byId("tree-pager", HTMLDivElement).hidden = trees.length < 2;
  byId("tree-number", HTMLOutputElement).value = `tree ${shownTree + 1} of ${trees.length} drawn`;
  sizePictures();
}

export function clearRun() {
  drop("run");
  verdict.replaceChildren();
  trees = [];
  showTree(0);
  showRun([]);
}

/** @param {api.View} view */
export function offerInputs({ inputs: labels, sample }) {
  const kept = (work.words ??= sample);
  if (words.textContent === labels.join("") && inputs().every((word, place) => word === (kept[place] ?? ""))) return;
  /** @type {(label: string, place: number) => HTMLLabelElement} */
  const field = (label, place) =>
    element("label", {}, label, symbolField({ value: kept[place] ?? "", placeholder: "ε" }));
  words.replaceChildren(...labels.map(field));
}

export const inputs = () => [...words.querySelectorAll("input")].map(({ value }) => value);

function keepInputs() {
  work.words = inputs();
  save();
}

/** @param {string} word It goes in the first field, and is run. */
export function tryWord(word) {
  words.querySelectorAll("input").forEach((field, place) => (field.value = place ? "" : word));
  keepInputs();
  byId("word-form", HTMLFormElement).requestSubmit();
}

/**
 * @param {api.Verdict} outcome
 * @param {string[]} remarks
 */
export function showVerdict(outcome, [first, ...rest]) {
  const notes = rest.map((remark) => element("p", { className: "note" }, ...prose(remark)));
  verdict.replaceChildren(verdictLine(outcome, first), ...notes);
}

export async function run() {
  clearRun();
  verdict.append(element("p", { className: "note" }, "Running…"));
  const { value, diagnostics } = await api.run(work.job, inputs());
  if (!value) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    return showVerdict(
      "unknown",
      errors.flatMap(({ message, help }) => [message, ...help]),
    );
  }
  const isFurthest = value.furthest.length > 0;
  showVerdict(value.verdict, [...value.remarks, ...(isFurthest ? ["This is a run that gets furthest."] : [])]);
  trees = value.trees;
  if (trees.length) byId("view", HTMLElement).scrollTop = 0;
  showRun(isFurthest ? value.furthest : value.frames);
  showTree(0);
}

words.addEventListener("input", keepInputs);
onClick("previous-tree", () => showTree(shownTree - 1));
onClick("next-tree", () => showTree(shownTree + 1));
