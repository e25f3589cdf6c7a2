package org.commonwatt.wam.invoice;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.table.TableWriter;
import org.commonwatt.wam.invoice.internal.Invoice;

/** Who pays whom for a month's issued invoices, as CSV for a bookkeeper. */
final class PaymentList {
    private PaymentList() {}

    /** By name: the list and, if any credit can be paid so, the SEPA transfers. */
    static Map<String, byte[]> files(List<Invoice> issued) {
        Map<String, byte[]> files = new TreeMap<>(Map.of("payments.csv", csv(issued)));
        SepaTransfers.of(issued).ifPresent(xml -> files.put("transfers.xml", xml));
        return files;
    }

    /** A row for each invoice with a total other than zero. Its note says why it is not among the SEPA transfers. */
    private static byte[] csv(List<Invoice> issued) {
        StringWriter text = new StringWriter();
        try (TableWriter csv = new TableWriter(
                text, "reference", "prosumer", "name", "iban", "direction", "amount", "currency", "due_date", "note")) {
            for (Invoice invoice : issued) {
                boolean owed = invoice.total().signum() > 0;
                String obstacle = SepaTransfers.obstacle(invoice);
                if (invoice.total().signum() != 0) {
                    csv.inertRow(
                            invoice.number(),
                            invoice.prosumer(),
                            invoice.recipient().name(),
                            invoice.recipient().iban(),
                            owed ? "to-member" : "from-member",
                            invoice.total().abs(),
                            invoice.currency(),
                            invoice.dueDate(),
                            owed && obstacle != null ? "Pay separately: " + obstacle : null);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }
}
