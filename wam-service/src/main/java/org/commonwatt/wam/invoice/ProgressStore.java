package org.commonwatt.wam.invoice;

import java.time.YearMonth;
import org.commonwatt.wam.settlement.internal.InvoiceProgress;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Counts invoices without reading them. */
@Component
class ProgressStore implements InvoiceProgress {
    private final JdbcClient jdbc;
    private final IssuerStore issuers;

    ProgressStore(JdbcClient jdbc, IssuerStore issuers) {
        this.jdbc = jdbc;
        this.issuers = issuers;
    }

    @Override
    public boolean hasIssuer(String community) {
        return issuers.ofCommunity(community).isPresent();
    }

    @Override
    public int issued(String community, YearMonth month) {
        return jdbc.sql("select count(*) from invoice where community = ? and month = ?")
                .params(community, month.toString())
                .query(Integer.class)
                .single();
    }
}
