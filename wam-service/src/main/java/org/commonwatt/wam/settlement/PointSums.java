package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.meter.internal.MeterValue;

/**
 * One member's readings around a period, as the sums of its metering points'. Where a point that the member holds has
 * no value, the member has none, so that a part is never billed as the whole.
 */
final class PointSums {
    /** A changed value reaches an hour past the period, a sum that holds it another, and a stored sum a third. */
    private static final long HOUR = MeterReading.MAX_SECONDS;

    private final String prosumer;
    private final List<HeldPoint> held;
    private final long from;
    private final long to;
    private final Map<String, List<MeterRun>> runs;
    private final List<MeterReading> sums = new ArrayList<>();
    private final List<MeterReading> withdrawn = new ArrayList<>();
    private final Set<String> lacking = new TreeSet<>();
    private long firstLack = Long.MAX_VALUE;
    private long lastLack;

    /** {@code former} are the member's points as they were held before a change, if there was one. */
    PointSums(
            RunTable table,
            String community,
            String prosumer,
            List<HeldPoint> held,
            List<HeldPoint> former,
            long from,
            long to) {
        this.prosumer = prosumer;
        this.held = held;
        this.from = from;
        this.to = to;
        List<HeldPoint> all =
                Stream.concat(held.stream(), former.stream()).distinct().toList();
        runs = table.between(
                community,
                all.stream().map(HeldPoint::point).toList(),
                MeterRun.dayOf(from - 5 * HOUR),
                MeterRun.dayOf(to + 5 * HOUR));
        for (Channel channel : Channel.ALL) {
            addUp(channel);
            all.forEach(point -> withdraw(point, channel));
        }
        sums.sort(Comparator.comparingLong(MeterReading::start));
        withdrawn.sort(Comparator.comparingLong(MeterReading::start));
    }

    static List<String> membersWithChanges(List<HeldPoint> before, List<HeldPoint> after) {
        Set<HeldPoint> kept = new HashSet<>(before);
        kept.retainAll(new HashSet<>(after));
        return Stream.concat(before.stream(), after.stream())
                .filter(one -> !kept.contains(one))
                .map(HeldPoint::prosumer)
                .distinct()
                .sorted()
                .toList();
    }

    ReadingUpload.Member member() {
        return new ReadingUpload.Member(prosumer, sums, k -> place(), withdrawn);
    }

    /** Says which points' readings are still to come, if the member is incomplete within the period. */
    Optional<String> note() {
        return lacking.isEmpty()
                ? Optional.empty()
                : Optional.of("'" + prosumer + "' is incomplete between " + Instant.ofEpochSecond(firstLack) + " and "
                        + Instant.ofEpochSecond(lastLack) + ", where readings are missing for "
                        + String.join(", ", lacking) + ".");
    }

    private void addUp(Channel channel) {
        List<MeterValue.Term> terms = held.stream()
                .filter(point -> point.measures(channel))
                .map(point -> new MeterValue.Term(point.from(), point.to(), values(point, channel)))
                .toList();
        for (MeterValue sum : MeterValue.sum(terms)) {
            if (sum.end() - sum.start() > HOUR) {
                throw new BadInputException(
                        place(),
                        "their readings from " + Instant.ofEpochSecond(sum.start())
                                + " on have no common end within an hour; is one file's time zone wrong?");
            }
            if (sum.isKnown() && sum.end() > from - 3 * HOUR && sum.start() < to + 3 * HOUR) {
                boolean oneWay = held.stream()
                        .noneMatch(
                                point -> point.overlaps(sum.start(), sum.end()) && point.measures(channel.opposite()));
                sums.add(reading(sum, channel, oneWay));
            }
        }
        if (channel == channel.metered()) {
            held.stream().filter(point -> point.measures(channel)).forEach(point -> findLack(point, channel));
        }
    }

    /** Whatever is stored for the time of a point's value gives way to the sum, or to nothing. */
    private void withdraw(HeldPoint point, Channel channel) {
        if (point.measures(channel)) {
            values(point, channel).stream()
                    .filter(value -> value.end() > from - HOUR && value.start() < to + HOUR)
                    .forEach(value -> withdrawn.add(reading(value, channel, !point.measures(channel.opposite()))));
        }
    }

    private void findLack(HeldPoint point, Channel channel) {
        long reached = Math.max(from, point.from());
        long end = Math.min(to, point.to());
        for (MeterValue value : values(point, channel)) {
            lack(point, channel, reached, Math.min(value.start(), end));
            reached = Math.max(reached, value.end());
        }
        lack(point, channel, reached, end);
    }

    private void lack(HeldPoint point, Channel channel, long start, long end) {
        if (start < end) {
            lacking.add("the " + channel.words() + " of '" + point.point() + "'");
            firstLack = Math.min(firstLack, start);
            lastLack = Math.max(lastLack, end);
        }
    }

    /** Those of the time for which the point is held, in order. */
    private List<MeterValue> values(HeldPoint point, Channel channel) {
        return runs.getOrDefault(point.point(), List.of()).stream()
                .filter(run -> run.channel == channel)
                .flatMap(run -> run.values().stream())
                .filter(value -> point.from() < point.to() && point.overlaps(value.start(), value.end()))
                .map(value -> new MeterValue(value.start(), value.end(), value.microKwh(), value.estimated(), 0)
                        .within(point.from(), point.to()))
                .sorted(Comparator.comparingLong(MeterValue::start))
                .toList();
    }

    private MeterReading reading(MeterValue value, Channel channel, boolean oppositeIsZero) {
        return MeterReading.of(
                        prosumer,
                        value.start(),
                        value.end(),
                        one -> one == channel
                                ? value.microKwh()
                                : oppositeIsZero && one == channel.opposite() ? 0 : MeterReading.UNKNOWN)
                .withEstimated(value.estimated());
    }

    private String place() {
        return "the metering points of '" + prosumer + "'";
    }
}
