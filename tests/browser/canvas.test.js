// Drawing machines by mouse, keyboard and touch.

import assert from "node:assert/strict";
import {
  PHONE,
  addPass,
  autoc,
  button,
  download,
  onBoth,
  press,
  run,
  scenario,
  settled,
  texts,
  write,
} from "./support.js";

/** @import { Locator, Page } from "playwright-core" */
/** @typedef {{x: number, y: number}} Point */

/** @type {(page: Page, name: string, part?: string) => Locator} */
const state = (page, name, part = ".ring") => page.locator(`#board [data-state="${name}"] ${part}`).first();

/** @type {(target: Locator, right?: number, down?: number) => Promise<Point>} */
async function centre(target, right = 0, down = 0) {
  const box = await target.boundingBox();
  assert.ok(box);
  return { x: box.x + box.width / 2 + right, y: box.y + box.height / 2 + down };
}

/** @type {(page: Page, from: Point, to: Point) => Promise<void>} */
async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
}

/** @type {(page: Page, from: string, to: Point, keys: string) => Promise<void>} Drags out a move, and clicks its label in. */
async function link(page, from, to, keys) {
  const { x, y } = await centre(state(page, from));
  await page.mouse.move(x, y);
  await drag(page, await centre(state(page, from, ".handle circle")), to);
  for (const key of [...keys, "Done"]) await button(page, key).click();
  await page.locator("#popup").waitFor({ state: "hidden" });
  await settled(page);
}

/** @type {(page: Page, kind: string) => Promise<void>} */
async function begin(page, kind) {
  await button(page, "Draw…").click();
  await press(page, kind);
}

/** @type {(page: Page) => Promise<string>} */
const text = (page) => page.inputValue("#text");

onBoth("a PDA for aⁿbⁿ is drawn with the pointer, run, converted, proved right and saved for JFLAP", async (page) => {
  await begin(page, "Pushdown automaton");
  const spot = await centre(state(page, "q0"), 200);
  await page.mouse.dblclick(spot.x, spot.y);
  await state(page, "q1").waitFor();
  await link(page, "q0", await centre(state(page, "q0")), "aεA");
  await link(page, "q0", await centre(state(page, "q1")), "εεε");
  await link(page, "q1", await centre(state(page, "q1")), "bAε");
  await link(page, "q1", await centre(state(page, "q1"), 200), "εZZ");
  await page.mouse.click(.../** @type {[number, number]} */ (Object.values(await centre(state(page, "q2")))));
  await press(page, "Final");
  await drag(page, await centre(state(page, "q2")), await centre(state(page, "q2"), 0, 60));
  await settled(page);
  assert.equal(
    await text(page),
    `pda M {
  start: q0
  stack: Z
  accept: final-state
  final: q2
  (q0, a, ε) -> (q0, A)
  (q0, ε, ε) -> (q1, ε)
  (q1, b, A) -> (q1, ε)
  (q1, ε, Z) -> (q2, Z)
  at: q0 80 120
  at: q1 280 120
  at: q2 480 180
}
`,
  );

  assert.deepEqual(
    [await run(page, ""), await run(page, "aab"), await run(page, "aabb")],
    ["Accepted", "Rejected", "Accepted"],
  );
  await button(page, "Last").click();
  assert.deepEqual(await texts(page, "#board .state.lit text"), ["q2"]);

  const { name, buffer } = await download(page, "jflap");
  assert.equal(name, "drawing.jff");
  assert.match(`${buffer}`, /name="q2">\s*<x>480(\.0)?<\/x>\s*<y>180/);
  assert.equal(autoc(["words", "-", "--max-length=6"], buffer), "ε\nab\naabb\naaabbb\n");
  assert.match(`${(await download(page, "svg")).buffer}`, /data-state="q2"/);

  await addPass(page, "pda-to-cfg");
  assert.ok((await texts(page, "#stage .nonterminal")).length > 0);
  await press(page, "Compare");
  await page.getByLabel("Compare with").selectOption("another text");
  await page.getByLabel("The other text").fill("S -> aSb | ab");
  await settled(page);
  assert.deepEqual(await texts(page, "#report .verdict b"), ["Different"]);
  await page.getByLabel("The other text").fill("S -> aSb | ε");
  await settled(page);
  assert.deepEqual(await texts(page, "#report .verdict b"), ["Proved equal"]);
});

scenario("a Turing machine is drawn with the keyboard alone", async (page) => {
  /** @type {(keys: string) => Promise<void>} */
  const keys = async (keys) => {
    for (const key of keys.split(" ")) {
      await page.keyboard.press(key);
      await settled(page);
    }
  };
  await button(page, "Draw…").focus();
  await keys("Enter Tab Tab Enter");
  await keys("n f ArrowDown Enter h a l t Enter");
  await keys("Shift+Tab m Enter 0 Tab 1 Tab x Enter");
  assert.match(await page.innerText("#popup"), /not a move of the head/);
  await keys("Backspace r Enter");
  await keys("Shift+Tab Shift+Tab m Tab Enter Tab Tab s Enter");
  assert.equal(
    await text(page),
    `tm M {
  start: q0
  blank: _
  final: halt
  (q0, 0) -> (q0, 1, R)
  (q0, _) -> (halt, _, S)
  at: q0 80 120
  at: halt 240 140
}
`,
  );
  await keys("Delete");
  assert.doesNotMatch(await text(page), /-> \(halt/);
  await keys("Control+z");
  assert.equal(await run(page, "00"), "Accepted");
});

scenario(
  "a finite automaton is drawn with a finger, and the page stays where it is",
  async (page) => {
    const screen = await page.context().newCDPSession(page);
    /** @type {(...points: Point[]) => Promise<void>} */
    const swipe = async (first, ...rest) => {
      await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [first] });
      for (const point of rest)
        await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [point] });
      await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    await begin(page, "Finite automaton");
    await button(page, "Add state").tap();
    await settled(page);
    await button(page, "Final").tap();
    await settled(page);
    const top = await page.evaluate(() => scrollY);

    await swipe(...(await Promise.all([0, 40, 100].map((down) => centre(state(page, "q1"), 0, down)))));
    await settled(page);
    await swipe(await centre(state(page, "q0")));
    await swipe(
      await centre(state(page, "q0", ".handle circle")),
      await centre(state(page, "q1"), -40),
      await centre(state(page, "q1")),
    );
    for (const key of ["a", "b", "Done"]) await button(page, key).tap();
    await settled(page);
    assert.equal(await page.evaluate(() => scrollY), top);
    assert.match(await text(page), /\(q0, a\) -> q1\n {2}\(q0, b\) -> q1\n {2}at: q0 80 120\n {2}at: q1 240 220/);
    assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), 390);
  },
  { device: PHONE },
);

scenario("the text and the canvas follow each other, with one history and every comment", async (page) => {
  const typed = "// Even.\nfa M {\n  final: p // also the start\n  (p, a) -> q /* odd */\n  (q, a) -> p\n}";
  await write(page, typed);
  await press(page, "Canvas");
  await state(page, "q").dblclick({ force: true });
  await page.keyboard.type("<b>odd\n");
  await settled(page);
  const renamed = await text(page);
  assert.match(renamed, /^\/\/ Even.*\/\/ also the start\n {2}\(p, a\) -> "<b>odd" \/\* odd \*\/.*at: p \d+ \d+/s);
  assert.deepEqual(await texts(page, "#board .state > text"), ["p", "<b>odd"]);

  await write(page, renamed.replace("(p, a)", "(p, b"));
  assert.match(await page.innerText("#hint"), /cannot be read/);
  await write(page, renamed.replace("(p, a)", "(p, b)").replace(/at: p .*/, "at: p 900 900"));
  assert.deepEqual((await texts(page, "#board .arrow text")).sort(), ["a", "b"]);
  await press(page, "Lay out");
  assert.doesNotMatch(await text(page), /900/);

  while ((await text(page)) !== typed) await press(page, "Undo");
  assert.deepEqual(await texts(page, "#board .state > text"), ["p", "q"]);
  await page.press("#text", "Control+Shift+z");
  assert.equal(await text(page), renamed);
});

scenario("a machine in another format is converted before it is drawn on", async (page) => {
  await write(page, "δ(p, a) = q\nF = {q}");
  await press(page, "Canvas");
  await button(page, "Convert it").click();
  await state(page, "q").waitFor();
  assert.match(await text(page), /^fa M/);
});

onBoth("keys that outrun the page reach the right state, and a second move joins the first", async (page) => {
  await begin(page, "Finite automaton");
  await page.evaluate(() => {
    for (const key of [..."nnfm", "Enter", ..."sf", "Enter"]) {
      document.getElementById("board")?.dispatchEvent(new KeyboardEvent("keydown", { key }));
    }
  });
  await page.locator("#board .arrow.selected", { hasText: "s f" }).waitFor();
  await settled(page);
  for (const key of ["Shift+Tab", "m", "Enter", "0", "Enter"]) await page.keyboard.press(key);
  await page.locator("#board .arrow", { hasText: "s f, 0" }).waitFor();
  assert.match(await text(page), /start: q0\n.*final: q2\n {2}\(q2, s f\) -> q2\n {2}\(q2, 0\) -> q2\n/s);
});

scenario("a run goes on while its states are moved, and a JFLAP file is not saved as something else", async (page) => {
  const buffer = Buffer.from(autoc(["--emit=jflap"], "fa M { final: q; (p, a) -> q }"));
  await page.setInputFiles("#file", { name: "sheet.jff", mimeType: "text/plain", buffer });
  await page.getByRole("heading", { name: "sheet.jff" }).waitFor();
  await press(page, "Canvas");
  await run(page, "a");
  await drag(page, await centre(state(page, "q")), await centre(state(page, "q"), 60));
  await settled(page);
  assert.deepEqual([await page.innerText("#verdict b"), await texts(page, "#board text.lit")], ["Accepted", ["a"]]);
  assert.deepEqual(
    [(await download(page, "")).name, (await download(page, "jflap")).name],
    ["sheet.auto", "sheet.jff"],
  );
  await press(page, "Delete");
  assert.equal(await page.locator("#verdict b").count(), 0);
});

scenario("work is lost neither to new drawings nor to another tab", async (page) => {
  await write(page, "grammar Mine { S -> a }");
  await run(page, "aa");
  await begin(page, "Finite automaton");
  await begin(page, "Turing machine");
  await press(page, "Back to untitled.auto");
  const other = await page.context().newPage();
  await other.goto(page.url());
  await settled(other);
  await write(other, "grammar Other { S -> b }");
  await page.reload();
  await settled(page);
  assert.deepEqual([await text(page), await page.inputValue("#words input")], ["grammar Mine { S -> a }", "aa"]);
});
