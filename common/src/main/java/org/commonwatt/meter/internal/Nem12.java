package org.commonwatt.meter.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** Reads the records of Australia's NEM12: a 200 names a channel, each 300 is a day of it, and 400s qualify that day. */
final class Nem12 {
    private static final Pattern FIRST_RECORD = Pattern.compile(
            "(?i)\\W*(?:100\\W+NEM1[23]\\b|200([,;\\t])\"?\\w+\"?\\1(?:[^,;\\t]*\\1){2}\\W?[A-Z]\\w?\\W?\\1(?:[^,;\\t]*\\1){2}\\W?[A-Z]+\\W?\\1\\W?\\d).*");
    private static final Pattern UNIT = Pattern.compile("(?i)([km]?)w(h?)");
    private static final Pattern STRAY = Pattern.compile("[\\x00\\uFEFF\\uFFFD\"]");
    private static final int DAY_MINUTES = 24 * 60;

    private final InputFile file;
    private final PointRegisters registers;
    private @Nullable Stream200 stream;
    private @Nullable Nem12Day day;
    private boolean inStream;
    private boolean begun;
    private boolean ended;
    private long line;

    /** A channel that is read. A value times ten to {@code powerOfTen} is in Wh or, with {@code power}, in W. */
    record Stream200(
            String nmi, String suffix, String meter, Channel channel, int powerOfTen, boolean power, int minutes) {}

    private Nem12(InputFile file, PointRegisters registers) {
        this.file = file;
        this.registers = registers;
    }

    /** Retailers' exports may lack the 100 record. */
    static boolean isOne(InputFile file) {
        return file.firstLines().stream()
                .filter(text -> text.chars().anyMatch(Character::isLetterOrDigit) && !text.startsWith("sep="))
                .findFirst()
                .filter(FIRST_RECORD.asMatchPredicate())
                .isPresent();
    }

    static void read(InputFile file, PointRegisters registers) {
        Nem12 reader = new Nem12(file, registers);
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(file.open(), StandardCharsets.UTF_8))) {
            for (String text = lines.readLine(); text != null; text = lines.readLine()) {
                reader.next(STRAY.matcher(text).replaceAll("").strip());
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        }
        if (!reader.ended) {
            if (reader.day != null && !reader.day.hasQuality()) {
                throw new BadInputException(file.place(reader.line), "ends within a record; is the file cut off?");
            }
            registers.notes.add(file.name() + " has no 900 record at its end, and may be cut off.");
        }
        reader.endDay();
    }

    private void next(String text) {
        line++;
        if (text.chars().noneMatch(Character::isLetterOrDigit) || text.startsWith("sep=")) {
            return;
        }
        // A spreadsheet may have saved it, with another separator and a decimal comma.
        char separator = text.length() > 3 && ";\t".indexOf(text.charAt(3)) >= 0 ? text.charAt(3) : ',';
        List<String> fields = Stream.of(text.split(String.valueOf(separator), 2 * DAY_MINUTES))
                .map(field -> field.strip().replace(',', '.'))
                .toList();
        String kind = fields.get(0);
        if (!kind.equals("400")) {
            endDay();
        }
        ended = kind.equals("900");
        try {
            switch (kind) {
                case "100" -> header(fields);
                case "200" -> channel(fields);
                case "300" -> day(fields);
                case "400" -> qualify(fields);
                case "500" -> {}
                case "900" -> inStream = false;
                default -> throw new IllegalArgumentException(FaultList.quote(kind) + " is no record of NEM12");
            }
        } catch (IllegalArgumentException e) {
            registers.faults.add(file.place(line), String.valueOf(e.getMessage()));
        }
    }

    private void header(List<String> fields) {
        if (!field(fields, 1).equalsIgnoreCase("NEM12")) {
            throw new BadInputException(
                    file.place(line),
                    "is " + FaultList.quote(field(fields, 1)) + ", which has a meter's running totals and no intervals;"
                            + " ask for NEM12");
        }
        inStream = false;
    }

    private void channel(List<String> fields) {
        stream = null;
        inStream = true;
        begun = false;
        String nmi = field(fields, 1);
        String suffix = field(fields, 4).toUpperCase(Locale.ROOT);
        if (!nmi.matches("[\\w-]{1,50}") || !suffix.matches("[A-Z]\\w?")) {
            throw new IllegalArgumentException("a 200 record needs an NMI, and in its fifth field a suffix such as E1");
        }
        char letter = suffix.charAt(0);
        if (letter != 'E' && letter != 'B') {
            registers.passOver(
                    nmi + " " + suffix,
                    switch (letter) {
                        case 'Q', 'K', 'J', 'L', 'P', 'R' -> "reactive energy";
                        case 'C', 'F' -> "a check meter";
                        case 'A', 'D' -> "an average of two meters";
                        default -> "neither import (E) nor export (B)";
                    });
            return;
        }
        Matcher unit = UNIT.matcher(field(fields, 7));
        if (!unit.matches()) {
            throw new IllegalArgumentException(
                    "the unit of " + suffix + " is " + FaultList.quote(field(fields, 7)) + ", not Wh, kWh or MWh");
        }
        int minutes = field(fields, 8).matches("\\d\\d?") ? Integer.parseInt(field(fields, 8)) : 0;
        if (minutes == 0 || minutes > MeterOptions.MAX_MINUTES || DAY_MINUTES % minutes != 0) {
            throw new IllegalArgumentException(
                    FaultList.quote(field(fields, 8)) + " is not an interval's minutes, such as 5, 15 or 30");
        }
        int powerOfTen = unit.group(1).isEmpty() ? 0 : unit.group(1).equalsIgnoreCase("k") ? 3 : 6;
        boolean power = unit.group(2).isEmpty();
        registers.units.add(List.of("W", "kW", "MW").get(powerOfTen / 3) + (power ? "" : "h"));
        // The market names directions from its own side: what it exports, E, is what a home takes.
        Channel channel = letter == 'E' ? Channel.IMPORT : Channel.EXPORT;
        stream = new Stream200(nmi, suffix, field(fields, 6), channel, powerOfTen, power, minutes);
    }

    private void day(List<String> fields) {
        if (!inStream) {
            throw new IllegalArgumentException("a 300 record needs a 200 before it, which says what it counts");
        }
        begun = true;
        if (stream != null) {
            day = new Nem12Day(stream, fields, line);
        }
    }

    private void qualify(List<String> fields) {
        if (!begun) {
            throw new IllegalArgumentException("a 400 record needs a 300 before it");
        }
        if (day != null) {
            day.qualify(field(fields, 1), field(fields, 2), field(fields, 3));
        }
    }

    private void endDay() {
        if (day != null) {
            day.addTo(registers, file);
            day = null;
        }
    }

    static String field(List<String> fields, int index) {
        return index < fields.size() ? fields.get(index) : "";
    }
}
