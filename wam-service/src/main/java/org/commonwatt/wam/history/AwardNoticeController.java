package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.nodes.Nodes;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.AwardQuery;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Gives an agent, through its node, the outcomes that it missed, with the same proofs as it would have had. */
@RestController
@Tag(name = "Nodes")
class AwardNoticeController {
    private static final int PAGE = 20;

    private final JdbcClient jdbc;
    private final AuditLog log;
    private final Nodes nodes;

    private record Finished(
            long clearing, long recordSeq, @Nullable Tariff utility) {}

    AwardNoticeController(JdbcClient jdbc, AuditLog log, Nodes nodes) {
        this.nodes = nodes;
        this.jdbc = jdbc;
        this.log = log;
    }

    @Operation(summary = "Outcomes after a clearing, oldest first, with the awards and proofs of some members")
    @Allowed(value = Role.NODE, operator = false)
    @PostMapping(NodeMessages.AWARDS)
    AwardPage missedAwards(@AuthenticationPrincipal Caller caller, @RequestBody AwardQuery query) {
        caller.require(query.community());
        if (!nodes.approves(caller.key())) {
            throw RefusedException.forbidden("This key has no approved node.");
        }
        List<Finished> found = jdbc.sql(
                        "select clearing_id, record_seq, buy_price, sell_price from outcome where clearing_id > ? and attempt > 0 order by clearing_id limit ?")
                .params(query.after(), PAGE + 1)
                .query((row, n) -> new Finished(
                        row.getLong(1),
                        row.getLong(2),
                        row.getObject(3) == null ? null : new Tariff(row.getDouble(3), row.getDouble(4))))
                .list();
        Set<String> prosumers = new LinkedHashSet<>(query.prosumers());
        List<AwardNotice> notices = found.stream()
                .limit(PAGE)
                .map(outcome -> part(outcome, query.community())
                        .notices(log.body(outcome.recordSeq() + 1, SignedOutcome.class))
                        .apply(prosumers))
                .toList();
        return new AwardPage(notices, found.size() > PAGE ? found.get(PAGE - 1).clearing() : null);
    }

    private CommunityOutcome part(Finished outcome, String community) {
        List<Exclusion> exclusions = jdbc.sql(
                        "select * from exclusion where clearing_id = ? and community = ? order by position")
                .params(outcome.clearing(), community)
                .query((row, n) -> new Exclusion(
                        community,
                        row.getString("prosumer"),
                        Json.mapper().convertValue(row.getString("reason"), Exclusion.Reason.class),
                        row.getString("detail"),
                        row.getBoolean("standing_bid")))
                .list();
        MerkleTree tree = new MerkleTree(
                jdbc.sql("select awards_root from community_outcome where clearing_id = ? order by position")
                        .param(outcome.clearing())
                        .query((row, n) -> row.getString(1))
                        .list());
        return jdbc.sql("select * from community_outcome where clearing_id = ? and community = ?")
                .params(outcome.clearing(), community)
                .query((row, n) -> new CommunityOutcome(
                        community, outcome.utility(), awards(row), tree.proof(row.getInt("position")), exclusions))
                .optional()
                .orElse(new CommunityOutcome(community, outcome.utility(), null, List.of(), exclusions));
    }

    private static CommunityAwards awards(ResultSet row) throws SQLException {
        double[] sharedKw = Arrays.stream((Double[]) row.getArray("shared_kw").getArray())
                .mapToDouble(Double::doubleValue)
                .toArray();
        return new CommunityAwards(
                row.getString("community"),
                row.getDouble("sharing_price"),
                List.of((String[]) row.getArray("prosumers").getArray()),
                sharedKw,
                row.getString("salt"));
    }
}
