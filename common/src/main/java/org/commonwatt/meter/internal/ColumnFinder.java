package org.commonwatt.meter.internal;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.Spelling;

/** Finds the column for each role: by the options first, and then by the headings. */
final class ColumnFinder {
    private ColumnFinder() {}

    static boolean isKnown(String heading, MeterOptions options) {
        return ColumnRole.anyIsNamedBy(heading)
                || Stream.of(ColumnRole.values()).anyMatch(role -> {
                    String chosen = role.chosenIn(options);
                    return chosen != null && !chosen.matches("\\d+") && isSame(heading, chosen);
                });
    }

    static Map<ColumnRole, Integer> in(ForeignTable table, MeterOptions options) {
        List<String> headings = table.headings();
        Map<ColumnRole, Integer> found = new EnumMap<>(ColumnRole.class);
        FaultList faults = new FaultList();
        for (ColumnRole role : ColumnRole.values()) {
            String chosen = role.chosenIn(options);
            if (chosen == null) {
                continue;
            }
            List<Integer> matches = where(
                    headings,
                    k -> chosen.matches("\\d+")
                            ? chosen.equals(String.valueOf(k + 1))
                            : isSame(headings.get(k), chosen));
            if (matches.size() != 1) {
                faults.add(
                        role.option(),
                        FaultList.quote(chosen) + " names " + matches.size() + " columns; " + listed(headings));
            } else if (found.containsValue(matches.get(0))) {
                faults.add(role.option(), FaultList.quote(chosen) + " is given for another option too");
            } else {
                found.put(role, matches.get(0));
            }
        }
        faults.throwIfAny();
        Set<ColumnRole> chosen = Set.copyOf(found.keySet());
        for (ColumnRole role : ColumnRole.values()) {
            if (chosen.stream().anyMatch(other -> replaces(other, role))) {
                continue;
            }
            List<Integer> matches = where(headings, k -> !found.containsValue(k) && role.isNamedBy(headings.get(k)));
            if (matches.size() > 1) {
                faults.add(
                        table.place(),
                        matches.size() + " columns could be the " + role.word() + "; choose one with " + role.option()
                                + "; " + listed(headings));
            } else if (matches.size() == 1) {
                found.put(role, matches.get(0));
            }
        }
        // A file can do without these, so a slip in their headings would pass unseen.
        for (ColumnRole role : List.of(
                ColumnRole.PROSUMER,
                ColumnRole.START,
                ColumnRole.END,
                ColumnRole.IMPORT,
                ColumnRole.EXPORT,
                ColumnRole.SHARED_IMPORT,
                ColumnRole.SHARED_EXPORT)) {
            if (found.containsKey(role)
                    || (role.isValue() && found.containsKey(ColumnRole.NET))
                    || chosen.stream()
                            .anyMatch(other ->
                                    (other.isValue() && role.isValue()) || (other.isTime() && role.isTime()))) {
                continue;
            }
            for (int k : where(headings, k -> !found.containsValue(k))) {
                if (Spelling.closest(headings.get(k), List.of(role.word(), role.word() + "_kwh"))
                        .isPresent()) {
                    faults.add(
                            table.place(),
                            "unknown column " + FaultList.quote(headings.get(k)) + "; if it is the " + role.word()
                                    + ", give " + role.option() + " " + (k + 1)
                                    + ", and else name the other columns or rename it");
                }
            }
        }
        faults.throwIfAny();
        return found;
    }

    static String listed(List<String> headings) {
        return where(headings, k -> !headings.get(k).isEmpty()).stream()
                .limit(30)
                .map(k -> (k + 1) + " " + FaultList.quote(headings.get(k)))
                .collect(Collectors.joining(", ", "the columns are ", ""));
    }

    private static boolean replaces(ColumnRole chosen, ColumnRole other) {
        return chosen == other
                || (chosen.isValue() && other.isValue() && (chosen == ColumnRole.NET || other == ColumnRole.NET))
                || (chosen.isTime() && other.isTime() && (chosen == ColumnRole.TIME || other == ColumnRole.TIME));
    }

    private static boolean isSame(String heading, String chosen) {
        // Signs alone may tell two headings apart, as in A+ and A-.
        return !heading.isEmpty()
                && Spelling.key(heading).equals(Spelling.key(chosen))
                && heading.contains("+") == chosen.contains("+");
    }

    private static List<Integer> where(List<String> headings, IntPredicate test) {
        return IntStream.range(0, headings.size()).filter(test).boxed().toList();
    }
}
