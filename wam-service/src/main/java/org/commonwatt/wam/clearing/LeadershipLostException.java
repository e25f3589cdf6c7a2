package org.commonwatt.wam.clearing;

/** Thrown when a replica finds, in the middle of its work, that it is no longer the leader. */
final class LeadershipLostException extends RuntimeException {
    private static final long serialVersionUID = 1;
}
