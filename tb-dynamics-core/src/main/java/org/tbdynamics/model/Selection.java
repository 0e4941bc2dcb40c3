package org.tbdynamics.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.model.stratification.CompartmentTree;
import org.tbdynamics.internal.model.stratification.StratumSubstitution;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * Some of a stratified model's people, as in {@code model.select().where("age", "0-4", "5-14")}. It gives the text and
 * the predicates that outputs, observations and objectives take. Immutable.
 */
public final class Selection {
    private final Model model;
    private final Model.Shared shared;
    private final Map<Integer, Set<Integer>> chosen;

    Selection(Model model, Model.Shared shared, Map<Integer, Set<Integer>> chosen) {
        this.model = model;
        this.shared = shared;
        this.chosen = chosen;
    }

    /**
     * Narrows the selection to the people in any of these strata of one stratification.
     *
     * @throws ModelException if the stratification or a label is unknown, or nobody would be selected
     */
    public Selection where(String stratification, String label, String... others) {
        List<String> names = model.strata().stream().map(Strata::name).toList();
        int dimension = names.indexOf(stratification);
        if (dimension < 0) {
            throw new ModelException(Names.unknown("stratification", stratification, names));
        }
        Strata strata = model.strata().get(dimension);
        Set<Integer> indices = Stream.concat(Stream.of(label), Arrays.stream(others))
                .map(one -> strata.index("a selection", one))
                .collect(Collectors.toCollection(TreeSet::new));
        indices.retainAll(chosen.getOrDefault(dimension, indices));
        if (indices.isEmpty()) {
            throw error("nobody is also in " + stratification + " " + label + "; give all the labels in one where(..)");
        }
        Map<Integer, Set<Integer>> narrowed = new TreeMap<>(chosen);
        narrowed.put(dimension, indices);
        return new Selection(model, shared, narrowed);
    }

    /**
     * Returns an expression, in brackets if it is more than a name, in which compartments, derived quantities and N
     * count only the selected. A parameter that differs by stratum takes its value for the people that it multiplies,
     * or for the one stratum selected.
     *
     * @throws TbDynamicsException if the expression cannot be parsed or uses an unknown name
     * @throws ModelException if it has no single value for the selection, or uses a compartment that the selected
     *     stratifications do not divide
     */
    public String expression(String expression) {
        Expression parsed = Expression.parse(expression);
        SymbolTable vocabulary = shared.structure().vocabulary();
        parsed.names().stream()
                .filter(name -> vocabulary.whyWithdrawn(name).isEmpty())
                .map(Expression::named)
                .forEach(vocabulary::require);
        return text(substitution().within(parsed, chosen, this::error));
    }

    /**
     * Returns the selected compartments that a compartment was divided into.
     *
     * @throws ModelException if the compartment is unknown, or a selected stratification does not divide it
     */
    public List<String> compartments(String compartment) {
        StratumSubstitution substitution = substitution();
        return shared.tree().members(model.node(compartment).name()).stream()
                .filter(member -> substitution.isChosen(member, chosen, this::error))
                .map(CompartmentTree.Node::name)
                .toList();
    }

    /**
     * Returns the test for the flows of this name whose {@linkplain Flow#strata strata} are selected.
     *
     * @throws ModelException if the flow is unknown, or a selected stratification does not divide it
     */
    public Predicate<Flow> flows(String name) {
        List<Flow> named =
                model.flows().stream().filter(flow -> flow.name().equals(name)).toList();
        if (named.isEmpty()) {
            throw new ModelException(Names.unknown(
                    "flow",
                    name,
                    model.flows().stream().map(Flow::name).distinct().toList()));
        }
        Predicate<Flow> test = flow -> flow.name().equals(name);
        for (int dimension : chosen.keySet()) {
            String stratification = model.strata().get(dimension).name();
            if (named.stream()
                    .flatMap(flow -> flow.strata().stream())
                    .noneMatch(stratum -> stratum.stratification().equals(stratification))) {
                throw error("flow '" + name + "' is not divided by " + stratification);
            }
            Set<Stratum> wanted = Set.copyOf(strata(dimension));
            test = test.and(flow -> flow.strata().stream().anyMatch(wanted::contains));
        }
        return test;
    }

    /**
     * Returns an expression for the amount that those {@link #flows} move per unit time.
     *
     * @throws ModelException as {@link #flows} does
     */
    public String rate(String flow) {
        return text(Expression.of(
                Operator.SUM,
                model.flows().stream().filter(flows(flow)).map(Flow::rate).toList()));
    }

    @Override
    public String toString() {
        return chosen.isEmpty()
                ? "everyone"
                : chosen.keySet().stream()
                        .map(dimension -> model.strata().get(dimension).name() + " "
                                + Names.list(Lists.map(strata(dimension), Stratum::label)))
                        .collect(Collectors.joining(" and "));
    }

    private List<Stratum> strata(int dimension) {
        Strata strata = model.strata().get(dimension);
        return Lists.map(chosen.getOrDefault(dimension, Set.of()), i -> Stratum.of(strata.declaration(), i));
    }

    private StratumSubstitution substitution() {
        return StratumSubstitution.of(shared.source(), shared.tree());
    }

    private static String text(Expression expression) {
        return expression.operands().isEmpty() ? expression.toString() : "(" + expression + ")";
    }

    private ModelException error(String problem) {
        return new ModelException("selecting " + this + ": " + problem);
    }
}
