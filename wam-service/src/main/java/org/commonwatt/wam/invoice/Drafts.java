package org.commonwatt.wam.invoice;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.Invoice.Line;
import org.commonwatt.wam.invoice.internal.Invoice.Party;
import org.commonwatt.wam.invoice.internal.InvoiceMonth;
import org.commonwatt.wam.invoice.internal.InvoiceMonth.Obstacle;
import org.commonwatt.wam.personal.internal.MemberDetails.HouseholdDetails;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Account;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Holder;

/** Makes a month's bills into documents. */
final class Drafts {
    private final String community;
    private final MonthBills bills;
    private final Issuer issuer;
    private final LocalDate today;
    private final InvoiceLines rounding;
    private final List<Obstacle> unsettled;

    Drafts(String community, MonthBills bills, Issuer issuer, ZonedDateTime now) {
        this.community = community;
        this.bills = bills;
        this.issuer = issuer;
        today = now.toLocalDate();
        rounding = new InvoiceLines(bills.period().currency());
        unsettled = Obstacles.unsettled(bills, now.toInstant());
    }

    /** {@code invoicedBefore} are the households that have had an invoice. */
    InvoiceMonth month(List<HouseholdDetails> households, Set<Holder> invoicedBefore) {
        Map<Holder, HouseholdDetails> known = households.stream()
                .collect(Collectors.toMap(one -> new Holder(one.prosumer(), one.household()), one -> one));
        Set<Holder> holders = new TreeSet<>(bills.lines().keySet());
        holders.addAll(bills.corrections().keySet());
        List<Invoice> drafts = new ArrayList<>();
        List<Invoice> unaddressed = new ArrayList<>();
        List<Invoice> erased = new ArrayList<>();
        for (Holder holder : holders) {
            HouseholdDetails who = known.get(holder);
            boolean member = who != null && who.member();
            Invoice draft = draft(holder, who == null ? PersonalDetails.NONE : who.details());
            if (draft.lines().isEmpty()
                    && draft.corrections().isEmpty()
                    && (!member || draft.days().isEmpty())) {
                continue;
            }
            drafts.add(draft);
            if (!Obstacles.isAddressed(draft.recipient())) {
                // What is owed to or by one whose details were erased must not hold up everyone else.
                (!member && invoicedBefore.contains(holder) ? erased : unaddressed).add(draft);
            }
        }
        List<Obstacle> obstacles = new ArrayList<>(unsettled);
        obstacles.addAll(Obstacles.acceptable(bills));
        obstacles.addAll(Obstacles.ofDocuments(party(issuer.details()), drafts, unaddressed));
        return new InvoiceMonth(community, bills.period().month(), false, obstacles, warnings(drafts, erased), drafts);
    }

    private List<String> warnings(List<Invoice> drafts, List<Invoice> erased) {
        List<String> warnings = new ArrayList<>(bills.warnings());
        if (!erased.isEmpty()) {
            warnings.add("Former members without a name or address are addressed by their id: "
                    + Obstacles.whose(erased) + ".");
        }
        if (issuer.details().vatId() == null
                && drafts.stream()
                        .flatMap(one -> one.vat().stream())
                        .anyMatch(sum -> sum.percent().signum() != 0)) {
            warnings.add("VAT is billed, but the issuer's VAT id is not entered.");
        }
        List<Invoice> sellers = drafts.stream()
                .filter(one ->
                        one.recipient().vatId() == null && one.vat().stream().anyMatch(Invoice.VatSum::onSales))
                .toList();
        if (!sellers.isEmpty()) {
            warnings.add("VAT is paid on sales, but no VAT id is entered for " + Obstacles.whose(sellers) + ".");
        }
        return warnings;
    }

    private Invoice draft(Holder holder, PersonalDetails recipient) {
        YearMonth month = bills.period().month();
        Account account = bills.accounts().getOrDefault(holder, Account.EMPTY);
        List<Line> lines = bills.lines().getOrDefault(holder, List.of());
        List<Line> corrections = bills.corrections().getOrDefault(holder, List.of());
        List<Line> all = Stream.concat(lines.stream(), corrections.stream()).toList();
        List<Invoice.VatSum> vat = rounding.vat(all);
        BigDecimal total = rounding.gross(all);
        BigDecimal fees = rounding.gross(
                lines.stream().filter(line -> line.item() == Invoice.Item.FEE).toList());
        return new Invoice(
                null,
                total.signum() > 0 ? Invoice.Kind.CREDIT_NOTE : Invoice.Kind.INVOICE,
                InvoiceFiles.name("draft_" + month, holder.prosumer(), holder.household()),
                today,
                today.plusDays(issuer.paymentDays()),
                party(issuer.details()),
                party(recipient),
                community,
                holder.prosumer(),
                holder.household(),
                month,
                bills.period().currency(),
                lines,
                corrections,
                vat,
                rounding.net(all),
                total,
                account.saving() == null
                        ? null
                        : rounding.round(account.saving()).add(fees),
                account.savingEstimated(),
                days(month, account),
                notes(account, vat));
    }

    private static List<Invoice.Day> days(YearMonth month, Account account) {
        if (account.days().isEmpty()) {
            return List.of();
        }
        return month.atDay(1)
                .datesUntil(month.plusMonths(1).atDay(1))
                .map(date -> account.days().getOrDefault(date, new Invoice.Day(date, BigDecimal.ZERO, BigDecimal.ZERO)))
                .map(day -> new Invoice.Day(
                        day.date(), InvoiceLines.roundKwh(day.boughtKwh()), InvoiceLines.roundKwh(day.soldKwh())))
                .toList();
    }

    private List<String> notes(Account account, List<Invoice.VatSum> vat) {
        List<String> notes = new ArrayList<>();
        if (!unsettled.isEmpty()) {
            notes.add("The month is not settled yet, so these figures are provisional.");
        }
        if (bills.booked().rehearsals() > 0 && !account.days().isEmpty()) {
            notes.add("The market's month includes clearings that were rehearsals: "
                    + bills.booked().rehearsals() + ".");
        }
        if (account.unreadAwards() > 0) {
            notes.add("Intervals that are billed as awarded, without meter readings: " + account.unreadAwards() + ".");
        }
        if (vat.stream().anyMatch(Invoice.VatSum::onSales)) {
            notes.add("Self-billing: the VAT on energy sold is the member's to declare.");
        }
        return notes;
    }

    private static Party party(PersonalDetails details) {
        return new Party(details.name(), details.addressLines(), details.email(), details.vatId(), details.iban());
    }
}
