package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/** One community's bids in a second clearing. Each member brings a fixed power, and shares from none to all of it. */
final class MeterBids {
    private final double elasticity;
    private final double[] broughtKw;
    private final Terms[] terms;

    MeterBids(BillingInput input, int community, @Nullable Tariff deviationPrices) {
        List<BilledMember> members = input.members().get(community);
        boolean balanced = input.rule().basis() == Basis.BALANCED;
        double hours = input.interval().hours();
        elasticity = input.market().communities().get(community).elasticity();
        broughtKw = new double[members.size()];
        terms = new Terms[members.size()];
        for (int j = 0; j < broughtKw.length; j++) {
            BilledMember member = members.get(j);
            terms[j] = Charge.terms(
                    input.pricesOf(member, deviationPrices),
                    input.rule().charges(),
                    input.rule().vat());
            if (member.metered() != null) {
                BigDecimal netKwh = member.metered().netKwh();
                double restKw =
                        (balanced ? netKwh.subtract(input.awardedKwh(community, j)) : netKwh).doubleValue() / hours;
                // The cap is on what is shared in the end, of which the award has taken its part.
                double awardKw = balanced ? input.awardedKw(community, j) : 0;
                double capKw = Objects.requireNonNullElse(member.maxShareKw(), Double.POSITIVE_INFINITY);
                broughtKw[j] = Math.max(Math.min(-capKw - awardKw, 0), Math.min(Math.max(capKw - awardKw, 0), restKw));
            }
        }
    }

    int size() {
        return broughtKw.length;
    }

    double[] sharedKw(double price) {
        double[] sharedKw = new double[broughtKw.length];
        for (int j = 0; j < sharedKw.length; j++) {
            sharedKw[j] = sharedKw(j, price);
        }
        return sharedKw;
    }

    double totalKw(double price) {
        double totalKw = 0;
        for (int j = 0; j < broughtKw.length; j++) {
            totalKw += sharedKw(j, price);
        }
        return totalKw;
    }

    private double sharedKw(int member, double price) {
        double kw = broughtKw[member];
        return kw == 0 ? 0 : terms[member].shareKw(price, elasticity, any -> kw);
    }
}
