package org.commonwatt.wam.meterfile;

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

/** Finds where each part stands: by the options first, and then by the headings. */
final class Positions {
    private Positions() {}

    static boolean isKnown(String heading, MeterOptions options) {
        return Stream.of(Part.values()).anyMatch(part -> {
            String chosen = part.chosenIn(options);
            return part.isNamedBy(heading) || (chosen != null && !chosen.matches("\\d+") && isSame(heading, chosen));
        });
    }

    static Map<Part, Integer> in(ForeignTable table, MeterOptions options) {
        List<String> headings = table.headings();
        Map<Part, Integer> found = new EnumMap<>(Part.class);
        FaultList faults = new FaultList();
        for (Part part : Part.values()) {
            String chosen = part.chosenIn(options);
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
                        part.option(),
                        FaultList.quote(chosen) + " names " + matches.size() + " columns; " + listed(headings));
            } else if (found.containsValue(matches.get(0))) {
                faults.add(part.option(), FaultList.quote(chosen) + " is given for another option too");
            } else {
                found.put(part, matches.get(0));
            }
        }
        faults.throwIfAny();
        Set<Part> chosen = Set.copyOf(found.keySet());
        for (Part part : Part.values()) {
            if (chosen.stream().anyMatch(other -> replaces(other, part))) {
                continue;
            }
            List<Integer> matches = where(headings, k -> !found.containsValue(k) && part.isNamedBy(headings.get(k)));
            if (matches.size() > 1) {
                faults.add(
                        table.place(),
                        matches.size() + " columns could be the " + part.word() + "; choose one with " + part.option()
                                + "; " + listed(headings));
            } else if (matches.size() == 1) {
                found.put(part, matches.get(0));
            }
        }
        // A file can do without these, so a slip in their headings would pass unseen.
        for (Part part : List.of(Part.PROSUMER, Part.START, Part.END, Part.IMPORT, Part.EXPORT)) {
            if (found.containsKey(part)
                    || (part.isValue() && found.containsKey(Part.NET))
                    || chosen.stream()
                            .anyMatch(other ->
                                    (other.isValue() && part.isValue()) || (other.isTime() && part.isTime()))) {
                continue;
            }
            for (int k : where(headings, k -> !found.containsValue(k))) {
                if (Spelling.closest(headings.get(k), List.of(part.word(), part.word() + "_kwh"))
                        .isPresent()) {
                    faults.add(
                            table.place(),
                            "unknown column " + FaultList.quote(headings.get(k)) + "; if it is the " + part.word()
                                    + ", give " + part.option() + " " + (k + 1)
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

    private static boolean replaces(Part chosen, Part other) {
        return chosen == other
                || (chosen.isValue() && other.isValue() && (chosen == Part.NET || other == Part.NET))
                || (chosen.isTime() && other.isTime() && (chosen == Part.TIME || other == Part.TIME));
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
