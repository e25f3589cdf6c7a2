// Signs in and out, and connects the address and the event stream to the view.
import { address } from "./address.js";
import { get, Refusal } from "./api.js";
import { follow } from "./events.js";
import { openView, viewLinks } from "./router.js";
import { isHousehold, keepKey, keptKey, session } from "./session.js";
import { closeStage, refreshStage, showAlone } from "./stage.js";
import { button, byId, h, patch } from "./ui/dom.js";
import { words } from "./ui/format.js";
import { signInView } from "./views/sign-in.js";

/** Agents come and go without an event. */
const POLL_MILLIS = 15_000;

const connection = h("span", { class: "live", role: "status" });
/** Present while someone is signed in. @type {AbortController | undefined} */
let stream;

/** @param {string} key */
async function signIn(key) {
  leave();
  if (!/^[!-~]+$/.test(key)) throw new Refusal(401, "This is not a key. Paste it whole, with nothing around it.");
  keepKey(key);
  const holder = await get("/keys/self");
  if (holder.role === "node") {
    keepKey("");
    throw new Refusal(403, "This is a node's key. Use an operator's, a viewer's or a household's.");
  }
  const status = await get("/status");
  if (key !== session.key) return;
  Object.assign(session, { holder, status });
  if (isHousehold() && !location.hash) history.replaceState(null, "", "#/household");
  patch(connection, "Connecting");
  byId("account").replaceChildren(
    connection,
    h("span", { class: "role" }, words(holder.role)),
    button("Sign out", signOut),
  );
  patch(byId("footer"), `${status.name} · Times are in ${status.timeZone} · Power is positive for export`);
  stream?.abort();
  stream = new AbortController();
  navigate();
  void follow(stream.signal, onEvent);
}

function leave() {
  stream?.abort();
  stream = undefined;
  closeStage();
  ["views", "account", "footer"].forEach((id) => byId(id).replaceChildren());
}

/** @param {unknown} [failure] */
function askForKey(failure) {
  leave();
  showAlone("Sign in", signInView(signIn, failure));
}

function signOut() {
  keepKey("");
  history.replaceState(null, "", location.pathname);
  askForKey();
}

/** @param {string} event */
function onEvent(event) {
  connection.classList.toggle("on", event !== "lost");
  patch(connection, event === "lost" ? "Reconnecting" : "Live");
  if (event !== "lost") void refreshStage(event === "round");
}

function navigate() {
  patch(byId("views"), viewLinks());
  openView();
}

/** @param {string} key */
function enter(key) {
  showAlone("Signing in", h("p", { class: "empty", role: "status" }, "Signing in…"));
  signIn(key).catch(askForKey);
}

function onAddress() {
  const { path } = address();
  if (path.startsWith("key=")) {
    history.replaceState(null, "", location.pathname);
    enter(new URLSearchParams(path).get("key") ?? "");
  } else if (stream) navigate();
  else if (keptKey()) enter(keptKey());
  else askForKey();
}

addEventListener("hashchange", onAddress);
addEventListener("key-refused", () => {
  keepKey("");
  if (stream) askForKey(new Refusal(401, "Your key has been revoked. Sign in with another."));
});
document.addEventListener("visibilitychange", () => void refreshStage());
setInterval(() => void refreshStage(), POLL_MILLIS);
onAddress();
