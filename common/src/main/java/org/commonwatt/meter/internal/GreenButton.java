package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.GreenButtonFeed.Entry;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** Joins a Green Button feed's blocks to their types and usage points by their links, and chooses what to read. */
final class GreenButton {
    private static final Pattern USAGE_POINT = Pattern.compile("(?i)((?:[^/]+/)?[^/]+/)?UsagePoint/([^/?]+)");

    private final InputFile file;
    private final PointRegisters registers;
    private final List<Entry> types;
    private final List<Entry> readings;
    private final List<Entry> usagePoints;
    private final List<Entry> blocks;

    private GreenButton(InputFile file, PointRegisters registers) {
        this.file = file;
        this.registers = registers;
        GreenButtonFeed feed = new GreenButtonFeed(file, registers::count);
        types = feed.all("ReadingType");
        readings = feed.all("MeterReading");
        usagePoints = feed.all("UsagePoint");
        blocks = feed.all("IntervalBlock");
    }

    /** {@code netPositive} gives the direction of readings that state none. */
    static void read(InputFile file, @Nullable String netPositive, PointRegisters registers) {
        GreenButton feed = new GreenButton(file, registers);
        Map<String, Map<Entry, GreenButtonSeries>> byPoint = feed.join(netPositive);
        Map<String, Integer> uses = new HashMap<>();
        byPoint.keySet().forEach(link -> uses.merge(idOf(link, 2), 1, Integer::sum));
        // Two customers may each have a usage point 1.
        byPoint.forEach((link, series) -> feed.choose(
                idOf(link, uses.getOrDefault(idOf(link, 2), 1) > 1 ? 0 : 2), new ArrayList<>(series.values())));
    }

    private Map<String, Map<Entry, GreenButtonSeries>> join(@Nullable String netPositive) {
        Map<String, Entry> readingsByLink = byLink(readings);
        Map<String, Entry> pointsByLink = byLink(usagePoints);
        Map<String, Entry> typesByLink = new HashMap<>();
        types.forEach(type -> typesByLink.put(type.self, type));
        Map<String, Map<Entry, GreenButtonSeries>> byPoint = new LinkedHashMap<>();
        for (Entry block : blocks) {
            Entry reading = owner(block, readingsByLink, readings);
            Entry type = reading == null ? only(types) : typeOf(reading, typesByLink);
            if (type == null) {
                throw new BadInputException(
                        file.place(block.line),
                        "no link leads from this IntervalBlock to a ReadingType, so its unit and direction are unknown");
            }
            Entry point = owner(reading == null ? block : reading, pointsByLink, usagePoints);
            if (point == null && usagePoints.size() > 1) {
                throw new BadInputException(
                        file.place(block.line), "no link tells of which UsagePoint this IntervalBlock is");
            }
            boolean electric = point == null || point.code("kind") == 0;
            byPoint.computeIfAbsent(point != null ? point.self : pointLink(block), link -> new LinkedHashMap<>())
                    .computeIfAbsent(type, first -> new GreenButtonSeries(file, type, electric, netPositive))
                    .add(block.samples);
        }
        return byPoint;
    }

    /** A point may have the same energy several times over: by the hour and the day, as power, or netted. */
    private void choose(String point, List<GreenButtonSeries> all) {
        all.sort(Comparator.comparing(GreenButtonSeries::isPower)
                .thenComparing(GreenButtonSeries::isNet)
                .thenComparingLong(GreenButtonSeries::shortestSeconds));
        List<GreenButtonSeries> chosen = new ArrayList<>();
        for (GreenButtonSeries series : all) {
            String unfit = series.whyUnfit();
            List<GreenButtonSeries> better =
                    chosen.stream().filter(other -> other.isBetterThan(series)).toList();
            if (unfit == null && series.channels().stream().allMatch(channel -> counts(better, channel) != null)) {
                unfit = "the same energy once more";
            }
            if (unfit != null) {
                registers.passOver(point + " " + series.name(), unfit);
                continue;
            }
            GreenButtonSeries imported = counts(better, Channel.IMPORT);
            series.addTo(registers, point, imported != null ? imported : counts(better, Channel.EXPORT));
            chosen.add(series);
        }
    }

    private static @Nullable GreenButtonSeries counts(List<GreenButtonSeries> some, Channel channel) {
        return some.stream()
                .filter(series -> series.channels().contains(channel))
                .findFirst()
                .orElse(null);
    }

    private @Nullable Entry typeOf(Entry reading, Map<String, Entry> typesByLink) {
        return reading.related.stream()
                .filter(typesByLink::containsKey)
                .findFirst()
                .map(typesByLink::get)
                .or(() -> types.stream()
                        .filter(type -> type.related.contains(reading.self))
                        .findFirst())
                .orElse(readings.size() == 1 ? only(types) : null);
    }

    /** The entry that links to this one or to its collection, or under whose address it stands. */
    private static @Nullable Entry owner(Entry entry, Map<String, Entry> byLink, List<Entry> all) {
        Entry linked = byLink.getOrDefault(entry.parent(), byLink.get(entry.self));
        for (String link = entry.self.isEmpty() ? entry.up : entry.self; linked == null && link.contains("/"); ) {
            link = link.substring(0, link.lastIndexOf('/'));
            linked = byLink.get(link);
        }
        return linked != null ? linked : only(all);
    }

    /** A link that several entries have tells nothing. */
    private static Map<String, Entry> byLink(List<Entry> entries) {
        Map<String, Entry> byLink = new HashMap<>();
        List<String> shared = new ArrayList<>(List.of(""));
        for (Entry entry : entries) {
            List<String> links = new ArrayList<>(entry.related);
            links.add(entry.self);
            for (String link : links) {
                Entry other = byLink.put(link, entry);
                if (other != null && (!other.self.equals(entry.self) || !other.related.equals(entry.related))) {
                    shared.add(link);
                }
            }
        }
        shared.forEach(byLink::remove);
        return byLink;
    }

    private static @Nullable Entry only(List<Entry> entries) {
        return entries.size() == 1 ? entries.get(0) : null;
    }

    private static String pointLink(Entry block) {
        Matcher named = USAGE_POINT.matcher(block.parent());
        return named.find() ? named.group() : "";
    }

    private static String idOf(String link, int group) {
        Matcher named = USAGE_POINT.matcher(link);
        return named.find() ? named.group(group) : link.isEmpty() ? "1" : link;
    }
}
