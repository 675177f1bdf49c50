// A verdict, as a coloured word before what is said of it.

import { element, prose } from "./dom.js";

/** @import { Verdict } from "./api.js" */

const WORDS = { accept: "Accepted", reject: "Rejected", unknown: "No answer" };

/**
 * @param {Verdict} verdict
 * @param {string} remark
 * @param {string} word
 */
export const verdictLine = (verdict, remark = "", word = WORDS[verdict]) =>
  element("p", { className: `verdict ${verdict}` }, element("b", {}, word), ...prose(remark));
