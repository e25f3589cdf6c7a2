package org.commonwatt.cli.admin;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A statement as text. What a WAM of an earlier release does not send is left out. */
final class StatementText {
    private StatementText() {}

    static String of(JsonNode statement) {
        List<JsonNode> lines = Stream.concat(statement.path("lines").valueStream(), Stream.of(statement.get("totals")))
                .toList();
        Function<String, String> field = name -> TextTable.cell(statement.path(name));
        return "Statement of " + field.apply(statement.hasNonNull("prosumer") ? "prosumer" : "community")
                + " from " + field.apply("from") + " to " + field.apply("to") + ", in " + field.apply("currency")
                + ". Positive amounts are owed to the member.\n"
                + TextTable.sparse(
                        lines,
                        "label",
                        "intervals",
                        "missingReadings",
                        "apportionedReadings",
                        "awardedKwh",
                        "meteredKwh",
                        "sharing",
                        "payback",
                        "utility",
                        "total",
                        "saving",
                        "estimatedSaving")
                + (statement.has("basis")
                        ? "\nShared, on the basis " + field.apply("basis") + ":\n" + shared(lines)
                        : "")
                + charges(lines, statement.at("/totals/charges"))
                + operator(statement.path("operator"))
                + notes(statement)
                + unbilled(statement);
    }

    /** The intervals of a statement, ledger or settlement report that cannot be billed, if there are any. */
    static String unbilled(JsonNode answer) {
        return stretches("Intervals that cannot be billed", answer.path("unbilledIntervals"), answer.path("unbilled"));
    }

    static String stretches(String heading, JsonNode count, JsonNode stretches) {
        if (count.asInt(0) == 0) {
            return "";
        }
        int listed = stretches
                .valueStream()
                .mapToInt(one -> one.get("intervals").asInt())
                .sum();
        return "\n" + heading + ": " + count + (listed < count.asInt() ? ". The first are these:\n" : ".\n")
                + TextTable.of(stretches.valueStream().toList(), "from", "to", "intervals", "reason");
    }

    private static String shared(List<JsonNode> lines) {
        Stream<String> usual = Stream.of(
                "label", "sharedImportKwh", "meanBuyPrice", "bought", "sharedExportKwh", "meanSellPrice", "sold");
        Stream<String> rare = Stream.of("deviation", "undelivered")
                .filter(name -> lines.stream().anyMatch(line -> line.path(name).asDouble(0) != 0));
        return TextTable.sparse(
                lines,
                Stream.of(usual, rare, Stream.of("invoiced", "alone"))
                        .flatMap(Function.identity())
                        .toArray(String[]::new));
    }

    private static String charges(List<JsonNode> lines, JsonNode totals) {
        List<Map<String, Object>> rows = new ArrayList<>();
        lines.forEach(line -> line.path("charges")
                .properties()
                .forEach(charge -> rows.add(
                        Map.of("label", line.get("label"), "charge", charge.getKey(), "amount", charge.getValue()))));
        return totals.isEmpty()
                ? ""
                : "\nCharges on shared energy:\n" + TextTable.of(rows, "label", "charge", "amount");
    }

    private static String operator(JsonNode account) {
        if (!account.isObject()) {
            return "";
        }
        return "\nThe operator's account:\n"
                + (account.path("undelivered").asDouble(0) == 0
                        ? TextTable.of(List.of(account), "wideArea", "sharing", "payback", "total")
                        : TextTable.of(List.of(account), "wideArea", "sharing", "payback", "undelivered", "total"));
    }

    private static String notes(JsonNode statement) {
        StringBuilder text = new StringBuilder();
        JsonNode missing = statement.at("/totals/missingReadings");
        boolean complete = statement.path("complete").asBoolean();
        if (statement.path("provisional").asBoolean(!complete)) {
            text.append("\nNot final. Missing readings: " + missing + ". Clearings not booked yet: "
                    + statement.get("unsettledClearings") + ".\nThis statement is provisional.");
            if (statement.path("waitingIntervals").asInt(0) > 0) {
                text.append(
                        " Intervals that wait for some member's readings: " + statement.get("waitingIntervals") + ".");
            }
            text.append("\n");
        } else if (!complete) {
            text.append("\nSettled without some readings. Missing readings: " + missing + ".\n");
        }
        if (statement.path("unclearedIntervals").asInt() > 0) {
            text.append("\nIntervals that did not clear, which the utility bills as usual: "
                    + statement.get("unclearedIntervals") + ".\n");
        }
        if (statement.path("voidClearings").asInt(0) > 0) {
            text.append("\nClearings that are void, and add nothing: " + statement.get("voidClearings") + ".\n");
        }
        if (statement.path("rehearsals").asInt(0) > 0) {
            text.append("\nRehearsals, which count until they are voided: " + statement.get("rehearsals") + ".\n");
        }
        if (statement.path("losingMembers").asInt(0) > 0) {
            text.append("\nMembers who would have done better with their retailer alone: "
                    + statement.get("losingMembers") + ".\n");
        }
        if (statement.path("unbalancedIntervals").asInt(0) > 0) {
            text.append("\nIntervals whose allocations do not balance: " + statement.get("unbalancedIntervals")
                    + ". In all, shared export less shared import is "
                    + TextTable.cell(statement.path("unallocatedKwh")) + " kWh.\n");
        }
        return text.toString();
    }
}
