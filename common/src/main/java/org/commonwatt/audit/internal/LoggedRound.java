package org.commonwatt.audit.internal;

import java.util.List;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Samples;
import org.jspecify.annotations.Nullable;

/** The body of a {@code round} record. */
record LoggedRound(
        int number, LoggedPrices prices, double[] basePrices, List<LoggedReply> replies, LoggedResiduals residuals) {
    record LoggedReply(
            String community,
            double sharingPrice,
            double exportKw,
            int exchanges,
            LoggedSamples samples,
            boolean restarted,
            List<LoggedExclusion> exclusions,
            @Nullable Double unsettledKw) {

        static LoggedReply of(Reply reply) {
            return new LoggedReply(
                    reply.community(),
                    reply.sharingPrice(),
                    reply.exportKw(),
                    reply.exchanges(),
                    LoggedSamples.of(reply.samples()),
                    reply.restarted(),
                    reply.exclusions().stream().map(LoggedExclusion::of).toList(),
                    reply.unsettledKw());
        }

        Reply toDomain() {
            return new Reply(
                    community,
                    sharingPrice,
                    exportKw,
                    exchanges,
                    samples.toDomain(),
                    restarted,
                    exclusions.stream().map(LoggedExclusion::toDomain).toList(),
                    unsettledKw);
        }
    }

    record LoggedSamples(double[] prices, double[] exportsKw) {

        static LoggedSamples of(Samples samples) {
            return new LoggedSamples(samples.prices(), samples.exportsKw());
        }

        Samples toDomain() {
            return new Samples(prices, exportsKw);
        }
    }

    record LoggedResiduals(double imbalanceKw, double overloadKw, double slackKw, double communityErrorKw) {

        static LoggedResiduals of(Residuals residuals) {
            return new LoggedResiduals(
                    residuals.imbalanceKw(), residuals.overloadKw(), residuals.slackKw(), residuals.communityErrorKw());
        }

        Residuals toDomain() {
            return new Residuals(imbalanceKw, overloadKw, slackKw, communityErrorKw);
        }
    }

    static LoggedRound of(Round round) {
        return new LoggedRound(
                round.number(),
                LoggedPrices.of(round.prices()),
                round.basePrices(),
                round.replies().stream().map(LoggedReply::of).toList(),
                LoggedResiduals.of(round.residuals()));
    }

    Round toDomain() {
        return new Round(
                number,
                prices.toDomain(),
                basePrices,
                replies.stream().map(LoggedReply::toDomain).toList(),
                residuals.toDomain());
    }
}
