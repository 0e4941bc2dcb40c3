package org.tbdynamics.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/** Lists the best fits' incidence in 2035, and checks that it goes the way of the data. */
final class CountryBaselines {
    private static final int REFERENCE = 2015;
    private static final int HORIZON = 2035;

    /**
     * A country's incidence on WHO's scale: WHO's in 2015 and in its last year, and the fit's then and in 2035.
     *
     * @param inside the share of the years in which the model's own incidence lies inside WHO's interval
     * @param deathRatio mortality in 2035 over that in the last year
     */
    private record Baseline(
            String country,
            double inside,
            double whoReference,
            double whoLast,
            double last,
            double projected,
            double deathRatio) {
        boolean fell() {
            return whoLast < whoReference;
        }

        double ratio() {
            return projected / last;
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%-7s %6.2f %8.1f %8.1f %8.1f %8.1f %6.2f %6.2f",
                    country,
                    inside,
                    whoReference,
                    whoLast,
                    last,
                    projected,
                    ratio(),
                    deathRatio);
        }
    }

    private final List<Baseline> baselines = new ArrayList<>();

    void add(String country, Fit fit, Estimates who) {
        TimeSeries data = fit.observed("incidence");
        int row = data.size() - 1;
        double[] cases = fit.predict("incidence", data.times()[row], HORIZON).values();
        double[] deaths = fit.predict("mortality", data.times()[row], HORIZON).values();
        int reference = Arrays.binarySearch(data.times(), REFERENCE);
        baselines.add(new Baseline(
                country,
                shareInside(fit, who),
                reference < 0 ? Double.NaN : data.values()[reference],
                data.values()[row],
                cases[0],
                cases[1],
                deaths[1] / deaths[0]));
    }

    @Override
    public String toString() {
        return "country inside WHO 2015 WHO last fit last fit 2035  ratio deaths\n"
                + baselines.stream().map(one -> one + "\n").collect(Collectors.joining())
                + String.format(
                        Locale.ROOT,
                        "%d of %d are inside WHO's interval in 90%% of years%n"
                                + "of %d whose incidence fell since %d, %d rise by %d; the greatest ratio is %.2f",
                        baselines.stream().filter(one -> one.inside >= 0.9).count(),
                        baselines.size(),
                        baselines.stream().filter(Baseline::fell).count(),
                        REFERENCE,
                        baselines.stream()
                                .filter(one -> one.fell() && one.ratio() > 1)
                                .count(),
                        HORIZON,
                        baselines.stream().mapToDouble(Baseline::ratio).max().orElse(Double.NaN));
    }

    /** Judges the model's own incidence, without the factor that takes it to WHO's estimate. */
    private static double shareInside(Fit fit, Estimates who) {
        double[] times = fit.observed("incidence").times();
        double[] fitted = fit.fitted("incidence").values();
        return IntStream.range(0, times.length)
                        .filter(i -> {
                            int row = Arrays.binarySearch(who.best().times(), times[i]);
                            double own = fitted[i] / fit.value("incidenceBias");
                            return who.low().values()[row] <= own
                                    && own <= who.high().values()[row];
                        })
                        .count()
                / (double) times.length;
    }
}
