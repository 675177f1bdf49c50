// What autoc is asked, and what it answers.

import { begin } from "./activity.js";
import { send } from "./transport.js";

/**
 * @typedef {Record<string, string>} Reading The value of each flag that is set, by its name.
 * @typedef {{name: string, help: string, choices: string[]}} Flag With no choices, it takes any text.
 *
 * @typedef {object} Job
 * @property {string} name The file's name.
 * @property {string} text
 * @property {Reading} reading
 * @property {string} passes What would follow `--passes`.
 * @property {boolean} textbook
 * @property {string} item The chosen item's name. The first item stands in for one that is not there.
 * @property {number | null} stage The chosen stage, where 0 is the input, or null for the last.
 *
 * @typedef {object} Place Where a diagnostic points in the editor. Offsets count UTF-16 units.
 * @property {number} start
 * @property {number} end
 * @property {number} line
 *
 * @typedef {object} Diagnostic
 * @property {"error" | "warning" | "note"} severity
 * @property {string} message
 * @property {string[]} help
 * @property {Place | null} place
 *
 * @typedef {{label: string, passes: {name: string, summary: string}[]}} PassGroup
 *
 * @typedef {object} View One stage of a job, and the choices around it.
 * @property {string[]} items
 * @property {string} item
 * @property {PassGroup[]} passes
 * @property {{title: string, size: string}[]} stages
 * @property {number} stage
 * @property {string} html The stage's picture and changes. All text in HTML and SVG comes escaped.
 * @property {string[]} inputs What to call each input of a run.
 * @property {string[]} sample Inputs to try first.
 * @property {[boolean, boolean]} is_machine Whether the input is, and whether this stage is.
 * @property {Statement[]} statements Of the pass that made this stage.
 * @property {string[]} shown What the passes `show`.
 *
 * @typedef {object} Statement
 * @property {string} file
 * @property {number} line
 * @property {string} text
 * @property {number} matches
 * @property {number} milliseconds
 * @property {string[]} added The first of `additions`.
 * @property {number} additions
 * @property {string[]} removed The first of `removals`.
 * @property {number} removals
 *
 * @typedef {object} Row A tape, a stack or an input.
 * @property {string} label
 * @property {string[]} cells
 * @property {number | null} head
 * @property {[boolean, boolean]} cut Whether there is more to the left, and to the right.
 *
 * @typedef {{step: number, state: string, move: number | null, rows: Row[]}} Frame
 *
 * @typedef {"accept" | "reject" | "unknown"} Verdict
 *
 * @typedef {object} Run
 * @property {Verdict} verdict
 * @property {string[]} remarks
 * @property {string[]} trees SVG
 * @property {Frame[]} frames
 * @property {Frame[]} furthest Of a word that a PDA rejects.
 *
 * @typedef {{html: string, verdict: Verdict | null, frames: Frame[]}} Table
 *
 * @typedef {object} Words
 * @property {{word: string, verdict: Verdict, remark: string}[]} verdicts
 * @property {string | null} tests
 * @property {string[]} shortest
 * @property {boolean} is_all Whether the language has no other words.
 *
 * @typedef {{item: string} | {text: string}} Other
 * @typedef {object} Compared
 * @property {string} text
 * @property {{verdict: string, proved: boolean, long_word_accepted_by?: string, word?: string[], text?: string}} found
 *
 * @typedef {{name: string, x: number, y: number, start: boolean, final: boolean}} State
 * @typedef {{from: string, to: string, rows: string[][], moves: number[]}} Arrow A row and a number for each move.
 * @typedef {object} Drawing
 * @property {"fa" | "pda" | "tm"} kind
 * @property {State[]} states
 * @property {Arrow[]} arrows
 * @property {{name: string, symbols: string[]}[]} fields The parts of a label.
 * @property {[string, string][]} settings
 *
 * @typedef {{do: "add-state", x: number, y: number}
 *   | {do: "place", state: string, x: number, y: number}
 *   | {do: "rename", state: string, name: string}
 *   | {do: "delete" | "mark-start", state: string}
 *   | {do: "mark-final", state: string, on: boolean}
 *   | {do: "label", from: string, to: string, rows: string[][]}
 *   | {do: "set", key: string, value: string}
 *   | {do: "arrange"}} Edit
 *
 * @typedef {{name: string, text: string}} NamedText
 *
 * @typedef {object} Setup
 * @property {NamedText[]} examples
 * @property {string[]} formats
 * @property {Flag[]} flags
 * @property {string[]} keywords
 * @property {string[]} methods Of parse tables.
 * @property {Omit<Job, "reading" | "textbook"> | null} given
 */

/**
 * An answer may have both a value and errors, as when a pipeline stops half way.
 * @template T
 * @typedef {{value: T | null, diagnostics: Diagnostic[]}} Answer
 */

/**
 * @template T
 * @param {string} action
 * @param {BlobPart[]} body
 * @param {string} [lane] A later request in the same lane drops this one, which then never answers.
 * @returns {Promise<Answer<T>>}
 */
async function post(action, body, lane) {
  const { signal, end } = begin(lane);
  /** @type {Answer<T>} */
  let answer;
  try {
    answer = JSON.parse(await send(action, new Blob(body), signal));
  } catch (error) {
    const message = signal.aborted ? "stopped before it had an answer" : /** @type {Error} */ (error).message;
    answer = { value: null, diagnostics: [{ severity: "error", message, help: [], place: null }] };
  }
  return end() ? answer : new Promise(() => {});
}

/** @type {<T>(action: string, request: object, lane?: string) => Promise<Answer<T>>} */
const ask = (action, request, lane) => post(action, [JSON.stringify(request)], lane);

/** @returns {Promise<Answer<Setup>>} */
export const setup = () => post("setup", []);

/** @type {(file: File, reading: Reading) => Promise<Answer<string>>} */
export const open = (file, reading) => post("open", [JSON.stringify(reading), "\n", file]);

/** @type {(job: Job, format: string) => Promise<Answer<NamedText>>} */
export const write = (job, format) => ask("write", { job, format });

/** @type {(job: Job, edit?: Edit) => Promise<Answer<{text: string, drawing: Drawing | null}>>} */
export const draw = (job, edit) => ask("draw", { job, edit });

/** @type {(job: Job) => Promise<Answer<View>>} */
export const compile = (job) => ask("compile", job, "compile");

/** @type {(job: Job, words: string[]) => Promise<Answer<Run>>} */
export const run = (job, words) => ask("run", { job, words }, "run");

/** @type {(job: Job) => Promise<Answer<string>>} */
export const analyze = (job) => ask("analyze", { job }, "report");

/** @type {(job: Job) => Promise<Answer<string>>} */
export const solution = (job) => ask("solution", { job }, "report");

/** @type {(job: Job, method: string, word: string | null) => Promise<Answer<Table>>} */
export const table = (job, method, word) => ask("table", { job, method, word }, "report");

/** @type {(job: Job, words: string[]) => Promise<Answer<Words>>} */
export const words = (job, words) => ask("words", { job, words }, "report");

/** @type {(job: Job, other: Other) => Promise<Answer<Compared>>} */
export const compare = (job, other) => ask("compare", { job, other }, "report");
