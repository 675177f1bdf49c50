// The view of a parse table. Its parser runs on the word, in the stepper.

import * as api from "./api.js";
import { byId } from "./dom.js";
import { keepChoice, markup, problemList, showAnswer } from "./report.js";
import { clearRun, inputs, showVerdict } from "./run.js";
import { showRun } from "./stepper.js";
import { work } from "./work.js";

const method = byId("method", HTMLSelectElement);

/** @param {string[]} names */
export function offerMethods(names) {
  method.append(...names.map((name) => new Option(name.toUpperCase().replace(/\d/, "($&)"), name)));
}

/** @param {boolean} isRun Otherwise an empty field is no word, and the table is shown from its top. */
export async function showTable(isRun = false) {
  clearRun();
  method.value = work.method;
  const [word = ""] = inputs();
  const asked = api.table(work.job, work.method, word || isRun || work.method === "cyk" ? word : null);
  const table = await showAnswer(asked, ({ html }, diagnostics) => [problemList(diagnostics), markup(html)]);
  if (!table?.verdict) return;
  showVerdict(table.verdict, [`by the ${method.selectedOptions[0].text} parser`]);
  showRun(table.frames, isRun);
}

keepChoice(method, "method", showTable);
