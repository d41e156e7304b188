// From the state to results. The slower views have a worker of their own, so they never hold up a drag.

import { read, readList } from "../state/keys.js";
import { scenarioQuery } from "../state/link.js";
import { Signal } from "../state/signal.js";
import { holding, state } from "../state/store.js";
import { Lane } from "./lane.js";

/** @import { Failure, Progress, Report, Request } from "./protocol.js" */

/**
 * @typedef {object} Result
 * @property {Report} [report] The last good one.
 * @property {string} [query] The scenario of that report.
 * @property {Failure} [failure]
 * @property {boolean} busy Whether a newer result is on its way.
 * @property {Progress} [progress]
 */

/** @type {Signal<Record<string, number>>} The pixel columns of each plot that is on view. */
export const widths = new Signal({});

/**
 * @param {import("../state/keys.js").State} shown
 * @param {Request["plots"]} plots
 * @returns {Request}
 */
export const requestFor = (shown, plots) => ({
  query: scenarioQuery(shown),
  pin: shown.pin,
  compare: "compare" in shown,
  curves: readList(shown, "curves"),
  signed: read(shown, "scale") === "signed",
  node: "node" in shown ? Number(shown.node) : undefined,
  row: undefined,
  plots,
});

/** @extends {Signal<Result>} */
class Feed extends Signal {
  lane = new Lane((progress) => this.set({ ...this.value, progress }));
  #wanted = "";
  /** The runs that it needs. While they stay the same, a job under way is of use. */
  #runs = "";

  constructor() {
    super({ busy: true });
  }

  /**
   * @param {Request} request
   * @param {Record<string, number[] | undefined>} held The ranges to keep, by plot.
   */
  async request(request, held = {}) {
    const wanted = JSON.stringify([request, holding.value]);
    if (wanted === this.#wanted) return;
    const runs = JSON.stringify([request.query, request.pin, request.compare]);
    if (runs !== this.#runs) this.lane.abandon();
    [this.#wanted, this.#runs] = [wanted, runs];
    if (!this.value.busy) this.set({ ...this.value, busy: true });

    const plots = request.plots.map((plot) => ({ ...plot, held: held[plot.name] }));
    const answer = await this.lane.ask("view", { ...request, plots });
    if (!answer) return;
    if (answer.value)
      return this.set({
        report: answer.value,
        query: request.query,
        busy: wanted !== this.#wanted,
      });
    if (wanted !== this.#wanted) return;
    // A bad link has no last good picture, so the default scenario stands in.
    const hasPictures = this.value.report?.pictures.length;
    const report = hasPictures
      ? this.value.report
      : (await this.lane.ask("view", { ...request, query: "" }))?.value;
    if (wanted === this.#wanted) this.set({ report, failure: answer.failure, busy: false });
  }

  stop() {
    this.#wanted = this.#runs = "";
    this.lane.close();
  }
}

export const quick = new Feed();
export const slow = new Feed();

/** @param {string} name A plot's. */
export const feedOf = (name) => (["order", "contributions"].includes(name) ? slow : quick);

export function startComputing() {
  const compute = () => {
    const plots = Object.entries(widths.value).map(([name, columns]) => ({ name, columns }));
    const onFeed = (/** @type {Feed} */ feed) => plots.filter(({ name }) => feedOf(name) === feed);
    const pictures = (holding.value && quick.value.report?.pictures) || [];
    const held = Object.fromEntries(pictures.map(({ name, ranges }) => [name, ranges]));
    quick.request({ ...requestFor(state.value, onFeed(quick)), node: undefined }, held);

    const row = state.value.tab === "table" ? Number(read(state.value, "row")) : undefined;
    if (row === undefined && onFeed(slow).length === 0) return slow.stop();
    slow.request({ ...requestFor(state.value, onFeed(slow)), pin: undefined, compare: false, row });
  };
  for (const signal of [state, holding, widths]) signal.watch(compute);
}
