package org.tbdynamics.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.graph.Table;
import org.tbdynamics.internal.structure.Check;
import org.tbdynamics.internal.structure.Lowering;
import org.tbdynamics.internal.structure.Reset;
import org.tbdynamics.internal.structure.Setup;
import org.tbdynamics.internal.structure.Structure;
import org.tbdynamics.internal.structure.Vocabulary;
import org.tbdynamics.internal.text.Names;

/** Resolves a blueprint into a model, or reports everything that is wrong with it. */
final class Assembler {
    static final int MOST_COMPARTMENTS = 20_000;
    static final int MOST_FLOWS = 500_000;

    private final Blueprint source;
    private final Expansion expansion;
    private final Blueprint blueprint;
    private final Scope scope;

    Assembler(Blueprint source, List<String> earlierProblems) {
        this.source = source;
        this.expansion =
                source.strata().isEmpty() ? Expansion.none(source) : new Stratifier(source, earlierProblems).expand();
        this.blueprint = expansion.blueprint();
        this.scope =
                new Scope(blueprint, expansion.layout(), expansion.definitions().keySet(), expansion.texts());
        earlierProblems.forEach(scope::report);
    }

    Model assemble() {
        checkSize();
        Map<String, Expression> definitions = Definitions.ordered(blueprint, expansion.definitions(), scope);
        boolean evaluable = scope.allRead();
        FlowAssembler flows = new FlowAssembler(blueprint, expansion.layout(), scope);
        flows.populations.addAll(expansion.populations());
        List<Check> checks = new ArrayList<>(constraints());
        checks.addAll(flows.checks);
        Map<Integer, Expression> formulas = new TreeMap<>();
        double[] given = initialValues(formulas);
        List<Parameter> constants = new ArrayList<>();
        Map<String, Table> tables = new LinkedHashMap<>();
        evaluable &= parameters(constants, tables);
        if (!evaluable) {
            scope.throwProblems();
        }
        Vocabulary vocabulary = new Vocabulary(
                blueprint.compartments(),
                blueprint.reservoirs(),
                constants.stream().map(Parameter::name).toList(),
                tables,
                definitions,
                List.copyOf(flows.populations),
                new Vocabulary.Divided(expansion.layout().totals(), expansion.withdrawn()));
        Structure names = new Structure(vocabulary, List.of(), List.of(), Map.of(), List.of(), false);
        checkDependence(names, flows.infectious, formulas);
        List<Reset> resets = JumpAssembler.assemble(blueprint.jumps(), scope, names);
        Structure structure = new Structure(vocabulary, flows.edges, checks, formulas, resets, blueprint.signed());
        double[] values = constants.stream().mapToDouble(Parameter::value).toArray();
        double[] start = Setup.of(structure).start(values, given, scope::report);
        scope.throwProblems();
        Model.Shared shared = new Model.Shared(
                source,
                blueprint,
                expansion.layout(),
                structure,
                Setup.of(structure),
                List.copyOf(constants),
                List.copyOf(flows.flows));
        return new Model(shared, values, given, start);
    }

    private void checkSize() {
        int compartments = blueprint.compartments().size();
        long flows = blueprint.flows().stream()
                .mapToLong(flow -> flow.drainsEveryone() ? compartments : 1)
                .sum();
        if (compartments == 0) {
            scope.report("there are no compartments");
        } else if (compartments > MOST_COMPARTMENTS || flows > MOST_FLOWS) {
            scope.report("the limits are " + MOST_COMPARTMENTS + " compartments and " + MOST_FLOWS
                    + " flows, and it has " + compartments + " and " + flows);
            scope.throwProblems();
        }
    }

    private List<Check> constraints() {
        List<Check> checks = new ArrayList<>();
        for (String text : blueprint.constraints()) {
            String subject = "the constraint '" + Names.shorten(text) + "'";
            scope.read(subject, text).ifPresent(condition -> {
                if (condition.operator().isCondition()) {
                    checks.addAll(Check.constraint(subject, condition));
                } else {
                    scope.report(subject + " must be a comparison, such as p + q <= 1");
                }
            });
        }
        return checks;
    }

    /** Returns the initial values, with NaN for those that it adds to the formulas. */
    private double[] initialValues(Map<Integer, Expression> formulas) {
        double[] given = new double[blueprint.compartments().size()];
        blueprint.initialValues().forEach((name, value) -> {
            int index = scope.compartment("initial value", name);
            if (Model.checkInitial(name, value, blueprint.signed(), scope::report) && index >= 0) {
                given[index] = value;
            }
        });
        blueprint.initialFormulas().forEach((name, text) -> {
            int index = scope.compartment("initial value", name);
            scope.read("the initial value of " + name, text)
                    .filter(formula -> index >= 0)
                    .ifPresent(formula -> {
                        formulas.put(index, formula);
                        given[index] = Double.NaN;
                    });
        });
        return given;
    }

    /** Sorts the parameters into constants and tables, and returns whether all their values are allowed. */
    private boolean parameters(List<Parameter> constants, Map<String, Table> tables) {
        boolean allowed = true;
        for (Parameter parameter : blueprint.parameters().values()) {
            Optional<TimeSeries> series = parameter.series();
            double[] values = series.map(TimeSeries::values).orElseGet(() -> new double[] {parameter.value()});
            allowed &= Arrays.stream(values).allMatch(value -> parameter.check(value, scope::report));
            if (series.isPresent()) {
                tables.put(
                        parameter.name(),
                        parameter.interpolation().orElseThrow().table(series.get()));
            } else {
                constants.add(parameter);
            }
        }
        return allowed;
    }

    /** Reports incidences that involve no compartment, and reports and drops initial values that involve any. */
    private void checkDependence(
            Structure names, Map<Expression, String> infectious, Map<Integer, Expression> formulas) {
        Lowering lowering = new Lowering(names);
        infectious.forEach((expression, place) -> {
            if (!lowering.graph().onState(lowering.lower(expression))) {
                scope.report(
                        place + ": '" + Names.shorten(expression.toString()) + "' involves no compartment, so nobody is"
                                + " infectious; infection from outside the model is a transition");
            }
        });
        formulas.entrySet().removeIf(formula -> {
            boolean varies = !lowering.graph().isFixed(lowering.lower(formula.getValue()));
            if (varies) {
                scope.report("the initial value of " + blueprint.compartments().get(formula.getKey())
                        + " may use constant parameters only, not compartments or the time");
            }
            return varies;
        });
    }
}
