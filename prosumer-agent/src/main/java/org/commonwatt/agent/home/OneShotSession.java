package org.commonwatt.agent.home;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.commonwatt.wire.AgentMessages.StandingBids;

/** The short session of a device that cannot stay online: fetches outcomes, and uploads standing bids. */
record OneShotSession(NodeClient nodes, HomeBidder bidder, Consumer<String> log) {
    /** The market's limit for one prosumer. */
    private static final int MAX_BIDS = 300;

    /** Delivers the missed outcomes, and tells whether they passed the checks. */
    boolean fetch(Function<AwardNotice, CheckedOutcome> checker) throws IOException, InterruptedException {
        Long after = bidder.progress().seenClearing();
        boolean firstVisit = after == null;
        boolean sound = true;
        for (after = firstVisit ? Long.valueOf(0) : after; after != null; ) {
            AwardPage page = nodes.call("GET", AgentMessages.AWARDS + "?after=" + after, null, AwardPage.class);
            if (page.next() != null && page.next() <= after) {
                throw new IOException("The node's pages of awards do not advance.");
            }
            for (int k = 0; k < page.items().size(); k++) {
                AwardNotice notice = page.items().get(k);
                boolean latest = page.next() == null && k == page.items().size() - 1;
                // A new agent skips the outcomes from before it joined.
                if (!firstVisit || latest || !notice.awards().isEmpty()) {
                    CheckedOutcome checked = checker.apply(notice);
                    checked.faults()
                            .forEach(fault ->
                                    log.accept("Clearing " + notice.outcome().clearing() + ", " + fault));
                    sound &= checked.faults().isEmpty();
                    bidder.take(checked);
                }
            }
            after = page.next();
        }
        return sound;
    }

    /** Replaces each home's standing bids, and tells whether every home has some. */
    boolean post(List<Household> homes, Duration ahead) throws IOException, InterruptedException {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        boolean all = true;
        for (Household home : homes) {
            List<StandingBid> bids = StandingPlan.bids(home, new Interval(now, now.plus(ahead)), bidder.progress());
            if (bids.isEmpty() || !bidder.trustsLatestOutcome()) {
                // Earlier bids must not stay in force.
                nodes.call(
                        "DELETE",
                        AgentMessages.STANDING_BIDS + "?prosumer="
                                + URLEncoder.encode(home.id(), StandardCharsets.UTF_8),
                        null,
                        Void.class);
                log.accept(
                        home.id() + " stays out: "
                                + (bidder.trustsLatestOutcome()
                                        ? "its files give no demand and generation for the coming hours"
                                        : "the latest outcome is not signed with the key that this agent trusts, so it would refuse"
                                                + " its awards. If the market's operator has changed the key, give the new one with --market-key"));
                all = false;
                continue;
            }
            List<StandingBid> sent = bids.subList(0, Math.min(bids.size(), MAX_BIDS));
            nodes.call("PUT", AgentMessages.STANDING_BIDS, new StandingBids(sent), Void.class);
            long minutes = sent.stream()
                            .mapToLong(bid ->
                                    Duration.between(bid.start(), bid.end()).toSeconds())
                            .sum()
                    / 60;
            log.accept(home.id() + " has standing bids for " + minutes + " minutes, up to "
                    + sent.get(sent.size() - 1).end()
                    + (sent.size() < bids.size()
                            ? "; the market takes no more than " + MAX_BIDS + " different ones"
                            : ""));
        }
        return all;
    }
}
