package org.commonwatt.cli.result;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.table.TableWriter;

/** Streams the awards of one interval or many into a result's tables. A table appears with the first cleared interval. */
final class ResultTables implements Closeable {
    private final Path folder;
    private final boolean timed;
    private final Map<String, TableWriter> open = new LinkedHashMap<>();
    private String start = "";

    /** {@code timed} tables have {@code interval_start} first. */
    ResultTables(Path folder, boolean timed) {
        this.folder = folder;
        this.timed = timed;
    }

    void add(String intervalStart, Result result) throws IOException {
        if (!result.cleared()) {
            return;
        }
        start = intervalStart;
        TableWriter communities =
                table(ResultFiles.COMMUNITIES, "community", "base_price", "sharing_price", "net_export_kw");
        for (Position p : result.outcome().communities()) {
            row(communities, p.community(), p.basePrice(), p.sharingPrice(), p.netExportKw());
        }
        network(result.scenario().market(), result.outcome());
        TableWriter prosumers =
                table(ResultFiles.PROSUMERS, "prosumer", "shared_kw", "generation_kw", "bought_kw", "sold_kw");
        for (Prosumer prosumer : result.scenario().prosumers()) {
            Dispatch d = result.dispatchOf(prosumer);
            row(prosumers, prosumer.id(), d.sharedKw(), d.generationKw(), d.boughtKw(), d.soldKw());
        }
    }

    private void network(Market market, Outcome outcome) throws IOException {
        double[] prices = outcome.prices().congestionPrices();
        int l = 0;
        TableWriter lines = table(ResultFiles.LINES, "from_bus", "to_bus", "flow_kw", "congestion_price");
        for (Line line : market.lines()) {
            row(lines, line.fromBus(), line.toBus(), outcome.flowsKw()[l], prices[l]);
            l++;
        }
        for (Constraint constraint : market.constraints()) {
            TableWriter constraints = table(ResultFiles.CONSTRAINTS, "constraint", "flow_kw", "congestion_price");
            row(constraints, constraint.id(), outcome.flowsKw()[l], prices[l]);
            l++;
        }
    }

    private TableWriter table(String name, String... header) throws IOException {
        TableWriter table = open.get(name);
        if (table == null) {
            table = TableWriter.create(
                    folder.resolve(name),
                    timed
                            ? Stream.concat(Stream.of("interval_start"), Stream.of(header))
                                    .toArray(String[]::new)
                            : header);
            open.put(name, table);
        }
        return table;
    }

    private void row(TableWriter table, Object... cells) {
        table.row(timed ? Stream.concat(Stream.of(start), Stream.of(cells)).toArray() : cells);
    }

    @Override
    public void close() throws IOException {
        for (TableWriter table : open.values()) {
            table.close();
        }
    }
}
