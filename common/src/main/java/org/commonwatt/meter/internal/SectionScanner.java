package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.ForeignTable;
import org.jspecify.annotations.Nullable;

/**
 * Divides a table into titles, headers and the rows below each. A row that is none of these stays in its section,
 * where reading it is a fault.
 */
final class SectionScanner {
    private static final int MAX_TITLES = 100;
    private static final int MAX_SECTIONS = 20_000;
    private static final int MIN_WORDS_IN_A_FOOTER = 3;

    private final Vocabulary words;
    private final MeterOptions options;
    private final String fileName;
    private final List<Section> sections = new ArrayList<>();
    private final Map<List<String>, List<ColumnProfile>> profiles = new HashMap<>();
    /** The rows since the last that held data. */
    private final List<Line> pending = new ArrayList<>();

    private @Nullable Section current;
    private List<Integer> timeCells = List.of();

    private record Line(long number, List<String> cells) {
        List<String> filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).toList();
        }

        boolean isLoneDate() {
            return filled().size() == 1 && CellShape.of(filled().get(0)) == CellShape.DATE;
        }
    }

    private SectionScanner(String fileName, Vocabulary words, MeterOptions options) {
        this.fileName = fileName;
        this.words = words;
        this.options = options;
    }

    static List<Section> scan(ForeignTable table, String fileName, Vocabulary words, MeterOptions options) {
        SectionScanner scanner = new SectionScanner(fileName, words, options);
        table.scan((cells, number) -> scanner.add(new Line(number, cells)));
        scanner.finish(table.headings());
        return Section.withoutTitleBlocks(scanner.sections, words);
    }

    private void add(Line line) {
        if (current != null && pending.isEmpty() && continues(line)) {
            current.add(line.cells());
            return;
        }
        if (line.filled().isEmpty()) {
            return;
        }
        List<Integer> times = line.isLoneDate() ? List.of() : timesIn(line);
        int header = times.isEmpty() ? -1 : lastHeaderFor(times);
        if (header < 0 && current == null && !times.isEmpty() && looksLikeData(line, times)) {
            header = lastRowOfSeveralCells();
            if (header < 0) {
                List<String> numbers = IntStream.rangeClosed(1, line.cells().size())
                        .mapToObj(String::valueOf)
                        .toList();
                header = pending.size();
                pending.add(new Line(line.number() - 1, numbers));
            }
        }
        if (header >= 0) {
            open(header, line);
            timeCells = times;
        } else if (current != null && continues(line)) {
            retitle(current, line);
        } else {
            if (pending.size() < MAX_TITLES) {
                pending.add(line);
            }
            return;
        }
        pending.clear();
        requireNonNull(current).add(line.cells());
    }

    private boolean continues(Line line) {
        for (int k : timeCells) {
            String cell = k < line.cells().size() ? line.cells().get(k) : "";
            if (!cell.isEmpty()) {
                // A broken time still marks a row of data, which must not be lost as a title.
                return (Character.isDigit(cell.charAt(0)) || CellShape.of(cell).isTime())
                        && line.cells().stream().filter(one -> !one.isEmpty()).count() > 1;
            }
        }
        return !timeCells.isEmpty()
                && timeCells.get(0) < line.cells().size()
                && pending.isEmpty()
                && timesIn(line).size() > 1
                && looksLikeData(line, timesIn(line))
                && CellShape.of(line.filled().get(0)).isTime();
    }

    private static List<Integer> timesIn(Line line) {
        return IntStream.range(0, line.cells().size())
                .filter(k -> CellShape.of(line.cells().get(k)).isTime()
                        || (CellShape.of(line.cells().get(k)) == CellShape.NUMBER
                                && ForeignTable.isTime(line.cells().get(k))))
                .boxed()
                .toList();
    }

    private static boolean looksLikeData(Line line, List<Integer> times) {
        return line.cells().size() > 1
                && !isDayHeader(line)
                && (times.get(0) == 0
                        || IntStream.range(0, line.cells().size())
                                .anyMatch(k -> !times.contains(k)
                                        && CellShape.of(line.cells().get(k)) == CellShape.NUMBER));
    }

    private static boolean isDayHeader(Line line) {
        return DaySlots.areAmong(line.cells())
                && line.cells().stream()
                        .map(CellShape::of)
                        .noneMatch(shape -> shape == CellShape.DATE || shape == CellShape.DATE_AND_CLOCK);
    }

    /** The waiting row that best names the columns of a row of data, with a heading above one of its times. */
    private int lastHeaderFor(List<Integer> times) {
        int best = -1;
        long maxKnown = 0;
        for (int p = 0; p < pending.size(); p++) {
            Line line = pending.get(p);
            List<String> cells = line.cells();
            boolean named = times.stream()
                    .anyMatch(k -> k < cells.size()
                            && (words.read(cells.get(k)).namesTime() || ColumnFinder.isChosen(cells.get(k), options)));
            if (named
                    && line.filled().size() > 1
                    && (isDayHeader(line) || cells.stream().allMatch(cell -> CellShape.of(cell) == CellShape.TEXT))) {
                long known = cells.stream()
                        .filter(cell -> ColumnFinder.isKnown(cell, words, options))
                        .count();
                // A title block may have more known words than the header below it.
                if (Math.min(known, 2) >= maxKnown) {
                    maxKnown = Math.min(known, 2);
                    best = p;
                }
            }
        }
        return best;
    }

    private int lastRowOfSeveralCells() {
        return IntStream.range(0, pending.size())
                .filter(p -> pending.get(p).filled().size() > 1)
                .max()
                .orElse(-1);
    }

    private void open(int at, Line first) {
        Line header = pending.get(at);
        if (current != null && pending.size() == 1 && header.cells().equals(current.headings)) {
            return;
        }
        List<String> subheadings =
                new ArrayList<>(Collections.nCopies(header.cells().size(), ""));
        List<Line> titles = new ArrayList<>(pending.subList(0, at));
        long afterLine = header.number();
        for (Line below : pending.subList(at + 1, pending.size())) {
            if (below.filled().size() == 1 && !below.cells().get(0).isEmpty() && isTitle(below, first)) {
                titles.add(below);
            } else if (continuesHeader(below)) {
                for (int k = 0; k < Math.min(subheadings.size(), below.cells().size()); k++) {
                    if (words.read(below.cells().get(k)).sure()) {
                        subheadings.set(
                                k, subheadings.get(k) + " " + below.cells().get(k));
                    }
                }
            } else {
                break;
            }
            afterLine = below.number();
        }
        List<ColumnProfile> cells = profiles.computeIfAbsent(
                header.cells(),
                names -> names.stream().map(name -> new ColumnProfile()).toList());
        begin(new Section(header.number(), afterLine, header.cells(), subheadings, cells), titles, first);
    }

    /** New titles amid rows begin a section under the same header. */
    private void retitle(Section before, Line first) {
        if (pending.stream()
                        .anyMatch(line ->
                                isTitle(line, first) && !line.cells().get(0).startsWith("#"))
                && pending.stream()
                        .allMatch(line -> isTitle(line, first)
                                || line.filled().size() == 1
                                || words.read(line.filled().get(0)).is(Term.TOTAL))) {
            long last = pending.get(pending.size() - 1).number();
            begin(
                    new Section(before.headerLine, last, before.headings, before.subheadings, before.profiles),
                    pending,
                    first);
        }
    }

    private void begin(Section section, List<Line> titles, Line first) {
        if (current != null) {
            current.lastLine = pending.get(0).number() - 1;
        }
        if (sections.size() == MAX_SECTIONS) {
            throw new BadInputException(fileName, "has more than " + MAX_SECTIONS + " blocks; split it");
        }
        for (Line title : titles) {
            if (title.isLoneDate() && lacksDate(first)) {
                section.day = title.filled().get(0);
            } else {
                section.titles.add(title.cells());
            }
        }
        sections.add(section);
        current = section;
    }

    private boolean isTitle(Line line, Line firstBelow) {
        return line.isLoneDate()
                ? lacksDate(firstBelow)
                : line.filled().size() <= 2
                        && Titles.read(List.of(line.cells()), words).namesReadings();
    }

    private static boolean lacksDate(Line line) {
        return line.cells().stream()
                .allMatch(cell -> CellShape.of(CellShape.from(cell)) != CellShape.DATE_AND_CLOCK
                        && CellShape.of(cell) != CellShape.DATE);
    }

    private boolean continuesHeader(Line line) {
        return line.cells().stream().allMatch(cell -> CellShape.of(cell) == CellShape.TEXT)
                && line.cells().stream().map(words::read).anyMatch(cell -> cell.sure() && cell.namesQuantity());
    }

    private void finish(List<String> headings) {
        if (current == null) {
            // No row looks like data. Reading those below the likeliest header shows why.
            int header = pending.stream().map(Line::cells).toList().indexOf(headings);
            if (header < 0) {
                throw new BadInputException(fileName, "has no row with a date and a number");
            }
            if (header + 1 == pending.size()) {
                throw new BadInputException(fileName, "has a header but no readings");
            }
            pending.subList(header + 1, pending.size()).clear();
            open(header, pending.get(header));
            return;
        }
        for (int p = pending.size() - 1; p >= 0; p--) {
            List<String> filled = pending.get(p).filled();
            if (filled.size() > 1
                    || Character.isDigit(filled.get(0).charAt(0))
                    || filled.get(0).split(" ", -1).length < MIN_WORDS_IN_A_FOOTER
                    || filled.get(0).matches("(?s).*\\d[,;\t|]+\\d.*")
                    || pending.size() == MAX_TITLES) {
                break;
            }
            current.lastLine = pending.get(p).number() - 1;
        }
    }
}
