package org.tbdynamics.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Sampler;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Bands;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "fit",
        description = "Fit parameters and initial values to series in a CSV, TSV or xlsx file.",
        sortOptions = false)
final class FitCommand extends StudyCommand {
    private static final int MAX_FORECASTS = 10_000;

    /** The fraction of a period by which a rounded time, such as 2015.0833, may miss its mark. */
    private static final double ROUNDING = 0.01;

    @Mixin
    ModelOptions options = new ModelOptions();

    @Option(names = "--data", paramLabel = "FILE", required = true, description = "The table.")
    Path data = Path.of("");

    @Option(
            names = "--estimate",
            paramLabel = "name=PRIOR",
            required = true,
            description =
                    "Estimates a parameter or an initial value; may be repeated. PRIOR is " + Arguments.PRIORS + ".")
    List<String> estimated = new ArrayList<>();

    @ArgGroup(exclusive = false, multiplicity = "1..*")
    List<SeriesOptions> series = new ArrayList<>();

    @Option(names = "--country", paramLabel = "NAME", description = "Keeps a country's rows, by name or ISO code.")
    @Nullable
    String country;

    @Option(names = "--where", paramLabel = "column=value", description = "Keeps some rows; may be repeated.")
    List<String> filters = new ArrayList<>();

    @Option(names = "--between", paramLabel = "A..B", description = "Keeps some times, which may be dates.")
    @Nullable
    String between;

    @Option(names = "--time", paramLabel = "NAME", description = "The column of times, if that is in doubt.")
    @Nullable
    String time;

    @Mixin
    FileOptions file = new FileOptions();

    @Mixin
    ToleranceOptions tolerances = new ToleranceOptions();

    @Option(names = "--from", paramLabel = "T", description = "The time or date of the initial state (default: 0).")
    @Nullable
    String from;

    @Option(names = "--origin", paramLabel = "DATE", description = "The model is in days, and its time 0 is this date.")
    @Nullable
    String origin;

    @Option(names = "--from-equilibrium", description = "Start each run at the endemic equilibrium.")
    boolean endemic;

    @Option(names = "--starts", paramLabel = "N", description = "The number of starts.")
    @Nullable
    Integer starts;

    @Option(
            names = "--forecast",
            paramLabel = "T",
            description = "Continue each series until this time or date, in steps of its period.")
    @Nullable
    String until;

    @Option(names = "--posterior", description = "Also sample the posterior, which gives the forecast its bands.")
    boolean sample;

    @Override
    void study() {
        Model model = options.model();
        options.warn(err());
        DataTable table = table();
        TimeArguments times = new TimeArguments(series.get(0).data(table, time), file.timeOptions(), origin);
        double horizon = until == null ? Double.NaN : times.time("--forecast", until);
        Fit fit = calibration(model, table, times).run();
        StringJoiner text = new StringJoiner("\n\n").add(fit.toString());
        List<String> warnings = new ArrayList<>(fit.warnings());
        Map<String, Object> whole = new LinkedHashMap<>();
        whole.put("estimates", fit.table());
        whole.put(
                "series",
                new ResultTable(
                        List.of("series", "rSquared", "noise"),
                        fit.series().stream()
                                .map(name -> List.<Object>of(
                                        name,
                                        fit.rSquared(name),
                                        fit.noise(name).orElse(Double.NaN)))
                                .toList()));
        whole.put("logLikelihood", fit.logLikelihood());
        whole.put("aic", fit.aic());
        whole.put("residuals", fit.residualTable());
        Posterior posterior = sample
                ? Sampler.of(fit).seed(seed).execution(execution("sampling")).run()
                : null;
        if (posterior != null) {
            text.add(posterior.toString());
            whole.put("posterior", posterior.table());
            posterior.warnings().stream()
                    .filter(warning -> !fit.warnings().contains(warning))
                    .forEach(warnings::add);
        }
        if (until != null) {
            ResultTable forecast = forecast(fit, posterior, horizon);
            text.add(forecast.toString());
            whole.put("forecast", forecast);
        }
        whole.put("warnings", warnings);
        report(text.toString(), whole, fit.table());
    }

    private Calibration calibration(Model model, DataTable table, TimeArguments times) {
        Calibration calibration = Calibration.of(model).seed(seed).execution(execution("fitting"));
        calibration = tolerances.applyTo(calibration, model, calibration::tolerance);
        for (String text : estimated) {
            Arguments.Setting setting = Arguments.setting("--estimate", text);
            calibration = calibration.estimate(setting.name(), Arguments.prior(model, setting));
        }
        for (SeriesOptions each : series) {
            calibration = calibration.observe(each.observation(model, table, time, times::inModelTime));
        }
        if (from != null || origin != null) {
            calibration = calibration.from(from == null ? 0 : times.time("--from", from));
        }
        calibration = starts == null ? calibration : calibration.starts(starts);
        return endemic ? calibration.fromEndemicEquilibrium() : calibration;
    }

    private DataTable table() {
        DataTable table = file.read(data);
        table = country == null ? table : table.country(country);
        for (String text : filters) {
            Arguments.Setting filter = Arguments.setting("--where", text);
            table = table.where(filter.name(), filter.value());
        }
        return between == null ? table : between(table, between);
    }

    /** The ends are read as the times of the first series are, which may be faulty or mixed outside the range. */
    private DataTable between(DataTable table, String range) {
        if (range.matches("\\s*-?\\d{1,4}\\s*\\.\\.\\s*\\d{1,4}\\s*")) {
            return table.between(Arguments.range(range)[0], Arguments.range(range)[1]);
        }
        double[] years = TimeArguments.wholeYears(range);
        TimeSeries sample = series.get(0).data(table.between(years[0], years[1]), time);
        double[] ends = new TimeArguments(sample, file.timeOptions(), null).range(range);
        return table.between(ends[0], ends[1]);
    }

    private ResultTable forecast(Fit fit, @Nullable Posterior posterior, double horizon) {
        List<String> headings = new ArrayList<>(
                List.of("series", "t", "forecast", "low", "high").subList(0, posterior == null ? 3 : 5));
        boolean dated = fit.series().stream()
                .anyMatch(name -> fit.observed(name).period().isPresent());
        if (dated) {
            headings.add("date");
        }
        List<List<Object>> rows = new ArrayList<>();
        for (SeriesOptions each : series) {
            String name = each.what;
            double[] times = forecastTimes(each, fit.observed(name), horizon);
            List<double[]> columns =
                    new ArrayList<>(List.of(times, fit.predict(name, times).values()));
            if (posterior != null) {
                Bands bands = posterior.predict(name, times);
                DoubleStream.of(0.025, 0.975)
                        .forEach(probability ->
                                columns.add(bands.quantile(probability).values()));
            }
            Optional<Timeline> timeline = Timelines.of(fit.observed(name));
            for (int k = 0; k < times.length; k++) {
                List<Object> row = new ArrayList<>(List.of(name));
                for (double[] column : columns) {
                    row.add(column[k]);
                }
                if (dated) {
                    row.add(timeline.isPresent() ? timeline.get().label(times[k]) : "");
                }
                rows.add(row);
            }
        }
        return new ResultTable(headings, rows);
    }

    private static double[] forecastTimes(SeriesOptions options, TimeSeries data, double horizon) {
        double last = data.times()[data.size() - 1];
        double own = Timelines.of(data).map(timeline -> timeline.length(last)).orElse(1.0);
        double step = options.length().orElse(own);
        if (step == 0) {
            throw new TbDynamicsException("the dates of '" + options.what + "' do not show its period; give --period");
        }
        double steps = (horizon - last) / step + ROUNDING;
        double[] times = !(steps >= 0 && steps < MAX_FORECASTS + 1)
                ? new double[0]
                : Math.abs(step - own) <= ROUNDING * own && data.period().isPresent()
                        ? data.timesUntil(horizon)
                        : IntStream.rangeClosed(1, (int) steps)
                                .mapToDouble(k -> last + k * step)
                                .toArray();
        if (times.length == 0) {
            throw new TbDynamicsException("--forecast must lie from 1 to " + MAX_FORECASTS
                    + " periods after the last datum of '" + options.what + "', at " + Numbers.exact(last));
        }
        return times;
    }
}
