package org.tbdynamics.bench;

import static org.tbdynamics.model.Incidence.standard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Selection;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Prior;

/**
 * A study of a country's size, on synthetic data: seven states by age, a contact matrix, and 55 years in which risk and
 * detection are linear between knots. The states are susceptible, early and late latent, asymptomatic, symptomatic, on
 * treatment and recovered.
 */
public final class AgeStudy {
    /** The length of a run, in years. */
    public static final int YEARS = 55;

    /** The usual number of age groups. */
    public static final int GROUPS = 18;

    static final int KNOTS = 5;

    private static final int FIRST_DATUM = 30;
    private static final double PRIOR_DEVIATION = 0.3;
    private static final double TRUTH_DEVIATION = 0.15;
    private static final List<String> RATES =
            List.of("beta", "eps", "fast", "stabilise", "late", "onset", "selfCure", "death", "relapse", "reinfection");
    private static final List<String> BY_AGE =
            List.of("fast", "late", "diagnosis", "onset", "death", "selfCure", "relapse", "stabilise");

    private AgeStudy() {}

    /** Returns the model in some age groups, with five knots of risk and five of detection. */
    public static Model model(int groups) {
        return model(groups, KNOTS, 1);
    }

    /** Returns the model in 18 groups that has this many inputs: 25, 100 or 250, say. */
    public static Model modelWith(int inputs) {
        return model(GROUPS, knots(inputs), (ageFactors(inputs) + GROUPS - 1) / GROUPS);
    }

    /** Returns the inputs: ten rates, a fifth each for the knots of risk and detection, and the rest age factors. */
    public static List<String> inputs(int count) {
        List<String> inputs = new ArrayList<>(RATES);
        for (String trend : List.of("risk", "detection")) {
            IntStream.range(0, knots(count)).forEach(knot -> inputs.add(trend + knot));
        }
        modelWith(count).parameters().stream()
                .map(parameter -> parameter.name())
                .filter(name -> name.contains("_factor_") && !name.startsWith("mu_"))
                .limit(ageFactors(count))
                .forEach(inputs::add);
        return List.copyOf(inputs);
    }

    /** Returns the model that made the data: each input is off its prior's median by a seeded factor. */
    public static Model truth(int inputs) {
        SplittableRandom random = new SplittableRandom(1);
        Model truth = modelWith(inputs);
        for (String input : inputs(inputs)) {
            truth = truth.with(input, truth.parameter(input).value() * factor(random, TRUTH_DEVIATION));
        }
        return truth;
    }

    /**
     * Returns the fit to 25 years of cases, notifications (in all, and of children) and deaths, and to surveys of
     * disease and infection every five years. All priors and errors are log-normal.
     */
    public static Calibration calibration(int inputs) {
        Model model = modelWith(inputs);
        Calibration fit = Calibration.of(model);
        for (String input : inputs(inputs)) {
            fit = fit.estimate(
                    input, Prior.logNormal(Math.log(model.parameter(input).value()), PRIOR_DEVIATION));
        }
        Trajectory run = Simulation.of(truth(inputs))
                .until(YEARS)
                .tolerance(1e-10, 1e-10)
                .run();
        SplittableRandom random = new SplittableRandom(2);
        for (String flow : List.of("onset", "notification", "tbDeath")) {
            double error = flow.equals("notification") ? 0.05 : 0.1;
            TimeSeries data = data(year -> run.total(flow, year, year + 1), 1, error, random);
            fit = fit.observe(Observation.total(flow, data).noise(Noise.logNormal(error)));
        }
        Selection children = model.select().where("age", "0-4", "5-9", "10-14");
        TimeSeries young = data(year -> run.total(children.flows("notification"), year, year + 1), 1, 0.1, random);
        fit = fit.observe(Observation.integral(children.rate("notification"), young)
                .named("children")
                .noise(Noise.logNormal(0.1)));
        for (String survey : List.of("(A + I) / N", "(E + L) / N")) {
            TimeSeries data = data(year -> run.value(survey, year), 5, 0.1, random);
            fit = fit.observe(Observation.value(survey, data).noise(Noise.logNormal(0.1)));
        }
        return fit;
    }

    private static int knots(int inputs) {
        if (inputs < 15 || inputs > 250) {
            throw new IllegalArgumentException("the study has 15 to 250 inputs, not " + inputs);
        }
        return inputs / 5;
    }

    private static int ageFactors(int inputs) {
        return inputs - RATES.size() - 2 * knots(inputs);
    }

    private static TimeSeries data(DoubleUnaryOperator exact, int every, double error, SplittableRandom random) {
        double[] years = IntStream.iterate(FIRST_DATUM, year -> year < YEARS, year -> year + every)
                .asDoubleStream()
                .toArray();
        return TimeSeries.of(
                years,
                Arrays.stream(years)
                        .map(year -> exact.applyAsDouble(year) * factor(random, error))
                        .toArray());
    }

    private static double factor(SplittableRandom random, double deviationOfLog) {
        return Math.exp(deviationOfLog * random.nextGaussian());
    }

    private static Model model(int groups, int knots, int ratesByAge) {
        Strata ages = Strata.byAge(AgeGroups.ages(groups))
                .shares(shares(groups))
                .mixing(AgeGroups.contacts(groups))
                .infectiousness(byAge(groups, age -> age < 15 ? 0.1 : 1))
                .multiply("mu", byAge(groups, age -> 0.15 + 0.012 * Math.exp(age / 12)))
                .multiply("fast", byAge(groups, age -> 1 + 3 * Math.exp(-age / 4)));
        for (String rate : BY_AGE.subList(1, ratesByAge)) {
            ages = ages.multiply(rate, byAge(groups, age -> 1));
        }
        return undivided(knots).stratify(ages);
    }

    private static double[] byAge(int groups, DoubleUnaryOperator value) {
        return Arrays.stream(AgeGroups.ages(groups)).map(value).toArray();
    }

    private static double[] shares(int groups) {
        double[] sizes = byAge(groups, age -> Math.exp(-age / 35));
        double sum = Arrays.stream(sizes).sum();
        return Arrays.stream(sizes).map(size -> size / sum).toArray();
    }

    private static Model undivided(int knots) {
        // spotless:off
        ModelBuilder builder = Model.builder("age-study")
                .compartments("S", "E", "L", "A", "I", "T", "R")
                .parameter("beta", 9).parameter("eps", 0.6).parameter("reinfection", 0.3)
                .parameter("fast", 0.1).parameter("stabilise", 1.5).parameter("late", 0.001)
                .parameter("onset", 1.2).parameter("selfCure", 0.2).parameter("death", 0.25)
                .parameter("diagnosis", 1).parameter("completion", 2).parameter("relapse", 0.005)
                .parameter("births", 0.022).parameter("mu", 0.01);
        return builder
                .define("risk", trend(builder, "risk", knots, 1, 0.8))
                .define("detection", trend(builder, "detection", knots, 0.5, 1.2))
                .inflow("S", "births * N").named("birth")
                .infection("S", "E", standard("beta", "I + eps * A")).named("infection")
                .infection("L", "E", standard("reinfection * beta", "I + eps * A")).named("latentReinfection")
                .infection("R", "E", standard("reinfection * beta", "I + eps * A")).named("recoveredReinfection")
                .transition("E", "A", "risk * fast").named("progression")
                .transition("E", "L", "stabilise").named("stabilisation")
                .transition("L", "A", "risk * late").named("reactivation")
                .transition("A", "I", "onset").named("onset")
                .transition("A", "R", "selfCure").named("regression")
                .transition("I", "R", "selfCure").named("recovery")
                .transition("I", "T", "detection * diagnosis").named("notification")
                .transition("T", "R", "completion").named("cure")
                .transition("R", "A", "relapse").named("relapse")
                .outflow("I", "death").named("tbDeath")
                .mortality("mu")
                .initial("S", 5_400_000).initial("E", 200_000).initial("L", 4_000_000)
                .initial("A", 20_000).initial("I", 25_000).initial("T", 5_000).initial("R", 350_000)
                .build();
        // spotless:on
    }

    /** Adds the values at evenly spaced knots as parameters, and returns the line through them. */
    private static String trend(ModelBuilder builder, String name, int knots, double first, double last) {
        double width = (double) YEARS / (knots - 1);
        StringJoiner line = new StringJoiner(" + ");
        for (int knot = 0; knot < knots; knot++) {
            double time = (double) YEARS * knot / (knots - 1);
            builder.parameter(name + knot, first + (last - first) * time / YEARS);
            line.add(name + knot + " * max(0, 1 - abs(t - " + time + ") / " + width + ")");
        }
        return line.toString();
    }
}
