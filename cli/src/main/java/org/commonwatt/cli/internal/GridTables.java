package org.commonwatt.cli.internal;

import java.util.List;
import java.util.stream.Stream;

/** The tables that a result or a settlement gains when its scenario has a grid. */
public final class GridTables {
    public static final String ENVELOPES = "envelopes.csv";
    public static final String FLOWS = "grid-flows.csv";
    public static final String CURTAILMENT = "curtailment.csv";

    private GridTables() {}

    /** These names, followed by {@code others}. */
    public static List<String> before(String... others) {
        return Stream.concat(Stream.of(ENVELOPES, FLOWS, CURTAILMENT), Stream.of(others))
                .toList();
    }
}
