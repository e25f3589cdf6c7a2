package org.commonwatt.meter.internal;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** The time zone of a table: the one that it names itself, or else the option's or the market's. */
final class TableZone {
    private final InputFile file;
    private final @Nullable ZoneId given;
    private final @Nullable ZoneId zone;
    private final @Nullable StatedZone stated;
    private final boolean offsets;
    private final boolean byOption;

    TableZone(InputFile file, List<BlockReader> blocks, MeterOptions options, @Nullable ZoneId given) {
        this.file = file;
        this.given = given;
        byOption = options.timeZone() != null;
        offsets = blocks.stream()
                .flatMap(block -> block.timeColumns().stream())
                .allMatch(column -> column.cells().hasOffsets());
        List<StatedZone> named = offsets
                ? List.of()
                : blocks.stream().flatMap(TableZone::statedIn).toList();
        if (named.stream()
                        .map(one -> one.resolve(given).normalized())
                        .distinct()
                        .count()
                > 1) {
            throw new BadInputException(
                    file.name(),
                    "names more than one time zone: "
                            + named.stream().map(StatedZone::text).distinct().collect(Collectors.joining(", "))
                            + "; give each time its offset from UTC");
        }
        stated = named.isEmpty() ? null : named.get(0);
        zone = stated == null ? given : stated.resolve(given);
    }

    /** A time column's own heading counts before a column of zones, and that before a title. */
    private static Stream<StatedZone> statedIn(BlockReader block) {
        List<StatedZone> named = zones(
                block.timeColumns().stream().map(column -> column.heading().text()));
        ColumnFinder finder = block.context().finder();
        for (TableColumn column : finder.free(one -> one.heading().is(Term.ZONE))) {
            if (named.isEmpty()) {
                named = zones(column.cells().labels().stream()
                        .map(label -> label.matches("[-+]\\d\\d:?\\d\\d")
                                        && column.cells().labels().size() == 1
                                ? "UTC" + label
                                : label));
                if (!named.isEmpty()) {
                    finder.use(column, "time zone");
                }
            }
        }
        return named.isEmpty() ? Stream.ofNullable(block.context().titles().zone()) : named.stream();
    }

    private static List<StatedZone> zones(Stream<String> texts) {
        return texts.map(StatedZone::in).filter(Objects::nonNull).toList();
    }

    @Nullable
    ZoneId forReading() {
        return zone;
    }

    ZoneId orUtc() {
        return zone != null ? zone : ZoneOffset.UTC;
    }

    /** Refuses a {@code --time-zone} under which any of these rows would have another time. */
    void check(List<MeterRow> rows) {
        if (stated == null || given == null || !byOption) {
            return;
        }
        for (MeterRow row : rows) {
            Instant time = Instant.ofEpochSecond(row.stamp());
            if (!given.getRules().getOffset(time).equals(orUtc().getRules().getOffset(time))) {
                throw new BadInputException(
                        file.name(),
                        "says that its times are in " + (stated.loose() ? stated.text() : stated.zone())
                                + ", but --time-zone says " + given + "; leave the option out");
            }
        }
    }

    String words() {
        return offsets || zone == null
                ? "as each time says"
                : zone.getId() + (stated == null ? "" : ", as the file says");
    }
}
