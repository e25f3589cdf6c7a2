package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.settlement.PaybackRule.Use;
import org.commonwatt.wam.settlement.Posting.Account;
import org.commonwatt.wam.settlement.Posting.Item;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketEntryTest {
    /** Two communities across one full line: any exports, prices and members that the pricing rule allows. */
    @ParameterizedTest
    @CsvSource({"KEEP, KEEP", "MEMBERS, KEEP", "KEEP, MEMBERS", "MEMBERS, MEMBERS"})
    void everyEntrySumsToZeroWithNextToNothingLeftToRounding(Use margin, Use rent) {
        for (int seed = 0; seed < 300; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Interval interval = new Interval(Instant.EPOCH, Instant.ofEpochSecond(60L * random.nextInt(5, 61)));
            double scale = random.nextBoolean() ? 1 : 150;
            double balance = scale * random.nextDouble(-0.1, 0.3);
            double congestion = -scale * random.nextDouble(0.1);
            double flowKw = random.nextDouble(1, 500);
            double a = scale * 1e-4;
            double[] exportsKw = {flowKw, -flowKw + random.nextDouble(-1e-3, 1e-3)};
            List<Entries.Membership> members = new ArrayList<>();
            List<CommunityAwards> awards = new ArrayList<>();
            List<Position> positions = new ArrayList<>();
            for (int i = 0; i < 2; i++) {
                String id = "c" + i;
                double[] sharedKw =
                        random.doubles(random.nextInt(1, 30), -20, 20).toArray();
                sharedKw[0] += exportsKw[i] - Arrays.stream(sharedKw).sum();
                List<String> all = IntStream.rangeClosed(0, sharedKw.length)
                        .mapToObj(j -> id + "p" + j)
                        .toList();
                double base = balance + (i == 0 ? congestion : 0);
                positions.add(new Position(id, base, base - a * exportsKw[i], exportsKw[i]));
                members.add(new Entries.Membership(id, all, Map.of()));
                awards.add(new CommunityAwards(
                        id, positions.get(i).sharingPrice(), all.subList(0, sharedKw.length), sharedKw, ""));
            }
            Entries.Result result = new Entries.Result(
                    1,
                    Status.CLEARED,
                    null,
                    1,
                    1,
                    0,
                    new Prices(balance, new double[] {congestion}),
                    positions,
                    new double[] {flowKw},
                    List.of());

            List<Posting> postings = MarketEntry.of(interval, members, awards, result, new PaybackRule(margin, rent));

            double hours = interval.hours();
            assertThat(Posting.total(postings)).as("seed " + seed).isZero();
            assertThat(postings).allMatch(posting -> posting.amount().scale() == 6);
            assertThat(sum(postings, posting -> posting.item() == Item.ROUNDING))
                    .isCloseTo(0, within(0.5e-6 * postings.size()));
            assertThat(sum(postings, posting -> posting.account() == Account.CONGESTION_RENT))
                    .isCloseTo(rent == Use.KEEP ? -congestion * flowKw * hours : 0, within(1e-6));
            assertThat(sum(
                            postings,
                            posting -> posting.account() == Account.COMMUNITY
                                    && posting.community().equals("c0")))
                    .isCloseTo(margin == Use.KEEP ? a * flowKw * flowKw * hours : 0, within(2e-5));
            assertThat(sum(postings, posting -> posting.item() == Item.SHARING && "c1p0".equals(posting.prosumer())))
                    .isCloseTo(awards.get(1).sharedKw()[0] * awards.get(1).sharingPrice() * hours, within(1e-6));
            String leftOut =
                    members.get(0).prosumers().get(awards.get(0).prosumers().size());
            assertThat(postings)
                    .filteredOn(posting -> leftOut.equals(posting.prosumer()))
                    .singleElement()
                    .matches(posting -> posting.amount().signum() == 0);
        }
    }

    private static double sum(List<Posting> postings, Predicate<Posting> which) {
        return Posting.total(postings.stream().filter(which).toList()).doubleValue();
    }
}
