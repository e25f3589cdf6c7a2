package org.commonwatt.wam.registry;

import org.jspecify.annotations.Nullable;

/**
 * Published inside the change that removes a member or, with no {@code prosumer}, a community. Listeners drop what they
 * keep for it in the same transaction.
 */
public record Departure(String community, @Nullable String prosumer) {}
