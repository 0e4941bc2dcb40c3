package org.tbdynamics.io.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * An axis whose round ticks fall on whole numbers. XChart is given these units, since it rounds its own ticks to ten
 * decimals, which a transmission rate of 1e-10 does not survive.
 */
record AxisScale(double low, double high, DoubleUnaryOperator toUnits, DoubleFunction<String> label) {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    static AxisScale linear(double least, double greatest, int ticks) {
        double size = Math.max(Math.abs(least), Math.abs(greatest));
        boolean flat = isFlat(least, greatest);
        double margin = !flat ? 0 : size < 1e-290 ? 1 : size / 10;
        double from = least == 0 ? 0 : least - margin;
        double to = greatest + margin;
        double rough = to / ticks - from / ticks;
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = decade * (rough > 7 * decade ? 10 : rough > 3 * decade ? 5 : rough > 1.4 * decade ? 2 : 1);
        double origin = Math.floor(from / step);
        return new AxisScale(
                from / step - origin,
                to / step - origin,
                value -> value / step - origin,
                units -> number((units + origin) * step, Math.max(size, step)));
    }

    static boolean isFlat(double least, double greatest) {
        double size = Math.max(Math.abs(least), Math.abs(greatest));
        return greatest - least <= 1e-7 * size || size < 1e-290;
    }

    /** Runs over whole decades. Values that are not positive become NaN. */
    static AxisScale logarithmic(double least, double greatest, int ticks) {
        double from = Math.floor(Math.log10(least));
        double to = Math.max(from + 1, Math.ceil(Math.log10(greatest)));
        return exponents(from, to, ticks);
    }

    /** Runs between two powers of ten. */
    static AxisScale exponents(double from, double to, int ticks) {
        double step = Math.ceil((to - from) / (ticks + 2));
        return new AxisScale(
                from / step, to / step, value -> value > 0 ? Math.log10(value) / step : Double.NaN, units -> {
                    double value = Double.parseDouble(
                            String.format(Locale.ROOT, "%.2e", Math.pow(10, Math.min(308, units * step))));
                    return number(value, value).replaceFirst("^1×", "");
                });
    }

    static AxisScale rows(List<String> names) {
        return new AxisScale(
                -0.5,
                names.size() - 0.5,
                row -> row,
                row -> row == Math.rint(row) && row >= 0 && row < names.size() ? names.get((int) row) : "");
    }

    /** Returns a value in units, where an infinity is an end of the axis. */
    double place(double value) {
        return value == Double.NEGATIVE_INFINITY
                ? low
                : value == Double.POSITIVE_INFINITY ? high : toUnits.applyAsDouble(value);
    }

    /** Writes all the ticks of an axis alike, by the size of the largest. */
    private static String number(double value, double size) {
        if (value == 0 || !Double.isFinite(value)) {
            return value == 0 ? "0" : "";
        }
        BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros();
        String text;
        if (size < 1e-3 || size >= 1e10) {
            int exponent = digits.precision() - digits.scale() - 1;
            StringBuilder raised = new StringBuilder();
            Integer.toString(exponent)
                    .chars()
                    .forEach(c -> raised.append(c == '-' ? '⁻' : SUPERSCRIPTS.charAt(c - '0')));
            text = digits.scaleByPowerOfTen(-exponent).toPlainString() + "×10" + raised;
        } else if (size >= 1e6) {
            text = digits.scaleByPowerOfTen(-6).toPlainString() + "M";
        } else {
            text = size >= 1e4 ? digits.scaleByPowerOfTen(-3).toPlainString() + "k" : digits.toPlainString();
        }
        return text.replace('-', '−');
    }
}
