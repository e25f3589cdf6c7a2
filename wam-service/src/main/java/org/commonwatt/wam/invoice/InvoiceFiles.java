package org.commonwatt.wam.invoice;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.commonwatt.audit.Sha256;
import org.commonwatt.table.TableWriter;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.InvoiceMonth;
import org.commonwatt.wam.invoice.internal.IssuedInvoices;
import org.springframework.stereotype.Component;

/** Invoices as files: one PDF, or a month's zip with its tables. */
@Component
class InvoiceFiles {
    private static final int MAX_ID_LENGTH = 40;

    private final IssuedInvoices issued;

    InvoiceFiles(IssuedInvoices issued) {
        this.issued = issued;
    }

    /** An id that is not plain gets a hash, so that no two names are alike, even where case does not count. */
    static String name(String start, String prosumer, int household) {
        String id = safe(prosumer);
        return start + "_" + id
                + (id.equals(prosumer) ? "" : "_" + Sha256.hex(prosumer).substring(0, 8))
                + (household == 1 ? "" : "_h" + household) + ".pdf";
    }

    static String safe(String id) {
        String plain = Normalizer.normalize(id, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
        return plain.substring(0, Math.min(plain.length(), MAX_ID_LENGTH));
    }

    byte[] pdf(Invoice invoice) {
        return invoice.draft() ? InvoicePdf.render(invoice) : issued.pdf(invoice);
    }

    /** {@code invoices.csv} comes last, so an archive that has it is whole. Leaves {@code out} open. */
    void zip(InvoiceMonth month, OutputStream out) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out);
        for (Invoice invoice : month.invoices()) {
            add(zip, invoice.file(), pdf(invoice));
        }
        if (month.issued()) {
            for (Map.Entry<String, byte[]> file :
                    PaymentList.files(month.invoices()).entrySet()) {
                add(zip, file.getKey(), file.getValue());
            }
        }
        add(zip, "invoices.csv", table(month.invoices()).getBytes(StandardCharsets.UTF_8));
        zip.finish();
    }

    private static void add(ZipOutputStream zip, String name, byte[] content) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content);
        zip.closeEntry();
    }

    private static String table(List<Invoice> invoices) throws IOException {
        StringWriter text = new StringWriter();
        String header =
                "prosumer household community month number kind draft date due_date currency net vat total corrections saving file";
        try (TableWriter csv = new TableWriter(text, header.split(" ", -1))) {
            for (Invoice one : invoices) {
                csv.inertRow(
                        one.prosumer(),
                        one.household(),
                        one.community(),
                        one.month(),
                        one.number(),
                        one.kind(),
                        one.draft(),
                        one.date(),
                        one.dueDate(),
                        one.currency(),
                        one.net(),
                        one.total().subtract(one.net()),
                        one.total(),
                        new InvoiceLines(one.currency()).net(one.corrections()),
                        one.saving(),
                        one.file());
            }
        }
        return text.toString();
    }
}
