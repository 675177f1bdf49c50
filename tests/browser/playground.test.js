// The editor, pipelines, pictures and the stepper.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import {
  UNHURRIED,
  addPass,
  button,
  download,
  loadExample,
  row,
  run,
  scenario,
  settled,
  texts,
  write,
} from "./support.js";

/** @import { Page } from "playwright-core" */

scenario("a grammar is typed, mended, converted to a PDA and stepped through", async (page) => {
  await page.fill("#text", "");
  await page.locator("#text").pressSequentially("grammar G {\n  S -> aSb | T\nT -> ε\n}");
  await settled(page);
  assert.deepEqual(await texts(page, "#backdrop .marked.error"), ["aSb"]);
  assert.match(await page.innerText("#problems"), /a S b/);

  await button(page, "line 2").click();
  await page.keyboard.type("a S b");
  await settled(page);
  assert.equal(await page.innerText("#status"), "No problems");
  assert.equal(await run(page, "ab"), "Accepted");
  assert.deepEqual(await texts(page, "#tree text"), ["S", "a", "S", "T", "b", "ε"]);

  await addPass(page, "simplify");
  await page.getByRole("tab", { name: "eliminate-epsilon" }).click();
  await settled(page);
  assert.ok((await texts(page, ".working .added td:nth-child(2)")).includes("S -> a b"));
  assert.ok((await texts(page, ".working .removed td:nth-child(2)")).includes("T -> ε"));

  await addPass(page, "gnf");
  await addPass(page, "cfg-to-pda");
  assert.equal(await page.inputValue("#passes"), "simplify,gnf,cfg-to-pda");
  assert.equal(await run(page, "aab"), "Rejected");
  assert.equal(await run(page, "aabb"), "Accepted");
  const [start, firstStack] = [await row(page, "state"), await row(page, "stack")];
  assert.deepEqual(await texts(page, ".state.lit text"), [start]);
  assert.equal(await page.locator("text.lit").count(), 1);
  await button(page, "Forward").click();
  assert.match(await page.innerText("#step"), /^step 1 of/);
  assert.notEqual(await row(page, "stack"), firstStack);
  await button(page, "Back").click();
  assert.equal(await row(page, "stack"), firstStack);
  await button(page, "Play").click();
  await page.locator('#forward[aria-disabled="true"]').waitFor();
  assert.equal(await page.locator('.cells[aria-label="input"] .head').count(), 0);

  await page.reload();
  await settled(page);
  assert.match(await page.inputValue("#text"), /S -> a S b/);
  assert.equal(await page.inputValue("#passes"), "simplify,gnf,cfg-to-pda");
  assert.equal(await page.getByLabel("Word", { exact: true }).inputValue(), "aabb");
});

scenario("the power machine computes 2 to the 2", async (page) => {
  await loadExample(page, "power.auto");
  assert.equal(await run(page, "11", "11", "100"), "Accepted");
  assert.deepEqual(await texts(page, ".state.lit text"), ["round"]);
  await button(page, "Last").click();
  assert.equal(await page.innerText("#step"), "step 141 of 141");
  assert.deepEqual(await texts(page, ".state.lit text"), ["done"]);
  assert.match(await row(page, "tape 3"), /^_*11110_*$/);

  await button(page, "Back to untitled.auto").click();
  assert.match(await page.inputValue("#text"), /grammar Expr/);
});

scenario(
  "a machine that never stops gets no answer, and the page goes on",
  async (page) => {
    const count = "(up, 1) -> (up, 0, L); (up, *) -> (back, 1, R); (back, _) -> (up, _, L); (back, *) -> (back, *, R)";
    await write(page, `tm Count { start: up; final: never; ${count} }`);
    assert.equal(await run(page, "0"), "No answer");
    await write(page, "grammar G { S -> a }");
    assert.equal(await run(page, "a"), "Accepted");
  },
  { args: ["--timeout=1"] },
);

scenario("a pass written in the editor runs, and stages can be chosen by keyboard", async (page) => {
  await write(page, 'grammar G { S -> a | b }\npass no-b: grammar {\n  changes-language\n  remove A -> "b"\n}');
  await addPass(page, "no-b");
  assert.deepEqual(await texts(page, ".working .removed td:nth-child(2)"), ["S -> b"]);
  assert.equal(await run(page, "b"), "Rejected");
  await page.getByRole("tab", { selected: true }).press("ArrowLeft");
  await settled(page);
  assert.match(await page.innerText(":focus"), /^input/);
  assert.equal(await run(page, "b"), "Accepted");
});

scenario("markup in symbols stays text", async (page) => {
  const symbol = "<b>&amp;</b>";
  await write(page, `grammar G { S -> "${symbol}" | T\n T -> S }`);
  await addPass(page, "eliminate-unit");
  assert.equal(await run(page, symbol), "Accepted");
  assert.deepEqual(await texts(page, "#tree text"), ["S", symbol]);
  assert.ok((await page.innerText(".working")).includes(symbol));
  assert.equal(await page.locator("#view b, #backdrop b").count(), 0);
});

scenario(
  "every format downloads, and those that can be read open again",
  async (page) => {
    assert.match(await page.inputValue("#text"), /^grammar Expr/m);
    const formats = { auto: "auto", json: "json", nltk: "cfg", text: "txt", jflap: "jff", bison: "y" };
    const pictures = { svg: "svg", dot: "dot", latex: "tex", html: "html" };
    await write(page, "grammar G { S -> a S b | c }");
    const files = [];
    for (const [format, ending] of Object.entries({ ...formats, ...pictures })) {
      const { name, buffer } = await download(page, format);
      assert.equal(name, `G.${ending}`);
      if (format in formats) files.push({ name: `G.${ending}`, mimeType: "text/plain", buffer });
    }
    for (const file of files) {
      await page.setInputFiles("#file", file);
      await page.getByRole("heading", { name: file.name }).waitFor();
      await settled(page);
      assert.equal(await run(page, "acb"), "Accepted", file.name);
    }
  },
  { args: [UNHURRIED, fileURLToPath(new URL("../../examples/expr.auto", import.meta.url))] },
);

scenario("the editor follows the caret, and a long text still leads to its errors", async (page) => {
  await page.focus("#text");
  for (let line = 0; line < 50; line++) await page.keyboard.press("Enter");
  assert.ok((await page.locator("#editor").evaluate((editor) => editor.scrollTop)) > 300);

  const buffer = Buffer.from(`${"// a line of padding\n".repeat(6000)}grammar G { S -> aSb }`);
  await page.setInputFiles("#file", { name: "long.auto", mimeType: "text/plain", buffer });
  await button(page, "line 6001").click();
  assert.ok((await page.locator("#text").evaluate((area) => area.scrollTop)) > 100_000);
  await page.keyboard.type("a");
  await settled(page);
  assert.equal(await page.innerText("#status"), "No problems");
});

scenario("the flag that a note suggests can be set by keyboard, and survives a reload", async (page) => {
  await write(page, "A -> 0A1\nA -> B\nB -> #");
  assert.match(await page.innerText("#problems"), /--epsilon=none/);
  assert.equal(await run(page, "01"), "Accepted");
  await page.locator("#reading summary").press("Enter");
  const focused = page.locator("#reading [name=epsilon]:focus");
  for (let field = 0; field < 12 && !(await focused.count()); field++) await page.keyboard.press("Tab");
  await page.keyboard.type("none\n");
  await page.reload();
  await settled(page);
  assert.equal(await page.innerText("#reading summary"), "Reading: --epsilon=none");
  assert.equal(await run(page, "01"), "Rejected");
  assert.equal(await run(page, "0#1"), "Accepted");
  await loadExample(page, "expr.auto");
  assert.equal(await page.innerText("#reading summary"), "Reading: detected");
});

scenario("an opened file is read again when a flag changes", async (page) => {
  const state = '<state id="0" name="q"><initial/><final/></state>';
  const buffer = Buffer.from(`<structure><type>pda</type><automaton>${state}</automaton></structure>`);
  await page.setInputFiles("#file", { name: "m.jff", mimeType: "text/plain", buffer });
  await page.locator(".caption", { hasText: "by final state" }).waitFor();
  await page.click("#reading summary");
  await page.getByLabel("--accept").selectOption("empty-stack");
  await page.locator(".caption", { hasText: "by empty stack" }).waitFor();
});

/** @type {(page: Page, selector: string) => Promise<number>} How many of these the pane cuts off. */
const cropped = (page, selector) =>
  page.locator("#view").evaluate((view, selector) => {
    const pane = view.getBoundingClientRect();
    return [...view.querySelectorAll(selector)]
      .map((part) => part.getBoundingClientRect())
      .filter((box) => box.left < pane.left || box.right > pane.right || box.top < pane.top || box.bottom > pane.bottom)
      .length;
  }, selector);

scenario("a diagram fits its pane, zooms, and follows the run", async (page) => {
  await page.setViewportSize({ width: 1300, height: 800 });
  await loadExample(page, "power.auto");
  await run(page, "1", "11", "100");
  assert.equal(await page.innerText("#scale"), "55%");
  while (await button(page, "Forward").isEnabled()) {
    assert.equal(await cropped(page, ".lit"), 0, await page.innerText("#step"));
    await button(page, "Forward").press("Enter");
  }
  await button(page, "Zoom in").click();
  assert.equal(await page.innerText("#scale"), "69%");
  assert.equal(await cropped(page, ".lit"), 0);
  await button(page, "Fit").click();
  assert.equal(await cropped(page, ".figure"), 0);

  await loadExample(page, "power.auto");
  await button(page, "Expand").click();
  assert.equal(await cropped(page, ".state"), 0);
  await page.fill("#passes", "no-such-pass");
  await page.locator("#problems .error").waitFor();
  await page.setViewportSize({ width: 380, height: 800 });
  await loadExample(page, "anbn.auto");
  assert.equal(await cropped(page, ".figure"), 0);
});

scenario("a line that several moves share is lit for each", async (page) => {
  await write(page, "pda M { start: q; stack: ε; final: q; (q, a, ε) -> (q, ε); (q, b, ε) -> (q, ε) }");
  await run(page, "b");
  assert.deepEqual(await texts(page, "text.lit"), ["a, b"]);
});

scenario("nothing sticks out of a narrow window, and dark is dark", async (page) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await loadExample(page, "power.auto");
  await run(page, "11", "11", "100");
  await page.click("#reading summary");
  assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), 360);

  const ink = () =>
    page.locator("#view .figure").evaluate((figure) => figure.computedStyleMap().get("fill")?.toString());
  assert.equal(await ink(), "rgb(29, 36, 51)");
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await ink(), "rgb(227, 231, 240)");
  await button(page, "Theme: system").click();
  assert.equal(await ink(), "rgb(29, 36, 51)");
});
