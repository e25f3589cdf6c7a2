package org.commonwatt.audit.internal;

import java.util.List;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;

/** The body of an {@code awards} record. */
record LoggedAwards(List<LoggedCommunityAwards> communities) {
    record LoggedCommunityAwards(
            String community, double sharingPrice, List<String> prosumers, double[] sharedKw, String salt) {

        static LoggedCommunityAwards of(CommunityAwards awards) {
            return new LoggedCommunityAwards(
                    awards.community(), awards.sharingPrice(), awards.prosumers(), awards.sharedKw(), awards.salt());
        }

        CommunityAwards toDomain() {
            return new CommunityAwards(community, sharingPrice, prosumers, sharedKw, salt);
        }
    }

    static LoggedAwards of(Entries.Awards awards) {
        return new LoggedAwards(
                awards.communities().stream().map(LoggedCommunityAwards::of).toList());
    }

    Entries.Awards toDomain() {
        return new Entries.Awards(
                communities.stream().map(LoggedCommunityAwards::toDomain).toList());
    }
}
