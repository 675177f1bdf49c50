/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/**
 * A new element. Strings among `children` become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Node | string)[]} children
 * @returns {NoInfer<HTMLElementTagNameMap[Tag]>}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * A new element of a picture.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/**
 * A field for symbols, which the browser must not correct.
 * @param {Partial<HTMLInputElement>} properties
 */
export const symbolField = (properties) =>
  element("input", { spellcheck: false, autocapitalize: "off", autocomplete: "off", ...properties });

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

/**
 * A message, with its `quoted` parts set as code.
 * @param {string} message
 */
export function prose(message) {
  return message.split(/`([^`]+)`/).map((part, place) => (place % 2 ? element("code", {}, part) : part));
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onClick(id, action) {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onSubmit(id, action) {
  byId(id, HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

/**
 * Scrolls `box`, and nothing outside it, so that `targets` show.
 * @param {Element} box
 * @param {Element[]} targets
 */
export function reveal(box, ...targets) {
  const outer = box.getBoundingClientRect();
  const inner = targets.map((target) => target.getBoundingClientRect());
  /** @type {(near: "top" | "left", far: "bottom" | "right", border: number, room: number) => number} */
  const shift = (near, far, border, room) => {
    const from = Math.min(...inner.map((edges) => edges[near])) - outer[near] - border;
    const to = Math.max(...inner.map((edges) => edges[far])) - outer[near] - border;
    return from < 0 || to > room ? (from + to - room) / 2 : 0;
  };
  box.scrollTop += shift("top", "bottom", box.clientTop, box.clientHeight);
  box.scrollLeft += shift("left", "right", box.clientLeft, box.clientWidth);
}

/**
 * Like `reveal`, for each box below `limit` that scrolls and holds `targets`.
 * @param {Element} limit
 * @param {Element[]} targets
 */
export function revealWithin(limit, ...targets) {
  for (let box = targets[0].parentElement; box && box !== limit; box = box.parentElement) {
    if (box instanceof HTMLElement && getComputedStyle(box).overflowX === "auto") reveal(box, ...targets);
  }
}
