// The view that compares the chosen stage with its input, another item, or a text of its own.

import * as api from "./api.js";
import { byId, element } from "./dom.js";
import { keepChoice, problemList, showAnswer, showReport } from "./report.js";
import { tryWord } from "./run.js";
import { verdictLine } from "./verdict.js";
import { work } from "./work.js";

const other = byId("other", HTMLSelectElement);
const otherText = byId("other-text", HTMLTextAreaElement);

/** No item has this name. */
const TEXT = "";
let chosen = /** @type {string | undefined} */ (undefined);

/** @type {(text: string) => string} Sentences come broken for a terminal, which is wider than a phone. */
const unwrapped = (text) => text.replace(/(?<=^\S.{70,})\n(?=\S)/gm, " ").trim();

/** @param {api.Compared} compared */
function present({ text, found }) {
  const [first, ...rest] = text.trimEnd().split("\n");
  const differs = found.verdict === "different" || found.long_word_accepted_by;
  const outcome = differs ? "reject" : found.proved ? "accept" : "unknown";
  const word = { accept: "Proved equal", reject: "Different", unknown: "No difference found" }[outcome];
  const remark = first.toLowerCase().startsWith(word.toLowerCase())
    ? first.slice(word.length).replace(/^:/, "")
    : first;
  const witness = found.text ?? found.word?.join(" ");
  const follow = element("button", { className: "quiet", onclick: () => tryWord(witness ?? "") }, "Run that word");
  return [
    verdictLine(outcome, remark, word),
    ...(witness === undefined ? [] : [follow]),
    ...(rest.length ? [element("pre", { className: "prose" }, unwrapped(rest.join("\n")))] : []),
  ];
}

function compare() {
  const isText = other.value === TEXT;
  otherText.hidden = !isText;
  if (isText && !work.otherText.trim()) return showReport();
  const asked = api.compare(work.job, isText ? { text: work.otherText } : { item: other.value });
  return showAnswer(asked, (compared, diagnostics) => [...present(compared), problemList(diagnostics)]);
}

/** @param {api.View} view */
export function showComparison({ items, item, stage }) {
  if (otherText.value !== work.otherText) otherText.value = work.otherText;
  const options = items.filter((name) => name !== item).map((name) => new Option(name, name));
  if (stage > 0) options.push(new Option(`${item}, before the passes`, item));
  options.push(new Option("another text", TEXT));
  other.replaceChildren(...options);
  const wanted = chosen ?? (work.otherText ? TEXT : undefined);
  if (wanted !== undefined && options.some(({ value }) => value === wanted)) other.value = wanted;
  return compare();
}

other.addEventListener("change", () => {
  chosen = other.value;
  compare();
});
keepChoice(otherText, "otherText", compare);
