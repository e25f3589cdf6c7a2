package org.commonwatt.meter.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.internal.XmlFile;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** NEM12 or Green Button, in one file or in the files of an archive. Such a file says all about itself but its owner. */
final class StandardSource implements MeterSource {
    private static final int MAX_NAMED = 10;

    private enum Format {
        NEM12("NEM12", "UTC+10:00"),
        GREEN_BUTTON("Green Button XML", "UTC");

        final String words;
        final String zone;

        Format(String words, String zone) {
            this.words = words;
            this.zone = zone;
        }

        /** XML that stands alone is no table, so it is told why it is not Green Button either. */
        boolean recognises(InputFile part, boolean alone) {
            return this == NEM12 ? Nem12.isOne(part) : XmlFile.isXml(part) && (alone || GreenButtonFeed.isOne(part));
        }
    }

    private final InputFile file;
    private final List<InputFile> parts;
    private final List<InputFile> others;
    private final Format format;
    private final MeterOptions options;
    private Set<String> notes = Set.of();

    private StandardSource(
            InputFile file, List<InputFile> parts, List<InputFile> others, Format format, MeterOptions options) {
        this.file = file;
        this.parts = parts;
        this.others = others;
        this.format = format;
        this.options = options;
    }

    /** Absent if the file is in neither format. */
    static @Nullable StandardSource of(InputFile file, MeterOptions options) {
        TableOptions spelling = options.checked(null);
        List<InputFile> parts = file.parts(spelling);
        for (Format format : Format.values()) {
            Predicate<InputFile> isOne = part -> format.recognises(part, parts.size() == 1);
            if (parts.stream().anyMatch(isOne)) {
                return new StandardSource(
                        file,
                        parts.stream().filter(isOne).toList(),
                        parts.stream().filter(isOne.negate()).toList(),
                        format,
                        options);
            }
        }
        return null;
    }

    @Override
    public Understood read(int maxRows, Consumer<Meter> meters) {
        PointRegisters registers = new PointRegisters(file, maxRows);
        notes = registers.notes;
        others.forEach(other -> notes.add(other.name() + " is not " + format.words + ", and was not read."));
        for (InputFile part : parts) {
            if (format == Format.NEM12) {
                Nem12.read(part, registers);
            } else {
                GreenButton.read(
                        part, options.direction() != null ? options.direction() : options.netPositive(), registers);
            }
        }
        registers.faults.throwIfAny();
        if (registers.points().isEmpty()) {
            throw new BadInputException(
                    file.name(),
                    "is " + format.words + ", but has no readings of electricity by interval"
                            + registers.passedOver().stream()
                                    .limit(MAX_NAMED)
                                    .map(one -> "; " + FaultList.quote(one.heading()) + " is " + one.meaning())
                                    .collect(Collectors.joining()));
        }
        refuseContradictions(registers);
        handOver(registers, meters);
        registers.faults.throwIfAny();
        return new Understood(
                format.words + (parts.size() > 1 ? ", in " + parts.size() + " files" : ""),
                registers.used(),
                registers.passedOver(),
                String.join(", ", registers.units),
                format.zone,
                "start");
    }

    @Override
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** An option that names one of the file's points selects it. */
    private void handOver(PointRegisters registers, Consumer<Meter> meters) {
        String named = options.prosumer() == null ? null : options.prosumer().strip();
        List<String> points = registers.points();
        if (named != null && points.contains(named)) {
            registers.select(named);
            meters.accept(registers.meter(named, null, named));
            return;
        }
        if (named != null && points.size() > 1) {
            notes.add("All " + points.size() + " metering points are taken as those of " + FaultList.quote(named)
                    + ". To read one alone, give its id as --prosumer.");
        }
        // A utility may number each customer's usage points from 1, so a lone one's id need not name it.
        boolean anonymous = format == Format.GREEN_BUTTON && named != null && points.size() == 1;
        points.forEach(point -> meters.accept(registers.meter(point, named, anonymous ? null : point)));
    }

    private void refuseContradictions(PointRegisters registers) {
        FaultList faults = new FaultList();
        String says = "does not fit " + file.name() + ", which is " + format.words + " and ";
        for (Map.Entry<String, JsonNode> option :
                Json.mapper().<JsonNode>valueToTree(options).properties()) {
            if (option.getKey().endsWith("Column") && !option.getValue().isNull()) {
                faults.add(
                        "--" + option.getKey().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT),
                        says + "has no columns to choose");
            }
        }
        if (Boolean.TRUE.equals(options.runningTotals())) {
            faults.add("--running-totals", says + "gives each interval's own energy");
        }
        if (options.direction() != null
                && !registers.channels.stream().allMatch(one -> one.words().equalsIgnoreCase(options.direction()))) {
            faults.add("--direction", says + "has values of the other direction");
        }
        if ("end".equalsIgnoreCase(options.stamp())) {
            faults.add("--stamp", says + "gives the start of each reading");
        }
        if (options.unit() != null
                && !registers.units.stream().allMatch(unit -> unit.equalsIgnoreCase(options.unit()))) {
            faults.add("--unit", says + "is in " + String.join(" and ", registers.units));
        }
        if (options.minutes() != null && !registers.lengths.equals(Set.of(60L * options.minutes()))) {
            faults.add("--minutes", says + "states another length of its readings");
        }
        faults.throwIfAny();
        if (options.timeZone() != null) {
            notes.add(
                    "--time-zone is not used: the times of " + format.words + " are in " + format.zone + " all year.");
        }
    }
}
