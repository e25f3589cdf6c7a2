// Builds elements. A string always becomes a text node, so no name can turn into markup.
import { communityPath } from "../address.js";

/**
 * @typedef {Node | string | false | null | undefined} Leaf
 * @typedef {Leaf | Leaf[]} Child
 * @typedef {Record<string, string | number | boolean | undefined>} Attributes
 */

/** @param {Child[]} children */
const nodesOf = (children) =>
  children.flat().flatMap((child) => (child ? [typeof child === "string" ? new Text(child) : child] : []));

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  nodesOf(children).forEach((node) => element.append(node));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 */
export const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} [attributes] @param {...Child} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id of an element in index.html */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * Gives `parent` these children by changing those that it has, which keeps focus, selection and scroll.
 * Listeners are not carried over, so whatever has one belongs outside the patched part.
 * @param {Element} parent
 * @param {...Child} children
 */
export function patch(parent, ...children) {
  const present = [...parent.childNodes];
  const wanted = nodesOf(children);
  wanted.forEach((node, i) => {
    const old = present[i];
    if (!old) parent.append(node);
    else if (old.isEqualNode(node)) return;
    else if (old instanceof Element && node instanceof Element && old.tagName === node.tagName) {
      for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of node.attributes) old.setAttribute(name, value);
      patch(old, [...node.childNodes]);
    } else old.replaceWith(node);
  });
  present.slice(wanted.length).forEach((node) => node.remove());
}

/** @param {string} label @param {() => void} onClick @param {Attributes} [attributes] */
export function button(label, onClick, attributes = {}) {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", () => onClick());
  return element;
}

/** @param {string} path of a view @param {string} text */
export const link = (path, text) => h("a", { href: `#${path}` }, text);

/** @param {string} id */
export const communityLink = (id) => link(communityPath(id), id);

/** @param {string} title @param {...Child} children */
export const card = (title, ...children) =>
  h("section", { class: "card", "aria-label": title }, h("h2", {}, title), ...children);

/** A card for what has its own caption. @param {...Child} children */
export const panel = (...children) => h("div", { class: "card" }, ...children);

/** Side by side, where there is room. @param {...Child} children */
export const pair = (...children) => h("div", { class: "pair" }, ...children);

/** @param {...Child} children */
export const note = (...children) => h("p", { class: "note" }, ...children);

/** @param {...Child} children */
export const empty = (...children) => h("p", { class: "empty" }, ...children);

/** A warning with a heading. @param {string} title @param {...Child} children */
export const notice = (title, ...children) =>
  h("section", { class: "notice warn", "aria-label": title }, badge("warn", title), ...children);

/** Each tone has its own sign as well as its colour. @param {"good" | "warn" | "bad" | "busy"} tone @param {string} text */
export const badge = (tone, text) => h("span", { class: `badge ${tone}` }, text);

/** Key figures. @param {([name: string, value: Child, remark?: Child] | false | undefined)[]} entries */
export const figures = (entries) =>
  h(
    "dl",
    { class: "figures" },
    entries.map(
      (entry) =>
        entry &&
        h(
          "div",
          {},
          h("dt", {}, entry[0]),
          h("dd", {}, entry[1]),
          entry[2] ? h("dd", { class: "note" }, entry[2]) : null,
        ),
    ),
  );
