package org.commonwatt.wam.settlement;

import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import javax.sql.DataSource;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Adds up the ledger. Each statement is read from one snapshot, so its parts agree. */
@Service
@Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
class Statements {
    private final JdbcClient jdbc;
    private final Registry registry;

    Statements(DataSource database, Registry registry) {
        // Rows come in batches, so a year of a large community is never in memory at once.
        JdbcTemplate streaming = new JdbcTemplate(database);
        streaming.setFetchSize(2000);
        this.jdbc = JdbcClient.create(streaming);
        this.registry = registry;
    }

    /** {@code label} names the line that an interval, by its start on the market's clock, belongs to. */
    Statement ofMember(String community, String prosumer, Period period, DateTimeFormatter label) {
        DateTimeFormatter local = label.withZone(registry.rules().profile().zone());
        List<StatementLine> lines = lines(
                period.bind(jdbc.sql(
                                "select * from member_settlement where community = :community and prosumer = :prosumer and "
                                        + Period.SQL + " order by interval_start"))
                        .param("community", community)
                        .param("prosumer", prosumer),
                new LinkedHashMap<>(),
                one -> local.format(one.start()));
        if (lines.isEmpty()
                && registry.membersOf(community).stream()
                        .noneMatch(member -> member.id().equals(prosumer))
                && !jdbc.sql("select exists (select from posting where community = ? and prosumer = ?)")
                        .params(community, prosumer)
                        .query(Boolean.class)
                        .single()) {
            throw RefusedException.notFound("member '" + prosumer + "' in community '" + community + "'");
        }
        return statement(community, prosumer, period, lines, null);
    }

    Statement ofCommunity(String community, Period period) {
        List<StatementLine> lines = lines(
                period.bind(jdbc.sql("select * from member_settlement where community = :community and " + Period.SQL))
                        .param("community", community),
                new TreeMap<>(),
                MemberInterval::prosumer);
        if (lines.isEmpty() && !registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        Statement.OperatorAccount operator = period.bind(jdbc.sql("""
                select coalesce(sum(amount) filter (where item = 'wide-area'), 0), coalesce(sum(amount) filter (where item = 'sharing'), 0),
                       coalesce(sum(amount) filter (where item = 'payback'), 0), coalesce(sum(amount), 0)
                from posting join clearing on id = clearing_id where community = :community and prosumer is null and
                """ + Period.SQL))
                .param("community", community)
                .query((row, n) -> new Statement.OperatorAccount(
                        row.getBigDecimal(1), row.getBigDecimal(2), row.getBigDecimal(3), row.getBigDecimal(4)))
                .single();
        return statement(community, null, period, lines, operator);
    }

    private static List<StatementLine> lines(
            JdbcClient.StatementSpec query,
            Map<String, StatementLine> byLabel,
            Function<MemberInterval, String> label) {
        query.query((RowCallbackHandler) row -> {
            MemberInterval one = MemberInterval.read(row);
            StatementLine line = StatementLine.of(label.apply(one), one);
            byLabel.merge(line.label(), line, StatementLine::plus);
        });
        return List.copyOf(byLabel.values());
    }

    private Statement statement(
            String community,
            @Nullable String prosumer,
            Period period,
            List<StatementLine> lines,
            Statement.@Nullable OperatorAccount operator) {
        Profile profile = registry.rules().profile();
        Coverage coverage = Coverage.of(jdbc, period);
        StatementLine totals = lines.stream()
                .reduce(StatementLine.empty(Objects.requireNonNullElse(prosumer, community)), StatementLine::plus);
        return new Statement(
                community,
                prosumer,
                period.from(),
                period.to(),
                Objects.requireNonNullElse(coverage.currency(), profile.currency()),
                profile.zone(),
                totals.missingReadings() == 0 && coverage.unsettled() == 0,
                coverage.unsettled(),
                coverage.uncleared(),
                totals,
                lines,
                operator);
    }
}
