package org.commonwatt.wam.registry;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Reads the registry. Results are immutable, and cached until the registry's version changes. */
@Service
public class Registry {
    private record Versioned(long version, Enrolment enrolment) {}

    private final JdbcClient jdbc;
    private final MarketRepository market;
    private final CommunityRepository communities;
    private final ProsumerRepository prosumers;
    private volatile @Nullable Rules rules;
    private volatile @Nullable Versioned enrolment;

    Registry(JdbcClient jdbc, MarketRepository market, CommunityRepository communities, ProsumerRepository prosumers) {
        this.jdbc = jdbc;
        this.market = market;
        this.communities = communities;
        this.prosumers = prosumers;
    }

    public long version() {
        return jdbc.sql("select version from market").query(Long.class).single();
    }

    /** Not for use after a write in the same {@link Changes#apply}, which may yet be rolled back. */
    public Rules rules() {
        Rules known = rules;
        if (known == null || known.version() != version()) {
            known = market.only().rules();
            rules = known;
        }
        return known;
    }

    /** Not for use after a write in the same {@link Changes#apply}, which may yet be rolled back. */
    public Enrolment enrolment() {
        // Read before the rows: if a change lands between the two, the next call reads again.
        long version = version();
        Versioned known = enrolment;
        if (known == null || known.version() != version) {
            List<CommunitySpec> specs = communities.findAllByOrderByPosition().stream()
                    .map(CommunityRow::spec)
                    .toList();
            Map<String, List<MemberSpec>> members = prosumers.findAllByOrderByPosition().stream()
                    .collect(Collectors.groupingBy(
                            ProsumerRow::community,
                            Collectors.mapping(ProsumerRow::spec, Collectors.toUnmodifiableList())));
            specs.forEach(community -> members.putIfAbsent(community.id(), List.of()));
            known = new Versioned(version, new Enrolment(specs, Map.copyOf(members)));
            enrolment = known;
        }
        return known.enrolment();
    }

    public boolean hasCommunity(String community) {
        return communities.existsById(community);
    }

    /** One community's members, without reading everyone else's. */
    public List<MemberSpec> membersOf(String community) {
        return prosumers.findByCommunityOrderByPosition(community).stream()
                .map(ProsumerRow::spec)
                .toList();
    }
}
