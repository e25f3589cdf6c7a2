package org.commonwatt.wam.restore.internal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A sign of a restore, with the highest clearing id and registry version that its witness had seen; 0 if unknown. */
record Finding(Sign sign, long lastClearing, long registryVersion) {
    /** A greater difference of versions is the jump of an earlier restore, which was lost too, and no count. */
    private static final long MAX_CHANGES = 1_000_000;

    static Finding of(Sign sign) {
        return new Finding(sign, 0, 0);
    }

    /** Empty also if another replica has recorded the restore already. */
    static Optional<Finding> fromProgress(@Nullable Progress seen, RestoreStore.State state) {
        return seen == null
                        || !seen.market().equals(state.progress().market())
                        || seen.registryVersion() < state.restoredVersion()
                        || seen.hash().equals(state.hashAsked())
                ? Optional.empty()
                : Optional.of(new Finding(Sign.PROGRESS, seen.lastClearing(), seen.registryVersion()));
    }

    static Optional<Finding> fromNode(RosterStamp stamp, RestoreStore.State state) {
        long changes = stamp.registryVersion() - state.progress().registryVersion();
        long clearings = stamp.clearingsAfter(state.progress().lastClearing());
        if (stamp.registryVersion() < Math.max(1, state.restoredVersion()) || (changes <= 0 && clearings == 0)) {
            return Optional.empty();
        }
        return Optional.of(
                changes > MAX_CHANGES
                        ? of(Sign.NODE)
                        : new Finding(
                                Sign.NODE,
                                clearings == 0 ? 0 : state.progress().lastClearing() + clearings,
                                stamp.registryVersion()));
    }

    Restore report(RestoreStore.State state, Instant now, long nextClearing) {
        Long lastLost = lastClearing > state.progress().lastClearing() ? lastClearing : null;
        long changes = registryVersion - state.progress().registryVersion();
        Long lostChanges = changes > 0 && changes <= MAX_CHANGES ? changes : null;
        StringBuilder summary = new StringBuilder(sign.sentence());
        if (sign != Sign.OUTAGE) {
            summary.append(" It holds the record up to ")
                    .append(state.at().truncatedTo(ChronoUnit.SECONDS))
                    .append(
                            state.lastOutcome() == 0
                                    ? ", with no outcome."
                                    : ", and outcomes up to clearing " + state.lastOutcome() + ".");
            if (lastLost != null) {
                summary.append(" The later clearings, at least up to ")
                        .append(lastLost)
                        .append(", are lost with their trades.");
            }
            if (lostChanges != null) {
                summary.append(" Lost changes to rules, members, keys and nodes: at least ")
                        .append(lostChanges)
                        .append('.');
            }
            summary.append(
                            sign == Sign.COPY || sign == Sign.TIMELINE
                                    ? " Nothing shows whether there was more. If so, repeat"
                                    : " Repeat")
                    .append(" the later changes, revocations of keys and uploads of readings.");
        }
        summary.append(" Clearing ids go on from ").append(nextClearing).append('.');
        return new Restore(
                now,
                sign.code(),
                state.lastOutcome(),
                state.at(),
                lastLost,
                lostChanges,
                nextClearing,
                summary.toString());
    }
}
