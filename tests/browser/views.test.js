// The views beside the picture, links, and stopping a job.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import test from "node:test";
import { gzipSync } from "node:zlib";
import {
  PHONE,
  SITE,
  addPass,
  button,
  loadExample,
  onBoth,
  press,
  row,
  run,
  scenario,
  settled,
  texts,
  write,
} from "./support.js";

const ENDLESS =
  "tm Count { start: up; final: never; (up, 1) -> (up, 0, L); (up, *) -> (back, 1, R); (back, _) -> (up, _, L); (back, *) -> (back, *, R) }";

onBoth("a grammar is analysed, parsed by its table, and solved by the book", async (page) => {
  await press(page, "Analysis");
  assert.match(await page.innerText("#report"), /FOLLOW/);

  await press(page, "Table");
  await page.getByLabel("Method").selectOption("slr");
  await settled(page);
  assert.equal(await run(page, "id"), "Accepted");
  const cells = [];
  for (let step = 0; step < 5; step++) {
    cells.push(`${await page.innerText("td.lit")}: ${await row(page, "action")}`.replace(/\d+/g, "N"));
    await button(page, "Forward").click({ force: true });
  }
  assert.deepEqual(cells, [
    "sN: shift N",
    "rN: reduce F -> id",
    "rN: reduce T -> F",
    "rN: reduce E -> T",
    "acc: accept",
  ]);

  await addPass(page, "cnf");
  await press(page, "Solution");
  const plain = await page.innerText("#report");
  await page.getByLabel("Textbook").check();
  await settled(page);
  assert.notEqual(await page.innerText("#report"), plain);
  assert.match(await page.innerText("#report"), /Phase 1.*Result/s);
});

scenario("each tree of an ambiguous word is drawn, and several words are run at once", async (page) => {
  await write(page, 'grammar G { E -> E - E | "<i>" }');
  await press(page, "Words");
  await page.getByLabel("Words, one to a line").fill("<i>-<i>-<i>\n\nε\n<i>");
  await settled(page);
  assert.deepEqual(await texts(page, ".verdicts b"), ["Accepted", "Rejected", "Accepted"]);
  assert.equal(await page.locator("#report i").count(), 0);

  await button(page, "<i>-<i>-<i>").click();
  await page.getByText("tree 1 of 2").waitFor();
  const first = await page.innerHTML("#tree");
  await button(page, "Next tree").click();
  assert.notEqual(await page.innerHTML("#tree"), first);
  await button(page, "Next tree").click();
  assert.equal(await page.innerHTML("#tree"), first);
});

scenario("an author sees each statement's work, and the line under Passes follows what is typed", async (page) => {
  const pass = "/// Drops units.\npass p: grammar {\n  changes-language\n  fact unit(A) if A -> B, nonterminal(B)\n}";
  await write(page, `grammar G { S -> a | T; T -> b }\n${pass}`);
  await page.locator("#passes").pressSequentially("gnf:method=textbook");
  assert.match(await page.innerText("#pass-summary"), /^gnf: /);
  await page.fill("#passes", "reverse, fixpoint(p)");
  assert.equal(await page.innerText("#pass-summary"), "p: Drops units.");
  await page.press("#passes", "Home");
  assert.match(await page.innerText("#pass-summary"), /^reverse: /);

  await settled(page);
  await press(page, "Statements");
  assert.deepEqual(await texts(page, ".statement .added"), ["+ unit(S)"]);
  await button(page, "line 5").click();
  assert.match(await page.evaluate(() => `${getSelection()}`), /^ {2}fact unit/);
});

onBoth("a link holds the document, and a damaged one loses nothing", async (page) => {
  const shared = "// 题目 😀\ngrammar G { S -> a S | T; T -> b }";
  await write(page, shared);
  await addPass(page, "eliminate-unit");
  await press(page, "Words");
  await page.getByLabel("Words, one to a line").fill("aab");
  await button(page, "Share").click();
  const link = await page.getByLabel("Link").inputValue();

  await page.keyboard.press("Escape");
  await write(page, "grammar Mine { S -> a }");
  await page.goto(link.slice(0, -9));
  await page.getByText("the link is damaged").waitFor();
  assert.equal(await page.inputValue("#text"), "grammar Mine { S -> a }");

  await page.evaluate(() => localStorage.clear());
  const other = await page.context().newPage();
  await other.goto(link);
  await settled(other);
  assert.deepEqual([await other.inputValue("#text"), await other.inputValue("#passes")], [shared, "eliminate-unit"]);
  assert.deepEqual(await texts(other, ".verdicts b"), ["Accepted"]);
  assert.doesNotMatch(other.url(), /#/);
});

onBoth(
  "a job that never ends is stopped, and the page goes on",
  async (page) => {
    await write(page, ENDLESS);
    // A third would find no slot if the first two went on.
    for (let job = 0; job < 3; job++) {
      await page.locator("#words input").fill("0");
      await button(page, "Run").click();
      await button(page, "Stop").click();
      await page.getByText("stopped before it had an answer").waitFor();
    }
    await write(page, "grammar G { S -> a }");
    assert.equal(await run(page, "a"), "Accepted");
  },
  { args: ["--timeout=1e9"] },
);

scenario(
  "on a phone no view sticks out, and following a run scrolls only the diagram",
  async (page) => {
    await addPass(page, "cnf");
    for (const view of ["Analysis", "Table", "Words", "Compare", "Solution", "Statements", "Picture"]) {
      await press(page, view);
      assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), 390, view);
    }
    await loadExample(page, "power.auto");
    await run(page, "1", "11", "100");
    await button(page, "Forward").focus();
    const scrolled = () =>
      page.evaluate(() => {
        const [picture, ...others] = ["#stage .picture", "#view", "html"].map((box) => document.querySelector(box));
        return [[picture], others].map((boxes) => boxes.map((box) => [box?.scrollLeft, box?.scrollTop]).join());
      });
    const seen = [await scrolled()];
    while (await button(page, "Forward").isEnabled()) {
      await page.keyboard.press("Enter");
      seen.push(await scrolled());
    }
    assert.ok(new Set(seen.map(([picture]) => picture)).size > 1);
    assert.equal(new Set(seen.map(([, others]) => others)).size, 1);
  },
  { device: PHONE },
);

test("the static site is under 3 MB compressed", async (context) => {
  const files = await Promise.all((await readdir(SITE)).map((name) => readFile(join(SITE, name))));
  const size = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  context.diagnostic(`${size} bytes`);
  assert.ok(size < 3_000_000);
});
