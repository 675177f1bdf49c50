// The user's work, which the browser keeps across reloads.

/** @import { Job } from "./api.js" */

const KEY = "autoc";
const FIRST_TEXT = `// Edit this grammar, add passes, and run a word.
grammar Expr {
  E -> E + T | T
  T -> T * F | F
  F -> ( E ) | id
}
`;

/** What a job has unless it says otherwise. */
export const PLAIN = { reading: {}, passes: "", textbook: false, item: "", stage: null };

/** What the views are set to for a new text. */
export const CHOICES = {
  view: "picture",
  /** Of the parse table. */
  method: "lalr",
  /** Words to try, one to a line. */
  wordList: "",
  /** A text to compare with. */
  otherText: "",
};

const fresh = {
  ...CHOICES,
  job: /** @type {Job} */ ({ ...PLAIN, name: "untitled.auto", text: FIRST_TEXT }),
  /** The job that an example or a file last replaced. */
  replaced: /** @type {Job | null} */ (null),
  /** The inputs to try, or null until a new file has suggested some. */
  words: /** @type {string[] | null} */ (["id + id * id"]),
  /** What the server was last given on its command line. A reload keeps the edits, unless that has changed. */
  given: "",
  theme: "system",
};

/** @returns {typeof fresh} */
function load() {
  try {
    const stored = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    return { ...fresh, ...stored, job: { ...fresh.job, ...stored.job } };
  } catch {
    return fresh;
  }
}

export const work = load();

/** Whether the browser took it. Storage may be full, or switched off. */
export function save() {
  try {
    localStorage.setItem(KEY, JSON.stringify(work));
    return true;
  } catch {
    return false;
  }
}
