package org.commonwatt.wam.personal;

import java.io.OutputStream;
import java.time.Instant;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.MemberDetails.HouseholdDetails;
import org.commonwatt.wire.Json;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationFeature;

/** Writes an export as one JSON object. Only {@link #finish} closes it, so half of one never passes for the whole. */
final class ExportWriter implements HeldData.Sink {
    private final JsonGenerator json;
    private boolean inSection;

    ExportWriter(OutputStream out, HouseholdDetails whose, Instant now) {
        json = Json.mapper()
                .writerWithDefaultPrettyPrinter()
                .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE, SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                .createGenerator(out);
        json.writeStartObject()
                .writeStringProperty("prosumer", whose.prosumer())
                .writeNumberProperty("household", whose.household())
                .writeStringProperty("exportedAt", now.toString())
                .writeArrayPropertyStart("communities");
    }

    void community(String id, Runnable sections) {
        json.writeStartObject().writeStringProperty("community", id);
        sections.run();
        endSection();
        json.writeEndObject();
    }

    @Override
    public void section(String name) {
        endSection();
        json.writeArrayPropertyStart(name);
        inSection = true;
    }

    @Override
    public void add(Object item) {
        json.writePOJO(item);
    }

    void finish() {
        json.writeEndArray().writeEndObject().writeRaw('\n').close();
    }

    private void endSection() {
        if (inSection) {
            json.writeEndArray();
            inSection = false;
        }
    }
}
