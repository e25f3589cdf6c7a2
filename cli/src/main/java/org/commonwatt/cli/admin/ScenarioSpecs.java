package org.commonwatt.cli.admin;

import java.time.Instant;
import java.util.List;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.internal.NamedTariff;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
import org.commonwatt.wam.registry.ChargeSpec;
import org.commonwatt.wam.registry.TariffSpec;
import org.commonwatt.wam.registry.VatSpec;

/** A scenario's named tariffs, charges and VAT, as the WAM takes them. */
final class ScenarioSpecs {
    private ScenarioSpecs() {}

    /** A scenario's prices are whole, so to {@code replace} is also to drop stored markups and periods. */
    static List<TariffSpec> tariffs(ScenarioPrices prices, boolean replace) {
        Double markup = replace ? Double.valueOf(0) : null;
        return prices.tariffs().entrySet().stream()
                .map(tariff -> new TariffSpec(
                        tariff.getKey(),
                        replace ? Instant.EPOCH : null,
                        null,
                        markup,
                        markup,
                        tariff.getValue().steps().stream().map(TariffSet::price).toList()))
                .toList();
    }

    static List<ChargeSpec> charges(ScenarioPrices prices) {
        return prices.charges().stream()
                .map(one -> new ChargeSpec(
                        one.charge().name(),
                        ChargeSpec.Energy.valueOf(one.charge().on().name()),
                        one.charge().perKwh(),
                        one.charge().recipient(),
                        one.from(),
                        one.to()))
                .toList();
    }

    static List<VatSpec> vat(ScenarioPrices prices) {
        return prices.vat().stream()
                .map(one -> new VatSpec(
                        one.vat().percent(),
                        List.copyOf(one.vat().charges()),
                        List.copyOf(one.vat().sellers()),
                        one.from(),
                        one.to()))
                .toList();
    }

    /** Where each of those came from. */
    static Places places(ScenarioPrices prices) {
        Places places = new Places();
        List<NamedTariff> tariffs = List.copyOf(prices.tariffs().values());
        for (int k = 0; k < tariffs.size(); k++) {
            NamedTariff tariff = tariffs.get(k);
            places.put("tariffs[" + k + "]", tariff.placeOf(tariff.steps().get(0)));
            for (int j = 0; j < tariff.steps().size(); j++) {
                places.put(
                        "tariffs[" + k + "].prices[" + j + "]",
                        tariff.placeOf(tariff.steps().get(j)));
            }
        }
        for (int k = 0; k < prices.charges().size(); k++) {
            places.put("charges[" + k + "]", prices.charges().get(k).place());
        }
        for (int k = 0; k < prices.vat().size(); k++) {
            places.put("vat[" + k + "]", prices.vat().get(k).place());
        }
        return places;
    }
}
