package org.commonwatt.wam.invoice;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.audit.Sha256;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.invoice.InvoiceStore.IssuedMonth;
import org.commonwatt.wam.invoice.internal.Invoice.Line;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.settlement.internal.MemberAccounts;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Account;
import org.commonwatt.wam.settlement.internal.MemberAccounts.Holder;
import org.commonwatt.wire.Json;
import org.springframework.stereotype.Component;

/**
 * What a community's households owe or are owed with a month that is not issued yet.
 *
 * @param period the month, as it would be stored
 * @param corrections to the months that are issued
 * @param revisions of all those months and this one, once these bills are issued
 * @param warnings about other months
 */
record MonthBills(
        IssuedMonth period,
        MemberAccounts.Booked booked,
        Map<Holder, Account> accounts,
        Map<Holder, List<Line>> lines,
        Map<Holder, List<Line>> corrections,
        InvoiceStore.Revisions revisions,
        List<String> warnings) {

    /** Reads them from the ledger, the fees and what was invoiced. Runs in its caller's snapshot. */
    @Component
    static class Reader {
        private final MemberAccounts ledger;
        private final InvoiceStore store;
        private final FeeStore fees;

        Reader(MemberAccounts ledger, InvoiceStore store, FeeStore fees) {
            this.ledger = ledger;
            this.store = store;
            this.fees = fees;
        }

        MonthBills read(String community, YearMonth month, List<IssuedMonth> issued, Profile profile) {
            Interval span = span(month, issued, profile.zone());
            MemberAccounts.Booked booked = ledger.booked(span);
            IssuedMonth period =
                    new IssuedMonth(month, span, Objects.requireNonNullElse(booked.currency(), profile.currency()));
            List<MonthlyFee> allFees = fees.of(community);
            Map<String, String> revisions =
                    new TreeMap<>(store.revisions(community).byMonth());
            Map<Holder, List<Line>> corrections = new HashMap<>();
            List<String> warnings = new ArrayList<>();
            for (IssuedMonth other : issued) {
                String revision = revision(other, allFees);
                if (revision.equals(revisions.get(other.month().toString()))) {
                    continue;
                }
                String currency =
                        Objects.requireNonNullElse(ledger.booked(other.span()).currency(), other.currency());
                if (currency.equals(other.currency()) && currency.equals(period.currency())) {
                    correct(community, other, allFees, profile.zone(), corrections);
                    revisions.put(other.month().toString(), revision);
                } else {
                    warnings.add(other.month() + " has changed since it was issued in " + other.currency()
                            + ", but the currency is another now, so nothing is carried from it.");
                }
            }
            revisions.put(month.toString(), revision(period, allFees));
            List<YearMonth> skipped = new ArrayList<>(ledger.billedMonths(community, span.start(), profile.zone()));
            skipped.remove(month);
            issued.forEach(one -> skipped.remove(one.month()));
            if (!skipped.isEmpty()) {
                warnings.add("Earlier months are billed but not issued, and are not on these invoices: "
                        + Obstacles.some(skipped) + ".");
            }
            Map<Holder, Account> accounts = ledger.of(community, span, profile.zone());
            return new MonthBills(
                    period,
                    booked,
                    accounts,
                    lines(community, period, accounts, allFees, Set.of()),
                    corrections,
                    new InvoiceStore.Revisions(revisions),
                    warnings);
        }

        /** It joins its issued neighbours, so that after a change of time zone no hour is billed twice or never. */
        private static Interval span(YearMonth month, List<IssuedMonth> issued, ZoneId zone) {
            Instant start = month.atDay(1).atStartOfDay(zone).toInstant();
            Instant end = month.plusMonths(1).atDay(1).atStartOfDay(zone).toInstant();
            for (IssuedMonth other : issued) {
                start = other.month().equals(month.minusMonths(1))
                        ? other.span().end()
                        : start;
                end = other.month().equals(month.plusMonths(1)) ? other.span().start() : end;
            }
            return new Interval(start, end);
        }

        /** While this stays the same, so do the month's bills, and its ledger need not be added up again. */
        private String revision(IssuedMonth period, List<MonthlyFee> allFees) {
            return Sha256.hex(ledger.lastEntry(period.span()) + Json.write(MonthlyFee.owedIn(period.month(), allFees)));
        }

        private void correct(
                String community,
                IssuedMonth period,
                List<MonthlyFee> allFees,
                ZoneId zone,
                Map<Holder, List<Line>> into) {
            Map<Holder, List<Line>> invoiced = store.lines(community, period.month());
            lines(community, period, ledger.of(community, period.span(), zone), allFees, invoiced.keySet())
                    .forEach((holder, today) -> {
                        List<Line> changes = InvoiceLines.corrections(today, invoiced.getOrDefault(holder, List.of()));
                        if (!changes.isEmpty()) {
                            into.computeIfAbsent(holder, key -> new ArrayList<>())
                                    .addAll(changes);
                        }
                    });
        }

        /** A household owes the month's fees if it is billed in it, was enrolled during it, or was invoiced for it. */
        private Map<Holder, List<Line>> lines(
                String community,
                IssuedMonth period,
                Map<Holder, Account> accounts,
                List<MonthlyFee> allFees,
                Set<Holder> invoiced) {
            InvoiceLines rounding = new InvoiceLines(period.currency());
            List<MonthlyFee> owed = MonthlyFee.owedIn(period.month(), allFees);
            return Stream.of(accounts.keySet(), ledger.enrolled(community, period.span()), invoiced)
                    .flatMap(Collection::stream)
                    .distinct()
                    .collect(Collectors.toMap(
                            holder -> holder,
                            holder -> rounding.of(period.month(), accounts.getOrDefault(holder, Account.EMPTY), owed)));
        }
    }
}
