package org.commonwatt.wam.personal;

import java.util.Map;
import java.util.Set;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.HeldRows;
import org.commonwatt.wire.Json;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Who a household is, and on what terms it takes part. */
@Component
@Order(0)
class HeldInRegistry implements HeldData {
    private static final String OWN =
            " where community = :community and prosumer = :prosumer and household = :household";

    /** The part of a dated row that is this household's. An open end is left out. */
    private static final String DATES = "nullif(greatest(valid_from, :from), 'epoch') as start,"
            + " nullif(least(valid_to, :to), '9999-01-01Z') as end";

    /** Prices change on whole seconds, so the next household's can begin a fraction before it joined. */
    private static final String OWN_DATES =
            " and valid_to > :from and valid_from < date_trunc('second', :to::timestamptz) order by valid_from";

    private final JdbcClient jdbc;

    HeldInRegistry(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Override
    public Set<String> tables() {
        return Set.of(
                "member_details",
                "membership",
                "prosumer",
                "former_member",
                "member_tariff",
                "tax",
                "api_key",
                "standing_bid");
    }

    @Override
    public void export(Caller caller, Whose whose, Sink out) {
        HeldRows rows = new HeldRows(jdbc, whose);
        rows.section(
                "details",
                "select name, address, postcode, city, country, email, iban, vat_id from member_details" + OWN,
                out);
        rows.section("joinings", "select joined_at from membership" + OWN + " order by id", out);
        rows.section("membership", """
                select max_share_kw, null::timestamptz as left_at, true as member from prosumer where id = :prosumer and :member
                union all select max_share_kw, left_at, false from former_member
                where community = :community and prosumer = :prosumer and left_at > :from and left_at <= :to""", out);
        rows.section(
                "tariffs",
                "select tariff, " + DATES + " from member_tariff where prosumer = :prosumer" + OWN_DATES,
                out);
        rows.section(
                "vatRegistrations",
                "select percent, " + DATES + " from tax where :prosumer = any(sellers)" + OWN_DATES,
                out);
        rows.section("keys", """
                select id, lower(role) as role, label, created_at, revoked_at from api_key
                where :prosumer = any(prosumers) and :community = any(communities) and created_at between :from and :to
                order by id""", out);
        out.section("standingBids");
        for (Map<String, Object> bid : HeldRows.items(rows.sql("""
                select starts_at as start, ends_at as end, curve from standing_bid
                where prosumer = :prosumer and :member order by starts_at"""))) {
            bid.put("curve", Json.read(String.valueOf(bid.get("curve")), SupplyCurve.class));
            out.add(bid);
        }
    }

    @Override
    public Map<String, Integer> erase(Whose whose) {
        return Map.of(
                "details",
                new HeldRows(jdbc, whose)
                        .sql("delete from member_details" + OWN)
                        .update());
    }
}
