package org.commonwatt.grid.internal;

import org.commonwatt.grid.internal.PowerGrid.Section;
import org.commonwatt.table.FaultList;

/** The equivalent circuits of pandapower's branches, in per unit. */
final class PandapowerSections {
    /** The ratio of resistance to reactance in a switch that has an impedance. */
    private static final double SWITCH_RX = 2;

    private final double baseMva;
    private final double hertz;
    private final boolean tModel;
    private final boolean withShifts;

    PandapowerSections(double baseMva, double hertz, boolean tModel, boolean withShifts) {
        this.baseMva = baseMva;
        this.hertz = hertz;
        this.tModel = tModel;
        this.withShifts = withShifts;
    }

    Section line(PandapowerRow row, double busKv) {
        double baseOhm = busKv * busKv / baseMva;
        double km = row.positive("length_km");
        double parallel = row.factor("parallel");
        return Section.line(
                new Complex(row.number("r_ohm_per_km"), row.number("x_ohm_per_km")).times(km / parallel / baseOhm),
                new Complex(row.number("g_us_per_km", 0) * 1e-6, 2 * Math.PI * hertz * row.number("c_nf_per_km") * 1e-9)
                        .times(km * parallel * baseOhm));
    }

    Section closedSwitch(double ohm, double busKv) {
        return Section.line(
                new Complex(SWITCH_RX, 1).times(ohm / Math.hypot(SWITCH_RX, 1) * baseMva / (busKv * busKv)),
                Complex.ZERO);
    }

    Section impedance(PandapowerRow row) {
        if (row.number("rft_pu") != row.number("rtf_pu") || row.number("xft_pu") != row.number("xtf_pu")) {
            throw row.fault("an impedance that differs by direction is not modelled");
        }
        double scale = row.positive("sn_mva") / baseMva;
        return new Section(
                new Complex(row.number("rft_pu"), row.number("xft_pu")).times(1 / scale),
                new Complex(row.number("gf_pu", 0), row.number("bf_pu", 0)).times(scale),
                new Complex(row.number("gt_pu", 0), row.number("bt_pu", 0)).times(scale),
                1,
                0);
    }

    /** Impedances are referred to the low-voltage side, at its tapped voltage. */
    Section transformer(PandapowerRow row, double highBusKv, double lowBusKv) {
        if (row.flag("tap_dependency_table", false) || row.flag("tap_dependent_impedance", false)) {
            throw row.fault("a transformer whose values follow a table of its tap positions is not modelled");
        }
        Complex highTap = tap(row, "tap", "hv").times(tap(row, "tap2", "hv"));
        Complex lowTap = tap(row, "tap", "lv").times(tap(row, "tap2", "lv"));
        double highPu = row.positive("vn_hv_kv") * highTap.abs() / highBusKv;
        double lowPu = row.positive("vn_lv_kv") * lowTap.abs() / lowBusKv;
        double shiftRad = (withShifts ? Math.toRadians(row.number("shift_degree", 0)) : 0)
                + Math.atan2(highTap.im(), highTap.re())
                - Math.atan2(lowTap.im(), lowTap.re());

        double ratedMva = row.positive("sn_mva");
        double perUnit = lowPu * lowPu * baseMva / row.factor("parallel");
        double z = row.number("vk_percent") / 100;
        double r = row.number("vkr_percent") / 100;
        if (Math.abs(r) > Math.abs(z)) {
            throw row.fault("vkr_percent cannot exceed vk_percent");
        }
        Complex series = new Complex(r, Math.copySign(Math.sqrt(z * z - r * r), z)).times(perUnit / ratedMva);
        double ironMw = row.number("pfe_kw") / 1000;
        double idleMva = row.number("i0_percent") / 100 * ratedMva;
        Complex magnetising =
                new Complex(ironMw, -Math.sqrt(Math.max(idleMva * idleMva - ironMw * ironMw, 0))).times(1 / perUnit);
        if (!tModel || series.abs() == 0) {
            return new Section(series, magnetising.times(0.5), magnetising.times(0.5), highPu / lowPu, shiftRad);
        }

        // The T of two leakage impedances around the magnetising admittance, as its equivalent pi.
        Complex high = new Complex(
                series.re() * row.number("leakage_resistance_ratio_hv", 0.5),
                series.im() * row.number("leakage_reactance_ratio_hv", 0.5));
        Complex low = series.plus(high.times(-1));
        Complex across = series.plus(high.times(low).times(magnetising));
        Complex share = magnetising.times(across.inverse());
        return new Section(across, low.times(share), high.times(share), highPu / lowPu, shiftRad);
    }

    /** The factor by which a tap changer turns and stretches the rated voltage of {@code side}. */
    private static Complex tap(PandapowerRow row, String changer, String side) {
        Complex none = new Complex(1, 0);
        double steps = row.number(changer + "_pos", Double.NaN) - row.number(changer + "_neutral", Double.NaN);
        if (Double.isNaN(steps) || steps == 0 || !row.text(changer + "_side").equals(side)) {
            return none;
        }
        double change = steps * row.number(changer + "_step_percent", 0) / 100;
        double stepRad = Math.toRadians(row.number(changer + "_step_degree", 0));
        if (stepRad != 0 && !row.has(changer + "_changer_type") && !row.has(changer + "_phase_shifter")) {
            throw row.fault(
                    "the file does not say which kind of phase shifter this is; save it with a newer pandapower");
        }
        String type = row.has(changer + "_changer_type")
                ? row.text(changer + "_changer_type")
                : row.flag(changer + "_phase_shifter", false) ? "Ideal" : "Ratio";
        if (type.equals("Ideal") && stepRad != 0 && change != 0) {
            throw row.fault("an ideal phase shifter has a step in degrees or in percent, not both");
        }
        return switch (type) {
            case "" -> none;
            case "Ratio", "Symmetrical" -> none.plus(Complex.polar(change, stepRad));
            case "Ideal" -> Complex.polar(1, stepRad != 0 ? steps * stepRad : 2 * Math.asin(change / 2));
            default -> throw row.fault("a tap changer of type " + FaultList.quote(type) + " is not modelled");
        };
    }
}
