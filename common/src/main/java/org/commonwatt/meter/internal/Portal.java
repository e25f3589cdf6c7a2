package org.commonwatt.meter.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.table.TableOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/** A row of portals.tsv: how to know a portal's exports, and what they leave unsaid. */
record Portal(String name, List<Pattern> signature, Map<String, String> facts) {
    private static final Pattern LITERAL = Pattern.compile("[^*|]+");

    static final Portal NONE = new Portal("", List.of(), Map.of());
    static final List<Portal> ALL =
            Vocabulary.resource("portals.tsv").stream().map(Portal::parse).toList();

    static Portal of(List<String> headingsAndTitles) {
        List<String> keys = headingsAndTitles.stream().map(Vocabulary::key).toList();
        return ALL.stream()
                .filter(portal -> portal.signature.stream()
                        .allMatch(heading -> keys.stream().anyMatch(heading.asMatchPredicate())))
                .findFirst()
                .orElse(NONE);
    }

    @Nullable
    String stamp() {
        return facts.get("stamp");
    }

    @Nullable
    String unit() {
        return facts.get("unit");
    }

    @Nullable
    DateOrder dateOrder() {
        String order = facts.get("order");
        return order == null ? null : DateOrder.valueOf(order.toUpperCase(Locale.ROOT));
    }

    boolean valuesAreImport() {
        return "import".equals(facts.get("values"));
    }

    boolean countsAtGrid() {
        return "grid".equals(facts.get("sides"));
    }

    boolean countsHours() {
        return "counted".equals(facts.get("hours"));
    }

    private static Portal parse(List<String> row) {
        return new Portal(
                row.get(0),
                Stream.of(row.get(1).split(",", -1))
                        .map(heading -> LITERAL.matcher(heading)
                                .replaceAll(text -> Vocabulary.key(text.group()))
                                .replace("*", ".*"))
                        .map(Pattern::compile)
                        .toList(),
                Stream.of(row.get(2).split(" ", -1))
                        .map(fact -> fact.split("=", 2))
                        .collect(Collectors.toMap(fact -> fact[0], fact -> fact[1])));
    }
}
