package org.commonwatt.audit.internal;

import org.commonwatt.mechanism.Exclusion;
import org.jspecify.annotations.Nullable;

/** An exclusion, in a reply or an outcome. */
record LoggedExclusion(
        String community, @Nullable String prosumer, Exclusion.Reason reason, String detail, boolean standingBid) {

    static LoggedExclusion of(Exclusion exclusion) {
        return new LoggedExclusion(
                exclusion.community(),
                exclusion.prosumer(),
                exclusion.reason(),
                exclusion.detail(),
                exclusion.standingBid());
    }

    Exclusion toDomain() {
        return new Exclusion(community, prosumer, reason, detail, standingBid);
    }
}
