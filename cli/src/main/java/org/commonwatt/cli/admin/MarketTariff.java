package org.commonwatt.cli.admin;

import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.TariffPlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tariff",
        description = "Show or replace the utility's prices, by time of day.",
        footer = {
            "  commonwatt market tariff --buy 0.30 --sell 0.08",
            "  commonwatt market tariff --period 07:00=0.34/0.10 --period 22:00=0.22/0.06",
            "  commonwatt market tariff --file tariff.csv"
        })
final class MarketTariff extends AdminCommand {
    @Mixin
    private TariffPeriods periods;

    @Option(names = "--no-utility", description = "The market has no utility.")
    private boolean noUtility;

    @Mixin
    private ReadOptions readOptions;

    @Override
    void run(WamApi wam) {
        long ways = periods.ways() + (noUtility ? 1 : 0);
        if (ways > 1 || periods.isHalfGiven()) {
            throw new BadInputException(
                    "market tariff", "give one of: --buy with --sell, --period, --file, --no-utility");
        }
        if (ways == 1) {
            Places places = new Places();
            send(
                    wam,
                    "PUT",
                    "/market/tariff",
                    new TariffPlan(periods.read(
                            "",
                            readOptions.tableOptions(),
                            places,
                            "; for a market without a utility, use --no-utility")),
                    places);
        }
        Rules rules = rules(wam);
        print(rules.tariff(), RulesText.tariff(rules.tariff(), rules.profile()));
    }
}
