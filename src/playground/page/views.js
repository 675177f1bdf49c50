// Which view of the chosen stage is shown.

import * as api from "./api.js";
import { ZOOMED_CANVAS, syncCanvas } from "./canvas.js";
import { showComparison } from "./compare.js";
import { byId, element, onSubmit } from "./dom.js";
import { markup, showAnswer, showReport } from "./report.js";
import { clearRun, run } from "./run.js";
import { showStatements } from "./statements.js";
import { showTable } from "./table.js";
import { setZoomed, sizePictures } from "./viewer.js";
import { showWords } from "./words.js";
import { save, work } from "./work.js";

const buttons = [...byId("views", HTMLDivElement).querySelectorAll("button")];

/** @type {(asked: Promise<api.Answer<string>>) => unknown} */
const showHtml = (asked) => showAnswer(asked, (html) => [markup(html)]);

/** @param {api.View} view */
const showAnswers = ({ shown }) => showReport(...(shown.length ? [element("pre", {}, shown.join("\n"))] : []));

/** @type {Record<string, {fits?: (view: api.View) => boolean, show?: (view: api.View) => unknown}>} */
const VIEWS = {
  picture: { show: showAnswers },
  canvas: { fits: ({ is_machine }) => is_machine[0] },
  analysis: { show: () => showHtml(api.analyze(work.job)) },
  table: { fits: ({ is_machine }) => !is_machine[1], show: () => showTable() },
  words: { show: showWords },
  compare: { show: showComparison },
  solution: { fits: ({ stages }) => stages.length > 1, show: () => showHtml(api.solution(work.job)) },
  statements: { fits: ({ stage }) => stage > 0, show: showStatements },
};

/** The last stage that could be made. */
let last = /** @type {api.View | null} */ (null);

/** @param {api.View | null} view With none the text has errors, and only the canvas can follow it. */
export function showView(view) {
  last = view ?? last;
  const fits = (/** @type {string} */ name) =>
    Object.hasOwn(VIEWS, name) && (view ? (VIEWS[name].fits?.(view) ?? true) : true);
  // The canvas is a view of the text, and so of no later stage.
  if (!fits(work.view) || (work.view === "canvas" && view?.stage)) work.view = "picture";
  for (const button of buttons) {
    const isChosen = button.value === work.view;
    if (view || isChosen) button.hidden = !fits(button.value);
    button.ariaPressed = `${isChosen}`;
  }
  for (const part of document.querySelectorAll("[data-view]")) {
    part.toggleAttribute("hidden", part.getAttribute("data-view") !== work.view);
  }
  const isCanvas = work.view === "canvas";
  byId("view", HTMLElement).hidden = isCanvas;
  setZoomed(isCanvas ? ZOOMED_CANVAS : undefined);
  if (isCanvas) syncCanvas();
  else if (view) VIEWS[work.view].show?.(view);
  sizePictures();
  save();
}

/** @param {string} name */
function choose(name) {
  clearRun();
  showReport();
  work.view = name;
  byId("view", HTMLElement).scrollTo(0, 0);
}

/** @param {(change: Partial<api.Job>) => void} update */
export function onViewChange(update) {
  for (const button of buttons) {
    button.addEventListener("click", () => {
      choose(button.value);
      if (work.view === "canvas" && last?.stage) update({ stage: 0 });
      else showView(byId("results", HTMLDivElement).matches(".stale") ? null : last);
    });
  }
}

onSubmit("word-form", () => {
  if (work.view === "table") return showTable(true);
  if (work.view !== "picture" && work.view !== "canvas") {
    choose("picture");
    showView(last);
  }
  return run();
});
