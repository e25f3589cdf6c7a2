package org.commonwatt.wam.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The points of the three series. Each covers the cleared intervals that start from its {@code start} until its
 * {@code end}; a span with none has no point.
 */
final class SeriesPoints {
    private SeriesPoints() {}

    /**
     * The whole market. Prices are per kWh.
     *
     * @param intervals how many cleared intervals the point covers
     * @param balancePrice the mean over time
     * @param minSharingPrice the lowest in any community that traded
     * @param maxSharingPrice the highest in any community that traded
     * @param buyPrice the utility's, as a mean over time
     * @param sellPrice the utility's, as a mean over time
     * @param sharedKwh the energy that members sold to each other
     */
    record MarketPoint(
            Instant start,
            Instant end,
            int intervals,
            double balancePrice,
            @Nullable Double minSharingPrice,
            @Nullable Double maxSharingPrice,
            @Nullable Double buyPrice,
            @Nullable Double sellPrice,
            double sharedKwh) {
        static MarketPoint of(Bucket bucket) {
            return new MarketPoint(
                    bucket.start(),
                    bucket.end(),
                    bucket.size(),
                    bucket.mean(0),
                    Bucket.orAbsent(bucket.values(1).min().orElse(Double.NaN)),
                    Bucket.orAbsent(bucket.values(2).max().orElse(Double.NaN)),
                    Bucket.orAbsent(bucket.mean(3)),
                    Bucket.orAbsent(bucket.mean(4)),
                    bucket.values(5).sum());
        }
    }

    /**
     * One community.
     *
     * @param intervals how many cleared intervals the point covers
     * @param basePrice per kWh, as a mean over time
     * @param sharingPrice per kWh, as a mean over time
     * @param netExportKw the mean over time
     * @param netExportKwh the sum
     */
    record CommunityPoint(
            Instant start,
            Instant end,
            int intervals,
            double basePrice,
            double sharingPrice,
            double netExportKw,
            double netExportKwh) {
        static CommunityPoint of(Bucket bucket) {
            return new CommunityPoint(
                    bucket.start(),
                    bucket.end(),
                    bucket.size(),
                    bucket.mean(0),
                    bucket.mean(1),
                    bucket.mean(2),
                    bucket.integral(2));
        }
    }

    /**
     * One line.
     *
     * @param intervals how many cleared intervals the point covers
     * @param flowKw the mean over time, positive from fromBus to toBus
     * @param peakKw the largest flow in either direction
     * @param limitKw the lowest limit that held; absent if there was none
     * @param congestionPrice per kWh, as a mean over time
     */
    record LinePoint(
            Instant start,
            Instant end,
            int intervals,
            double flowKw,
            double peakKw,
            @Nullable Double limitKw,
            double congestionPrice) {
        static LinePoint of(Bucket bucket) {
            return new LinePoint(
                    bucket.start(),
                    bucket.end(),
                    bucket.size(),
                    bucket.mean(0),
                    bucket.values(0).map(Math::abs).max().orElseThrow(),
                    Bucket.orAbsent(bucket.values(1).min().orElse(Double.NaN)),
                    bucket.mean(2));
        }
    }
}
