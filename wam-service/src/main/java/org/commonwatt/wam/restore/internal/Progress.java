package org.commonwatt.wam.restore.internal;

/**
 * How far a market has come.
 *
 * @param market the hash of the log's first record, which tells one market from another
 * @param record the newest record's number
 * @param hash that record's hash
 * @param lastClearing the highest id that has been used or skipped
 */
record Progress(String market, long record, String hash, long registryVersion, long lastClearing) {}
