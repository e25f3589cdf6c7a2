package org.commonwatt.wam.access;

import java.util.List;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * The holder of a key.
 *
 * @param communities those that the key is for; none for the market operator and a viewer
 * @param prosumers those that an agent's key is for; absent for all members of its communities
 */
public record Caller(
        long key,
        Role role,
        List<String> communities,
        @Nullable List<String> prosumers) {

    /** Whether the caller may know this community's members and their awards, or at least its own among them. */
    public boolean belongsTo(String community) {
        return role == Role.MARKET_OPERATOR || communities.contains(community);
    }

    /** Whether the caller may see what concerns this one member. */
    public boolean sees(String community, String prosumer) {
        return belongsTo(community) && (prosumers == null || prosumers.contains(prosumer));
    }

    public void require(String community, String prosumer) {
        if (!sees(community, prosumer)) {
            throw RefusedException.forbidden(
                    "This key is not for member '" + prosumer + "' of community '" + community + "'.");
        }
    }

    public void require(String community) {
        if (!belongsTo(community)) {
            throw RefusedException.forbidden("This key is not for community '" + community + "'.");
        }
    }
}
