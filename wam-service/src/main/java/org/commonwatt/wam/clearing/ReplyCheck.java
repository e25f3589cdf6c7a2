package org.commonwatt.wam.clearing;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.market.Member;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Shares;

/** Nodes are run by others, so nothing that one says reaches the mechanism or the store unchecked. */
final class ReplyCheck {
    private static final double MAX_MAGNITUDE = 1e30;
    private static final int MAX_DETAIL_LENGTH = 500;

    private final Attempt attempt;
    private final Set<String> withoutAward = new HashSet<>();

    ReplyCheck(Attempt attempt) {
        this.attempt = attempt;
    }

    /** Takes note of a reply that the mechanism is given. */
    void remember(Reply reply) {
        reply.exclusions().stream()
                .filter(exclusion -> !exclusion.standingBid())
                .map(Exclusion::prosumer)
                .filter(Objects::nonNull)
                .forEach(withoutAward::add);
    }

    /** What is wrong with a node's replies, if anything. */
    Optional<String> replies(List<Call> calls, List<Reply> replies) {
        if (!calls.stream()
                .map(Call::community)
                .toList()
                .equals(replies.stream().map(Reply::community).toList())) {
            return Optional.of("it answered for other communities than it was asked for");
        }
        return IntStream.range(0, calls.size())
                .filter(i -> !isSound(replies.get(i)) || !excludesOwnMembers(calls.get(i), replies.get(i)))
                .mapToObj(i -> "its reply for '" + calls.get(i).community() + "' is malformed")
                .findFirst();
    }

    /** What is wrong with the shares behind a node's replies, if anything. */
    Optional<String> shares(List<Reply> replies, List<Shares> shares) {
        if (!replies.stream()
                .map(Reply::community)
                .toList()
                .equals(shares.stream().map(Shares::community).toList())) {
            return Optional.of("it gave shares for other communities than it was asked for");
        }
        return IntStream.range(0, replies.size())
                .filter(i -> !addsUp(replies.get(i), shares.get(i)))
                .mapToObj(i -> "the shares of '" + replies.get(i).community()
                        + "' do not match its members, their caps or its export")
                .findFirst();
    }

    /** Text from a node, fit for a log and for the store. */
    static String printable(String text) {
        String plain = text.replaceAll("[\\p{Cc}\\p{Cs}]", " ");
        return plain.codePointCount(0, plain.length()) > MAX_DETAIL_LENGTH
                ? plain.substring(0, plain.offsetByCodePoints(0, MAX_DETAIL_LENGTH))
                : plain;
    }

    private static boolean isSound(Reply reply) {
        double[] prices = reply.samples().prices();
        double[] exportsKw = reply.samples().exportsKw();
        boolean sound = isNumber(reply.sharingPrice())
                && isNumber(reply.exportKw())
                && (reply.unsettledKw() == null || (reply.unsettledKw() >= 0 && isNumber(reply.unsettledKw())))
                && reply.exchanges() >= 0
                && reply.exchanges() <= 1_000_000
                && prices.length == exportsKw.length
                && prices.length <= 1000;
        for (int k = 0; sound && k < prices.length; k++) {
            sound = isNumber(prices[k]) && isNumber(exportsKw[k]) && (k == 0 || prices[k] > prices[k - 1]);
        }
        return sound;
    }

    private boolean excludesOwnMembers(Call call, Reply reply) {
        if (reply.exclusions().isEmpty()) {
            return true;
        }
        if (reply.leavesOutCommunity()) {
            return givesUp(call, reply);
        }
        Set<String> stillIn = attempt.membersOf(call.community()).stream()
                .map(Member::id)
                .collect(Collectors.toCollection(HashSet::new));
        call.exclusions().forEach(exclusion -> stillIn.remove(exclusion.prosumer()));
        return reply.exclusions().stream()
                .allMatch(exclusion -> exclusion.community().equals(call.community())
                        && stillIn.remove(exclusion.prosumer())
                        && exclusion.equals(exclusion.onWire())
                        && exclusion.detail().equals(printable(exclusion.detail())));
    }

    /** A node that runs out of time for one community says so, and carries on with its others. */
    private static boolean givesUp(Call call, Reply reply) {
        Reply absent = Reply.absent(call, printable(reply.exclusions().get(0).detail()));
        return reply.exclusions().equals(absent.exclusions())
                && reply.sharingPrice() == absent.sharingPrice()
                && reply.exportKw() == 0
                && reply.restarted()
                && reply.unsettledKw() == null
                && reply.samples().prices().length == 0;
    }

    private boolean addsUp(Reply reply, Shares shares) {
        List<Member> members = attempt.membersOf(reply.community()).stream()
                .filter(member -> !withoutAward.contains(member.id()))
                .toList();
        if (shares.sharedKw().length != members.size()
                || !members.stream().map(Member::id).toList().equals(shares.prosumers())) {
            return false;
        }
        List<String> bounded = shares.bounded();
        if (bounded != null
                && members.stream()
                                .map(Member::id)
                                .filter(Set.copyOf(bounded)::contains)
                                .count()
                        != bounded.size()) {
            return false;
        }
        double sumKw = 0;
        for (int j = 0; j < members.size(); j++) {
            double capKw = Objects.requireNonNullElse(members.get(j).maxShareKw(), MAX_MAGNITUDE);
            if (!(Math.abs(shares.sharedKw()[j]) <= capKw + 1e-5)) {
                return false;
            }
            sumKw += shares.sharedKw()[j];
        }
        return Math.abs(sumKw - reply.exportKw()) <= 1e-6;
    }

    private static boolean isNumber(double value) {
        return Math.abs(value) <= MAX_MAGNITUDE;
    }
}
