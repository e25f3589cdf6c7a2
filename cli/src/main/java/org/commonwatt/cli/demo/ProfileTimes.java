package org.commonwatt.cli.demo;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.history.ClearingSummary;
import org.commonwatt.wam.registry.Schedule;
import tools.jackson.databind.JsonNode;

/**
 * Places the profiles' intervals in the live market's time.
 *
 * @param shiftWeeks how much later they are cleared than profiles.csv says; negative for earlier
 */
record ProfileTimes(Profiles profiles, int shiftWeeks) {
    private static final Duration WEEK = Duration.ofDays(7);
    private static final int MAX_WEEKS = 5000;

    /** An interval clears only once, so this takes the nearest weeks that are free, and earlier ones if it can. */
    static ProfileTimes free(Profiles profiles, WamApi wam) {
        Interval span = profiles.span();
        Set<Integer> taken = new HashSet<>();
        JsonNode page = wam.get("/clearings?limit=1000");
        while (true) {
            for (JsonNode item : page.get("items")) {
                ClearingSummary other = WamApi.as(item, ClearingSummary.class);
                long after = Duration.between(span.end(), other.intervalStart()).toSeconds();
                long before =
                        Duration.between(span.start(), other.intervalEnd()).toSeconds();
                for (long w = Math.floorDiv(after, WEEK.toSeconds()) + 1; w * WEEK.toSeconds() < before; w++) {
                    taken.add((int) w);
                }
            }
            if (!page.hasNonNull("next")) {
                break;
            }
            page = wam.get("/clearings?limit=1000&cursor="
                    + WamApi.encode(page.get("next").asString()));
        }
        return IntStream.rangeClosed(0, 2 * MAX_WEEKS)
                .map(n -> n <= MAX_WEEKS ? -n : n - MAX_WEEKS)
                .filter(weeks -> !taken.contains(weeks))
                .mapToObj(weeks -> new ProfileTimes(profiles, weeks))
                .filter(ProfileTimes::onGrid)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "--data", "holds clearings for the profiles' intervals already; choose another folder"));
    }

    private boolean onGrid() {
        Scenario base = profiles.base();
        Schedule schedule = new Schedule(base.intervalMinutes(), null, null, null);
        return IntStream.range(0, profiles.size())
                .mapToObj(index -> live(profiles.interval(index)))
                .allMatch(one -> one.start().getEpochSecond() >= 0
                        && schedule.intervalAt(one.start(), base.timeZone()).equals(one));
    }

    Interval live(Interval written) {
        Duration shift = WEEK.multipliedBy(shiftWeeks);
        return new Interval(written.start().plus(shift), written.end().plus(shift));
    }

    /** The profiles' interval that is cleared at {@code start}. At any other time they repeat, end to end. */
    int indexAt(Instant start) {
        int low = 0;
        int high = profiles.size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = live(profiles.interval(middle)).start().compareTo(start);
            if (order == 0) {
                return middle;
            }
            low = order < 0 ? middle + 1 : low;
            high = order > 0 ? middle - 1 : high;
        }
        ZoneId zone = profiles.base().timeZone();
        long minutes = Duration.between(profiles.interval(0).start(), start).toMinutes();
        // Keeps the time of day where the clocks have changed since, so that the sun still shines at noon.
        int clockMinutes = (zone.getRules().getOffset(start).getTotalSeconds()
                        - zone.getRules()
                                .getOffset(profiles.interval(0).start())
                                .getTotalSeconds())
                / 60;
        return Math.floorMod(
                Math.floorDiv(minutes + clockMinutes, profiles.base().intervalMinutes()), profiles.size());
    }
}
