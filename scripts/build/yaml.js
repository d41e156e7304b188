// A YAML file whose faults are reported with its name and line.

import { readFileSync } from "node:fs";
import { isNode, LineCounter, parseDocument, visit } from "yaml";
import { decode } from "./text.js";

/** @typedef {(string | number)[]} Place The keys that lead to a value, such as `["steps", 0, "text"]`. */

export class YamlFile {
  #lines = new LineCounter();
  #document;
  #value;

  /**
   * Every scalar is read as text, so that a claim keeps the digits that it was written with.
   * @param {string} path
   */
  constructor(path) {
    this.path = path;
    const options = { schema: "failsafe", lineCounter: this.#lines, prettyErrors: false };
    try {
      this.#document = parseDocument(decode(readFileSync(path)), options);
    } catch (error) {
      throw new Error(`${path}: ${/** @type {Error} */ (error).message}`);
    }
    const [error] = this.#document.errors;
    if (error) throw this.#faultAt(error.pos[0], `${error.message}. ${QUOTING_ADVICE}`);
    // An unquoted *word* is taken for a reference to another value.
    visit(this.#document, {
      Alias: (_, alias) => {
        if (alias.resolve(this.#document)) return;
        const message = `Nothing is called ${alias.source}. ${QUOTING_ADVICE}`;
        throw this.#faultAt(alias.range?.[0] ?? 0, message);
      },
    });
    this.#value = this.#document.toJS();
  }

  /**
   * Undefined if there is none.
   * @param {Place} place
   * @returns {unknown}
   */
  get(place) {
    return place.reduce((value, key) => value?.[key], this.#value) ?? undefined;
  }

  /** @param {Place} place */
  text(place) {
    const value = this.get(place);
    if (typeof value === "string") return value;
    const fault = value ? `must be plain text. ${QUOTING_ADVICE}` : "is missing.";
    throw this.fault(place, `${nameOf(place)} ${fault}`);
  }

  /**
   * The places of a list's items.
   * @param {Place} place
   * @param {number} least How many it must have.
   */
  items(place, least) {
    const value = this.get(place) || [];
    if (Array.isArray(value) && value.length >= least)
      return value.map((_, index) => [...place, index]);
    throw this.fault(place, `${nameOf(place)} must be a list${least ? ", and not empty" : ""}.`);
  }

  /**
   * An error on the line of a value or, if that is missing, of what should hold it.
   * @param {Place} place
   * @param {string} message
   * @returns {Error}
   */
  fault(place, message) {
    const node = place.length ? this.#document.getIn(place, true) : this.#document.contents;
    if (isNode(node) && node.range) return this.#faultAt(node.range[0], message);
    return place.length ? this.fault(place.slice(0, -1), message) : this.#faultAt(0, message);
  }

  /**
   * @param {number} offset
   * @param {string} message
   */
  #faultAt(offset, message) {
    return new Error(`${this.path}: line ${this.#lines.linePos(offset).line}: ${message}`);
  }
}

const QUOTING_ADVICE = 'Put a text in quotes if it holds ": " or starts with a bracket or a star.';

/** @param {Place} place */
function nameOf(place) {
  const key = place.at(-1) ?? "the file";
  return typeof key === "number" ? `item ${key + 1} of ${place.at(-2) ?? "the file"}` : key;
}
