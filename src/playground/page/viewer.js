// The size of the pictures in the pane, and which part of them shows.

import { byId, onClick, revealWithin } from "./dom.js";

const viewer = byId("viewer", HTMLDivElement);
const view = byId("view", HTMLElement);
const pictures = byId("pictures", HTMLDivElement);

/** Unless it is asked to, the pane scrolls a picture rather than shrink it below this scale. */
export const LEGIBLE = 0.55;
const ZOOM = { step: 1.25, least: 0.1, most: 4 };

/**
 * What the zoom buttons work on.
 * @typedef {object} Zoomed
 * @property {() => Element | undefined} pane What scrolls it. There is none if nothing is shown.
 * @property {() => number} scale
 * @property {(factor: number) => void} enlarge
 * @property {() => void} fit
 * @property {() => void} resize
 */

let leastFit = LEGIBLE;
/** As a multiple of the scale that fits. */
let zoom = 1;

const figures = () => (pictures.hidden ? [] : [...pictures.querySelectorAll("svg")]);

/** @param {SVGSVGElement} figure In a narrow window each has a pane of its own, which grows with it up to a limit. */
function paneOf(figure) {
  const own = figure.parentElement ?? view;
  return getComputedStyle(own).overflowX === "auto" ? own : view;
}

/** @param {SVGSVGElement} figure */
function scaleOf(figure) {
  const { width, height } = figure.viewBox.baseVal;
  const pane = paneOf(figure);
  const style = getComputedStyle(pane);
  const tallest = parseFloat(style.maxHeight) || pane.offsetHeight;
  const across = (pane.clientWidth - 2 * parseFloat(style.paddingLeft)) / width;
  // A grammar's rules are read down the page, like any text.
  const isRules = figure.closest("#stage") && !figure.querySelector(".state");
  const down = isRules ? 1 : (tallest - 2 * parseFloat(style.paddingTop)) / height;
  return zoom * Math.max(leastFit, Math.min(1, across, down));
}

/** @type {Zoomed} */
const PICTURES = {
  pane: () => figures().map(paneOf)[0],
  scale: () => scaleOf(figures()[0]),
  enlarge: (factor) => (zoom *= factor),
  fit: () => ([leastFit, zoom] = [0, 1]),
  resize() {
    for (const figure of figures())
      figure.style.width = `${Math.floor(figure.viewBox.baseVal.width * scaleOf(figure))}px`;
  },
};

let zoomed = PICTURES;

/** @param {Zoomed} [other] With none, the pictures. */
export function setZoomed(other = PICTURES) {
  zoomed = other;
}

/** Brings the lit state and move into view. If there is no room for both the move wins, as the stepper has the state. */
export function revealLit() {
  // A parser is followed in its table, not in its automaton.
  const kinds = viewer.querySelector("td.lit") ? ["td.lit"] : [".state.lit", "text.lit"];
  const parts = kinds.map((kind) => [...viewer.querySelectorAll(kind)].find((part) => !part.closest("[hidden]")));
  const lit = parts.filter((part) => part !== undefined);
  if (!lit.length) return;
  revealWithin(viewer, ...lit);
  revealWithin(viewer, lit[lit.length - 1]);
}

export function sizePictures() {
  const isShown = Boolean(zoomed.pane());
  byId("zoom", HTMLSpanElement).hidden = !isShown;
  if (isShown) zoomed.resize();
  byId("scale", HTMLOutputElement).value = isShown ? `${Math.round(100 * zoomed.scale())}%` : "";
  if (isShown) revealLit();
}

export function resetZoom() {
  [leastFit, zoom] = [LEGIBLE, 1];
}

function fitWhole() {
  zoomed.fit();
  zoomed.pane()?.scrollTo(0, 0);
  sizePictures();
}

/** @param {number} factor What is in the middle of the pane stays there. */
function zoomBy(factor) {
  const pane = zoomed.pane();
  const scale = factor * zoomed.scale();
  if (!pane || (factor > 1 ? scale > ZOOM.most : scale < ZOOM.least)) return;
  const across = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
  const down = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
  zoomed.enlarge(factor);
  sizePictures();
  pane.scrollTo(across * pane.scrollWidth - pane.clientWidth / 2, down * pane.scrollHeight - pane.clientHeight / 2);
  revealLit();
}

onClick("zoom-out", () => zoomBy(1 / ZOOM.step));
onClick("zoom-in", () => zoomBy(ZOOM.step));
onClick("fit", fitWhole);
onClick("expand", () => {
  byId("expand", HTMLButtonElement).textContent = document.body.classList.toggle("expanded") ? "Show editor" : "Expand";
  sizePictures();
});
// Sizing the pictures can resize the pane, which an observer may not do in its own turn.
new ResizeObserver(() => requestAnimationFrame(sizePictures)).observe(viewer, { box: "border-box" });
