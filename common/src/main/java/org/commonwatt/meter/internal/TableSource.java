package org.commonwatt.meter.internal;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.Understood.ColumnUse;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/** A meter file that is a table, in one block or several. */
final class TableSource implements MeterSource {
    private final InputFile file;
    private final MeterOptions options;
    private final TableOptions given;
    private final Vocabulary words = new Vocabulary();
    private final ForeignTable table;
    private final List<BlockReader> blocks = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();

    TableSource(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        this.file = file;
        this.options = options;
        given = options.checked(zone);
        table = ForeignTable.open(file, given, cell -> ColumnFinder.isKnown(cell, words, options));
    }

    @Override
    public Understood read(int maxRows, Consumer<Meter> meters) {
        List<Section> sections = SectionScanner.scan(table, file.name(), words, options);
        plan(sections);
        if (blocks.stream().mapToLong(BlockReader::size).sum() > maxRows) {
            throw new BadInputException(file.name(), "has more than " + maxRows + " rows; split it");
        }
        Portal portal = blocks.get(0).context().portal();
        TableZone zone = new TableZone(file, blocks, options, given.zone());
        TableRows rows = new TableRows();
        table.read(
                blocks.stream().map(block -> block.block(rows, zone.orUtc())).toList(),
                new TableOptions(
                        given.decimal(),
                        given.encoding(),
                        given.dateOrder() != null ? given.dateOrder() : portal.dateOrder(),
                        zone.forReading()));
        if (rows.isEmpty()) {
            throw new BadInputException(
                    file.name(),
                    ("has a header but no readings. " + String.join(" ", rows.notes())).replaceFirst("\\. ?$", ""));
        }
        blocks.forEach(block -> notes.addAll(block.notes()));
        notes.addAll(rows.notes());
        FaultList faults = new FaultList();
        rows.drain((owner, tracks) -> {
            try {
                tracks.forEach(zone::check);
                meters.accept(meter(owner, tracks, zone.orUtc()));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
        });
        faults.throwIfAny();
        return understood(portal, rows.units(), zone.words());
    }

    @Override
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** A table and the titles that hold for it. */
    private record Table(Section section, List<TableColumn> columns, Titles titles) {}

    private List<Table> tables(List<Section> sections) {
        List<Table> tables = new ArrayList<>();
        Titles titles = Titles.NONE;
        for (Section section : sections) {
            List<TableColumn> all = section.columns(words);
            List<List<TableColumn>> parts = ColumnFinder.anyIsChosen(options) ? List.of(all) : Section.sideBySide(all);
            for (List<TableColumn> columns : parts) {
                titles = Titles.read(parts.size() == 1 ? section.titles : above(section, columns), words)
                        .after(titles);
                tables.add(new Table(section, columns, titles));
            }
        }
        return tables;
    }

    private void plan(List<Section> sections) {
        List<Table> tables = tables(sections);
        Portal portal = sections.stream()
                .limit(3)
                .map(section -> Portal.of(
                        Stream.concat(section.titles.stream().flatMap(List::stream), section.headings.stream())
                                .toList()))
                .filter(one -> !one.equals(Portal.NONE))
                .findFirst()
                .orElse(Portal.NONE);
        boolean titled = tables.stream()
                        .filter(one -> couldHoldReadings(one.columns()))
                        .map(one -> Optional.ofNullable(one.titles().subject()).map(Phrase::terms))
                        .distinct()
                        .count()
                > 1;
        List<BadInputException> refusals = new ArrayList<>();
        for (Table one : tables) {
            long line = Math.max(one.section().headerLine, 1);
            try {
                ColumnFinder finder = new ColumnFinder(one.columns(), options, file.place(line));
                blocks.add(new BlockReader(
                        one.section(), BlockContext.of(finder, options, one.titles(), portal, words), titled));
            } catch (BadInputException e) {
                Phrase subject = one.titles().subject();
                if (couldHoldReadings(one.columns()) && !(titled && subject != null && subject.has(Term.OTHER))) {
                    throw e;
                }
                refusals.add(e);
                notes.add("Passed over the block below line " + line + ", which has no grid energy by time of day.");
            }
        }
        if (blocks.isEmpty()) {
            throw refusals.get(0);
        }
    }

    private static boolean couldHoldReadings(List<TableColumn> columns) {
        return DaySlots.areAmong(columns.stream().map(TableColumn::name).toList())
                || (columns.stream().anyMatch(column -> column.cells().hasClock())
                        && columns.stream()
                                .anyMatch(column -> column.cells().has(CellShape.NUMBER)
                                        && !column.heading().has(Term.OTHER)
                                        && !column.heading().looksBehindTheMeter()));
    }

    private static List<List<String>> above(Section section, List<TableColumn> columns) {
        int from = columns.get(0).index();
        return section.titles.stream()
                .map(row -> row.stream().skip(from).limit(columns.size()).toList())
                .toList();
    }

    private Meter meter(TableRows.Owner owner, Collection<List<MeterRow>> tracks, ZoneId zone) {
        Set<Channel> channels = EnumSet.noneOf(Channel.class);
        List<MeterEntry> entries = new ArrayList<>();
        for (List<MeterRow> rows : tracks) {
            channels.addAll(rows.get(0).kind().units().keySet());
            entries.addAll(new MeterEntries(file, options, zone, owner.name(), notes).of(rows));
        }
        return new Meter(owner.prosumer(), owner.point(), channels, entries);
    }

    private Understood understood(Portal portal, String units, String zone) {
        List<ColumnUse> used = blocks.stream()
                .flatMap(block -> block.context().finder().used().stream())
                .distinct()
                .toList();
        return new Understood(
                joined(BlockReader::layout)
                        + (Boolean.TRUE.equals(options.runningTotals()) ? ", as running totals" : "")
                        + (blocks.size() > 1 ? ", in " + blocks.size() + " blocks" : "")
                        + (portal.equals(Portal.NONE) ? "" : ", as from " + portal.name()),
                used,
                blocks.stream()
                        .flatMap(block -> block.context().finder().passedOver().stream())
                        .distinct()
                        .toList(),
                units,
                zone,
                joined(BlockReader::marks));
    }

    private String joined(Function<BlockReader, String> words) {
        return blocks.stream().map(words).distinct().collect(Collectors.joining("; "));
    }
}
