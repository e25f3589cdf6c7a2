package org.commonwatt.cli.scenario.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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

/** Reads a table of named tariffs, such as a scenario's tariffs.csv. */
public final class TariffTable {
    private static final Column TARIFF = Column.text("tariff");
    private static final Column START = Column.time("start");
    private static final Column BUY = Column.number("buy_price");
    private static final Column SELL = Column.number("sell_price");

    private final Map<String, Draft> drafts = new LinkedHashMap<>();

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
                new NamedTariff(name, file.place(draft.lines().firstEntry().getValue(), START), draft.prices())));
        return Collections.unmodifiableMap(tariffs);
    }

    private void add(Row row) {
        String name = row.text(TARIFF);
        List<Fault> faults = new ArrayList<>();
        Ids.check(name, "", faults);
        faults.forEach(fault -> row.fault(TARIFF, fault.cause()));
        Instant start = row.optionalText(START) == null ? Instant.MIN : row.time(START, name);
        Tariff prices = new Tariff(row.number(BUY), row.number(SELL));
        if (row.isSound()) {
            prices.faults("").forEach(fault -> row.fault(SELL, fault.cause().replace("Price", "_price")));
        }
        if (start == null) {
            return;
        }
        Draft draft = drafts.computeIfAbsent(name, first -> new Draft(new TreeMap<>(), new TreeMap<>()));
        draft.prices().put(start, prices);
        Long earlier = draft.lines().putIfAbsent(start, row.line());
        if (earlier != null) {
            row.fault(
                    START,
                    "tariff " + FaultList.quote(name) + " has a row with this start already, on line " + earlier);
        }
    }
}
