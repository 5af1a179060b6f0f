// Asks the service, with the token if it wants one, and again while it is busy.
import { field, part } from "./dom.js";

const BUSY_PAUSE = 1000;

export class Fault extends Error {
  /**
   * @param {string} message
   * @param {string} [place] a field's name, or a pointer that starts with one
   * @param {import("./answer.js").Problem} [problem] if the service found the fault
   */
  constructor(message, place = "", problem) {
    super(message);
    this.place = place;
    this.problem = problem;
  }
}

/** @param {import("./answer.js").Problem} problem */
export function faultOf(problem) {
  return new Fault(problem.detail, (problem.pointer ?? "").replace(/^(\/items\/0)?\/?/, ""), problem);
}

/**
 * @typedef {object} Errand
 * @property {AbortSignal} signal
 * @property {(fault?: Fault) => void} settle
 */

/**
 * @param {string} route
 * @param {string | FormData} body
 * @param {Errand} errand
 * @returns {Promise<Response>}
 */
export async function post(route, body, errand) {
  const token = field("token").value.trim();
  if (/[^ -~]/.test(token)) {
    throw new Fault("A token has only plain ASCII characters.", "token");
  }
  const response = await fetch(route, {
    method: "POST", body, signal: errand.signal,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  if (response.status === 401) {
    if (part("token-field").hidden) {
      part("token-field").hidden = false;
      field("token").focus();
    }
    throw new Fault(token ? "The token is wrong." : "Enter the token.", "token");
  }
  if (response.status === 503) {
    errand.settle(new Fault("The service is busy. Trying again…"));
    await new Promise((resolve) => setTimeout(resolve, BUSY_PAUSE));
    return post(route, body, errand);
  }
  if (!response.ok) {
    throw faultOf(await response.json());
  }
  return response;
}

/**
 * Keeps a result up to date. Each call of what it returns drops the work before it.
 * @param {HTMLElement} result
 * @param {(errand: Errand) => Promise<void>} update
 * @param {(fault?: Fault) => void} showFault
 */
export function follower(result, update, showFault) {
  let asking = new AbortController();
  /** @param {Fault} [fault] */
  const settle = (fault) => {
    showFault(fault);
    // The last plan stays in view, but cannot be taken for the plan of this input.
    result.classList.toggle("stale", Boolean(fault));
    result.inert = Boolean(fault);
    result.ariaBusy = "false";
  };
  return (/** @type {number} */ pause) => {
    asking.abort();
    const { signal } = asking = new AbortController();
    result.ariaBusy = "true";
    setTimeout(async () => {
      try {
        signal.throwIfAborted();
        await update({ signal, settle });
        signal.throwIfAborted();
        settle();
      } catch (error) {
        if (!signal.aborted) {
          settle(error instanceof Fault ? error : new Fault("The service does not answer."));
        }
      }
    }, pause);
  };
}
