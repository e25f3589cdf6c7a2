package org.commonwatt.lam.internal.community;

/** This node's role in one community. Each method is an event, and returns the state that follows it. */
enum ReplicaState {
    /** The roster names this node as active, or names none, so that there is nowhere better to send an agent. */
    ACTIVE,
    /** The roster names another node, and agents are sent there. */
    STANDBY,
    /** The roster names another node, but the WAM has sent a round here. It may fail over before a roster says so. */
    STANDING_IN,
    /** The node is stopping, or no longer serves the community. No event leaves this state. */
    CLOSED;

    boolean servesAgents() {
        return this == ACTIVE || this == STANDING_IN;
    }

    /** The roster's active node has changed. */
    ReplicaState onAssignment(boolean activeHere) {
        return switch (this) {
            case ACTIVE, STANDBY, STANDING_IN -> activeHere ? ACTIVE : STANDBY;
            case CLOSED -> CLOSED;
        };
    }

    ReplicaState onRound() {
        return switch (this) {
            case ACTIVE -> ACTIVE;
            case STANDBY, STANDING_IN -> STANDING_IN;
            case CLOSED -> throw new IllegalStateException("A closed session runs no round");
        };
    }

    /** The clearing has its outcome, or the WAM has not called again in time. */
    ReplicaState onStandDown() {
        return switch (this) {
            case STANDING_IN -> STANDBY;
            case ACTIVE, STANDBY, CLOSED -> this;
        };
    }
}
