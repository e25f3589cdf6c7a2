package org.commonwatt.wam.settlement;

import java.time.Instant;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.wam.settlement.internal.MeteringPoint;
import org.commonwatt.wam.settlement.internal.MeteringPoint.Direction;

/**
 * A row of {@code metering_point}. Times are seconds since the epoch.
 *
 * @param joining the member's row of {@code membership}
 */
record HeldPoint(
        long id,
        String point,
        String community,
        String prosumer,
        long joining,
        Direction direction,
        long from,
        long to) {
    static final long BEGINNING = 0;
    static final long NO_END = Instant.parse("9999-01-01T00:00:00Z").getEpochSecond();

    boolean measures(Channel channel) {
        return direction == Direction.BOTH || (direction == Direction.IMPORT) == (channel.metered() == Channel.IMPORT);
    }

    boolean overlaps(long start, long end) {
        return from < end && to > start;
    }

    MeteringPoint view() {
        return new MeteringPoint(
                id,
                prosumer,
                point,
                direction,
                from == BEGINNING ? null : Instant.ofEpochSecond(from),
                to == NO_END ? null : Instant.ofEpochSecond(to));
    }
}
