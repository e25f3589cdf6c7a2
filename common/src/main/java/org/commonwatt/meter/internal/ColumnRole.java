package org.commonwatt.meter.internal;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What an option can say that a column holds. */
enum ColumnRole {
    PROSUMER,
    DATE,
    TIME,
    START,
    END,
    IMPORT,
    EXPORT,
    SHARED_IMPORT,
    SHARED_EXPORT,
    NET;

    static ColumnRole of(Channel channel) {
        return valueOf(channel.name());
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
