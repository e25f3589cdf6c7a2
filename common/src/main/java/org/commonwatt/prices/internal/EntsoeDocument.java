package org.commonwatt.prices.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.internal.XmlFile;

/** Reads the day-ahead prices (A44) of ENTSO-E's Transparency Platform. Each period's own interval counts, not the document's. */
final class EntsoeDocument {
    private static final String AREA = "in_Domain.mRID";
    private static final String CONTRACT = "contract_MarketAgreement.type";
    private static final String SEQUENCE = "classificationSequence_AttributeInstanceComponent.position";
    private static final String CURRENCY = "currency_Unit.name";
    private static final String MEASURE = "price_Measure_Unit.name";
    private static final String CURVE = "curveType";
    private static final Set<String> FIELDS = Set.of(AREA, CONTRACT, SEQUENCE, CURRENCY, MEASURE, CURVE);

    private record Series(String place, Map<String, String> fields, List<EntsoePeriod> periods) {
        String field(String name, String ifAbsent) {
            return fields.getOrDefault(name, ifAbsent);
        }
    }

    private EntsoeDocument() {}

    static PriceFile read(InputFile file, PriceOptions options) {
        if (options.column() != null) {
            throw new BadInputException("--column", "does not apply to XML");
        }
        List<Series> all = new ArrayList<>();
        XmlFile.read(file, xml -> readRoot(xml, all));
        List<String> passedOver = new ArrayList<>();
        String area = SeriesChoice.of(
                all.stream().map(series -> series.field(AREA, "")).toList(), options, file.name(), passedOver);
        List<Price> prices = new ArrayList<>();
        PriceUnit unit = null;
        for (Series series : all) {
            if (!series.field(AREA, "").equals(area)) {
                continue;
            }
            if (!series.field(CONTRACT, "A01").equals("A01")) {
                passedOver.add("a series that is not day-ahead, such as an intraday auction");
            } else if (!series.field(SEQUENCE, "1").equals("1")) {
                passedOver.add("an auction other than the coupled one, such as that of EXAA");
            } else {
                PriceUnit own = unit(series, options);
                if (unit != null && !unit.agreesWith(own)) {
                    throw new BadInputException(
                            series.place(), "is in " + own.name() + ", but an earlier series in " + unit.name());
                }
                unit = own;
                for (EntsoePeriod period : series.periods()) {
                    period.addTo(prices, own, carriesOn(series), passedOver);
                }
            }
        }
        List<String> notes = passedOver.stream().distinct().toList();
        if (unit == null) {
            throw new NoPricesException(
                    "holds no prices of the day-ahead auction" + (notes.isEmpty() ? "" : ", only " + notes.get(0)));
        }
        Map<String, String> fields = Map.of("start", "position", "price", "price.amount", "area", area);
        return PriceFile.of(new PriceLayout("ENTSO-E", fields, notes, unit, "UTC", "start"), prices, null);
    }

    private static void readRoot(XmlFile xml, List<Series> all) {
        if (xml.name().equals("Acknowledgement_MarketDocument")) {
            String place = xml.place();
            StringBuilder reason = new StringBuilder();
            xml.children(child -> {
                if (child.equals("Reason")) {
                    xml.children(part -> reason.append(part.equals("text") ? xml.text() : ""));
                }
            });
            String cause = "holds no prices; ENTSO-E says " + FaultList.quote(reason.toString());
            throw reason.indexOf("No matching data") >= 0
                    ? new NoPricesException(cause)
                    : new BadInputException(place, cause);
        }
        if (!xml.name().equals("Publication_MarketDocument")) {
            throw xml.fault("is XML with the root " + FaultList.quote(xml.name()) + ", and not prices from ENTSO-E");
        }
        xml.children(child -> {
            if (child.equals("TimeSeries")) {
                all.add(readSeries(xml));
            } else if (child.equals("type") && !xml.text().equals("A44")) {
                throw xml.fault("is not of type A44, which day-ahead prices are");
            }
        });
    }

    private static Series readSeries(XmlFile xml) {
        Series series = new Series(xml.place(), new HashMap<>(), new ArrayList<>());
        xml.children(child -> {
            if (child.equals("Period")) {
                series.periods().add(new EntsoePeriod(xml));
            } else if (FIELDS.contains(child)) {
                series.fields().put(child, xml.text());
            }
        });
        return series;
    }

    private static PriceUnit unit(Series series, PriceOptions options) {
        return PriceUnit.of(series.field(CURRENCY, "?") + "/" + series.field(MEASURE, "?"), series.place())
                .checkedAgainst(options, series.place());
    }

    /** A03 omits a position whose price is that of the one before. */
    private static boolean carriesOn(Series series) {
        String curve = series.field(CURVE, "A01");
        if (!curve.equals("A01") && !curve.equals("A03")) {
            throw new BadInputException(series.place(), "has curveType " + FaultList.quote(curve) + ", not A01 or A03");
        }
        return curve.equals("A03");
    }
}
