package org.commonwatt.cli.admin;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "issuer",
        description = "Show or change who issues a community's invoices. What is left out stays.",
        footer = {
            "  commonwatt invoice issuer --name 'Example Energy' --address 'Hauptplatz 1' \\",
            "      --city Graz --iban 'AT61 1904 3002 3457 3201' --number-prefix N-",
            "  commonwatt invoice issuer --community south --id north"
        })
final class InvoiceIssuer extends MemberCommand.InCommunity {
    @Option(
            names = "--id",
            paramLabel = "ID",
            description = "Another community's issuer, to share it and its numbers, or a new one."
                    + " Default: the present one, whose id is at first the community's.")
    private @Nullable String id;

    @Mixin
    private DetailsOptions details;

    @Option(names = "--number-prefix", paramLabel = "TEXT", description = "Stands before each number.")
    private @Nullable String numberPrefix;

    @Option(names = "--first-number", paramLabel = "N", description = "Where the series begins. At first 1.")
    private @Nullable Long firstNumber;

    @Option(names = "--payment-days", paramLabel = "N", description = "Until an invoice is due. At first 14.")
    private @Nullable Integer paymentDays;

    @Override
    void runIn(WamApi wam, String community) {
        String path = "/communities/" + WamApi.encode(community) + "/issuer";
        Map<String, @Nullable Object> change = new HashMap<>();
        change.put("id", id);
        change.put("details", details.value().equals(PersonalDetails.NONE) ? null : details.value());
        change.put("numberPrefix", numberPrefix);
        change.put("firstNumber", firstNumber);
        change.put("paymentDays", paymentDays);
        change.values().removeIf(Objects::isNull);
        Map<String, String> options = DetailsOptions.byField("details.");
        options.putAll(Map.of(
                "id",
                "--id",
                "numberPrefix",
                "--number-prefix",
                "firstNumber",
                "--first-number",
                "paymentDays",
                "--payment-days"));
        JsonNode issuer = change.isEmpty() ? wam.get(path) : send(wam, "PUT", path, change, places(options));
        print(
                issuer,
                TextTable.sparse(List.of(issuer), "id", "numberPrefix", "nextNumber", "paymentDays") + "\n"
                        + (issuer.get("details").isEmpty()
                                ? "No name or address is entered."
                                : TextTable.sparse(
                                        List.of(issuer.get("details")),
                                        MemberDetailsCommand.FIELDS.toArray(String[]::new))));
    }
}
