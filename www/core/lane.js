// A worker that does one job at a time, and drops the jobs that newer ones have overtaken.

import source from "#worker-source";
import { compiled, reportRestart } from "./module.js";

/** @import { Answer, Jobs, Progress } from "./protocol.js" */

/**
 * @typedef {object} Job
 * @property {keyof Jobs} method
 * @property {unknown[]} values
 * @property {(answer: Answer<never> | undefined) => void} settle
 * @property {boolean} [retried]
 */

/** An overtaken job may finish within this time. Starting a new worker would take longer. */
const PATIENCE = 250;

// From a blob, the worker also starts offline, and after the site has been deployed anew.
const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

export class Lane {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Job | undefined} */
  #running;
  #since = 0;
  #timer = 0;
  /** @type {Map<keyof Jobs, Job>} The newest job of each kind. */
  #waiting = new Map();
  #onProgress;

  /** @param {(progress: Progress) => void} onProgress */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  /**
   * Gives undefined if the job is dropped.
   * @template {keyof Jobs} M
   * @param {M} method
   * @param {Parameters<Jobs[M]>} values
   * @returns {Promise<Answer<ReturnType<Jobs[M]>> | undefined>}
   */
  ask(method, ...values) {
    return new Promise((settle) => {
      this.#waiting.get(method)?.settle(undefined);
      this.#waiting.set(method, { method, values, settle });
      this.#startNext();
    });
  }

  /** Says that the running job is no longer wanted. It is stopped unless it ends soon. */
  abandon() {
    if (!this.#running || this.#timer) return;
    this.#timer = window.setTimeout(
      () => {
        this.#discardWorker();
        this.#finish(undefined);
      },
      this.#since + PATIENCE - performance.now(),
    );
  }

  /** Drops every job, and frees the worker's memory. */
  close() {
    for (const job of this.#waiting.values()) job.settle(undefined);
    this.#waiting.clear();
    this.#discardWorker();
    this.#finish(undefined);
  }

  #discardWorker() {
    if (!this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }

  #startNext() {
    const [job] = this.#waiting.values();
    if (this.#running || !job) return;
    this.#waiting.delete(job.method);
    this.#send(job);
  }

  /** @param {Job} job */
  #send(job) {
    [this.#running, this.#since] = [job, performance.now()];
    if (!this.#worker) {
      this.#worker = new Worker(script);
      this.#worker.onmessage = ({ data }) =>
        data.progress ? this.#onProgress(data.progress) : this.#receive(data);
      this.#worker.onerror = (event) =>
        this.#receive({ failure: { message: event.message ?? "its worker did not start" } });
      this.#worker.postMessage(compiled);
    }
    this.#worker.postMessage({ method: job.method, values: job.values });
  }

  /** @param {Answer<never>} answer */
  #receive(answer) {
    const job = this.#running;
    if (answer.failure && answer.failure.key === undefined) {
      this.#discardWorker();
      reportRestart(answer.failure.message);
      if (job && !job.retried) return this.#send({ ...job, retried: true });
    }
    this.#finish(answer);
  }

  /** @param {Answer<never> | undefined} answer */
  #finish(answer) {
    clearTimeout(this.#timer);
    this.#running?.settle(answer);
    [this.#running, this.#timer] = [undefined, 0];
    this.#startNext();
  }
}
