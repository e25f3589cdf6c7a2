package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.Map;
import org.commonwatt.cli.internal.AlgorithmOptions;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.Setup;
import org.commonwatt.wam.registry.TariffPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Loads the public part of a scenario. */
@Command(
        name = "load",
        description = {
            "Load a scenario's network, tariff and communities: all or nothing.",
            "Members, keys and other communities stay. prosumers.csv is never read."
        },
        footer = {
            "  commonwatt market load my-scenario",
            "  commonwatt market load my-scenario --keep-tariff --tolerance 0.0001"
        })
public final class MarketLoad extends AdminCommand {
    @Parameters(
            paramLabel = "FOLDER",
            description = "With market.json and communities.csv, and lines.csv and constraints.csv if there are any.")
    private Path folder;

    @Option(names = "--keep-tariff", description = "Keep the tariff in force, in place of that in market.json.")
    private boolean keepTariff;

    @Mixin
    private AlgorithmOptions algorithm;

    @Mixin
    private ReadOptions readOptions;

    /** A scenario as the WAM takes it. Absent settings and an absent timeout leave those in force. */
    public static Setup setup(Scenario scenario, @Nullable Settings settings, @Nullable Long bidTimeoutMillis) {
        Market market = scenario.market();
        return new Setup(
                new Profile(scenario.name(), scenario.currency(), scenario.timeZone(), settings, bidTimeoutMillis),
                scenario.intervalMinutes(),
                new Network(market.rootBus(), market.lines(), market.constraints()),
                TariffPlan.flat(market.utility()),
                market.communities().stream()
                        .map(one -> new CommunitySpec(
                                one.id(),
                                one.bus(),
                                scenario.defaultedElasticities().contains(one.id()) ? null : one.elasticity()))
                        .toList());
    }

    @Override
    void run(WamApi wam) {
        Settings settings = algorithm.settings();
        Setup setup = setup(
                ScenarioReader.readPublic(folder, readOptions.tableOptions()),
                given("--algorithm", "--tolerance", "--max-rounds") ? settings : null,
                null);
        send(
                wam,
                "PUT",
                "/market",
                keepTariff
                        ? new Setup(
                                setup.profile(), setup.intervalMinutes(), setup.network(), null, setup.communities())
                        : setup,
                places(Map.of("intervalMinutes", folder.resolve("market.json") + ", intervalMinutes")));
        Rules rules = rules(wam);
        print(rules, "Communities loaded: " + setup.communities().size() + ".\n" + RulesText.all(rules));
    }
}
