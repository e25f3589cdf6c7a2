package org.commonwatt.wam.standing;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.Fault;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.wire.AgentMessages.StandingBid;

/** What one request's standing bids must satisfy. */
final class StandingCheck {
    static final int MAX_BIDS = 10_000;

    /** One for each five minutes of the longest day. */
    private static final int MAX_BIDS_PER_PROSUMER = 300;

    /** Each number can be at fault, and a list of two million faults would not fit the heap. */
    private static final int ENOUGH_FAULTS = 1000;

    private static final Duration MIN_INTERVAL = Duration.ofMinutes(5);
    private static final Duration HORIZON = Duration.ofDays(366);

    private StandingCheck() {}

    static List<Fault> faults(List<StandingBid> bids, Set<String> members, Instant now) {
        if (bids.isEmpty()) {
            return List.of(new Fault("bids", "is empty; to withdraw standing bids, use DELETE"));
        }
        if (bids.size() > MAX_BIDS) {
            return List.of(new Fault("bids", "has " + bids.size() + " bids; the most in one request is " + MAX_BIDS));
        }
        List<Fault> faults = new ArrayList<>();
        Map<String, List<Integer>> byProsumer = new LinkedHashMap<>();
        for (int k = 0; k < bids.size() && faults.size() < ENOUGH_FAULTS; k++) {
            StandingBid bid = bids.get(k);
            if (!members.contains(bid.prosumer())) {
                faults.add(new Fault(place(k) + ".prosumer", "is not a member of this community"));
            }
            checkTimes(bid, place(k), now, faults);
            faults.addAll(new SupplyCurve(bid.prices(), bid.sharedKw()).faults(place(k)));
            byProsumer
                    .computeIfAbsent(bid.prosumer(), prosumer -> new ArrayList<>())
                    .add(k);
        }
        byProsumer.forEach((prosumer, own) -> {
            if (own.size() > MAX_BIDS_PER_PROSUMER) {
                faults.add(new Fault(
                        "bids",
                        "has " + own.size() + " bids for '" + prosumer + "'; the most is " + MAX_BIDS_PER_PROSUMER));
            }
            checkOverlaps(bids, own, faults);
        });
        return faults;
    }

    private static void checkTimes(StandingBid bid, String place, Instant now, List<Fault> faults) {
        if (bid.start().isBefore(now.minus(HORIZON))) {
            faults.add(new Fault(place + ".start", "is more than " + HORIZON.toDays() + " days ago"));
        }
        if (!bid.end().isAfter(now)) {
            faults.add(new Fault(place + ".end", "is in the past; the market's time is " + now));
        } else if (bid.end().isAfter(now.plus(HORIZON))) {
            faults.add(new Fault(place + ".end", "is more than " + HORIZON.toDays() + " days ahead"));
        }
        if (Duration.between(bid.start(), bid.end()).compareTo(MIN_INTERVAL) < 0) {
            faults.add(new Fault(place + ".end", "must be at least 5 minutes after start, or it covers no interval"));
        }
    }

    private static void checkOverlaps(List<StandingBid> bids, List<Integer> own, List<Fault> faults) {
        own.sort(Comparator.comparing(k -> bids.get(k).start()));
        int longest = own.get(0);
        for (int k : own.subList(1, own.size())) {
            if (bids.get(k).start().isBefore(bids.get(longest).end())) {
                faults.add(new Fault(place(k), "overlaps " + place(longest) + " of the same prosumer"));
            }
            if (bids.get(k).end().isAfter(bids.get(longest).end())) {
                longest = k;
            }
        }
    }

    private static String place(int index) {
        return "bids[" + index + "]";
    }
}
