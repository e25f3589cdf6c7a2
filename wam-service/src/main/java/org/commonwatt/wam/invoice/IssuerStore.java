package org.commonwatt.wam.invoice;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.commonwatt.wire.Json;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The tables {@code issuer} and {@code community_issuer}. */
@Component
class IssuerStore {
    private static final String SELECT = """
            select i.*, coalesce((select max(serial) + 1 from invoice where issuer = i.id), first_number) as next_number
            from issuer i where id =
            """;

    private final JdbcClient jdbc;

    IssuerStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    Optional<Issuer> find(String id) {
        return jdbc.sql(SELECT + "?").param(id).query(IssuerStore::read).optional();
    }

    Optional<Issuer> ofCommunity(String community) {
        return jdbc.sql(SELECT + "(select issuer from community_issuer where community = ?)")
                .param(community)
                .query(IssuerStore::read)
                .optional();
    }

    /** The communities that have it now, and the one that it was entered for. */
    List<String> communities(String id) {
        return jdbc.sql(
                        "select community from community_issuer where issuer = :id union select founder from issuer where id = :id")
                .param("id", id)
                .query((row, n) -> row.getString(1))
                .list();
    }

    /** Stores an issuer as a community's. Belongs inside a transaction. */
    void save(String community, Issuer issuer) {
        jdbc.sql("""
                insert into issuer (id, founder, details, number_prefix, first_number, payment_days) values (?, ?, ?, ?, ?, ?)
                on conflict (id) do update set details = excluded.details, number_prefix = excluded.number_prefix,
                    first_number = excluded.first_number, payment_days = excluded.payment_days""")
                .params(
                        issuer.id(),
                        community,
                        Json.write(issuer.details()),
                        issuer.numberPrefix(),
                        issuer.firstNumber(),
                        issuer.paymentDays())
                .update();
        jdbc.sql("""
                insert into community_issuer (community, issuer) values (?, ?)
                on conflict (community) do update set issuer = excluded.issuer""").params(community, issuer.id()).update();
    }

    private static Issuer read(ResultSet row, int number) throws SQLException {
        return new Issuer(
                row.getString("id"),
                Json.read(row.getString("details"), PersonalDetails.class),
                row.getString("number_prefix"),
                row.getLong("first_number"),
                row.getLong("next_number"),
                row.getInt("payment_days"));
    }
}
