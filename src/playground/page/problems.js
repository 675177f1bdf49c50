// The list of diagnostics under the editor.

import { byId, counted, element, prose } from "./dom.js";
import { select } from "./editor.js";

/** @import { Diagnostic } from "./api.js" */

/** @param {Diagnostic} diagnostic */
export function entry({ severity, message, help, place }) {
  const item = element("li", { className: severity });
  if (place) item.append(element("button", { className: "quiet", onclick: () => select(place) }, `line ${place.line}`));
  item.append(element("b", {}, `${severity}: `), ...prose(message));
  item.append(...help.map((mend) => element("p", {}, ...prose(mend))));
  return item;
}

/** @param {Diagnostic[]} diagnostics */
export function showProblems(diagnostics) {
  byId("problems", HTMLUListElement).replaceChildren(...diagnostics.map(entry));
  const counts = ["error", "warning"].flatMap((noun) => {
    const count = diagnostics.filter(({ severity }) => severity === noun).length;
    return count ? [counted(count, noun)] : [];
  });
  showStatus(counts.join(", ") || "No problems");
}

/** @param {string} text */
export function showStatus(text) {
  byId("status", HTMLSpanElement).textContent = text;
}
