package org.commonwatt.cli.settle.internal;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Bill;
import org.commonwatt.billing.internal.MemberBill;
import org.commonwatt.billing.internal.Posting;
import org.jspecify.annotations.Nullable;

/**
 * A period's totals on one basis.
 *
 * @param members by prosumer; one that is not here was billed nothing
 * @param accounts what each kind of account is owed, by its name in the ledger
 * @param recipients what each recipient of charges is owed
 */
public record BasisTotals(
        Map<String, MemberTotals> members, Map<String, BigDecimal> accounts, Map<String, BigDecimal> recipients) {

    static BasisTotals empty() {
        return new BasisTotals(new LinkedHashMap<>(), new TreeMap<>(), new TreeMap<>());
    }

    void add(Bill bill) {
        for (Bill.CommunityBill community : bill.communities()) {
            for (MemberBill member : community.members()) {
                members.put(member.prosumer(), of(member.prosumer()).plus(member, bill.charges()));
                accounts.merge(Posting.Account.MEMBER.toString(), member.total(), BigDecimal::add);
            }
        }
        for (Posting posting : bill.others()) {
            accounts.merge(posting.account().toString(), posting.amount(), BigDecimal::add);
            if (posting.recipient() != null) {
                recipients.merge(posting.recipient(), posting.amount(), BigDecimal::add);
            }
        }
    }

    MemberTotals of(String prosumer) {
        return members.getOrDefault(prosumer, MemberTotals.NONE);
    }

    /** Absent if no member has a saving to speak of: none has both readings and a retailer. */
    @Nullable
    BigDecimal saving() {
        return savings().reduce(BigDecimal::add).orElse(null);
    }

    long losingMembers() {
        return savings().filter(saving -> saving.signum() < 0).count();
    }

    private Stream<BigDecimal> savings() {
        return members.values().stream().flatMap(one -> Stream.ofNullable(one.saving()));
    }
}
