/** @import { Holder, Status } from "./types.js" */

const STORED = "commonwatt-key";

/** Who is signed in, and the market's latest status. Views are built only once both are known. */
export const session = {
  key: "",
  holder: /** @type {Holder} */ ({ role: "", communities: [] }),
  status: /** @type {Status} */ ({}),
};

/** Keeps a key for this tab; an empty one signs out. @param {string} key */
export function keepKey(key) {
  session.key = key;
  try {
    if (key) sessionStorage.setItem(STORED, key);
    else sessionStorage.removeItem(STORED);
  } catch {
    // Where storage is blocked, the key lasts until the page is reloaded.
  }
}

export function keptKey() {
  try {
    return sessionStorage.getItem(STORED) ?? "";
  } catch {
    return "";
  }
}

export const isMarketOperator = () => session.holder.role === "market-operator";

export const isOperator = () => isMarketOperator() || session.holder.role === "community-operator";

export const isHousehold = () => ["prosumer", "gateway"].includes(session.holder.role);

/** @param {string} community */
export const operates = (community) =>
  isMarketOperator() ||
  (session.holder.role === "community-operator" && session.holder.communities.includes(community));
