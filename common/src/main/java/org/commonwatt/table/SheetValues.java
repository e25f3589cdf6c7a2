package org.commonwatt.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a workbook's number as text. Only its format tells whether it is a date, a time of day or a quantity. */
final class SheetValues {
    private static final long DAY_SECONDS = 86_400;
    private static final int LAST_DAY = 2_958_465;

    /** A spreadsheet keeps 15 digits. Those beyond are left over from binary fractions. */
    private static final MathContext DIGITS = new MathContext(15);

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!h+])[^]]*]|general|am/pm");

    private enum Kind {
        QUANTITY,
        PADDED,
        DATE,
        DATE_AND_TIME,
        TIME,
        ELAPSED
    }

    private final LocalDateTime dayZero;
    private final Map<String, Kind> kinds = new HashMap<>();

    SheetValues(boolean from1904) {
        dayZero = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    }

    /** With {@code withoutMark}, 1.25 is written 125E-2, which reads the same under either decimal mark. */
    String text(BigDecimal number, @Nullable Integer formatId, @Nullable String format, boolean withoutMark) {
        if (Math.abs((long) number.scale()) > 400) {
            return number.toString();
        }
        Kind kind = format != null ? kinds.computeIfAbsent(format, SheetValues::kind) : builtIn(formatId);
        double days = number.doubleValue();
        if (kind != Kind.QUANTITY && kind != Kind.PADDED && days >= 0 && days <= LAST_DAY) {
            return time(Math.round(days * DAY_SECONDS), kind);
        }
        BigDecimal value = (number.scale() > 0 ? number.round(DIGITS) : number).stripTrailingZeros();
        if (value.scale() > 0) {
            return withoutMark ? value.unscaledValue() + "E-" + value.scale() : value.toPlainString();
        }
        String whole = value.toPlainString();
        return kind == Kind.PADDED && format != null && days >= 0
                ? "0".repeat(Math.max(0, format.length() - whole.length())) + whole
                : whole;
    }

    private String time(long seconds, Kind kind) {
        // A date that is formatted as a time keeps its day. A count of days below a year's is no date.
        if (seconds < 366 * DAY_SECONDS && (kind == Kind.TIME || kind == Kind.ELAPSED || seconds < DAY_SECONDS)) {
            return clock(kind == Kind.ELAPSED ? seconds : seconds % DAY_SECONDS);
        }
        String date = dayZero.plusSeconds(seconds).toLocalDate().toString();
        return kind == Kind.DATE && seconds % DAY_SECONDS == 0 ? date : date + " " + clock(seconds % DAY_SECONDS);
    }

    private static String clock(long seconds) {
        return twoDigits(seconds / 3600) + ":" + twoDigits(seconds / 60 % 60)
                + (seconds % 60 == 0 ? "" : ":" + twoDigits(seconds % 60));
    }

    private static String twoDigits(long value) {
        return (value < 10 ? "0" : "") + value;
    }

    private static Kind kind(String format) {
        if (format.matches("0{2,20}")) {
            return Kind.PADDED;
        }
        String codes = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        if (codes.contains("[h")) {
            return Kind.ELAPSED;
        }
        // Digits' places mark a quantity, whose unit may stand without quotes: 0.00 kWh.
        if (codes.replaceAll("s[.,]0+", "s").matches(".*[0#?].*")) {
            return Kind.QUANTITY;
        }
        boolean time = codes.contains("h") || codes.contains("s");
        boolean date = codes.contains("d") || codes.contains("y") || (!time && codes.contains("m"));
        return date ? (time ? Kind.DATE_AND_TIME : Kind.DATE) : time ? Kind.TIME : Kind.QUANTITY;
    }

    /** The formats of East Asian dates and times have a number, and no pattern in the file. */
    private static Kind builtIn(@Nullable Integer id) {
        if (id == null) {
            return Kind.QUANTITY;
        }
        return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Kind.DATE : Kind.QUANTITY;
    }
}
