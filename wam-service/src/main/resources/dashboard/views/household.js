/** @import { Award, View } from "../types.js" */
import { communityPath, queryText, setting } from "../address.js";
import { awardsPanel, loadAwards } from "../parts/awards.js";
import { ownInvoicesPanel } from "../parts/invoices.js";
import { ownTariffCard } from "../parts/own-tariff.js";
import { statementCard } from "../parts/statement.js";
import { isHousehold, session } from "../session.js";
import { communityLink, empty, figures, h, link, panel, patch } from "../ui/dom.js";
import { controls, field, form, select } from "../ui/form.js";
import { price, priceUnit, quantity, smallMoney, withUnit } from "../ui/format.js";
import { interval } from "../ui/time.js";

/** A household's own page. Operators and gateways name the member in the address. @returns {View} */
export function householdView() {
  const { communities, prosumers, role } = session.holder;
  const community = isHousehold() ? communities[0] : setting("community");
  const member = setting("member") || prosumers?.[0];
  const chooser = role === "gateway" && panel(memberChooser(prosumers, member));
  if (!community || !member) {
    const hint = empty(
      "This key is not a household's. Operators find each member under ",
      link("/communities", "Communities"),
      ".",
    );
    return { title: "Household", nodes: [chooser || hint], refresh: async () => {} };
  }
  const path = `${communityPath(community)}/awards`;
  const headline = h("div");
  const awards = awardsPanel(["interval"], path, { prosumer: member });
  const statement = statementCard(community, member);
  const tariff = ownTariffCard(community, member);
  // A gateway serves many homes, and is not shown their names.
  const invoices = role === "gateway" ? undefined : ownInvoicesPanel(community, member);
  return {
    title: `Household ${member}`,
    nodes: [
      h("p", { class: "lead" }, "A member of ", communityLink(community)),
      chooser,
      invoices?.node,
      statement.node,
      tariff.node,
      headline,
      awards.node,
    ],
    async refresh() {
      const [{ items }] = await Promise.all([
        loadAwards(path, { prosumer: member, limit: 1 }),
        awards.refresh(),
        statement.refresh(),
        tariff.refresh(),
        invoices?.refresh(),
      ]);
      // A home with no agent never has an award.
      headline.hidden = awards.node.hidden = !items.length;
      patch(headline, items.map(latest));
    },
  };
}

/** @param {Award & {billed: boolean}} award */
function latest(award) {
  const power = withUnit(quantity(award.sharedKw), "kW");
  const when = `${award.sharedKw > 0 ? "Selling" : award.sharedKw < 0 ? "Buying" : "No trade"} in ${interval(award)}`;
  const sharingPrice = withUnit(price(award.sharingPrice), priceUnit());
  return award.billed
    ? figures([
        ["Latest award", power, when],
        ["Sharing price", sharingPrice],
        [
          "Amount",
          withUnit(smallMoney(award.amount), session.status.currency),
          award.amount < 0 ? "To pay" : "To receive",
        ],
      ])
    : figures([
        ["Latest plan", power, when],
        ["Expected price", sharingPrice, "The plan steers your devices. Your bill follows the meters."],
      ]);
}

/** @param {string[] | undefined} members none if the key is for all @param {string | undefined} chosen */
function memberChooser(members, chosen) {
  const control = members ? select(members.map((id) => [id])) : h("input", { required: true });
  control.value = chosen ?? "";
  const open = async () => {
    location.hash = `/household${queryText({ member: control.value })}`;
  };
  return form(open, controls(field("Member", control), h("button", {}, "Show")));
}
