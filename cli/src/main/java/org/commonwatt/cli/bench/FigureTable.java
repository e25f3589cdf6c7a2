package org.commonwatt.cli.bench;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Figures as aligned columns, each beside its target. */
final class FigureTable {
    private static final List<String> HEADER = List.of("Measure", "Figure", "Target", "Met", "Spread");

    private FigureTable() {}

    static String of(List<Figure> figures) {
        List<List<String>> rows = Stream.concat(
                        Stream.of(HEADER), figures.stream().map(FigureTable::cells))
                .toList();
        int[] widths = IntStream.range(0, HEADER.size())
                .map(k ->
                        rows.stream().mapToInt(row -> row.get(k).length()).max().orElse(0))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(k ->
                                row.get(k) + " ".repeat(widths[k] - row.get(k).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private static List<String> cells(Figure figure) {
        Target target = figure.target();
        String verdict = figure.missed() ? "NO" : "yes";
        return List.of(
                figure.measure(),
                amount(figure.value(), figure),
                target == null ? "" : target.words() + " " + amount(target.bound(), figure),
                target == null ? "" : verdict,
                figure.spread());
    }

    private static String amount(double value, Figure figure) {
        return (Figure.number(value) + " " + figure.unit()).strip();
    }
}
