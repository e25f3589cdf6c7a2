package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers a table's rows by meter, and counts those that are passed over. */
final class TableRows {
    private static final int MAX_REASONS = 20;

    private final Map<Owner, Map<Track, List<MeterRow>>> meters = new LinkedHashMap<>();
    private final Map<String, long[]> passedOver = new LinkedHashMap<>();
    private final Set<Unit> units = EnumSet.noneOf(Unit.class);

    /** Whose meter it is, as far as the file says. */
    record Owner(@Nullable String prosumer, @Nullable String point) {
        String name() {
            return prosumer != null ? prosumer : String.valueOf(point);
        }
    }

    /** Rows that follow one another in time. */
    private record Track(MeterRow.Clock clock, Map<Channel, Unit> units) {}

    void add(@Nullable String prosumer, @Nullable String point, MeterRow row) {
        meters.computeIfAbsent(new Owner(prosumer, point), owner -> new LinkedHashMap<>())
                .computeIfAbsent(new Track(row.kind().clock(), row.kind().units()), track -> {
                    units.addAll(track.units().values());
                    return new ArrayList<>();
                })
                .add(row);
    }

    /** {@code which} follows the word "rows". */
    void passOver(String which, long line) {
        String reason = passedOver.size() < MAX_REASONS || passedOver.containsKey(which) ? which : "of other kinds";
        passedOver.computeIfAbsent(reason, first -> new long[] {0, line})[0]++;
    }

    List<String> notes() {
        return passedOver.entrySet().stream()
                .map(entry -> "Passed over " + entry.getValue()[0] + (entry.getValue()[0] == 1 ? " row " : " rows ")
                        + entry.getKey() + ", from line " + entry.getValue()[1] + ".")
                .toList();
    }

    boolean isEmpty() {
        return meters.isEmpty();
    }

    /** Hands over each meter's rows, in the file's order, and then lets go of them. */
    void drain(BiConsumer<Owner, Collection<List<MeterRow>>> tracks) {
        meters.forEach((owner, own) -> {
            tracks.accept(owner, own.values());
            own.clear();
        });
    }

    String units() {
        return units.stream().map(Unit::toString).collect(Collectors.joining(", "));
    }
}
