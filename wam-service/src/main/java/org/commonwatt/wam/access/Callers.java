package org.commonwatt.wam.access;

import java.util.Optional;

/** Finds the holder of a key. */
public interface Callers {
    /** Empty if the key is unknown or revoked. */
    Optional<Caller> holding(String key);
}
