package org.commonwatt.wam.invoice.internal;

import java.time.YearMonth;
import java.util.List;

/**
 * A community's invoices for one month: those that were issued, or else drafts as the ledger stands.
 *
 * @param obstacles what keeps the drafts from being issued
 * @param warnings what the operator should know before issuing
 * @param invoices by member and household, which is also the order of their numbers
 */
public record InvoiceMonth(
        String community,
        YearMonth month,
        boolean issued,
        List<Obstacle> obstacles,
        List<String> warnings,
        List<Invoice> invoices) {

    /**
     * One reason why a month cannot be issued.
     *
     * @param reason unfinished, provisional, empty, no-issuer or no-address; or rehearsals or missing-readings, which
     *     an operator may accept
     * @param detail what is missing, and what to do
     */
    public record Obstacle(String reason, String detail) {}
}
