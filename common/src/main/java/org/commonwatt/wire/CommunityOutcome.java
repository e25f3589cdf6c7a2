package org.commonwatt.wire;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.commonwatt.audit.Award;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Exclusion;
import org.jspecify.annotations.Nullable;

/**
 * One community's part of a committed outcome, from which each agent's notice is cut.
 *
 * @param awards absent unless the market cleared
 * @param proof leads from the root of {@code awards} to the signed root
 * @param terms by member, its own prices; only where tariffs differ or shared energy carries charges
 */
public record CommunityOutcome(
        String community,
        @Nullable Tariff utility,
        @Nullable CommunityAwards awards,
        List<String> proof,
        List<Exclusion> exclusions,
        @Nullable Map<String, Terms> terms) {
    public CommunityOutcome(
            String community,
            @Nullable Tariff utility,
            @Nullable CommunityAwards awards,
            List<String> proof,
            List<Exclusion> exclusions) {
        this(community, utility, awards, proof, exclusions, null);
    }

    /** Hashes the awards once, and gives a function from an agent's prosumers to all that this agent may see. */
    public Function<Collection<String>, AgentMessages.AwardNotice> notices(SignedOutcome outcome) {
        List<Award> all = awards == null ? List.of() : awards.each();
        MerkleTree tree = MerkleTree.ofAwards(all);
        Map<String, Integer> index = new HashMap<>();
        for (int j = 0; j < all.size(); j++) {
            index.put(all.get(j).prosumer(), j);
        }
        AgentMessages.AwardNotice whole =
                new AgentMessages.AwardNotice(outcome, utility, List.of(), proof, exclusions, terms);
        return prosumers -> {
            List<AgentMessages.ProvenAward> own = new ArrayList<>();
            for (String prosumer : prosumers) {
                Integer j = index.get(prosumer);
                if (j != null) {
                    own.add(new AgentMessages.ProvenAward(all.get(j), tree.proof(j)));
                }
            }
            return whole.partFor(prosumers, own);
        };
    }
}
