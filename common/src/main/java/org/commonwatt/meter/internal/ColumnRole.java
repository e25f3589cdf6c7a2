package org.commonwatt.meter.internal;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.table.Spelling;
import org.jspecify.annotations.Nullable;

/** What a column of a meter file can hold, with the headings that identify it beyond doubt. */
enum ColumnRole {
    PROSUMER("prosumer", "prosumerid", "member", "memberid"),
    DATE("date", "day", "datum"),
    TIME("time", "timestamp", "datetime", "messzeitpunkt", "zeitpunkt", "zeitstempel", "zeit", "uhrzeit"),
    START("start", "starttime", "intervalstart", "from", "von", "datumvon", "zeitvon", "beginn"),
    END("end", "endtime", "intervalend", "to", "bis", "datumbis", "zeitbis", "ende"),
    IMPORT("import", "imported", "gridimport", "consumption", "verbrauch", "bezug", "netzbezug"),
    EXPORT("export", "exported", "gridexport", "feedin", "einspeisung", "netzeinspeisung"),
    SHARED_IMPORT("sharedimport"),
    SHARED_EXPORT("sharedexport"),
    NET("net", "netimport", "netexport");

    private static final Pattern UNIT = Pattern.compile(
            "(?:[ _]in)?(?:(?<!\\p{L})|(?<=\\p{Ll})(?=\\p{Lu}))((?i:(?:[kmg][ _-]?)?w(?:[ _·-]?h)?|k?varh?|kvah?))(?!\\p{L})"
                    + "|(kWh?|kwh?$)");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> headings;

    ColumnRole(String... headings) {
        this.headings = List.of(headings);
    }

    static ColumnRole of(Channel channel) {
        return valueOf(channel.name());
    }

    boolean isNamedBy(String heading) {
        return headings.contains(bare(heading));
    }

    static boolean anyIsNamedBy(String heading) {
        String bare = bare(heading);
        return Stream.of(values()).anyMatch(role -> role.headings.contains(bare));
    }

    /** A heading without its unit, case and punctuation. */
    static String bare(String heading) {
        return Spelling.key(UNIT.matcher(heading).replaceAll("").replaceFirst("(?i)[ _]in[ _]*$", ""));
    }

    /** The unit that a heading names, in lower case, if it names just one. */
    static @Nullable String unitOf(String heading) {
        List<String> units = UNIT.matcher(heading)
                .results()
                .map(unit -> Spelling.key(unit.group(unit.group(1) != null ? 1 : 2)))
                .distinct()
                .toList();
        return units.size() == 1 ? units.get(0) : null;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    String option() {
        return "--" + word().replace(' ', '-') + "-column";
    }

    /** Whether it holds what the meter itself counted. */
    boolean isValue() {
        return this == IMPORT || this == EXPORT || this == NET;
    }

    boolean isTime() {
        return this == TIME || this == START || this == END;
    }

    @Nullable
    String chosenIn(MeterOptions options) {
        return switch (this) {
            case PROSUMER -> options.prosumerColumn();
            case DATE -> options.dateColumn();
            case TIME -> options.timeColumn();
            case START -> options.startColumn();
            case END -> options.endColumn();
            case IMPORT -> options.importColumn();
            case EXPORT -> options.exportColumn();
            case SHARED_IMPORT -> options.sharedImportColumn();
            case SHARED_EXPORT -> options.sharedExportColumn();
            case NET -> options.netColumn();
        };
    }
}
