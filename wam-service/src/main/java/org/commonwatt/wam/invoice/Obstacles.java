package org.commonwatt.wam.invoice;

import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.InvoiceMonth.Obstacle;
import org.commonwatt.wam.settlement.internal.MemberAccounts;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Holder;

/** Says what keeps a month from being issued. */
final class Obstacles {
    static final String REHEARSALS = "rehearsals";
    static final String MISSING_READINGS = "missing-readings";
    /** Those in spite of which an operator may issue. The invoices then say so. */
    static final List<String> ACCEPTABLE = List.of(REHEARSALS, MISSING_READINGS);

    private static final int MAX_LISTED = 10;

    private Obstacles() {}

    /** Those for which the figures may still change. */
    static List<Obstacle> unsettled(MonthBills bills, Instant now) {
        List<Obstacle> found = new ArrayList<>();
        MemberAccounts.Booked booked = bills.booked();
        YearMonth month = bills.period().month();
        if (now.isBefore(bills.period().span().end())) {
            found.add(new Obstacle("unfinished", month + " has not ended."));
        }
        if (booked.waitingIntervals() > 0) {
            found.add(new Obstacle(
                    "provisional",
                    "Intervals that wait for readings: " + booked.waitingIntervals() + ". Send those, or have " + month
                            + " settled without them."));
        }
        if (booked.unbilledIntervals() > 0) {
            found.add(new Obstacle(
                    "provisional",
                    "Intervals that cannot be billed, such as for lack of a price: " + booked.unbilledIntervals()
                            + ". The month's statement gives the reasons."));
        }
        if (booked.due() || booked.unsettledClearings() > 0) {
            found.add(new Obstacle(
                    "provisional", "New readings or clearings are not booked yet. Try again in a minute."));
        }
        return found;
    }

    static List<Obstacle> acceptable(MonthBills bills) {
        List<Obstacle> found = new ArrayList<>();
        if (bills.booked().rehearsals() > 0) {
            found.add(new Obstacle(
                    REHEARSALS,
                    "Clearings that were rehearsals: " + bills.booked().rehearsals() + ". Have them voided, or accept '"
                            + REHEARSALS + "' to bill them with a note."));
        }
        List<String> unread = bills.accounts().entrySet().stream()
                .filter(one -> one.getValue().unreadAwards() > 0)
                .map(Map.Entry::getKey)
                .sorted()
                .map(Obstacles::label)
                .toList();
        if (!unread.isEmpty()) {
            found.add(new Obstacle(
                    MISSING_READINGS,
                    "Awards lack the readings of " + some(unread) + ". Send those, or accept '" + MISSING_READINGS
                            + "' to bill the awards with a note."));
        }
        return found;
    }

    /** {@code unaddressed} are the recipients that need a name and address, and lack one. */
    static List<Obstacle> ofDocuments(Invoice.Party issuer, List<Invoice> drafts, List<Invoice> unaddressed) {
        List<Obstacle> found = new ArrayList<>();
        if (drafts.isEmpty()) {
            found.add(new Obstacle("empty", "Nothing is billed in this month, and no fee or correction is due."));
        }
        if (!isAddressed(issuer)) {
            found.add(new Obstacle("no-issuer", "The issuer's name or address is not entered."));
        }
        if (!unaddressed.isEmpty()) {
            found.add(new Obstacle("no-address", "A name or address is not entered for " + whose(unaddressed) + "."));
        }
        return found;
    }

    static boolean isAddressed(Invoice.Party party) {
        return party.name() != null && !party.address().isEmpty();
    }

    static String whose(List<Invoice> invoices) {
        return some(invoices.stream()
                .map(one -> label(new Holder(one.prosumer(), one.household())))
                .toList());
    }

    static String some(List<?> all) {
        return all.stream().limit(MAX_LISTED).map(Object::toString).collect(Collectors.joining(", "))
                + (all.size() > MAX_LISTED ? " and " + (all.size() - MAX_LISTED) + " more" : "");
    }

    private static String label(Holder holder) {
        return holder.prosumer() + (holder.household() == 1 ? "" : " (household " + holder.household() + ")");
    }
}
