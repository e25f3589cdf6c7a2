package org.commonwatt.cli.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The guard catches each kind of breaking change, and lets additions through. */
class ApiContractTest {
    private static final String API = """
            {'paths': {'/bids': {'post': {
              'x-roles': ['gateway', 'prosumer'],
              'parameters': [{'in': 'query', 'name': 'limit', 'required': false, 'schema': {'type': 'integer'}}],
              'requestBody': {'content': {'json': {'schema': {'$ref': '#/components/schemas/Bid'}}}},
              'responses': {'200': {'content': {'json': {'schema': {'required': ['price'], 'properties': {
                'price': {'type': 'number'}, 'status': {'enum': ['cleared', 'failed']}}}}}}}}}},
             'components': {'schemas': {'Bid': {'required': ['id'], 'properties': {
               'id': {'type': 'string'}, 'note': {}, 'next': {'$ref': '#/components/schemas/Bid'}}}}}}
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /bids              | /offers             | lost: POST /bids
            'gateway',         | ``                  | role gateway
            'limit'            | 'size'              | query limit
            'required': false  | 'required': true    | demands query limit
            'note'             | 'remark'            | .note
            'status'           | 'state'             | .status
            'cleared',         | ``                  | cleared
            ['id']             | ['id', 'note']      | demands "note"
            ['price']          | []                  | always has "price"
            'string'           | 'integer'           | .id takes "string"
            'number'           | 'string'            | .price demands reading "string"
            """)
    void aBreakingChangeIsNamed(String before, String after, String named) {
        assertThat(breaks(before, after)).anyMatch(one -> one.contains(named));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'gateway'  | 'gateway', 'viewer'
            'failed'   | 'failed', 'late'
            'note': {} | 'note': {}, 'more': {'required': ['kw']}
            'status':  | 'rent': {'type': 'number'}, 'status':
            ['id']     | []
            Bid        | Offer
            """)
    void anAdditionOrARenamedSchemaBreaksNothing(String before, String after) {
        assertThat(breaks(before, after)).isEmpty();
    }

    @Test
    @DisabledIfSystemProperty(named = "commonwatt.test.refresh", matches = "true")
    void anUnrecordedAdditionSaysHowToRecordIt(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("api.json"), parse(API).toString());
        ApiContract.hold(file, parse(API));
        assertThatThrownBy(() -> ApiContract.hold(file, parse(API.replace("'failed'", "'failed', 'late'"))))
                .hasMessageContaining("-Dcommonwatt.test.refresh=true");
        assertThatThrownBy(() -> ApiContract.hold(file, parse(API.replace("/bids", "/offers"))))
                .hasMessageContaining("lost: POST /bids");
    }

    private static List<String> breaks(String before, String after) {
        assertThat(API).contains(before);
        return Contract.breaks(ApiContract.facts(parse(API)), ApiContract.facts(parse(API.replace(before, after))));
    }

    private static JsonNode parse(String text) {
        return Json.mapper().readTree(text.replace('\'', '"'));
    }
}
