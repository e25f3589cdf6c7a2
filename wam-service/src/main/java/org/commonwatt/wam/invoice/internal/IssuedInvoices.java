package org.commonwatt.wam.invoice.internal;

import java.time.YearMonth;
import java.util.List;

/** The bean that reads issued invoices. They hold personal data, and the caller checks who may see it. */
public interface IssuedInvoices {
    /** One household's, oldest first. */
    List<Invoice> ofHousehold(String community, String prosumer, int household);

    /** A month's, in the order of their numbers. Empty if it is not issued. */
    List<Invoice> ofMonth(String community, YearMonth month);

    /** The bytes that were stored when it was issued. */
    byte[] pdf(Invoice issued);
}
