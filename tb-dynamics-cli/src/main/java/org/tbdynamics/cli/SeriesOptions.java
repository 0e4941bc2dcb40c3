package org.tbdynamics.cli;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.internal.ode.kernels.FlowSelector;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import picocli.CommandLine.Option;

/** One series of a fit: what it measures, its column and its noise. */
final class SeriesOptions {

    private static final String NOISES = "least-squares, normal, normal(SD), log-normal, log-normal(SD), poisson, "
            + "negative-binomial, negative-binomial(SIZE), or from the data's own bounds, "
            + "bounds or log-bounds";

    @Option(
            names = "--observe",
            paramLabel = "WHAT",
            required = true,
            description = "Starts a series: a compartment or an expression, a flow for its total in each "
                    + "period, or into:COMPARTMENT for the total of all flows into one.")
    String what = "";

    @Option(names = "--column", paramLabel = "NAME", description = "Its column, if the table has several.")
    @Nullable
    String column;

    @Option(names = "--low", paramLabel = "NAME", description = "The column of its low bounds, if it is not found.")
    @Nullable
    String low;

    @Option(names = "--high", paramLabel = "NAME", description = "The column of its high bounds.")
    @Nullable
    String high;

    @Option(names = "--per-100000", description = "It is a rate per 100,000.")
    boolean per100000;

    @Option(names = "--scaled-by", paramLabel = "EXPRESSION", description = "A factor on the model's value.")
    String factor = "1";

    @Option(
            names = "--period",
            paramLabel = "T",
            description =
                    "The period of a total and the step of a forecast: a number, a fraction such as 1/12, or day, "
                            + "week, month, quarter, half-year or year (default: that of the dates, or else 1).")
    @Nullable
    String period;

    @Option(names = "--noise", paramLabel = "KIND", description = NOISES + " (default: the first).")
    String noise = "least-squares";

    /** Reads the series, in decimal years if it is dated. */
    TimeSeries data(DataTable table, @Nullable String time) {
        if (column == null && time != null) {
            throw new TbDynamicsException("with --time, '" + what + "' needs its --column");
        }
        return dated(
                column == null ? table.series() : time == null ? table.series(column) : table.series(time, column));
    }

    private TimeSeries dated(TimeSeries data) {
        return period == null
                ? data
                : TimeArguments.period(period).map(data::withPeriod).orElse(data);
    }

    /** Returns the period if it is given as a number. */
    OptionalDouble length() {
        return period == null || TimeArguments.period(period).isPresent()
                ? OptionalDouble.empty()
                : OptionalDouble.of(TimeArguments.length(period));
    }

    /** @param clock turns a series' times into the model's */
    Observation observation(Model model, DataTable table, @Nullable String time, UnaryOperator<TimeSeries> clock) {
        TimeSeries data = clock.apply(data(table, time));
        boolean flow =
                FlowSelector.isFlow(model, what, "for the value write '(" + what + ")', and for the flow rename one");
        boolean count =
                flow || Arguments.into(what).isPresent() || model.compartments().contains(what);
        if (count && Arrays.stream(data.values()).allMatch(value -> value == Math.rint(value))) {
            // Measurements with noise may be negative, and get a warning from the fit. Whole counts may not.
            data(table.nonNegative(), time);
        }
        Observation observation = Arguments.into(what)
                .map(compartment -> Observation.totalInto(compartment, data))
                .orElseGet(() -> flow ? Observation.total(what, data) : Observation.value(what, data));
        observation = observation.named(what).scaledBy(factor).noise(noise(table, time, clock));
        OptionalDouble length = length();
        if (length.isPresent() && (flow || Arguments.into(what).isPresent())) {
            observation = observation.period(length.getAsDouble());
        }
        return per100000 ? observation.per100000() : observation;
    }

    private Noise noise(DataTable table, @Nullable String time, UnaryOperator<TimeSeries> clock) {
        Arguments.Call call = Arguments.call(noise);
        if ((low != null || high != null) && !call.key().contains("bounds")) {
            throw new TbDynamicsException("--low and --high are for --noise bounds or log-bounds");
        }
        return switch (call.key()) {
            case "leastsquares/0" -> Noise.leastSquares();
            case "normal/0" -> Noise.normal();
            case "normal/1" -> Noise.normal(call.at(0));
            case "lognormal/0" -> Noise.logNormal();
            case "lognormal/1" -> Noise.logNormal(call.at(0));
            case "poisson/0" -> Noise.poisson();
            case "negativebinomial/0" -> Noise.negativeBinomial();
            case "negativebinomial/1" -> Noise.negativeBinomial(call.at(0));
            case "bounds/0" -> bounded(table, time, clock, Noise::normalWithin);
            case "logbounds/0" -> bounded(table, time, clock, Noise::logNormalWithin);
            default -> throw new TbDynamicsException("'" + noise + "' is not a kind of noise; write " + NOISES);
        };
    }

    private Noise bounded(
            DataTable table,
            @Nullable String time,
            UnaryOperator<TimeSeries> clock,
            BiFunction<TimeSeries, TimeSeries, Noise> kind) {
        Estimates estimates = estimates(table, time);
        return kind.apply(clock.apply(dated(estimates.low())), clock.apply(dated(estimates.high())));
    }

    private Estimates estimates(DataTable table, @Nullable String time) {
        if (low == null && high == null) {
            return column == null
                    ? table.estimates()
                    : time == null ? table.estimates(column) : table.estimates(time, column);
        }
        if (column == null || low == null || high == null) {
            throw new TbDynamicsException("give --column, --low and --high together for '" + what + "'");
        }
        return time == null ? table.estimates(column, low, high) : table.estimates(time, column, low, high);
    }
}
