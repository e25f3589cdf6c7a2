package org.commonwatt.cli.generate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.TableWriter;
import org.commonwatt.wire.Json;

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
        Market market = scenario.market();
        Tariff utility = requireNonNull(market.utility());
        Files.writeString(folder.resolve(MARKET), """
                {
                  "name": %s,
                  "currency": %s,
                  "intervalMinutes": %s,
                  "rootBus": %s,
                  "utility": {"buyPrice": %s, "sellPrice": %s}
                }
                """.formatted(
                        Json.write(scenario.name()),
                        Json.write(scenario.currency()),
                        scenario.intervalMinutes(),
                        Json.write(market.root()),
                        plain(utility.buyPrice()),
                        plain(utility.sellPrice())));
        try (TableWriter table = TableWriter.create(folder.resolve("lines.csv"), "from_bus", "to_bus", "limit_kw")) {
            for (Line line : market.lines()) {
                table.row(line.fromBus(), line.toBus(), line.limitKw());
            }
        }
        try (TableWriter table =
                TableWriter.create(folder.resolve("communities.csv"), "community", "bus", "elasticity")) {
            for (Community community : market.communities()) {
                table.row(community.id(), community.bus(), plain(community.elasticity()));
            }
        }
        try (TableWriter table = TableWriter.create(
                folder.resolve("prosumers.csv"),
                "prosumer",
                "community",
                "demand_kw",
                "min_generation_kw",
                "max_generation_kw",
                "cost_linear",
                "cost_quadratic")) {
            scenario.members()
                    .forEach((community, members) -> members.forEach(p -> table.row(
                            p.id(),
                            community,
                            p.demandKw(),
                            p.minGenerationKw(),
                            p.maxGenerationKw(),
                            p.costLinear(),
                            plain(p.costQuadratic()))));
        }
        copy("/scenarios/paper/NOTICE", folder.resolve("NOTICE"));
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
