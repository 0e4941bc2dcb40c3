package org.tbdynamics.internal.model.assembly;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ParameterValidator;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;

/** Resolves a blueprint without strata into a model's structure, or throws with everything that is wrong with it. */
public final class Assembler {
    /** The limit on a model's compartments. */
    public static final int MAX_COMPARTMENTS = 20_000;

    /** The limit on a model's flows. */
    public static final int MAX_FLOWS = 500_000;

    /**
     * A resolved model and its values.
     *
     * @param constants the parameters that do not vary in time, in the order of their values
     * @param given the initial values, with NaN where a formula gives them
     * @param start the initial state
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Result(
            ResolvedModel structure,
            List<ParameterDeclaration> constants,
            double[] values,
            double[] given,
            double[] start) {}

    private final Blueprint blueprint;
    private final Scope scope;

    /** Takes a blueprint and the scope in which its texts are read. */
    public Assembler(Blueprint blueprint, Scope scope) {
        this.blueprint = blueprint;
        this.scope = scope;
    }

    /**
     * Resolves the blueprint, given what stratification has added to it.
     *
     * @param generated further derived quantities
     * @param populations further group sizes, division by which gives 0 when they are empty
     * @param required further checks
     * @throws DeclarationException with every problem found
     */
    public Result assemble(
            Map<String, Expression> generated,
            Set<Expression> populations,
            List<RangeConstraint> required,
            SymbolTable.Divided divided) {
        checkSize();
        Map<String, Expression> definitions = Definitions.ordered(blueprint, generated, scope);
        boolean evaluable = scope.allRead();
        FlowAssembler flows = new FlowAssembler(blueprint, definitions, scope);
        flows.populations.addAll(populations);
        Counters.check(blueprint, flows.edges, definitions, divided.totals(), scope);
        List<RangeConstraint> checks = new ArrayList<>(constraints());
        checks.addAll(required);
        checks.addAll(flows.checks);
        Map<Integer, Expression> formulas = new TreeMap<>();
        double[] given = initialValues(formulas);
        List<ParameterDeclaration> constants = new ArrayList<>();
        Map<String, PiecewisePolynomial> tables = new LinkedHashMap<>();
        evaluable &= parameters(constants, tables);
        if (!evaluable) {
            scope.throwProblems();
        }
        SymbolTable vocabulary = new SymbolTable(
                blueprint.compartments(),
                blueprint.reservoirs(),
                constants.stream().map(ParameterDeclaration::name).toList(),
                tables,
                definitions,
                List.copyOf(flows.populations),
                divided);
        ResolvedModel names = new ResolvedModel(vocabulary, List.of(), List.of(), Map.of(), List.of(), false);
        checkDependence(names, flows.infectious, formulas);
        List<ResolvedJump> resets = JumpAssembler.assemble(blueprint.jumps(), scope, names);
        ResolvedModel structure =
                new ResolvedModel(vocabulary, flows.edges, checks, formulas, resets, blueprint.allowsNegative());
        double[] values =
                NumberArrays.map(constants, constant -> constant.values().get(0));
        double[] start = ParameterValidator.of(structure).start(values, given, scope::report);
        scope.throwProblems();
        return new Result(structure, List.copyOf(constants), values, given, start);
    }

    private void checkSize() {
        int compartments = blueprint.compartments().size();
        long flows = blueprint.flows().stream()
                .mapToLong(flow -> flow.drainsEveryone() ? compartments : 1)
                .sum();
        if (compartments == 0) {
            scope.report("there are no compartments");
        } else if (compartments > MAX_COMPARTMENTS || flows > MAX_FLOWS) {
            scope.report("the limits are " + MAX_COMPARTMENTS + " compartments and " + MAX_FLOWS + " flows, and it has "
                    + compartments + " and " + flows);
            scope.throwProblems();
        }
    }

    private List<RangeConstraint> constraints() {
        List<RangeConstraint> checks = new ArrayList<>();
        for (String text : blueprint.constraints()) {
            String subject = "the constraint '" + Names.shorten(text) + "'";
            scope.read(subject, text).ifPresent(condition -> {
                if (condition.operator().isCondition()) {
                    checks.addAll(RangeConstraint.constraint(subject, condition));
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
            if (blueprint.checkInitial(name, value, scope::report) && index >= 0) {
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
    private boolean parameters(List<ParameterDeclaration> constants, Map<String, PiecewisePolynomial> tables) {
        boolean allowed = true;
        for (ParameterDeclaration parameter : blueprint.parameters().values()) {
            allowed &= parameter.values().stream().allMatch(value -> parameter.check(value, scope::report));
            parameter
                    .table()
                    .ifPresentOrElse(table -> tables.put(parameter.name(), table), () -> constants.add(parameter));
        }
        return allowed;
    }

    /** Reports incidences that involve no compartment, and reports and drops initial values that involve any. */
    private void checkDependence(
            ResolvedModel names, Map<Expression, String> infectious, Map<Integer, Expression> formulas) {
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
