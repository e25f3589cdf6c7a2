package org.commonwatt.cli.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.internal.LogFormat;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.Billing;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.MeterClearing;
import org.commonwatt.billing.internal.RandomInterval;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;

class SettlementCheckTest {
    private static final long CLEARING = 7;
    private static final BillingInput TRADING = firstThatTrades();

    @ParameterizedTest
    @EnumSource(names = {"BALANCED", "METERED", "ALLOCATED"})
    void everyHonestRecordPassesAndReadsBackWhole(Basis basis) {
        for (int seed = 0; seed < 100; seed++) {
            RandomInterval interval = new RandomInterval(seed);
            BillingInput input = (seed % 4 == 1 ? interval.withVat() : interval).input(basis, seed % 3 > 0);
            SettlementRecord record = record(input, UnaryOperator.identity());
            SettlementCheck check = after(input);
            Entry entry = entry(record, UnaryOperator.identity());

            check.check(entry, 1);

            assertThat(check.checked()).isOne();
            assertThat(Json.write(entry.body(SettlementRecord.class)))
                    .as("seed " + seed)
                    .isEqualTo(Json.write(record));
        }
    }

    @Test
    void aPricePickedByHandFails() {
        MeterClearing clearing = new MeterClearing(TRADING);
        MeterClearing.Solution honest = clearing.solve();
        MeterClearing.Solution raised = new MeterClearing.Solution(
                honest.toleranceKw(),
                honest.rounds(),
                new Prices(
                        honest.prices().balancePrice() + 0.01, honest.prices().congestionPrices()),
                Arrays.stream(honest.sharingPrices()).map(price -> price + 0.01).toArray());
        SettlementRecord record = record(TRADING, any -> raised);

        assertThatThrownBy(() -> after(TRADING).check(entry(record, UnaryOperator.identity()), 1))
                .isInstanceOf(AuditFailure.class)
                .hasMessageContaining("its prices miss clearing its readings");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(\"sharedKwh\":\\[)[-.\\d]+ | $199 | at these prices, not 99",
                "(\"sharedKwh\":\\[)[-.\\d]+ | $10,0 | lists differ in length",
                "(\"sharedKwh\":\\[)[-.\\d]+ | $11e999999 | at most six places",
                "(\"sharedKw\":\\[)[-.\\dE]+ | $199 | not those of clearing 7",
                "(\"importKwh\":\\[)[^,\\]]+ | $1Infinity | importKwh[0]: must be a finite number",
                "(\"tariff\":\\[)\\d | $19 | there is no tariff 9",
                "\"clearing\":7 | \"clearing\":8 | not those of clearing 8",
                "\"mechanismVersion\":1 | \"mechanismVersion\":99 | needs a newer release",
                "(\"solution\":.\"toleranceKw\":)[^,]+ | $15 | its tolerance is wider"
            })
    void aChangedRecordFails(String pattern, String replacement, String message) {
        Entry entry = entry(record(TRADING, UnaryOperator.identity()), text -> text.replaceFirst(pattern, replacement));

        assertThatThrownBy(() -> after(TRADING).check(entry, 1))
                .isInstanceOf(AuditFailure.class)
                .hasMessageContaining(message);
    }

    /** Its clearing lies before the export, so no earlier record contradicts the award. */
    @ParameterizedTest
    @ValueSource(strings = {"Infinity", "-Infinity", "NaN"})
    void anAwardThatIsNoNumberFails(String award) {
        Entry entry = entry(
                record(TRADING, UnaryOperator.identity()),
                text -> text.replaceFirst("(\"sharedKw\":\\[)[-.\\dE]+", "$1" + award));

        assertThatThrownBy(() -> new SettlementCheck().check(entry, CLEARING + 1))
                .isInstanceOf(AuditFailure.class)
                .hasMessageContaining("a power or a price is " + award);
    }

    @Test
    void aRecordWhoseVatWasNotInItsBidsFails() {
        BillingInput input = firstWithABuyerAtItsLimit();
        SettlementRecord record = record(input, UnaryOperator.identity());
        assertThat(entry(record, text -> text).text()).doesNotContain("vat");

        Map.of("27.0", "its prices miss clearing its readings", "-5.0", "must be a percentage")
                .forEach((percent, message) -> {
                    String vat = "\"vat\":{\"percent\":" + percent + ",\"charges\":[],\"sellers\":[]},";
                    Entry entry = entry(record, text -> text.replace("\"basis\":", vat + "\"basis\":"));

                    assertThatThrownBy(() -> after(input).check(entry, 1))
                            .isInstanceOf(AuditFailure.class)
                            .hasMessageContaining(message);
                });
    }

    /** One who buys at a positive price, and only part of what it lacks, so that any VAT would change its share. */
    private static BillingInput firstWithABuyerAtItsLimit() {
        for (int seed = 0; ; seed++) {
            BillingInput input = new RandomInterval(seed).input(Basis.METERED, false);
            if (input.rule().charges().isEmpty()
                    && Billing.of(input).communities().stream()
                            .flatMap(community -> community.members().stream())
                            .anyMatch(one -> one.bought().doubleValue() < -0.05
                                    && one.utility().doubleValue() < -0.05)) {
                return input;
            }
        }
    }

    private static BillingInput firstThatTrades() {
        for (int seed = 0; ; seed++) {
            BillingInput input = new RandomInterval(seed).input(Basis.METERED, true);
            if (Billing.of(input).sharedKwh().stream()
                            .flatMap(List::stream)
                            .filter(kwh -> kwh.signum() != 0)
                            .count()
                    > 10) {
                return input;
            }
        }
    }

    private static SettlementRecord record(BillingInput input, UnaryOperator<MeterClearing.Solution> change) {
        MeterClearing.Solution solution = change.apply(new MeterClearing(input).solve());
        return SettlementRecord.of(input, input.live() == null ? null : CLEARING, "EUR", solution, Billing.of(input));
    }

    private static SettlementCheck after(BillingInput input) {
        List<CommunityAwards> awards = new ArrayList<>();
        for (int i = 0; input.live() != null && i < input.members().size(); i++) {
            awards.add(new CommunityAwards(
                    input.market().communities().get(i).id(),
                    input.live().communities().get(i).sharingPrice(),
                    input.members().get(i).stream().map(BilledMember::id).toList(),
                    input.live().sharedKw().get(i),
                    "salt"));
        }
        SettlementCheck check = new SettlementCheck();
        check.awarded(CLEARING, input.interval(), awards);
        return check;
    }

    private static Entry entry(SettlementRecord record, UnaryOperator<String> edit) {
        String text = edit.apply(
                LogFormat.write(new AuditRecord<>(2, "", Instant.EPOCH, Entries.Type.SETTLEMENT, null, record)));
        return new Entry(1, "", text, Json.mapper().readValue(text, new TypeReference<AuditRecord<JsonNode>>() {}));
    }
}
