package org.commonwatt.wam.settlement;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.meter.internal.Channel;

/** One stored row of readings: values of one channel that follow one another. Times are seconds since the epoch. */
final class MeterRun {
    private static final int SECONDS_PER_DAY = 86_400;

    final long id;
    final String community;
    final String prosumer;
    final Channel channel;
    final long start;
    final boolean estimated;
    private final long seconds;
    private final Long[] microKwh;
    private final List<Integer> inForce;

    /** A value in force. Its {@code position} in the run counts from 1, as SQL does. */
    record Value(long run, int position, long start, long end, long microKwh, boolean estimated) {}

    MeterRun(ResultSet row) throws SQLException {
        id = row.getLong(1);
        community = row.getString(2);
        prosumer = row.getString(3);
        channel = Channel.valueOf(row.getString(4));
        start = row.getLong(5);
        estimated = row.getBoolean(9);
        microKwh = (Long[]) row.getArray(7).getArray();
        seconds = (row.getLong(6) - start) / microKwh.length;
        Array positions = row.getArray(8);
        inForce = positions == null
                ? IntStream.rangeClosed(1, microKwh.length).boxed().toList()
                : List.of((Integer[]) positions.getArray());
    }

    /** What {@link #MeterRun(ResultSet)} reads. {@code owner} is the column of the member or the metering point. */
    static String columns(String owner) {
        return "id, community, " + owner + ", channel, extract(epoch from starts_at)::bigint,"
                + " extract(epoch from ends_at)::bigint, micro_kwh, array_positions(superseded_at, null), estimated";
    }

    /** The day in UTC, counted from 1970. All of a run's values start on one. */
    static int dayOf(long time) {
        return (int) Math.max(-1, Math.min(Integer.MAX_VALUE, Math.floorDiv(time, SECONDS_PER_DAY)));
    }

    List<Value> values() {
        List<Value> values = new ArrayList<>(inForce.size());
        for (int position : inForce) {
            long end = start + position * seconds;
            values.add(new Value(id, position, end - seconds, end, microKwh[position - 1], estimated));
        }
        return values;
    }
}
