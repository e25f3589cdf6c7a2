package org.commonwatt.cli.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What users may rely on, one fact a line. A line is a promise, which must stay, unless it has {@link #DEMANDS}: then it
 * asks something of the user, and must not be added to a place that was already there.
 */
public final class Contract {
    public static final String DEMANDS = " demands ";

    private Contract() {}

    /** Holds today's facts against a committed list of them. */
    public static void hold(Path file, Collection<String> today) throws IOException {
        hold(file, Files.readAllLines(file), today, String.join("\n", new TreeSet<>(today)));
    }

    static void hold(Path file, Collection<String> committed, Collection<String> today, String text)
            throws IOException {
        assertThat(breaks(committed, today))
                .as("Changes that break what %s promises. Keep the old beside the new", file)
                .isEmpty();
        if (Boolean.getBoolean("commonwatt.test.refresh")) {
            Files.writeString(file, text + "\n");
        } else {
            assertThat(Stream.concat(only(today, committed), only(committed, today)))
                    .as("Nothing breaks, but %s is behind. Run this test with -Dcommonwatt.test.refresh=true", file)
                    .isEmpty();
        }
    }

    static List<String> breaks(Collection<String> committed, Collection<String> today) {
        Set<String> places = Set.copyOf(committed);
        return Stream.concat(
                        only(committed, today)
                                .filter(fact -> !fact.contains(DEMANDS))
                                .map(fact -> "lost: " + fact),
                        only(today, committed)
                                .filter(fact -> fact.contains(DEMANDS)
                                        && places.contains(fact.substring(0, fact.indexOf(DEMANDS))))
                                .map(fact -> "new: " + fact))
                .toList();
    }

    private static Stream<String> only(Collection<String> these, Collection<String> others) {
        Set<String> known = Set.copyOf(others);
        return these.stream().filter(fact -> !known.contains(fact)).sorted();
    }
}
