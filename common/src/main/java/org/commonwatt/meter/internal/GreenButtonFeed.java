package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.internal.XmlFile;
import org.jspecify.annotations.Nullable;

/** The entries of a Green Button feed as they are written. Their links are names, and are never fetched. */
final class GreenButtonFeed {
    private static final Set<String> DESCRIPTIONS = Set.of("UsagePoint", "MeterReading", "ReadingType");
    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d{1,15}(\\.\\d{0,9})?");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,20}(\\.\\d{0,20})?([eE][-+]?\\d\\d?)?");

    /** Edited, estimated in two ways, questionable, and forecast. */
    private static final Set<Long> NOT_MEASURED = Set.of(7L, 8L, 9L, 10L, 12L);

    private final List<Entry> entries = new ArrayList<>();
    private final LongConsumer counted;
    private long count;

    /** An Atom entry, with the ESPI object in it. */
    static final class Entry {
        final long line;
        final List<String> related = new ArrayList<>();
        final List<Sample> samples = new ArrayList<>();
        private final Map<String, Long> codes = new HashMap<>();
        String kind = "";
        String self = "";
        String up = "";

        Entry(long line) {
            this.line = line;
        }

        /** A numbered property of the object; 0 if it is absent. */
        long code(String name) {
            return codes.getOrDefault(name, 0L);
        }

        boolean estimatesByDefault() {
            return NOT_MEASURED.contains(code("defaultQuality"));
        }

        /** The collection that it is in. */
        String parent() {
            return up.isEmpty() ? self.replaceFirst("/[^/]*$", "") : up;
        }
    }

    /** An IntervalReading. Whatever it leaves out is null or -1. */
    static final class Sample {
        final long line;
        long start = -1;
        long seconds = -1;

        /** Only the first reading of a block has these: the block's own start, or -1. */
        boolean first;

        long blockStart = -1;

        @Nullable
        BigDecimal value;

        @Nullable
        Boolean estimated;

        Sample(long line) {
            this.line = line;
        }
    }

    /** {@code counted} is told how many readings are held so far. */
    GreenButtonFeed(InputFile file, LongConsumer counted) {
        this.counted = counted;
        XmlFile.read(file, xml -> {
            if (xml.name().equals("entry")) {
                entry(xml);
            } else if (xml.name().equals("feed")) {
                xml.children(name -> {
                    if (name.equals("entry")) {
                        entry(xml);
                    }
                });
            } else {
                throw xml.fault("is XML that starts with " + FaultList.quote(xml.name())
                        + ", not a Green Button feed; save a table as .xlsx or CSV");
            }
        });
    }

    /** Tells a feed from the style sheets and other XML in an archive. */
    static boolean isOne(InputFile xml) {
        return Pattern.compile("<(\\w+:)?(feed|entry)[\\s>]")
                .matcher(String.join("\n", xml.firstLines()))
                .find();
    }

    List<Entry> all(String kind) {
        return entries.stream().filter(entry -> entry.kind.equals(kind)).toList();
    }

    private void entry(XmlFile xml) {
        Entry entry = new Entry(xml.line());
        xml.children(name -> {
            if (name.equals("link")) {
                String href = String.valueOf(xml.attribute("href")).strip().replaceFirst("/$", "");
                switch (String.valueOf(xml.attribute("rel"))) {
                    case "self" -> entry.self = href;
                    case "up" -> entry.up = href;
                    case "related" -> entry.related.add(href);
                    default -> {}
                }
            } else if (name.equals("content")) {
                xml.children(kind -> {
                    if (kind.equals("IntervalBlock")) {
                        entry.kind = kind;
                        block(xml, entry.samples);
                    } else if (DESCRIPTIONS.contains(kind)) {
                        entry.kind = kind;
                        xml.children(property -> describe(xml, property, entry));
                    }
                });
            }
        });
        if (!entry.kind.isEmpty()) {
            entries.add(entry);
        }
    }

    private static void describe(XmlFile xml, String property, Entry entry) {
        switch (property) {
            case "ServiceCategory" -> xml.children(name -> entry.codes.put(name, whole(xml, 0)));
            case "accumulationBehaviour",
                    "commodity",
                    "dataQualifier",
                    "defaultQuality",
                    "flowDirection",
                    "intervalLength",
                    "powerOfTenMultiplier",
                    "uom" -> entry.codes.put(property, whole(xml, 0));
            default -> {}
        }
    }

    private void block(XmlFile xml, List<Sample> samples) {
        Sample block = new Sample(xml.line());
        int first = samples.size();
        xml.children(name -> {
            if (name.equals("interval")) {
                period(xml, block);
            } else if (name.equals("IntervalReading")) {
                counted.accept(++count);
                samples.add(sample(xml));
            }
        });
        if (samples.size() > first) {
            samples.get(first).first = true;
            samples.get(first).blockStart = block.start;
        }
    }

    private static Sample sample(XmlFile xml) {
        Sample sample = new Sample(xml.line());
        xml.children(name -> {
            switch (name) {
                case "timePeriod" -> period(xml, sample);
                case "value" -> sample.value = number(xml);
                case "ReadingQuality" ->
                    xml.children(quality -> sample.estimated =
                            NOT_MEASURED.contains(whole(xml, 0)) || Boolean.TRUE.equals(sample.estimated));
                default -> {}
            }
        });
        return sample;
    }

    private static void period(XmlFile xml, Sample sample) {
        xml.children(name -> {
            if (name.equals("start")) {
                sample.start = whole(xml, -1);
            } else if (name.equals("duration")) {
                sample.seconds = whole(xml, -1);
            }
        });
    }

    private static @Nullable BigDecimal number(XmlFile xml) {
        String text = xml.text();
        if (!text.isEmpty() && !NUMBER.matcher(text).matches()) {
            throw xml.fault("the value " + FaultList.quote(text) + " is not a number");
        }
        return text.isEmpty() ? null : new BigDecimal(text);
    }

    /** Some utilities' times have fractions of a second. */
    private static long whole(XmlFile xml, long ifEmpty) {
        String name = xml.name();
        String text = xml.text();
        if (!text.isEmpty() && !WHOLE.matcher(text).matches()) {
            throw xml.fault("the " + name + " " + FaultList.quote(text) + " is not a number");
        }
        return text.isEmpty() ? ifEmpty : new BigDecimal(text).longValue();
    }
}
