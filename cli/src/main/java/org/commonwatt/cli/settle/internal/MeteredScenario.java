package org.commonwatt.cli.settle.internal;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.NamedTariff;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.meter.internal.MeterOptions;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wam.registry.Schedule;

/** A scenario with its readings. Closing it frees the profiles' temporary file. */
public final class MeteredScenario implements AutoCloseable {
    private static final int DAY_MINUTES = 24 * 60;
    private static final int MAX_YEARS = 10;

    private final ScenarioFolder folder;
    private final Map<String, MeterSeries> readings;
    private final List<Interval> intervals = new ArrayList<>();

    private MeteredScenario(ScenarioFolder folder, Map<String, MeterSeries> readings, InputFile file, Basis basis) {
        this.folder = folder;
        this.readings = readings;
        if (scenario().intervalMinutes() >= DAY_MINUTES) {
            throw new BadInputException(
                    "market.json, intervalMinutes",
                    "readings are billed in intervals of less than a day, not "
                            + scenario().intervalMinutes() + " minutes");
        }
        listIntervals(file);
        if (basis == Basis.ALLOCATED && !hasAllocations()) {
            throw new BadInputException(
                    file.name(),
                    "has no shared import and export, which the basis allocated bills; add the columns"
                            + " shared_import_kwh and shared_export_kwh");
        }
    }

    /** Reads and checks all of a folder that is to be billed on {@code basis}. */
    public static MeteredScenario open(Path path, TableOptions tables, MeterOptions meters, Basis basis) {
        InputFile file = ScenarioReader.readings(path)
                .orElseThrow(() -> new BadInputException(
                        path.resolve("readings.csv").toString(),
                        "is missing, and bills are made from it" + new ScenarioListing(path).hintFor("readings.csv")));
        Map<String, MeterSeries> readings = new LinkedHashMap<>();
        Function<ZoneId, Set<String>> read = zone -> {
            if (readings.isEmpty()) {
                readings.putAll(MeterFile.series(file, meters, zone));
            }
            return readings.keySet();
        };
        ScenarioFolder folder = ScenarioReader.openMetered(path, tables, read);
        try {
            if (read.apply(folder.scenario().timeZone()).isEmpty()) {
                throw new BadInputException(file.name(), "has no readings");
            }
            return new MeteredScenario(folder, readings, file, basis);
        } catch (RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    /** Also refuses a reading from before its member's tariff begins. */
    private void listIntervals(InputFile file) {
        ZoneId zone = scenario().timeZone();
        Schedule grid = new Schedule(scenario().intervalMinutes(), null, null, null);
        NavigableSet<Instant> ends = new TreeSet<>();
        for (Prosumer member : scenario().prosumers()) {
            Interval span = readingsOf(member.id()).span();
            if (span != null) {
                ends.addAll(List.of(span.start(), span.end()));
                NamedTariff tariff = scenario().prices().namedTariffOf(member.id());
                if (tariff != null) {
                    tariff.during(grid.intervalAt(span.start(), zone), zone);
                }
            }
        }
        if (ends.isEmpty()) {
            throw new BadInputException(
                    file.name(),
                    "has no reading with a value for any member; its first id is "
                            + FaultList.quote(readings.keySet().iterator().next()));
        }
        Profiles profiles = folder.profiles();
        if (profiles != null) {
            ends.addAll(List.of(profiles.span().start(), profiles.span().end()));
        }
        if (ends.first().atZone(zone).plusYears(MAX_YEARS).toInstant().isBefore(ends.last())) {
            throw new BadInputException(
                    file.name(),
                    "the period to bill runs from " + Profiles.text(ends.first(), zone) + " to "
                            + Profiles.text(ends.last(), zone) + ", which is over " + MAX_YEARS
                            + " years; is a date wrong?");
        }
        for (Instant time = ends.first(); time.isBefore(ends.last()); ) {
            Interval interval = grid.intervalAt(time, zone);
            intervals.add(interval);
            time = interval.end();
        }
    }

    public ScenarioFolder folder() {
        return folder;
    }

    public Scenario scenario() {
        return folder.scenario();
    }

    public MeterSeries readingsOf(String prosumer) {
        return readings.getOrDefault(prosumer, MeterSeries.EMPTY);
    }

    /** From the first interval of the members' readings or profiles to the last. */
    public Interval period() {
        return new Interval(
                intervals.get(0).start(), intervals.get(intervals.size() - 1).end());
    }

    List<Interval> intervals() {
        return intervals;
    }

    boolean hasAllocations() {
        return scenario().prosumers().stream()
                .map(member -> readingsOf(member.id()))
                .anyMatch(series -> Channel.SHARED.stream()
                        .anyMatch(one -> series.channel(one).size() > 0));
    }

    /** What the readings lack for a bill on {@code basis}, and those that are nobody's. */
    public Problems gaps(Basis basis) {
        Problems problems = new Problems(scenario().timeZone());
        Map<String, MeterSeries> unknown = new LinkedHashMap<>(readings);
        for (Prosumer member : scenario().prosumers()) {
            MeterSeries series = requireNonNullElse(unknown.remove(member.id()), MeterSeries.EMPTY);
            Problems.Kind missing = series.span() == null ? Problems.Kind.NO_READINGS : Problems.Kind.MISSING_READINGS;
            for (Interval interval : intervals) {
                if (series.metered(interval) == null) {
                    problems.add(missing, member.id(), interval, "");
                } else if (basis == Basis.ALLOCATED && series.allocated(interval) == null) {
                    problems.add(Problems.Kind.MISSING_ALLOCATION, member.id(), interval, "");
                }
            }
        }
        unknown.forEach((id, series) ->
                problems.add(Problems.Kind.UNKNOWN_MEMBER, id, requireNonNullElse(series.span(), period()), 0, ""));
        if (hasAllocations()) {
            intervals.forEach(interval -> checkBalance(interval, problems));
        }
        return problems;
    }

    private void checkBalance(Interval interval, Problems problems) {
        BigDecimal netKwh = Decimals.sum(scenario().prosumers().stream()
                .map(member -> readingsOf(member.id()))
                .filter(series -> series.metered(interval) != null)
                .flatMap(series -> Stream.ofNullable(series.allocated(interval)))
                .map(Metering::netKwh));
        if (netKwh.signum() != 0) {
            problems.add(
                    Problems.Kind.UNBALANCED_ALLOCATION,
                    "",
                    interval,
                    "shared export less shared import is "
                            + netKwh.stripTrailingZeros().toPlainString() + " kWh an interval");
        }
    }

    @Override
    public void close() {
        folder.close();
    }
}
