package org.commonwatt.wam.personal.internal;

import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.JdbcUtils;

/** Runs SQL about one household. The components of {@link HeldData.Whose} are its parameters. */
public record HeldRows(JdbcClient jdbc, HeldData.Whose whose) {
    private static final long STRETCH_SECONDS = Duration.ofDays(28).toSeconds();

    public JdbcClient.StatementSpec sql(String text) {
        return jdbc.sql(text)
                .param("community", whose.community())
                .param("prosumer", whose.prosumer())
                .param("household", whose.household())
                .param("member", whose.member())
                .param("last", whose.last())
                .param("from", whose.from().atOffset(ZoneOffset.UTC))
                .param("to", whose.to().atOffset(ZoneOffset.UTC))
                .param("afterClearing", whose.afterClearing())
                .param("lastClearing", whose.lastClearing());
    }

    /** A section of the rows of a query that has few. */
    public void section(String name, String query, HeldData.Sink out) {
        out.section(name);
        items(sql(query)).forEach(out::add);
    }

    /** The stretches of four weeks, from a midnight in UTC, in which a column of times has values. To read in parts. */
    public List<Interval> stretches(String column, String source) {
        return sql("select distinct floor(extract(epoch from " + column + ") / :seconds)::bigint * :seconds from "
                        + source + " order by 1")
                .param("seconds", STRETCH_SECONDS)
                .query((row, n) -> new Interval(
                        Instant.ofEpochSecond(row.getLong(1)), Instant.ofEpochSecond(row.getLong(1) + STRETCH_SECONDS)))
                .list();
    }

    /** Each row as the API writes an object: fields in camel case, times in UTC, and no nulls. */
    public static List<Map<String, Object>> items(JdbcClient.StatementSpec query) {
        return query.query().listOfRows().stream()
                .map(row -> {
                    Map<String, Object> item = new LinkedHashMap<>();
                    row.forEach((column, value) -> {
                        if (value != null) {
                            item.put(
                                    JdbcUtils.convertUnderscoreNameToPropertyName(column),
                                    value instanceof Timestamp time ? time.toInstant() : value);
                        }
                    });
                    return item;
                })
                .toList();
    }
}
