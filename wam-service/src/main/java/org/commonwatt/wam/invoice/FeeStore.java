package org.commonwatt.wam.invoice;

import java.time.YearMonth;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The table {@code monthly_fee}. */
@Component
class FeeStore {
    private final JdbcClient jdbc;

    FeeStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** By name, and then oldest first. */
    List<MonthlyFee> of(String community) {
        return jdbc.sql("select * from monthly_fee where community = ? order by name, from_month")
                .param(community)
                .query((row, n) -> new MonthlyFee(
                        row.getString("name"),
                        YearMonth.parse(row.getString("from_month")),
                        row.getBigDecimal("amount"),
                        row.getBigDecimal("vat_percent")))
                .list();
    }

    /** Takes the place of whatever its name had from that month on. Belongs inside a transaction. */
    void save(String community, MonthlyFee fee) {
        List<Object> key = List.of(community, fee.name(), fee.from().toString());
        jdbc.sql("delete from monthly_fee where community = ? and name = ? and from_month >= ?")
                .params(key)
                .update();
        jdbc.sql("insert into monthly_fee (community, name, from_month, amount, vat_percent) values (?, ?, ?, ?, ?)")
                .params(key)
                .params(fee.amount(), fee.rate())
                .update();
    }
}
