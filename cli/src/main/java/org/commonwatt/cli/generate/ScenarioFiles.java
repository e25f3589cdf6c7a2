package org.commonwatt.cli.generate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.grid.internal.GridFile;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableWriter;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** Writes the files of a generated scenario. */
final class ScenarioFiles {
    static final String MARKET = "market.json";

    private ScenarioFiles() {}

    static void writeStarter(Path folder) throws IOException {
        for (String name : List.of(MARKET, "lines.csv", "communities.csv", "prosumers.csv", "README.txt")) {
            copy("/scenarios/starter/" + name, folder.resolve(name));
        }
    }

    static void writePaperCase(Scenario scenario, Path folder) throws IOException {
        write(scenario, folder, false);
        copy("/scenarios/paper/NOTICE", folder.resolve("NOTICE"));
    }

    static void writeGridCase(Scenario scenario, InputFile grid, Path folder) throws IOException {
        write(scenario, folder, true);
        Files.write(folder.resolve(GridFile.nameInScenario(grid)), grid.bytes(GridFile.MAX_BYTES));
    }

    /** {@code onGrid} adds the lines' reactances, and connects each prosumer at its community's bus, with no bound. */
    private static void write(Scenario scenario, Path folder, boolean onGrid) throws IOException {
        Market market = scenario.market();
        Tariff utility = market.utility();
        Files.writeString(folder.resolve(MARKET), """
                {
                  "name": %s,
                  "currency": %s,
                  "intervalMinutes": %s,
                  "rootBus": %s%s
                }
                """.formatted(
                        Json.write(scenario.name()),
                        Json.write(scenario.currency()),
                        scenario.intervalMinutes(),
                        Json.write(market.root()),
                        utility == null
                                ? ""
                                : ",\n  \"utility\": {\"buyPrice\": " + plain(utility.buyPrice()) + ", \"sellPrice\": "
                                        + plain(utility.sellPrice()) + "}"));
        String[] header = {"from_bus", "to_bus", "limit_kw", "reactance"};
        int lineColumns = onGrid ? 4 : 3;
        try (TableWriter table = TableWriter.create(folder.resolve("lines.csv"), Arrays.copyOf(header, lineColumns))) {
            for (Line line : market.lines()) {
                @Nullable Object[] cells = {line.fromBus(), line.toBus(), line.limitKw(), line.reactance()};
                table.row(Arrays.copyOf(cells, lineColumns));
            }
        }
        try (TableWriter table =
                TableWriter.create(folder.resolve("communities.csv"), "community", "bus", "elasticity")) {
            for (Community community : market.communities()) {
                table.row(community.id(), community.bus(), plain(community.elasticity()));
            }
        }
        header = new String[] {
            "prosumer",
            "community",
            "demand_kw",
            "min_generation_kw",
            "max_generation_kw",
            "cost_linear",
            "cost_quadratic",
            "bus",
            "max_export_kw",
            "max_import_kw"
        };
        int columns = onGrid ? 10 : 7;
        try (TableWriter table = TableWriter.create(folder.resolve("prosumers.csv"), Arrays.copyOf(header, columns))) {
            for (Community community : market.communities()) {
                for (Prosumer p : requireNonNull(scenario.members().get(community.id()))) {
                    @Nullable
                    Object[] cells = {
                        p.id(),
                        community.id(),
                        p.demandKw(),
                        p.minGenerationKw(),
                        p.maxGenerationKw(),
                        p.costLinear(),
                        plain(p.costQuadratic()),
                        community.bus()
                    };
                    table.row(Arrays.copyOf(cells, columns));
                }
            }
        }
    }

    private static String plain(double value) {
        return new BigDecimal(TableWriter.number(value)).stripTrailingZeros().toPlainString();
    }

    private static void copy(String resource, Path file) throws IOException {
        try (InputStream in = requireNonNull(ScenarioFiles.class.getResourceAsStream(resource), resource)) {
            Files.copy(in, file);
        }
    }
}
