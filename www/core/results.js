// From the state to results. The slower views have workers of their own, so they never hold up a drag.

import { comparedIn, pick, read, readList, readOptional, stagedTab } from "../state/keys.js";
import { scenarioQuery } from "../state/link.js";
import { Signal } from "../state/signal.js";
import { dragging, holding, state } from "../state/store.js";
import { Lane } from "./lane.js";

/** @import { Failure, Progress, Report, Request, Survey } from "./protocol.js" */

/**
 * @template [R=Report]
 * @typedef {object} Result
 * @property {R} [report] The last good one.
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
  unread: shown.equation === "" ? shown.exercise : undefined,
  pin: shown.pin,
  compare: comparedIn(shown),
  curves: readList(shown, "curves"),
  signed: read(shown, "scale") === "signed",
  from: readOptional(shown, "from"),
  to: readOptional(shown, "to"),
  origin: "origin" in shown,
  node: readOptional(shown, "node"),
  table: undefined,
  plots,
});

/** If a run takes more milliseconds than this, the next drag shows previews. */
const SLOW = 35;

/** What a drag leaves pending is computed once the slider has rested this long. */
const REST = 200;

/** @extends {Signal<Result>} */
class Feed extends Signal {
  lane = new Lane((progress) => this.set({ ...this.value, progress }));
  #wanted = "";
  /** The runs that it needs. While they stay the same, a job under way is of use. */
  #runs = "";
  /** Whether the last runs were slow, and which they were. Drawing them again is always quick. */
  #isSlow = false;
  /** @type {string | undefined} */
  #timed;
  #restTimer = 0;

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
    const preview = this === quick && holding.value && this.#isSlow && !request.compare.length;
    const whole = { ...request, preview, plots };
    const start = performance.now();
    const answer = await this.lane.ask("view", {
      ...whole,
      hurried: this === quick && dragging.value,
    });
    const isSlow = performance.now() - start > SLOW;
    const isShortened = answer?.value?.preview || answer?.value?.isPartial;
    if (!isShortened && (isSlow || (answer && runs !== this.#timed)))
      [this.#isSlow, this.#timed] = [isSlow, runs];
    if (!answer) return;
    if (answer.value) {
      this.set({ report: answer.value, query: request.query, busy: wanted !== this.#wanted });
      if (answer.value.isPartial) this.#completeAtRest(whole, wanted);
      return;
    }
    if (wanted !== this.#wanted) return;
    // A bad link has no last good picture, so the default scenario stands in.
    const hasPictures = this.value.report?.pictures.length;
    const report = hasPictures
      ? this.value.report
      : (await this.lane.ask("view", { ...request, query: "", unread: undefined }))?.value;
    if (wanted === this.#wanted) this.set({ report, failure: answer.failure, busy: false });
  }

  /**
   * Replaces a partial report by the whole one, unless the slider moves on.
   * @param {Request} request
   * @param {string} wanted
   */
  #completeAtRest(request, wanted) {
    clearTimeout(this.#restTimer);
    this.#restTimer = window.setTimeout(async () => {
      if (wanted !== this.#wanted) return;
      const report = (await this.lane.ask("view", request))?.value;
      if (report && wanted === this.#wanted)
        this.set({ report, query: request.query, busy: false });
    }, REST);
  }

  stop() {
    this.#wanted = this.#runs = "";
    this.lane.close();
  }
}

/** A survey starts when its equation has stayed the same this long, and so takes no core from a drag. */
const SURVEY_PAUSE = 150;

/** A survey tries every step on the rule's error recurrence, so these keys cannot change what it finds. */
const UNSURVEYED_KEYS = ["h", "richardson"];

/** @extends {Signal<Result<Survey>>} */
class SurveyFeed extends Signal {
  lane = new Lane((progress) => this.set({ ...this.value, progress }));
  /** @type {string | undefined} The keys that the survey depends on. */
  #wanted;
  #timer = 0;

  constructor() {
    super({ busy: true });
  }

  /** @param {import("../state/keys.js").State | undefined} shown Undefined if none is needed. */
  request(shown) {
    const wanted = shown && scenarioQuery(pick(shown, (key) => !UNSURVEYED_KEYS.includes(key)));
    // After a failure, an unsurveyed key may have been put right.
    if (wanted === this.#wanted && !this.value.failure) return;
    this.#wanted = wanted;
    clearTimeout(this.#timer);
    this.set({ report: this.value.report, busy: true });
    if (!shown) return this.lane.close();
    this.lane.abandon();
    this.#timer = window.setTimeout(async () => {
      const answer = await this.lane.ask("survey", scenarioQuery(state.value));
      if (answer && wanted === this.#wanted)
        this.set({
          report: answer.value ?? this.value.report,
          failure: answer.failure,
          busy: false,
        });
    }, SURVEY_PAUSE);
  }

  /**
   * Marks the survey as stale, as a fresh page at the same address would.
   * @param {Failure} failure Of an unsurveyed key, whose change starts no new survey.
   */
  refuse(failure) {
    if (this.#wanted === undefined) return;
    clearTimeout(this.#timer);
    this.lane.close();
    this.set({ report: this.value.report, failure, busy: false });
  }
}

export const quick = new Feed();
export const slow = new Feed();
export const survey = new SurveyFeed();

/** @type {Record<string, Feed | SurveyFeed>} */
const FEEDS = {
  step: slow,
  trapezia: slow,
  order: slow,
  contributions: slow,
  amplification: survey,
};

/** @param {string} name A plot's. */
export const feedOf = (name) => FEEDS[name] ?? quick;

/** An estimate of the critical step keeps three digits, so it is uncertain by this factor. */
const ESTIMATE_MARGIN = 1.01;

/**
 * Without roots, instability can come and go as h grows. The estimate then yields to the verdict.
 * @param {Report} report
 * @param {number} step
 */
function contradicts({ h, verdict }, step) {
  if (verdict.tone === "bad") return step > ESTIMATE_MARGIN * h;
  return verdict.tone === "good" && h > ESTIMATE_MARGIN * step;
}

/** The critical step, if there is one within the interval and it is known yet. */
export function criticalStep() {
  const { report } = quick.value;
  const surveyed = survey.value.busy || survey.value.failure ? undefined : survey.value.report;
  const isEstimate = !report?.hasRoots;
  const step = (isEstimate ? surveyed : report)?.criticalStep;
  if (step === undefined || (isEstimate && report && contradicts(report, step))) return undefined;
  return { step, isEstimate };
}

/** @param {import("../state/keys.js").State} shown */
function tableFor(shown) {
  if (stagedTab(shown) !== "table") return undefined;
  return { row: Number(read(shown, "row")), hasAllColumns: shown.columns === "all" };
}

export function startComputing() {
  const compute = () => {
    const plots = Object.entries(widths.value).map(([name, columns]) => ({ name, columns }));
    const onFeed = (/** @type {unknown} */ feed) =>
      plots.filter(({ name }) => feedOf(name) === feed);
    const pictures = (holding.value && quick.value.report?.pictures) || [];
    const held = Object.fromEntries(pictures.map(({ name, ranges }) => [name, ranges]));
    quick.request({ ...requestFor(state.value, onFeed(quick)), node: undefined }, held);

    survey.request("equation" in state.value || onFeed(survey).length ? state.value : undefined);

    const table = tableFor(state.value);
    if (!table && onFeed(slow).length === 0) return slow.stop();
    const drawsPinned = onFeed(slow).some(({ name }) => name === "step" || name === "trapezia");
    const pin = drawsPinned ? state.value.pin : undefined;
    slow.request({ ...requestFor(state.value, onFeed(slow)), pin, table });
  };
  for (const signal of [state, holding, widths]) signal.watch(compute);
  quick.watch(({ busy, failure }) => {
    if (!busy && failure && UNSURVEYED_KEYS.includes(failure.key ?? "")) survey.refuse(failure);
  });
}
