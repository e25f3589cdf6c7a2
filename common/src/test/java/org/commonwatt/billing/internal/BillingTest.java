package org.commonwatt.billing.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.commonwatt.billing.internal.PaybackRule.Use;
import org.commonwatt.billing.internal.Posting.Account;
import org.commonwatt.market.Community;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two homes for one hour, worked out by hand. */
class BillingTest {
    private static final Interval HOUR = new Interval(Instant.EPOCH, Instant.ofEpochSecond(3600));
    private static final Tariff RETAIL = new Tariff(0.30, 0.10);
    private static final Market VILLAGE =
            new Market(null, null, List.of(), List.of(new Community("c", null, 0.01)), List.of());
    private static final Charge FEE = new Charge("network fee", Charge.Side.BOUGHT, 0.04, "grid");

    /** The seller's 3 kWh meet a need of 2, so the price is its sell price plus 2·a. */
    @Test
    void meteredSharesWhatBothMetersShow() {
        Bill bill =
                Billing.of(village(rule(Basis.METERED, FEE), null, home("sun", RETAIL, 3), home("shade", RETAIL, -2)));

        MemberBill sun = member(bill, 0, 0);
        MemberBill shade = member(bill, 0, 1);
        assertClose(sun.shared().exportKwh(), 2);
        assertClose(sun.sold(), 0.24);
        assertClose(sun.utility(), 0.10);
        assertClose(sun.saving(), 0.04);
        assertClose(shade.invoiced(), -0.24 - 0.08);
        assertClose(shade.saving(), 0.28);
        assertThat(bill.others())
                .filteredOn(posting -> posting.account() == Account.RECIPIENT)
                .containsExactly(new Posting(
                        Account.RECIPIENT,
                        Posting.Item.CHARGE,
                        "c",
                        null,
                        Decimals.ZERO,
                        exact(0.08),
                        "network fee",
                        "grid"));
    }

    @Test
    void nobodyResellsACheapRetailersEnergy() {
        Bill bill = Billing.of(village(
                rule(Basis.METERED), null, home("cheap", new Tariff(0.05, 0.01), -1), home("dear", RETAIL, -2)));

        assertThat(bill.communities().get(0).members())
                .allMatch(one -> one.shared().equals(Metering.NONE));
    }

    /** 2 kWh are awarded at 0.20, and 1 more is metered on each side. Any price from 0.11 to 0.29 clears that. */
    @Test
    void balancedPaysTheAwardAndThenTheRest() {
        Bill bill = Billing.of(
                village(rule(Basis.BALANCED, FEE), awards(0.20, 2), home("sun", RETAIL, 3), home("shade", RETAIL, -3)));

        assertClose(member(bill, 0, 0).shared().exportKwh(), 3);
        assertClose(member(bill, 0, 0).sold(), 0.60);
        assertClose(member(bill, 0, 1).charges().get(0), -0.12);
    }

    /** It sells 2 kW behind a full line at 0.28, delivers nothing, and buys at 0.30. The rent is 0.32. */
    @ParameterizedTest
    @CsvSource({"AWARDED, 0.04", "BALANCED, -0.04", "METERED, 0"})
    void paybackOnAFullLineRewardsOnlyWhatWasDelivered(Basis basis, double saving) {
        Market market = new Market(
                null,
                "west",
                List.of(new Line("west", "east", 2.0, null)),
                List.of(new Community("w", "west", 1e-9), new Community("e", "east", 1e-9)),
                List.of());
        Trade live = new Trade(
                1e-3,
                new Prices(0.12, new double[] {-0.16}),
                List.of(new Position("w", 0.12, 0.12, 2), new Position("e", 0.28, 0.28, -2)),
                new double[] {2},
                List.of(new double[] {2}, new double[] {2, -4}));
        BillingRule rule = new BillingRule(basis, new PaybackRule(Use.MEMBERS, Use.MEMBERS), List.of(), null, null);
        List<List<BilledMember>> members =
                List.of(List.of(home("sun", RETAIL, 2)), List.of(home("idle", RETAIL, 0), home("shade", RETAIL, -4)));

        MemberBill idle = member(Billing.of(new BillingInput(HOUR, rule, market, members, live)), 1, 0);

        assertClose(idle.saving(), saving);
        assertThat(idle.payback().signum()).isEqualTo(basis == Basis.AWARDED ? 1 : 0);
    }

    /** The default shortfall price is a tenth above the live price. A lower one that the operator sets gains nothing. */
    @ParameterizedTest
    @CsvSource({"AWARDED, , 0.40", "BALANCED, , -0.04", "METERED, , 0", "BALANCED, 0.15, 0", "BALANCED, 0.50, -0.60"})
    void undeliveredEnergyDoesNotPayWithoutAUtility(Basis basis, Double shortfallPrice, double total) {
        BillingRule rule = new BillingRule(
                basis,
                PaybackRule.INITIAL,
                List.of(),
                shortfallPrice == null ? null : new Tariff(shortfallPrice, 0),
                null);

        Bill bill = Billing.of(village(rule, awards(0.20, 2), home("idle", null, 0), home("shade", null, -2)));

        assertClose(member(bill, 0, 0).total(), total);
        assertThat(member(bill, 0, 0).saving()).isNull();
        assertThat(Posting.total(bill.postings())).isZero();
    }

    @Test
    void readingsWithNoPriceAtAllAreNotBilled() {
        assertThatThrownBy(() -> Billing.of(village(rule(Basis.METERED), null, home("sun", null, 1))))
                .isInstanceOf(NoBillException.class)
                .hasMessageContaining("'sun' has no tariff");
    }

    @ParameterizedTest
    @CsvSource({"true, 0.15, -0.30", "false, 0.12, -0.18"})
    void allocatedBillsTheReportedQuantitiesAndShowsWhatTheyLeaveOver(boolean fixed, double sold, double bought) {
        BillingRule rule = new BillingRule(
                Basis.ALLOCATED, PaybackRule.INITIAL, List.of(), null, fixed ? new Tariff(0.20, 0.15) : null);

        Bill bill = Billing.of(village(rule, null, allocated("sun", 3, 1), allocated("shade", -2, -1.5)));

        assertClose(member(bill, 0, 0).sold(), sold);
        assertClose(member(bill, 0, 0).utility(), 0.20);
        assertClose(member(bill, 0, 1).bought(), bought);
        assertClose(bill.unallocatedKwh(), -0.5);
        assertThat(bill.others())
                .anyMatch(one ->
                        one.account() == Account.UNALLOCATED && one.energyKwh().compareTo(exact(0.5)) == 0);
        assertThat(Posting.total(bill.postings())).isZero();
    }

    @Test
    void anAllocationAboveTheMeterIsNotBilled() {
        assertThatThrownBy(() -> Billing.of(village(rule(Basis.ALLOCATED), null, allocated("sun", 1, 2))))
                .isInstanceOf(NoBillException.class)
                .hasMessageContaining("'sun' is allocated more than its meter shows");
    }

    private static BillingRule rule(Basis basis, Charge... charges) {
        return new BillingRule(basis, PaybackRule.INITIAL, List.of(charges), null, null);
    }

    private static BillingInput village(BillingRule rule, Trade live, BilledMember... members) {
        return new BillingInput(HOUR, rule, VILLAGE, List.of(List.of(members)), live);
    }

    private static Trade awards(double price, double kw) {
        return new Trade(
                1e-3,
                new Prices(price, new double[0]),
                List.of(new Position("c", price, price, 0)),
                new double[0],
                List.of(new double[] {kw, -kw}));
    }

    private static BilledMember home(String id, Tariff tariff, double netKwh) {
        return new BilledMember(id, null, tariff, Metering.ofNet(exact(netKwh)), null);
    }

    private static BilledMember allocated(String id, double netKwh, double sharedKwh) {
        return new BilledMember(id, null, RETAIL, Metering.ofNet(exact(netKwh)), Metering.ofNet(exact(sharedKwh)));
    }

    private static MemberBill member(Bill bill, int community, int member) {
        return bill.communities().get(community).members().get(member);
    }

    private static BigDecimal exact(double value) {
        return BigDecimal.valueOf(value).setScale(Decimals.PLACES);
    }

    private static void assertClose(BigDecimal actual, double expected) {
        assertThat(actual.doubleValue()).isCloseTo(expected, within(2e-6));
    }
}
