package org.commonwatt.audit.internal;

/**
 * Names the rules that an attempt's records obey: how curves are drawn, the step of {@code paper}, and when a clearing
 * ends. A better solver for the same rules is the same version. The verifier keeps the rules of every released one.
 */
public final class MechanismVersion {
    /** The version of an attempt that names none. */
    public static final int FIRST = 1;

    public static final int CURRENT = 1;

    private MechanismVersion() {}
}
