package org.commonwatt.cli.admin;

import java.time.Duration;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "settle",
        description = "Settle a period on its meters, without the readings that are still missing.",
        footer = {
            "  commonwatt market settle --month 2030-06 --status",
            "  commonwatt market settle --from 2030-06-01 --to 2030-06-08"
        })
final class MarketSettle extends AdminCommand {
    @Mixin
    private PeriodOptions period;

    @Option(names = "--status", description = "Only show what is settled, and whose readings are missing.")
    private boolean status;

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            defaultValue = "3600",
            description = "How long to wait for the result; the WAM goes on regardless. Default: ${DEFAULT-VALUE}.")
    private int waitSeconds;

    @Override
    void run(WamApi wam) {
        if (waitSeconds < 0) {
            throw new BadInputException("--wait", "must be 0 or more, not " + waitSeconds);
        }
        if (!status && !given("--month", "--from", "--to")) {
            throw new BadInputException("the period", "give either --month, or --from with --to");
        }
        Interval span = period.span(rules(wam).profile().zone());
        String path = "/settlements?from=" + span.start() + "&to=" + span.end();
        JsonNode before = wam.get(path);
        if (status) {
            print(before, text(before, ""));
            return;
        }
        send(
                wam,
                "POST",
                "/settlements",
                Map.of("from", span.start(), "to", span.end(), "waitSeconds", 0),
                places(Map.of("from", "--from", "to", "--to")));
        JsonNode report = Polling.until(
                Duration.ofSeconds(waitSeconds),
                () -> wam.get(path),
                answer -> answer.get("done").asBoolean());
        int entries = report.get("ledgerEntries").asInt()
                - before.get("ledgerEntries").asInt();
        print(report, text(report, " New ledger entries: " + entries + "."));
        if (report.get("done").asBoolean() ? report.get("unbilledIntervals").asInt() > 0 : waitSeconds > 0) {
            fail();
        }
    }

    private static String text(JsonNode report, String newEntries) {
        String basis = report.get("basis").asString();
        return "From " + TextTable.cell(report.get("from")) + " to " + TextTable.cell(report.get("to"))
                + ", on the basis "
                + basis + ".\n"
                + (basis.equals("awarded")
                        ? "That books each reading as it comes, so there is nothing to settle. See 'market settlement --basis'.\n"
                        : "Intervals settled on their meters: " + report.get("settledIntervals") + ", of which "
                                + report.get("incompleteIntervals") + " without some readings." + newEntries + "\n")
                + (report.get("done").asBoolean() ? "" : "The WAM is still at work. Ask again with --status.\n")
                + StatementText.stretches(
                        "Intervals that wait for readings", report.get("waitingIntervals"), report.get("waiting"))
                + StatementText.unbilled(report);
    }
}
