package org.commonwatt.cli.grid.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.internal.GridTables;
import org.commonwatt.grid.internal.Envelopes;
import org.commonwatt.grid.internal.Envelopes.Allowance;
import org.commonwatt.grid.internal.Envelopes.Envelope;
import org.commonwatt.grid.internal.PowerFlow;
import org.commonwatt.grid.internal.PowerFlow.BranchFlow;
import org.commonwatt.table.TableWriter;
import org.jspecify.annotations.Nullable;

/** Streams the grid's tables into a temporary folder, from which they join a result once that is whole. */
final class EnvelopeTables implements AutoCloseable {
    private final Path spool;
    private final TableWriter envelopes;
    private final TableWriter flows;
    private final Map<String, Curtailed> totalsKwh = new LinkedHashMap<>();

    EnvelopeTables() {
        try {
            spool = Files.createTempDirectory("commonwatt-envelopes");
            envelopes = TableWriter.create(
                    spool.resolve(GridTables.ENVELOPES),
                    "interval_start",
                    "prosumer",
                    "export_limit_kw",
                    "import_limit_kw",
                    "requested_export_kw",
                    "requested_import_kw",
                    "export_cut_for",
                    "import_cut_for");
            flows = TableWriter.create(
                    spool.resolve(GridTables.FLOWS),
                    "interval_start",
                    "max_loading_percent",
                    "fullest_branch",
                    "min_voltage_pu",
                    "max_voltage_pu",
                    "losses_kw",
                    "limits_broken",
                    "worst");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write a temporary file: " + e.getMessage(), e);
        }
    }

    void add(String start, Envelopes interval, Map<String, Curtailed> curtailedKw, double hours) {
        for (Envelope one : interval.members()) {
            envelopes.row(
                    start,
                    one.member(),
                    one.exports().limitKw(),
                    one.imports().limitKw(),
                    one.exports().requestedKw(),
                    one.imports().requestedKw(),
                    cause(one.exports()),
                    cause(one.imports()));
        }
        curtailedKw.forEach((member, kw) -> totalsKwh.merge(member, kw.times(hours), Curtailed::plus));
    }

    void add(String start, PowerFlow flow) {
        if (!flow.converged()) {
            flows.row(start, null, null, null, null, null, null, "the power flow has no solution");
            return;
        }
        BranchFlow fullest = flow.fullest().orElse(null);
        flows.row(
                start,
                fullest == null ? null : Double.valueOf(100 * requireNonNull(fullest.loading())),
                fullest == null ? null : fullest.branch().label(),
                Collections.min(flow.voltagePu().values()),
                Collections.max(flow.voltagePu().values()),
                flow.lossesKw(),
                flow.violations().size(),
                flow.violations().isEmpty() ? null : flow.violations().get(0).text());
    }

    void moveTo(Path draft) throws IOException {
        envelopes.close();
        flows.close();
        Files.move(spool.resolve(GridTables.ENVELOPES), draft.resolve(GridTables.ENVELOPES));
        Files.move(spool.resolve(GridTables.FLOWS), draft.resolve(GridTables.FLOWS));
        try (TableWriter table = TableWriter.create(
                draft.resolve(GridTables.CURTAILMENT), "prosumer", "curtailed_kwh", "import_cut_kwh")) {
            totalsKwh.forEach((member, kwh) -> table.row(member, kwh.exports(), kwh.imports()));
        }
    }

    @Override
    public void close() {
        try {
            if (Files.exists(spool.resolve(GridTables.ENVELOPES))) {
                envelopes.close();
                flows.close();
            }
            for (String name : List.of(GridTables.ENVELOPES, GridTables.FLOWS)) {
                Files.deleteIfExists(spool.resolve(name));
            }
            Files.delete(spool);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot remove " + spool + ": " + e.getMessage(), e);
        }
    }

    private static @Nullable String cause(Allowance allowance) {
        return allowance.cause() == null ? null : allowance.cause().text();
    }
}
