import { h, note } from "../ui/dom.js";
import { failureNotice, field, form } from "../ui/form.js";

/** @param {(key: string) => Promise<void>} signIn @param {unknown} [failure] why the last key did not do */
export function signInView(signIn, failure) {
  const key = h("input", { type: "password", required: true, autocomplete: "off", spellcheck: "false" });
  const earlier = h("div", {}, failure ? failureNotice(failure) : null);
  const send = () => {
    earlier.remove();
    return signIn(key.value.trim());
  };
  return h(
    "div",
    { class: "card sign-in" },
    h("h1", {}, "Sign in"),
    h("p", {}, "Paste your key to see the market. It is kept in this tab only."),
    form(send, field("Key", key), h("button", { class: "primary" }, "Sign in")),
    earlier,
    note(
      "A household gets its key from its community's operator. " +
        "The market operator's first key is in the file operator.key, in the WAM's data folder.",
    ),
  );
}
