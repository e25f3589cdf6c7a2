package org.commonwatt.prices.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells dates, times of day and periods apart by their look, and cuts them up. Reading them is the table reader's job. */
final class TimeText {
    private static final int MAX_LENGTH = 120;
    private static final String DATE =
            "(?:\\p{L}{2,9}\\.?,? )?(?:\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|(?:19|20)\\d\\d[01]\\d[0-3]\\d"
                    + "|\\d\\d?[-/.] ?\\d\\d?[-/.] ?(?:\\d{4}|\\d\\d)|\\d\\d?\\.?[-/ ]\\p{L}{3,9}\\.?[-/ ](?:\\d{4}|\\d\\d)"
                    + "|\\p{L}{3,9}\\.? \\d\\d?,? \\d{4})";
    private static final String CLOCK = "\\d\\d?[:h]\\d\\d(?::\\d\\d)?(?: ?(?i:[ap]m|uhr))?(?: ?\\(?[A-Z]{3,4}\\)?)?";
    private static final String DASH = "(?: ?[-–—] ?| (?i:to|bis|tot|à|a) | ?/ ?)";
    private static final Pattern DATED = Pattern.compile(DATE);
    private static final Pattern DAY = Pattern.compile(DATE + "(?:[ T]0?0:00(?::00)?)?");
    private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK);

    /** A dash without spaces before a bare time of day could also start an offset, so it needs a start without a T. */
    private static final List<Pattern> PERIODS = List.of(
            Pattern.compile("(" + DATE + ".{2,30}?)" + DASH + "(" + DATE + ".*)"),
            Pattern.compile("(" + DATE + "[,T ]+" + CLOCK + ")(?: [-–—] |[–—]| (?i:to|bis|tot|à|a) )(" + CLOCK + ")"),
            Pattern.compile("(" + DATE + ",? \\d\\d?:\\d\\d)-(\\d\\d?:\\d\\d)"),
            Pattern.compile("(" + CLOCK + ")" + DASH + "(" + CLOCK + ")"),
            Pattern.compile("(\\d\\d?) ?[-–] ?(\\d\\d?)h?"));

    private TimeText() {}

    static boolean hasDate(String cell) {
        return DATED.matcher(cell).lookingAt();
    }

    /** A spreadsheet may add midnight to a plain date. */
    static boolean isDay(String cell) {
        return DAY.matcher(cell).matches();
    }

    static boolean isTimeOfDay(String cell) {
        return TIME_OF_DAY.matcher(cell).matches();
    }

    /** The date that a cell starts with, or else the whole cell. */
    static String dateOf(String cell) {
        Matcher date = DATED.matcher(cell);
        return date.lookingAt() ? date.group() : cell;
    }

    /** The start and the end of "from - to", or else the cell alone. */
    static List<String> ends(String cell) {
        String text = cell.length() > MAX_LENGTH ? "" : cell.replaceAll("\\h+", " ");
        for (Pattern period : PERIODS) {
            Matcher parts = period.matcher(text);
            if (parts.matches()) {
                return List.of(withMinutes(parts.group(1)), withMinutes(parts.group(2)));
            }
        }
        return List.of(cell);
    }

    /** An end that is only a time of day is on the day of its start, whose midnight it may be. */
    static String endAfter(String start, String end) {
        return isTimeOfDay(end) ? dateOf(start) + " " + end.replaceFirst("^0?0:00(?!:[1-9]|:0[1-9])", "24:00") : end;
    }

    /** Austria writes the repeated hour as 2A and 2B. The order of the rows says the same. */
    static String withoutPass(String cell) {
        return cell.replaceAll("(?<![\\d:])0?2[AB]:", "02:");
    }

    private static String withMinutes(String time) {
        return time.length() <= 2 ? time + ":00" : time.strip();
    }
}
