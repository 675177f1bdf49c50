// The view for a pass's author: each statement, with the rows of facts and the rules that it added and removed.

import { counted, element } from "./dom.js";
import { selectLine } from "./editor.js";
import { showReport } from "./report.js";
import { work } from "./work.js";

/** @import { Statement, View } from "./api.js" */

/** More rows than this are folded away at first. */
const MOST_OPEN = 12;

/** @type {(className: string, sign: string, first: string[], count: number) => HTMLElement[]} */
function rows(className, sign, first, count) {
  const lines = first.map((row) => `${sign} ${row}`);
  if (count > first.length) lines.push(`… and ${(count - first.length).toLocaleString("en")} more`);
  return count ? [element("pre", { className }, lines.join("\n"))] : [];
}

/** @param {Statement} statement */
function entry({ file, line, text, matches, milliseconds, added, additions, removed, removals }) {
  const place =
    file === work.job.name
      ? element("button", { className: "quiet", onclick: () => selectLine(line) }, `line ${line}`)
      : element("span", { className: "note place" }, `${file}:${line}`);
  const changes = [...rows("added", "+", added, additions), ...rows("removed", "−", removed, removals)];
  const counts = [
    counted(matches, "match", "matches"),
    additions && `${additions.toLocaleString("en")} added`,
    removals && `${removals.toLocaleString("en")} removed`,
    `${milliseconds.toFixed(1)} ms`,
  ];
  const summary = counts.filter(Boolean).join(", ");
  const outcome = changes.length
    ? element("details", { open: additions + removals <= MOST_OPEN }, element("summary", {}, summary), ...changes)
    : element("div", { className: "note" }, summary);
  return element("div", { className: "statement" }, place, element("code", {}, text), outcome);
}

/** @param {View} view */
export function showStatements({ statements, shown, stages, stage }) {
  const said = shown.length ? [element("h2", {}, "What the passes show"), element("pre", {}, shown.join("\n"))] : [];
  const none = element("p", { className: "note" }, `${stages[stage].title} has no statements: it is written in Rust.`);
  showReport(...(statements.length ? statements.map(entry) : [none]), ...said);
}
