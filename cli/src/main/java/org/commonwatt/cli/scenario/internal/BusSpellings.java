package org.commonwatt.cli.scenario;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;

/** Explains a network that fell apart because a spreadsheet wrote bus 8 as 8.0 in one place. */
final class BusSpellings {
    private static final Pattern NAMED_BUS = Pattern.compile("bus '([^']*)'");
    private static final Pattern NUMBER = Pattern.compile("\\d+([.,]\\d+)?([eE][-+]?\\d{1,3})?");

    private final Map<Double, Set<String>> byValue = new HashMap<>();

    BusSpellings(Market market) {
        Stream.concat(
                        market.lines().stream().flatMap(line -> Stream.of(line.fromBus(), line.toBus())),
                        market.communities().stream().map(Community::bus).filter(Objects::nonNull))
                .filter(NUMBER.asMatchPredicate())
                .forEach(bus -> byValue.computeIfAbsent(value(bus), first -> new TreeSet<>())
                        .add(bus));
    }

    /** What to add to a fault's cause; empty unless it names a bus whose number is also spelt another way. */
    String hintFor(String cause) {
        return NAMED_BUS
                .matcher(cause)
                .results()
                .map(match -> match.group(1))
                .filter(NUMBER.asMatchPredicate())
                .flatMap(bus -> byValue.getOrDefault(value(bus), Set.of()).stream()
                        .filter(other -> !other.equals(bus))
                        .map(other -> "; ids are text, so '" + bus + "' and '" + other + "' are different buses"))
                .findFirst()
                .orElse("");
    }

    private static double value(String bus) {
        return Double.parseDouble(bus.replace(',', '.'));
    }
}
