package org.commonwatt.cli.admin;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "fee",
        description = "List the fees that each member pays a month, or set one from a month on.",
        footer = {
            "  commonwatt invoice fee membership --amount 2.50 --vat 20 --from 2030-06",
            "  commonwatt invoice fee membership --amount 0 --from 2031-01"
        })
final class InvoiceFee extends MemberCommand.InCommunity {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The fee, as invoices show it.")
    private @Nullable String name;

    @Option(names = "--amount", paramLabel = "MONEY", description = "For a month, before VAT. 0 ends the fee.")
    private @Nullable BigDecimal amount;

    @Option(names = "--vat", paramLabel = "PERCENT", description = "Its VAT, such as 20. Default: none.")
    private BigDecimal vat = BigDecimal.ZERO;

    @Option(
            names = "--from",
            paramLabel = "YYYY-MM",
            description = "Its first month. For issued months, the next invoices carry the difference.")
    private @Nullable String from;

    @Override
    void runIn(WamApi wam, String community) {
        String path = "/communities/" + WamApi.encode(community) + "/fees";
        if (name != null && amount != null && from != null) {
            if (!from.matches("\\d{4}-(0[1-9]|1[0-2])")) {
                throw new BadInputException("--from", FaultList.quote(from) + " is not a month such as 2030-06");
            }
            send(
                    wam,
                    "POST",
                    path,
                    Map.of("name", name, "amount", amount, "vatPercent", vat, "from", from),
                    places(Map.of("name", "NAME", "amount", "--amount", "vatPercent", "--vat", "from", "--from")));
        } else if (name != null || given("--amount", "--vat", "--from")) {
            throw new BadInputException("invoice fee", "needs a NAME, --amount and --from to set a fee");
        }
        List<JsonNode> fees = wam.items(path);
        print(fees, TextTable.of(fees, "name", "from", "amount", "vatPercent"));
    }
}
