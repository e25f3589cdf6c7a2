package org.commonwatt.mechanism;

import java.util.List;
import java.util.Optional;

/** The WAM's view of all local markets: in this process, or over HTTP. */
public interface Communities {
    /** Runs one round, numbered from 1, in all these communities at once. Replies are in the order of the calls. */
    List<Reply> round(int number, List<Call> calls);

    /**
     * The members' bids behind the replies of the last round, in the same order. Empty if a node has lost some of them,
     * in which case another round follows.
     */
    Optional<List<Shares>> shares(int number, List<Reply> replies);
}
