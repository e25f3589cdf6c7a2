package org.commonwatt.wam.invoice;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.YearMonth;
import java.util.List;
import org.commonwatt.audit.Entries;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.InvoiceMonth;
import org.commonwatt.wam.personal.internal.MemberDetails;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** Previews and issues a community's month. */
@Service
class Invoicing {
    private final InvoiceStore store;
    private final IssuerStore issuers;
    private final MonthBills.Reader bills;
    private final MemberDetails details;
    private final Registry registry;
    private final AuditLog log;
    private final Clock clock;
    private final TransactionTemplate transaction;
    private final TransactionTemplate snapshot;

    /** All that the audit log learns of a month's invoices. */
    record IssuedInvoiceRange(String community, YearMonth month, String issuer, long firstNumber, long lastNumber) {}

    /**
     * A month as one snapshot shows it.
     *
     * @param bills absent if it is issued
     * @param issuedMonths how many the community had issued by then
     */
    private record Snapshot(InvoiceMonth month, @Nullable MonthBills bills, Issuer issuer, int issuedMonths) {}

    Invoicing(
            InvoiceStore store,
            IssuerStore issuers,
            MonthBills.Reader bills,
            MemberDetails details,
            Registry registry,
            AuditLog log,
            Clock clock,
            PlatformTransactionManager transactions) {
        this.store = store;
        this.issuers = issuers;
        this.bills = bills;
        this.details = details;
        this.registry = registry;
        this.log = log;
        this.clock = clock;
        transaction = new TransactionTemplate(transactions);
        snapshot = new TransactionTemplate(transactions);
        snapshot.setReadOnly(true);
        snapshot.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
    }

    /** A community that was removed is still found, since its last invoices come after its end. */
    void require(Caller caller, String community) {
        caller.require(community);
        if (community.indexOf(0) >= 0
                || (!registry.hasCommunity(community)
                        && details.ofCommunity(community).isEmpty())) {
            throw RefusedException.notFound("community '" + community + "'");
        }
    }

    /** The issued invoices, or else drafts. */
    InvoiceMonth month(String community, YearMonth month) {
        return read(community, month).month();
    }

    /**
     * Issues all of a month's invoices or none. If they are issued already, gives those. What is booked while they are
     * being made is carried to the next month, as any later correction is.
     */
    InvoiceMonth issue(Caller by, String community, YearMonth month, List<String> accepted) {
        // A pass that does not issue this month has lost to another of the community's, and those are few.
        while (true) {
            Snapshot seen = read(community, month);
            MonthBills due = seen.bills();
            if (due == null) {
                return seen.month();
            }
            List<String> obstacles = seen.month().obstacles().stream()
                    .filter(one -> !accepted.contains(one.reason()))
                    .map(InvoiceMonth.Obstacle::detail)
                    .toList();
            if (!obstacles.isEmpty()) {
                throw new RefusedException(
                        409, "not-issuable", month + " cannot be issued. " + String.join(" ", obstacles));
            }
            if (Boolean.TRUE.equals(transaction.execute(status -> store(by, seen, due)))) {
                return new InvoiceMonth(
                        community, month, true, List.of(), seen.month().warnings(), store.ofMonth(community, month));
            }
        }
    }

    /** False if a month was issued since the snapshot, which may have been this one or have carried its corrections. */
    private boolean store(Caller by, Snapshot seen, MonthBills due) {
        String community = seen.month().community();
        String id = seen.issuer().id();
        store.lock(community, id);
        if (store.months(community).size() != seen.issuedMonths()) {
            return false;
        }
        Issuer issuer = issuers.find(id).orElseThrow();
        store.add(community, due.period(), due.revisions());
        long serial = issuer.nextNumber();
        for (Invoice draft : seen.month().invoices()) {
            String number = issuer.number(serial);
            Invoice invoice = draft.numbered(
                    number, InvoiceFiles.name(number.replace('/', '-'), draft.prosumer(), draft.household()));
            store.add(id, serial++, invoice, InvoicePdf.render(invoice));
        }
        // Last, since the log's lock holds up clearings.
        var issued = new IssuedInvoiceRange(community, due.period().month(), id, issuer.nextNumber(), serial - 1);
        log.append(Entries.Type.CHANGE, null, new Entries.Change(by.key(), "issue-invoices", issued));
        return true;
    }

    private Snapshot read(String community, YearMonth month) {
        Profile profile = registry.rules().profile();
        return requireNonNull(snapshot.execute(status -> {
            List<InvoiceStore.IssuedMonth> issued = store.months(community);
            Issuer issuer = issuers.ofCommunity(community).orElse(Issuer.blank(community));
            if (issued.stream().anyMatch(one -> one.month().equals(month))) {
                var stored =
                        new InvoiceMonth(community, month, true, List.of(), List.of(), store.ofMonth(community, month));
                return new Snapshot(stored, null, issuer, issued.size());
            }
            MonthBills due = bills.read(community, month, issued, profile);
            InvoiceMonth drafts = new Drafts(
                            community, due, issuer, clock.instant().atZone(profile.zone()))
                    .month(details.ofCommunity(community), store.recipients(community));
            return new Snapshot(drafts, due, issuer, issued.size());
        }));
    }
}
