package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.commonwatt.billing.internal.Bill;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.MemberBill;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** What every account is owed for one interval: as it is billed, as the ledger holds it, or the difference. */
final class Books {
    private final Map<String, Map<String, MemberFigures>> members = new LinkedHashMap<>();
    private final Map<Key, Posting> others = new LinkedHashMap<>();

    private record Key(
            Posting.Account account,
            Posting.Item item,
            @Nullable String community,
            @Nullable String charge,
            @Nullable String recipient) {}

    static Books of(BillingInput input, Bill bill) {
        Books books = new Books();
        for (int i = 0; i < bill.communities().size(); i++) {
            Bill.CommunityBill community = bill.communities().get(i);
            for (int j = 0; j < community.members().size(); j++) {
                MemberBill member = community.members().get(j);
                Tariff tariff = input.members().get(i).get(j).tariff();
                books.put(
                        community.community(),
                        member.prosumer(),
                        MemberFigures.of(member, input.rule().basis(), bill.charges(), tariff));
            }
        }
        bill.others().forEach(books::add);
        return books;
    }

    /** By community and prosumer. */
    Map<String, Map<String, MemberFigures>> members() {
        return members;
    }

    Map<String, MemberFigures> membersOf(String community) {
        return members.getOrDefault(community, Map.of());
    }

    /** The postings of every account that is not a member's. */
    Collection<Posting> others() {
        return others.values();
    }

    /** A member's figures, which begin at zero. */
    MemberFigures member(String community, String prosumer) {
        return members.computeIfAbsent(community, id -> new LinkedHashMap<>())
                .computeIfAbsent(prosumer, id -> new MemberFigures());
    }

    /** Adds to an account that is not a member's. */
    void add(Posting posting) {
        others.merge(
                new Key(posting.account(), posting.item(), posting.community(), posting.charge(), posting.recipient()),
                posting,
                (one, two) -> with(
                        one, one.energyKwh().add(two.energyKwh()), one.amount().add(two.amount())));
    }

    boolean isEmpty() {
        return members.isEmpty() && others.isEmpty();
    }

    /** What must be added to {@code held} to give these books. A community whose members are unchanged is left out. */
    Books minus(Books held) {
        Books difference = new Books();
        members.forEach((community, own) -> own.forEach((prosumer, figures) -> {
            MemberFigures before = held.membersOf(community).get(prosumer);
            difference.put(community, prosumer, before == null ? figures : figures.minus(before));
        }));
        held.members.forEach((community, own) -> own.forEach((prosumer, before) -> {
            if (!membersOf(community).containsKey(prosumer)) {
                MemberFigures nothing = new MemberFigures();
                nothing.setTariff(before.tariff());
                difference.put(community, prosumer, nothing.minus(before));
            }
        }));
        difference
                .members
                .entrySet()
                .removeIf(community -> community.getValue().size()
                                == held.membersOf(community.getKey()).size()
                        && community.getValue().values().stream().allMatch(MemberFigures::isZero));
        others().forEach(difference::add);
        held.others()
                .forEach(one -> difference.add(
                        with(one, one.energyKwh().negate(), one.amount().negate())));
        difference.others.values().removeIf(Books::isNothing);
        return difference;
    }

    /**
     * These books, with every wanted member of {@code held} in their communities, in its order and with its tariff.
     * Entries then share a few rosters, whichever members they happen to change.
     */
    Books among(Books held, Predicate<String> wanted) {
        Books all = new Books();
        members.forEach((community, own) -> held.membersOf(community).forEach((prosumer, before) -> {
            if (wanted.test(prosumer)) {
                MemberFigures figures = Objects.requireNonNullElseGet(own.get(prosumer), MemberFigures::new);
                figures.setTariff(before.tariff());
                all.put(community, prosumer, figures);
            }
        }));
        others().forEach(all::add);
        return all;
    }

    /** As {@link #minus}, but with every member, so that the ledger holds a new tariff even where no amount changes. */
    Books repricing(Books held) {
        Books difference = minus(held);
        members.forEach((community, own) -> own.forEach(
                (prosumer, figures) -> difference.member(community, prosumer).setTariff(figures.tariff())));
        return difference;
    }

    /** The postings, without those of members that are zero; {@code everyMember} keeps each member's sharing. */
    List<Posting> postings(boolean everyMember) {
        List<Posting> postings = new ArrayList<>(others());
        members.forEach((community, own) ->
                own.forEach((prosumer, figures) -> figures.postings(community, prosumer).stream()
                        .filter(one -> !isNothing(one) || (everyMember && one.item() == Posting.Item.SHARING))
                        .forEach(postings::add)));
        return postings;
    }

    private void put(String community, String prosumer, MemberFigures figures) {
        members.computeIfAbsent(community, id -> new LinkedHashMap<>()).put(prosumer, figures);
    }

    private static boolean isNothing(Posting posting) {
        return posting.amount().signum() == 0 && posting.energyKwh().signum() == 0;
    }

    private static Posting with(Posting one, BigDecimal energyKwh, BigDecimal amount) {
        return new Posting(
                one.account(), one.item(), one.community(), null, energyKwh, amount, one.charge(), one.recipient());
    }
}
