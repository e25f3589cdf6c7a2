/** @import { Clearing, Fault, Page, Summary } from "./types.js" */
/** @import { Query } from "./address.js" */
import { queryText } from "./address.js";
import { session } from "./session.js";

const TIMEOUT_MILLIS = 30_000;
const TRANSFER_TIMEOUT_MILLIS = 600_000;

/** A request that failed. The status is 0 if there was no answer. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message @param {Fault[]} [faults] */
  constructor(status, message, faults = []) {
    super(message);
    this.status = status;
    this.faults = faults;
  }
}

/** @param {string} path below /api/v1 @param {RequestInit} [init] */
export async function request(path, init = {}) {
  const key = session.key;
  const response = await fetch(`api/v1${path}`, {
    signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    ...init,
    headers: { Authorization: `Bearer ${key}`, ...init.headers },
  }).catch(() => {
    throw new Refusal(0, "The market does not answer. Check your connection, and that the WAM is running.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  if (response.status === 401 && key === session.key) dispatchEvent(new Event("key-refused"));
  throw new Refusal(response.status, problem.detail ?? `The market answered ${response.status}.`, problem.faults);
}

/** @param {string} path @param {Query} [query] */
export const get = async (path, query = {}) => (await request(path + queryText(query))).json();

/** Sends a file as it is, and anything else as JSON. @param {string} path @param {object} body @param {Query} [query] */
export const post = (path, body, query = {}) => send("POST", path, body, query);

/** @param {string} method @param {string} path @param {object} body @param {Query} [query] @param {boolean} [slow] */
export async function send(method, path, body, query = {}, slow = body instanceof Blob) {
  const isFile = body instanceof Blob;
  const response = await request(path + queryText(query), {
    method,
    headers: { "Content-Type": isFile ? "text/csv" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
    signal: AbortSignal.timeout(slow ? TRANSFER_TIMEOUT_MILLIS : TIMEOUT_MILLIS),
  });
  return response.json();
}

/** A plain link cannot carry the key. @param {string} name @param {string} path @param {Query} [query] */
export async function download(name, path, query = {}) {
  const response = await request(path + queryText(query), { signal: AbortSignal.timeout(TRANSFER_TIMEOUT_MILLIS) });
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), TIMEOUT_MILLIS);
}

/** The newest clearing that made trades. @returns {Promise<Clearing | undefined>} */
export async function lastCleared() {
  /** @type {Page<Summary>} */
  const { items } = await get("/clearings", { status: "cleared", limit: 1 });
  return items.length ? get(`/clearings/${items[0].id}`) : undefined;
}

/**
 * Loads and shows, but drops an answer that a later request has overtaken.
 * @template T
 * @param {() => Promise<T>} load
 * @param {(answer: T) => void} show
 */
export function loader(load, show) {
  let newest = 0;
  return async () => {
    const turn = ++newest;
    const answer = await load();
    if (turn === newest) show(answer);
  };
}
