package org.commonwatt.wam.settlement.internal;

import java.time.YearMonth;

/** The bean that tells a month's overview how far invoicing has come. */
public interface InvoiceProgress {
    /** Whether an issuer is entered for a community. */
    boolean hasIssuer(String community);

    /** How many invoices and credit notes a community has issued for a month. */
    int issued(String community, YearMonth month);
}
