/** @typedef {Record<string, string | number | boolean | null | undefined>} Query */

/** A query string with its question mark, without the empty values. @param {Query} query */
export function queryText(query) {
  const pairs = Object.entries(query).filter(([, value]) => (value ?? "") !== "");
  return pairs.length ? `?${new URLSearchParams(pairs.map(([name, value]) => [name, String(value)]))}` : "";
}

/** The view's path and settings, from the part of the address after `#`. */
export function address() {
  const [, path, query] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { path: path || "/", query: new URLSearchParams(query) };
}

/** @param {string} name */
export const setting = (name) => address().query.get(name) ?? "";

/** Writes settings into the address, so that a reload or a copied link shows the same. @param {Query} settings */
export function remember(settings) {
  const { path, query } = address();
  history.replaceState(null, "", `#${path}${queryText({ ...Object.fromEntries(query), ...settings })}`);
}

/** The same below `#` and in the API. @param {string} id */
export const communityPath = (id) => `/communities/${encodeURIComponent(id)}`;

/** In the API. @param {string} community @param {string} member */
export const memberPath = (community, member) => `${communityPath(community)}/members/${encodeURIComponent(member)}`;
