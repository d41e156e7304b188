// One plot: a canvas that the core draws on, with its legend and its summary in words.

import { withCore } from "../core/module.js";
import { feedOf, widths } from "../core/results.js";
import { Signal } from "../state/signal.js";
import { holding } from "../state/store.js";
import { appearance } from "../ui/appearance.js";
import { all, clamp, element, freshnessOf, setText } from "../ui/dom.js";
import { paced } from "../ui/pace.js";
import { mountLegend } from "./legend.js";

/** @import { Frame, Picture } from "../core/protocol.js" */

/** Widths are rounded to this, so that resizing does not ask for a new figure at every pixel. */
const WIDTH_STEP = 50;

/** A plot that is scrolled out of view is drawn only when a drag pauses this long. */
const OFF_SCREEN_PAUSE = 120;

export class Plot {
  /** What is on the canvas. */
  drawn = new Signal(/** @type {{ picture: Picture, frame: Frame } | undefined} */ (undefined));
  /** @type {Picture | undefined} */
  #picture;
  #size = { width: 0, height: 0, font: 0 };

  /** @param {HTMLElement} figure */
  constructor(figure) {
    const name = figure.dataset.plot ?? "";
    const summary = element("p", { class: "summary", id: `${name}-summary` });
    const status = element("span", { class: "freshness" });
    const heading = /** @type {HTMLElement} */ (figure.querySelector("h2"));
    this.name = name;
    this.figure = figure;
    this.head = /** @type {HTMLElement} */ (heading.parentElement);
    this.canvas = element("canvas", {
      role: "img",
      "aria-label": name,
      "aria-describedby": summary.id,
    });
    const mark = element("span", { class: "preview" });
    this.box = element("div", { class: "box" }, this.canvas, status, mark);
    this.head.after(this.box, summary);
    const showLegend = mountLegend(this);
    const showSummary = paced((/** @type {string} */ text) => setText(summary, text));
    this.#follow(figure, status, (picture) => {
      if (this.canvas.ariaLabel !== picture.title) this.canvas.ariaLabel = picture.title;
      setText(heading, picture.title);
      setText(mark, feedOf(name).value.report?.preview ?? "");
      // A plot with a cursor has its summary for screen readers only, so it can wait for a drag's end.
      if (!holding.value || !this.canvas.hasAttribute("tabindex")) showSummary(picture.summary);
      showLegend(picture.legend);
    });
    const observer = new ResizeObserver(() => this.#measure());
    observer.observe(this.box);
    const measureAgain = () => {
      this.#measure();
      if (this.#size.width > 0) return;
      // The observer may not have seen the box hidden, and would then miss its return at the old size.
      observer.unobserve(this.box);
      observer.observe(this.box);
    };
    // Zooming or moving to another screen changes the density without changing the box.
    addEventListener("resize", measureAgain);
    appearance.watch(measureAgain);
  }

  /**
   * Draws each new picture, and marks the figure while it is out of date.
   * @param {HTMLElement} figure
   * @param {HTMLElement} status
   * @param {(picture: Picture) => void} describe
   */
  #follow(figure, status, describe) {
    const feed = feedOf(this.name);
    const showFreshness = freshnessOf(figure);
    const refresh = () => {
      const { report, busy, failure, progress } = feed.value;
      const picture = report?.pictures.find((picture) => picture.name === this.name);
      if (picture && picture !== this.#picture) {
        this.#picture = picture;
        this.#draw();
        // Setting a canvas's font restyles the page if it has changed, so all plots draw first.
        queueMicrotask(() => describe(picture));
      }
      // A report that was asked for before this plot was shown does not refresh it.
      showFreshness({ busy: busy || (!picture && !failure), failure });
      const working = progress
        ? `${progress.pass}: ${Math.round(100 * progress.done)}%`
        : "Working…";
      setText(status, failure && !busy ? "Stale" : working);
    };
    let [isOnScreen, timer] = [true, 0];
    feed.watch(() => {
      clearTimeout(timer);
      if (isOnScreen || !feed.value.report) return refresh();
      showFreshness({ busy: true });
      timer = window.setTimeout(refresh, OFF_SCREEN_PAUSE);
    });
    new IntersectionObserver((entries) => {
      isOnScreen = entries[entries.length - 1].isIntersecting;
      if (isOnScreen) refresh();
    }).observe(this.box);
  }

  #measure() {
    const { width, height } = this.box.getBoundingClientRect();
    this.#size = { width, height, font: Number.parseFloat(getComputedStyle(this.box).fontSize) };
    const columns = WIDTH_STEP * Math.ceil(width / WIDTH_STEP);
    const { [this.name]: before = 0, ...others } = widths.value;
    if (columns !== before) widths.set(columns ? { ...others, [this.name]: columns } : others);
    this.#draw();
  }

  #draw() {
    const picture = this.#picture;
    if (!picture || this.#size.width < 1 || this.#size.height < 1) return;
    for (const side of /** @type {const} */ (["width", "height"])) {
      const pixels = Math.round(this.#size[side] * devicePixelRatio);
      if (this.canvas[side] !== pixels) this.canvas[side] = pixels;
    }
    // The core fills the whole canvas, and an opaque one is cheaper to show.
    this.canvas.getContext("2d", { alpha: false });
    const look = { ...this.#size, dark: appearance.value.dark, standalone: false };
    const frame = withCore((core) => core.draw(picture.bytes, this.canvas, look));
    queueMicrotask(() => this.drawn.set({ picture, frame }));
  }

  /**
   * Its present picture as SVG, for paper.
   * @param {{ width: number, height: number }} size
   */
  svg(size) {
    const [picture, look] = [this.#picture, { ...size, font: 12, dark: false, standalone: false }];
    const text = picture && withCore((core) => core.drawSvg(picture.bytes, look));
    return text ? new DOMParser().parseFromString(text, "image/svg+xml").documentElement : "";
  }

  /**
   * The axis coordinates under a pointer, kept inside the frame.
   * @param {MouseEvent} event
   */
  coordinatesAt({ clientX, clientY }) {
    if (!this.drawn.value) return undefined;
    const { frame, picture } = this.drawn.value;
    const [left, right, bottom, top] = picture.ranges;
    const origin = this.box.getBoundingClientRect();
    const across = clamp((clientX - origin.left - frame.left) / frame.width, 0, 1);
    const down = clamp((clientY - origin.top - frame.top) / frame.height, 0, 1);
    return [left + across * (right - left), top + down * (bottom - top)];
  }

  /**
   * Tells an overlay where some axis coordinates lie, as `--x` and `--y`, and the frame's extent.
   * @param {HTMLElement} overlay
   * @param {number[]} coordinates
   */
  place(overlay, [x, y = 0]) {
    if (!this.drawn.value) return;
    const { frame, picture } = this.drawn.value;
    const [left, right, bottom, top] = picture.ranges;
    const across = clamp((x - left) / (right - left), 0, 1);
    const lengths = {
      x: frame.left + across * frame.width,
      y: frame.top + ((y - top) / (bottom - top)) * frame.height,
      top: frame.top,
      height: frame.height,
    };
    for (const [name, length] of Object.entries(lengths))
      overlay.style.setProperty(`--${name}`, `${length}px`);
    overlay.classList.toggle("flipped", across > 0.45);
  }
}

export const mountPlots = () =>
  Object.fromEntries(
    all("[data-plot]").map((figure) => [figure.dataset.plot ?? "", new Plot(figure)]),
  );
