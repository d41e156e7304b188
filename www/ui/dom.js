// Small helpers for the document. Text always goes in as text, never as markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * An input, a select or a textarea.
 * @param {string} id
 */
export const fieldById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} selector */
export const all = (selector) =>
  /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, string>} [attributes]
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} onClick
 * @param {(Node | string)[]} children
 */
export function button(attributes, onClick, ...children) {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/**
 * Leaves unchanged text alone, so that a screen reader does not say it again.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * A function that calls `render` only when its argument differs from the last one.
 * @template T
 * @param {(value: T) => void} render
 * @returns {(value: T) => void}
 */
export function onChange(render) {
  /** @type {string | undefined} */
  let last;
  return (value) => {
    const text = JSON.stringify([value]);
    if (text === last) return;
    last = text;
    render(value);
  };
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** A result that comes within this time does not make its view flicker. */
const GRACE = 250;

/**
 * Marks a view whose result is out of date, or on its way. Styles follow the class `outdated`
 * alone: restyling for `data-state` would cost every frame of a drag.
 * @param {HTMLElement} view
 * @returns {(result: Pick<import("../core/results.js").Result, "busy" | "failure">) => void}
 */
export function freshnessOf(view) {
  let timer = 0;
  return ({ busy, failure }) => {
    const freshness = busy ? "busy" : failure ? "stale" : "current";
    if (view.dataset.state === freshness) return;
    view.dataset.state = freshness;
    clearTimeout(timer);
    if (busy) timer = window.setTimeout(() => view.classList.add("outdated"), GRACE);
    else view.classList.toggle("outdated", Boolean(failure));
  };
}
