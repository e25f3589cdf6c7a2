package org.commonwatt.cli.audit;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.Sha256;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.audit.internal.LogFormat;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.TestProsumer;
import org.commonwatt.mechanism.WideAreaMarket;

/** One clearing's records, which a test may change before they are chained and signed as the WAM does it. */
record LoggedClearing(Entries.Input input, List<Round> rounds, List<CommunityAwards> awards, Entries.Result result) {
    private static final SigningKey KEY = SigningKey.generate();
    private static final Instant NOW = Instant.parse("2030-06-01T11:58:00Z");
    static final Interval INTERVAL = new Interval(NOW.plusSeconds(120), NOW.plusSeconds(1020));

    /** Runs the mechanism in this process. */
    static LoggedClearing of(RandomMarket market, Settings settings, Start start, Communities communities) {
        List<Round> rounds = new ArrayList<>();
        Outcome outcome = WideAreaMarket.clear(market.market(), settings, start, communities, rounds::add);
        List<Entries.Membership> members = market.market().communities().stream()
                .map(community -> new Entries.Membership(
                        community.id(),
                        market.members().get(community.id()).stream()
                                .map(TestProsumer::id)
                                .toList(),
                        Map.of()))
                .toList();
        List<CommunityAwards> awards = new ArrayList<>();
        for (Shares shares : outcome.shares()) {
            awards.add(new CommunityAwards(
                    shares.community(),
                    outcome.communities().get(awards.size()).sharingPrice(),
                    shares.prosumers(),
                    shares.sharedKw(),
                    "salt"));
        }
        return new LoggedClearing(
                new Entries.Input(1, "EUR", market.market(), settings, start, members),
                rounds,
                awards,
                new Entries.Result(
                        1,
                        outcome.status(),
                        outcome.reason(),
                        outcome.rounds(),
                        outcome.exchanges(),
                        0,
                        outcome.status() == Status.CLEARED ? outcome.prices() : null,
                        outcome.communities(),
                        outcome.flowsKw(),
                        outcome.exclusions()));
    }

    static LoggedClearing read(Path export) throws IOException {
        List<Entry> entries = entries(export);
        return new LoggedClearing(
                bodies(entries, Entries.Type.INPUT, Entries.Input.class).get(0),
                bodies(entries, Entries.Type.ROUND, Round.class),
                bodies(entries, Entries.Type.AWARDS, Entries.Awards.class).stream()
                        .flatMap(awards -> awards.communities().stream())
                        .toList(),
                bodies(entries, Entries.Type.OUTCOME, Entries.Result.class).get(0));
    }

    static List<Entry> entries(Path export) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(export)) {
            Chain chain = new Chain(lines);
            List<Entry> entries = new ArrayList<>();
            for (Optional<Entry> next = chain.next(); next.isPresent(); next = chain.next()) {
                entries.add(next.get());
            }
            return entries;
        }
    }

    private static <T> List<T> bodies(List<Entry> entries, Entries.Type type, Class<T> body) {
        return entries.stream()
                .filter(entry -> entry.record().type() == type)
                .map(entry -> entry.body(body))
                .toList();
    }

    /** Claims that the clearing ended without trades after this many rounds. */
    LoggedClearing endedAs(Status status, int count) {
        List<Round> kept = rounds.subList(0, count);
        return new LoggedClearing(
                input,
                kept,
                List.of(),
                new Entries.Result(
                        1,
                        status,
                        "it says so",
                        count,
                        kept.stream().mapToInt(Round::exchanges).sum(),
                        0,
                        null,
                        List.of(),
                        new double[0],
                        result.exclusions()));
    }

    /**
     * Raises one round's balance price, and with it every base price and sharing price, in the awards and the outcome
     * too if it is the last. So the round is as near an equilibrium as before, and only the rounds before it can tell.
     */
    LoggedClearing withPriceRaised(int number, double by) {
        Round old = rounds.get(number - 1);
        Prices prices =
                new Prices(old.prices().balancePrice() + by, old.prices().congestionPrices());
        List<Reply> replies = old.replies().stream()
                .map(reply -> new Reply(
                        reply.community(),
                        reply.sharingPrice() + by,
                        reply.exportKw(),
                        reply.exchanges(),
                        reply.samples(),
                        reply.restarted(),
                        reply.exclusions(),
                        reply.unsettledKw()))
                .toList();
        List<Round> changed = new ArrayList<>(rounds);
        changed.set(
                number - 1,
                new Round(
                        number,
                        prices,
                        Arrays.stream(old.basePrices()).map(price -> price + by).toArray(),
                        replies,
                        old.residuals()));
        if (number < rounds.size() || result.status() != Status.CLEARED) {
            return new LoggedClearing(input, changed, awards, result);
        }
        List<Position> positions = result.communities().stream()
                .map(one ->
                        new Position(one.community(), one.basePrice() + by, one.sharingPrice() + by, one.netExportKw()))
                .toList();
        return new LoggedClearing(
                input,
                changed,
                awards.stream()
                        .map(one -> new CommunityAwards(
                                one.community(), one.sharingPrice() + by, one.prosumers(), one.sharedKw(), one.salt()))
                        .toList(),
                new Entries.Result(
                        1,
                        result.status(),
                        null,
                        result.rounds(),
                        result.exchanges(),
                        0,
                        prices,
                        positions,
                        result.flowsKw(),
                        result.exclusions()));
    }

    Verifier.Report verify() throws IOException {
        return verify(UnaryOperator.identity(), 2);
    }

    /**
     * Signs an export and verifies it.
     *
     * @param edit changes each record's text before it is hashed
     * @param first the number of the first record; 1 claims that nothing came before
     */
    Verifier.Report verify(UnaryOperator<String> edit, long first) throws IOException {
        return verify(edit, first, List.of());
    }

    /** With more records after the clearing: changes, and openings of further clearings. */
    Verifier.Report verify(UnaryOperator<String> edit, long first, List<Object> after) throws IOException {
        Export export = new Export(edit, first);
        export.append(Entries.Type.OPENED, new Entries.Opened(INTERVAL, INTERVAL.start(), null));
        export.append(Entries.Type.INPUT, input);
        rounds.forEach(round -> export.append(Entries.Type.ROUND, round));
        if (result.status() == Status.CLEARED) {
            export.append(Entries.Type.AWARDS, new Entries.Awards(awards));
        }
        export.append(Entries.Type.OUTCOME, result);
        String root = new MerkleTree(awards.stream().map(CommunityAwards::root).toList()).root();
        export.append(
                Entries.Type.SIGNATURE,
                SignedOutcome.sign(KEY, 1, INTERVAL, result.status(), export.seq, export.head, root));
        long next = 2;
        for (Object body : after) {
            if (body instanceof Entries.Opened) {
                export.append(Entries.Type.OPENED, next++, body);
            } else {
                export.append(Entries.Type.CHANGE, null, body);
            }
        }
        export.lines.append(Seal.sign(KEY, first, export.seq, export.head).line());
        return new Verifier(Set.of(KEY.publicKey()), new ReceiptCheck())
                .verify(new BufferedReader(new StringReader(export.lines.toString())));
    }

    private static final class Export {
        final UnaryOperator<String> edit;
        final StringBuilder lines = new StringBuilder();
        long seq;
        String head;

        Export(UnaryOperator<String> edit, long first) {
            this.edit = edit;
            seq = first - 1;
            head = first == 1 ? AuditRecord.GENESIS : Sha256.hex("earlier");
        }

        void append(Entries.Type type, Object body) {
            append(type, 1L, body);
        }

        void append(Entries.Type type, Long clearing, Object body) {
            String text = edit.apply(LogFormat.write(new AuditRecord<>(++seq, head, NOW, type, clearing, body)));
            head = Sha256.hex(text);
            lines.append(AuditRecord.line(head, text)).append('\n');
        }
    }
}
