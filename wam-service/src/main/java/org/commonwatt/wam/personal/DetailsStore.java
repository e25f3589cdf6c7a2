package org.commonwatt.wam.personal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.personal.internal.MemberDetails;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The table {@code member_details}. */
@Component
class DetailsStore implements MemberDetails {
    private static final List<String> COLUMNS =
            List.of("name", "address", "postcode", "city", "country", "email", "iban", "vat_id");
    private static final String ROW = " where community = ? and prosumer = ? and household = ?";
    private static final String UPDATE = COLUMNS.stream()
            .map(column -> column + " = nullif(coalesce(?::text, " + column + "), '')")
            .collect(Collectors.joining(", ", "update member_details set ", ROW));

    private static final String HOUSEHOLDS = """
            select prosumer, household, %s,
                   household = (select max(household) from membership where prosumer = m.prosumer)
                       and exists (select from prosumer p where p.id = m.prosumer and p.community = m.community) as member
            from (select distinct community, prosumer, household from membership
                  where community = :community and (:prosumer::text is null or prosumer = :prosumer)) m
                     left join member_details using (community, prosumer, household)
            order by prosumer collate "C", household""".formatted(String.join(", ", COLUMNS));

    private final JdbcClient jdbc;

    DetailsStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Override
    public PersonalDetails of(String community, String prosumer, int household) {
        return jdbc.sql("select * from member_details" + ROW)
                .params(community, prosumer, household)
                .query((row, n) -> details(row))
                .optional()
                .orElse(PersonalDetails.NONE);
    }

    @Override
    public PersonalDetails clean(PersonalDetails sent, String prefix, List<Fault> faults) {
        return DetailsCheck.clean(sent, prefix, faults);
    }

    @Override
    public List<HouseholdDetails> ofCommunity(String community) {
        return households(community, null);
    }

    /** The households that have held one id in a community, or any id, oldest first. */
    List<HouseholdDetails> households(String community, @Nullable String prosumer) {
        // PostgreSQL refuses text with a NUL character, and no id has one.
        if ((community + prosumer).indexOf(0) >= 0) {
            return List.of();
        }
        return jdbc.sql(HOUSEHOLDS)
                .param("community", community)
                .param("prosumer", prosumer)
                .query((row, n) -> new HouseholdDetails(
                        row.getString("prosumer"), row.getInt("household"), row.getBoolean("member"), details(row)))
                .list();
    }

    /** Changes the fields that are present, and clears those that are empty. Belongs inside a transaction. */
    void change(String community, HouseholdDetails whose, PersonalDetails change) {
        List<Object> key = List.of(community, whose.prosumer(), whose.household());
        jdbc.sql("insert into member_details (community, prosumer, household) values (?, ?, ?) on conflict do nothing")
                .params(key)
                .update();
        jdbc.sql(UPDATE)
                .params(Stream.<@Nullable Object>concat(fields(change), key.stream())
                        .toList())
                .update();
    }

    private static Stream<@Nullable String> fields(PersonalDetails of) {
        return Stream.<@Nullable String>of(
                of.name(), of.address(), of.postcode(), of.city(), of.country(), of.email(), of.iban(), of.vatId());
    }

    private static PersonalDetails details(ResultSet row) throws SQLException {
        return new PersonalDetails(
                row.getString("name"),
                row.getString("address"),
                row.getString("postcode"),
                row.getString("city"),
                row.getString("country"),
                row.getString("email"),
                row.getString("iban"),
                row.getString("vat_id"));
    }
}
