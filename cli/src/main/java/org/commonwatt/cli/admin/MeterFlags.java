package org.commonwatt.cli.admin;

import java.util.Map;
import org.commonwatt.cli.internal.MeterLayoutFlags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that explain a meter file. They are read where the file is, so they pass through as text. */
final class MeterFlags {
    @Spec
    private CommandSpec spec;

    @Mixin
    @Nullable
    MeterLayoutFlags layout;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, if the file does not show it.")
    @Nullable
    String decimal;

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "Whether 03/04/2026 is in April or in March.")
    @Nullable
    String dateOrder;

    @Option(names = "--encoding", paramLabel = "NAME", description = "If it is neither Unicode nor Windows-1252.")
    @Nullable
    String encoding;

    /** The values that were given, by their names in the API. */
    Map<String, Object> values() {
        return MeterLayoutFlags.values(spec);
    }
}
