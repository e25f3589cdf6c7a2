package org.commonwatt.wam.invoice;

import java.util.Set;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.invoice.internal.IssuedInvoices;
import org.commonwatt.wam.personal.internal.HeldData;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** A household's issued invoices, with all that their PDFs show. They are final, so none is erased. */
@Component
@Order(4)
class HeldInvoices implements HeldData {
    private final IssuedInvoices invoices;

    HeldInvoices(IssuedInvoices invoices) {
        this.invoices = invoices;
    }

    @Override
    public Set<String> tables() {
        return Set.of("invoice", "invoice_line");
    }

    @Override
    public void export(Caller caller, Whose whose, Sink out) {
        out.section("invoices");
        invoices.ofHousehold(whose.community(), whose.prosumer(), whose.household())
                .forEach(out::add);
    }
}
