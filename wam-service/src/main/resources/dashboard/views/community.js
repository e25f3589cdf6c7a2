/** @import { View } from "../types.js" */
import { communityPath, queryText } from "../address.js";
import { get, lastCleared, Refusal } from "../api.js";
import { addMemberCard } from "../parts/add-member.js";
import { awardsPanel, memberLink } from "../parts/awards.js";
import { nodeBadge } from "../parts/health.js";
import { communityLosses } from "../parts/losses.js";
import { seriesCard } from "../parts/series.js";
import { statementCard } from "../parts/statement.js";
import { uploadCard } from "../parts/upload.js";
import { operates, session } from "../session.js";
import { refreshStage } from "../stage.js";
import { figures, h, link, note, pair, panel, patch } from "../ui/dom.js";
import { count, price, priceUnit, quantity, withUnit } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { interval } from "../ui/time.js";

/** @param {string} id @returns {View} */
export function communityView(id) {
  const headline = h("div");
  const series = seriesCard(id);
  const inside = operates(id) ? operatorParts(id) : undefined;
  return {
    title: `Community ${id}`,
    nodes: [
      inside?.losses,
      inside && h("p", {}, link(`/month${queryText({ community: id })}`, "Close a month and send its invoices")),
      headline,
      series.node,
      inside?.nodes ?? note("Only this community's operator sees its members, awards and statement."),
    ],
    async refresh() {
      const presence = session.status.communities.find((one) => one.community === id);
      if (!presence) throw new Refusal(404, `There is no community '${id}' in this market.`);
      const [cleared] = await Promise.all([lastCleared(), series.refresh(), inside?.refresh()]);
      const position = cleared?.communities.find((one) => one.community === id);
      const unit = priceUnit(cleared?.currency);
      patch(
        headline,
        figures([
          ["Sharing price", withUnit(price(position?.sharingPrice), unit), cleared && interval(cleared)],
          ["Base price", withUnit(price(position?.basePrice), unit), position?.bus && `At bus ${position.bus}`],
          ["Net export", withUnit(quantity(position?.netExportKw), "kW")],
          ["Members", count(presence.members), `${count(presence.connected)} connected`],
          ["Node", nodeBadge(presence)],
        ]),
      );
    },
  };
}

/** @param {string} id */
function operatorParts(id) {
  const path = communityPath(id);
  /** @type {import("../ui/table.js").Column<{id: string, maxShareKw?: number}>[]} */
  const columns = [
    texts(
      "Member",
      (row) => row.id,
      (member) => memberLink(id, member),
    ),
    numbers(
      "Cap on sharing (kW)",
      (row) => row.maxShareKw,
      (cap) => (cap === undefined ? "None" : quantity(cap)),
    ),
  ];
  const members = table("Members", columns, "There are no members yet. Add the first one here.");
  const awards = awardsPanel(["interval", "member"], `${path}/awards`);
  const losses = h("div", { class: "optional" });
  const statement = statementCard(id, undefined, (shown, bases) => patch(losses, communityLosses(shown, bases)));
  const changed = () => void refreshStage();
  return {
    losses,
    nodes: [
      pair(panel(members.node), h("div", { class: "view" }, addMemberCard(id, changed), uploadCard(id, changed))),
      statement.node,
      awards.node,
    ],
    refresh: () =>
      Promise.all([
        get(`${path}/members`).then((page) => members.update(page.items)),
        awards.refresh(),
        statement.refresh(),
      ]),
  };
}
