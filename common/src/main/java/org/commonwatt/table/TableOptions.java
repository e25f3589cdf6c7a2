package org.commonwatt.table;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file cannot say about itself. Whatever is absent is worked out from the file.
 *
 * @param encoding of files that are not Unicode
 * @param zone of times that have no offset; it is never guessed, so without it they are faults
 */
public record TableOptions(
        @Nullable Decimal decimal,
        @Nullable Charset encoding,
        @Nullable DateOrder dateOrder,
        @Nullable ZoneId zone) {
    public static final TableOptions DETECT = new TableOptions(null, null);

    public TableOptions(@Nullable Decimal decimal, @Nullable Charset encoding) {
        this(decimal, encoding, null, null);
    }

    public TableOptions inZone(@Nullable ZoneId other) {
        return new TableOptions(decimal, encoding, dateOrder, other);
    }

    /** Whether 03/04/2026 is in April or in March. */
    public enum DateOrder {
        DMY,
        MDY;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The mark between a number's whole part and its fraction. The other one may group thousands. */
    public enum Decimal {
        POINT,
        COMMA;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
