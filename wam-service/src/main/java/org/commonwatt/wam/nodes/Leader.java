package org.commonwatt.wam.nodes;

/** The right to act for the market, which one replica has at a time. */
public interface Leader {
    /** Throws unless the database says that this replica leads. Call it under the audit log's lock, before writing. */
    void require();
}
