package org.commonwatt.cli.audit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.internal.MechanismVersion;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Community;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Follows the rounds of one attempt, and then tests whether its outcome follows from them. */
final class AttemptCheck {
    private final Entries.Input input;
    private final Equilibrium equilibrium;
    private final PriceRule rule;
    private final Set<String> leftOut = new HashSet<>();
    private final Map<String, List<Exclusion>> exclusions = new LinkedHashMap<>();
    private List<Position> positions = List.of();
    private @Nullable Round last;
    private int rounds;
    private int exchanges;

    AttemptCheck(Entry entry) {
        requireKnownVersion(entry);
        input = entry.body(Entries.Input.class);
        try {
            BadInputException.throwIfAny(input.settings().faults("settings"));
            equilibrium = new Equilibrium(input.market());
        } catch (BadInputException e) {
            throw entry.failure("is no valid market: " + e.faults().get(0));
        }
        entry.require(
                input.members().stream()
                        .map(Entries.Membership::community)
                        .toList()
                        .equals(communitiesStillIn()),
                "its lists of members are not those of its communities");
        rule = PriceRule.of(input.settings(), equilibrium);
    }

    /** Comes before the body is read, because a newer version may have fields that this one does not know. */
    private static void requireKnownVersion(Entry entry) {
        JsonNode version = entry.record().body().path("mechanismVersion");
        if (!version.isMissingNode()) {
            entry.require(
                    version.isInt() && version.intValue() >= MechanismVersion.FIRST,
                    "its mechanismVersion, " + version + ", is no version");
            entry.require(
                    version.intValue() <= MechanismVersion.CURRENT,
                    "it was cleared by version " + version + " of the mechanism, and this program knows versions up to "
                            + MechanismVersion.CURRENT + "; verify it with a newer release");
        }
    }

    Entries.Input input() {
        return input;
    }

    Equilibrium equilibrium() {
        return equilibrium;
    }

    void round(Entry entry) {
        Round round = entry.body(Round.class);
        entry.require(
                rounds < input.settings().maxRounds() && !everyoneIsOut(), "the clearing had ended before this round");
        entry.require(round.number() == ++rounds, "round " + rounds + " belongs here");
        entry.require(
                round.replies().stream().map(Reply::community).toList().equals(communitiesStillIn()),
                "its replies are not from the communities that were in the clearing");
        entry.require(
                round.replies().stream().allMatch(AttemptCheck::isWellFormed),
                "a reply's numbers or samples are malformed");
        priceFault(round.prices()).ifPresent(fault -> {
            throw entry.failure("its prices are not those of the mechanism: " + fault);
        });
        entry.require(
                round.basePrices().length == round.replies().size(), "it does not have a base price for each reply");
        positions = positionsAfter(round);
        entry.require(
                equilibrium.basePricesFollow(round.prices(), positions),
                "its base prices are not the balance price plus congestion");
        entry.require(residualsFollow(round), "its residuals do not follow from its prices and replies");
        for (Reply reply : round.replies()) {
            if (!reply.exclusions().isEmpty()) {
                exclusions
                        .computeIfAbsent(reply.community(), id -> new ArrayList<>())
                        .addAll(reply.exclusions());
            }
            if (reply.leavesOutCommunity()) {
                leftOut.add(reply.community());
            }
        }
        exchanges += round.exchanges();
        rule.learn(round, positions);
        last = round;
    }

    void outcome(Entry entry, Entries.Result result) {
        // A WAM can fail at any point, so that status follows from no replies.
        if (result.status() == Status.FAILED) {
            return;
        }
        if (last == null || everyoneIsOut() || !mayEndAs(result.status(), last)) {
            throw entry.failure("the recorded rounds do not end the clearing as " + result.status());
        }
        entry.require(
                result.rounds() == rounds && result.exchanges() == exchanges, "it miscounts the rounds or exchanges");
        entry.require(
                result.exclusions().stream()
                        .filter(one -> one.reason() != Exclusion.Reason.BOUNDED)
                        .toList()
                        .equals(exclusions.values().stream()
                                .flatMap(List::stream)
                                .toList()),
                "its exclusions are not those of the rounds");
        if (result.status() == Status.CLEARED) {
            entry.require(
                    result.prices() != null
                            && areClose(result.prices(), last.prices(), 0)
                            && IntStream.range(0, positions.size())
                                    .allMatch(i -> isLast(result.communities().get(i), positions.get(i))),
                    "its prices and exports are not those of the last round");
        }
    }

    private boolean mayEndAs(Status status, Round round) {
        return switch (status) {
            case CLEARED -> round.residuals().totalKw() <= input.settings().toleranceKw();
            case INFEASIBLE -> rule.showsInfeasible();
            case NOT_CONVERGED -> rounds == input.settings().maxRounds() || rule.allowsGivingUp();
            case RUNNING, MISSED, FAILED -> false;
        };
    }

    /** No round records the base price of a community that is out, so that one is known only up to rounding. */
    private boolean isLast(Position recorded, Position expected) {
        return leftOut.contains(expected.community())
                ? recorded.netExportKw() == 0 && recorded.sharingPrice() == recorded.basePrice()
                : recorded.equals(expected);
    }

    private Optional<String> priceFault(Prices prices) {
        if (!equilibrium.admits(prices)) {
            return Optional.of("there is not a valid one for each line and constraint");
        }
        if (last != null) {
            return rule.fault(prices);
        }
        Prices first = firstPrices();
        return areClose(prices, first, equilibrium.priceRounding(first))
                ? Optional.empty()
                : Optional.of("the first round starts from the input's start, or else from the middle of the tariff");
    }

    private Prices firstPrices() {
        Start start = input.start();
        if (start != null && equilibrium.admits(start.prices())) {
            return start.prices();
        }
        Tariff utility = input.market().utility();
        return new Prices(
                utility == null ? 0 : (utility.buyPrice() + utility.sellPrice()) / 2,
                new double[equilibrium.grid().size()]);
    }

    /** A community that was left out earlier exports nothing, at its base price. */
    private List<Position> positionsAfter(Round round) {
        double[] basePrices = equilibrium.grid().basePrices(round.prices());
        List<Position> all = new ArrayList<>();
        int asked = 0;
        for (int i = 0; i < basePrices.length; i++) {
            String id = input.market().communities().get(i).id();
            if (leftOut.contains(id)) {
                all.add(new Position(id, basePrices[i], basePrices[i], 0));
            } else {
                Reply reply = round.replies().get(asked);
                all.add(new Position(id, round.basePrices()[asked++], reply.sharingPrice(), reply.exportKw()));
            }
        }
        return all;
    }

    private boolean residualsFollow(Round round) {
        Residuals recorded = round.residuals();
        Residuals expected = equilibrium.residuals(round.prices(), positions);
        double errorKw = expected.communityErrorKw()
                + round.replies().stream()
                        .mapToDouble(reply -> Objects.requireNonNullElse(reply.unsettledKw(), 0.0))
                        .sum();
        return Equilibrium.areClose(
                new double[] {
                    recorded.imbalanceKw(), recorded.overloadKw(), recorded.slackKw(), recorded.communityErrorKw()
                },
                new double[] {expected.imbalanceKw(), expected.overloadKw(), expected.slackKw(), errorKw},
                equilibrium.flowRoundingKw(Equilibrium.exportsKw(positions))
                        + Equilibrium.ROUNDING * (errorKw + expected.slackKw() + expected.overloadKw()));
    }

    private List<String> communitiesStillIn() {
        return input.market().communities().stream()
                .map(Community::id)
                .filter(id -> !leftOut.contains(id))
                .toList();
    }

    private boolean everyoneIsOut() {
        return !leftOut.isEmpty()
                && leftOut.size() == input.market().communities().size();
    }

    private static boolean isWellFormed(Reply reply) {
        double[] prices = reply.samples().prices();
        double[] exportsKw = reply.samples().exportsKw();
        double unsettledKw = Objects.requireNonNullElse(reply.unsettledKw(), 0.0);
        return Double.isFinite(reply.sharingPrice() + reply.exportKw() + unsettledKw)
                && unsettledKw >= 0
                && (!reply.leavesOutCommunity() || (reply.exportKw() == 0 && reply.restarted() && prices.length == 0))
                && prices.length == exportsKw.length
                && IntStream.range(0, prices.length)
                        .allMatch(k ->
                                Double.isFinite(prices[k] + exportsKw[k]) && (k == 0 || prices[k] > prices[k - 1]));
    }

    static boolean areClose(Prices one, Prices other, double tolerance) {
        return Math.abs(one.balancePrice() - other.balancePrice()) <= tolerance
                && Equilibrium.areClose(one.congestionPrices(), other.congestionPrices(), tolerance);
    }
}
