package org.tbdynamics.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Refitting;
import org.tbdynamics.calibration.Sampler;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.internal.FileErrors;
import org.tbdynamics.io.internal.SafeFile;
import org.tbdynamics.models.Programme;
import org.tbdynamics.models.ProgrammeByAge;
import org.tbdynamics.models.ProgrammeByAge.Intervention;
import org.tbdynamics.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "country",
        description = "Fit a programme model to a country in WHO's file of estimates, by age if the UN's tables are"
                + " given, and project it to 2035.")
final class CountryCommand extends StudyCommand {
    private static final int GRADIENTS = 300_000;
    private static final int MIN_GRADIENTS = 1000;
    private static final int MIN_DRAWS = 20;
    private static final int MAX_DRAWS = 1_000_000;

    @Parameters(index = "0", paramLabel = "COUNTRY", description = "A name or an ISO code.")
    String country = "";

    @Option(
            names = "--who",
            paramLabel = "FILE",
            required = true,
            description = "WHO's TB burden estimates, as downloaded.")
    Path who = Path.of("");

    @Mixin
    AgeOptions ages = new AgeOptions();

    @Mixin
    BudgetOptions money = new BudgetOptions();

    @Option(names = "--html", paramLabel = "FILE", description = "Also write a page for a programme's manager.")
    @Nullable
    Path html;

    @Option(names = "--draws", paramLabel = "N", description = "The number of draws behind the bands (default: 200).")
    int draws = 200;

    @Option(
            names = "--gradients",
            paramLabel = "N",
            description = "The most gradients that the sampler may take (default: " + GRADIENTS
                    + "); with 0 the bands come from new fits, which are quick and approximate.")
    int gradients = GRADIENTS;

    @Mixin
    FileOptions file = new FileOptions();

    @Override
    void study() {
        if (ages.wpp == null && (ages.anyData() || money.any())) {
            throw new TbDynamicsException("contacts, data by age, surveys, interventions and a budget are for the model"
                    + " by age, which needs the UN's tables; give --wpp");
        }
        if (draws < MIN_DRAWS || draws > MAX_DRAWS) {
            throw new TbDynamicsException(
                    "the number of draws must lie in [" + MIN_DRAWS + ", " + MAX_DRAWS + "], not " + draws);
        }
        if (gradients != 0 && gradients < MIN_GRADIENTS) {
            throw new TbDynamicsException("--gradients must be 0 or at least " + MIN_GRADIENTS + ", not " + gradients);
        }
        requireOutputs();
        WhoBurden burden = WhoBurden.read(file.read(who), country);
        CountryResult result = ages.wpp == null ? withoutAges(burden) : byAge(burden, ages.wpp);
        report(result.text(country), result.json(country), result.projection().table(burden));
        if (html != null) {
            CountryPage.of(result).write(html);
        }
    }

    /** Refuses a file that cannot be written, or must not be, before the minutes of work. */
    private void requireOutputs() {
        List<Path> taken = new ArrayList<>(Lists.prepend(who, ages.files()));
        for (Path target : Stream.of(output, html).filter(Objects::nonNull).toList()) {
            SafeFile.requireWritable(target);
            if (taken.stream().anyMatch(other -> isSameFile(target, other))) {
                throw new TbDynamicsException(
                        "the output would replace " + target + ", which another option names; choose another file");
            }
            taken.add(target);
        }
    }

    private static boolean isSameFile(Path one, Path other) {
        try {
            return (Files.exists(one) && Files.exists(other))
                    ? (Files.isRegularFile(one) && Files.isSameFile(one, other))
                    : one.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize());
        } catch (IOException e) {
            throw new TbDynamicsException(Reason.FILE_ACCESS, "cannot write " + one + ": " + FileErrors.reason(e), e);
        }
    }

    private CountryResult withoutAges(WhoBurden burden) {
        Programme programme =
                Programme.of(burden.population(), burden.incidence(), burden.mortality(), burden.notifications());
        Fit fit = fit(programme.calibration(), programme.end());
        Posterior chains = gradients == 0 ? null : sample(fit);
        Posterior posterior = chains != null && chains.converged() ? chains : refit(fit);
        CountryProjection projection = new CountryProjection(
                posterior.thinned(draws),
                programme.scenarios(),
                Map.of(CountryProjection.INCIDENCE, Programme::incidence, CountryProjection.DEATHS, Programme::deaths),
                firstYear(fit),
                programme.end());
        List<String> scenarios = Lists.map(programme.scenarios(), Scenario::toString);
        return new CountryResult(
                burden, fit, posterior, chains != null && chains.converged(), projection, scenarios, null);
    }

    private CountryResult byAge(WhoBurden burden, Path tables) {
        List<Intervention> candidates = money.candidates();
        double budget = money.budget(burden.lastPopulation());
        ProgrammeByAge programme = ages.programme(tables, burden);
        // What is wrong with the years or the interventions is refused before the long work, and not after it.
        requireTargetYears((int) burden.incidence().best().times()[0], programme.end());
        programme.scenario("all", candidates);
        candidates.forEach(each -> programme.yearlyCost(each, CountryProjection.LAST));
        if (Boolean.getBoolean(TERMINAL)) {
            ages.lacking.forEach(warning -> err().println("warning: " + warning));
            err().flush();
        }
        Fit fit = fit(programme.calibration(), programme.end());
        BudgetPlan plan = BudgetPlan.of(programme, fit, candidates, budget, execution("allocating"));
        Posterior posterior = gradients == 0 ? refit(fit) : sample(fit);
        CountryProjection projection = new CountryProjection(
                posterior.thinned(draws),
                plan.scenarios(),
                Map.of(
                        CountryProjection.INCIDENCE,
                        ProgrammeByAge::incidence,
                        CountryProjection.DEATHS,
                        ProgrammeByAge::deaths),
                firstYear(fit),
                programme.end());
        List<String> scenarios = List.of(
                "The scenario 'best mix' spends the budget, and 'all in full' has every intervention at its coverage.",
                "Both are phased in over the five years from " + programme.end() + ".");
        return new CountryResult(
                burden,
                fit,
                posterior,
                gradients > 0,
                projection,
                scenarios,
                new CountryResult.ByAge(programme.review(fit), plan, ages.lacking, ages.notes(programme)));
    }

    private Fit fit(Calibration calibration, int end) {
        Fit fit = calibration.seed(seed).execution(execution("fitting")).run();
        requireTargetYears(firstYear(fit), end);
        return fit;
    }

    private static void requireTargetYears(int first, int end) {
        if (first > CountryProjection.REFERENCE || end > CountryProjection.LAST) {
            throw new TbDynamicsException("the targets need data that begin by " + CountryProjection.REFERENCE
                    + " and end before " + CountryProjection.LAST + ", but the incidence runs from " + first + " to "
                    + (end - 1));
        }
    }

    private Posterior sample(Fit fit) {
        return Sampler.of(fit)
                .untilConverged(gradients)
                .seed(seed)
                .execution(execution("sampling"))
                .run();
    }

    private Posterior refit(Fit fit) {
        return Refitting.of(fit)
                .draws(draws)
                .seed(seed)
                .execution(execution("refitting"))
                .run();
    }

    private static int firstYear(Fit fit) {
        return (int) fit.observed("incidence").times()[0];
    }
}
