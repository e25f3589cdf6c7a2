package org.commonwatt.wam.registry;

import org.jspecify.annotations.Nullable;

/**
 * A member as its community's operator enrolled it.
 *
 * @param maxShareKw the most that it may share in either direction; no cap if absent
 */
public record MemberSpec(String id, @Nullable Double maxShareKw) {}
