package org.commonwatt.cli.bench;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/** Every benchmark, in the order in which they run. */
final class Parts implements Iterable<String> {
    private static List<Part> all(int members, @Nullable Path gridFile) {
        return List.of(
                new MechanismPart(),
                new ColdPart(),
                new EnvelopePart(gridFile),
                new HttpPart(),
                new HttpScalePart(),
                new SoakPart(),
                new HistoryPart(),
                new SettlementPart(members, false),
                new SettlementPart(members, true),
                new ConnectionsPart(),
                new StartPart());
    }

    /** Returns the benchmarks with these names, or all of them if no name is given. */
    static List<Part> named(List<String> names, int members, @Nullable Path gridFile) {
        List<String> known = names();
        BadInputException.throwIfAny(names.stream()
                .filter(name -> !known.contains(name))
                .map(name -> new Fault("PART", "there is no '" + name + "'; choose from " + String.join(", ", known)))
                .toList());
        return all(members, gridFile).stream()
                .filter(part -> names.isEmpty() || names.contains(part.name()))
                .toList();
    }

    private static List<String> names() {
        return all(SettlementPart.DEFAULT_MEMBERS, null).stream()
                .map(Part::name)
                .toList();
    }

    /** The names, for the help text. */
    @Override
    public Iterator<String> iterator() {
        return names().iterator();
    }
}
