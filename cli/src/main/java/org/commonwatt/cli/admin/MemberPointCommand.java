package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableReader;
import org.commonwatt.wam.settlement.internal.MeteringPoint;
import org.commonwatt.wam.settlement.internal.MeteringPoint.Direction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** A community operator's commands for the ids under which meter files hold a member's readings. */
@Command(
        name = "point",
        description = "Add, import, list and remove members' metering points.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            MemberPointCommand.Add.class,
            MemberPointCommand.Import.class,
            MemberPointCommand.Listing.class,
            MemberPointCommand.Remove.class
        },
        footer = {"", "The guide is docs/meters.md."})
final class MemberPointCommand {
    private MemberPointCommand() {}

    /** A command on one community's points. */
    abstract static class OnPoints extends MemberCommand.InCommunity {
        static String route(String community) {
            return "/communities/" + WamApi.encode(community) + "/metering-points";
        }

        final void save(WamApi wam, String community, List<MeteringPoint> points, Places places) {
            show(send(wam, "POST", route(community), Map.of("points", points), places)
                    .get("points")
                    .valueStream()
                    .toList());
        }

        final void show(List<JsonNode> points) {
            print(points, TextTable.of(points, "prosumer", "point", "direction", "from", "to"));
        }
    }

    @Command(
            name = "add",
            description = "Give a member a metering point, or change the direction or dates of one that it has.",
            footer = {
                "  commonwatt member point add m-012 NMI0000001",
                "  commonwatt member point add m-012 NMI0000002 --direction export --from 2030-07-01"
            })
    static final class Add extends OnPoints {
        @Parameters(index = "0", paramLabel = "ID", description = "The prosumer.")
        private String id;

        @Parameters(index = "1", paramLabel = "POINT", description = "The point's id, as meter files have it.")
        private String point;

        @Option(
                names = "--direction",
                paramLabel = "both|import|export",
                description = "What it measures. Default: both.")
        private @Nullable Direction direction;

        @Option(
                names = "--from",
                paramLabel = "TIME",
                description = "From when its readings are this member's, or 'beginning'. Default: the beginning or, if"
                        + " the point or the id was another household's, when the member joined.")
        private @Nullable String from;

        @Option(names = "--to", paramLabel = "TIME", description = "Until when. Default: until the member leaves.")
        private @Nullable String to;

        @Override
        void runIn(WamApi wam, String community) {
            ZoneId zone = rules(wam).profile().zone();
            save(
                    wam,
                    community,
                    List.of(new MeteringPoint(
                            null,
                            id,
                            point,
                            direction,
                            StartTime.ifGiven(from, zone, "--from"),
                            StartTime.ifGiven(to, zone, "--to"))),
                    places(Map.of(
                            "points[0]", "POINT",
                            "points[0].prosumer", "ID",
                            "points[0].from", "--from",
                            "points[0].to", "--to")));
        }
    }

    @Command(
            name = "import",
            description = "Add or change metering points from a table, all or none.",
            footer = "  commonwatt member point import points.csv --community north")
    static final class Import extends OnPoints {
        private static final Column PROSUMER = Column.text("prosumer");
        private static final Column POINT = Column.text("metering_point");
        private static final Column DIRECTION = Column.text("direction").optional();
        private static final Column FROM = Column.time("from").optional();
        private static final Column TO = Column.time("to").optional();

        @Parameters(
                paramLabel = "CSV",
                description = "Columns: prosumer, metering_point, and optionally direction, from and to.")
        private Path file;

        @Mixin
        private ReadOptions readOptions;

        @Override
        void runIn(WamApi wam, String community) {
            InputFile table = InputFile.of(file);
            Places places = new Places();
            List<MeteringPoint> points = new ArrayList<>();
            TableReader.read(
                    table,
                    List.of(PROSUMER, POINT, DIRECTION, FROM, TO),
                    readOptions.tableOptions().inZone(rules(wam).profile().zone()),
                    row -> {
                        places.put(
                                "points[" + points.size() + "]",
                                table,
                                row,
                                Map.of("prosumer", PROSUMER, "point", POINT, "from", FROM, "to", TO));
                        points.add(new MeteringPoint(
                                null, row.text(PROSUMER), point(row), direction(row), time(row, FROM), time(row, TO)));
                    });
            if (points.isEmpty()) {
                throw new BadInputException(table.name(), "has a header but no metering points");
            }
            save(wam, community, points, places);
        }

        private static String point(Row row) {
            String point = row.text(POINT);
            if (point.matches("\\d[.,]\\d+E\\+\\d+")) {
                row.fault(
                        POINT, FaultList.quote(point) + " is an id that a spreadsheet has rounded; format it as text");
            }
            return point;
        }

        private static @Nullable Direction direction(Row row) {
            String text = row.optionalText(DIRECTION);
            Direction direction = Stream.of(Direction.values())
                    .filter(one -> one.name().equalsIgnoreCase(text))
                    .findFirst()
                    .orElse(null);
            if (text != null && direction == null) {
                row.fault(DIRECTION, "must be both, import or export, not " + FaultList.quote(text));
            }
            return direction;
        }

        private static @Nullable Instant time(Row row, Column column) {
            return row.optionalText(column) == null ? null : row.loneTime(column);
        }
    }

    @Command(
            name = "list",
            description = "List the metering points of members and former members.",
            footer = "  commonwatt member point list --community north")
    static final class Listing extends OnPoints {
        @Override
        void runIn(WamApi wam, String community) {
            show(wam.items(route(community)));
        }
    }

    @Command(
            name = "remove",
            description = "Take back a point that was entered by mistake. To end one, use 'add' with --to.",
            footer = "  commonwatt member point remove m-012 NMI0000002")
    static final class Remove extends OnPoints {
        @Parameters(index = "0", paramLabel = "ID", description = "The prosumer.")
        private String id;

        @Parameters(index = "1", paramLabel = "POINT", description = "The point's id.")
        private String point;

        @Option(
                names = "--with-readings",
                description = "Also if it has readings, which then leave the member's bills.")
        private boolean withReadings;

        @Override
        void runIn(WamApi wam, String community) {
            JsonNode last = wam.items(route(community)).stream()
                    .filter(one -> one.get("prosumer").asString().equals(id)
                            && one.get("point").asString().equals(point))
                    .reduce((earlier, later) -> later)
                    .orElseThrow(() -> new BadInputException(
                            "POINT", FaultList.quote(id) + " has no metering point " + FaultList.quote(point)));
            send(
                    wam,
                    "DELETE",
                    route(community) + "/" + last.get("id").asLong() + "?withReadings=" + withReadings,
                    Map.of(),
                    places(Map.of("withReadings", "--with-readings")));
            print(Map.of("removed", point), "Removed metering point " + FaultList.quote(point) + ".");
        }
    }
}
