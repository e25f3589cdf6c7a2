package org.commonwatt.agent.home;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/**
 * A battery's account. It runs ahead of the clock, since an interval is booked when its outcome is known.
 *
 * @param chargeKwh at the end of the last move
 * @param moves the latest, oldest first
 * @param reading the last reading that was applied
 * @param usualPrice a running mean of its sharing prices, for a market without a utility
 */
record BatteryAccount(
        double chargeKwh,
        List<Move> moves,
        Battery.@Nullable Reading reading,
        @Nullable Double usualPrice) {
    private static final int MAX_MOVES = 100;
    private static final Duration MAX_LEAD = Duration.ofDays(1);
    private static final double PRICE_MEMORY_HOURS = 24;

    /** One interval's booking. Unless it {@code cleared}, the market may try that interval again. */
    record Move(Interval interval, double powerKw, double gainKwh, boolean cleared) {
        double hoursIn(Instant from, Instant to) {
            long seconds = Math.min(to.getEpochSecond(), interval.end().getEpochSecond())
                    - Math.max(from.getEpochSecond(), interval.start().getEpochSecond());
            return Math.max(0, seconds) / 3600.0;
        }
    }

    static BatteryAccount first(Battery battery) {
        return new BatteryAccount(
                Objects.requireNonNullElse(battery.firstChargeKwh(), battery.floorKwh()), List.of(), null, null);
    }

    /** The end of what is booked, or {@code otherwise} if nothing is. */
    Instant until(Instant otherwise) {
        return moves.isEmpty()
                ? otherwise
                : moves.get(moves.size() - 1).interval().end();
    }

    /** Its mean power over an interval that is booked already, in whole or part. */
    @Nullable
    Double bookedKw(Interval interval) {
        if (!until(interval.start()).isAfter(interval.start())) {
            return null;
        }
        return moves.stream()
                        .mapToDouble(move -> move.powerKw() * move.hoursIn(interval.start(), interval.end()))
                        .sum()
                / interval.hours();
    }

    /** Undoes the last move if it was booked for a failed clearing of this same interval. */
    BatteryAccount reopened(Interval interval) {
        Move last = moves.isEmpty() ? null : moves.get(moves.size() - 1);
        return last == null || last.cleared() || !last.interval().equals(interval)
                ? this
                : new BatteryAccount(
                        chargeKwh - last.gainKwh(), moves.subList(0, moves.size() - 1), reading, usualPrice);
    }

    /**
     * Undoes what is booked from an interval on, if the account has run more than a day ahead of both it and the clock.
     * That was a slip or a rehearsal, and the battery would otherwise rest until then.
     */
    BatteryAccount rewound(Interval interval, Instant now) {
        Instant present = interval.start().isAfter(now) ? interval.start() : now;
        if (!until(present).isAfter(present.plus(MAX_LEAD))) {
            return this;
        }
        List<Move> kept = moves.stream()
                .filter(move -> move.interval().start().isBefore(present))
                .toList();
        double undoneKwh =
                moves.stream().skip(kept.size()).mapToDouble(Move::gainKwh).sum();
        return new BatteryAccount(chargeKwh - undoneKwh, kept, reading, usualPrice);
    }

    /** Applies a new reading from no later than {@code time}, and adds what was booked for after it. */
    BatteryAccount corrected(Battery battery, Instant time) {
        Battery.Reading given = battery.reading();
        if (given == null
                || given.equals(reading)
                || given.time().isAfter(time)
                || (moves.size() == MAX_MOVES
                        && given.time().isBefore(moves.get(0).interval().start()))) {
            return new BatteryAccount(battery.boundedKwh(chargeKwh), moves, reading, usualPrice);
        }
        double kwh = given.chargeKwh();
        for (Move move : moves) {
            kwh = battery.boundedKwh(kwh
                    + move.gainKwh()
                            * move.hoursIn(given.time(), Instant.MAX)
                            / move.interval().hours());
        }
        return new BatteryAccount(kwh, moves, given, usualPrice);
    }

    /** Books an interval, unless it is booked already. */
    BatteryAccount after(
            Battery battery, Interval interval, double powerKw, boolean cleared, @Nullable Double sharingPrice) {
        if (bookedKw(interval) != null) {
            return this;
        }
        double nextKwh = battery.boundedKwh(chargeKwh + battery.gainKwh(powerKw, interval.hours()));
        List<Move> more = new ArrayList<>(moves.subList(Math.max(0, moves.size() + 1 - MAX_MOVES), moves.size()));
        more.add(new Move(interval, powerKw, nextKwh - chargeKwh, cleared));
        Double price = usualPrice;
        if (sharingPrice != null) {
            double before = price == null ? sharingPrice : price;
            price = before + (sharingPrice - before) * Math.min(1, interval.hours() / PRICE_MEMORY_HOURS);
        }
        return new BatteryAccount(nextKwh, more, reading, price);
    }
}
