package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.Understood.ColumnUse;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Spelling;
import org.jspecify.annotations.Nullable;

/** Hands out the columns of one table: first those that options name, and then the others by their headings. */
final class ColumnFinder {
    private final List<TableColumn> columns;
    private final String place;
    private final Map<ColumnRole, List<TableColumn>> chosen = new EnumMap<>(ColumnRole.class);
    private final Map<Integer, String> meanings = new TreeMap<>();
    private final FaultList faults = new FaultList();

    /** {@code place} is how a fault names the header. */
    ColumnFinder(List<TableColumn> columns, MeterOptions options, String place) {
        this.columns = columns;
        this.place = place;
        for (ColumnRole role : ColumnRole.values()) {
            String name = role.chosenIn(options);
            if (name != null) {
                boolean several = (role == ColumnRole.IMPORT || role == ColumnRole.EXPORT)
                        && named(name).isEmpty();
                (several ? List.of(name.split(",", -1)) : List.of(name)).forEach(one -> choose(role, one.strip()));
            }
        }
        faults.throwIfAny();
    }

    /** Whether a cell may be a heading, by which the header is told from a title. */
    static boolean isKnown(String cell, Vocabulary words, MeterOptions options) {
        Phrase heading = words.read(cell);
        // A row that was split at the wrong separator has no headings.
        boolean whole = cell.indexOf(';') < 0 && cell.indexOf('\t') < 0 && cell.indexOf('|') < 0;
        return (whole && heading.sure() && (heading.namesTime() || heading.namesQuantity() || heading.has(Term.MEMBER)))
                || isChosen(cell, options);
    }

    static boolean isChosen(String heading, MeterOptions options) {
        return Stream.of(ColumnRole.values()).anyMatch(role -> {
            String name = role.chosenIn(options);
            return name != null && !name.matches("\\d+") && isSame(heading, name);
        });
    }

    static boolean anyIsChosen(MeterOptions options) {
        return Stream.of(ColumnRole.values()).anyMatch(role -> role.chosenIn(options) != null);
    }

    private void choose(ColumnRole role, String name) {
        List<TableColumn> matches = named(name);
        if (matches.size() != 1) {
            faults.add(role.option(), FaultList.quote(name) + " names " + matches.size() + " columns; " + listed());
        } else if (!isFree(matches.get(0))) {
            faults.add(role.option(), FaultList.quote(name) + " is given for another option too");
        } else {
            chosen.computeIfAbsent(role, one -> new ArrayList<>()).add(matches.get(0));
        }
    }

    private List<TableColumn> named(String name) {
        return columns.stream()
                .filter(column -> name.matches("\\d+")
                        ? name.equals(String.valueOf(column.index() + 1))
                        : isSame(column.name(), name))
                .toList();
    }

    private static boolean isSame(String heading, String chosen) {
        // Signs alone may tell two headings apart, as in A+ and A-.
        return !heading.isEmpty()
                && Spelling.key(heading).equals(Spelling.key(chosen))
                && heading.contains("+") == chosen.contains("+");
    }

    List<TableColumn> chosen(ColumnRole role) {
        return chosen.getOrDefault(role, List.of());
    }

    boolean isChosen(ColumnRole... any) {
        return Stream.of(any).anyMatch(chosen::containsKey);
    }

    List<TableColumn> all() {
        return columns;
    }

    /** The columns that have no use yet, and pass a test. */
    List<TableColumn> free(Predicate<TableColumn> test) {
        return columns.stream().filter(this::isFree).filter(test).toList();
    }

    private boolean isFree(TableColumn column) {
        return !meanings.containsKey(column.index()) && chosen.values().stream().noneMatch(own -> own.contains(column));
    }

    void use(TableColumn column, String meaning) {
        meanings.merge(column.index(), meaning, (before, now) -> before.equals(now) ? now : before + ", " + now);
    }

    /** Those that pass a test, or all if none does. */
    static List<TableColumn> prefer(List<TableColumn> candidates, Predicate<TableColumn> test) {
        List<TableColumn> preferred = candidates.stream().filter(test).toList();
        return preferred.isEmpty() ? candidates : preferred;
    }

    /** The candidate, if there is one. Several are a fault. */
    @Nullable
    TableColumn only(List<TableColumn> candidates, ColumnRole role) {
        if (candidates.size() > 1) {
            throw refusal(candidates.size() + " columns could be the " + role.word() + "; choose one with "
                    + role.option()
                    + (role == ColumnRole.IMPORT || role == ColumnRole.EXPORT ? ", or several to add up; " : "; ")
                    + listed());
        }
        return candidates.isEmpty() ? null : candidates.get(0);
    }

    /** A file can do without these roles, so a slip in their headings would pass unseen. */
    void refuseMisspelt(List<ColumnRole> absent) {
        for (ColumnRole role : absent) {
            List<String> names = List.of(role.word(), role.word() + "_kwh");
            for (TableColumn column :
                    free(one -> !one.heading().sure() && !one.heading().has(Term.OTHER))) {
                if (Spelling.closest(column.name(), names).isPresent()) {
                    fault("unknown " + column.words() + "; if it is the " + role.word() + ", give " + role.option()
                            + " " + (column.index() + 1) + ", and else name the other columns or rename it");
                }
            }
        }
    }

    List<ColumnUse> used() {
        return columns.stream()
                .filter(column -> meanings.containsKey(column.index()))
                .map(column ->
                        new ColumnUse(column.index() + 1, column.name(), requireNonNull(meanings.get(column.index()))))
                .toList();
    }

    List<ColumnUse> passedOver() {
        return columns.stream()
                .filter(column -> !meanings.containsKey(column.index()))
                .filter(column -> !column.name().isEmpty() || !column.cells().isEmpty())
                .map(column -> new ColumnUse(column.index() + 1, column.name(), whyNot(column)))
                .toList();
    }

    private static String whyNot(TableColumn column) {
        Phrase heading = column.heading();
        if (column.cells().isEmpty()) {
            return "empty";
        }
        if (heading.looksBehindTheMeter()) {
            return "not measured at the grid connection";
        }
        if (column.isQuantity() && heading.has(Term.COUNTER)) {
            return "a running total";
        }
        if (column.isQuantity() && heading.has(Term.OTHER)) {
            return "not the energy taken from the grid or fed into it";
        }
        return heading.sure() ? "not needed" : "not known";
    }

    String listed() {
        return columns.stream()
                .filter(column -> !column.name().isEmpty())
                .limit(30)
                .map(column -> (column.index() + 1) + " " + FaultList.quote(column.name()))
                .collect(Collectors.joining(", ", "the columns are ", ""));
    }

    void fault(String cause) {
        faults.add(place, cause);
    }

    BadInputException refusal(String cause) {
        return new BadInputException(place, cause);
    }

    void throwIfFaults() {
        faults.throwIfAny();
    }
}
