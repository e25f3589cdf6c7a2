package org.commonwatt.billing.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.commonwatt.market.Line;
import org.commonwatt.mechanism.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BillingPropertiesTest {
    private static final int SEEDS = Integer.getInteger("commonwatt.test.seeds", 250);

    /** A kWh rounded to six places, in an interval of five minutes, for up to 55 members. */
    private static final double ROUNDING_KW = 1e-3;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onMetersNobodyLosesOrSharesMoreThanItMetered(boolean vat) {
        BigDecimal[] savings = {BigDecimal.ZERO};
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomInterval interval = new RandomInterval(seed);
            BillingInput input = (vat ? interval.withVat() : interval).input(Basis.METERED, seed % 2 == 0);
            String name = "seed " + seed;
            forEachMember(input, Billing.of(input), (member, bill) -> {
                if (member.metered() == null) {
                    assertThat(bill.total()).as(name).isZero();
                    assertThat(bill.shared()).as(name).isEqualTo(Metering.NONE);
                    return;
                }
                assertThat(bill.saving()).as(name).isNotNegative();
                assertThat(bill.shared().importKwh())
                        .as(name)
                        .isBetween(BigDecimal.ZERO, member.metered().importKwh());
                assertThat(bill.shared().exportKwh())
                        .as(name)
                        .isBetween(BigDecimal.ZERO, member.metered().exportKwh());
                savings[0] = savings[0].add(bill.saving());
            });
        }
        assertThat(savings[0]).as("the markets do trade").isGreaterThan(BigDecimal.valueOf(SEEDS / 10));
    }

    @ParameterizedTest
    @EnumSource(names = {"AWARDED", "BALANCED", "METERED"})
    void whatIsSharedInTheEndBalancesWithinLimitsAndCapsAndPaysTheCharges(Basis basis) {
        int fullLines = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            BillingInput input = new RandomInterval(seed).input(basis, true);
            Bill bill = Billing.of(input);
            String name = "seed " + seed;
            double hours = input.interval().hours();

            assertThat(Posting.total(bill.postings())).as(name).isZero();
            forEachMember(input, bill, (member, own) -> {
                if (member.maxShareKw() != null) {
                    assertThat(own.shared().netKwh().abs().doubleValue() / hours)
                            .as(name)
                            .isLessThanOrEqualTo(member.maxShareKw() + ROUNDING_KW);
                }
                for (int k = 0; k < own.charges().size(); k++) {
                    Charge charge = input.rule().charges().get(k);
                    BigDecimal kwh = charge.on() == Charge.Side.SOLD
                            ? own.shared().exportKwh()
                            : own.shared().importKwh();
                    assertThat(Math.abs(own.charges().get(k).doubleValue() + kwh.doubleValue() * charge.perKwh()))
                            .as(name)
                            .isLessThan(1e-6);
                }
            });
            double[] exportsKw = bill.communities().stream()
                    .mapToDouble(community -> community.members().stream()
                            .mapToDouble(one -> one.shared().netKwh().doubleValue() / hours)
                            .sum())
                    .toArray();
            assertThat(Math.abs(Arrays.stream(exportsKw).sum())).as(name).isLessThan(ROUNDING_KW);
            Grid grid = new Grid(input.market());
            double[] flowsKw = grid.flowsKw(exportsKw);
            List<Line> lines = input.market().lines();
            for (int k = 0; k < flowsKw.length; k++) {
                double loadKw = k < lines.size() ? Math.abs(flowsKw[k]) : flowsKw[k];
                assertThat(loadKw).as(name).isLessThan(grid.upperKw(k) + ROUNDING_KW);
                fullLines += loadKw > 0.1 && loadKw > grid.upperKw(k) - ROUNDING_KW ? 1 : 0;
            }
        }
        assertThat(fullLines).as("limits do bind").isGreaterThan(SEEDS / 10);
    }

    @ParameterizedTest
    @EnumSource(names = {"BALANCED", "METERED"})
    void theSecondClearingIsAnEquilibriumAndLeavesNextToNothingToRounding(Basis basis) {
        for (int seed = 0; seed < SEEDS; seed++) {
            BillingInput input = new RandomInterval(seed).input(basis, true);
            MeterClearing clearing = new MeterClearing(input);
            MeterClearing.Solution solution = clearing.solve();

            assertThat(clearing.residualKw(solution)).as("seed " + seed).isLessThan(2e-6);
            assertThat(Billing.of(input, clearing.trade(solution)).others())
                    .as("seed " + seed)
                    .filteredOn(posting -> posting.account() == Posting.Account.ROUNDING)
                    .allMatch(posting -> posting.amount().abs().doubleValue() < 1e-3);
        }
    }

    /** Works each saving out anew, from what the member pays with VAT and keeps without. */
    @Test
    void vatIsDueOnWhatCarriesItAndTheSavingIsAfterIt() {
        int[] seen = new int[3];
        for (int seed = 0; seed < SEEDS; seed++) {
            BillingInput input = new RandomInterval(seed).withVat().input(Basis.METERED, false);
            Vat vat = input.rule().vat();
            double rate = vat.percent() / 100;
            Bill whole = Billing.of(input);
            String name = "seed " + seed;
            assertThat(Posting.total(whole.postings())).as(name).isZero();
            forEachMember(input, whole, (member, bill) -> {
                double boughtKwh = bill.shared().importKwh().doubleValue();
                double soldKwh = bill.shared().exportKwh().doubleValue();
                double paid = -bill.bought().doubleValue() * (1 + rate);
                for (Charge charge : input.rule().charges()) {
                    paid += (charge.on() == Charge.Side.SOLD ? soldKwh : boughtKwh)
                            * charge.perKwh()
                            * (vat.charges().contains(charge.name()) ? 1 + rate : 1);
                }
                double sold = bill.sold().doubleValue();
                double passedOn = vat.sellers().contains(member.id()) ? rate * sold : 0;
                double kept = sold - paid + bill.payback().doubleValue();
                double retail = soldKwh * member.tariff().sellPrice()
                        - boughtKwh * member.tariff().buyPrice();

                assertThat(bill.invoiced().doubleValue()).as(name).isCloseTo(kept + passedOn, within(1e-5));
                assertThat(sold - paid).as(name).isGreaterThan(retail - 1e-5);
                if (member.metered() != null) {
                    assertThat(bill.saving().doubleValue()).as(name).isCloseTo(kept - retail, within(1e-5));
                }
                seen[0] += bill.bought().signum() < 0 ? 1 : 0;
                seen[1] += bill.bought().signum() > 0 ? 1 : 0;
                seen[2] += passedOn != 0 ? 1 : 0;
            });
        }
        assertThat(Arrays.stream(seen))
                .as("purchases at positive and at negative prices, and registered sales")
                .allMatch(count -> count > SEEDS / 10);
    }

    private static void forEachMember(BillingInput input, Bill bill, BiConsumer<BilledMember, MemberBill> check) {
        for (int i = 0; i < input.members().size(); i++) {
            for (int j = 0; j < input.members().get(i).size(); j++) {
                check.accept(
                        input.members().get(i).get(j),
                        bill.communities().get(i).members().get(j));
            }
        }
    }
}
