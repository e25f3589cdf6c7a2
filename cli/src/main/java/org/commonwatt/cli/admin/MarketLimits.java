package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableReader;
import org.commonwatt.table.TypedTime;
import org.commonwatt.wam.registry.LimitPlan;
import org.commonwatt.wam.registry.Rules;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "limits",
        description = {
            "Show or set limits that hold for some intervals only.",
            "Times are on the market's clock unless they have an offset."
        },
        footer = {
            "  commonwatt market limits --from-bus 1 --to-bus 2 --limit 40 \\",
            "      --start 2030-06-01T08:00 --end 2030-06-01T12:00",
            "  commonwatt market limits --file limits.csv"
        })
final class MarketLimits extends AdminCommand {
    @Option(names = "--start", paramLabel = "TIME", description = "Add one limit, from this time.")
    private @Nullable String start;

    @Option(names = "--end", paramLabel = "TIME", description = "Until this time.")
    private @Nullable String end;

    @Option(names = "--limit", paramLabel = "KW", description = "In place of the network's own limit.")
    private @Nullable Double limitKw;

    @Option(names = "--from-bus", paramLabel = "BUS", description = "One end of the line.")
    private @Nullable String fromBus;

    @Option(names = "--to-bus", paramLabel = "BUS", description = "Its other end.")
    private @Nullable String toBus;

    @Option(names = "--constraint", paramLabel = "ID", description = "A constraint, in place of a line.")
    private @Nullable String constraint;

    @Option(
            names = "--file",
            paramLabel = "CSV",
            description = "Replace them all. Columns: start, end, limit_kw, and from_bus with to_bus, or constraint.")
    private @Nullable Path file;

    @Option(names = "--none", description = "Remove them all.")
    private boolean none;

    @Mixin
    private ReadOptions readOptions;

    @Override
    void run(WamApi wam) {
        boolean adding = given("--start", "--end", "--limit", "--from-bus", "--to-bus", "--constraint");
        long ways = Stream.of(adding, file != null, none).filter(way -> way).count();
        if (ways > 1) {
            throw new BadInputException("market limits", "give one of: a limit's options, --file, --none");
        }
        Rules rules = rules(wam);
        LimitPlan plan = rules.limits();
        if (ways == 1) {
            Places places = new Places();
            plan = new LimitPlan(
                    file != null
                            ? read(InputFile.of(file), rules.profile().zone(), places)
                            : adding ? withTyped(rules, places) : List.of());
            send(wam, "PUT", "/market/limits", plan, places);
        }
        print(plan, RulesText.limits(plan));
    }

    private List<LimitPlan.Window> withTyped(Rules rules, Places places) {
        if (start == null || end == null || limitKw == null) {
            throw new BadInputException("market limits", "a limit needs --start, --end and --limit");
        }
        ZoneId zone = rules.profile().zone();
        List<LimitPlan.Window> windows = new ArrayList<>(rules.limits().windows());
        String path = "windows[" + windows.size() + "]";
        places.put(path, "--from-bus, --to-bus or --constraint");
        places.put(path + ".end", "--end");
        places.put(path + ".limitKw", "--limit");
        windows.add(new LimitPlan.Window(
                TypedTime.instant(start, zone, "--start"),
                TypedTime.instant(end, zone, "--end"),
                fromBus,
                toBus,
                constraint,
                limitKw));
        return windows.stream().distinct().toList();
    }

    private List<LimitPlan.Window> read(InputFile table, ZoneId zone, Places places) {
        Column starts = Column.time("start");
        Column ends = Column.time("end");
        Column limit = Column.number("limit_kw");
        Column from = Column.text("from_bus").optional();
        Column to = Column.text("to_bus").optional();
        Column named = Column.text("constraint").optional();
        List<LimitPlan.Window> windows = new ArrayList<>();
        TableReader.read(
                table,
                List.of(starts, ends, limit, from, to, named),
                readOptions.tableOptions().inZone(zone),
                row -> {
                    places.put("windows[" + windows.size() + "]", table, row, Map.of("end", ends, "limitKw", limit));
                    windows.add(new LimitPlan.Window(
                            instant(row, starts),
                            instant(row, ends),
                            row.optionalText(from),
                            row.optionalText(to),
                            row.optionalText(named),
                            row.number(limit)));
                });
        if (windows.isEmpty()) {
            throw new BadInputException(table.name(), "has a header but no limits; to remove them all, use --none");
        }
        return windows;
    }

    /** After a fault the value is a placeholder, so that the other cells are still checked. */
    private static Instant instant(Row row, Column column) {
        return Objects.requireNonNullElse(row.loneTime(column), Instant.EPOCH);
    }
}
