package org.commonwatt.table;

import java.text.Normalizer;
import java.util.regex.Pattern;
import org.commonwatt.table.TableOptions.Decimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/** Reads the numbers of one file, all under one decimal mark. */
final class NumberParser {
    private static final Pattern WITH_POINT = pattern("\\.", ",");
    private static final Pattern WITH_COMMA = pattern(",", "\\.");
    private static final Pattern GROUPING = Pattern.compile("[ '’]");
    private static final int MAX_LENGTH = 100;

    private final @Nullable Decimal mark;
    private final String reason;

    /** Without a {@code mark}, only numbers that mean the same under both are read. */
    NumberParser(@Nullable Decimal mark, String reason) {
        this.mark = mark;
        this.reason = reason;
    }

    /** The only mark under which {@code cell} is a number, if just one is. */
    static @Nullable Decimal markShownBy(String cell, Column column) {
        if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
            return null;
        }
        boolean point = !Double.isNaN(read(cell, column, Decimal.POINT));
        boolean comma = !Double.isNaN(read(cell, column, Decimal.COMMA));
        return point == comma ? null : point ? Decimal.POINT : Decimal.COMMA;
    }

    /** A finite number, or NaN, for which {@link #whyNot} has the cause. */
    double read(String cell, Column column) {
        if (mark != null) {
            return read(cell, column, mark);
        }
        double value = read(cell, column, Decimal.POINT);
        return value == read(cell, column, Decimal.COMMA) ? value : Double.NaN;
    }

    String whyNot(String cell, Column column) {
        double point = read(cell, column, Decimal.POINT);
        double comma = read(cell, column, Decimal.COMMA);
        if (Double.isNaN(point) && Double.isNaN(comma)) {
            return FaultList.quote(cell) + " is not a finite number";
        }
        if (mark == null) {
            return FaultList.quote(cell) + " could be " + TableWriter.number(point) + " or " + TableWriter.number(comma)
                    + ", and no other number in the file shows its decimal mark; give --decimal point or --decimal comma";
        }
        return FaultList.quote(cell) + " is not a number with a decimal " + mark + ", which " + reason;
    }

    private static double read(String cell, Column column, Decimal mark) {
        if (cell.length() > MAX_LENGTH) {
            return Double.NaN;
        }
        String number = cell;
        if (!isPlain(cell, mark == Decimal.POINT ? '.' : ',')) {
            // Superscripts and fractions would turn into plain digits, and 10² into 102.
            if (cell.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER)) {
                return Double.NaN;
            }
            number = column.withoutUnit(
                    Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-'));
            if (!(mark == Decimal.POINT ? WITH_POINT : WITH_COMMA)
                    .matcher(number)
                    .matches()) {
                return Double.NaN;
            }
            number = GROUPING.matcher(number).replaceAll("").replace(mark == Decimal.POINT ? "," : ".", "");
        }
        double value = NumberInput.parseDouble(number.replace(',', '.'), true);
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /** Nearly every cell is a sign, digits and one mark; this spares them the patterns. */
    private static boolean isPlain(String cell, char mark) {
        int digits = 0;
        int marks = 0;
        for (int k = cell.startsWith("-") ? 1 : 0; k < cell.length(); k++) {
            char c = cell.charAt(k);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c == mark) {
                marks++;
            } else {
                return false;
            }
        }
        return digits > 0 && marks <= 1;
    }

    private static Pattern pattern(String mark, String group) {
        String grouped = "[1-9]\\d{0,2}([" + group + " '’]\\d{3})+(" + mark + "\\d*)?";
        String ungrouped = "(\\d+(" + mark + "\\d*)?|" + mark + "\\d+)([eE][-+]?\\d+)?";
        return Pattern.compile("[-+]?(" + grouped + "|" + ungrouped + ")");
    }
}
