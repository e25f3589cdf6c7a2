package org.commonwatt.table;

import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file cannot say about itself. Whatever is absent is worked out from the file.
 *
 * @param encoding of files that are not Unicode
 */
public record TableOptions(
        @Nullable Decimal decimal, @Nullable Charset encoding) {
    public static final TableOptions DETECT = new TableOptions(null, null);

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
