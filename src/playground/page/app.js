// Joins the parts of the page: every change to the job asks autoc for a new view of it.

import { drop } from "./activity.js";
import * as api from "./api.js";
import { onBlankMachine } from "./blank.js";
import { onDraw, resetCanvas, syncCanvas } from "./canvas.js";
import { byId, element, onClick, onSubmit } from "./dom.js";
import * as editor from "./editor.js";
import { forget, onTravel, remember } from "./history.js";
import { onPipelineChange, showPasses, showPipeline } from "./pipeline.js";
import * as popup from "./popup.js";
import { showProblems, showStatus } from "./problems.js";
import { offerFlags, showReading } from "./reading.js";
import { showReport } from "./report.js";
import { clearRun, offerInputs } from "./run.js";
import { takeShared } from "./share.js";
import { offerMethods } from "./table.js";
import { resetZoom } from "./viewer.js";
import { onViewChange, showView } from "./views.js";
import { CHOICES, PLAIN, save, takeUp, work } from "./work.js";

/** @import { Paper } from "./work.js" */

const PAUSE_IN_TYPING = 200;
const THEMES = ["system", "light", "dark"];

const results = byId("results", HTMLDivElement);
const examples = byId("examples", HTMLSelectElement);
const formats = byId("formats", HTMLSelectElement);
const picker = byId("file", HTMLInputElement);

const { value: setup } = await api.setup();
if (setup) editor.setKeywords(setup.keywords);

let typing = /** @type {number | undefined} */ (undefined);
/** What opening the file had to say. It is shown until the text changes. */
let remarks = /** @type {api.Diagnostic[]} */ ([]);
/** The file that the editor's text came from, until that changes. */
let opened = /** @type {File | undefined} */ (undefined);

/** Whether nothing but positions has changed since the last view, so that a run still holds. */
let keepsRun = false;

async function refresh() {
  const { value: view, diagnostics } = await api.compile(work.job);
  editor.mark(diagnostics);
  showProblems([...diagnostics, ...remarks]);
  // While the text has errors, the last good result stays, dimmed.
  results.classList.toggle("stale", !view);
  if (view) {
    showPipeline(view);
    byId("stage", HTMLDivElement).innerHTML = view.html;
    offerInputs(view);
    if (!keepsRun) clearRun();
    keepsRun = true;
  }
  showView(view);
  if (!save()) showStatus("The browser cannot keep this text across a reload");
  results.ariaBusy = "false";
}

/** @param {Partial<api.Job>} change */
function update(change, isTyping = false) {
  work.job = { ...work.job, ...change };
  showReading(work.job.reading, Boolean(opened));
  save();
  results.ariaBusy = "true";
  keepsRun = false;
  for (const lane of ["compile", "report"]) drop(lane);
  clearTimeout(typing);
  typing = window.setTimeout(refresh, isTyping ? PAUSE_IN_TYPING : 0);
}

/** @param {string} text The user has made it of the last one. */
function changeText(text, isTyping = false) {
  remarks = [];
  opened = undefined;
  work.isEdited = true;
  update({ text }, isTyping);
}

function showJob() {
  byId("name", HTMLHeadingElement).textContent = work.job.name;
  const restore = byId("restore", HTMLButtonElement);
  restore.hidden = !work.aside;
  restore.textContent = `Back to ${work.aside?.job.name}`;
  showPasses();
  update({ text: editor.setText(work.job.text) });
}

/**
 * @param {api.NamedText & Partial<api.Job>} job
 * @returns {Paper}
 */
const paperOf = (job, view = work.view) => ({
  job: { ...PLAIN, ...job },
  choices: { ...CHOICES, view },
  words: null,
  isEdited: false,
});

/**
 * @param {Paper} paper
 * @param {api.Diagnostic[]} notes
 * @param {File} [file]
 */
function replace(paper, notes = [], file) {
  popup.close();
  takeUp(paper);
  remarks = notes;
  opened = file;
  forget();
  showReport();
  resetZoom();
  resetCanvas();
  showJob();
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  const { value: text, diagnostics } = await api.open(file, {});
  if (text === null) showProblems(diagnostics);
  else replace(paperOf({ name: file.name, text }), diagnostics, file);
}

/** @param {api.Reading} reading An opened file is read again, since the text may be a conversion of it. */
async function setReading(reading) {
  const file = opened;
  update({ reading });
  if (!file) return;
  const { value: text, diagnostics } = await api.open(file, reading);
  if (file !== opened || reading !== work.job.reading) return;
  remarks = diagnostics;
  update(text === null ? {} : { text: editor.setText(text) });
}

async function download() {
  const { text } = work.job;
  const name = work.job.name.replace(/.*[/\\]/, "");
  // XML is edited as `.auto`, and must not be saved over its original as that.
  if (!formats.value) return offer({ name: /^\s*</.test(text) ? name : name.replace(/\.(jff|xml)$/i, ".auto"), text });
  const { value: file, diagnostics } = await api.write(work.job, formats.value);
  showProblems(diagnostics);
  // Every machine that has no name of its own is called M.
  if (file) offer({ ...file, name: file.name.replace(/^M(?=\.)/, () => name.replace(/\.[^.]*$/, "") || "M") });
}

/** @param {api.NamedText} file */
function offer(file) {
  const href = URL.createObjectURL(new Blob([file.text], { type: "application/octet-stream" }));
  element("a", { href, download: file.name }).click();
  URL.revokeObjectURL(href);
}

async function editStage() {
  const { value: file, diagnostics } = await api.write(work.job, "auto");
  if (file) replace(paperOf(file));
  else showProblems(diagnostics);
}

/** Says whether the address held a document. */
async function openShared() {
  try {
    const shared = await takeShared();
    if (!shared) return false;
    replace(shared);
  } catch {
    const help = ["it may have been cut short on its way; ask for it again, or for the file"];
    remarks = [{ severity: "error", message: "the link is damaged, so this is your own text", help, place: null }];
    showJob();
  }
  return true;
}

function showTheme() {
  document.documentElement.dataset.theme = work.theme;
  byId("theme", HTMLButtonElement).textContent = `Theme: ${work.theme}`;
}

editor.onEdit((text) => {
  remember(true);
  changeText(text, true);
});
onDraw((text, isLayout) => {
  const isRunKept = keepsRun && isLayout;
  remember();
  editor.reviseText(text);
  changeText(text);
  keepsRun = isRunKept;
});
onTravel((text) => {
  popup.close();
  editor.reviseText(text);
  changeText(text);
  if (work.view === "canvas") syncCanvas();
});
onBlankMachine((file) => {
  replace(paperOf(file, "canvas"));
  showView(null);
  byId("viewer", HTMLDivElement).scrollIntoView({ block: "nearest" });
  byId("board", HTMLDivElement).focus({ preventScroll: true });
});
onViewChange(update);
offerMethods(setup?.methods ?? []);
onPipelineChange(update);
offerFlags(setup?.flags ?? [], setReading);
onSubmit("download-form", download);
onClick("adopt", editStage);
onClick("convert", editStage);
onClick("restore", () => work.aside && replace(work.aside));
onClick("open", () => picker.click());
picker.addEventListener("change", () => openFile(picker.files?.[0]).then(() => (picker.value = "")));
for (const type of /** @type {const} */ (["dragover", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (type === "drop") openFile(event.dataTransfer.files[0]);
  });
}
onClick("theme", () => {
  work.theme = THEMES[(THEMES.indexOf(work.theme) + 1) % THEMES.length];
  save();
  showTheme();
});
showTheme();

examples.append(...(setup?.examples ?? []).map(({ name }) => new Option(name)));
formats.append(...(setup?.formats ?? []).map((name) => new Option(`result as ${name}`, name)));
onSubmit("example-form", () => setup && replace(paperOf(setup.examples[examples.selectedIndex])));
addEventListener("hashchange", openShared);
if (!(await openShared())) {
  if (setup?.given && JSON.stringify(setup.given) !== work.given) {
    work.given = JSON.stringify(setup.given);
    replace(paperOf(setup.given));
  } else {
    showJob();
  }
}
