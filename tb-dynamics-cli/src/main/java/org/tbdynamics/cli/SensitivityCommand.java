package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.periodic.Periodicity;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prcc;
import org.tbdynamics.uncertainty.Sensitivity;
import org.tbdynamics.uncertainty.SobolIndices;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "sensitivity", description = "Find which inputs drive an outcome.")
final class SensitivityCommand extends StudyCommand {
    private static final double DEFAULT_FRACTION = 0.2;

    /** A frequency times this has no whole number of cycles in a period that it had one in. */
    private static final double TRIAL_FACTOR = Math.sqrt(1.1);

    @Mixin
    ModelOptions options = new ModelOptions();

    @Option(
            names = "--vary",
            paramLabel = "name=PRIOR",
            description = "Varies a parameter or an initial value; may be repeated (default: every parameter by"
                    + " 20%%). PRIOR is " + Arguments.PRIORS + ".")
    List<String> varied = new ArrayList<>();

    @Option(
            names = "--outcome",
            paramLabel = "WHAT",
            description = "r0 (default), r0:COMPARTMENT for a strain, equilibrium:EXPRESSION, EXPRESSION@TIME, "
                    + "FLOW@START..END or into:COMPARTMENT@START..END.")
    String outcome = "r0";

    @Option(names = "--sobol", description = "Compute Sobol indices in place of partial rank correlations.")
    boolean sobol;

    @Option(names = "--samples", paramLabel = "N", description = "The number of samples (default: 10000).")
    int samples = 10_000;

    @Option(names = "--from", paramLabel = "T", description = "The time of the initial state (default: 0).")
    @Nullable
    Double from;

    @Option(
            names = "--period",
            paramLabel = "T",
            description = "Take r0 as that of a model that repeats with this period.")
    @Nullable
    Double period;

    @Override
    void study() {
        Model model = options.model();
        options.warn(err());
        Sensitivity study = Sensitivity.of(model).samples(samples).seed(seed).execution(execution("sampling"));
        for (String text : varied) {
            Arguments.Setting setting = Arguments.setting("--vary", text);
            study = study.vary(setting.name(), Arguments.prior(model, setting));
        }
        study = from == null ? study : study.from(from);
        study = varied.isEmpty() ? study.varyAround(DEFAULT_FRACTION, defaultInputs(model)) : study;
        Map<String, Object> whole = new LinkedHashMap<>();
        whole.put("outcome", outcome().name());
        whole.put("samples", samples);
        if (sobol) {
            SobolIndices indices = study.sobol(outcome());
            whole.put("sobol", indices.table());
            report(indices.toString(), whole, indices.table());
        } else {
            Prcc prcc = study.prcc(outcome());
            whole.put("failed", prcc.failures().count());
            whole.put("prcc", prcc.table());
            whole.put(
                    "warnings",
                    prcc.failures().count() == 0
                            ? List.of()
                            : List.of(prcc.failures().toString()));
            report(prcc.toString(), whole, prcc.table());
        }
    }

    /** Returns no names, which stands for all, unless there is a period that some parameters would change. */
    private String[] defaultInputs(Model model) {
        if (period == null || !(period > 0 && Double.isFinite(period))) {
            return new String[0];
        }
        ResolvedModel structure = Internals.structure(model);
        Periodicity periodicity = Periodicity.of(structure);
        double[] values = Internals.parameters(model);
        periodicity.require(values, period);
        List<String> names = structure.vocabulary().parameters();
        List<String> free = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            double[] changed = values.clone();
            changed[i] *= TRIAL_FACTOR;
            if (!periodicity.holds(changed, period)) {
                err().println("warning: " + names.get(i) + " is not varied, since the period depends on it");
            } else if (values[i] != 0) {
                free.add(names.get(i));
            }
        }
        return free.toArray(String[]::new);
    }

    private Outcome outcome() {
        String[] prefixed = outcome.split(":", 2);
        String kind = prefixed[0].strip().toLowerCase(Locale.ROOT);
        if (period != null && (!kind.equals("r0") || prefixed.length > 1)) {
            throw new TbDynamicsException("--period is for the outcome r0 alone, not '" + outcome + "'");
        }
        if (period != null) {
            return periodicR0(period);
        }
        if (kind.equals("r0")) {
            return r0(prefixed.length == 1 ? null : prefixed[1].strip());
        }
        if (kind.equals("equilibrium") && prefixed.length == 2) {
            return Outcome.equilibrium(prefixed[1].strip());
        }
        int at = outcome.lastIndexOf('@');
        if (at < 0) {
            throw new TbDynamicsException(
                    "'" + outcome + "' is not an outcome; write r0, r0:I, equilibrium:I, I@10, or for a flow's total "
                            + "recovery@0..10");
        }
        String what = outcome.substring(0, at).strip();
        String when = outcome.substring(at + 1);
        if (!when.contains("..")) {
            return Outcome.value(what, Arguments.number(when));
        }
        double[] span = Arguments.range(when);
        return Arguments.into(what)
                .map(compartment -> Outcome.totalInto(compartment, span[0], span[1]))
                .orElseGet(() -> Outcome.total(what, span[0], span[1]));
    }

    private Outcome periodicR0(double length) {
        Outcome plain = Outcome.periodicR0(length);
        return options.sbml()
                .map(file -> Outcome.of(
                        plain.name(),
                        model -> file.nextGeneration(model).period(length).r0()))
                .orElse(plain);
    }

    /** Takes a file's R0 as {@code analyze} does, with the infected species that were named. */
    private Outcome r0(@Nullable String strain) {
        Outcome plain = strain == null ? Outcome.r0() : Outcome.r0(strain);
        return options.sbml()
                .map(file -> Outcome.of(plain.name(), model -> {
                    NextGeneration generation = file.nextGeneration(model);
                    return strain == null
                            ? generation.r0()
                            : generation.strain(strain).r0();
                }))
                .orElse(plain);
    }
}
