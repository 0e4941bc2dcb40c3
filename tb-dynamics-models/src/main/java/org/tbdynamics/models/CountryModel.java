package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

/** The model by age with a country's demography, contacts and trends, and its priors and observations. */
final class CountryModel {
    /** The assumed risk of disease in each band, relative to the cited rates, and its prior's log deviation. */
    private static final double[] AGE_RISK = {0.6, 0.6, 1, 1, 1, 1, 1.2, 1.5};

    private static final double AGE_RISK_DEVIATION = 0.4;

    /** The assumed rate at which children are diagnosed and reported, relative to adults. */
    private static final double CHILD_DETECTION = 0.2;

    /** The standard deviations of the logarithm of a group's share of cases, besides Poisson noise. */
    private static final double ADULT_SHARE_NOISE = 0.15;

    private static final double CHILD_SHARE_NOISE = 0.3;

    /** The risk of infection at the start is centred on 1.5% where incidence is 300, and goes as this power of it. */
    private static final double INFECTION_POWER = 0.6;

    /** Half of what surveys find has no symptoms (Frascella and others). The deviation is assumed. */
    private static final double ASYMPTOMATIC_ODDS = 1;

    private static final double ASYMPTOMATIC_ODDS_NOISE = 0.45;

    final CountryData data;
    final Model model;
    private final Map<String, Prior> priors = new LinkedHashMap<>();
    private final List<Observation> series = new ArrayList<>();
    private final Model undivided;
    private final Strata ages;

    CountryModel(CountryData data) {
        this.data = data;
        ModelBuilder builder = AgeModel.timeless();
        CountryData.Burden burden = data.burden();
        double incidence = CountryData.nearest(burden.incidence().best(), data.first());
        priors.put("beta", logNormal(6, 0.25));
        priors.put("pastInfection", logNormal(0.015 * Math.pow(incidence / 300, INFECTION_POWER), 0.3));
        priors.put("risk0", logNormal(3, 0.6));
        priors.put("lateRisk", logNormal(0.6, 0.3));
        priors.put("symptoms", logNormal(0.88, 0.3));
        priors.put("detection0", logNormal(0.8, 0.6));
        priors.put("fatality0", logNormal(0.7, 0.7));
        ages = withContacts(
                AgeModel.ages().values("ageRisk", ageRisks(builder)).values("ageDetection", childDetection(builder)));
        BurdenSeries yearly = data.series();
        Trends.defineLean(builder, priors, yearly);
        series.addAll(yearly.observe(
                builder,
                priors,
                cases -> Observation.total("onset", cases),
                deaths -> Observation.integral("dying", deaths),
                notified -> Observation.total("notification", notified)));
        undivided = builder.build()
                .with("pastInfection", priors.get("pastInfection").quantile(0.5));
        double[] none = new double[AgeModel.BANDS.size()];
        model = undivided.stratify(ages.demography(data.demography().from(data.from()))
                .values("screening", none)
                .values("testing", none)
                .values("vaccinated", none));
        observeShares("notifications", "notification", data.fittedNotifications());
        observeShares("incidence", "onset", data.fittedIncidence());
        Survey.widest(data.usableSurveys()).forEach(this::observe);
        observeSymptoms();
    }

    Calibration calibration() {
        Calibration calibration = Calibration.of(model).from(data.from()).starts(1);
        for (Map.Entry<String, Prior> prior : priors.entrySet()) {
            calibration = calibration.estimate(prior.getKey(), prior.getValue());
        }
        for (Observation observation : series) {
            calibration = calibration.observe(observation);
        }
        return calibration;
    }

    /** Tells whether a fit has this calibration's inputs and incidence, whatever else it was given. */
    boolean isSourceOf(Fit fit) {
        TimeSeries incidence = data.burden().incidence().best();
        if (!fit.inputs().containsAll(priors.keySet()) || !fit.series().contains("incidence")) {
            return false;
        }
        TimeSeries fitted = fit.observed("incidence");
        return fitted.times()[fitted.size() - 1] == data.end() - 1
                && Arrays.stream(fitted.times())
                        .allMatch(year -> CountryData.at(fitted, year).equals(CountryData.at(incidence, year)));
    }

    Map<String, Prior> priors() {
        return priors;
    }

    /**
     * Returns the fitted model as it goes on from the end of the data, with more parameters, all 0, and with each
     * band's screening, testing and vaccination given.
     */
    Model funded(Fit fit, List<String> parameters, BiFunction<String, AgeBand, String> level) {
        ModelBuilder builder = undivided.toBuilder();
        parameters.forEach(name -> builder.parameter(name, 0, "mean yearly spending"));
        Strata funded = ages.demography(data.demography().from(data.end()));
        for (String lever : List.of("screening", "testing", "vaccinated")) {
            funded = funded.values(
                    lever,
                    Lists.map(AgeModel.BANDS, band -> level.apply(lever, band)).toArray(String[]::new));
        }
        ModelBuilder continued = builder.build().stratify(funded).toBuilder();
        State reached = fit.forecast(data.end()).finalState();
        model.compartments().forEach(name -> continued.initial(name, reached.value(name)));
        return continued.build().with(fit.inputs().stream().collect(Collectors.toMap(input -> input, fit::value)));
    }

    /** Returns the expression of the share of a flow that is in some ages. */
    static String share(Model model, String flow, AgeBand ages) {
        return "(" + AgeGroups.select(model, ages).rate(flow) + ") / ("
                + model.select().rate(flow) + ")";
    }

    private String[] ageRisks(ModelBuilder builder) {
        String[] names = new String[AGE_RISK.length];
        for (int i = 0; i < names.length; i++) {
            AgeBand band = AgeModel.BANDS.get(i);
            names[i] = "risk_" + AgeModel.suffix(band);
            builder.parameter(names[i], AGE_RISK[i], "relative risk of disease after infection, at ages " + band);
            priors.put(names[i], logNormal(AGE_RISK[i], AGE_RISK_DEVIATION));
        }
        return names;
    }

    private String[] childDetection(ModelBuilder builder) {
        List<String> names = new ArrayList<>();
        for (AgeBand band : AgeModel.BANDS) {
            String name = band.from() < AgeModel.ADULT_AGE ? "detection_" + AgeModel.suffix(band) : "1";
            if (band.from() < AgeModel.ADULT_AGE) {
                builder.parameter(name, CHILD_DETECTION, "detection at ages " + band + ", relative to adults");
                priors.put(name, logNormal(CHILD_DETECTION, 1.2));
            }
            names.add(name);
        }
        return names.toArray(String[]::new);
    }

    /** Scales the contacts so that the mean adult has 1 at the end of the data, and beta keeps its meaning. */
    private Strata withContacts(Strata strata) {
        ContactMatrix contacts = data.contacts();
        if (contacts == null) {
            return strata;
        }
        double[] bounds = AgeBand.lowerBounds(AgeModel.BANDS);
        double[][] matrix = contacts.regrouped(data.demography(), data.end(), bounds)
                .balanced(data.demography(), data.end())
                .toArray();
        double[] people = data.demography().population(data.end(), bounds);
        double adults = 0;
        double meetings = 0;
        for (int i = 0; i < bounds.length; i++) {
            if (bounds[i] >= AgeModel.ADULT_AGE) {
                adults += people[i];
                meetings += people[i] * Arrays.stream(matrix[i]).sum();
            }
        }
        if (!(meetings > 0)) {
            throw new TbDynamicsException("the contact matrix gives adults no contacts");
        }
        double scale = adults / meetings;
        for (double[] row : matrix) {
            Arrays.setAll(row, j -> row[j] * scale);
        }
        return strata.mixing(matrix).reciprocal();
    }

    /** Half a case is added to each group, so that one with none has a logarithm. */
    private void observeShares(String name, String flow, List<AgeDistribution> years) {
        Map<AgeBand, List<AgeDistribution>> groups = new TreeMap<>(AgeDistribution.YOUNGEST_FIRST);
        years.forEach(year -> year.counts()
                .keySet()
                .forEach(group ->
                        groups.computeIfAbsent(group, any -> new ArrayList<>()).add(year)));
        groups.forEach((group, known) -> {
            ToDoubleFunction<AgeDistribution> count = year -> year.counts().getOrDefault(group, 0.0) + 0.5;
            double noise = group.to() <= AgeModel.ADULT_AGE ? CHILD_SHARE_NOISE : ADULT_SHARE_NOISE;
            DoubleFunction<TimeSeries> quantile = z -> TimeSeries.of(
                    known.stream().mapToDouble(year -> year.year() + 0.5).toArray(),
                    known.stream()
                            .mapToDouble(year -> count.applyAsDouble(year)
                                    / (year.total() + 0.5 * year.counts().size())
                                    * Math.exp(z * Math.sqrt(noise * noise + 1 / count.applyAsDouble(year))))
                            .toArray());
            series.add(Observation.value(share(model, flow, group), quantile.apply(0))
                    .noise(Noise.logNormalWithin(quantile.apply(-Statistics.Z_95), quantile.apply(Statistics.Z_95)))
                    .named("share of " + name + " at ages " + group));
        });
    }

    private void observe(Survey survey) {
        DoubleFunction<TimeSeries> point =
                value -> TimeSeries.of(new double[] {survey.year() + 0.5}, new double[] {value});
        series.add(Observation.value(AgeGroups.prevalence(model, survey.ages()), point.apply(survey.best()))
                .noise(Noise.logNormalWithin(point.apply(survey.low()), point.apply(survey.high())))
                .named("prevalence in " + survey.year()));
    }

    /**
     * States as data, at both ends of the series, what is assumed of the ratio of asymptomatic to symptomatic adults.
     * Without it, a steep fall in deaths is fitted by detection within weeks of the first symptoms.
     */
    private void observeSymptoms() {
        double[] times = {data.first() + 0.5, data.end() - 0.5};
        series.add(Observation.value(
                        AgeGroups.select(model, AgeGroups.ADULTS).expression("A / I"),
                        TimeSeries.of(times, new double[] {ASYMPTOMATIC_ODDS, ASYMPTOMATIC_ODDS}))
                .noise(Noise.logNormal(ASYMPTOMATIC_ODDS_NOISE))
                .named("assumed odds of no symptoms"));
    }

    private static Prior logNormal(double median, double deviation) {
        return Prior.logNormal(Math.log(median), deviation);
    }
}
