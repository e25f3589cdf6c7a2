package org.commonwatt.wam.settlement;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads and writes the rules of settlement. */
@Component
class RuleStore {
    /** The columns of a {@link BasisRule}, here and in {@code billed_interval}. */
    static final String COLUMNS = "basis, shortfall_price, surplus_price, import_price, export_price";

    private final JdbcClient jdbc;

    RuleStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    static BasisRule read(ResultSet row, @Nullable Instant from) throws SQLException {
        return new BasisRule(
                Basis.valueOf(row.getString("basis")),
                from,
                row.getObject("shortfall_price", Double.class),
                row.getObject("surplus_price", Double.class),
                row.getObject("import_price", Double.class),
                row.getObject("export_price", Double.class));
    }

    static List<@Nullable Object> values(BasisRule rule) {
        return Arrays.<@Nullable Object>asList(
                rule.basis().name(),
                rule.shortfallPrice(),
                rule.surplusPrice(),
                rule.importPrice(),
                rule.exportPrice());
    }

    /** The rules that hold for some time, oldest first. The first holds from the beginning. */
    List<BasisRule> bases() {
        List<BasisRule> rules = new ArrayList<>(List.of(BasisRule.INITIAL));
        jdbc.sql("select * from basis_rule order by id").query(row -> {
            Instant start = row.getTimestamp("valid_from").toInstant();
            rules.removeIf(earlier -> !earlier.start().isBefore(start));
            rules.add(read(row, start.equals(Instant.EPOCH) ? null : start));
        });
        return rules;
    }

    /** The bases of the rules that hold at some time in a period. */
    Set<Basis> basesDuring(Period period) {
        Set<Basis> found = EnumSet.noneOf(Basis.class);
        for (BasisRule rule : bases()) {
            if (period.from() != null && !rule.start().isAfter(period.from())) {
                found.clear();
            }
            if (found.isEmpty() || period.to() == null || rule.start().isBefore(period.to())) {
                found.add(rule.basis());
            }
        }
        return found;
    }

    /** False in a market that has only ever billed awards. */
    boolean usesMeters() {
        return jdbc.sql("select exists (select from basis_rule where basis <> 'AWARDED')")
                .query(Boolean.class)
                .single();
    }

    void save(BasisRule rule) {
        jdbc.sql("insert into basis_rule (" + COLUMNS + ", valid_from) values (?, ?, ?, ?, ?, ?)")
                .params(values(rule))
                .param(rule.start().atOffset(ZoneOffset.UTC))
                .update();
    }

    /** The rule for a clearing: the last that was set before it was opened. */
    PaybackRule paybackFor(long clearing) {
        return jdbc.sql("select margin, rent from payback_rule where from_clearing <= ? order by id desc limit 1")
                .param(clearing)
                .query((row, n) -> new PaybackRule(
                        PaybackRule.Use.valueOf(row.getString(1)), PaybackRule.Use.valueOf(row.getString(2))))
                .optional()
                .orElse(PaybackRule.INITIAL);
    }

    PaybackRule payback() {
        return paybackFor(Long.MAX_VALUE);
    }

    /** Sets the rule for every clearing that is opened from now on. */
    void save(PaybackRule rule) {
        jdbc.sql(
                        "insert into payback_rule (from_clearing, margin, rent) select coalesce(max(id), 0) + 1, ?, ? from clearing")
                .params(rule.margin().name(), rule.rent().name())
                .update();
    }
}
