// The menu of machines to start drawing from.

import { byId, element, onClick } from "./dom.js";
import * as popup from "./popup.js";

/** @import { NamedText } from "./api.js" */

const KINDS = [
  { title: "Finite automaton", keyword: "fa", headers: [] },
  { title: "Pushdown automaton", keyword: "pda", headers: ["stack: Z", "accept: final-state"] },
  { title: "Turing machine", keyword: "tm", headers: ["blank: _"] },
];

/** @param {(file: NamedText) => void} start */
export function onBlankMachine(start) {
  onClick("new", () => {
    const content = KINDS.map(({ title, keyword, headers }) => {
      const lines = ["start: q0", ...headers, "at: q0 80 120"].map((line) => `  ${line}\n`);
      const onclick = () => {
        popup.close();
        start({ name: "drawing.auto", text: `${keyword} M {\n${lines.join("")}}\n` });
      };
      return element("button", { type: "button", onclick }, title);
    });
    popup.open({ name: "Draw a machine", content }, byId("new", HTMLButtonElement).getBoundingClientRect(), "below");
    content[0].focus();
  });
}
