package org.commonwatt.wam.clearing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.audit.Sha256;
import org.commonwatt.market.Line;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.wire.Json;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Writes what lists and series read of a cleared outcome, in that outcome's transaction. */
final class OutcomeIndex {
    private OutcomeIndex() {}

    static void write(JdbcClient jdbc, Clearing clearing, List<Line> lines, Outcome outcome) {
        double soldKw = outcome.shares().stream()
                .flatMapToDouble(shares -> Arrays.stream(shares.sharedKw()))
                .filter(kw -> kw > 0)
                .sum();
        // A community in which nobody trades has a price, but not one that anyone pays.
        List<Double> prices = IntStream.range(0, outcome.shares().size())
                .filter(i -> !outcome.shares().get(i).prosumers().isEmpty())
                .mapToObj(i -> outcome.communities().get(i).sharingPrice())
                .sorted()
                .toList();
        double[] congestion = outcome.prices().congestionPrices();
        jdbc.sql("""
                insert into outcome_totals (clearing_id, shared_kwh, min_sharing_price, max_sharing_price,
                    congested)
                values (?, ?, ?, ?, ?)""")
                .params(Arrays.asList(
                        clearing.id(),
                        soldKw * clearing.interval().hours(),
                        prices.isEmpty() ? null : prices.get(0),
                        prices.isEmpty() ? null : prices.get(prices.size() - 1),
                        Arrays.stream(congestion).filter(price -> price != 0).count()))
                .update();

        String[] from = lines.stream().map(Line::fromBus).toArray(String[]::new);
        String[] to = lines.stream().map(Line::toBus).toArray(String[]::new);
        String hash = Sha256.hex(Json.write(List.of(from, to)));
        jdbc.sql("insert into line_set (hash, from_bus, to_bus) values (?, ?, ?) on conflict do nothing")
                .params(hash, from, to)
                .update();
        jdbc.sql("""
                insert into outcome_lines (clearing_id, line_set, flows_kw, congestion_prices, limits_kw)
                values (?, ?, ?, ?, ?)""")
                .params(
                        clearing.id(),
                        hash,
                        Arrays.copyOf(outcome.flowsKw(), lines.size()),
                        Arrays.copyOf(congestion, lines.size()),
                        lines.stream().map(Line::limitKw).toArray(Double[]::new))
                .update();
    }
}
