package org.commonwatt.wam.invoice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.jspecify.annotations.Nullable;

/** A month's credit notes as a SEPA credit transfer file, ISO 20022 pain.001.001.09. */
final class SepaTransfers {
    private static final String NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:pain.001.001.09";
    private static final int MAX_NAME = 70;
    private static final int MAX_ID = 35;

    /** A transfer beyond the EEA needs more than a name and an IBAN, and a bank would refuse the whole file for it. */
    private static final Set<String> EEA = Set.of(
            "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK".split(" ", -1));

    private final XMLStreamWriter xml;

    private SepaTransfers(XMLStreamWriter xml) {
        this.xml = xml;
    }

    /** Why a credit note cannot be in the file, if it cannot. */
    static @Nullable String obstacle(Invoice credit) {
        String from = credit.issuer().iban();
        String to = credit.recipient().iban();
        if (to == null) {
            return "the member has no account";
        }
        if (!credit.currency().equals("EUR")) {
            return "SEPA is for EUR only";
        }
        if (from == null) {
            return "the issuer has no account";
        }
        if (!EEA.contains(from.substring(0, 2)) || !EEA.contains(to.substring(0, 2))) {
            return "an account is outside the EEA";
        }
        return name(credit.recipient()).isEmpty() || name(credit.issuer()).isEmpty() ? "a name is missing" : null;
    }

    /**
     * The file, unless it would be empty. Its id is the same at each download, by which a bank knows a second import.
     *
     * @param issued those of one community and month
     */
    static Optional<byte[]> of(List<Invoice> issued) {
        List<Invoice> credits = issued.stream()
                .filter(one -> one.total().signum() > 0 && obstacle(one) == null)
                .toList();
        if (credits.isEmpty()) {
            return Optional.empty();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            new SepaTransfers(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8"))
                    .write(credits);
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return Optional.of(bytes.toByteArray());
    }

    private void write(List<Invoice> credits) throws XMLStreamException {
        Invoice first = credits.get(0);
        String key = first.community() + "/" + first.month() + "/" + first.number();
        String id = UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8))
                .toString()
                .replace("-", "");
        String count = String.valueOf(credits.size());
        String sum = credits.stream()
                .map(Invoice::total)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .toPlainString();
        xml.writeStartDocument("UTF-8", "1.0");
        open("Document");
        xml.writeDefaultNamespace(NAMESPACE);
        open("CstmrCdtTrfInitn");
        open("GrpHdr");
        put("MsgId", id);
        put("CreDtTm", first.date() + "T00:00:00");
        put("NbOfTxs", count);
        put("CtrlSum", sum);
        put("InitgPty/Nm", name(first.issuer()));
        xml.writeEndElement();
        open("PmtInf");
        put("PmtInfId", id);
        put("PmtMtd", "TRF");
        put("NbOfTxs", count);
        put("CtrlSum", sum);
        put("PmtTpInf/SvcLvl/Cd", "SEPA");
        put("ReqdExctnDt/Dt", first.dueDate().toString());
        put("Dbtr/Nm", name(first.issuer()));
        put("DbtrAcct/Id/IBAN", requireNonNull(first.issuer().iban()));
        put("DbtrAgt/FinInstnId/Othr/Id", "NOTPROVIDED");
        put("ChrgBr", "SLEV");
        for (Invoice credit : credits) {
            transfer(credit);
        }
        xml.writeEndDocument();
        xml.close();
    }

    private void transfer(Invoice credit) throws XMLStreamException {
        String number = requireNonNull(credit.number()).replaceAll("[^A-Za-z0-9.-]", "-");
        open("CdtTrfTxInf");
        put("PmtId/EndToEndId", number.substring(Math.max(0, number.length() - MAX_ID)));
        open("Amt");
        open("InstdAmt");
        xml.writeAttribute("Ccy", "EUR");
        xml.writeCharacters(credit.total().toPlainString());
        xml.writeEndElement();
        xml.writeEndElement();
        put("Cdtr/Nm", name(credit.recipient()));
        put("CdtrAcct/Id/IBAN", requireNonNull(credit.recipient().iban()));
        put("RmtInf/Ustrd", "Credit note " + number + ", energy sharing " + credit.month());
        xml.writeEndElement();
    }

    private void open(String element) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
    }

    /** Writes text within the nested elements of a path. */
    private void put(String path, String text) throws XMLStreamException {
        String[] elements = path.split("/", -1);
        for (String element : elements) {
            open(element);
        }
        xml.writeCharacters(text);
        for (int k = 0; k < elements.length; k++) {
            xml.writeEndElement();
        }
    }

    /** Latin letters become those that every SEPA bank takes. Other scripts stay, which their countries' banks take. */
    static String name(Invoice.Party party) {
        String text = Normalizer.normalize(requireNonNullElse(party.name(), ""), Normalizer.Form.NFKD)
                .replaceAll("(?<=\\p{IsLatin})\\p{M}+", "");
        for (String swap : "ßss ẞSS æae ÆAE œoe ŒOE øo ØO łl ŁL đd ĐD ðd ÐD þth ÞTh ħh ĦH ıi ŋn ŊN ŧt ŦT əe ƏE &+ ’'"
                .split(" ", -1)) {
            text = text.replace(swap.substring(0, 1), swap.substring(1));
        }
        String plain = Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("[^\\p{L}0-9/?:().,'+-]+", " ")
                .strip();
        int length = Math.min(MAX_NAME, plain.codePointCount(0, plain.length()));
        return plain.substring(0, plain.offsetByCodePoints(0, length)).strip();
    }
}
