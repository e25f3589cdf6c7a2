package org.commonwatt.wam.invoice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.invoice.SampleInvoice.party;
import static org.commonwatt.wam.invoice.SampleInvoice.totalling;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

class PaymentListTest {
    private static final String IBAN = "DE89370400440532013000";

    private final List<SampleInvoice> month = List.of(
            totalling("12.30", "N-1", party("Søren & Zoë <Weiß>", IBAN)),
            totalling("-4.00", "N-2", party("=cmd()", IBAN)),
            totalling("0.00", "N-3", party("Nothing due", IBAN)),
            totalling("5.00", "N-4", party("No account", null)),
            totalling("7.00", "N-5", party("Abroad", "GE29NB0000000101904917")),
            totalling("1000.05", "N/6", party("Йордан " + "x".repeat(100), IBAN)));

    @Test
    void theListNamesEveryoneWhoPaysOrIsPaid() {
        assertThat(new String(files().get("payments.csv"), UTF_8).lines().limit(5))
                .containsExactly(
                        "reference,prosumer,name,iban,direction,amount,currency,due_date,note",
                        "N-1,m-012,Søren & Zoë <Weiß>," + IBAN + ",to-member,12.30,EUR,2030-07-17,",
                        "N-2,m-012,'=cmd()," + IBAN + ",from-member,4.00,EUR,2030-07-17,",
                        "N-4,m-012,No account,,to-member,5.00,EUR,2030-07-17,Pay separately: the member has no account",
                        "N-5,m-012,Abroad,GE29NB0000000101904917,to-member,7.00,EUR,2030-07-17,Pay separately: an account is outside the EEA");
    }

    @Test
    void theTransfersAreTheCreditsThatABankCanPay() throws Exception {
        byte[] file = files().get("transfers.xml");
        Document xml = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(file));
        assertThat(texts(xml, "InstdAmt")).containsExactly("12.30", "1000.05");
        assertThat(texts(xml, "CtrlSum")).containsExactly("1012.35", "1012.35");
        assertThat(texts(xml, "NbOfTxs")).containsExactly("2", "2");
        assertThat(texts(xml, "EndToEndId")).containsExactly("N-1", "N-6");
        assertThat(texts(xml, "DbtrAcct")).containsExactly("AT611904300234573201");
        assertThat(texts(xml, "CdtrAcct")).containsExactly(IBAN, IBAN);
        assertThat(texts(xml, "Cdtr")).containsExactly("Soren + Zoe Weiss", "Йордан " + "x".repeat(63));
        assertThat(files().get("transfers.xml")).isEqualTo(file);
    }

    @Test
    void thereAreNoTransfersInAnotherCurrencyOrFromNoAccount() {
        month.forEach(one -> one.currency = "USD");
        assertThat(files()).containsOnlyKeys("payments.csv");
        month.forEach(one -> {
            one.currency = "EUR";
            one.issuer = party("Issuer", null);
        });
        assertThat(files()).containsOnlyKeys("payments.csv");
        assertThat(new String(files().get("payments.csv"), UTF_8)).contains("the issuer has no account");
    }

    private Map<String, byte[]> files() {
        List<Invoice> issued = month.stream().map(SampleInvoice::build).toList();
        return PaymentList.files(issued);
    }

    private static Stream<String> texts(Document xml, String element) {
        NodeList found = xml.getElementsByTagNameNS("urn:iso:std:iso:20022:tech:xsd:pain.001.001.09", element);
        return IntStream.range(0, found.getLength())
                .mapToObj(k -> found.item(k).getTextContent().strip());
    }
}
