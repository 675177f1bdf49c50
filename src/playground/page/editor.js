// The editor is a plain text area, so selection and screen readers work. Its text is transparent, and a
// copy behind it carries the colours, line numbers and diagnostics.

import { byId, element, reveal } from "./dom.js";

/** @import { Diagnostic, Place } from "./api.js" */
/** @typedef {{from: number, to: number, severity: string, message: string}} Mark Columns in one line. */

const frame = byId("editor", HTMLDivElement);
const area = byId("text", HTMLTextAreaElement);
const backdrop = byId("backdrop", HTMLDivElement);

/** A longer text has no backdrop, so that typing stays quick. */
const MOST_DECORATED = 100_000;

/** @param {string[]} keywords */
function tokensWith(keywords) {
  const patterns = [
    /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$))/,
    /(?<string>"(?:\\.|[^"\\])*")/,
    new RegExp(String.raw`(?<keyword>^\s*[a-z-]+:(?!:)|^\s*(?:${keywords.join("|")})(?=\s|$)(?!\s*->))`),
    /(?<operator>->|→|::=|\||ε)/,
  ];
  return new RegExp(patterns.map((pattern) => pattern.source).join("|"), "g");
}

let tokens = tokensWith(["grammar"]);

/**
 * Call this before any text is shown.
 * @param {string[]} keywords
 */
export function setKeywords(keywords) {
  tokens = tokensWith(keywords);
}

/** What each line of the backdrop was drawn from, so that only changed lines are drawn again. */
let drawn = /** @type {string[]} */ ([]);

/**
 * @param {string} text
 * @param {Mark[]} marks
 */
function drawLine(text, marks) {
  const ranges = marks.map(({ from, to, severity }) => ({ from, to, name: `marked ${severity}` }));
  for (const token of text.matchAll(tokens)) {
    const name = Object.entries(token.groups ?? {}).find(([, matched]) => matched)?.[0] ?? "";
    ranges.push({ from: token.index, to: token.index + token[0].length, name });
  }
  const cuts = [...new Set([0, text.length, ...ranges.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  const line = element("div", {});
  cuts.slice(1).forEach((to, place) => {
    const from = cuts[place];
    const names = ranges.filter((range) => range.from <= from && to <= range.to).map((range) => range.name);
    const piece = text.slice(from, to) || " ";
    line.append(names.length ? element("span", { className: names.join(" ") }, piece) : piece);
  });
  const worst = marks.find((mark) => mark.severity === "error") ?? marks[0];
  if (worst) {
    line.className = worst.severity;
    line.dataset.message = worst.message.replaceAll("`", "");
  }
  return line;
}

/** @param {Diagnostic[]} diagnostics They must be of the text as it is now. */
export function mark(diagnostics) {
  const isPlain = frame.classList.toggle("plain", area.value.length > MOST_DECORATED);
  const lines = isPlain ? [] : area.value.split("\n");
  let offset = 0;
  drawn = lines.map((text, number) => {
    const marks = diagnostics.flatMap(({ place, severity, message }) => {
      if (place?.line !== number + 1) return [];
      const from = Math.min(place.start - offset, text.length);
      return [{ from, to: Math.max(from + 1, Math.min(place.end - offset, text.length)), severity, message }];
    });
    offset += text.length + 1;
    const key = marks.length ? `${text}\n${JSON.stringify(marks)}` : text;
    if (number >= drawn.length) backdrop.append(drawLine(text, marks));
    else if (key !== drawn[number]) backdrop.children[number].replaceWith(drawLine(text, marks));
    return key;
  });
  for (let extra = backdrop.childElementCount - lines.length; extra > 0; extra--) backdrop.lastElementChild?.remove();
  // The area scrolls itself to a caret that is past its edge, before the backdrop has made room.
  if (!isPlain) area.scrollTo(0, 0);
}

/** @param {string} text */
export function setText(text) {
  area.value = text;
  area.setSelectionRange(0, 0);
  mark([]);
  frame.scrollTo(0, 0);
  return area.value;
}

/**
 * Another version of the same text. The caret goes to where it differs, and the view stays.
 * @param {string} text
 */
export function reviseText(text) {
  const old = area.value;
  let [start, tail] = [0, 0];
  const shared = Math.min(old.length, text.length);
  while (start < shared && old[start] === text[start]) start++;
  while (tail < shared - start && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  area.setRangeText(text.slice(start, text.length - tail), start, old.length - tail, "end");
  mark([]);
}

/** @param {number} line */
export function selectLine(line) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  select({ start, end: start + (lines[line - 1]?.length ?? 0), line });
}

/** @param {Place} place */
export function select(place) {
  area.focus({ preventScroll: true });
  area.setSelectionRange(place.start, place.end);
  const line = backdrop.children[place.line - 1];
  if (line) reveal(frame, line.querySelector(".marked") ?? line);
  else area.scrollTop = (place.line - 3) * parseFloat(getComputedStyle(area).lineHeight);
}

/** @param {(text: string) => void} listener */
export function onEdit(listener) {
  area.addEventListener("input", () => {
    mark([]);
    listener(area.value);
  });
}

area.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || event.ctrlKey || event.metaKey) return;
  const before = area.value.slice(0, area.selectionStart);
  const indent = /^[ \t]*/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0];
  // This counts as typing, so the browser follows the caret.
  if (indent && document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
});
