package org.commonwatt.audit.internal;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** An attempt's tariff, network and communities. */
record LoggedMarket(
        @Nullable LoggedTariff utility,
        @Nullable String rootBus,
        List<LoggedLine> lines,
        List<LoggedCommunity> communities,
        List<LoggedConstraint> constraints) {
    record LoggedTariff(double buyPrice, double sellPrice) {

        static LoggedTariff of(Tariff tariff) {
            return new LoggedTariff(tariff.buyPrice(), tariff.sellPrice());
        }

        Tariff toDomain() {
            return new Tariff(buyPrice, sellPrice);
        }
    }

    record LoggedLine(
            String fromBus,
            String toBus,
            @Nullable Double limitKw,
            @Nullable Double reactance) {

        static LoggedLine of(Line line) {
            return new LoggedLine(line.fromBus(), line.toBus(), line.limitKw(), line.reactance());
        }

        Line toDomain() {
            return new Line(fromBus, toBus, limitKw, reactance);
        }
    }

    record LoggedCommunity(String id, @Nullable String bus, double elasticity) {

        static LoggedCommunity of(Community community) {
            return new LoggedCommunity(community.id(), community.bus(), community.elasticity());
        }

        Community toDomain() {
            return new Community(id, bus, elasticity);
        }
    }

    record LoggedConstraint(String id, Map<String, Double> factors, double limitKw) {

        static LoggedConstraint of(Constraint constraint) {
            return new LoggedConstraint(constraint.id(), constraint.factors(), constraint.limitKw());
        }

        Constraint toDomain() {
            return new Constraint(id, factors, limitKw);
        }
    }

    static LoggedMarket of(Market market) {
        return new LoggedMarket(
                market.utility() == null ? null : LoggedTariff.of(market.utility()),
                market.rootBus(),
                market.lines().stream().map(LoggedLine::of).toList(),
                market.communities().stream().map(LoggedCommunity::of).toList(),
                market.constraints().stream().map(LoggedConstraint::of).toList());
    }

    Market toDomain() {
        return new Market(
                utility == null ? null : utility.toDomain(),
                rootBus,
                lines.stream().map(LoggedLine::toDomain).toList(),
                communities.stream().map(LoggedCommunity::toDomain).toList(),
                constraints.stream().map(LoggedConstraint::toDomain).toList());
    }
}
