package org.commonwatt.cli.admin;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.invoice.internal.Invoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** A community operator's commands for a month's invoices. */
@Command(
        name = "invoice",
        description = "Preview and issue a month's invoices, and set their issuer and fixed fees.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {InvoiceCommand.Preview.class, InvoiceCommand.Issue.class, InvoiceIssuer.class, InvoiceFee.class},
        footer = {"", "The guide is docs/invoices.md."})
public final class InvoiceCommand {
    private InvoiceCommand() {}

    /** Writes a month's files, and lists them. */
    abstract static class OfMonth extends MemberCommand.InCommunity {
        @Option(names = "--month", required = true, paramLabel = "YYYY-MM", description = "On the market's clock.")
        private String month;

        @Option(
                names = "--out",
                required = true,
                paramLabel = "DIR",
                description = "A folder for this community and month. It gets the PDFs and invoices.csv.")
        private Path out;

        /** The month's invoices, from the route at {@code path}. */
        abstract JsonNode fetch(WamApi wam, String path);

        @Override
        final void runIn(WamApi wam, String community) {
            PeriodOptions.checkMonth(month);
            InvoiceFolder folder = new InvoiceFolder(out);
            String path = "/communities/" + WamApi.encode(community) + "/invoices/" + month;
            JsonNode found = fetch(wam, path);
            folder.fill(zip -> wam.download(path + "/zip", zip));
            List<JsonNode> invoices = found.get("invoices").valueStream().toList();
            String heading = found.get("issued").asBoolean() ? "Issued for " : "Drafts, not issued, for ";
            List<Map<String, Object>> rows = invoices.stream().map(OfMonth::row).toList();
            print(
                    found,
                    heading + month + ": " + invoices.size() + ", in " + out + "."
                            + (rows.isEmpty()
                                    ? ""
                                    : " A positive total is owed to the member.\n"
                                            + TextTable.of(rows, "prosumer", "kind", "total", "currency", "file")));
            found.get("warnings").forEach(warning -> note("Note: " + warning.asString()));
            found.get("obstacles")
                    .forEach(one -> note("Before issuing: " + one.get("detail").asString()));
        }

        /** JSON drops the zeros at a number's end. */
        private static String money(JsonNode invoice) {
            BigDecimal total = invoice.get("total").decimalValue();
            return total.setScale(Invoice.digitsOf(invoice.get("currency").asString()), RoundingMode.HALF_UP)
                    .toPlainString();
        }

        private static Map<String, Object> row(JsonNode invoice) {
            return Map.of(
                    "prosumer", invoice.get("prosumer"),
                    "kind", invoice.get("kind"),
                    "total", money(invoice),
                    "currency", invoice.get("currency"),
                    "file", invoice.get("file"));
        }
    }

    @Command(
            name = "preview",
            description = "Write a month's drafts, and say what keeps them from being issued. Changes nothing.",
            footer = "  commonwatt invoice preview --community north --month 2030-06 --out drafts")
    static final class Preview extends OfMonth {
        @Override
        JsonNode fetch(WamApi wam, String path) {
            return wam.get(path);
        }
    }

    @Command(
            name = "issue",
            description = "Issue a month's invoices, for good. Run again, it fetches the same files.",
            footer = "  commonwatt invoice issue --community north --month 2030-06 --out 2030-06")
    static final class Issue extends OfMonth {
        @Option(
                names = "--accept",
                split = ",",
                paramLabel = "WHAT",
                description = "Issue in spite of 'rehearsals', or of 'missing-readings' under the basis awarded."
                        + " The invoices say so.")
        private List<String> accept = new ArrayList<>();

        @Override
        JsonNode fetch(WamApi wam, String path) {
            return send(wam, "POST", path, Map.of("accept", accept), places(Map.of("accept", "--accept")));
        }
    }
}
