package org.commonwatt.grid.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PandapowerReaderTest {
    private static final double PU = 1e-9;
    private static final String LINE =
            "from_bus,to_bus,length_km,r_ohm_per_km,x_ohm_per_km,c_nf_per_km,max_i_ka,parallel,in_service";
    private static final String TRAFO =
            "hv_bus,lv_bus,sn_mva,vn_hv_kv,vn_lv_kv,vk_percent,vkr_percent,pfe_kw,i0_percent,"
                    + "shift_degree,tap_side,tap_neutral,tap_pos,tap_step_percent,tap_changer_type";

    private final Map<String, String> tables = new LinkedHashMap<>();

    /** Buses 10, 20 and 30, with 0.02 + j0.06 pu from the source at 10 to a load of 0.5 + j0.2 pu at 20. */
    PandapowerReaderTest() {
        table("bus", "vn_kv,in_service", "20,true", "20,true", "20,true");
        table("ext_grid", "bus,vm_pu", "10,1");
        table("line", LINE, "10,20,2,8,24,0,99999,2,true", "10,20,1,1,1,0,1,1,false");
        table("load", "bus,p_mw,q_mvar,scaling,in_service", "20,1,0.4,0.5,true", "20,9,9,1,false");
    }

    @Test
    void readsScalingServiceParallelLinesAndSparseIndices() {
        PowerFlow flow = Cases.flow(text());
        assertThat(flow.voltagePu()).containsOnlyKeys("10", "20");
        assertThat(flow.voltagePu().get("20")).isCloseTo(Cases.farEndPu(1, 0.02, 0.06, 0.5, 0.2), within(PU));
        assertThat(flow.fullest()).isEmpty();
    }

    @Test
    void aClosedSwitchFusesBusesAndAnOpenOnePartsTwoSources() {
        table("switch", "bus,element,et,closed", "20,30,'b',true");
        assertThat(Cases.flow(text()).voltagePu().get("30"))
                .isCloseTo(Cases.farEndPu(1, 0.02, 0.06, 0.5, 0.2), within(PU));

        table("ext_grid", "bus,vm_pu", "10,1", "30,1.05");
        table("line", LINE, "10,20,1,8,24,0,1,1,true", "30,20,1,8,24,0,1,1,true");
        table("switch", "bus,element,et,closed", "20,10,'l',false");
        assertThat(Cases.flow(text()).voltagePu().get("20"))
                .isCloseTo(Cases.farEndPu(1.05, 0.02, 0.06, 0.5, 0.2), within(PU));
    }

    @ParameterizedTest
    @CsvSource({"hv, 0.95238095238095, 1", "lv, 1.05, 1.1025"})
    void aTapOnEitherSide(String side, double idlePu, double impedanceFactor) {
        tables.remove("line");
        table("trafo", TRAFO, "10,20,1,20,20,5,3,0,0,150,'" + side + "',1,3,2.5,'Ratio'");
        assertThat(Cases.flow(text()).voltagePu().get("20"))
                .isCloseTo(
                        Cases.farEndPu(idlePu, 0.03 * impedanceFactor, 0.04 * impedanceFactor, 0.5, 0.2), within(PU));
    }

    @Test
    void theIronOfAnIdleTransformerIsFedThroughHalfOfItsImpedance() {
        tables.keySet().removeAll(List.of("line", "load"));
        table("trafo", TRAFO, "10,20,1,20,20,10,10,100,10,0,null,null,null,null,null");
        PowerFlow flow = Cases.flow(text());
        assertThat(flow.voltagePu().get("20")).isCloseTo(10 / 10.05, within(PU));
        assertThat(flow.lossesKw()).isCloseTo(1000 / 10.05, within(1e-4));
    }

    @Test
    void version1HasKilowattsAndCountsGenerationAsNegative() {
        PowerFlow flow = Cases.flow("""
                {'parameters': {'parameter': {'version': 1.4, 'sn_kva': 1000}}, 'bus': {'vn_kv': {'0': 20, '5': 20}},
                 'ext_grid': {'bus': {'0': 0}, 'vm_pu': {'0': 1}},
                 'line': {'from_bus': {'0': 0}, 'to_bus': {'0': 5}, 'length_km': {'0': 1}, 'r_ohm_per_km': {'0': 8},
                          'x_ohm_per_km': {'0': 24}, 'c_nf_per_km': {'0': 0}},
                 'load': {'bus': {'0': 5}, 'p_kw': {'0': 800}, 'q_kvar': {'0': 300}},
                 'sgen': {'bus': {'0': 5}, 'p_kw': {'0': -300}, 'q_kvar': {'0': -100}}}
                """.replace('\'', '"'));
        assertThat(flow.voltagePu().get("5")).isCloseTo(Cases.farEndPu(1, 0.02, 0.06, 0.5, 0.2), within(PU));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            trafo3w | name,hv_bus,in_service       | 'T1',10,true      | line 6, trafo3w 10 'T1': this kind of element is not modelled
            novel   | bus                          | 10                | line 6, novel 10: this kind of element is not modelled
            load    | bus,p_mw,const_z_p_percent   | 20,1,30           | line 5, load 10: const_z_p_percent is not 0
            load    | bus,p_mw                     | 21,1              | line 5, load 10: bus: there is no bus 21
            load    | bus,p_mw                     | 20,null           | line 5, load 10: p_mw is missing
            switch  | bus,element,et,closed        | 30,10,'l',false   | line 6, switch 10: there is no line 10 at bus 30
            """)
    void refusesByNameAndLine(String name, String columns, String row, String message) {
        table(name, columns, row);
        assertThatThrownBy(() -> Cases.read(text()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anElementOutOfServiceNeedsNoModelAndAFileCutShortIsRefused() {
        table("trafo3w", "hv_bus,in_service", "10,false");
        assertThat(Cases.flow(text()).converged()).isTrue();
        assertThatThrownBy(() -> Cases.read(text().substring(0, text().length() - 2)))
                .hasMessageEndingWith("is not JSON: Unexpected end-of-input: expected close marker for Object");
        assertThatThrownBy(() -> Cases.read(text().replace("]]}", "]}")))
                .hasMessageEndingWith("the table is not JSON: Unexpected close marker '}': expected ']'");
    }

    /** The rows' indices are 10, 20 and so on. */
    private void table(String name, String columns, String... rows) {
        String frame = "{'columns':['" + columns.replace(",", "','") + "'],'index':"
                + IntStream.rangeClosed(1, rows.length).mapToObj(r -> 10 * r).toList()
                + ",'data':[[" + String.join("],[", rows) + "]]}";
        tables.put(name, "{\"_class\": \"DataFrame\", \"_object\": \"" + frame.replace("'", "\\\"") + "\"}");
    }

    /** Each table is on a line of its own, from line 2. */
    private String text() {
        return tables.entrySet().stream()
                .map(table -> "\"" + table.getKey() + "\": " + table.getValue())
                .collect(Collectors.joining(",\n", "{\"_class\": \"pandapowerNet\", \"_object\": {\n", "}}"));
    }
}
