// Drives the playground in headless Chromium. AUTOC and CHROMIUM name the two programs, and SITE the folder of the
// static build.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import test from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Locator, Page } from "playwright-core" */

const AUTOC = process.env.AUTOC ?? fileURLToPath(new URL("../../target/debug/autoc", import.meta.url));
const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";
export const SITE = process.env.SITE ?? fileURLToPath(new URL("../../target/site", import.meta.url));

/** A debug build on a busy machine may need more time than the playground gives. */
export const UNHURRIED = "--timeout=100";

/** @type {(context: TestContext, args: string[]) => Promise<string>} Gives the address. */
async function serve(context, args) {
  const server = spawn(AUTOC, ["serve", "--port=0", ...args], { stdio: ["ignore", "pipe", "ignore"] });
  context.after(() => server.kill());
  return `${await once(server.stdout, "data")}`.trim();
}

/** @type {(context: TestContext) => Promise<string>} The plainest of hosts: a subfolder, and no type for WebAssembly. */
async function host(context) {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
  const server = createServer(async ({ method, url = "" }, response) => {
    const name = url.endsWith("/") ? "index.html" : basename(url);
    const isOurs = method === "GET" && url.startsWith("/course/");
    const body = isOurs ? await readFile(join(SITE, name)).catch(() => null) : null;
    const type = Object.entries(types).find(([ending]) => ending === extname(name))?.[1];
    response.writeHead(body ? 200 : 404, { "Content-Type": type ?? "application/octet-stream" }).end(body);
  });
  context.after(() => server.close().closeAllConnections());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/course/`;
}

/**
 * A test with a server and a page of its own. It fails if the page logs an error, or asks another server for anything.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} steps
 * @param {{args?: string[], isStatic?: boolean, device?: BrowserContextOptions}} how `args` are for `autoc serve`.
 */
export function scenario(name, steps, { args = [UNHURRIED], isStatic = false, device } = {}) {
  test(isStatic ? `${name}, on the static site` : name, async (context) => {
    const address = await (isStatic ? host(context) : serve(context, args));
    const browser = await chromium.launch({ executablePath: CHROMIUM });
    context.after(() => browser.close());

    const profile = await browser.newContext(device);
    profile.setDefaultTimeout(120_000);
    const faults = /** @type {string[]} */ ([]);
    profile.on("weberror", (thrown) => faults.push(thrown.error().message));
    profile.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    profile.on("request", (request) => request.url().includes(new URL(address).origin) || faults.push(request.url()));
    const page = await profile.newPage();
    await page.goto(address);
    await settled(page);
    await steps(page);
    assert.deepEqual(faults, []);
  });
}

/** @type {typeof scenario} Once against `autoc serve`, and once against the static site. */
export const onBoth = (name, steps, how) =>
  [false, true].forEach((isStatic) => scenario(name, steps, { ...how, isStatic }));

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** @type {(page: Page) => Promise<void>} */
export const settled = (page) => page.locator('#results[aria-busy="false"]:not(:has([aria-busy="true"]))').waitFor();

/** @type {(page: Page, name: string) => Locator} */
export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** @type {(page: Page, selector: string) => Promise<string[]>} */
export const texts = (page, selector) => page.locator(selector).allTextContents();

/** @type {(page: Page, text: string) => Promise<void>} */
export async function write(page, text) {
  await page.fill("#text", text);
  await settled(page);
}

/** @type {(page: Page, name: string) => Promise<void>} */
export async function addPass(page, name) {
  await page.getByLabel("Pass to add").selectOption(name);
  await button(page, "Add").click();
  await settled(page);
}

/** @type {(page: Page, name: string) => Promise<void>} */
export async function loadExample(page, name) {
  await page.getByLabel("Example", { exact: true }).selectOption(name);
  await button(page, "Load example").click();
  await settled(page);
}

/** @type {(page: Page, ...words: string[]) => Promise<string>} Gives the verdict. */
export async function run(page, ...words) {
  for (const [place, word] of words.entries()) await page.locator("#words input").nth(place).fill(word);
  await button(page, "Run").click();
  return page.locator("#verdict b").innerText();
}

/** @type {(page: Page, label: string) => Promise<string>} */
export const row = async (page, label) => (await texts(page, `.cells[aria-label="${label}"] > span`)).join("");

/** @type {(page: Page, name: string) => Promise<void>} */
export async function press(page, name) {
  await button(page, name).click();
  await settled(page);
}

/** @type {(page: Page, format: string) => Promise<{name: string, buffer: Buffer}>} */
export async function download(page, format) {
  await page.getByLabel("Format to download").selectOption(format);
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  return { name: file.suggestedFilename(), buffer: await readFile(await file.path()) };
}

/** @type {(args: string[], input: Buffer | string) => string} What the command line prints. */
export const autoc = (args, input) => execFileSync(AUTOC, args, { input, encoding: "utf8" });
