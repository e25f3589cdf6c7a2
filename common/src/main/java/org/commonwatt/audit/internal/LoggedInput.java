package org.commonwatt.audit.internal;

import java.util.List;
import java.util.Map;
import org.commonwatt.audit.Entries;
import org.commonwatt.mechanism.Start;
import org.jspecify.annotations.Nullable;

/** The body of an {@code input} record.
 *
 * @param mechanismVersion absent in the logs of release 0.1.0, which ran version 1
 * @param retail absent where all members have the market's utility and there is no charge
 */
record LoggedInput(
        int attempt,
        @Nullable Integer mechanismVersion,
        String currency,
        LoggedMarket market,
        LoggedSettings settings,
        @Nullable LoggedStart start,
        List<LoggedMembership> members,
        @Nullable LoggedRetail retail) {
    record LoggedStart(LoggedPrices prices, Map<String, Double> sharingPrices) {

        static LoggedStart of(Start start) {
            return new LoggedStart(LoggedPrices.of(start.prices()), start.sharingPrices());
        }

        Start toDomain() {
            return new Start(prices.toDomain(), sharingPrices);
        }
    }

    record LoggedMembership(String community, List<String> prosumers, Map<String, Double> maxShareKw) {

        static LoggedMembership of(Entries.Membership membership) {
            return new LoggedMembership(membership.community(), membership.prosumers(), membership.maxShareKw());
        }

        Entries.Membership toDomain() {
            return new Entries.Membership(community, prosumers, maxShareKw);
        }
    }

    static LoggedInput of(Entries.Input input) {
        return new LoggedInput(
                input.attempt(),
                MechanismVersion.CURRENT,
                input.currency(),
                LoggedMarket.of(input.market()),
                LoggedSettings.of(input.settings()),
                input.start() == null ? null : LoggedStart.of(input.start()),
                input.members().stream().map(LoggedMembership::of).toList(),
                input.retail() == null ? null : LoggedRetail.of(input.retail(), input.members()));
    }

    Entries.Input toDomain() {
        List<Entries.Membership> memberships =
                members.stream().map(LoggedMembership::toDomain).toList();
        return new Entries.Input(
                attempt,
                currency,
                market.toDomain(),
                settings.toDomain(),
                start == null ? null : start.toDomain(),
                memberships,
                retail == null ? null : retail.toDomain(memberships));
    }
}
