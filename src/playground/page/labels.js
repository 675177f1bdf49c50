// The forms that edit an arrow's label and a state's name where they stand. A row of keys writes a label with no
// keyboard, and has the symbols that most keyboards lack.

import { element, symbolField } from "./dom.js";
import * as popup from "./popup.js";

/** @import { Arrow, Diagnostic, Drawing } from "./api.js" */

const MOST_KEYS = 12;
/** What is offered for each field of a label, after the symbols that the machine has. */
const USUAL = {
  fa: [["a", "b", "c", "0", "1"]],
  pda: [
    ["a", "b", "c", "0", "1"],
    ["A", "B", "X"],
    ["A", "B", "X"],
  ],
  tm: [["0", "1", "a", "b", "X", "*"], ["0", "1", "a", "b", "X", "*"], []],
};
/** What stands before each field. */
const MARKS = { fa: [""], pda: ["", ",", "→"], tm: ["", "→", ","] };

/** The keyboard of a phone would hide the drawing, so it waits until a field is touched. */
const hasKeyboard = () => !matchMedia("(pointer: coarse)").matches;

/** @type {(text: string, onclick: () => void, properties?: Partial<HTMLButtonElement>) => HTMLButtonElement} */
const button = (text, onclick, properties) => element("button", { type: "button", onclick, ...properties }, text);
const done = () => element("button", { className: "primary" }, "Done");

/**
 * @param {string} name
 * @param {DOMRect} anchor
 * @param {(name: string) => Promise<Diagnostic[]>} rename
 */
export function editName(name, anchor, rename) {
  const field = symbolField({ value: name, ariaLabel: "Name" });
  const submit = async () => (field.value === name ? [] : rename(field.value));
  popup.open(
    { name: "Rename", content: [element("div", { className: "row" }, field, done())], submit },
    anchor,
    "over",
  );
  field.focus({ preventScroll: true });
  field.select();
}

/**
 * @param {Drawing} drawing
 * @param {Arrow} arrow
 * @param {object} how
 * @param {boolean} how.addsMove
 * @param {DOMRect} how.anchor
 * @param {(rows: string[][]) => Promise<Diagnostic[]>} how.relabel
 * @param {() => void} how.closed
 */
export function editLabel({ kind, fields, arrows }, arrow, { addsMove, anchor, relabel, closed }) {
  const rows = element("div", { className: "rows" });
  const keys = element("div", { className: "keys", role: "group", ariaLabel: "Symbols" });
  const inputs = () => [...rows.querySelectorAll("input")];
  const tapes = arrows.flatMap(({ rows }) => rows)[0]?.[2]?.split(" ").length ?? 1;
  /** The field that the keys write to. */
  let active = symbolField({});

  /** @param {HTMLInputElement} field */
  function activate(field) {
    active.classList.remove("active");
    active = field;
    field.classList.add("active");
    const place = inputs().indexOf(field) % fields.length;
    const offered = new Set([...(kind === "tm" ? [] : ["ε"]), ...fields[place].symbols, ...USUAL[kind][place]]);
    const erase = () => (field.value = field.value.replace(/[\s,]*\S+\s*$/, ""));
    keys.replaceChildren(
      ...[...offered].slice(0, MOST_KEYS).map((symbol) => button(symbol, () => write(symbol, place), { tabIndex: -1 })),
      button("⌫", erase, { tabIndex: -1, ariaLabel: "Erase" }),
    );
  }

  /** @param {HTMLInputElement | undefined} field */
  function turnTo(field) {
    if (!field) return;
    activate(field);
    if (hasKeyboard()) field.focus({ preventScroll: true });
  }

  /** @type {(symbol: string, place: number) => void} A field that is usually full then hands on to the next. */
  function write(symbol, place) {
    const old = active.value.trim();
    if (kind === "fa") {
      active.value = old ? `${old.replace(/,$/, "")}, ${symbol}` : symbol;
      return;
    }
    const usual = kind === "tm" ? tapes : place < 2 ? 1 : Infinity;
    const kept = old.split(/\s+/).filter((word) => word && word !== "ε" && symbol !== "ε");
    const symbols = [...(kept.length < usual ? kept : []), symbol];
    active.value = symbols.join(" ");
    if (symbols.length === usual && place < 2) turnTo(inputs()[inputs().indexOf(active) + 1]);
  }

  /** @param {string[]} values */
  function addRow(values = []) {
    const parts = fields.flatMap(({ name }, place) => {
      const placeholder = kind === "fa" ? "a, b or ε" : name;
      return [MARKS[kind][place], symbolField({ value: values[place] ?? "", ariaLabel: name, placeholder })];
    });
    const remove = () => {
      row.remove();
      turnTo(inputs()[0] ?? addRow());
    };
    const cross = kind === "fa" ? [] : [button("×", remove, { className: "quiet", ariaLabel: "Remove this move" })];
    const row = element("div", { className: "row" }, ...parts, ...cross);
    rows.append(row);
    return /** @type {HTMLInputElement} */ (row.querySelector("input"));
  }

  const given = kind === "fa" ? [[[...arrow.rows, ...(addsMove ? [""] : [])].join(", ")]] : arrow.rows;
  const firsts = given.map((row) => addRow(row));
  const first = addsMove && kind !== "fa" ? addRow() : firsts[0];

  /** @param {boolean} isExplicit An empty row is no move, unless it is all that was asked for. */
  async function submit(isExplicit) {
    const all = [...rows.children].map((row) => [...row.querySelectorAll("input")].map(({ value }) => value));
    const filled = all.filter((row) => row.some((value) => value.trim()));
    if (JSON.stringify(filled) !== JSON.stringify(arrow.rows)) return relabel(filled);
    return isExplicit && addsMove ? relabel(all) : [];
  }

  rows.addEventListener("focusin", ({ target }) => target instanceof HTMLInputElement && activate(target));
  // The caret stays in its field.
  keys.addEventListener("mousedown", (event) => event.preventDefault());
  const more = kind === "fa" ? [] : [button("Another move", () => turnTo(addRow()), { className: "quiet" })];
  const footer = element("div", { className: "row end" }, ...more, button("Cancel", popup.close), done());
  activate(first);
  popup.open(
    { name: `Moves from ${arrow.from} to ${arrow.to}`, content: [rows, keys, footer], submit, closed },
    anchor,
    "over",
  );
  turnTo(first);
}
