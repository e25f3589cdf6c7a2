/** @import { InvoiceMonth, MonthOverview, View } from "../types.js" */
import { communityPath, queryText, setting } from "../address.js";
import { get, Refusal } from "../api.js";
import { isBlocked, issueCards } from "../parts/issue.js";
import { issuerCard } from "../parts/issuer.js";
import { memberDetailsCard } from "../parts/member-details.js";
import { missingCard, settleCard, settlementBadge } from "../parts/month-gaps.js";
import { uploadCard } from "../parts/upload.js";
import { operates, session } from "../session.js";
import { refreshStage } from "../stage.js";
import { badge, empty, figures, h, link, pair, patch } from "../ui/dom.js";
import { controls, field, form, select } from "../ui/form.js";
import { counted } from "../ui/format.js";
import { addMonths, date, monthName } from "../ui/time.js";

const MONTH = "[2-8]\\d{3}-(0[1-9]|1[0-2])";

/** No event tells that readings have been booked. */
const BUSY_POLL_MILLIS = 1000;

/** @param {string} community @param {string} month */
const monthPath = (community, month) => `/month${queryText({ community, month })}`;

/** Leads an operator from a month's readings to its invoices. It starts with the month that ended last. @returns {View} */
export function monthView() {
  const own = session.status.communities.map((one) => one.community).filter(operates);
  const community = setting("community") || own[0];
  if (!community) {
    return { title: "Month", nodes: [empty("This key operates no community.")], refresh: async () => {} };
  }
  const month = setting("month") || addMonths(date(session.status.serverTime).slice(0, 7), -1);
  if (!new RegExp(`^${MONTH}$`).test(month)) {
    const failure = new Refusal(400, `'${month}' is not a month such as 2030-06.`);
    return { title: "Month", nodes: [], refresh: () => Promise.reject(failure) };
  }
  const path = communityPath(community);
  const changed = () => void refreshStage();
  const progress = h("div");
  const elsewhere = h("div", { class: "optional" });
  const missing = missingCard();
  const settle = settleCard(`${path}/months/${month}`, changed);
  const issuer = issuerCard(community, month, changed);
  const members = memberDetailsCard(community, changed);
  const invoices = issueCards(community, month, changed);
  let timer = 0;
  /** @type {InvoiceMonth | undefined} */
  let known;
  /** Drafts add up the whole month, which would slow its booking down. @param {boolean} busy @returns {Promise<InvoiceMonth>} */
  const loadDrafts = async (busy) => (busy && known) || get(`${path}/invoices/${month}`);
  return {
    title: `${monthName(month)} in ${community}`,
    nodes: [
      h("div", { class: "progress" }, chooser(own, community, month), progress),
      elsewhere,
      h(
        "div",
        { class: "view steps" },
        pair(uploadCard(community, changed), missing.node),
        settle.node,
        pair(issuer.node, members.node),
        invoices.preview,
        pair(invoices.issue, invoices.download),
      ),
    ],
    async refresh() {
      // In this order: if nothing was being booked, the drafts that follow are final.
      /** @type {MonthOverview} */
      const overview = await get(`${path}/months/${month}`);
      const [drafts, last] = await Promise.all([
        loadDrafts(overview.busy),
        overview.unread.intervals === overview.intervals ? lastBilledMonth(path) : undefined,
        issuer.refresh(overview.hasIssuer),
        members.refresh(),
      ]);
      known = drafts;
      missing.update(overview);
      settle.update(overview);
      invoices.update(drafts, lackingIn(overview));
      patch(progress, steps(overview, drafts));
      patch(
        elsewhere,
        last && last !== month && ["The last bills are in ", link(monthPath(community, last), monthName(last)), "."],
      );
      clearTimeout(timer);
      if (overview.busy) timer = setTimeout(changed, BUSY_POLL_MILLIS);
    },
  };
}

/** A statement with no lines says where the last one is. @param {string} path @returns {Promise<string | undefined>} */
async function lastBilledMonth(path) {
  const { lastInterval } = await get(`${path}/statement`, { to: new Date(0).toISOString() });
  return lastInterval && date(lastInterval).slice(0, 7);
}

/** @param {MonthOverview} overview */
const lackingIn = (overview) => overview.members.filter((one) => one.missing.intervals > 0).length;

/** @param {MonthOverview} overview @param {InvoiceMonth} drafts */
function steps(overview, drafts) {
  const lacking = lackingIn(overview);
  const estimated = overview.members.filter((one) => one.estimated.intervals > 0).length;
  const tariffs = overview.prices.length;
  const complete = badge("good", overview.over ? "Complete" : "Complete so far");
  const unissued = overview.busy || isBlocked(drafts) ? badge("warn", "Not ready") : "Ready to issue";
  return figures([
    [
      "Readings",
      lacking ? badge("warn", `Missing for ${counted(lacking, "member")}`) : complete,
      estimated > 0 && `Some are estimated for ${counted(estimated, "member")}`,
    ],
    ["Prices", tariffs ? badge("warn", `Missing in ${counted(tariffs, "tariff")}`) : complete],
    ["Settlement", settlementBadge(overview), !overview.over && "The month has not ended"],
    ["Invoices", drafts.issued ? badge("good", `${drafts.invoices.length} issued`) : unissued],
  ]);
}

/** @param {string[]} own @param {string} community @param {string} month */
function chooser(own, community, month) {
  const which = select(own.map((id) => [id]));
  which.value = community;
  // Some browsers show a month as a plain text field.
  const when = h("input", { type: "month", required: true, pattern: MONTH, placeholder: "YYYY-MM", value: month });
  const open = async () => {
    location.hash = monthPath(which.value || community, when.value);
  };
  return form(
    open,
    controls(
      own.length > 1 && field("Community", which),
      field("Month", when),
      h("button", {}, "Show"),
      link(monthPath(community, addMonths(month, -1)), "Previous month"),
      link(monthPath(community, addMonths(month, 1)), "Next month"),
    ),
  );
}
