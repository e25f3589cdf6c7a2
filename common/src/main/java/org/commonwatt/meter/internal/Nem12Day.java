package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** A 300 record of NEM12 with its 400s. A fault is an {@link IllegalArgumentException} with the cause. */
final class Nem12Day {
    /** The market's clock has no daylight saving. */
    private static final ZoneOffset MARKET_TIME = ZoneOffset.ofHours(10);

    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,20}\\.?\\d{0,20}|\\.\\d{1,20})([eE][-+]?\\d\\d?)?");
    private static final Pattern QUALITY = Pattern.compile("(?i)[AEFNSV]\\d{0,2}");

    private final Nem12.Stream200 stream;
    private final long line;
    private final long midnight;
    private final long[] microKwh;
    private final char[] qualities;
    private final boolean hasQuality;
    private final long updated;

    Nem12Day(Nem12.Stream200 stream, List<String> fields, long line) {
        this.stream = stream;
        this.line = line;
        midnight = midnight(Nem12.field(fields, 1));
        int count = 24 * 60 / stream.minutes();
        String quality = Nem12.field(fields, 2 + count);
        int found = 0;
        while (2 + found < fields.size()
                && !QUALITY.matcher(fields.get(2 + found)).matches()) {
            found++;
        }
        hasQuality = !quality.isEmpty();
        if (found < count || (hasQuality && found != count) || (found > count && 2 + found < fields.size())) {
            throw new IllegalArgumentException("needs " + count + " values of " + stream.minutes()
                    + " minutes and then a quality such as A, but has " + found + " fields before any quality");
        }
        microKwh = new long[count];
        for (int k = 0; k < count; k++) {
            microKwh[k] = energy(fields.get(2 + k), k + 1);
        }
        qualities = new char[count];
        Arrays.fill(qualities, hasQuality ? flag(quality) : 'A');
        String time = Nem12.field(fields, 5 + count);
        updated = time.matches("\\d{12}(\\d\\d)?") ? Long.parseLong((time + "00").substring(0, 14)) : 0;
    }

    boolean hasQuality() {
        return hasQuality;
    }

    /** Takes a 400 record, whose intervals count from 1 and include the last. */
    void qualify(String first, String last, String quality) {
        int from = first.matches("\\d{1,4}") ? Integer.parseInt(first) : 0;
        int to = last.matches("\\d{1,4}") ? Integer.parseInt(last) : 0;
        if (from < 1 || to < from || to > qualities.length) {
            throw new IllegalArgumentException("names the intervals " + FaultList.quote(first) + " to "
                    + FaultList.quote(last) + ", but its day has 1 to " + qualities.length);
        }
        Arrays.fill(qualities, from - 1, to, flag(quality));
    }

    /** A null value is written as 0, and is missing. */
    void addTo(PointRegisters registers, InputFile file) {
        Register.Origin origin = new Register.Origin(file, stream.meter(), updated);
        long seconds = 60L * stream.minutes();
        for (int k = 0; k < microKwh.length; k++) {
            if (qualities[k] == 'V') {
                registers.notes.add("Values of mixed quality that no 400 record explains count as estimated.");
            }
            long start = midnight + k * seconds;
            long value = qualities[k] == 'N' ? MeterReading.UNKNOWN : microKwh[k];
            registers.add(
                    stream.nmi(),
                    stream.suffix(),
                    stream.channel(),
                    new MeterValue(start, start + seconds, value, qualities[k] != 'A', line),
                    origin);
        }
    }

    private long energy(String field, int position) {
        if (field.isEmpty()) {
            return MeterReading.UNKNOWN;
        }
        if (!NUMBER.matcher(field).matches()) {
            throw new IllegalArgumentException(
                    "value " + position + ", " + FaultList.quote(field) + ", is not a number");
        }
        try {
            return PointRegisters.microKwh(
                    new BigDecimal(field), stream.powerOfTen(), stream.power(), 60L * stream.minutes());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("value " + position + ": " + e.getMessage(), e);
        }
    }

    private static char flag(String quality) {
        if (!QUALITY.matcher(quality).matches()) {
            throw new IllegalArgumentException(FaultList.quote(quality) + " is not a quality: A, E, F, N, S or V");
        }
        return quality.toUpperCase(Locale.ROOT).charAt(0);
    }

    private static long midnight(String date) {
        try {
            return LocalDate.parse(date, DateTimeFormatter.BASIC_ISO_DATE)
                    .atStartOfDay()
                    .toEpochSecond(MARKET_TIME);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(FaultList.quote(date) + " is not a date such as 20260613", e);
        }
    }
}
