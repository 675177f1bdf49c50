// The view of several words at once, with the text's tests and the first words of the language.

import * as api from "./api.js";
import { byId, element, prose } from "./dom.js";
import { keepChoice, problemList, showAnswer } from "./report.js";
import { tryWord } from "./run.js";
import { verdictLine } from "./verdict.js";
import { work } from "./work.js";

const list = byId("word-list", HTMLTextAreaElement);

/** @param {api.Words["verdicts"][number]} judged */
function row({ word, verdict, remark }) {
  const follow = { className: "quiet", title: "Follow its run", onclick: () => tryWord(word) };
  return element(
    "tr",
    {},
    element("td", {}, verdictLine(verdict)),
    element(
      "td",
      {},
      element("button", follow, element("code", {}, word || "ε")),
      element("span", { className: "note" }, " ", ...prose(remark)),
    ),
  );
}

/** @param {api.Words} words */
function language({ shortest, is_all }) {
  if (!shortest.length) return [is_all ? "It is empty." : "No word was found in the time."];
  return [...shortest.map((word) => element("code", {}, word)), is_all ? " and no others" : " …"];
}

export function showWords() {
  if (list.value !== work.wordList) list.value = work.wordList;
  const lines = work.wordList.split("\n").filter((line) => line.trim());
  const words = lines.map((line) => (line.trim() === "ε" ? "" : line));
  return showAnswer(api.words(work.job, words), (found, diagnostics) => [
    element("table", { className: "verdicts" }, ...found.verdicts.map(row)),
    ...(found.tests ? [element("h2", {}, "Tests"), element("p", {}, found.tests)] : []),
    problemList(diagnostics),
    element("h2", {}, "The language, shortest first"),
    element("p", { className: "word-cloud" }, ...language(found)),
  ]);
}

keepChoice(list, "wordList", showWords);
