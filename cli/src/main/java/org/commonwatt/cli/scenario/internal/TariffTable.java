package org.commonwatt.cli.scenario.internal;

import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.commonwatt.billing.internal.PriceSeries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;

/** Reads a table of named tariffs, such as a scenario's tariffs.csv. */
public final class TariffTable {
    private static final Column TARIFF = Column.text("tariff");
    private static final Column START = Column.time("start");
    private static final Column END = Column.time("end").optional();
    private static final Column BUY = Column.number("buy_price");
    private static final Column SELL = Column.number("sell_price");

    private final Map<String, Draft> drafts = new LinkedHashMap<>();

    private final Map<String, String> spellings = new HashMap<>();

    private record Draft(NavigableMap<Instant, Tariff> prices, NavigableMap<Instant, Long> lines) {}

    private TariffTable() {}

    /**
     * The tariffs by name, in the file's order, or {@link BadInputException} with every fault.
     *
     * @param options with the zone of times that have no offset
     */
    public static Map<String, NamedTariff> read(InputFile file, TableOptions options) {
        TariffTable table = new TariffTable();
        TableReader.read(file, List.of(TARIFF, START, BUY, SELL), options, table::add);
        Map<String, NamedTariff> tariffs = new LinkedHashMap<>();
        table.drafts.forEach((name, draft) -> tariffs.put(
                name,
                new NamedTariff(
                        name,
                        start -> file.place(Objects.requireNonNull(draft.lines().get(start)), START),
                        draft.prices())));
        return Collections.unmodifiableMap(tariffs);
    }

    /**
     * The rows of one tariff in order of time, each with its file and line. The column {@code tariff} may be left out,
     * and {@code end} may say when a row ends. Sell above buy is for the caller to refuse, who knows the markups.
     */
    public static Map<PriceSeries.Step, String> readSeries(InputFile file, TableOptions options, String name) {
        TariffTable table = new TariffTable();
        Column named = TARIFF.optional();
        Map<Instant, Instant> ends = new HashMap<>();
        Set<Boolean> hasName = new HashSet<>();
        TableReader.read(file, List.of(named, START, END, BUY, SELL), options, row -> {
            String own = row.optionalText(named);
            if (hasName.add(own != null) && hasName.size() > 1) {
                row.fault(named, "name a tariff in every row, or in none");
            }
            if (own == null || own.equals(name)) {
                Instant start = table.put(row, name, new Tariff(row.number(BUY), row.number(SELL)));
                if (start != null && row.optionalText(END) != null) {
                    Instant end = start.equals(Instant.MIN) ? row.loneTime(END) : row.timeAfter(END, start);
                    if (end != null) {
                        ends.put(start, end);
                    }
                }
            }
        });
        Draft draft = table.drafts.get(name);
        if (draft == null) {
            throw new BadInputException(file.name(), "has no prices of tariff " + FaultList.quote(name));
        }
        Map<PriceSeries.Step, String> steps = new LinkedHashMap<>();
        draft.prices().forEach((start, prices) -> {
            Instant next = Objects.requireNonNullElse(draft.prices().higherKey(start), Instant.MAX);
            steps.put(
                    new PriceSeries.Step(start, ends.getOrDefault(start, next), prices),
                    file.place(Objects.requireNonNull(draft.lines().get(start))));
        });
        return steps;
    }

    private static String plain(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s|\\.$", "");
    }

    private void add(Row row) {
        String name = row.text(TARIFF);
        List<Fault> faults = new ArrayList<>();
        Ids.check(name, "", faults);
        faults.forEach(fault -> row.fault(TARIFF, fault.cause()));
        Tariff prices = new Tariff(row.number(BUY), row.number(SELL));
        if (row.isSound()) {
            prices.faults("").forEach(fault -> row.fault(SELL, fault.cause().replace("Price", "_price")));
        }
        put(row, name, prices);
    }

    /** Gives the row's start, or null after a fault in it. */
    private @Nullable Instant put(Row row, String name, Tariff prices) {
        String spelt = spellings.computeIfAbsent(plain(name), key -> name);
        if (!spelt.equals(name)) {
            // As a tariff of its own, this row would be missing from the other, whose earlier price would then hold on.
            row.fault(
                    TARIFF,
                    FaultList.quote(name) + " looks like tariff " + FaultList.quote(spelt)
                            + "; spell them alike, or give names that differ more");
        }
        Instant start = row.optionalText(START) == null ? Instant.MIN : row.time(START, name);
        if (start == null) {
            return null;
        }
        Draft draft = drafts.computeIfAbsent(name, first -> new Draft(new TreeMap<>(), new TreeMap<>()));
        draft.prices().put(start, prices);
        Long earlier = draft.lines().putIfAbsent(start, row.line());
        if (earlier != null) {
            row.fault(
                    START,
                    "tariff " + FaultList.quote(name) + " has a row with this start already, on line " + earlier);
        }
        return start;
    }
}
