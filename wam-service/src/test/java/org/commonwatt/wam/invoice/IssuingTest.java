package org.commonwatt.wam.invoice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionTemplate;

class IssuingTest extends InvoicedMarket {
    private long nextNumber() {
        return operator.get("/communities/east/issuer").get("nextNumber").asLong();
    }

    private static String number(long serial) {
        return String.format(Locale.ROOT, "P/%06d", serial);
    }

    private void sql(String statement) {
        market.sql().sql(statement).update();
    }

    private Map<String, byte[]> zip(String community, YearMonth month) throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        try (var zip =
                new ZipInputStream(new ByteArrayInputStream(download(operator, path(community, month) + "/zip")))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                files.put(entry.getName(), zip.readAllBytes());
            }
        }
        return files;
    }

    @Test
    void anIssuedInvoiceNeverChanges() throws IOException {
        YearMonth month = tradedMonth();
        long next = nextNumber();
        assertThat(zip("east", month)).containsOnlyKeys("draft_" + month + "_ann.pdf", "invoices.csv");

        Invoice ann = issue("east", month).get(0);
        Map<String, byte[]> files = zip("east", month);

        assertThat(ann.number()).isEqualTo(number(next));
        assertThat(ann.kind()).isEqualTo(Invoice.Kind.CREDIT_NOTE);
        assertThat(new String(files.get("invoices.csv"), StandardCharsets.UTF_8))
                .startsWith("prosumer,")
                .contains(",EUR,0.12,0.00,0.12,0.00,0.02," + ann.file());
        operator.send("PUT", member("east", "ann") + "/details", Map.of("name", "Another Name"));
        assertThat(issue("east", month)).containsExactly(ann);
        assertThat(zip("east", month).get(ann.file()))
                .startsWith('%', 'P', 'D', 'F')
                .isEqualTo(files.get(ann.file()));
        assertThat(operator.get(member("east", "ann") + "/personal-data").at("/communities/0/invoices"))
                .map(exported -> exported.get("number").asString())
                .contains(ann.number());
        assertThat(nextNumber()).isEqualTo(next + 1);
        for (String change :
                List.of("update invoice set pdf = ''", "delete from invoice_line", "delete from invoiced_month")) {
            assertThatThrownBy(() -> sql(change)).hasStackTraceContaining("append-only");
        }
        assertThatThrownBy(() -> sql("""
                insert into invoice (issuer, serial, community, month, prosumer, household, content, pdf)
                select issuer, serial + 2, community, month, 'x', 1, content, pdf from invoice order by serial desc limit 1""")).hasStackTraceContaining("does not follow");
        assertThat(operator.text("/audit"))
                .contains("issue-invoices", "save-issuer")
                .doesNotContain("Süd", "Łódź", "Weg 1", "AT6119");
    }

    @Test
    void aCrashMidwayLeavesNothingAndUsesNoNumber() {
        join("west", "crash");
        name("west", "crash");
        YearMonth month = market.beginMonth("metered");
        market.upload("west", "crash", market.at(0), -1);
        market.uploadBoth(0);
        market.catchUp();
        operator.send("DELETE", member("west", "crash"), null);
        long next = nextNumber();
        // The connection dies at the second invoice, once Bob's is written.
        sql(
                "create function die() returns trigger language plpgsql as $$ begin perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(5); return new; end $$");
        sql(
                "create trigger die before insert on invoice for each row when (new.prosumer = 'crash') execute function die()");
        try {
            assertRefused(503, () -> issue("west", month));
        } finally {
            sql("drop function die cascade");
        }

        assertThat(preview("west", month).issued()).isFalse();
        assertThat(issue("west", month)).map(Invoice::number).containsExactly(number(next), number(next + 1));
    }

    @Test
    void operatorsAtOnceGetOneSeriesAndCarryACorrectionOnce() throws Exception {
        YearMonth first = tradedMonth();
        Instant traded = market.at(0);
        issue("west", first);
        List<YearMonth> months = List.of(tradedMonth(), tradedMonth());
        market.upload("west", "bob", traded, 0);
        market.catchUp();
        long next = nextNumber();
        ExecutorService operators = Executors.newCachedThreadPool();
        List<Future<List<Invoice>>> answers = new ArrayList<>();
        // All have made their drafts before any may store them.
        market.wam.context().getBean(TransactionTemplate.class).executeWithoutResult(status -> {
            market.wam.context().getBean(InvoiceStore.class).lock("none", "pair");
            for (String community : List.of("west", "west", "east")) {
                months.forEach(month -> answers.add(operators.submit(() -> issue(community, month))));
            }
            await().pollInSameThread()
                    .until(() -> market.count(
                                    "pg_locks where locktype = 'advisory' and not granted"
                                            + " and database = (select oid from pg_database where datname = current_database())")
                            >= 6);
        });
        operators.shutdown();
        Set<Invoice> issued = new HashSet<>();
        for (Future<List<Invoice>> answer : answers) {
            issued.addAll(answer.get());
        }

        assertThat(issued)
                .map(Invoice::number)
                .containsExactlyInAnyOrder(number(next), number(next + 1), number(next + 2), number(next + 3));
        assertThat(texts(issued.stream()
                        .flatMap(one -> one.corrections().stream())
                        .toList()))
                .containsExactly("Shared energy bought -1.000 0% 0.28");
    }

    @Test
    void aMonthThatIsNotReadyIsRefusedWithWhatIsMissing() {
        YearMonth month = market.beginMonth("metered");
        assertThatThrownBy(() -> issue("west", month)).hasMessageContaining("Nothing is billed");
        assertThatThrownBy(() -> issue("west", YearMonth.of(2999, 1))).hasMessageContaining("2999-01 has not ended");
        market.upload("west", "bob", market.at(0), -1);
        assertThatThrownBy(() -> issue("west", month)).hasMessageContaining("not booked yet");
        market.catchUp();
        assertThatThrownBy(() -> issue("west", month)).hasMessageContaining("wait for readings: 1");
        assertRefused(400, () -> issue("west", month, "provisional"));
        market.settle();
        operator.send("PUT", member("west", "bob") + "/details", Map.of("address", ""));
        operator.send("PUT", "/communities/west/issuer", Map.of("id", "nobody"));
        assertThatThrownBy(() -> issue("west", month)).hasMessageContainingAll("not entered for bob", "issuer's name");
        assertThat(preview("west", month).invoices()).singleElement().matches(Invoice::draft);
    }

    @Test
    void rehearsalsAndAwardsWithoutReadingsAreBilledOnlyWithANote() {
        YearMonth month = market.beginMonth("awarded");
        long clearing = market.clear(0);
        // A real rehearsal runs ahead of the clock, so its month would not have ended.
        sql("alter table clearing disable trigger append_only; update clearing set rehearsal = true where id = "
                + clearing + "; alter table clearing enable trigger append_only");

        assertThatThrownBy(() -> issue("west", month, "missing-readings")).hasMessageContaining("rehearsals: 1");
        assertThatThrownBy(() -> issue("west", month, "rehearsals")).hasMessageContaining("readings of bob");
        Invoice bob = issue("west", month, "rehearsals", "missing-readings").get(0);

        assertThat(bob.total()).isEqualTo("-0.28");
        assertThat(bob.savingEstimated()).isTrue();
        assertThat(String.join(" ", bob.notes())).contains("rehearsals", "without meter readings");

        operator.send("POST", "/clearings/" + clearing + "/void", Map.of("reason", "a rehearsal"));
        Invoice refund = issue("west", market.beginMonth("metered")).get(0);
        assertThat(refund.total()).isEqualTo("0.28");
        assertThat(refund.kind()).isEqualTo(Invoice.Kind.CREDIT_NOTE);
    }

    @Test
    void anIssuerIsChangedOnlyByWhoOperatesAllOfItsCommunities() {
        TestClient west = market.wam.as(market.wam.issue(Role.COMMUNITY_OPERATOR, List.of("west"), null));
        String issuer = "/communities/west/issuer";
        YearMonth month = tradedMonth();
        west.send("POST", path("west", month), null);

        assertRefused(403, () -> west.send("POST", path("east", month), null));
        assertRefused(403, () -> west.get(path("east", month) + "/zip"));
        assertRefused(403, () -> west.send("PUT", issuer, Map.of("details", Map.of("iban", ""))));
        assertRefused(400, () -> operator.send("PUT", issuer, Map.of("firstNumber", 500)));
        assertRefused(400, () -> operator.send("PUT", issuer, Map.of("numberPrefix", "../")));
        assertRefused(
                400, () -> operator.send("PUT", issuer, Map.of("details", Map.of("iban", "AT611904300234573202"))));
        assertThat(west.send("PUT", issuer, Map.of("id", "own", "firstNumber", 500))
                        .get("nextNumber")
                        .asInt())
                .isEqualTo(500);
        assertRefused(403, () -> west.send("PUT", issuer, Map.of("id", "pair")));
    }
}
