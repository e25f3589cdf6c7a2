package org.commonwatt.cli.settle.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.market.Interval;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TableWriter;

/** All that keeps a settlement from being whole. Consecutive intervals with the same problem form one stretch. */
public final class Problems {
    private static final int MAX_PRINTED = 3;

    private final ZoneId zone;
    private final Map<Kind, List<Stretch>> stretches = new EnumMap<>(Kind.class);

    /** A kind of problem, with what follows from it. */
    public enum Kind {
        NOT_BILLED("Intervals that could not be billed, and are in no total"),
        NOT_CLEARED("Forecasts that did not clear, so that there are no awards"),
        UNKNOWN_MEMBER("Readings of ids that are not in prosumers.csv, which are not billed"),
        NO_READINGS("Members without readings"),
        MISSING_READINGS("Missing readings, which are never taken as zero"),
        MISSING_ALLOCATION("Readings without a shared import and export, of which nothing is shared"),
        UNBALANCED_ALLOCATION("Allocations that do not balance");

        private final String heading;

        Kind(String heading) {
            this.heading = heading;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private record Stretch(String prosumer, Interval span, int intervals, String detail) {}

    Problems(ZoneId zone) {
        this.zone = zone;
    }

    void add(Kind kind, String prosumer, Interval interval, String detail) {
        add(kind, prosumer, interval, 1, detail);
    }

    /** {@code prosumer} is empty for a problem of the whole market. */
    public void add(Kind kind, String prosumer, Interval span, int intervals, String detail) {
        List<Stretch> own = stretches.computeIfAbsent(kind, first -> new ArrayList<>());
        Stretch last = own.isEmpty() ? null : own.get(own.size() - 1);
        if (last != null
                && last.prosumer().equals(prosumer)
                && last.detail().equals(detail)
                && last.span().end().equals(span.start())) {
            own.set(
                    own.size() - 1,
                    new Stretch(
                            prosumer,
                            new Interval(last.span().start(), span.end()),
                            last.intervals() + intervals,
                            detail));
        } else {
            own.add(new Stretch(prosumer, span, intervals, detail));
        }
    }

    /** Records it if an interval's profile did not clear. */
    public void noteClearing(Interval interval, Result result) {
        if (!result.cleared()) {
            add(
                    Kind.NOT_CLEARED,
                    "",
                    interval,
                    result.outcome().status() + ": " + result.outcome().reason());
        }
    }

    boolean has(Kind kind) {
        return stretches.containsKey(kind);
    }

    /** How many intervals lack a member's readings, by member. */
    Map<String, Integer> missingIntervals() {
        return Stream.of(Kind.NO_READINGS, Kind.MISSING_READINGS)
                .flatMap(kind -> stretches.getOrDefault(kind, List.of()).stream())
                .collect(Collectors.toMap(Stretch::prosumer, Stretch::intervals, Integer::sum));
    }

    void write(Path file) throws IOException {
        try (TableWriter table = TableWriter.create(file, "problem", "prosumer", "from", "to", "intervals", "detail")) {
            stretches.forEach((kind, own) -> own.forEach(one -> table.row(
                    kind,
                    one.prosumer(),
                    Profiles.text(one.span().start(), zone),
                    Profiles.text(one.span().end(), zone),
                    one.intervals() == 0 ? null : one.intervals(),
                    one.detail())));
        }
    }

    /** The first few of each kind, for the terminal. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        stretches.forEach((kind, own) -> {
            lines.addAll(List.of("", kind.heading + ":"));
            own.stream().limit(MAX_PRINTED).map(this::line).forEach(lines::add);
            if (own.size() > MAX_PRINTED) {
                lines.add(String.format(
                        Locale.ROOT, "  and %,d more; problems.csv in --out lists them all", own.size() - MAX_PRINTED));
            }
        });
        return lines;
    }

    private String line(Stretch one) {
        return "  " + (one.prosumer().isEmpty() ? "" : FaultList.quote(one.prosumer()) + ", ")
                + Profiles.text(one.span().start(), zone) + " to "
                + Profiles.text(one.span().end(), zone)
                + (one.detail().isEmpty() ? "" : ": " + one.detail());
    }
}
