package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.jspecify.annotations.Nullable;

/** The columns of one file and what they mean. Whatever is in doubt is a fault that names the option for it. */
final class MeterColumns {
    private static final int SECONDS_PER_HOUR = 3600;
    private static final double MAX_EXACT_MICRO_KWH = 1e13;

    private final Map<Channel, Source> sources = new EnumMap<>(Channel.class);
    private final Map<ColumnRole, Column> columns = new EnumMap<>(ColumnRole.class);
    private final Map<Column, List<Integer>> cells = new LinkedHashMap<>();
    private final FaultList faults = new FaultList();
    private final ForeignTable table;
    private final MeterOptions options;
    private final Map<ColumnRole, Integer> at;
    private boolean netIsExport;

    /** The unit of a channel's column. */
    private record Source(boolean kilo, boolean energy) {}

    MeterColumns(ForeignTable table, MeterOptions options) {
        this.table = table;
        this.options = options;
        at = ColumnFinder.in(table, options);
        Integer prosumer = at.get(ColumnRole.PROSUMER);
        if (prosumer != null) {
            add(ColumnRole.PROSUMER, Column.text("prosumer"), List.of(prosumer));
        } else if (options.prosumer() == null) {
            fault("no column says whose readings these are; give --prosumer or --prosumer-column");
        }
        addTimes();
        addValues();
        faults.throwIfAny();
        for (Channel channel : Channel.ALL) {
            Column column = columns.get(ColumnRole.of(channel));
            column = column == null && channel == channel.metered() ? columns.get(ColumnRole.NET) : column;
            if (column != null) {
                sources.put(
                        channel,
                        new Source(column.name().contains("_k"), column.name().endsWith("h")));
            }
        }
    }

    /** The file's column for this role. A time column has become the start or the end. */
    @Nullable
    Column of(ColumnRole role) {
        return columns.get(role);
    }

    Map<Column, List<Integer>> cells() {
        return cells;
    }

    boolean netIsExport() {
        return netIsExport;
    }

    boolean has(Channel channel) {
        return sources.containsKey(channel);
    }

    /** Whether the file gives this channel as energy, and not as mean power. */
    boolean isEnergy(Channel channel) {
        Source source = sources.get(channel);
        return source != null && source.energy();
    }

    Understood understood(@Nullable ZoneId zone) {
        List<Understood.ColumnUse> used = new ArrayList<>();
        List<Understood.ColumnUse> passedOver = new ArrayList<>();
        for (int k = 0; k < table.headings().size(); k++) {
            int index = k;
            String meaning = columns.entrySet().stream()
                    .filter(entry ->
                            cells.getOrDefault(entry.getValue(), List.of()).contains(index))
                    .map(entry -> entry.getKey().word())
                    .collect(Collectors.joining(" and "));
            String heading = table.headings().get(k);
            if (!meaning.isEmpty()) {
                used.add(new Understood.ColumnUse(k + 1, heading, meaning));
            } else if (!heading.isEmpty()) {
                passedOver.add(new Understood.ColumnUse(k + 1, heading, "not needed"));
            }
        }
        return new Understood(
                "a reading in each row",
                used,
                passedOver,
                sources.values().stream()
                        .map(source -> (source.kilo() ? "kW" : "W") + (source.energy() ? "h" : ""))
                        .distinct()
                        .collect(Collectors.joining(", ")),
                zone == null ? "as each time says" : zone.getId(),
                of(ColumnRole.START) == null ? "end" : of(ColumnRole.END) == null ? "start" : "start and end");
    }

    /** The energy of a value as the file has it. It is unknown if the value is NaN, or has been refused. */
    long microKwh(Channel channel, double value, long seconds, Consumer<String> refuse) {
        Source source = sources.get(channel);
        if (source == null || Double.isNaN(value)) {
            return MeterReading.UNKNOWN;
        }
        double scale = source.kilo() ? 1e6 : 1e3;
        long micro = Math.round(value * scale);
        // Nearly every value is an energy with no digits to round, which needs no decimal arithmetic.
        if (source.energy() && micro < MAX_EXACT_MICRO_KWH && micro / scale == value) {
            return micro;
        }
        BigDecimal kwh = BigDecimal.valueOf(value)
                .movePointLeft(source.kilo() ? 0 : 3)
                .multiply(BigDecimal.valueOf(source.energy() ? SECONDS_PER_HOUR : seconds))
                .divide(BigDecimal.valueOf(SECONDS_PER_HOUR), Decimals.PLACES, RoundingMode.HALF_EVEN);
        Optional<String> fault = MeterReading.energyFault(kwh);
        fault.ifPresent(refuse);
        return fault.isPresent() ? MeterReading.UNKNOWN : MeterReading.toMicroKwh(kwh);
    }

    private void addTimes() {
        Integer date = at.get(ColumnRole.DATE);
        boolean bounded = at.containsKey(ColumnRole.START) || at.containsKey(ColumnRole.END);
        if (!bounded) {
            Integer time = at.getOrDefault(ColumnRole.TIME, date);
            if (time == null) {
                fault("no column is known to hold the time; give --time-column, --start-column or --end-column; "
                        + ColumnFinder.listed(table.headings()));
            } else if (options.stamp() == null) {
                fault(heading(time) + " may mark the start or the end of a reading; give --stamp start or --stamp end");
            } else {
                addTime(
                        options.stamp().equalsIgnoreCase("end") ? ColumnRole.END : ColumnRole.START,
                        time.equals(date) ? null : date,
                        time);
            }
            return;
        }
        for (ColumnRole role : List.of(ColumnRole.START, ColumnRole.END)) {
            Integer time = at.get(role);
            if (time != null) {
                addTime(role, date, time);
                if (at.containsKey(ColumnRole.START) != at.containsKey(ColumnRole.END)
                        && options.stamp() != null
                        && !options.stamp().equalsIgnoreCase(role.word())) {
                    fault(heading(time) + " is the " + role.word()
                            + ", but --stamp says otherwise; to overrule the heading, add --time-column " + (time + 1));
                }
            }
        }
    }

    private void addTime(ColumnRole role, @Nullable Integer date, int time) {
        add(role, Column.time(role.word()), date == null ? List.of(time) : List.of(date, time));
    }

    private void addValues() {
        boolean directed = at.containsKey(ColumnRole.IMPORT) || at.containsKey(ColumnRole.EXPORT);
        Integer net = at.get(ColumnRole.NET);
        if (directed) {
            if (options.netColumn() != null) {
                faults.add("--net-column", "does not go with --import-column or --export-column");
            }
            addValue(ColumnRole.IMPORT);
            addValue(ColumnRole.EXPORT);
        } else if (net != null) {
            addValue(ColumnRole.NET);
            String positive = options.netPositive() != null
                    ? "net" + options.netPositive()
                    : ColumnRole.bare(table.headings().get(net));
            netIsExport = positive.equalsIgnoreCase("netexport");
            if (!netIsExport && !positive.equalsIgnoreCase("netimport")) {
                fault(
                        heading(net)
                                + " does not say which direction is positive; give --net-positive import or --net-positive export");
            }
        } else if (!at.containsKey(ColumnRole.SHARED_IMPORT) && !at.containsKey(ColumnRole.SHARED_EXPORT)) {
            fault("no column is known to hold the readings; give --import-column, --export-column or --net-column; "
                    + ColumnFinder.listed(table.headings()));
        }
        addValue(ColumnRole.SHARED_IMPORT);
        addValue(ColumnRole.SHARED_EXPORT);
    }

    private void addValue(ColumnRole role) {
        Integer index = at.get(role);
        if (index == null) {
            return;
        }
        String written = ColumnRole.unitOf(table.headings().get(index));
        String unit = options.unit() == null ? written : options.unit().toLowerCase(Locale.ROOT);
        if (unit == null) {
            fault(heading(index) + " names no unit; give --unit kWh, Wh, kW or W");
        } else if (written != null && !written.matches("k?wh?")) {
            fault(heading(index) + " is not in kWh, Wh, kW or W");
        } else if (written != null && !written.equals(unit)) {
            fault(heading(index) + " names another unit than --unit " + options.unit());
        } else {
            add(role, Column.number(role.word().replace(' ', '_') + "_" + unit), List.of(index));
        }
    }

    private void add(ColumnRole role, Column column, List<Integer> indexes) {
        columns.put(role, column);
        cells.put(column, indexes);
    }

    private String heading(int index) {
        return "column " + FaultList.quote(table.headings().get(index));
    }

    private void fault(String cause) {
        faults.add(table.place(), cause);
    }
}
