package org.commonwatt.wam.clearing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.commonwatt.audit.Entries;
import org.commonwatt.billing.internal.RetailPrices;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Member;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Start;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Enrolment;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.internal.MemberTariff;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.commonwatt.wam.standing.StandingBidStore;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Stores what an attempt starts from, and each of its rounds, each in a transaction of its own. */
@Component
class AttemptStore {
    private final JdbcClient jdbc;
    private final AuditLog log;
    private final Leadership leadership;
    private final Registry registry;
    private final StandingBidStore standingBids;
    private final PriceBooks prices;

    AttemptStore(
            JdbcClient jdbc,
            AuditLog log,
            Registry registry,
            StandingBidStore standingBids,
            Leadership leadership,
            PriceBooks prices) {
        this.prices = prices;
        this.leadership = leadership;
        this.jdbc = jdbc;
        this.log = log;
        this.registry = registry;
        this.standingBids = standingBids;
    }

    int count(Clearing clearing) {
        return jdbc.sql("select count(*) from attempt where clearing_id = ?")
                .param(clearing.id())
                .query(Integer.class)
                .single();
    }

    /** From this commit on, the database refuses whatever an earlier attempt still tries to write. */
    @Transactional
    Attempt begin(Clearing clearing, int number) {
        log.lock();
        leadership.require();
        Rules rules = registry.rules();
        Enrolment enrolment = registry.enrolment();
        Map<String, SupplyCurve> curves = standingBids.covering(clearing.interval());
        List<Exclusion> unpriced = new ArrayList<>();
        RetailPrices retail = retail(enrolment, clearing.interval(), unpriced);
        Map<String, List<Member>> members = new HashMap<>();
        List<Entries.Membership> memberships = new ArrayList<>();
        for (CommunitySpec community : enrolment.communities()) {
            List<MemberSpec> specs = enrolment.membersOf(community.id());
            List<String> ids = specs.stream().map(MemberSpec::id).toList();
            Map<String, Terms> terms = retail == null ? Map.of() : retail.termsOf(ids);
            members.put(
                    community.id(),
                    specs.stream()
                            .map(spec -> new Member(
                                    spec.id(), spec.maxShareKw(), curves.get(spec.id()), terms.get(spec.id())))
                            .toList());
            Map<String, Double> caps = new HashMap<>();
            specs.stream()
                    .filter(spec -> spec.maxShareKw() != null)
                    .forEach(spec -> caps.put(spec.id(), spec.maxShareKw()));
            memberships.add(new Entries.Membership(community.id(), ids, caps));
        }
        Entries.Input input = new Entries.Input(
                number,
                rules.profile().currency(),
                enrolment.market(rules, clearing.interval()),
                rules.profile().clearingSettings(),
                lastPrices().orElse(null),
                memberships,
                retail);
        jdbc.sql("insert into attempt (clearing_id, number, record_seq) values (?, ?, ?)")
                .params(
                        clearing.id(),
                        number,
                        log.append(Entries.Type.INPUT, clearing.id(), input).seq())
                .update();
        return new Attempt(clearing, input, members, unpriced, rules.profile().bidTimeout());
    }

    /** Null if no member has terms of its own. Each member without a price is added to {@code unpriced}. */
    private @Nullable RetailPrices retail(Enrolment enrolment, Interval interval, List<Exclusion> unpriced) {
        PriceBook book = prices.current();
        List<String> everyone = enrolment.communities().stream()
                .flatMap(community -> enrolment.membersOf(community.id()).stream())
                .map(MemberSpec::id)
                .toList();
        if (!book.termsDiffer(everyone, interval)) {
            return null;
        }
        Map<String, Tariff> tariffs = new HashMap<>();
        Set<String> without = new HashSet<>();
        for (CommunitySpec community : enrolment.communities()) {
            for (MemberSpec member : enrolment.membersOf(community.id())) {
                MemberTariff own = book.tariffOf(member.id(), interval);
                if (own.missing() != null) {
                    without.add(member.id());
                    unpriced.add(new Exclusion(
                            community.id(), member.id(), Exclusion.Reason.NO_PRICE, own.missing(), false));
                } else if (own.prices() != null) {
                    tariffs.put(member.id(), own.prices());
                }
            }
        }
        return new RetailPrices(tariffs, without, book.charges(interval), book.vat(interval));
    }

    private Optional<Start> lastPrices() {
        return jdbc.sql("select record_seq from outcome order by clearing_id desc limit 1")
                .query(Long.class)
                .optional()
                .map(seq -> log.body(seq, Entries.Result.class))
                .filter(result -> result.prices() != null)
                .map(result -> Start.from(requireNonNull(result.prices()), result.communities()));
    }

    @Transactional
    void store(Attempt attempt, Round round) {
        log.lock();
        leadership.require();
        long clearing = attempt.clearing().id();
        Residuals residuals = round.residuals();
        jdbc.sql("""
                insert into round (clearing_id, attempt, number, exchanges, balance_price, imbalance_kw,
                    overload_kw, slack_kw, community_error_kw, record_seq)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""")
                .params(
                        clearing,
                        attempt.number(),
                        round.number(),
                        round.exchanges(),
                        round.prices().balancePrice(),
                        residuals.imbalanceKw(),
                        residuals.overloadKw(),
                        residuals.slackKw(),
                        residuals.communityErrorKw(),
                        log.append(Entries.Type.ROUND, clearing, round).seq())
                .update();
    }
}
