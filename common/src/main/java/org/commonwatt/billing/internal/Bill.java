package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * What every account is owed for one interval, in all. A ledger books the difference to what it holds already.
 *
 * @param charges those in force, and then the accounts of any VAT
 * @param communities in the market's order
 * @param others the postings of every account that is not a member's
 * @param unallocatedKwh under {@code allocated}, shared export less shared import; 0 if the allocations balance
 */
public record Bill(
        List<Charge> charges, List<CommunityBill> communities, List<Posting> others, BigDecimal unallocatedKwh) {

    /** The bills of a community's members, in the order of the input. */
    public record CommunityBill(String community, List<MemberBill> members) {}

    /** For each community, the net export that each member is billed for as shared. */
    public List<List<BigDecimal>> sharedKwh() {
        return communities.stream()
                .map(community -> community.members().stream()
                        .map(one -> one.shared().netKwh())
                        .toList())
                .toList();
    }

    /** Every posting. They sum to zero. */
    public List<Posting> postings() {
        List<Posting> postings = new ArrayList<>();
        for (CommunityBill community : communities) {
            community.members().forEach(member -> postings.addAll(member.postings(community.community(), charges)));
        }
        postings.addAll(others);
        return postings;
    }
}
