package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.uncertainty.Prior;

/**
 * Says how a country's risk, detection, fatality and reporting change in time, and gives the parameters their priors.
 *
 * <p>Each logarithm is linear between knots. The data fix little more than the joint effect of the first three, so
 * after the data all three go on, damped alike: to hold one and continue another would undo their balance. The years of
 * the COVID-19 pandemic have terms of their own, which are not continued. Reporting does not act on the epidemic.
 *
 * <p>Risk has more knots, and fatality a level for each year, near the end of the data, so that the fit passes through
 * the last of them. No data bear on the bends and steps at the end itself. They are 0 in the best fit, and give a
 * forecast its bands. Rough data make all of these freer.
 */
final class Trends {
    private static final int KNOT_YEARS = 5;

    /** After the data, every yearly trend decays exponentially with this time constant. */
    private static final int DAMPING_YEARS = 5;

    private static final int PANDEMIC_START = 2020;

    /** The last year in which detection may dip, and the last in which levels may change in the aftermath. */
    private static final int LAST_DIP = 2022;

    private static final int LAST_SHIFT = 2024;

    /** How many years before the end risk has further knots, and in how many of the last years fatality may shift. */
    private static final List<Integer> RECENT_KNOTS = List.of(7, 3, 2);

    private static final int RECENT_SHIFTS = 4;

    /** A series that is rougher than this shows noise, and no more about its trend. */
    private static final double MAX_ROUGHNESS = 0.15;

    /** Prior standard deviations of a change in the yearly trend of a logarithm. */
    private static final double RISK_BEND = 0.05;

    private static final double DETECTION_BEND = 0.025;
    private static final double FATALITY_BEND = 0.02;
    private static final double REPORTING_BEND = 0.08;
    private static final double FUTURE_DETECTION_BEND = 0.01;

    /** The data cannot tell a bend in the pandemic from its shifts, so a free one would only widen the bands. */
    private static final double PANDEMIC_BEND = 0.01;

    /** Prior standard deviations of a logarithm's lasting change in a year of the pandemic, and of a year's dip. */
    private static final double SHIFT = 0.15;

    private static final double DIP = 0.3;

    /** A prior standard deviation with a fixed part, and a part in proportion to the roughness of a series. */
    private record Deviation(double least, double perRoughness) {
        double at(double roughness) {
            return Math.hypot(least, perRoughness * Math.min(roughness, MAX_ROUGHNESS));
        }
    }

    private static final Deviation RECENT_RISK_BEND = new Deviation(0.025, 0.3);
    private static final Deviation RECENT_FATALITY_SHIFT = new Deviation(0.03, 0.45);
    private static final Deviation FUTURE_RISK_BEND = new Deviation(0.012, 0.3);
    private static final Deviation FUTURE_RISK_STEP = new Deviation(0.005, 0.25);
    private static final Deviation FUTURE_FATALITY_BEND = new Deviation(0.08, 0.3);
    private static final Deviation FUTURE_FATALITY_STEP = new Deviation(0.1, 0.4);

    private final ModelBuilder builder;
    private final Map<String, Prior> priors;
    private final BurdenSeries data;
    private final int first;
    private final int end;
    private final boolean lean;

    /** The start of the run, and every fifth year of the data. */
    private final int[] knots;

    private Trends(ModelBuilder builder, Map<String, Prior> priors, BurdenSeries data, boolean lean) {
        this.builder = builder;
        this.priors = priors;
        this.data = data;
        this.lean = lean;
        first = data.first();
        end = data.end();
        knots = IntStream.concat(
                        IntStream.of(data.from()),
                        IntStream.iterate(end - KNOT_YEARS, year -> year >= first, year -> year - KNOT_YEARS))
                .sorted()
                .toArray();
    }

    /** Adds the four quantities to the builder, and their parameters' priors to the map. */
    static void define(ModelBuilder builder, Map<String, Prior> priors, BurdenSeries data) {
        new Trends(builder, priors, data, false).define();
    }

    /**
     * Does so with fewer parameters, for a costly model. Detection and reporting have half the knots, and detection
     * only dips in the pandemic.
     */
    static void defineLean(ModelBuilder builder, Map<String, Prior> priors, BurdenSeries data) {
        new Trends(builder, priors, data, true).define();
    }

    /** Tells whether the pandemic or its aftermath may have moved a year's data off their trend. */
    static boolean isDisrupted(double year) {
        return year >= PANDEMIC_START && year <= LAST_SHIFT;
    }

    private void define() {
        builder.define(
                        "trendTime",
                        "min(t, " + end + ") + " + DAMPING_YEARS + " * (1 - exp(-max(0, t - " + end + ") / "
                                + DAMPING_YEARS + "))")
                .define("risk", "risk0 * " + exp(risk()))
                .define("detection", "detection0 * " + exp(detection()))
                .define("fatality", exp(fatality()))
                .define("reporting", exp(reporting()));
    }

    private List<String> risk() {
        double roughness = data.incidenceRoughness();
        List<String> terms = bends("risk", knots, RISK_BEND);
        RECENT_KNOTS.stream()
                .map(years -> end - years)
                .filter(year -> year > first && !isDisrupted(year))
                .forEach(year -> terms.add(trend("risk", year, RECENT_RISK_BEND.at(roughness))));
        terms.addAll(pandemicShifts("risk"));
        terms.add(trend("risk", end, FUTURE_RISK_BEND.at(roughness)));
        terms.add(futureStep("risk", FUTURE_RISK_STEP.at(roughness)));
        return terms;
    }

    private List<String> detection() {
        List<String> terms = bends("detection", lean ? everyOther(knots) : knots, DETECTION_BEND);
        if (!lean) {
            terms.addAll(pandemicShifts("detection"));
            terms.add(trend("detection", end, FUTURE_DETECTION_BEND));
        }
        terms.addAll(dips());
        return terms;
    }

    private List<String> fatality() {
        double roughness = data.mortalityRoughness();
        List<String> terms = bends("fatality", everyOther(knots), FATALITY_BEND);
        IntStream.range(end - RECENT_SHIFTS, end)
                .filter(year -> year > first && !isDisrupted(year))
                .forEach(year -> terms.add(shift("fatality", year, RECENT_FATALITY_SHIFT.at(roughness))));
        terms.addAll(pandemicShifts("fatality"));
        terms.add(trend("fatality", end, FUTURE_FATALITY_BEND.at(roughness)));
        terms.add(futureStep("fatality", FUTURE_FATALITY_STEP.at(roughness)));
        return terms;
    }

    private List<String> bends(String name, int[] years, double deviation) {
        List<String> terms = new ArrayList<>();
        Arrays.stream(years)
                .forEach(year -> terms.add(trend(name, year, isDisrupted(year) ? PANDEMIC_BEND : deviation)));
        return terms;
    }

    private List<String> pandemicShifts(String name) {
        return IntStream.range(first + 1, end)
                .filter(Trends::isDisrupted)
                .mapToObj(year -> shift(name, year, SHIFT))
                .toList();
    }

    private List<String> dips() {
        List<String> terms = new ArrayList<>();
        for (int year = Math.max(PANDEMIC_START, first); year <= LAST_DIP && year < end; year++) {
            String dip = parameter("detectionDip" + year, DIP, "fall in the log of detection in " + year + " alone");
            terms.add("if(t >= " + year + " && t < " + (year + 1) + ", -" + dip + ", 0)");
        }
        return terms;
    }

    /**
     * Returns the terms of the logarithm of notifications over detected cases, which is 0 from the data's last year on.
     * Without it, fuller reporting would be fitted as faster detection, and a rise in risk made up to offset that.
     */
    private List<String> reporting() {
        int[] inner = Arrays.copyOfRange(knots, 1, knots.length);
        List<String> terms = new ArrayList<>();
        for (int knot : lean ? everyOther(inner) : inner) {
            terms.add(
                    bend("reporting", knot, REPORTING_BEND) + " * min(0, max(t, " + knot + ") - " + (end - 0.5) + ")");
        }
        return terms;
    }

    private String trend(String name, int knot, double deviation) {
        return bend(name, knot, deviation) + " * max(0, trendTime - " + knot + ")";
    }

    private String shift(String name, int year, double deviation) {
        String description = "lasting change in " + words(name) + " in " + year + ", on the log scale";
        return "if(t >= " + year + ", " + parameter(name + "Shift" + year, deviation, description) + ", 0)";
    }

    private String futureStep(String name, double deviation) {
        String description = "lasting change in " + words(name) + " after the data, on the log scale";
        return "if(t >= " + end + ", " + parameter(name + "Step", deviation, description) + ", 0)";
    }

    private String bend(String name, int knot, double deviation) {
        return parameter(
                name + "Bend" + knot, deviation, "change in the yearly trend of " + words(name) + " in " + knot);
    }

    private String parameter(String name, double deviation, String description) {
        builder.parameter(name, 0, description);
        priors.put(name, Prior.normal(0, deviation));
        return name;
    }

    private static String words(String name) {
        return name.equals("risk") ? "the risk of falling ill" : name;
    }

    private static int[] everyOther(int[] years) {
        return IntStream.range(0, years.length)
                .filter(k -> k % 2 == 0)
                .map(k -> years[k])
                .toArray();
    }

    private static String exp(List<String> terms) {
        return terms.isEmpty() ? "1" : "exp(" + String.join(" + ", terms) + ")";
    }
}
