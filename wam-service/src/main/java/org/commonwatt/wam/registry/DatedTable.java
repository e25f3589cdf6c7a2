package org.commonwatt.wam.registry;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.RowMapper;

/**
 * A table with a {@link Timeline} for each value of its {@code key} column.
 *
 * @param columns those that hold a value, in the order of {@code cells}
 */
record DatedTable<T>(String table, String key, List<String> columns, RowMapper<T> value, Function<T, List<?>> cells) {

    /** In the order of the keys, whatever the database's locale. */
    Map<String, Timeline<T>> read(JdbcTemplate jdbc) {
        Map<String, List<Dated<T>>> spans = new LinkedHashMap<>();
        RowCallbackHandler add = row -> spans.computeIfAbsent(row.getString(key), name -> new ArrayList<>())
                .add(new Dated<>(
                        row.getObject("valid_from", OffsetDateTime.class).toInstant(),
                        row.getObject("valid_to", OffsetDateTime.class).toInstant(),
                        value.mapRow(row, 0)));
        jdbc.query("select * from " + table + " order by " + key + " collate \"C\"", add);
        Map<String, Timeline<T>> timelines = new LinkedHashMap<>();
        spans.forEach((name, own) -> timelines.put(name, new Timeline<>(own)));
        return Collections.unmodifiableMap(timelines);
    }

    /** Writes only the rows that differ. */
    void write(JdbcTemplate jdbc, String name, Timeline<T> before, Timeline<T> after) {
        List<Dated<T>> gone = before.notIn(after);
        List<Dated<T>> added = after.notIn(before);
        jdbc.batchUpdate(
                "delete from " + table + " where " + key + " = ? and valid_from = ?",
                gone.stream()
                        .map(span -> new Object[] {name, utc(span.start())})
                        .toList());
        jdbc.batchUpdate(
                "insert into " + table + " (" + key + ", valid_from, valid_to, " + String.join(", ", columns)
                        + ") values (?, ?, ?" + ", ?".repeat(columns.size()) + ")",
                added.stream().map(span -> row(name, span)).toList());
    }

    private Object[] row(String name, Dated<T> span) {
        List<Object> row = new ArrayList<>(List.of(name, utc(span.start()), utc(span.end())));
        row.addAll(cells.apply(span.value()));
        return row.toArray();
    }

    private static OffsetDateTime utc(Instant time) {
        return time.atOffset(ZoneOffset.UTC);
    }
}
