package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.GreenButtonFeed.Entry;
import org.commonwatt.meter.internal.GreenButtonFeed.Sample;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** A usage point's readings of one ReadingType, whose numbers are those of the ESPI schema. */
final class GreenButtonSeries {
    private static final int WH = 72;
    private static final int W = 38;
    private static final int TAKEN = 1;
    private static final int NET = 4;
    private static final int FED_IN = 19;
    private static final int MAX_POWER_OF_TEN = 12;

    /** Unstated, and metered on the secondary or the primary side. */
    private static final Set<Long> ELECTRICITY = Set.of(0L, 1L, 2L, 26L);
    /** Unstated, and energy per interval. */
    private static final Set<Long> PER_INTERVAL = Set.of(0L, 4L);
    /** Unstated, average and normal; the others are maxima and the like. */
    private static final Set<Long> MEAN = Set.of(0L, 2L, 12L);

    private final InputFile file;
    private final Entry type;
    private final Register.Origin origin;
    private final boolean electric;
    private final @Nullable String netPositive;
    private final List<Sample> samples = new ArrayList<>();
    private long shortestSeconds = Long.MAX_VALUE;
    private long from = Long.MAX_VALUE;
    private long to = Long.MIN_VALUE;

    GreenButtonSeries(InputFile file, Entry type, boolean electric, @Nullable String netPositive) {
        this.file = file;
        this.type = type;
        origin = new Register.Origin(file, "", 0);
        this.electric = electric;
        this.netPositive = netPositive;
    }

    /** Readings without times of their own follow one another from their block's start. */
    void add(List<Sample> blocks) {
        long next = -1;
        for (Sample sample : blocks) {
            next = sample.first ? sample.blockStart : next;
            sample.start = sample.start < 0 ? next : sample.start;
            sample.seconds = sample.seconds < 0 ? type.code("intervalLength") : sample.seconds;
            next = sample.start < 0 ? -1 : sample.start + sample.seconds;
            shortestSeconds = Math.min(shortestSeconds, sample.seconds);
            from = Math.min(from, sample.start);
            to = Math.max(to, next);
            samples.add(sample);
        }
    }

    String name() {
        return "ReadingType on line " + type.line;
    }

    boolean isPower() {
        return type.code("uom") == W;
    }

    boolean isNet() {
        return flow() != TAKEN && flow() != FED_IN;
    }

    long shortestSeconds() {
        return shortestSeconds;
    }

    /** Readings of no stated direction are signed, and are of one direction if none is negative. */
    List<Channel> channels() {
        if (flow() == 0 && samples.stream().noneMatch(one -> one.value != null && one.value.signum() < 0)) {
            return List.of("export".equalsIgnoreCase(netPositive) ? Channel.EXPORT : Channel.IMPORT);
        }
        return isNet()
                ? List.of(Channel.IMPORT, Channel.EXPORT)
                : List.of(flow() == TAKEN ? Channel.IMPORT : Channel.EXPORT);
    }

    /** Whether this covers the other's time, as energy rather than power, by direction, or in shorter readings. */
    boolean isBetterThan(GreenButtonSeries other) {
        return from <= other.from
                && to >= other.to
                && ((!isPower() && other.isPower())
                        || (!isNet() && other.isNet())
                        || shortestSeconds < other.shortestSeconds);
    }

    @Nullable
    String whyUnfit() {
        if (!electric || !ELECTRICITY.contains(type.code("commodity"))) {
            return "not electricity";
        }
        if (type.code("uom") != WH && !isPower()) {
            return "in unit " + type.code("uom") + ", not in Wh (72) or W (38)";
        }
        if (!PER_INTERVAL.contains(type.code("accumulationBehaviour"))
                || (isPower() && !MEAN.contains(type.code("dataQualifier")))) {
            return "a running total, a peak or a momentary value";
        }
        if (flow() != 0 && flow() != NET && isNet()) {
            return "of flow direction " + flow() + ", not taken (1), fed in (19) or net (4)";
        }
        if (samples.isEmpty()) {
            return "without readings";
        }
        return shortestSeconds > MeterReading.MAX_SECONDS ? "in readings of more than 60 minutes" : null;
    }

    /** With {@code oneWay}, which counts one direction, net readings give only the other. */
    void addTo(PointRegisters registers, String point, @Nullable GreenButtonSeries oneWay) {
        if (flow() == 0 && netPositive == null) {
            throw new BadInputException(
                    file.place(type.line),
                    "this ReadingType has no flowDirection; give --direction import if its values were taken from"
                            + " the grid, or --direction export, or --net-positive if they have signs");
        }
        long power = type.code("powerOfTenMultiplier");
        if (power < -MAX_POWER_OF_TEN || power > MAX_POWER_OF_TEN) {
            throw new BadInputException(file.place(type.line), "no meter has a powerOfTenMultiplier of " + power);
        }
        registers.units.add((power == 3 ? "k" : power == -3 ? "m" : power == 0 ? "" : "10^" + power + " ")
                + (isPower() ? "W" : "Wh"));
        List<Channel> channels = channels();
        if (oneWay != null && channels.size() > 1) {
            addRest(registers, point, oneWay);
            return;
        }
        int sign = signOfImport();
        for (Sample sample : samples) {
            for (Channel channel : channels) {
                long value = microKwh(sample) * (channel == Channel.IMPORT ? sign : -sign);
                put(registers, point, channel, sample, channels.size() > 1 ? Math.max(0, value) : value);
            }
        }
    }

    /** Net is taken less fed in, so either of these gives the other. */
    private void addRest(PointRegisters registers, String point, GreenButtonSeries oneWay) {
        Map<Long, Sample> byStart = new HashMap<>();
        oneWay.samples.forEach(one -> byStart.put(one.start, one));
        Channel rest = oneWay.channels().get(0).opposite();
        int sign = signOfImport();
        int otherSign = oneWay.signOfImport();
        for (Sample sample : samples) {
            Sample other = byStart.get(sample.start);
            if (other != null && other.value != null && other.seconds == sample.seconds) {
                long restImport = sign * microKwh(sample) - otherSign * oneWay.microKwh(other);
                put(registers, point, rest, sample, rest == Channel.IMPORT ? restImport : -restImport);
            }
        }
    }

    /** Some utilities write all that is fed in as negative. */
    private int signOfImport() {
        if (flow() == FED_IN) {
            return samples.stream().anyMatch(one -> one.value != null && one.value.signum() > 0) ? -1 : 1;
        }
        return flow() == 0 && "export".equalsIgnoreCase(netPositive) ? -1 : 1;
    }

    private void put(PointRegisters registers, String point, Channel channel, Sample sample, long microKwh) {
        if (sample.value != null && microKwh < 0) {
            throw new BadInputException(file.place(sample.line), "gives a negative " + channel.words());
        }
        registers.add(
                point,
                channel == Channel.IMPORT ? "delivered" : "received",
                channel,
                new MeterValue(
                        sample.start,
                        sample.start + sample.seconds,
                        sample.value == null ? MeterReading.UNKNOWN : microKwh,
                        sample.estimated != null ? sample.estimated : type.estimatesByDefault(),
                        sample.line),
                origin);
    }

    /** With the value's own sign, and 0 if it has none. */
    private long microKwh(Sample sample) {
        String place = file.place(sample.line);
        if (sample.start < 0 || sample.seconds <= 0) {
            throw new BadInputException(place, "neither this reading nor its block and type give its start and length");
        }
        MeterReading.timeFault(
                        Instant.ofEpochSecond(sample.start), Instant.ofEpochSecond(sample.start + sample.seconds))
                .ifPresent(cause -> {
                    throw new BadInputException(place, cause);
                });
        BigDecimal value = sample.value == null ? BigDecimal.ZERO : sample.value;
        try {
            return value.signum()
                    * PointRegisters.microKwh(
                            value.abs(), (int) type.code("powerOfTenMultiplier"), isPower(), sample.seconds);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(place, String.valueOf(e.getMessage()));
        }
    }

    private long flow() {
        return type.code("flowDirection");
    }
}
