/** @import { View } from "./types.js" */
import { address } from "./address.js";
import { isHousehold, isOperator } from "./session.js";
import { closeStage, openStage, showAlone } from "./stage.js";
import { h, link } from "./ui/dom.js";
import { clearingView } from "./views/clearing.js";
import { clearingsView } from "./views/clearings.js";
import { communitiesView } from "./views/communities.js";
import { communityView } from "./views/community.js";
import { householdView } from "./views/household.js";
import { monthView } from "./views/month.js";
import { networkView } from "./views/network.js";
import { overviewView } from "./views/overview.js";

/** @type {[RegExp, (id: string) => View][]} */
const ROUTES = [
  [/^\/$/, overviewView],
  [/^\/network$/, networkView],
  [/^\/clearings$/, clearingsView],
  [/^\/clearings\/(\d+)$/, clearingView],
  [/^\/communities$/, communitiesView],
  [/^\/communities\/(.+)$/, communityView],
  [/^\/household$/, householdView],
  [/^\/month$/, monthView],
];

export function viewLinks() {
  const current = `/${address().path.split("/")[1]}`;
  return [
    ...(isHousehold() ? [["/household", "Household"]] : []),
    ["/", "Overview"],
    ["/network", "Network"],
    ["/clearings", "Clearings"],
    ["/communities", "Communities"],
    ...(isOperator() ? [["/month", "Month"]] : []),
  ].map(([path, name]) => h("a", { href: `#${path}`, "aria-current": path === current && "page" }, name));
}

/** Shows the view that the address names. */
export function openView() {
  closeStage();
  for (const [pattern, view] of ROUTES) {
    const match = pattern.exec(address().path);
    if (match) return openStage(view(decoded(match[1] ?? "")));
  }
  showAlone("No such page", h("h1", {}, "No such page"), h("p", {}, link("/", "Go to the overview")));
}

/** A typed address may hold a bare percent sign. @param {string} segment */
function decoded(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
