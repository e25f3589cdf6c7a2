package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.Understood.ColumnUse;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** Gathers what files of a standard format hold: each metering point's registers, and what was used or passed over. */
final class PointRegisters {
    private static final int MAX_LISTED = 100;

    final FaultList faults = new FaultList();
    final Set<String> notes = new LinkedHashSet<>();
    final Set<String> units = new TreeSet<>();
    final Set<Channel> channels = EnumSet.noneOf(Channel.class);
    final Set<Long> lengths = new TreeSet<>();
    private final Map<String, Map<String, Register>> points = new LinkedHashMap<>();
    private final Map<String, ColumnUse> used = new LinkedHashMap<>();
    private final Map<String, ColumnUse> passedOver = new LinkedHashMap<>();
    private final InputFile file;
    private final int maxRows;
    private long values;

    PointRegisters(InputFile file, int maxRows) {
        this.file = file;
        this.maxRows = maxRows;
    }

    void add(String point, String name, Channel channel, MeterValue value, Register.Origin origin) {
        count(++values);
        channels.add(channel);
        lengths.add(value.end() - value.start());
        points.computeIfAbsent(point, id -> new LinkedHashMap<>())
                .computeIfAbsent(name, id -> {
                    list(used, point + " " + name, channel.words());
                    return new Register(channel);
                })
                .add(value, origin);
    }

    /** Refuses a file with more values than the most rows of a table hold in two directions. */
    void count(long soFar) {
        if (soFar > 2L * maxRows) {
            throw new BadInputException(file.name(), "has more than " + 2L * maxRows + " values; split it");
        }
    }

    void passOver(String name, String why) {
        list(passedOver, name, why);
    }

    private void list(Map<String, ColumnUse> list, String name, String meaning) {
        if (list.size() < MAX_LISTED) {
            list.putIfAbsent(name, new ColumnUse(used.size() + passedOver.size() + 1, name, meaning));
        } else if (!list.containsKey(name)) {
            notes.add("Only the first " + MAX_LISTED + " channels that were used or passed over are listed.");
        }
    }

    List<String> points() {
        return List.copyOf(points.keySet());
    }

    /** Leaves only one point in the report. */
    void select(String point) {
        used.clear();
        points.getOrDefault(point, Map.of())
                .forEach((name, register) ->
                        list(used, point + " " + name, register.channel().words()));
        points.keySet().stream()
                .filter(other -> !other.equals(point))
                .forEach(other -> passOver(other, "another metering point than the one asked for"));
    }

    List<ColumnUse> used() {
        return List.copyOf(used.values());
    }

    List<ColumnUse> passedOver() {
        return List.copyOf(passedOver.values());
    }

    /** Adds up a point's registers of each direction, and then lets go of them. */
    MeterSource.Meter meter(String point, @Nullable String prosumer, @Nullable String statedPoint) {
        Map<String, Register> registers = points.getOrDefault(point, Map.of());
        Set<Channel> own = EnumSet.noneOf(Channel.class);
        registers.values().forEach(register -> own.add(register.channel()));
        List<MeterEntry> entries = new ArrayList<>();
        for (Channel channel : own) {
            Map<String, MeterValue.Term> terms = new LinkedHashMap<>();
            registers.forEach((name, register) -> {
                if (register.channel() == channel) {
                    terms.put(name, register.term(faults));
                }
            });
            List<MeterValue> sums = MeterValue.sum(terms.values().stream()
                    .map(term -> untilExchange(term, terms.values()))
                    .toList());
            terms.forEach((name, term) -> {
                if ((term.from() > sums.get(0).start()
                                || term.to() < sums.get(sums.size() - 1).end())
                        && notes.size() < MAX_LISTED) {
                    notes.add(
                            point + " " + name + " has values only from " + Instant.ofEpochSecond(term.from()) + " to "
                                    + Instant.ofEpochSecond(term.to()) + ". At other times the " + channel.words()
                                    + " is that of the other registers.");
                }
            });
            sums.forEach(sum -> entries.add(
                    MeterEntry.of(sum.line(), sum.start(), sum.end(), channel, sum.microKwh(), sum.estimated())));
        }
        points.remove(point);
        return new MeterSource.Meter(prosumer, statedPoint, own, entries);
    }

    /** On the day on which one register takes over from another, each has nulls for the other's time. */
    private static MeterValue.Term untilExchange(MeterValue.Term term, Collection<MeterValue.Term> all) {
        long from = term.from();
        long to = term.to();
        LongSummaryStatistics own = knownTimes(term);
        for (MeterValue.Term other : all) {
            LongSummaryStatistics theirs = knownTimes(other);
            if (own.getCount() > 0 && theirs.getCount() > 0) {
                to = theirs.getMin() >= own.getMax() ? Math.min(to, theirs.getMin()) : to;
                from = theirs.getMax() <= own.getMin() ? Math.max(from, theirs.getMax()) : from;
            }
        }
        long first = from;
        long last = to;
        return new MeterValue.Term(
                first,
                last,
                term.values().stream()
                        .filter(value -> value.start() >= first && value.end() <= last)
                        .toList());
    }

    private static LongSummaryStatistics knownTimes(MeterValue.Term term) {
        return term.values().stream()
                .filter(MeterValue::isKnown)
                .flatMapToLong(value -> LongStream.of(value.start(), value.end()))
                .summaryStatistics();
    }

    /**
     * The energy of a value in Wh or, with {@code power}, in W, that is to be multiplied by a power of ten. Throws
     * {@link IllegalArgumentException} with the cause if no reading can have it.
     */
    static long microKwh(BigDecimal value, int powerOfTen, boolean power, long seconds) {
        BigDecimal kwh = value.scaleByPowerOfTen(powerOfTen - 3);
        MeterReading.energyFault(kwh).ifPresent(cause -> {
            throw new IllegalArgumentException(cause);
        });
        return MeterReading.toMicroKwh(
                power
                        ? kwh.multiply(BigDecimal.valueOf(seconds))
                                .divide(BigDecimal.valueOf(3600), MathContext.DECIMAL128)
                        : kwh);
    }
}
