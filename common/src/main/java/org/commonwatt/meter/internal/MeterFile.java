package org.commonwatt.meter.internal;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.MeterSource.Meter;
import org.commonwatt.meter.internal.MeterTimeline.Readings;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** The readings of one meter file, by member and time. */
public final class MeterFile {
    private static final int MAX_ROWS = 500_000;

    private final InputFile file;
    private final MeterSummary summary;
    private final List<MeterReading> readings;
    private final long[] lines;
    private final Map<String, Owner> owners;

    /**
     * What a file says of whose some readings are.
     *
     * @param prosumer a member, or a metering point that the file gives in a member's place
     * @param alone whether the file has no other meter of this member
     */
    public record Owner(@Nullable String prosumer, @Nullable String point, boolean alone) {
        public static Owner of(String id) {
            return new Owner(id, null, true);
        }
    }

    private MeterFile(InputFile file, MeterSummary summary, List<Readings> members, Map<String, Owner> owners) {
        this.owners = owners;
        this.file = file;
        this.summary = summary;
        readings =
                members.stream().flatMap(member -> member.readings().stream()).toList();
        lines = members.stream()
                .flatMapToLong(member -> LongStream.of(member.lines()))
                .toArray();
    }

    /**
     * Reads a file of the size that the WAM takes at once. Throws {@link BadInputException} with every fault.
     *
     * @param zone holds unless the options name another
     */
    public static MeterFile read(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        List<Readings> members = new ArrayList<>();
        Map<String, Owner> owners = new HashMap<>();
        return new MeterFile(file, read(file, options, zone, MAX_ROWS, owners, members::add), members, owners);
    }

    /** Reads a file of any size, as {@link #read} does, into each member's series in the file's order of members. */
    public static Map<String, MeterSeries> series(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        Map<String, MeterSeries> series = new LinkedHashMap<>();
        Map<String, Owner> owners = new HashMap<>();
        read(
                file,
                options,
                zone,
                Integer.MAX_VALUE,
                owners,
                member -> series.put(member.id(), MeterSeries.of(member.readings())));
        if (!owners.values().stream().allMatch(Owner::alone)) {
            throw new BadInputException(
                    file.name(), "has several metering points of one member, which only a WAM adds up");
        }
        return series;
    }

    public MeterSummary summary() {
        return summary;
    }

    public List<MeterReading> readings() {
        return readings;
    }

    /** Of the id that some of its readings have. */
    public Owner ownerOf(String id) {
        return owners.getOrDefault(id, Owner.of(id));
    }

    public String placeOf(int reading) {
        return file.place(lines[reading]);
    }

    private static MeterSummary read(
            InputFile file,
            MeterOptions options,
            @Nullable ZoneId zone,
            int maxRows,
            Map<String, Owner> owners,
            Consumer<Readings> members) {
        MeterSource source = MeterSource.of(file, options, zone);
        Tally tally = new Tally(file);
        FaultList faults = new FaultList();
        Understood understood = source.read(maxRows, meter -> {
            try {
                String id = idOf(file, meter, owners);
                members.accept(
                        new MeterTimeline(file, id, meter, tally).read(Boolean.TRUE.equals(options.oneDirection())));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
        });
        faults.throwIfAny();
        long count = owners.values().stream()
                .map(owner -> owner.prosumer() != null ? owner.prosumer() : owner.point())
                .distinct()
                .count();
        return tally.summary((int) count, understood, source.notes());
    }

    /** A member's first meter goes by the member's id, and any other by its metering point's. */
    private static String idOf(InputFile file, Meter meter, Map<String, Owner> owners) {
        String prosumer = meter.prosumer();
        String point = meter.meteringPoint();
        Owner first = owners.get(prosumer);
        String id = prosumer != null && (first == null || first.point() == null || point == null) ? prosumer : point;
        if (id == null) {
            throw new BadInputException(
                    file.name(), "does not say whose readings these are; give --prosumer or --prosumer-column");
        }
        if (owners.putIfAbsent(id, new Owner(prosumer, point, first == null)) != null) {
            throw new BadInputException(file.name(), "has several meters of " + FaultList.quote(id) + "; split it");
        }
        if (first != null) {
            owners.put(prosumer, new Owner(prosumer, first.point(), false));
        }
        return id;
    }
}
