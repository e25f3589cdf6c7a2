package org.commonwatt.prices.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The time zones that price tables name. In a heading, CET is the zone with its summer time, as exchanges use it. */
final class ZoneNames {
    /** An abbreviation, its zone, and its offset when it marks a single time. */
    record Mark(String name, ZoneId zone, ZoneOffset offset) {
        Mark(String name, String zone, int hours) {
            this(name, ZoneId.of(zone), ZoneOffset.ofHours(hours));
        }
    }

    private static final List<Mark> MARKS = List.of(
            new Mark("CET", "CET", 1),
            new Mark("CEST", "CET", 2),
            new Mark("MEZ", "CET", 1),
            new Mark("MESZ", "CET", 2),
            new Mark("EET", "EET", 2),
            new Mark("EEST", "EET", 3),
            new Mark("WET", "WET", 0),
            new Mark("WEST", "WET", 1),
            new Mark("BST", "Europe/London", 1),
            new Mark("UTC", "UTC", 0),
            new Mark("GMT", "UTC", 0));
    private static final Pattern REGION = Pattern.compile("[A-Z][a-z]+/[A-Z]\\w+");
    private static final Pattern OFFSET = Pattern.compile("(?i)(?:UTC|GMT) ?([-+])(\\d\\d?)(?::?(\\d\\d))?");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");

    private ZoneNames() {}

    static Optional<ZoneId> in(String heading) {
        Optional<ZoneId> region = REGION.matcher(heading)
                .results()
                .map(found -> found.group())
                .filter(ZoneId.getAvailableZoneIds()::contains)
                .map(ZoneId::of)
                .findFirst();
        // West is a word too.
        List<String> words = WORD_BREAK
                .splitAsStream(heading)
                .filter(word -> !word.matches("[Ww]e(s?)t"))
                .map(word -> word.toUpperCase(Locale.ROOT))
                .toList();
        Optional<ZoneId> marked = MARKS.stream()
                .filter(mark -> words.contains(mark.name()))
                .map(Mark::zone)
                .findFirst();
        return region.or(() -> marked.filter(zone -> !zone.getId().equals("UTC")))
                .or(() -> offsetIn(heading))
                .or(() -> marked);
    }

    private static Optional<ZoneId> offsetIn(String heading) {
        Matcher offset = OFFSET.matcher(heading);
        if (!offset.find()) {
            return Optional.empty();
        }
        String hours = (offset.group(2).length() == 1 ? "0" : "") + offset.group(2);
        try {
            return Optional.of(
                    ZoneOffset.of(offset.group(1) + hours + (offset.group(3) == null ? "" : offset.group(3))));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** The abbreviation that a cell ends with, as in "02:00 (CEST)". */
    static Optional<Mark> markOf(String cell) {
        return MARKS.stream()
                .filter(mark -> cell.endsWith(mark.name()) || cell.endsWith(mark.name() + ")"))
                .findFirst();
    }

    /** The cell with an offset in place of its abbreviation. */
    static String withOffset(String cell) {
        return markOf(cell)
                .map(mark -> cell.replaceFirst(
                        " ?\\(?" + mark.name() + "\\)?$", mark.offset().getId()))
                .orElse(cell);
    }

    /** Whether their clocks agree in winter and in summer, as those of CET and Europe/Vienna do. */
    static boolean agree(ZoneId one, ZoneId other) {
        return List.of(Instant.parse("2025-01-15T00:00:00Z"), Instant.parse("2025-07-15T00:00:00Z")).stream()
                .allMatch(time ->
                        one.getRules().getOffset(time).equals(other.getRules().getOffset(time)));
    }
}
