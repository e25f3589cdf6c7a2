package org.commonwatt.cli.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.internal.LogFormat;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Exports that release 0.1.0 made of one small market, cleared over HTTP under different rules. */
class StoredExportsTest {
    private static final Path STORED = Path.of("src/test/resources/stored/0.1.0-exports");
    private static final Map<Entries.Type, Class<?>> BODIES = Map.of(
            Entries.Type.CHANGE, Entries.Change.class,
            Entries.Type.OPENED, Entries.Opened.class,
            Entries.Type.INPUT, Entries.Input.class,
            Entries.Type.ROUND, Round.class,
            Entries.Type.AWARDS, Entries.Awards.class,
            Entries.Type.OUTCOME, Entries.Result.class,
            Entries.Type.SIGNATURE, SignedOutcome.class);

    @ParameterizedTest
    @CsvSource({
        "meshed,cleared",
        "constraints,cleared",
        "no-utility,cleared",
        "exclusions,cleared",
        "paper,cleared",
        "infeasible,infeasible"
    })
    void eachVerifies(String name, String status) {
        StringWriter said = new StringWriter();
        int code = Commonwatt.run(
                new PrintWriter(said),
                new PrintWriter(said),
                "audit",
                "verify",
                file(name).toString(),
                "--public-key",
                STORED.resolve("market.pub").toString());
        assertThat(code).as("%s", said).isZero();
        assertThat(said.toString()).contains("Clearings  1 " + status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"meshed", "constraints", "no-utility", "exclusions", "paper", "infeasible"})
    void todaysRecordsHaveTheSameBytesButForTheVersion(String name) throws IOException {
        for (Entry entry : LoggedClearing.entries(file(name))) {
            AuditRecord<JsonNode> old = entry.record();
            if (old.type() != Entries.Type.CHANGE) {
                Object body = entry.body(BODIES.get(old.type()));
                assertThat(LogFormat.write(
                                new AuditRecord<>(old.seq(), old.prev(), old.at(), old.type(), old.clearing(), body)))
                        .isEqualTo(entry.text()
                                .replace(
                                        "\"attempt\":1,\"currency\"",
                                        "\"attempt\":1,\"mechanismVersion\":1,\"currency\""));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"meshed", "constraints", "no-utility", "exclusions", "paper"})
    void aPricePickedByHandFailsInEveryRoundThoughAllIsSignedAgain(String name) throws IOException {
        LoggedClearing honest = LoggedClearing.read(file(name));
        assertThat(honest.rounds()).hasSizeGreaterThan(1);
        for (Round round : honest.rounds()) {
            assertThat(honest.withPriceRaised(round.number(), 0).verify().outcomes())
                    .containsKey(Status.CLEARED);
            for (double by : new double[] {0.01, -1e-5}) {
                assertThatThrownBy(honest.withPriceRaised(round.number(), by)::verify)
                        .hasMessageContaining("line " + (round.number() + 2) + ",")
                        .hasMessageContaining("its prices are not those of the mechanism");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"meshed", "constraints", "no-utility", "exclusions", "paper"})
    void aMarketThatWasOnItsWayCannotBeCalledOff(String name) throws IOException {
        LoggedClearing honest = LoggedClearing.read(file(name));
        for (Status status : List.of(Status.INFEASIBLE, Status.NOT_CONVERGED)) {
            for (int rounds : new int[] {0, 1, honest.rounds().size()}) {
                assertThatThrownBy(honest.endedAs(status, rounds)::verify)
                        .hasMessageContaining("do not end the clearing as " + status);
            }
        }
    }

    @Test
    void aStartMustComeFromAnOutcome() throws IOException {
        LoggedClearing warm = LoggedClearing.read(file("no-utility"));
        assertThatThrownBy(() -> warm.verify(UnaryOperator.identity(), 1))
                .hasMessageContaining("its starting prices are not those of the outcome before it");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"mechanismVersion\":2,\"charges\":[]|version 2 of the mechanism, and this program knows versions up to 1",
                "\"mechanismVersion\":0|is no version",
                "\"mechanismVersion\":\"1\"|is no version",
                "\"mechanismVersion\":1,\"charges\":[]|malformed at charges"
            })
    void anUnknownVersionOrFieldIsRefused(String fields, String message) throws IOException {
        LoggedClearing honest = LoggedClearing.read(file("meshed"));
        assertThatThrownBy(() -> honest.verify(text -> text.replace("\"mechanismVersion\":1", fields), 2))
                .hasMessageContaining(message);
    }

    private static Path file(String name) {
        return STORED.resolve(name + ".jsonl");
    }

    @Test
    void anIntervalIsOpenedAgainOnlyAfterItsClearingIsVoided() throws IOException {
        LoggedClearing honest = LoggedClearing.read(file("meshed"));
        Object again = new Entries.Opened(LoggedClearing.INTERVAL, LoggedClearing.INTERVAL.start(), 1L);

        assertThat(honest.verify(text -> text, 2, List.of(voiding(1), again)).outcomes())
                .containsKey(Status.CLEARED);
        for (List<Object> after : List.of(List.of(again), List.of(voiding(1), again, again))) {
            assertThatThrownBy(() -> honest.verify(text -> text, 2, after))
                    .hasMessageContaining("its interval has a clearing already");
        }
        for (List<Object> after : List.of(List.of(voiding(1), voiding(1)), List.of(voiding(1), again, voiding(2)))) {
            assertThatThrownBy(() -> honest.verify(text -> text, 2, after))
                    .hasMessageContaining("has no outcome or is void already");
        }
    }

    private static Object voiding(long clearing) {
        return new Entries.Change(1L, "void", Map.of("clearings", List.of(clearing), "reason", "a slip"));
    }
}
