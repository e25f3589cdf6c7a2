package org.commonwatt.lam.internal.rounds;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Member;
import org.commonwatt.mechanism.Call;
import org.commonwatt.wire.NodeMessages;

/** What a round must satisfy before any agent hears of it. */
final class RoundCheck {
    private static final long MAX_TIMEOUT_MILLIS = Duration.ofDays(1).toMillis();

    private RoundCheck() {}

    static void check(NodeMessages.RoundRequest request) {
        List<Fault> faults = new ArrayList<>(request.settings().faults("settings"));
        checkRange(request.round(), Integer.MAX_VALUE, "round", faults);
        checkRange(request.bidTimeoutMillis(), MAX_TIMEOUT_MILLIS, "bidTimeoutMillis", faults);
        checkRange(request.timeoutMillis(), MAX_TIMEOUT_MILLIS, "timeoutMillis", faults);
        if (request.utility() != null) {
            faults.addAll(request.utility().faults("utility"));
        }
        Set<String> communities = new HashSet<>();
        for (int i = 0; i < request.communities().size(); i++) {
            NodeMessages.CommunityCall community = request.communities().get(i);
            String place = "communities[" + i + "]";
            if (!communities.add(community.call().community())) {
                faults.add(new Fault(place + ".call.community", "is called twice"));
            }
            checkCall(community.call(), place + ".call", faults);
            checkMembers(community.members(), place + ".members", faults);
        }
        BadInputException.throwIfAny(faults);
    }

    private static void checkRange(long value, long max, String place, List<Fault> faults) {
        if (value < 1 || value > max) {
            faults.add(new Fault(place, "must be from 1 to " + max + ", not " + value));
        }
    }

    private static void checkCall(Call call, String place, List<Fault> faults) {
        if (!(call.elasticity() > 0 && Double.isFinite(call.elasticity()))) {
            faults.add(new Fault(place + ".elasticity", "must be above 0, not " + call.elasticity()));
        }
        if (!Double.isFinite(call.basePrice())) {
            faults.add(new Fault(place + ".basePrice", "must be a finite number"));
        }
        if (call.known().prices().length != call.known().exportsKw().length) {
            faults.add(new Fault(place + ".known", "prices and exportsKw must be equally long"));
        }
    }

    private static void checkMembers(List<Member> members, String place, List<Fault> faults) {
        Set<String> ids = new HashSet<>();
        for (int j = 0; j < members.size(); j++) {
            Member member = members.get(j);
            if (!ids.add(member.id())) {
                faults.add(new Fault(place + "[" + j + "].id", "is listed twice"));
            }
            if (member.maxShareKw() != null && !(member.maxShareKw() >= 0)) {
                faults.add(new Fault(place + "[" + j + "].maxShareKw", "must be 0 or more"));
            }
            if (member.terms() != null) {
                faults.addAll(member.terms().faults(place + "[" + j + "].terms"));
            }
            if (member.standingBid() != null) {
                faults.addAll(member.standingBid().faults(place + "[" + j + "].standingBid"));
            }
        }
    }
}
