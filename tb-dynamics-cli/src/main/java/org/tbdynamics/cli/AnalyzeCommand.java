package org.tbdynamics.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.ImportedInfectionException;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.LiMuldowney;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "analyze", description = "Show a model's equations, R0, elasticities, equilibria and their stability.")
final class AnalyzeCommand extends Subcommand {
    @Mixin
    ModelOptions options = new ModelOptions();

    @Option(names = "--ignore-imports", description = "Give the R0 of the model without its imported infection.")
    boolean ignoreImports;

    @Option(
            names = "--li-muldowney",
            paramLabel = "T",
            description = "Add the Li-Muldowney quantity, from trajectories of this length.")
    @Nullable
    Double lozinskii;

    @Option(
            names = "--scaling",
            paramLabel = "EXPRESSION",
            description = "One entry of its scaling; repeat it for each pair of compartments.")
    List<String> scaling = new ArrayList<>();

    @Mixin
    ThresholdOptions time = new ThresholdOptions();

    @Mixin
    ProofOptions proofs = new ProofOptions();

    @Option(names = "--json", description = "Write JSON instead of text.")
    boolean json;

    @Override
    public void run() {
        run(out(), err());
    }

    void run(PrintWriter out, PrintWriter err) {
        if (proofs.none && proofs.anyAsked()) {
            throw new TbDynamicsException(
                    "--no-proofs leaves out what --all-parameters, --evidence and --latex ask for");
        }
        options.warn(err);
        Model model = time.model(options);
        if (model.allowsNegative()) {
            throw new TbDynamicsException(
                    "the file does not say who is infected; name the infected species with --infected, among "
                            + Names.list(model.compartments()));
        }
        if (proofs.latex) {
            if (json) {
                throw new TbDynamicsException("give --latex or --json; the JSON has each proof as LaTeX too");
            }
            out.println(proofs.document(model));
            return;
        }
        time.requireThreshold(model);
        Report report = new Report();
        try (ConcurrentSection formula = new ConcurrentSection(part -> addEndemicFormula(part, model));
                ConcurrentSection stability = new ConcurrentSection(part -> addStability(part, model))) {
            addModel(report, model);
            addThreshold(report, model);
            if (dependsOnTime(model)) {
                report.missing("equilibria", "Equilibria", "none, because the model depends on time");
            } else {
                EquilibriumSection.add(report, Equilibria.of(model));
            }
            report.addAll(formula.get());
            report.addAll(stability.get());
        }
        if (lozinskii != null) {
            StabilitySection.addLiMuldowney(
                    report,
                    LiMuldowney.of(model)
                            .scaling(scaling.toArray(String[]::new))
                            .until(lozinskii)
                            .run());
        } else if (!scaling.isEmpty()) {
            throw new TbDynamicsException("--scaling needs --li-muldowney");
        }
        report.warnings().removeAll(model.warnings()); // a file's own warnings have them already
        report.warnings().forEach(warning -> err.println("warning: " + warning));
        options.sbml().ifPresent(file -> report.warnings().addAll(0, file.warnings()));
        out.println(json ? report.json() : report.toString());
    }

    private void addModel(Report report, Model model) {
        report.text("model", "Model", options.id);
        Optional.ofNullable(options.scenario()).ifPresent(scenario -> report.text("scenario", "Scenario", scenario));
        report.texts(
                "equations",
                "Equations",
                Report.byName(model.compartments(), name -> model.equation(name).toString()),
                "' = ");
        addDerived(report, model);
        List<String> parameters = model.parameters().stream()
                .filter(parameter -> parameter.series().isEmpty())
                .map(Parameter::name)
                .toList();
        report.numbers(
                "parameters",
                "Parameters",
                Report.byName(parameters, name -> model.parameter(name).value()));
    }

    private void addThreshold(Report report, Model model) {
        NextGeneration generation = time.generation(options, model);
        report.list("infected", "Infected compartments", generation.infectedCompartments());
        report.list(
                "newInfections",
                "New infections",
                model.flows().stream()
                        .filter(flow -> flow.kind() == Flow.Kind.INFECTION)
                        .map(Flow::name)
                        .distinct()
                        .toList());
        try {
            ThresholdSection.add(report, ignoreImports ? generation.ignoringImports() : generation);
        } catch (ImportedInfectionException e) {
            report.missing(
                    "r0",
                    "R0",
                    "none, because infection is imported; --ignore-imports analyses the model without" + " that");
            report.list("imports", "Flows that import infection", e.flows());
            report.number(
                    "r0IgnoringImports",
                    "R0 ignoring imports",
                    generation.ignoringImports().r0());
        }
    }

    private void addEndemicFormula(Report report, Model model) {
        if (!proofs.none && !dependsOnTime(model)) {
            EquilibriumSection.addFormula(report, Equilibria.of(model));
        }
    }

    private void addStability(Report report, Model model) {
        if (!proofs.none && !dependsOnTime(model)) {
            StabilitySection.add(report, proofs.stability(model));
        }
    }

    private static boolean dependsOnTime(Model model) {
        return ReducedModel.of(model).inPeople().isTimeDependent();
    }

    /** Adds the derived quantities that the equations use, directly or not, and the values of the constant ones. */
    private static void addDerived(Report report, Model model) {
        Set<String> used = Internals.structure(model)
                .vocabulary()
                .closure(model.compartments().stream()
                        .flatMap(name -> model.equation(name).names().stream())
                        .toList());
        Set<String> known =
                model.parameters().stream().map(Parameter::name).collect(Collectors.toCollection(HashSet::new));
        Map<String, String> formulas = new LinkedHashMap<>();
        Map<String, Double> values = new LinkedHashMap<>();
        StringJoiner text = new StringJoiner("\n");
        model.definitions().forEach((name, definition) -> {
            if (!used.contains(name)) {
                return;
            }
            formulas.put(name, definition.toString());
            double value =
                    known.containsAll(definition.names()) ? model.initialState().value(name) : Double.NaN;
            boolean constant = Double.isFinite(value);
            if (constant) {
                known.add(name);
                values.put(name, value);
            }
            text.add(name + " = " + definition
                    + (constant && definition.operator() != Operator.NUMBER ? " = " + Numbers.brief(value) : ""));
        });
        if (formulas.isEmpty()) {
            report.data("derived", formulas);
        } else {
            report.block("derived", formulas, "Derived quantities", text.toString());
        }
        report.data("derivedValues", values);
    }
}
