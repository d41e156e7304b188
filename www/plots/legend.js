// A plot's legend, and the switches for its curves under Curves, each with what it means.

import { widths } from "../core/results.js";
import { KEYS, readList } from "../state/keys.js";
import { choose, holding, state } from "../state/store.js";
import { element, onChange, setText } from "../ui/dom.js";
import { catchUp, paced } from "../ui/pace.js";

/** @import { LegendItem } from "../core/protocol.js" */

const USUAL = readList({}, "curves");

/**
 * A curve that stands in for others goes off with them.
 * @param {LegendItem} item
 */
function toggle({ id, keys }) {
  const shown = readList(state.value, "curves");
  const isOn = keys.some((key) => shown.includes(key));
  const stays = (/** @type {string} */ curve) =>
    isOn ? shown.includes(curve) && !keys.includes(curve) : shown.includes(curve) || curve === id;
  choose({ curves: KEYS.curves.choices?.filter(stays).join(",") });
}

/**
 * @param {import("./plot.js").Plot} plot
 * @returns {(items: LegendItem[]) => void}
 */
export function mountLegend({ name, head, figure }) {
  const legend = element("div", { class: "legend" });
  const notes = element("ul", { class: "notes" });
  const group = document.getElementById(`curves-${name}`);
  head.append(legend);
  figure.append(notes);
  if (group) widths.watch((onView) => group.toggleAttribute("hidden", !(name in onView)));

  // A remark that comes and goes during a drag would make the plots jump, so its room only grows.
  const keepRoom = () => {
    notes.style.minHeight = holding.value ? `${notes.getBoundingClientRect().height}px` : "";
  };
  holding.watch(keepRoom);
  new ResizeObserver(keepRoom).observe(notes);

  /** @type {ReturnType<typeof switchFor>[]} */
  const switches = [];
  /** @type {HTMLElement[]} */
  let sizes = [];
  const showCurves = onChange((/** @type {LegendItem[]} */ items) => {
    sizes = items.map(({ isBound }) => element("small", { class: isBound ? "ratio" : "" }));
    const chip = (/** @type {LegendItem} */ item, /** @type {number} */ index) =>
      item.shown ? element("span", {}, ...labelOf(item, item.rule), sizes[index]) : "";
    legend.replaceChildren(...items.map(chip));
    const unusual = items.filter(({ id, shown }) => id && shown && !USUAL.includes(id));
    notes.replaceChildren(
      ...unusual.map(({ name, about }) => element("li", {}, `${name}. ${about}`)),
    );
    // The switches stay, so that one keeps its focus.
    for (const [index, item] of items.filter(({ id }) => id).entries()) {
      if (group) switches[index] ??= switchFor(group);
      switches[index](item);
    }
  });
  const showSizes = paced((/** @type {LegendItem[]} */ items) => {
    for (const [index, { size }] of items.entries()) setText(sizes[index], size ? ` ${size}` : "");
  });
  return (items) => {
    const oldSizes = sizes;
    showCurves(items.map((item) => ({ ...item, size: undefined })));
    showSizes(items);
    // New entries must not stand without their numbers.
    if (sizes !== oldSizes) catchUp();
  };
}

/** @param {HTMLElement} group */
function switchFor(group) {
  const box = element("input", { type: "checkbox" });
  const [name, about] = [element("span"), element("p", { class: "muted" })];
  group.append(element("label", {}, box, name), about);
  return (/** @type {LegendItem} */ item) => {
    Object.assign(box, {
      checked: item.shown,
      disabled: item.missing,
      onchange: () => toggle(item),
    });
    name.replaceChildren(...labelOf(item));
    setText(about, item.about);
  };
}

/**
 * @param {LegendItem} item
 * @param {string} [name]
 */
const labelOf = (item, name = item.name) => [swatch(item), ...symbolOf(item), name];

/** @param {LegendItem} item */
export function symbolOf({ symbol }) {
  const [base, raised] = symbol.split("^");
  return base ? [element("b", {}, base, raised ? element("sup", {}, raised) : ""), " "] : [];
}

/** @param {LegendItem} item */
export function swatch({ colours, opacity, dashes, marker }) {
  const [svg, path] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  const ring = (/** @type {number} */ x, /** @type {number} */ r) =>
    `M${x - r} 4a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  const radius = marker === "dots" ? 0.7 : 2.2;
  svg.setAttribute("class", "swatch");
  svg.setAttribute("viewBox", "0 0 16 8");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", marker ? ring(4, radius) + ring(12, radius) : "M0 4h16");
  path.setAttribute("stroke-dasharray", dashes.map((length) => 1.2 * length).join(" ") || "none");
  path.setAttribute("stroke-width", marker === "rings" ? "1.1" : opacity < 1 ? "4" : "1.8");
  svg.style.stroke = `var(--light, ${colours[0]}) var(--dark, ${colours[1]})`;
  svg.style.opacity = String(opacity);
  svg.append(path);
  return svg;
}
