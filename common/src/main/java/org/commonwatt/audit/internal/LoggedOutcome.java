package org.commonwatt.audit.internal;

import java.util.List;
import org.commonwatt.audit.Entries;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/** The body of an {@code outcome} record. */
record LoggedOutcome(
        int attempt,
        Status status,
        @Nullable String reason,
        int rounds,
        int exchanges,
        double clearingSeconds,
        @Nullable LoggedPrices prices,
        List<LoggedPosition> communities,
        double[] flowsKw,
        List<LoggedExclusion> exclusions) {
    record LoggedPosition(String community, double basePrice, double sharingPrice, double netExportKw) {

        static LoggedPosition of(Position position) {
            return new LoggedPosition(
                    position.community(), position.basePrice(), position.sharingPrice(), position.netExportKw());
        }

        Position toDomain() {
            return new Position(community, basePrice, sharingPrice, netExportKw);
        }
    }

    static LoggedOutcome of(Entries.Result result) {
        return new LoggedOutcome(
                result.attempt(),
                result.status(),
                result.reason(),
                result.rounds(),
                result.exchanges(),
                result.clearingSeconds(),
                result.prices() == null ? null : LoggedPrices.of(result.prices()),
                result.communities().stream().map(LoggedPosition::of).toList(),
                result.flowsKw(),
                result.exclusions().stream().map(LoggedExclusion::of).toList());
    }

    Entries.Result toDomain() {
        return new Entries.Result(
                attempt,
                status,
                reason,
                rounds,
                exchanges,
                clearingSeconds,
                prices == null ? null : prices.toDomain(),
                communities.stream().map(LoggedPosition::toDomain).toList(),
                flowsKw,
                exclusions.stream().map(LoggedExclusion::toDomain).toList());
    }
}
