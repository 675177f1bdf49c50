// The choice of item, passes and stage.

import { byId, element, onClick, onSubmit, prose } from "./dom.js";
import { work } from "./work.js";

/** @import { Job, PassGroup, View } from "./api.js" */

const item = byId("item", HTMLSelectElement);
const passes = byId("passes", HTMLInputElement);
const passList = byId("pass-list", HTMLSelectElement);
const textbook = byId("textbook", HTMLInputElement);
const stages = byId("stages", HTMLDivElement);

let known = /** @type {PassGroup[]} */ ([]);

/** The name of the step at the caret, or with the caret elsewhere of the last step. */
function typedPass() {
  const caret = document.activeElement === passes ? (passes.selectionStart ?? 0) : passes.value.length;
  const upToCaret = passes.value.slice(0, caret) + passes.value.slice(caret).split(",")[0];
  const step =
    upToCaret
      .replace(/[,\s]+$/, "")
      .split(/[,(]/)
      .pop() ?? "";
  return step.split(/[:)]/)[0].trim();
}

function describePass(wanted = typedPass() || passList.value) {
  const pass = known.flatMap(({ passes }) => passes).find(({ name }) => name === wanted);
  byId("pass-summary", HTMLParagraphElement).replaceChildren(...prose(pass ? `\`${pass.name}\`: ${pass.summary}` : ""));
}

/** @param {PassGroup[]} offered */
function offerPasses(offered) {
  if (JSON.stringify(offered) === JSON.stringify(known)) return;
  known = offered;
  const groups = known.map(({ label, passes }) =>
    element("optgroup", { label }, ...passes.map(({ name }) => new Option(name))),
  );
  passList.replaceChildren(...groups);
  describePass();
}

/** @param {View} view */
export function showPipeline(view) {
  item.replaceChildren(...view.items.map((name) => new Option(name, name, false, name === view.item)));
  item.hidden = view.items.length < 2;
  offerPasses(view.passes);
  byId("textbook-label", HTMLLabelElement).hidden = !work.job.passes.trim();

  const hadFocus = stages.contains(document.activeElement);
  const tabs = view.stages.map(({ title, size }, place) => {
    const isChosen = place === view.stage;
    const tab = { role: "tab", ariaSelected: `${isChosen}`, tabIndex: isChosen ? 0 : -1, value: `${place}` };
    return element("button", tab, title, element("small", {}, size));
  });
  stages.replaceChildren(...tabs);
  if (hadFocus) tabs[view.stage].focus();
}

export function showPasses() {
  passes.value = work.job.passes;
  textbook.checked = work.job.textbook;
  describePass();
}

/** @param {(change: Partial<Job>, isTyping?: boolean) => void} update */
export function onPipelineChange(update) {
  const setPasses = (/** @type {string} */ text) => {
    passes.value = text;
    describePass();
    update({ passes: text, stage: null });
  };
  passes.addEventListener("input", () => update({ passes: passes.value, stage: null }, true));
  onSubmit("pass-form", () =>
    setPasses([passes.value.replace(/[,\s]+$/, ""), passList.value].filter(Boolean).join(",")),
  );
  onClick("clear-passes", () => setPasses(""));
  textbook.addEventListener("change", () => update({ textbook: textbook.checked, stage: null }));
  item.addEventListener("change", () => update({ item: item.value, stage: null }));

  stages.addEventListener("click", ({ target }) => {
    const tab = target instanceof Element ? target.closest("button") : null;
    if (tab) update({ stage: tab === stages.lastElementChild ? null : Number(tab.value) });
  });
  stages.addEventListener("keydown", (event) => {
    const here = document.activeElement;
    const { firstElementChild: Home, lastElementChild: End } = stages;
    const next = { ArrowLeft: here?.previousElementSibling, ArrowRight: here?.nextElementSibling, Home, End }[
      event.key
    ];
    if (!(next instanceof HTMLButtonElement)) return;
    event.preventDefault();
    next.focus();
    next.click();
  });
}

passList.addEventListener("change", () => describePass(passList.value));
for (const type of ["input", "keyup", "click"]) passes.addEventListener(type, () => describePass());
