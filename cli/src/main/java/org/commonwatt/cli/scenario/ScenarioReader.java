package org.commonwatt.cli.scenario;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.internal.BusSpellings;
import org.commonwatt.cli.scenario.internal.NamedTariff;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.cli.scenario.internal.TariffTable;
import org.commonwatt.grid.internal.Connection;
import org.commonwatt.grid.internal.EnvelopeRules;
import org.commonwatt.grid.internal.MemberGrid;
import org.commonwatt.grid.internal.PowerGrid;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/** Reads a scenario folder, or throws {@link BadInputException} with the faults of all its files. */
public final class ScenarioReader {
    private static final String MARKET = "market.json";
    private static final String LINES = "lines.csv";
    private static final String COMMUNITIES = "communities.csv";
    private static final String PROSUMERS = "prosumers.csv";
    private static final String CONSTRAINTS = "constraints.csv";
    private static final String PROFILES = "profiles.csv";
    private static final String TARIFFS = "tariffs.csv";
    private static final String READINGS = "readings.csv";
    private static final List<String> REQUIRED = List.of(MARKET, COMMUNITIES, PROSUMERS);
    private static final List<String> ALL =
            List.of(MARKET, LINES, COMMUNITIES, PROSUMERS, CONSTRAINTS, PROFILES, TARIFFS);

    private ScenarioReader() {}

    /** For a caller that takes one interval, and so must refuse profiles. */
    public static Scenario read(Path folder, TableOptions options) {
        return read(folder, options, REQUIRED, ALL);
    }

    /** The scenario with its profiles, if it has any. */
    public static ScenarioFolder open(Path folder, TableOptions options) {
        FaultList faults = new FaultList();
        return open(find(folder, REQUIRED, ALL, faults), options, null, faults);
    }

    /**
     * A scenario to bill from its readings, which needs no {@code demand_kw}. Without a network it needs no
     * communities.csv, and with no profiles either it needs no prosumers.csv.
     *
     * @param metered given the market's time zone, the ids in the readings; asked only if there is no prosumers.csv
     */
    public static ScenarioFolder openMetered(Path folder, TableOptions options, Function<ZoneId, Set<String>> metered) {
        FaultList faults = new FaultList();
        Map<String, InputFile> files = find(folder, List.of(MARKET), ALL, faults);
        for (String[] need : new String[][] {
            {LINES, COMMUNITIES},
            {CONSTRAINTS, COMMUNITIES},
            {COMMUNITIES, PROSUMERS},
            {PROFILES, PROSUMERS},
            {TARIFFS, PROSUMERS}
        }) {
            if (files.containsKey(need[0]) && !files.containsKey(need[1])) {
                faults.addIfFirst(folder.resolve(need[1]).toString(), "is missing, and " + need[0] + " needs it");
            }
        }
        faults.throwIfAny();
        return open(files, options, metered, faults);
    }

    /** The prosumers of a scenario that was read without a fault, each at its bus of {@code grid}. */
    public static MemberGrid memberGrid(Path folder, PowerGrid grid, TableOptions options, boolean membersHoldVoltage) {
        FaultList faults = new FaultList();
        Map<String, InputFile> files = find(folder, List.of(MARKET, PROSUMERS), ALL, faults);
        faults.throwIfAny();
        EnvelopeRules rules = ConnectionReader.rules(requireNonNull(files.get(MARKET)), options, faults);
        List<Connection> connections =
                ConnectionReader.connections(requireNonNull(files.get(PROSUMERS)), grid, options, faults);
        faults.throwIfAny();
        return new MemberGrid(grid, connections, rules, membersHoldVoltage);
    }

    /** The scenario's meter file, if it has one. */
    public static Optional<InputFile> readings(Path folder) {
        FaultList faults = new FaultList();
        InputFile file =
                find(folder, List.of(MARKET), List.of(MARKET, READINGS), faults).get(READINGS);
        faults.throwIfAny();
        return Optional.ofNullable(file);
    }

    private static ScenarioFolder open(
            Map<String, InputFile> files,
            TableOptions options,
            @Nullable Function<ZoneId, Set<String>> metered,
            FaultList faults) {
        InputFile profiles = files.get(PROFILES);
        Scenario scenario;
        try {
            scenario = read(files, options, metered, faults);
        } catch (BadInputException e) {
            if (profiles != null) {
                ProfileTable.checkCells(profiles, options, faults);
                faults.throwIfAny();
            }
            throw e;
        }
        return new ScenarioFolder(scenario, profiles == null ? null : ProfileTable.read(profiles, options, scenario));
    }

    /** The market with its tariffs and charges, and no members. The prosumers' files are not opened, and need not exist. */
    public static Scenario readPublic(Path folder, TableOptions options) {
        return read(
                folder,
                options,
                List.of(MARKET, COMMUNITIES),
                List.of(MARKET, LINES, COMMUNITIES, CONSTRAINTS, TARIFFS));
    }

    private static Scenario read(Path folder, TableOptions options, List<String> required, List<String> wanted) {
        FaultList faults = new FaultList();
        Map<String, InputFile> files = find(folder, required, wanted, faults);
        InputFile profiles = files.get(PROFILES);
        if (profiles != null) {
            faults.add(
                    profiles.name(),
                    "this command takes one interval; move this file away to use the values of " + PROSUMERS
                            + ", or replay it with clear, compare or demo");
        }
        return read(files, options, null, faults);
    }

    private static Map<String, InputFile> find(
            Path folder, List<String> required, List<String> wanted, FaultList faults) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder.toString(),
                    (Files.exists(folder) ? "is a file" : "there is no such folder") + "; a scenario is a folder with "
                            + String.join(", ", required));
        }
        ScenarioListing listing = new ScenarioListing(folder);
        Map<String, InputFile> files = new HashMap<>();
        for (String name : wanted) {
            InputFile file = listing.find(name, faults);
            if (file != null) {
                files.put(name, file);
            } else if (required.contains(name)) {
                faults.add(
                        folder.resolve(name).toString(),
                        "is missing, and every scenario needs it" + listing.hintFor(name));
            }
        }
        return files;
    }

    /** The IEEE 123-bus market with 11,250 prosumers, which ships inside the program. */
    public static Scenario bundled() {
        Map<String, InputFile> files = new HashMap<>();
        for (String name : List.of(MARKET, LINES, COMMUNITIES, PROSUMERS)) {
            String resource = "/scenarios/ieee123/" + name;
            try (InputStream in = requireNonNull(ScenarioReader.class.getResourceAsStream(resource), resource)) {
                files.put(name, InputFile.of(resource, in.readAllBytes()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return read(files, TableOptions.DETECT, null, new FaultList());
    }

    private static Scenario read(
            Map<String, InputFile> files,
            TableOptions options,
            @Nullable Function<ZoneId, Set<String>> metered,
            FaultList faults) {
        Places places = new Places();
        MarketFile settings = MarketFile.read(files.get(MARKET), options, places, faults);
        MarketTables tables = new MarketTables(options, places, faults);
        List<Line> lines = tables.lines(files.get(LINES));
        Roster roster = metered != null && !files.containsKey(COMMUNITIES)
                ? Roster.open()
                : tables.communities(files.get(COMMUNITIES));
        if (metered != null && !files.containsKey(PROSUMERS)) {
            // Times can be read only in the right zone.
            faults.throwIfAny();
            metered.apply(settings.timeZone())
                    .forEach(id -> roster.join(
                            Roster.ONLY_COMMUNITY, new Prosumer(id, 0, 0, 0, 0, 0, Double.POSITIVE_INFINITY)));
        }
        Map<String, NamedTariff> tariffs = tariffs(files.get(TARIFFS), options.inZone(settings.timeZone()), faults);
        Map<String, String> memberTariffs = ProsumerTable.read(
                files.get(PROSUMERS),
                options,
                roster,
                tariffs == null ? null : tariffs.keySet(),
                metered == null,
                faults);
        if (roster.isOpen() && roster.communities().isEmpty()) {
            // The market would be reported as having no communities, which follows from these.
            faults.throwIfAny();
        }
        List<Constraint> constraints = tables.constraints(files.get(CONSTRAINTS), roster);
        Market market = new Market(settings.utility(), settings.rootBus(), lines, roster.communities(), constraints);
        BusSpellings spellings = new BusSpellings(market);
        market.faults()
                .forEach(fault ->
                        faults.addIfFirst(places.of(fault.place()), fault.cause() + spellings.hintFor(fault.cause())));
        if (metered != null || files.containsKey(PROSUMERS)) {
            PriceKeys.checkSellers(settings.prices(), roster.members(), faults);
        }
        faults.throwIfAny();
        return new Scenario(
                settings.name(),
                settings.currency(),
                settings.intervalMinutes(),
                settings.timeZone(),
                market,
                roster.members(),
                roster.defaultedElasticities(),
                settings.prices().with(requireNonNull(tariffs), memberTariffs));
    }

    /** Absent if the file has faults. */
    private static @Nullable Map<String, NamedTariff> tariffs(
            @Nullable InputFile file, TableOptions options, FaultList faults) {
        try {
            return file == null ? Map.of() : TariffTable.read(file, options);
        } catch (BadInputException e) {
            faults.addAll(e.faults());
            return null;
        }
    }
}
