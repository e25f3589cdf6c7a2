package org.commonwatt.meter.internal;

import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * What a place in a file says of one period, in the units of {@link MeterReading}.
 *
 * @param estimated a bit for each channel, by its ordinal, whose value was not measured
 */
@SuppressWarnings("EnumOrdinal") // The bits are never stored.
record MeterEntry(
        long line,
        long start,
        long end,
        long imported,
        long exported,
        long sharedImport,
        long sharedExport,
        int estimated) {
    /** One channel's value, which is {@link MeterReading#UNKNOWN} if the file marks it as missing. */
    static MeterEntry of(long line, long start, long end, Channel channel, long microKwh, boolean estimated) {
        return of(line, start, end, one -> one == channel ? microKwh : MeterReading.UNKNOWN, one -> estimated);
    }

    static MeterEntry of(
            long line, long start, long end, ToLongFunction<Channel> microKwh, Predicate<Channel> estimated) {
        long[] values = new long[Channel.ALL.size()];
        int flags = 0;
        for (Channel channel : Channel.ALL) {
            int k = channel.ordinal();
            values[k] = microKwh.applyAsLong(channel);
            flags |= values[k] != MeterReading.UNKNOWN && estimated.test(channel) ? 1 << k : 0;
        }
        return new MeterEntry(line, start, end, values[0], values[1], values[2], values[3], flags);
    }

    long microKwh(Channel channel) {
        return switch (channel) {
            case IMPORT -> imported;
            case EXPORT -> exported;
            case SHARED_IMPORT -> sharedImport;
            case SHARED_EXPORT -> sharedExport;
        };
    }

    boolean has(Channel channel) {
        return microKwh(channel) != MeterReading.UNKNOWN;
    }

    boolean hasValue() {
        return has(Channel.IMPORT) || has(Channel.EXPORT) || has(Channel.SHARED_IMPORT) || has(Channel.SHARED_EXPORT);
    }

    boolean isEstimated(Channel channel) {
        return (estimated & 1 << channel.ordinal()) != 0;
    }

    /** Whether the other is of the same period, and has no other value for any channel. */
    boolean agreesWith(MeterEntry other) {
        return start == other.start
                && end == other.end
                && agree(imported, other.imported)
                && agree(exported, other.exported)
                && agree(sharedImport, other.sharedImport)
                && agree(sharedExport, other.sharedExport);
    }

    private static boolean agree(long one, long other) {
        return one == other || one == MeterReading.UNKNOWN || other == MeterReading.UNKNOWN;
    }

    /** Whether the other, which agrees with this, has values and adds none, or is as blank as this. */
    boolean isRepeatedBy(MeterEntry other) {
        for (Channel channel : Channel.ALL) {
            if (other.has(channel) && !has(channel)) {
                return false;
            }
        }
        return hasValue() == other.hasValue();
    }

    /** With the values that only the other has. */
    MeterEntry with(MeterEntry other) {
        return of(
                hasValue() ? line : other.line,
                start,
                end,
                channel -> (has(channel) ? this : other).microKwh(channel),
                channel -> (has(channel) ? this : other).isEstimated(channel));
    }
}
