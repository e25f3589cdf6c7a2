package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.internal.AlgorithmOptions;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.ScenarioGridFile;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.registry.ChargeSpec;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.Setup;
import org.commonwatt.wam.registry.TariffPlan;
import org.commonwatt.wam.registry.TariffSpec;
import org.commonwatt.wam.registry.VatSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Loads the public part of a scenario. */
@Command(
        name = "load",
        description = {
            "Load a scenario's network, tariffs, charges and communities: all or nothing.",
            "Members, keys and other communities stay. prosumers.csv is never read."
        },
        footer = {
            "  commonwatt market load my-scenario",
            "  commonwatt market load my-scenario --keep-tariff --tolerance 0.0001"
        })
public final class MarketLoad extends AdminCommand {
    @Parameters(
            paramLabel = "FOLDER",
            description =
                    "With market.json and communities.csv, and lines.csv, constraints.csv and tariffs.csv if there are any.")
    private Path folder;

    @Option(names = "--keep-tariff", description = "Keep the utility's tariff, in place of that in market.json.")
    private boolean keepTariff;

    @Option(
            names = "--replace-prices",
            description =
                    "Let named tariffs, charges and VAT take the place of stored ones that differ, in the past too.")
    private boolean replacePrices;

    @Mixin
    private AlgorithmOptions algorithm;

    @Mixin
    private ReadOptions readOptions;

    /**
     * A scenario as the WAM takes it. Absent settings and an absent timeout leave those in force. Its named tariffs and
     * charges replace stored ones of the same names.
     */
    public static Setup setup(Scenario scenario, @Nullable Settings settings, @Nullable Long bidTimeoutMillis) {
        return setup(
                scenario,
                settings,
                bidTimeoutMillis,
                TariffPlan.flat(scenario.market().utility()),
                true);
    }

    private static Setup setup(
            Scenario scenario,
            @Nullable Settings settings,
            @Nullable Long bidTimeoutMillis,
            @Nullable TariffPlan utility,
            boolean replace) {
        Market market = scenario.market();
        List<TariffSpec> tariffs = ScenarioSpecs.tariffs(scenario.prices(), replace);
        List<ChargeSpec> charges = ScenarioSpecs.charges(scenario.prices());
        List<VatSpec> vat = ScenarioSpecs.vat(scenario.prices());
        return new Setup(
                new Profile(scenario.name(), scenario.currency(), scenario.timeZone(), settings, bidTimeoutMillis),
                scenario.intervalMinutes(),
                new Network(market.rootBus(), market.lines(), market.constraints()),
                utility,
                market.communities().stream()
                        .map(one -> new CommunitySpec(
                                one.id(),
                                one.bus(),
                                scenario.defaultedElasticities().contains(one.id()) ? null : one.elasticity()))
                        .toList(),
                tariffs.isEmpty() ? null : tariffs,
                charges.isEmpty() ? null : charges,
                (tariffs.isEmpty() && charges.isEmpty() && vat.isEmpty()) ? null : Boolean.valueOf(replace),
                vat.isEmpty() ? null : vat);
    }

    @Override
    void run(WamApi wam) {
        Settings settings = algorithm.settings();
        Scenario scenario = ScenarioReader.readPublic(folder, readOptions.tableOptions());
        ScenarioListing.warn(folder, scenario.market(), this::note);
        ScenarioGridFile.warnNotApplied(folder, "market load", this::note);
        Setup setup = setup(
                scenario,
                given("--algorithm", "--tolerance", "--max-rounds") ? settings : null,
                null,
                keepTariff ? null : TariffPlan.flat(scenario.market().utility()),
                replacePrices);
        Places places = ScenarioSpecs.places(scenario.prices());
        places.put("intervalMinutes", folder.resolve("market.json") + ", intervalMinutes");
        send(wam, "PUT", "/market", setup, places);
        Rules rules = rules(wam);
        print(
                rules,
                "Communities loaded: " + setup.communities().size() + ". Named tariffs: "
                        + scenario.prices().tariffs().size() + ". Charges: "
                        + scenario.prices().charges().size() + ".\n" + RulesText.all(rules));
    }
}
