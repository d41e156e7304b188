// Keeps the address bar and the state equal.

import { withScenarioOfStep } from "./lesson.js";
import { fromQuery, queryIn, toQuery } from "./link.js";
import { adjusted, notice, state } from "./store.js";

/** Safari refuses more than a few changes of the address a second. */
const PAUSE = 350;

/** Servers refuse long addresses, so a longer query goes after the `#`, which is never sent. */
const LONGEST_QUERY = 6000;

/** @param {import("./keys.js").State} shown */
export function addressOf(shown) {
  const query = toQuery(shown);
  return (
    location.href.split(/[?#]/)[0] + (query && (query.length > LONGEST_QUERY ? "#" : "?")) + query
  );
}

export function followAddress() {
  let written = "";
  let timer = 0;
  /** Whether the present entry in the history was made by an adjustment. */
  let reusable = false;

  const load = () => {
    const { state: linked, problems } = fromQuery(queryIn(location));
    const loaded = withScenarioOfStep(linked);
    clearTimeout(timer);
    [written, reusable, timer] = [addressOf(loaded), false, 0];
    notice.set(
      problems.length ? `Part of the link was left out. ${problems.slice(0, 3).join(" ")}` : "",
    );
    state.set(loaded);
  };

  /**
   * @param {string} address
   * @param {boolean} isAdjustment
   */
  const write = (address, isAdjustment) => {
    timer = 0;
    if (address === written) return;
    try {
      history[isAdjustment && reusable ? "replaceState" : "pushState"](null, "", address);
      [written, reusable] = [address, isAdjustment];
    } catch {
      // A sandboxed frame may forbid this. Share still gives the right link.
    }
  };

  addEventListener("popstate", load);
  load();
  let waiting = "";
  state.watch((current) => {
    // An embedded page must not fill the history of the page around it.
    if ("embed" in current && parent !== window) return;
    const address = addressOf(current);
    if (!adjusted) {
      if (timer) {
        clearTimeout(timer);
        write(waiting, true);
      }
      write(address, false);
      return;
    }
    waiting = address;
    timer ||= window.setTimeout(() => write(waiting, true), PAUSE);
  });
}
