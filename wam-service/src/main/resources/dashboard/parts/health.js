/** @import { Child } from "../ui/dom.js" */
/** @import { Presence, Status } from "../types.js" */
import { badge, h } from "../ui/dom.js";
import { counted, words } from "../ui/format.js";
import { clearingLink } from "./results.js";

/** @param {Presence} community */
export const isOffline = (community) => community.connected < community.members || isUnserved(community);

/** @param {Presence} community */
const isUnserved = (community) => community.members > 0 && !community.nodeAlive;

/** @param {Presence} community */
export const nodeBadge = (community) => (community.nodeAlive ? badge("good", "Up") : badge("bad", "Down"));

/** The verdict on the market, with each reason against it. @param {Status} status */
export function health({ last, running, paused, communities, serverTime, missingPrices }) {
  const unserved = communities.filter(isUnserved).length;
  const offline = communities.reduce((sum, one) => sum + Math.max(0, one.members - one.connected), 0);
  const failed = last && last.status !== "cleared";
  const overdue = running && Date.parse(running.deadline) < Date.parse(serverTime);
  /** @type {Child[]} */
  const reasons = [
    failed && [clearingLink(last), ` made no trades. ${words(last.status)}${last.reason ? `: ${last.reason}` : "."}`],
    overdue && [clearingLink(running), " is past its deadline."],
    unserved > 0 && `${counted(unserved, "community has", "communities have")} no working node.`,
    ...missingPrices.map((one) => one.summary),
    offline > 0 && `${counted(offline, "member is", "members are")} offline.`,
    last && last.exclusionCount > 0 && [clearingLink(last), ` had ${counted(last.exclusionCount, "exclusion")}.`],
    paused && "The schedule is paused, so the market clears only on demand.",
    !communities.length && "No community is enrolled. Start with 'commonwatt market load'.",
    !last && "No clearing has finished yet.",
  ].filter(Boolean);
  const tone = failed || overdue || unserved ? "bad" : reasons.length ? "warn" : "good";
  const onlyPaused = paused && reasons.length === 1;
  const verdict = { good: "The market is healthy", warn: "The market needs a look", bad: "The market needs attention" };
  return h(
    "section",
    { class: `notice verdict ${tone}`, "aria-label": "Health" },
    h("h2", {}, badge(tone, onlyPaused ? "The market is paused" : verdict[tone])),
    h(
      "ul",
      {},
      (reasons.length ? reasons : ["The last interval cleared, and every member is connected."]).map((reason) =>
        h("li", {}, reason),
      ),
    ),
  );
}
