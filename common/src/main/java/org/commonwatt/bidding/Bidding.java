package org.commonwatt.bidding;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Bids;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.LocalMarket;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.jspecify.annotations.Nullable;

/**
 * One community in one attempt at a clearing. It runs the {@link LocalMarket} against agents that may be slow, silent
 * or lying. After {@link #open}, and for as long as there is a {@link #quote}, the caller passes on each {@link #bid}
 * and calls {@link #expire} at the deadline. Then the {@link #reply} is ready. Not thread-safe.
 */
public final class Bidding {
    private final Participants participants;
    private final Settings settings;
    private final @Nullable Tariff utility;
    private final BidHistory history = new BidHistory();
    private final LatenessBudget lateness;
    private final double tariffSize;

    /** By member; empty if bids count as they are made. */
    private final List<BidBound> bounds;

    /** By member, the exchange whose deadline it missed; 0 for none. */
    private final int[] missedExchange;

    private LocalMarket market;
    private int round;
    private double elasticity;
    private int exchanges;
    private @Nullable Exchange open;
    private @Nullable BidValidator screen;

    /** Kept so that a bid whose acknowledgement was lost can be repeated. The market is at most one quote further. */
    private @Nullable Exchange closed;

    /** The bids that ended the round; absent while it runs. */
    private @Nullable Bids lastBids;

    /** Bids are summed in the order of {@code members}, and count as they are made. A node uses {@link #bounded}. */
    public Bidding(String community, List<Member> members, Settings settings, @Nullable Tariff utility) {
        this(community, members, settings, utility, List.of());
    }

    private Bidding(
            String community,
            List<Member> members,
            Settings settings,
            @Nullable Tariff utility,
            List<BidBound> bounds) {
        this.bounds = bounds;
        this.participants = new Participants(community, members, utility);
        this.settings = settings;
        this.utility = utility;
        this.lateness = new LatenessBudget(members.size());
        this.missedExchange = new int[members.size()];
        this.market = LocalMarket.of(settings, utility);
        this.tariffSize = participants.tariffSize();
    }

    /** As the constructor, but each bid is cut to what its member's terms allow, or else the {@code utility}. */
    public static Bidding bounded(String community, List<Member> members, Settings settings, @Nullable Tariff utility) {
        return new Bidding(
                community,
                members,
                settings,
                utility,
                members.stream()
                        .map(member -> new BidBound(member.terms(), utility))
                        .toList());
    }

    /**
     * Starts a round. One that is still running is dropped, and nobody is blamed for it.
     *
     * @param connected whether a prosumer has an agent on line now
     */
    public void open(int round, Call call, Predicate<String> connected) {
        if (round <= this.round) {
            throw new IllegalArgumentException("Round " + round + " does not follow round " + this.round);
        }
        boolean excludedElsewhere = participants.adopt(call.exclusions());
        if (excludedElsewhere || round != this.round + 1 || lastBids == null) {
            // Another replica has served a round, and its samples were never screened against the bids seen here.
            market = LocalMarket.of(settings, utility);
        }
        // A member still in after round 1 had an agent, which may be reconnecting from a failed node.
        if (round == 1) {
            participants.excludeOffline(connected);
        }
        this.round = round;
        elasticity = call.elasticity();
        lastBids = null;
        start(market.open(call));
        advance();
    }

    /** The quote that is waiting for bids, if any is. */
    public Optional<Quote> quote() {
        return Optional.ofNullable(open).map(exchange -> exchange.quote);
    }

    /** The number of the latest quote, counted from 1 over all rounds. */
    public int exchange() {
        return exchanges;
    }

    /** Whether the open quote is waiting for this prosumer. */
    public boolean awaits(String prosumer) {
        int member = participants.indexOf(prosumer);
        return open != null && member >= 0 && open.awaited.get(member);
    }

    /** A member's place in the order of summing. */
    public int indexOf(String prosumer) {
        return participants.indexOf(prosumer);
    }

    /** A member's registered cap; infinite if it has none. */
    public double capKw(String prosumer) {
        return participants.capKw(participants.indexOf(prosumer));
    }

    /** A member's own prices, if it has any. */
    public @Nullable Terms terms(String prosumer) {
        return participants.terms(participants.indexOf(prosumer));
    }

    /** Notes, before its first bid, that a prosumer's agent follows its terms. Any other is kept from reselling. */
    public void bidsOnTerms(String prosumer) {
        int member = participants.indexOf(prosumer);
        if (member >= 0 && !bounds.isEmpty()) {
            bounds.get(member).trustTerms();
        }
    }

    /** How many numbers a bid for this exchange has; 0 if the exchange is unknown or long past. */
    public int rungs(int exchange) {
        Exchange known = find(exchange);
        return known == null ? 0 : known.bidsKw.length;
    }

    /** Says how long the open quote has been out, in bid timeouts. Without this call, no bid counts as slow. */
    public void elapsed(double bidTimeouts) {
        lateness.elapsed(bidTimeouts);
    }

    /** Takes one bid of {@link #rungs} numbers. The last that an exchange waits for ends that exchange. */
    public Verdict bid(int exchange, String prosumer, double[] sharedKw) {
        int member = participants.indexOf(prosumer);
        if (member >= 0 && exchange > 0 && missedExchange[member] == exchange) {
            return Verdict.LATE;
        }
        Exchange known = find(exchange);
        if (member < 0 || known == null) {
            return Verdict.STALE;
        }
        if (sharedKw.length != known.bidsKw.length) {
            throw new IllegalArgumentException("The quote has " + known.bidsKw.length + " prices");
        }
        if (participants.exclusion(member) != null) {
            return Verdict.LEFT_OUT;
        }
        if (known.answered.get(member)) {
            return known.repeats(member, sharedKw) ? Verdict.REPEATED : Verdict.CHANGED;
        }
        BidValidator.Flaw flaw = requireNonNull(screen).flaw(member, participants.capKw(member), sharedKw);
        // A clearing under `paper` has thousands of exchanges, which no budget fits.
        if (known.quote.averaging() == null && lateness.overspends(member, known) && flaw == null) {
            flaw = new BidValidator.Flaw(
                    Exclusion.Reason.SLOW, "by round " + round + " it had kept its community waiting too long");
        }
        if (flaw != null) {
            participants.exclude(member, flaw.reason(), flaw.detail());
        } else if (!bounds.isEmpty()) {
            double[] cutKw = bounds.get(member).cut(member, known.quote, elasticity, sharedKw);
            if (cutKw != null) {
                known.cut(member, cutKw);
            }
        }
        known.record(member, sharedKw);
        advance();
        return flaw == null ? Verdict.ACCEPTED : Verdict.LEFT_OUT;
    }

    /** Ends this exchange, if it is still open, without those who have not bid. They are out of the clearing. */
    public void expire(int exchange) {
        Exchange expired = open;
        if (expired == null || expired.number != exchange) {
            return;
        }
        expired.awaited.stream().forEach(member -> {
            missedExchange[member] = exchange;
            participants.exclude(member, Exclusion.Reason.SILENT, "no bid came by the deadline in round " + round);
        });
        close(expired);
        advance();
    }

    /** Why a prosumer's agent is out of this clearing, if it is. */
    public Optional<Exclusion> exclusion(String prosumer) {
        return Optional.ofNullable(participants.exclusion(participants.indexOf(prosumer)));
    }

    /** The answer to the latest round, once it has ended. */
    public Optional<Reply> reply() {
        return lastBids == null ? Optional.empty() : Optional.of(market.reply());
    }

    /** The bids behind the reply to this round, if it is the latest and has ended. */
    public Optional<Shares> shares(int round) {
        return round == this.round
                ? Optional.ofNullable(lastBids).map(bids -> participants.shares(bids, requireNonNull(closed)))
                : Optional.empty();
    }

    /** Withdraws the open quote, if there is one, and blames nobody. Its round gets no reply. */
    public void abandon() {
        open = null;
    }

    /** Frees the bids of a clearing that has its outcome. No round may follow. */
    public void end() {
        abandon();
        history.clear();
        screen = null;
    }

    private @Nullable Exchange find(int exchange) {
        if (open != null && open.number == exchange) {
            return open;
        }
        return closed != null && closed.number == exchange ? closed : null;
    }

    private void start(Quote quote) {
        open = new Exchange(++exchanges, quote, participants.size(), participants.bidding());
        lateness.nextExchange();
        screen = new BidValidator(quote.prices(), elasticity, tariffSize, history);
    }

    /** Runs on while there is nobody to wait for. The local market bounds the exchanges of a round. */
    private void advance() {
        while (open != null && open.isComplete()) {
            close(open);
        }
    }

    private void close(Exchange exchange) {
        // An averaged bid is no point of a curve, so later ones cannot be checked against it.
        if (exchange.quote.averaging() == null) {
            history.add(exchange);
        }
        closed = exchange;
        open = null;
        Bids bids = participants.sum(exchange, elasticity);
        Optional<Quote> next = market.accept(bids);
        if (next.isPresent()) {
            start(next.get());
        } else {
            lastBids = bids;
        }
    }
}
