package org.commonwatt.cli.admin;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tools.jackson.databind.JsonNode;

@Command(
        name = "ledger",
        description = "Show the balance of each kind of account for a period.",
        footer = "  commonwatt market ledger --month 2030-06")
final class MarketLedger extends AdminCommand {
    @Mixin
    private PeriodOptions period;

    @Override
    void run(WamApi wam) {
        JsonNode ledger = wam.get("/ledger?" + period.query(rules(wam).profile().zone()));
        print(
                ledger,
                TextTable.of(ledger.path("accounts").valueStream().toList(), "account", "balance") + "\n"
                        + TextTable.of(List.of(ledger), "total", "currency", "settledClearings", "unsettledClearings")
                        + (ledger.path("recipients").isEmpty()
                                ? ""
                                : "\nOwed to the recipients of charges:\n"
                                        + TextTable.of(
                                                ledger.get("recipients")
                                                        .valueStream()
                                                        .toList(),
                                                "recipient",
                                                "balance"))
                        + (ledger.path("provisional").asBoolean(false)
                                ? "\nProvisional. Intervals that wait for readings: " + ledger.get("waitingIntervals")
                                        + ".\n"
                                : "")
                        + StatementText.unbilled(ledger));
    }
}
