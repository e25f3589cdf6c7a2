package org.commonwatt.cli.admin;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "month",
        description = "Show whose readings and prices a month lacks, whether it is settled, and what is issued.",
        footer = "  commonwatt community month --community north --month 2030-06")
final class CommunityMonth extends AdminCommand {
    @Option(names = "--community", paramLabel = "ID", description = "Default: the one that your key is for.")
    private @Nullable String community;

    @Option(names = "--month", paramLabel = "YYYY-MM", description = "On the market's clock. Default: the last one.")
    private @Nullable String month;

    @Option(
            names = "--settle",
            description = "First settle it without the missing readings. Needs a key for every community.")
    private boolean settle;

    @Override
    void run(WamApi wam) {
        String wanted = month != null
                ? month
                : YearMonth.now(rules(wam).profile().zone()).minusMonths(1).toString();
        PeriodOptions.checkMonth(wanted);
        String path = "/communities/" + WamApi.encode(community(wam, community)) + "/months/" + wanted;
        JsonNode overview = settle ? wam.send("POST", path + "/settlement", null) : wam.get(path);
        ZoneId zone = ZoneId.of(overview.get("timeZone").asString());
        print(
                overview,
                "Community " + TextTable.cell(overview.get("community")) + ", " + wanted
                        + (overview.get("over").asBoolean() ? "" : ", which has not ended") + ". Times are in " + zone
                        + ".\n\n" + readings(overview, zone) + "\n" + prices(overview, zone) + "\n"
                        + settlement(overview) + "\nInvoices and credit notes issued: " + overview.get("issued") + ".");
    }

    private static String readings(JsonNode overview, ZoneId zone) {
        int unread = overview.at("/unread/intervals").asInt();
        List<Map<String, Object>> rows = overview.get("members")
                .valueStream()
                .filter(one -> one.at("/missing/intervals").asInt() > unread
                        || one.at("/estimated/intervals").asInt() > 0)
                .map(one -> Map.<String, Object>of(
                        "member", one.get("prosumer"),
                        "missing", one.at("/missing/intervals"),
                        "estimated", one.at("/estimated/intervals"),
                        "missingWhen", when(one.get("missing"), zone)))
                .toList();
        String common = unread == 0
                ? ""
                : "No member has readings for " + unread + " of " + overview.get("intervals") + " intervals: "
                        + when(overview.get("unread"), zone) + ".\n";
        return rows.isEmpty()
                ? common + "No " + (unread == 0 ? "" : "other ") + "reading is missing or estimated.\n"
                : common + "Readings that are missing or estimated, of " + overview.get("intervals") + " intervals:\n"
                        + TextTable.of(rows, "member", "missing", "estimated", "missingWhen");
    }

    private static String prices(JsonNode overview, ZoneId zone) {
        List<Map<String, Object>> rows = overview.get("prices")
                .valueStream()
                .map(one -> Map.<String, Object>of(
                        "tariff", one.get("tariff"),
                        "intervals", one.at("/missing/intervals"),
                        "when", when(one.get("missing"), zone),
                        "members", one.get("prosumers")))
                .toList();
        return rows.isEmpty()
                ? "No price is missing.\n"
                : "Prices that are missing:\n" + TextTable.of(rows, "tariff", "intervals", "when", "members");
    }

    private static String settlement(JsonNode overview) {
        JsonNode report = overview.get("settlement");
        int waiting = report.get("waitingIntervals").asInt();
        String state = overview.get("settled").asBoolean()
                ? "Nothing is left to settle"
                : overview.get("busy").asBoolean() ? "The WAM is still booking the month" : "The month is not settled";
        String advice = overview.get("maySettle").asBoolean()
                ? "--settle goes on without them"
                : "the market operator can settle without them";
        return state + ", on the basis " + report.get("basis").asString() + ".\n"
                + (waiting == 0
                        ? ""
                        : "Intervals of the market that wait for readings: " + waiting + "; " + advice + ".\n")
                + StatementText.unbilled(report);
    }

    private static String when(JsonNode some, ZoneId zone) {
        DateTimeFormatter local =
                DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(zone);
        int more = some.get("stretches").asInt() - 2;
        return some.get("first")
                        .valueStream()
                        .limit(2)
                        .map(one -> local.format(Instant.parse(one.get("start").asString())) + " to "
                                + local.format(Instant.parse(one.get("end").asString())))
                        .collect(Collectors.joining(", "))
                + (more > 0 ? " and " + more + " more" : "");
    }
}
