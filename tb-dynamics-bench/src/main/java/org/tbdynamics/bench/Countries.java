package org.tbdynamics.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Backtest;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.ForecastScores;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Refitting;
import org.tbdynamics.calibration.Sampler;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.PopulationProspects;
import org.tbdynamics.io.ResultFormat;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.Programme;
import org.tbdynamics.models.ProgrammeByAge;

/** Back-tests the country models on WHO's estimates, or lists where their baselines lead. */
public final class Countries {
    private static final String USAGE = """
            usage: Countries TB_burden_countries.csv [high-burden | others | CODE].. [OPTION VALUE]..
              --show scores     back-test five years from 2009, 2014 and 2019 (the default)
              --show baselines  fit all the data, and project to 2035
              --wpp DIR         take the model by age, with the UN's tables there and no data by age
              --draws N         draws behind the intervals, or 0 for none (200)
              --chains N        take them from so many chains of the sampler, and not from new fits
              --keep DIR        keep each country's forecasts there, and read those that it has already
              --threads N       threads (all)""";

    private static final List<String> OPTIONS =
            List.of("--show", "--wpp", "--draws", "--chains", "--keep", "--threads");

    private static final List<String> HIGH_BURDEN = List.of(
            ("AGO BGD BRA CAF CHN COD COG ETH GAB IDN IND KEN LBR LSO MMR MNG MOZ NAM NGA PAK PHL PNG PRK SLE THA TZA "
                            + "UGA VNM ZAF ZMB")
                    .split(" ", -1));

    private static final double[] ORIGINS = {2009, 2014, 2019};
    private static final int HORIZON = 5;

    /** A full series is positive in each of these years. */
    private static final int FIRST_YEAR = 2000;

    private static final int LAST_YEAR = 2024;

    /** The fewest cases in the last year of a country among the others. */
    private static final int MIN_CASES = 5000;

    private final DataTable who;
    private final Map<String, String> options;
    private final Execution execution;
    private final @Nullable PopulationProspects prospects;

    private Countries(DataTable who, Map<String, String> options) {
        this.who = who;
        this.options = options;
        String folder = options.get("--wpp");
        prospects = folder == null ? null : PopulationProspects.read(Path.of(folder));
        execution = Execution.allCores()
                .threads(number("--threads", Execution.allCores().threads()));
    }

    /** Takes the path of WHO's file of burden estimates, and then any countries and options. */
    public static void main(String[] arguments) throws IOException {
        List<String> words = new ArrayList<>();
        Map<String, String> options = new HashMap<>();
        for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (OPTIONS.contains(word) && rest.hasNext()) {
                options.put(word, rest.next());
            } else {
                words.add(word);
            }
        }
        String show = options.getOrDefault("--show", "scores");
        if (words.isEmpty()
                || words.stream().anyMatch(word -> word.startsWith("-"))
                || !List.of("scores", "baselines").contains(show)) {
            System.err.println(USAGE);
            System.exit(2);
        }
        long start = System.nanoTime();
        Countries countries = new Countries(DataTable.read(Path.of(words.get(0))), options);
        List<String> codes = (words.size() == 1 ? List.of("high-burden") : words.subList(1, words.size()))
                .stream()
                        .flatMap(word -> countries.codes(word).stream())
                        .distinct()
                        .toList();
        System.out.println(show.equals("scores") ? countries.scores(codes) : countries.baselines(codes));
        System.out.println((System.nanoTime() - start) / 1_000_000_000 + " s");
    }

    private List<String> codes(String word) {
        return switch (word) {
            case "high-burden" -> HIGH_BURDEN.stream().filter(this::isFull).toList();
            case "others" ->
                who.distinct("iso3").stream()
                        .filter(code -> !HIGH_BURDEN.contains(code) && isFull(code))
                        .filter(code -> who.country(code)
                                        .between(LAST_YEAR, LAST_YEAR)
                                        .series("e_inc_num")
                                        .values()[0]
                                >= MIN_CASES)
                        .sorted()
                        .toList();
            default -> List.of(word);
        };
    }

    private boolean isFull(String code) {
        try {
            DataTable table = who.country(code).between(FIRST_YEAR, LAST_YEAR);
            return isFull(table.series("e_inc_100k")) && isFull(table.series("e_mort_100k"));
        } catch (TbDynamicsException noEstimates) {
            return false;
        }
    }

    private static boolean isFull(TimeSeries series) {
        return Arrays.stream(series.values()).filter(value -> value > 0).count() == LAST_YEAR - FIRST_YEAR + 1;
    }

    private CountryScores scores(List<String> codes) throws IOException {
        CountryScores pooled = new CountryScores();
        for (String code : codes) {
            try {
                pooled.add(code, forecasts(code));
            } catch (TbDynamicsException e) {
                pooled.addFailure(code + ": " + e.getMessage());
            }
        }
        return pooled;
    }

    /** Returns a country's table of forecasts, as lines of CSV. */
    private List<String> forecasts(String code) throws IOException {
        String folder = options.get("--keep");
        Path kept =
                folder == null ? null : Files.createDirectories(Path.of(folder)).resolve(code + ".csv");
        if (kept != null && Files.exists(kept)) {
            return Files.readAllLines(kept);
        }
        Backtest test = backtest(code).origins(ORIGINS).horizon(HORIZON).execution(execution);
        int draws = number("--draws", 200);
        ForecastScores scores =
                (draws == 0 ? test.withoutIntervals() : test.posterior(fit -> posterior(fit, draws))).run();
        scores.warnings().forEach(warning -> System.err.println(code + ": " + warning));
        if (kept != null) {
            ResultFormat.CSV.write(scores.forecastTable(), kept);
        }
        StringBuilder text = new StringBuilder();
        ResultFormat.CSV.write(scores.forecastTable(), text);
        return text.toString().lines().toList();
    }

    private Posterior posterior(Fit fit, int draws) {
        int chains = number("--chains", 0);
        return chains == 0
                ? Refitting.of(fit).draws(draws).execution(execution).run()
                : Sampler.of(fit)
                        .chains(chains)
                        .draws(draws / chains)
                        .execution(execution)
                        .run();
    }

    private CountryBaselines baselines(List<String> codes) {
        CountryBaselines baselines = new CountryBaselines();
        for (String code : codes) {
            try {
                Fit fit = calibration(code).execution(execution).run();
                baselines.add(code, fit, who.country(code).estimates("e_inc_100k"));
            } catch (TbDynamicsException e) {
                System.out.println(code + ": " + e.getMessage());
            }
        }
        return baselines;
    }

    private Backtest backtest(String code) {
        if (prospects == null) {
            return programme(code).backtest();
        }
        ProgrammeByAge whole = byAge(code, prospects);
        return Backtest.of(whole.calibration())
                .series("incidence", "mortality")
                .setUp(origin -> whole.upTo((int) origin).calibration());
    }

    private Calibration calibration(String code) {
        return prospects == null
                ? programme(code).calibration()
                : byAge(code, prospects).calibration();
    }

    private ProgrammeByAge byAge(String code, PopulationProspects tables) {
        DataTable table = who.country(code);
        return ProgrammeByAge.of(
                tables.country(code),
                table.estimates("e_inc_100k"),
                table.estimates("e_mort_100k"),
                table.series("c_newinc_100k"));
    }

    private Programme programme(String code) {
        DataTable table = who.country(code);
        return Programme.of(
                table.series("e_pop_num"),
                table.estimates("e_inc_100k"),
                table.estimates("e_mort_100k"),
                table.series("c_newinc_100k"));
    }

    private int number(String option, int otherwise) {
        String given = options.get(option);
        return given == null ? otherwise : Integer.parseInt(given);
    }
}
