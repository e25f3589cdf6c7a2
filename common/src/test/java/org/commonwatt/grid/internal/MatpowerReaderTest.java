package org.commonwatt.grid.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.grid.internal.Cases.TWO_BUS;

import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatpowerReaderTest {
    @Test
    void appliesTheConversionsAfterTheTables() {
        PowerGrid grid = Cases.read(TWO_BUS.replace("5 2 0", "5000 0 0").replace("0.02 0.06", "0.8 2.4") + """
                [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ... more
                    VA, BASE_KV] = idx_bus;
                [F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
                Vbase = mpc.bus(1, BASE_KV) * 1e3;      %% in volts
                Sbase = mpc.baseMVA * 1e6;
                mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);
                mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
                %{
                mpc.bus(:, PD) = 0;
                %}
                pf = 0.8;
                mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
                mpc.bus(:, PD) = mpc.bus(:, PD) * pf;
                mpc.bus_name = {'50% ] }'; 'it''s'};
                """);
        assertThat(PowerFlow.of(grid).voltagePu().get("2"))
                .isCloseTo(Cases.farEndPu(1, 0.02, 0.06, 0.4, 0.3), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            50/4 -50/4        | 12.5 | -12.5
            3 - 1 2           | 2    | 2
            3-1, +2           | 2    | 2
            12/sqrt(9) (1+1)  | 4    | 2
            -2^2 2^-1         | -4   | 0.5
            2^3^2 1./4        | 64   | 0.25
            1d1 .5E-1         | 10   | 0.05
            """)
    void cellsAreExpressions(String cells, double mw, double mvar) {
        Complex exportKva = Cases.read(TWO_BUS.replace("5 2 0", cells + " 0"))
                .devices()
                .get(0)
                .exportKva();
        assertThat(exportKva).isEqualTo(new Complex(-1000 * mw, -1000 * mvar));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            mpc = scale_load(2, mpc);           | 'mpc' is not understood
            if 1, mpc.baseMVA = 1; end          | 'if' is not understood
            x = system('true');                 | 'system' is not a known value
            mpc.dcline = [1 2 1 10];            | mpc.dcline is not modelled
            mpc.storage = {1, 2};               | mpc.storage is not modelled
            mpc.bus(3, 3) = 1;                  | the index 3
            mpc.bus(2, :) = [];                 | differ in shape
            mpc.bus = mpc.bus * mpc.bus;        | only cell by cell
            mpc.bus = mpc.bus';                 | is not understood here
            mpc.version = '1';                  | only version 2
            %{                                  | never closed
            """)
    void refusesByNameAndLineWhatItDoesNotModel(String statement, String cause) {
        assertThatThrownBy(() -> Cases.read(TWO_BUS + statement + "\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("case, line 12", cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 2 0.02  | 1 7 0.02 | line 10, mpc.branch row 1: there is no bus 7
            0.02 0.06 | 0 0      | line 10, mpc.branch row 1: r and x are both 0
            2 1 5 2   | 1 1 5 2  | line 6, mpc.bus row 2: bus 1 is listed twice
            2 1 5 2   | 2 1 5    | line 6: this row has 12 cells
            2 1 5 2   | 2 1 NaN 2| line 6, mpc.bus row 2: Pd must be a finite number
            10 1 9 0  | 10 0 9 0 | has no source in service
            """)
    void refusesBadRows(String good, String bad, String message) {
        assertThatThrownBy(() -> Cases.read(TWO_BUS.replace(good, bad))).hasMessageContaining(message);
    }

    @Test
    void aRatingOfZeroIsNoneAndABusBehindAnOpenBranchIsUnsupplied() {
        assertThat(Cases.flow(TWO_BUS).fullest()).isEmpty();
        assertThat(Cases.read(TWO_BUS + "mpc.branch(1, 11) = 0;").unsupplied()).containsExactly("2");
    }
}
