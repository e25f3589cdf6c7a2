package org.commonwatt.wam.clearing;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.audit.AuditLog;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Stores and signs a clearing's outcome, with all its awards and exclusions, in one transaction. */
@Component
class OutcomeStore {
    private final JdbcClient jdbc;
    private final JdbcTemplate batches;
    private final AuditLog log;
    private final SigningKey key;
    private final Clock clock;

    /** A committed outcome. {@code tree} has a leaf for each of {@code awards}. */
    record Stored(Entries.Result result, SignedOutcome signed, List<CommunityAwards> awards, MerkleTree tree) {}

    OutcomeStore(JdbcClient jdbc, JdbcTemplate batches, AuditLog log, SigningKey key, Clock clock) {
        this.jdbc = jdbc;
        this.batches = batches;
        this.log = log;
        this.key = key;
        this.clock = clock;
    }

    @Transactional
    Stored store(Attempt attempt, Outcome outcome, long startNanos) {
        Clearing clearing = attempt.clearing();
        List<CommunityAwards> awards = new ArrayList<>();
        for (int i = 0; i < outcome.shares().size(); i++) {
            Shares shares = outcome.shares().get(i);
            awards.add(new CommunityAwards(
                    shares.community(),
                    outcome.communities().get(i).sharingPrice(),
                    shares.prosumers(),
                    shares.sharedKw(),
                    CommunityAwards.newSalt()));
        }
        List<String> roots = awards.stream().map(CommunityAwards::root).toList();
        boolean cleared = outcome.status() == Status.CLEARED;
        if (cleared) {
            log.append(Entries.Type.AWARDS, clearing.id(), new Entries.Awards(awards));
            insertAwards(clearing, outcome.communities(), awards, roots);
            OutcomeIndex.write(jdbc, clearing, attempt.input().market().lines(), outcome);
            DeadlineException.timeLeft(clearing, clock);
        }
        Entries.Result result = new Entries.Result(
                attempt.number(),
                outcome.status(),
                outcome.reason(),
                outcome.rounds(),
                outcome.exchanges(),
                (System.nanoTime() - startNanos) / 1e9,
                cleared ? outcome.prices() : null,
                outcome.communities(),
                outcome.flowsKw(),
                Stream.concat(outcome.exclusions().stream(), bounded(outcome)).toList());
        MerkleTree tree = new MerkleTree(roots);
        return new Stored(
                result, finish(clearing, result, attempt.input().market().utility(), tree), awards, tree);
    }

    private static Stream<Exclusion> bounded(Outcome outcome) {
        return outcome.shares().stream()
                .flatMap(shares -> Objects.requireNonNullElse(shares.bounded(), List.<String>of()).stream()
                        .map(prosumer -> new Exclusion(
                                shares.community(),
                                prosumer,
                                Exclusion.Reason.BOUNDED,
                                "its bid at the final price was cut to what its tariff allows",
                                false)));
    }

    /** Ends a clearing that the mechanism did not end. It keeps the rounds and exclusions of its last attempt. */
    @Transactional
    Stored abandon(Clearing clearing, int attempt, Status status, String reason) {
        log.lock();
        int[] counts = new int[2];
        List<Exclusion> exclusions = new ArrayList<>();
        for (long seq : jdbc.sql("select record_seq from round where clearing_id = ? and attempt = ? order by number")
                .params(clearing.id(), attempt)
                .query((row, n) -> row.getLong(1))
                .list()) {
            Round round = log.body(seq, Round.class);
            counts[0]++;
            counts[1] += round.exchanges();
            round.replies().forEach(reply -> exclusions.addAll(reply.exclusions()));
        }
        Entries.Result result = new Entries.Result(
                attempt, status, reason, counts[0], counts[1], 0, null, List.of(), new double[0], exclusions);
        Tariff utility = jdbc.sql("select record_seq from attempt where clearing_id = ? and number = ?")
                .params(clearing.id(), attempt)
                .query(Long.class)
                .optional()
                .map(seq -> log.body(seq, Entries.Input.class).market().utility())
                .orElse(null);
        MerkleTree tree = new MerkleTree(List.of());
        return new Stored(result, finish(clearing, result, utility, tree), List.of(), tree);
    }

    private void insertAwards(
            Clearing clearing, List<Position> positions, List<CommunityAwards> awards, List<String> roots) {
        batches.batchUpdate(
                """
                insert into community_outcome (clearing_id, community, position, base_price, sharing_price,
                    net_export_kw, prosumers, shared_kw, salt, awards_root)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                IntStream.range(0, awards.size())
                        .mapToObj(i -> {
                            Position position = positions.get(i);
                            return new Object[] {
                                clearing.id(),
                                position.community(),
                                i,
                                position.basePrice(),
                                position.sharingPrice(),
                                position.netExportKw(),
                                awards.get(i).prosumers().toArray(String[]::new),
                                awards.get(i).sharedKw(),
                                awards.get(i).salt(),
                                roots.get(i)
                            };
                        })
                        .toList());
    }

    private SignedOutcome finish(Clearing clearing, Entries.Result result, @Nullable Tariff utility, MerkleTree tree) {
        AuditLog.Link link = log.append(Entries.Type.OUTCOME, clearing.id(), result);
        SignedOutcome signed = SignedOutcome.sign(
                key, clearing.id(), clearing.interval(), result.status(), link.seq(), link.hash(), tree.root());
        log.append(Entries.Type.SIGNATURE, clearing.id(), signed);
        batches.batchUpdate(
                """
                insert into exclusion (clearing_id, position, community, prosumer, reason, detail, standing_bid)
                values (?, ?, ?, ?, ?, ?, ?)""",
                IntStream.range(0, result.exclusions().size())
                        .mapToObj(k -> {
                            Exclusion exclusion = result.exclusions().get(k);
                            return new Object[] {
                                clearing.id(),
                                k,
                                exclusion.community(),
                                exclusion.prosumer(),
                                exclusion.reason().toString(),
                                exclusion.detail(),
                                exclusion.standingBid()
                            };
                        })
                        .toList());
        jdbc.sql("""
                insert into outcome (clearing_id, attempt, status, reason, rounds, exchanges, clearing_seconds,
                    finished_at, balance_price, buy_price, sell_price, record_seq)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""")
                .params(Arrays.asList(
                        clearing.id(),
                        result.attempt(),
                        result.status().toString(),
                        result.reason(),
                        result.rounds(),
                        result.exchanges(),
                        result.clearingSeconds(),
                        clock.instant().atOffset(ZoneOffset.UTC),
                        result.prices() == null ? null : result.prices().balancePrice(),
                        utility == null ? null : utility.buyPrice(),
                        utility == null ? null : utility.sellPrice(),
                        link.seq()))
                .update();
        return signed;
    }
}
