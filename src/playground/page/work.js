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

/**
 * A text, and all that goes with it.
 * @typedef {object} Paper
 * @property {Job} job
 * @property {typeof CHOICES} choices
 * @property {string[] | null} words
 * @property {boolean} isEdited
 */

const fresh = {
  ...CHOICES,
  job: /** @type {Job} */ ({ ...PLAIN, name: "untitled.auto", text: FIRST_TEXT }),
  /** Whether the text is the user's own, and so cannot be had again from where it came. */
  isEdited: false,
  /** What an example, a file or a link has replaced. */
  aside: /** @type {Paper | null} */ (null),
  /** The inputs to try, or null until a new file has suggested some. */
  words: /** @type {string[] | null} */ (["id + id * id"]),
  /** What the server was last given on its command line. A reload keeps the edits, unless that has changed. */
  given: "",
  theme: "system",
};

/** @returns {typeof fresh} This tab's own work, or for a new tab the latest of any. */
function load() {
  try {
    const { replaced, ...stored } = JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "{}");
    // Earlier releases kept only the job that was replaced, and did not say what had been edited.
    const aside = replaced ? { job: { ...PLAIN, ...replaced }, choices: CHOICES, words: null, isEdited: true } : null;
    return { ...fresh, aside, isEdited: "job" in stored, ...stored, job: { ...fresh.job, ...stored.job } };
  } catch {
    return fresh;
  }
}

export const work = load();

/** @returns {Paper} */
export function currentPaper() {
  const { job, view, method, wordList, otherText, words, isEdited } = work;
  return { job, choices: { view, method, wordList, otherText }, words, isEdited };
}

/** @param {Paper} paper It takes the place of the current one, which is put aside unless that would lose an edited one. */
export function takeUp(paper) {
  if (work.isEdited || !work.aside?.isEdited || paper === work.aside) work.aside = currentPaper();
  const { choices, ...rest } = paper;
  Object.assign(work, choices, rest);
}

/** Whether the browser took it. Storage may be full, or switched off. */
export function save() {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, JSON.stringify(work));
    return true;
  } catch {
    return false;
  }
}
