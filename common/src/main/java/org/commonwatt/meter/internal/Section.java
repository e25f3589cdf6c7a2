package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a file that stand under one header and the same titles. */
final class Section {
    final long headerLine;
    final long afterLine;
    final List<String> headings;
    /** For each column, what the rows that continue the header add to it, such as its unit. */
    final List<String> subheadings;
    /** Shared by all sections with these headings, so that they are read alike. */
    final List<ColumnProfile> profiles;

    final List<List<String>> titles = new ArrayList<>();
    /** The first rows, which may turn out to be the values of a title block. */
    final List<List<String>> firstRows = new ArrayList<>();

    /** The date above rows that have only a time of day. */
    @Nullable
    String day;

    long lastLine = Long.MAX_VALUE;
    int rows;

    Section(
            long headerLine,
            long afterLine,
            List<String> headings,
            List<String> subheadings,
            List<ColumnProfile> profiles) {
        this.headerLine = headerLine;
        this.afterLine = afterLine;
        this.headings = headings;
        this.subheadings = subheadings;
        this.profiles = profiles;
    }

    void add(List<String> row) {
        if (rows++ < 2) {
            firstRows.add(row);
        }
        for (int k = 0; k < Math.min(row.size(), profiles.size()); k++) {
            profiles.get(k).add(row.get(k));
        }
    }

    List<TableColumn> columns(Vocabulary words) {
        List<String> above = titles.isEmpty() ? List.of() : titles.get(titles.size() - 1);
        // Under "Import" and "Export", the header may say no more than "kWh" and "kWh".
        boolean twoRows = above.stream()
                        .map(words::read)
                        .filter(title -> title.sure() && title.direction(true) != null)
                        .count()
                > 1;
        return IntStream.range(0, headings.size())
                .mapToObj(k -> {
                    Phrase own = words.read(headings.get(k));
                    String more = twoRows && k < above.size() && own.direction(true) == null && !own.namesTime()
                            ? " " + above.get(k)
                            : "";
                    Phrase heading = words.read((headings.get(k) + " " + subheadings.get(k) + more).strip());
                    return new TableColumn(k, headings.get(k), heading, profiles.get(k));
                })
                .toList();
    }

    /** The columns of each table, where several stand side by side, each with its own times. */
    static List<List<TableColumn>> sideBySide(List<TableColumn> columns) {
        TableColumn first =
                columns.stream().filter(TableColumn::isTime).findFirst().orElse(null);
        List<List<TableColumn>> tables = new ArrayList<>();
        int from = 0;
        for (TableColumn column : columns) {
            if (first != null && column.index() > first.index() && column.name().equals(first.name())) {
                tables.add(columns.subList(from, column.index() - first.index()));
                from = column.index() - first.index();
            }
        }
        tables.add(columns.subList(from, columns.size()));
        return tables.stream().allMatch(table -> table.stream().anyMatch(TableColumn::isQuantity))
                ? tables
                : List.of(columns);
    }

    /** A row of labels above a row of their values looks like a table, but is the title of the next. */
    static List<Section> withoutTitleBlocks(List<Section> sections, Vocabulary words) {
        List<Section> tables = new ArrayList<>();
        List<List<String>> titles = new ArrayList<>();
        for (int s = 0; s < sections.size(); s++) {
            Section section = sections.get(s);
            if (s + 1 < sections.size() && isTitleBlock(section, sections.get(s + 1), words)) {
                titles.addAll(section.titles);
                titles.add(section.headings);
                for (List<String> row : section.firstRows) {
                    IntStream.range(0, Math.min(row.size(), section.headings.size()))
                            .forEach(k -> titles.add(List.of(section.headings.get(k), row.get(k))));
                }
            } else {
                section.titles.addAll(0, titles);
                titles.clear();
                tables.add(section);
            }
        }
        return tables;
    }

    private static boolean isTitleBlock(Section section, Section next, Vocabulary words) {
        return section.rows <= 2
                && !section.headings.equals(next.headings)
                && !DaySlots.areAmong(section.headings)
                && (section.profiles.stream().noneMatch(ColumnProfile::hasClock)
                        || section.columns(words).stream()
                                .noneMatch(column ->
                                        column.isQuantity() && !column.cells().isOnlyText()));
    }
}
