package org.commonwatt.wam.access;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What a key is for. */
public enum Role {
    MARKET_OPERATOR,
    COMMUNITY_OPERATOR,
    NODE,
    /** One household's agent. */
    PROSUMER,
    /** An agent for some or all members of one community. */
    GATEWAY,
    VIEWER;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
