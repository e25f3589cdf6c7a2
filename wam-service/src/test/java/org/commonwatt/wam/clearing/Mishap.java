package org.commonwatt.wam.clearing;

import java.util.EnumSet;
import java.util.List;

/** The faults that a schedule can hold. */
enum Mishap {
    BID_LOST,
    BID_LATE,
    BID_REPEATED,
    OLD_BID_OVERTAKEN,
    AGENT_HICCUP,
    SILENT,
    OFFLINE,
    SLOW,
    NOT_A_NUMBER,
    FALLING,
    TOO_STEEP,
    OVER_CAP,
    CONTRADICTS_EARLIER_BID,
    REQUEST_LOST,
    REPLY_LOST,
    REPLY_LATE,
    REQUEST_REPEATED,
    OLD_REQUEST_OVERTAKEN,
    NODE_RESTART,
    REPLY_TOO_LATE,
    NODE_DEATH,
    NODE_GIVES_UP,
    NODE_CONTRADICTS,
    NODE_NEVER_SETTLES,
    NODE_WRONG_PRICE,
    WAM_RESTART,
    WAM_STALL;

    static List<Mishap> range(Mishap first, Mishap last) {
        return List.copyOf(EnumSet.range(first, last));
    }
}
