package org.commonwatt.wire;

import java.util.List;
import java.util.Map;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.jspecify.annotations.Nullable;

/** What the WAM and a LAM node say to each other. */
public final class NodeMessages {
    /** On the WAM. {@code PUT} a {@link Heartbeat} every second, and get a {@link NodeState}. */
    public static final String HEARTBEAT = "/api/v1/node/heartbeat";

    /** On the WAM. {@code POST} an {@link AwardQuery}, and get {@link AgentMessages.AwardPage}. */
    public static final String AWARDS = "/api/v1/node/awards";

    /** On the WAM. {@code PUT} {@link CommunityBids}, and get {@link AgentMessages.StandingBids} once they are committed. */
    public static final String STANDING_BIDS = "/api/v1/node/standing-bids";

    /** On the WAM. {@code POST} an {@link AgentMessages.Identity}, and get its {@link AgentMessages.StandingBids}. */
    public static final String STANDING_QUERY = STANDING_BIDS + "/query";

    /** On the WAM. {@code POST} the {@link AgentMessages.Identity} whose standing bids are withdrawn. */
    public static final String STANDING_WITHDRAWAL = STANDING_BIDS + "/withdraw";

    /** On a node. {@code POST} a {@link RoundRequest}, and get a {@link RoundResponse}. */
    public static final String ROUNDS = "/api/v1/wam/rounds";

    /** On a node. {@code POST} a {@link SharesRequest}, and get a {@link SharesResponse}, or 409 if they are lost. */
    public static final String SHARES = "/api/v1/wam/shares";

    /** On a node. {@code POST} an {@link Announcement}, once the outcome is committed. */
    public static final String OUTCOMES = "/api/v1/wam/outcomes";

    /**
     * What a node adds to its heartbeat's path, as {@code ?protocol=2}, if it takes members' {@code terms} and bounds
     * live bids. Release 0.1.0 speaks protocol 1, and refuses a body with a field that it does not know.
     */
    public static final int TERMS_PROTOCOL = 2;

    private NodeMessages() {}

    /**
     * A node's sign of life.
     *
     * @param url where the WAM and agents reach this node
     * @param registryVersion that of the roster it holds; 0 for none
     * @param connected by community, how many members have an agent connected here
     */
    public record Heartbeat(String url, long registryVersion, Map<String, Integer> connected) {}

    /**
     * The WAM's answer to a heartbeat.
     *
     * @param publicKey the WAM's, which signs its tokens and outcomes
     * @param lastOutcome the latest clearing that was attempted and has its outcome; 0 for none
     * @param roster absent if the node's is current; empty until the node is approved
     */
    public record NodeState(
            long node,
            boolean approved,
            long registryVersion,
            String publicKey,
            long lastOutcome,
            @Nullable List<Roster> roster) {}

    /**
     * Who may bid in one community.
     *
     * @param activeNode the address of the replica that runs the community now; other replicas send agents there
     * @param nodes the addresses of all its approved replicas
     * @param heldAfter for each id that another household has held, the last clearing that was not its present one's;
     *     absent if there is none, and under protocol 1
     */
    public record Roster(
            String community,
            @Nullable String activeNode,
            List<String> nodes,
            List<String> members,
            List<AgentKey> keys,
            @Nullable Map<String, Long> heldAfter) {
        public Roster(
                String community,
                @Nullable String activeNode,
                List<String> nodes,
                List<String> members,
                List<AgentKey> keys) {
            this(community, activeNode, nodes, members, keys, null);
        }
    }

    /**
     * An agent's key, by its hash.
     *
     * @param prosumers whom it bids for; absent for every member of the community
     */
    public record AgentKey(String hash, @Nullable List<String> prosumers) {}

    /**
     * One round, for every community that this node runs. An exact repeat is harmless.
     *
     * @param attempt rises when a clearing is started again; a node refuses a lower one than it has seen
     * @param registryVersion the node fetches its roster first if it holds an older one
     * @param bidTimeoutMillis how long one exchange waits for an agent
     * @param timeoutMillis how long the WAM waits for the whole round
     */
    public record RoundRequest(
            long clearing,
            int attempt,
            int round,
            long registryVersion,
            Interval interval,
            @Nullable Tariff utility,
            Settings settings,
            long bidTimeoutMillis,
            long timeoutMillis,
            List<CommunityCall> communities) {}

    /** A call with the clearing's members, those who are out included, in the order in which their bids are summed. */
    public record CommunityCall(Call call, List<Member> members) {}

    /** Replies in the order of the request. */
    public record RoundResponse(List<Reply> replies) {}

    /** Asks for the bids behind the replies of one round. */
    public record SharesRequest(long clearing, int attempt, int round, List<String> communities) {}

    /** Shares in the order of the request. */
    public record SharesResponse(List<Shares> shares) {}

    /** A committed outcome, for the communities that this node runs. */
    public record Announcement(SignedOutcome outcome, List<CommunityOutcome> communities) {}

    /** Standing bids that replace all those of the members whom they name. */
    public record CommunityBids(String community, List<AgentMessages.StandingBid> bids) {}

    /** Asks, for an agent, for the awards of its prosumers in clearings with an id above {@code after}. */
    public record AwardQuery(String community, List<String> prosumers, long after) {}
}
