package org.commonwatt.table;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.table.TableOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * A time as a cell spells it, before the order of day and month and the time zone are settled.
 *
 * @param first the day, or the month if the file puts that first
 * @param fixed whether the spelling itself shows that {@code first} is the day
 * @param sinceMidnight in local time; a whole day for 24:00
 */
record WrittenTime(
        int year,
        int first,
        int second,
        boolean fixed,
        boolean dotted,
        Duration sinceMidnight,
        @Nullable ZoneOffset offset) {
    private static final int MAX_LENGTH = 80;
    private static final List<Locale> LANGUAGES = Stream.of("en", "de", "de-AT", "nl", "fr", "es", "pt", "it")
            .map(Locale::forLanguageTag)
            .toList();
    private static final String CLOCK =
            "(?:(?:t|,? |_| - | at )(?<h>\\d{1,2})(?:[:.h]?(?<min>\\d\\d)(?:[:.]?(?<s>\\d\\d)(?:[.,](?<part>\\d{1,9}))?)?)?"
                    + "(?: ?(?<half>[ap])\\.?m\\.?)?(?: uhr)? ?(?<utc>z|utc|gmt)?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?)?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?";
    private static final Pattern YEAR_LAST =
            date("(?<d>\\d\\d?)(?<mark>[-/.]) ?(?<m>\\d\\d?)\\k<mark> ?(?<y>\\d{4}|\\d\\d)");
    private static final List<Pattern> FIXED = List.of(
            date("(?<y>\\d{4})[-/.](?<m>\\d\\d?|[a-z]{3,9})[-/.](?<d>\\d\\d?)"),
            date("(?<y>(?:19|20)\\d\\d)(?<m>\\d\\d)(?<d>\\d\\d)"),
            date(
                    "(?<d>\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?(?:de )?(?<m>\\p{L}{3,10})\\.?,?[-/ ]?(?:de )?(?<y>\\d{4}|\\d\\d)"),
            date("(?<m>[a-z]{3,9})\\.?[- ](?<d>\\d\\d?)(?:st|nd|rd|th)?,?[- ](?<y>\\d{4})"));
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern SERIAL = Pattern.compile("[3-6]\\d{4}([.,]\\d+)?");
    private static final Pattern UNIX = Pattern.compile("1\\d{9}(\\d{3})?");
    private static final LocalDateTime SERIAL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();

    private static Pattern date(String date) {
        return Pattern.compile(WEEKDAY + date + CLOCK);
    }

    /** Throws {@link DateTimeException}, with words that follow the cell in a fault, if it is no time. */
    static WrittenTime of(String cell) {
        String text = cell.length() > MAX_LENGTH
                ? ""
                : SPACES.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll(" ");
        for (Pattern pattern : FIXED) {
            Matcher parts = pattern.matcher(text);
            if (parts.matches()) {
                return of(parts, true, false);
            }
        }
        Matcher parts = YEAR_LAST.matcher(text);
        if (parts.matches()) {
            return of(parts, false, parts.group("mark").equals("."));
        }
        if (SERIAL.matcher(text).matches()) {
            double days = Double.parseDouble(text.replace(',', '.'));
            return of(SERIAL_ZERO.plusSeconds(Math.round(days * 86_400)), null);
        }
        if (UNIX.matcher(text).matches()) {
            Instant instant = Instant.ofEpochMilli(Long.parseLong(text) * (text.length() == 10 ? 1000 : 1));
            return of(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), ZoneOffset.UTC);
        }
        throw new DateTimeException("is not a date and time, such as 2026-03-01 17:30 or 2026-03-01T17:30+01:00");
    }

    /** The one order in which this can be a date, if it leaves no choice and so tells of its file. */
    @Nullable
    DateOrder shownOrder() {
        if (fixed || (first > 12) == (second > 12)) {
            return null;
        }
        return first > 12 ? DateOrder.DMY : DateOrder.MDY;
    }

    /** Nobody writes the month first with dots, unless the file shows that they did. */
    boolean needsOrder() {
        return !fixed && !dotted && first != second && first <= 12 && second <= 12;
    }

    LocalDateTime local(@Nullable DateOrder order) {
        boolean monthFirst = !fixed && order == DateOrder.MDY;
        try {
            LocalDate date = LocalDate.of(year, monthFirst ? first : second, monthFirst ? second : first);
            return sinceMidnight.toDays() == 0
                    ? date.atTime(LocalTime.ofNanoOfDay(sinceMidnight.toNanos()))
                    : date.plusDays(1).atStartOfDay();
        } catch (DateTimeException e) {
            throw new DateTimeException("is not a day of the calendar", e);
        }
    }

    private static WrittenTime of(LocalDateTime time, @Nullable ZoneOffset offset) {
        return new WrittenTime(
                time.getYear(),
                time.getDayOfMonth(),
                time.getMonthValue(),
                true,
                false,
                Duration.ofNanos(time.toLocalTime().toNanoOfDay()),
                offset);
    }

    private static WrittenTime of(Matcher parts, boolean fixed, boolean dotted) {
        int year = number(parts, "y");
        if (parts.group("y").length() == 2) {
            year += year < 70 ? 2000 : 1900;
        }
        return new WrittenTime(
                year, number(parts, "d"), month(parts.group("m")), fixed, dotted, clock(parts), offset(parts));
    }

    private static int month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        for (Locale language : LANGUAGES) {
            List<Month> months = Arrays.stream(Month.values())
                    .filter(month -> month.getDisplayName(TextStyle.FULL, language)
                            .toLowerCase(language)
                            .startsWith(text))
                    .toList();
            if (months.size() == 1) {
                return months.get(0).getValue();
            }
        }
        throw new DateTimeException("has no name of a month");
    }

    private static Duration clock(Matcher parts) {
        int hour = number(parts, "h");
        String half = parts.group("half");
        String part = parts.group("part");
        Duration time = Duration.ofHours(half == null ? hour : hour % 12 + (half.equals("p") ? 12 : 0))
                .plusMinutes(number(parts, "min"))
                .plusSeconds(number(parts, "s"))
                .plusNanos(part == null ? 0 : Long.parseLong((part + "00000000").substring(0, 9)));
        if ((half != null && hour > 12)
                || number(parts, "min") > 59
                || number(parts, "s") > 59
                || time.compareTo(Duration.ofDays(1)) > 0) {
            throw new DateTimeException("has a time of day that no clock shows");
        }
        return time;
    }

    private static @Nullable ZoneOffset offset(Matcher parts) {
        String offset = parts.group("offset");
        if (offset == null) {
            return parts.group("utc") == null ? null : ZoneOffset.UTC;
        }
        try {
            return ZoneOffset.of(offset.replaceFirst("^([-+])(\\d:)", "$10$2"));
        } catch (DateTimeException e) {
            throw new DateTimeException("has an offset from UTC that no place has", e);
        }
    }

    private static int number(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }
}
