// The warning that members would have done better with their own retailers alone.
/** @import { BasisRule, Losses, Statement } from "../types.js" */
/** @import { Child } from "../ui/dom.js" */
import { communityPath, queryText } from "../address.js";
import { get, loader } from "../api.js";
import { isMarketOperator, session } from "../session.js";
import { h, link, note, notice, patch } from "../ui/dom.js";
import { count, counted, isLoss, money } from "../ui/format.js";
import { date, dateTime } from "../ui/time.js";
import { memberLink } from "./awards.js";
import { billsAwards, loadBases } from "./basis.js";

const MAX_NAMED = 5;
/** The overview is refreshed with every round, and bills move far more slowly. */
const REST_MILLIS = 10_000;

/** For the period of a community's statement. @param {Statement} statement @param {BasisRule[]} bases */
export function communityLosses({ community, currency, from, to, lines }, bases) {
  const savings = lines.flatMap(({ label, saving }) => (saving === undefined ? [] : [{ label, saving }]));
  const losing = savings.filter((one) => isLoss(one.saving)).sort((a, b) => a.saving - b.saving);
  const lost = -losing.reduce((sum, one) => sum + one.saving, 0);
  return warning(
    { from, to, currency, members: savings.length, losingMembers: losing.length, lost },
    losing.map((one) => [memberLink(community, one.label, days(from, to)), ` (${money(-one.saving)})`]),
    bases,
  );
}

/** For the last 30 days with readings, in the communities that the key operates. It never holds up its view. */
export function marketLosses() {
  const node = h("div", { class: "optional" });
  const load = loader(
    () => Promise.all([get("/losses"), loadBases()]),
    (/** @type {[Losses, BasisRule[]]} */ [losses, bases]) => {
      const period = queryText(days(losses.from, losses.to));
      const named = losses.communities.map((one) => [
        link(communityPath(one.community) + period, one.community),
        ` (${counted(one.losingMembers, "member")}, ${money(one.lost)})`,
      ]);
      patch(node, warning(losses, named, bases), !losses.current && note("Members' savings are being added up."));
    },
  );
  let askedAt = -Infinity;
  function refresh() {
    const isOperator = isMarketOperator() || session.holder.role === "community-operator";
    if (!isOperator || performance.now() - askedAt < REST_MILLIS) return;
    askedAt = performance.now();
    load().catch((failure) => patch(node, note(`Whether members are losing is not known. ${failure.message}`)));
  }
  return { node, refresh };
}

/** A period as the settings of a statement. @param {string} [from] @param {string} [to] */
const days = (from, to) => ({ from: from && date(from), to: to && date(Date.parse(to) - 1), all: from ? "" : "yes" });

/** @param {Omit<Losses, "communities" | "current">} losses @param {(Node | string)[][]} named the worst first @param {BasisRule[]} bases */
function warning({ from, to, currency, members, losingMembers, lost }, named, bases) {
  if (!losingMembers) return false;
  const period = days(from, to);
  return notice(
    `${count(losingMembers)} of ${counted(members, "member")} ${losingMembers === 1 ? "is" : "are"} losing money`,
    h(
      "p",
      {},
      period.from ? `From ${period.from}` : "From the beginning",
      period.to && ` to ${period.to}`,
      `, they lost ${money(lost)} ${currency} against their own retailers alone: `,
      named.slice(0, MAX_NAMED).flatMap((one, i) => [i > 0 && ", ", ...one]),
      named.length > MAX_NAMED && ` and ${count(named.length - MAX_NAMED)} more`,
      ".",
    ),
    h("p", {}, advice(bases.at(-1) ?? { basis: "awarded" })),
  );
}

/** @param {BasisRule} newest @returns {Child} */
function advice({ basis, from }) {
  if (billsAwards(basis)) {
    return [
      `The basis ${basis} bills forecasts, and homes pay for getting them wrong. On the basis metered no home can lose. The market's operator chooses it, for the intervals to come, with `,
      h("code", {}, "commonwatt market settlement --basis metered"),
      ".",
    ];
  }
  return basis === "metered"
    ? `No home can lose on the basis metered, which holds${from ? ` from ${dateTime(from)}` : " now"}. What was billed before stays as it is.`
    : "The basis allocated bills what the network operator reports, even where a home's own tariff is better. Compare the prices and charges with those homes' tariffs.";
}
