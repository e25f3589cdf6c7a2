package org.commonwatt.cli.scenario;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;

/** Reads profiles.csv and checks all of it. What it keeps in memory depends on the number of prosumers alone. */
final class ProfileTable {
    static final Column TIME = Column.time("time");
    private static final Column PROSUMER = Column.text("prosumer");
    private static final Column DEMAND = Column.number("demand_kw");
    private static final Column MAX_GENERATION = Column.number("max_generation_kw");
    private static final List<Column> COLUMNS = List.of(TIME, PROSUMER, DEMAND, MAX_GENERATION);
    private static final Pattern HAS_OFFSET =
            Pattern.compile("(?i).*(\\d ?Z|UTC|GMT|(:\\d\\d|T\\d+)[\\d.,]* ?([AP]M ?)?[-+]\\d).*|\\d{9,10}|\\d{13}");

    private final InputFile file;
    private final Scenario scenario;
    private final List<Prosumer> prosumers;
    private final IntervalGrid grid;
    private final Map<String, Series> series = new LinkedHashMap<>();
    private final Set<String> unknown = new HashSet<>();
    private final FaultList faults = new FaultList();
    private boolean everyRowPlaced = true;

    /** The order in which one prosumer's rows come. */
    private static final class Series {
        private final int index;
        private @Nullable Instant last;
        private boolean rose;
        private boolean fell;
        private long repeatedHourLine;

        Series(int index) {
            this.index = index;
        }
    }

    private ProfileTable(InputFile file, Scenario scenario) {
        this.file = file;
        this.scenario = scenario;
        prosumers = scenario.prosumers();
        grid = new IntervalGrid(scenario.intervalMinutes(), scenario.timeZone());
        prosumers.forEach(prosumer -> series.put(prosumer.id(), new Series(series.size())));
    }

    static Profiles read(InputFile file, TableOptions options, Scenario scenario) {
        SortedRowFile spill = new SortedRowFile();
        try {
            return new ProfileTable(file, scenario).read(options, spill);
        } catch (RuntimeException e) {
            spill.close();
            throw e;
        }
    }

    /** The faults that can be found although the other files have some. */
    static void checkCells(InputFile file, TableOptions options, FaultList faults) {
        TableReader.read(file, COLUMNS, options.inZone(ZoneOffset.UTC), faults, row -> {
            row.time(TIME, "");
            row.text(PROSUMER);
            row.number(DEMAND);
            row.number(MAX_GENERATION);
        });
    }

    private Profiles read(TableOptions options, SortedRowFile spill) {
        if (!grid.exists()) {
            throw new BadInputException(
                    file.name(), "needs intervalMinutes under a day or of whole days, not " + grid.minutes());
        }
        boolean whole = TableReader.read(file, COLUMNS, options.inZone(grid.zone()), faults, row -> add(row, spill));
        series.forEach(this::checkOrder);
        whole &= everyRowPlaced;
        if (whole && spill.size() == 0) {
            faults.add(file.name(), "has a header but no rows");
        }
        spill.sort();
        BitSet profiled = new BitSet();
        series.values().forEach(one -> profiled.set(one.index, one.last != null));
        // A row that could not be placed would be reported again, as missing.
        new ProfileCheck(file, prosumers, grid, faults).check(spill, whole ? profiled : new BitSet());
        faults.throwIfAny();
        Profiles profiles = new Profiles(scenario, grid, spill, profiled.cardinality());
        // Tariffs have no gaps and no end, so only the first interval can lack a price.
        scenario.prices().during(profiles.interval(0), grid.zone());
        return profiles;
    }

    private void add(Row row, SortedRowFile spill) {
        String id = row.text(PROSUMER);
        Series known = series.get(id);
        if (known == null && unknown.add(id)) {
            String hint = series.keySet().stream()
                    .filter(id::equalsIgnoreCase)
                    .findFirst()
                    .map(meant -> "; did you mean " + FaultList.quote(meant) + "?")
                    .orElse("");
            row.fault(PROSUMER, "there is no prosumer " + FaultList.quote(id) + " in prosumers.csv" + hint);
        }
        Instant time = start(row, id);
        double demandKw = row.number(DEMAND);
        double maxGenerationKw = row.number(MAX_GENERATION);
        if (known == null || time == null) {
            everyRowPlaced = false;
            return;
        }
        for (Fault fault : Profiles.with(prosumers.get(known.index), demandKw, maxGenerationKw)
                .faults()) {
            row.fault(fault.place().equals("demandKw") ? DEMAND : MAX_GENERATION, fault.cause());
        }
        known.rose |= known.last != null && time.isAfter(known.last);
        known.fell |= known.last != null && time.isBefore(known.last);
        known.last = time;
        if (grid.zone().getRules().getTransition(LocalDateTime.ofInstant(time, grid.zone())) != null
                && !HAS_OFFSET.matcher(row.text(TIME)).matches()) {
            known.repeatedHourLine = row.line();
        }
        spill.add(new SortedRowFile.Entry(time.getEpochSecond(), known.index, row.line(), demandKw, maxGenerationKw));
    }

    private @Nullable Instant start(Row row, String prosumer) {
        Instant time = row.time(TIME, prosumer);
        if (time == null) {
            return null;
        }
        Instant start = grid.holding(time).start();
        if (start.equals(time)) {
            return time;
        }
        row.fault(
                TIME,
                FaultList.quote(row.text(TIME)) + " is not the start of an interval of " + grid.minutes()
                        + " minutes (intervalMinutes); the one that holds it starts at "
                        + Profiles.text(start, grid.zone()));
        return null;
    }

    /** Only the order of the rows tells the two passes of a repeated hour apart. */
    private void checkOrder(String id, Series one) {
        if (one.repeatedHourLine > 0 && one.rose && one.fell) {
            everyRowPlaced = false;
            faults.addIfFirst(
                    file.place(one.repeatedHourLine, TIME),
                    "is in the hour that " + grid.zone() + " repeats, and the rows of " + FaultList.quote(id)
                            + " are not in order of time; sort them, or give offsets from UTC in that hour");
        }
    }
}
