package org.commonwatt.meter.internal;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.table.ForeignTable;
import org.jspecify.annotations.Nullable;

/** What a cell looks like, before it is known what its column holds. */
enum CellShape {
    DATE,
    CLOCK,
    DATE_AND_CLOCK,
    /** From one time of day to another, with or without dates. */
    RANGE,
    NUMBER,
    TEXT;

    private static final int MAX_LENGTH = 100;
    private static final String TIME_OF_DAY = "\\d\\d?[:h]\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: ?[ap]\\.?m\\.?)?(?: uhr)?";
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern CLOCK_ALONE = Pattern.compile("(?i)" + TIME_OF_DAY);
    private static final Pattern CLOCK_WITHIN =
            Pattern.compile("(?i)\\d[:h]\\d\\d|\\dT\\d\\d|\\d [ap]m|\\d{4},?(?: at)?[ _]\\d");
    private static final Pattern DATED =
            Pattern.compile("\\d{1,4}([-/.]) ?\\d\\d?\\1 ?\\d{2,4}(?!\\d|,\\d)|\\d{4}-\\d\\d?-\\d");
    private static final Pattern NUMERIC = Pattern.compile("(?i)[-+−]?[.,]?\\d[\\d.,' ]*(e[-+]?\\d+)?( ?k?wh?)?");
    private static final Pattern FROM_TO = Pattern.compile("(?iu)(?:(?:from|von|van|de|du|desde|das|dalle) )?"
            + "(?<from>(?<day>.*?[ T])?" + TIME_OF_DAY + "(?:z|[-+]\\d\\d:?\\d\\d)?)"
            + "(?<joint> ?[-–—/] ?| (?:to|until|bis|tot|à|a|au|hasta|até|às|alle) )"
            + "(?<to>(?<toDay>\\S*\\d[-/.]\\S*\\d,?[ T]|\\S+ \\S+ \\d{4},? )?" + TIME_OF_DAY
            + "(?:z|[-+]\\d\\d:?\\d\\d)?)");

    static CellShape of(String cell) {
        if (cell.length() > MAX_LENGTH) {
            return TEXT;
        }
        if (CLOCK_ALONE.matcher(SPACES.matcher(cell).replaceAll(" ")).matches()) {
            return CLOCK;
        }
        if (range(cell).matches()) {
            return RANGE;
        }
        Matcher date = DATED.matcher(cell);
        boolean dated = date.lookingAt();
        if (!dated && NUMERIC.matcher(cell).matches()) {
            return NUMBER;
        }
        if (dated || (cell.chars().anyMatch(Character::isDigit) && ForeignTable.isTime(cell))) {
            String rest = dated ? cell.substring(date.end()) : "";
            boolean clock = CLOCK_WITHIN.matcher(cell).find()
                    || (rest.matches(".*\\d.*") && !DATED.matcher(rest).find());
            return clock ? DATE_AND_CLOCK : DATE;
        }
        return TEXT;
    }

    private static Matcher range(String cell) {
        return FROM_TO.matcher(
                cell.length() > MAX_LENGTH ? "" : SPACES.matcher(cell).replaceAll(" "));
    }

    /** The start of a range. Any other cell stays as it is. */
    static String from(String cell) {
        Matcher range = range(cell);
        return range.matches() ? range.group("from") : cell;
    }

    /** The end of a range, with the date of the start if it has none of its own. */
    static String to(String cell) {
        Matcher range = range(cell);
        if (!range.matches()) {
            return cell;
        }
        return (range.group("toDay") == null ? Objects.requireNonNullElse(range.group("day"), "") : "")
                + range.group("to");
    }

    /** What may be an offset from UTC as well as the end of a range: the 07:00 of 2026-06-13 06:00-07:00. */
    static @Nullable String offsetOrEnd(String cell) {
        Matcher range = range(cell);
        return range.matches()
                        && range.group("day") != null
                        && range.group("toDay") == null
                        && range.group("joint").equals("-")
                ? range.group("to")
                : null;
    }

    /** Of a {@link #CLOCK}. */
    static int minuteOfDay(String clock) {
        String[] parts = clock.split("\\D+", -1);
        int hour = Integer.parseInt(parts[0]);
        String half = clock.toLowerCase(Locale.ROOT).replaceAll("[^ap]", "");
        return 60 * (half.isEmpty() ? hour : hour % 12 + (half.equals("p") ? 12 : 0)) + Integer.parseInt(parts[1]);
    }

    boolean isTime() {
        return this != NUMBER && this != TEXT;
    }
}
