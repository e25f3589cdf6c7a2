package org.commonwatt.cli.scenario.internal;

import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.table.FaultList;

/** Finds buses that are probably one: Mill and mill, or the 8 that a spreadsheet wrote as 8.0 in one place. */
public final class BusSpellings {
    private static final Pattern NAMED_BUS = Pattern.compile("bus '([^']*)'");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,12}([.,]0+)?|\\d([.,]\\d+)?[eE][-+]?\\d{1,3}");
    private static final Pattern SPACING = Pattern.compile("[\\s_\\p{Z}\\p{Cf}]+");

    private final Map<String, Set<String>> byKey = new LinkedHashMap<>();

    public BusSpellings(Market market) {
        Stream.concat(
                        market.lines().stream().flatMap(line -> Stream.of(line.fromBus(), line.toBus())),
                        market.communities().stream().map(Community::bus).filter(Objects::nonNull))
                .forEach(bus -> byKey.computeIfAbsent(key(bus), first -> new TreeSet<>())
                        .add(bus));
    }

    /** What to add to a fault's cause; empty unless it names a bus that is also spelt another way. */
    public String hintFor(String cause) {
        return NAMED_BUS
                .matcher(cause)
                .results()
                .map(match -> match.group(1))
                .flatMap(bus -> byKey.getOrDefault(key(bus), Set.of()).stream()
                        .filter(other -> !other.equals(bus))
                        .map(other -> "; " + different(List.of(bus, other))))
                .findFirst()
                .orElse("");
    }

    /** Words for each set of buses that are nearly alike. In a network with a loop, they cause no fault. */
    List<String> lookalikes() {
        return byKey.values().stream()
                .filter(buses -> buses.size() > 1)
                .map(buses -> different(List.copyOf(buses)) + "; if they are one, spell them alike")
                .toList();
    }

    private static String different(List<String> buses) {
        return "ids are text, so " + buses.stream().map(FaultList::quote).collect(Collectors.joining(" and "))
                + " are different buses";
    }

    private static String key(String bus) {
        return NUMBER.matcher(bus).matches()
                ? "=" + Double.parseDouble(bus.replace(',', '.'))
                : SPACING.matcher(Normalizer.normalize(bus, Normalizer.Form.NFKC))
                        .replaceAll("")
                        .toLowerCase(Locale.ROOT)
                        .replace(',', '.');
    }
}
