package org.commonwatt.cli.scenario;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Interval;

/** The checked intervals of a profiles.csv, in order of time. They stay on disk until one is asked for. */
public final class Profiles {
    private static final long QUIET_NANOS = Duration.ofSeconds(5).toNanos();

    private final Scenario base;
    private final IntervalGrid grid;
    private final SortedRowFile rows;
    private final long rowsPerInterval;

    Profiles(Scenario base, IntervalGrid grid, SortedRowFile rows, long rowsPerInterval) {
        this.base = base;
        this.grid = grid;
        this.rows = rows;
        this.rowsPerInterval = rowsPerInterval;
    }

    /** A time as results and messages give it: local, with its offset. */
    public static String text(Instant instant, ZoneId zone) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone));
    }

    /** The scenario with the values of prosumers.csv. */
    public Scenario base() {
        return base;
    }

    public int size() {
        return Math.toIntExact(rows.size() / rowsPerInterval);
    }

    public Interval interval(int index) {
        long first = index * rowsPerInterval;
        return grid.holding(
                Instant.ofEpochSecond(rows.rows(first, first + 1).next().epochSecond()));
    }

    /** From the first interval's start to the last one's end. */
    public Interval span() {
        return new Interval(interval(0).start(), interval(size() - 1).end());
    }

    public Scenario at(int index) {
        List<Prosumer> all = new ArrayList<>(base.prosumers());
        for (SortedRowFile.Cursor cursor = rows.rows(index * rowsPerInterval, (index + 1) * rowsPerInterval);
                cursor.hasNext(); ) {
            SortedRowFile.Entry row = cursor.next();
            all.set(row.prosumer(), with(all.get(row.prosumer()), row.demandKw(), row.maxGenerationKw()));
        }
        Map<String, List<Prosumer>> members = new LinkedHashMap<>();
        int from = 0;
        for (Map.Entry<String, List<Prosumer>> community : base.members().entrySet()) {
            int to = from + community.getValue().size();
            members.put(community.getKey(), List.copyOf(all.subList(from, to)));
            from = to;
        }
        Interval interval = interval(index);
        return new Scenario(
                base.name(),
                base.currency(),
                (int) Duration.between(interval.start(), interval.end()).toMinutes(),
                base.timeZone(),
                base.market(),
                Collections.unmodifiableMap(members),
                base.defaultedElasticities(),
                base.prices().during(interval, base.timeZone()));
    }

    /** Hands over each interval, and tells {@code progress} after each tenth of them, or sooner if they are slow. */
    public void forEach(Consumer<String> progress, BiConsumer<Interval, Scenario> action) {
        int size = size();
        long toldNanos = System.nanoTime();
        for (int done = 1; done <= size; done++) {
            Interval interval = interval(done - 1);
            action.accept(interval, at(done - 1));
            if (done * 10L / size > (done - 1) * 10L / size || System.nanoTime() - toldNanos > QUIET_NANOS) {
                toldNanos = System.nanoTime();
                progress.accept(String.format(
                        Locale.ROOT, "  interval %,d of %,d: %s", done, size, text(interval.start(), base.timeZone())));
            }
        }
    }

    static Prosumer with(Prosumer p, double demandKw, double maxGenerationKw) {
        return new Prosumer(
                p.id(),
                demandKw,
                p.minGenerationKw(),
                maxGenerationKw,
                p.costLinear(),
                p.costQuadratic(),
                p.maxShareKw());
    }

    void close() {
        rows.close();
    }
}
