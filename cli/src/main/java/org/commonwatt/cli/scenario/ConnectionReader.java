package org.commonwatt.cli.scenario;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.grid.internal.Connection;
import org.commonwatt.grid.internal.EnvelopeRules;
import org.commonwatt.grid.internal.PowerGrid;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.commonwatt.table.TableWriter;

/** Reads what a scenario says about its grid: each prosumer's connection, and the rules of its envelopes. */
final class ConnectionReader {
    static final String RULES_KEY = "envelopes";

    private static final Column PROSUMER = Column.text("prosumer");
    private static final Column BUS = Column.text("bus");
    private static final Column MAX_EXPORT = Column.number("max_export_kw").optional();
    private static final Column MAX_IMPORT = Column.number("max_import_kw").optional();

    private ConnectionReader() {}

    static List<Connection> connections(InputFile file, PowerGrid grid, TableOptions options, FaultList faults) {
        // The other columns are named so that none is taken for a misspelling of these.
        List<Column> columns = Stream.concat(
                        Stream.of(PROSUMER, BUS, MAX_EXPORT, MAX_IMPORT),
                        ProsumerTable.COLUMNS.stream()
                                .filter(one -> !one.equals(PROSUMER))
                                .map(Column::optional))
                .toList();
        List<Connection> connections = new ArrayList<>();
        TableReader.read(file, columns, options, faults, row -> {
            String bus = row.text(BUS);
            if (row.isSound() && !grid.buses().containsKey(bus)) {
                row.fault(
                        BUS,
                        grid.unsupplied().contains(bus)
                                ? "no source supplies bus " + FaultList.quote(bus) + " in the grid file"
                                : "there is no bus " + FaultList.quote(bus)
                                        + " in the grid file, whose buses go by number");
            }
            connections.add(new Connection(row.text(PROSUMER), bus, maxKw(row, MAX_EXPORT), maxKw(row, MAX_IMPORT)));
        });
        return connections;
    }

    static EnvelopeRules rules(InputFile marketFile, TableOptions options, FaultList faults) {
        JsonObject market = JsonObject.read(marketFile, options, faults);
        JsonObject json = market == null ? null : market.object(RULES_KEY);
        if (json == null) {
            return EnvelopeRules.DEFAULTS;
        }
        json.expectOnly(List.of(), List.of("ratingMarginPercent", "voltageMarginPu", "importFloorKw"));
        return new EnvelopeRules(
                setting(json, "ratingMarginPercent", 100 * EnvelopeRules.DEFAULTS.ratingMargin(), 100) / 100,
                setting(json, "voltageMarginPu", EnvelopeRules.DEFAULTS.voltageMarginPu(), 0.1),
                setting(json, "importFloorKw", EnvelopeRules.DEFAULTS.importFloorKw(), 1e6));
    }

    private static double maxKw(Row row, Column column) {
        double kw = row.number(column, Double.POSITIVE_INFINITY);
        if (kw < 0) {
            row.fault(column, "must be 0 or more, not " + TableWriter.number(kw) + "; leave it blank for no bound");
        }
        return kw;
    }

    private static double setting(JsonObject json, String key, double byDefault, double bound) {
        double value = requireNonNullElse(json.number(key), byDefault);
        if (value >= 0 && value < bound) {
            return value;
        }
        json.fault(
                key, "must be 0 or more and below " + TableWriter.number(bound) + ", not " + TableWriter.number(value));
        return byDefault;
    }
}
