import { communityPath } from "../address.js";
import { get, post, Refusal } from "../api.js";
import { card, h, note } from "../ui/dom.js";
import { controls, field, form } from "../ui/form.js";

/** @param {string} community @param {() => void} onAdded */
export function addMemberCard(community, onAdded) {
  const path = `${communityPath(community)}/members`;
  const name = h("input", { required: true, autocomplete: "off" });
  const cap = h("input", { type: "number", min: 0, step: "any", placeholder: "None" });
  /** A member that was added here but got no key, and may be sent again. */
  let keyless = "";

  async function add() {
    const id = name.value.trim();
    /** @type {{items: {id: string}[]}} */
    const { items } = await get(path);
    // Saving a member again would silently replace its cap.
    if (id !== keyless && items.some((member) => member.id === id)) {
      throw new Refusal(409, `'${id}' is a member already. For a new key, use 'commonwatt key issue'.`);
    }
    await post(path, { members: [{ id, maxShareKw: cap.value ? cap.valueAsNumber : undefined }] });
    keyless = id;
    onAdded();
    const keys = await post("/keys", { role: "prosumer", communities: [community], prosumers: [id] }).catch(
      (failure) => {
        throw new Refusal(0, `'${id}' was added, but got no key. Add it again for one. ${failure.message}`);
      },
    );
    name.value = cap.value = keyless = "";
    const key = h("input", { readonly: true, class: "secret" });
    key.value = keys.items[0].key;
    key.addEventListener("focus", () => key.select());
    return h(
      "div",
      { class: "notice good" },
      h("strong", {}, `Added ${id}.`),
      field("New key", key),
      note("Copy it now: it is shown only once. The household uses it for its agent, and to sign in here."),
    );
  }
  return card(
    "Add a member",
    form(
      add,
      controls(field("Member id", name), field("Cap (kW)", cap), h("button", { class: "primary" }, "Add member")),
    ),
  );
}
