package org.commonwatt.prices.internal;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Spelling;

/** Picks one of a file's series, such as a bidding zone. Where there are several, only the user can. */
final class SeriesChoice {
    private static final int MAX_LISTED = 20;

    private SeriesChoice() {}

    /** The name to read, of those that the file's prices have. The others are added to {@code passedOver}. */
    static String of(Collection<String> all, PriceOptions options, String place, List<String> passedOver) {
        List<String> names = all.stream().distinct().toList();
        String wanted = options.select();
        if (names.isEmpty() || (wanted == null && names.size() == 1)) {
            return names.isEmpty() ? "" : names.get(0);
        }
        List<String> matches = names.stream()
                .filter(name -> wanted != null && key(name).equals(key(wanted)))
                .toList();
        if (matches.size() != 1) {
            throw new BadInputException(
                    place,
                    names.equals(List.of(""))
                            ? "has one series and does not name it, so --select does not apply"
                            : "has prices for " + listed(names) + "; name one with --select");
        }
        if (names.size() > 1) {
            passedOver.add("the prices for "
                    + listed(names.stream()
                            .filter(name -> !matches.contains(name))
                            .toList()));
        }
        return matches.get(0);
    }

    static String listed(List<String> names) {
        return names.stream().limit(MAX_LISTED).map(FaultList::quote).collect(Collectors.joining(", "))
                + (names.size() > MAX_LISTED ? " and more" : "");
    }

    private static String key(String name) {
        return Spelling.key(name.replaceFirst("^BZN\\|", ""));
    }
}
