package org.commonwatt.wam.settlement;

import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.wire.Json;
import tools.jackson.core.JsonGenerator;

/**
 * The readings of one request, checked against each other and sorted by member and time.
 *
 * @param sha256 of the readings as a JSON list, for the audit log
 */
record ReadingUpload(List<Member> members, String sha256) {
    static final int MAX_FAULTS = 100;

    private static final int MAX_TIMES_KEPT = 40_000;

    /**
     * One member's or metering point's readings in order of their starts, and the place of each in the request.
     *
     * @param withdrawn likewise in order: the times and channels in which no stored value stays unless it is sent again
     */
    record Member(String id, List<MeterReading> readings, IntFunction<String> place, List<MeterReading> withdrawn) {
        /** The days on which a stored value starts if it overlaps one of these, or overlaps one that does. */
        int[] days() {
            return IntStream.concat(days(readings), days(withdrawn)).distinct().toArray();
        }

        private static IntStream days(List<MeterReading> readings) {
            IntStream.Builder days = IntStream.builder();
            int next = 0;
            for (MeterReading reading : readings) {
                next = Math.max(next, MeterRun.dayOf(reading.start() - 2L * MeterReading.MAX_SECONDS));
                while (next <= MeterRun.dayOf(reading.end() + MeterReading.MAX_SECONDS)) {
                    days.add(next++);
                }
            }
            return days.build();
        }
    }

    /**
     * Throws {@link BadInputException} with every fault.
     *
     * @param stranger why an id may not send readings, if it may not
     */
    static ReadingUpload of(
            List<Reading> sent, IntFunction<String> place, Function<String, Optional<String>> stranger) {
        Checker checker = new Checker(stranger);
        for (int k = 0; k < sent.size() && !checker.isFull(); k++) {
            Reading reading = sent.get(k);
            checker.member(k, reading.prosumer(), place);
            Optional<String> fault = reading.fault();
            if (fault.isPresent()) {
                checker.refuse(place.apply(k), fault.get());
            } else {
                checker.add(k, reading.compact(), place);
            }
        }
        return new ReadingUpload(checker.members(), sha256(json -> json.writePOJO(sent)));
    }

    /** The reader has checked each of a file's readings on its own. */
    static ReadingUpload of(MeterFile file, Function<String, Optional<String>> stranger) {
        Checker checker = new Checker(stranger);
        IntFunction<String> place = file::placeOf;
        List<MeterReading> read = file.readings();
        for (int k = 0; k < read.size() && !checker.isFull(); k++) {
            checker.add(k, read.get(k), place);
        }
        return new ReadingUpload(checker.members(), sha256(json -> write(read, json)));
    }

    /** Writes what the same list of {@link Reading} would be. Members have the same times, so each is printed once. */
    private static void write(List<MeterReading> readings, JsonGenerator json) {
        Map<Long, String> times = new HashMap<>();
        Function<Long, String> print = second -> Instant.ofEpochSecond(second).toString();
        json.writeStartArray();
        for (MeterReading reading : readings) {
            if (times.size() > MAX_TIMES_KEPT) {
                times.clear();
            }
            json.writeStartObject()
                    .writeStringProperty("prosumer", reading.prosumer())
                    .writeStringProperty("start", times.computeIfAbsent(reading.start(), print))
                    .writeStringProperty("end", times.computeIfAbsent(reading.end(), print));
            for (Channel channel : Channel.ALL) {
                if (reading.has(channel)) {
                    json.writeNumberProperty(fieldOf(channel), reading.kwh(channel));
                }
            }
            if (reading.estimated()) {
                json.writeBooleanProperty("estimated", true);
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static String fieldOf(Channel channel) {
        return switch (channel) {
            case IMPORT -> "importKwh";
            case EXPORT -> "exportKwh";
            case SHARED_IMPORT -> "sharedImportKwh";
            case SHARED_EXPORT -> "sharedExportKwh";
        };
    }

    private static String sha256(Consumer<JsonGenerator> readings) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            try (JsonGenerator json =
                    Json.mapper().createGenerator(new DigestOutputStream(OutputStream.nullOutputStream(), digest))) {
                readings.accept(json);
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java has no SHA-256", e);
        }
    }

    /** Gathers readings by their ids, and refuses those that overlap. */
    static final class Checker {
        private final List<Fault> faults = new ArrayList<>();
        private final Map<String, List<Placed>> byMember = new HashMap<>();
        private final Function<String, Optional<String>> stranger;

        private record Placed(int index, MeterReading reading, IntFunction<String> places) {
            String place() {
                return places.apply(index);
            }
        }

        Checker(Function<String, Optional<String>> stranger) {
            this.stranger = stranger;
        }

        boolean isFull() {
            return faults.size() >= MAX_FAULTS;
        }

        void refuse(String place, String cause) {
            if (!isFull()) {
                faults.add(new Fault(place, cause));
            }
        }

        void add(int index, MeterReading reading, IntFunction<String> place) {
            member(index, reading.prosumer(), place).add(new Placed(index, reading, place));
        }

        /** A stranger is refused once, at its first reading. */
        private List<Placed> member(int index, String id, IntFunction<String> place) {
            return byMember.computeIfAbsent(id, first -> {
                stranger.apply(id).ifPresent(cause -> refuse(place.apply(index), cause));
                return new ArrayList<>();
            });
        }

        List<Member> members() {
            List<Member> members = new ArrayList<>();
            byMember.entrySet().stream().sorted(Map.Entry.comparingByKey()).forEachOrdered(entry -> {
                List<Placed> own = entry.getValue();
                own.sort(Comparator.comparingLong(one -> one.reading().start()));
                Channel.ALL.forEach(channel -> refuseOverlaps(own, channel));
                members.add(new Member(
                        entry.getKey(),
                        own.stream().map(Placed::reading).toList(),
                        k -> own.get(k).place(),
                        List.of()));
            });
            BadInputException.throwIfAny(faults.stream().distinct().toList());
            return members;
        }

        private void refuseOverlaps(List<Placed> own, Channel channel) {
            Placed before = null;
            for (Placed one : own) {
                if (isFull() || !one.reading().has(channel)) {
                    continue;
                }
                if (before != null && before.reading().end() > one.reading().start()) {
                    refuse(
                            one.place(),
                            "overlaps " + before.place() + ", at "
                                    + Instant.ofEpochSecond(one.reading().start()));
                }
                before = one;
            }
        }
    }
}
