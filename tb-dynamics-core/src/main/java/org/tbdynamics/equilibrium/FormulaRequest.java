package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.formulas.ParameterDraws;
import org.tbdynamics.internal.formulas.SymbolicSystem;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.ClosedForm;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.reproduction.Strain;

/**
 * A model that formulas are wanted for.
 *
 * @param assumed formulas that some parameters are taken to equal, in the other parameters. The model has those values
 * @param nearDiseaseFree whether only derivatives at the disease-free state are wanted
 */
record FormulaRequest(ReducedModel reduced, Map<String, Expression> assumed, boolean nearDiseaseFree) {
    /** The most pairs of equal parameters, and the most fractions at 1, that are tried as special cases. */
    private static final int MAX_TIES = 4;

    /** Starts without assumptions, or throws for a model that has no equilibria in numbers. */
    static FormulaRequest of(ReducedModel reduced) {
        if (reduced.requireAutonomous("equilibria").inProportionsIfSizeChanges().isInProportions()
                || reduced.isInProportions()) {
            throw Exceptions.notApplicable("formulas do not cover a population that grows or shrinks, whose equilibria"
                    + " are in proportions; write the model in proportions, or with births that replace all deaths");
        }
        if (Internals.structure(reduced.model()).edges().stream().noneMatch(ResolvedFlow::infection)) {
            throw Exceptions.notApplicable(Equilibrium.NO_INFECTION);
        }
        return new FormulaRequest(reduced, Map.of(), false);
    }

    FormulaRequest atDiseaseFree() {
        return new FormulaRequest(reduced, assumed, true);
    }

    FormulaRequest assuming(String parameter, Expression value) {
        Map<String, Double> values = ParameterDraws.values(reduced.whole());
        for (String name : Lists.prepend(parameter, List.copyOf(value.names()))) {
            if (!values.containsKey(name)) {
                throw new TbDynamicsException(Names.unknown("parameter", name, values.keySet()));
            }
        }
        Expression resolved = value.substitute(assumed);
        if (assumed.containsKey(parameter) || resolved.names().contains(parameter)) {
            throw new TbDynamicsException("'" + parameter + "' is assumed twice, or in terms of itself");
        }
        Map<String, Expression> all = new LinkedHashMap<>(assumed);
        all.replaceAll((name, formula) -> formula.substitute(Map.of(parameter, resolved)));
        all.put(parameter, resolved);
        all.forEach((name, formula) -> values.put(name, formula.evaluate(values)));
        return new FormulaRequest(ReducedModel.of(reduced.whole().with(values)), all, nearDiseaseFree);
    }

    /** Returns the request with the parameters that are 0 taken to be so. */
    private FormulaRequest withZeros() {
        FormulaRequest request = this;
        for (Map.Entry<String, Double> value :
                ParameterDraws.values(reduced.whole()).entrySet()) {
            if (value.getValue() == 0 && !assumed.containsKey(value.getKey()) && isRead(value.getKey())) {
                request = request.assuming(value.getKey(), Expression.ZERO);
            }
        }
        return request;
    }

    /** Returns the model's special cases: its zeros, each pair of equal values, each fraction at 1. */
    List<FormulaRequest> specialCases(boolean withTies) {
        List<FormulaRequest> cases = new ArrayList<>(List.of(withZeros()));
        Map<String, Double> values = ParameterDraws.values(reduced.whole());
        List<String> names = Lists.filter(
                values.keySet(),
                name -> withTies && values.getOrDefault(name, 0.0) != 0 && !assumed.containsKey(name) && isRead(name));
        for (int later = 0; later < names.size(); later++) {
            for (String name : names.subList(0, later)) {
                if (cases.size() <= MAX_TIES && Objects.equals(values.get(name), values.get(names.get(later)))) {
                    cases.add(assuming(names.get(later), Expression.named(name)));
                }
            }
        }
        names.stream()
                .filter(name -> values.getOrDefault(name, 0.0) == 1 && isFraction(name))
                .limit(MAX_TIES)
                .forEach(name -> cases.add(assuming(name, Expression.ONE)));
        return Lists.filter(cases, special -> special.assumed.size() > assumed.size());
    }

    /**
     * Derives formulas for all values. If there are none, or they fail at the model's values, it tries the {@link
     * #specialCases}. Births that only happen to balance deaths are assumed to.
     */
    <T> T derive(boolean withTies, Function<FormulaRequest, T> derivation) {
        try {
            return derivation.apply(balanced());
        } catch (TbDynamicsException general) {
            Interruption.check("the derivation of formulas");
            for (FormulaRequest special : specialCases(withTies)) {
                try {
                    return derivation.apply(special.balanced());
                } catch (TbDynamicsException e) {
                    Interruption.check("the derivation of formulas");
                    general.addSuppressed(e);
                }
            }
            throw general;
        }
    }

    /** Returns the assumptions as equations. */
    List<Expression> equations() {
        return Lists.map(
                assumed.entrySet(),
                each -> Expression.of(Operator.EQUAL, List.of(Expression.named(each.getKey()), each.getValue())));
    }

    /** Returns the bounds that keep the flows from being negative, and that the model does not declare. */
    List<Expression> bounds() {
        return Lists.map(
                system().fractions(), each -> Expression.of(Operator.LESS_OR_EQUAL, List.of(each, Expression.ONE)));
    }

    SymbolicSystem system() {
        return new SymbolicSystem(reduced.model(), assumed, nearDiseaseFree);
    }

    /** Returns copies of the model at other values that keep the assumptions. */
    Stream<Model> draws() {
        List<Expression> fractions = system().fractions();
        return ParameterDraws.around(reduced.whole(), assumed)
                .filter(model -> fractions.stream().allMatch(each -> each.evaluate(ParameterDraws.values(model)) < 1));
    }

    /** Returns the strains, or none for a model that has no R0. */
    List<Strain> strains() {
        try {
            return NextGeneration.of(reduced.whole()).strains();
        } catch (TbDynamicsException e) {
            Interruption.check("the derivation of formulas");
            return List.of();
        }
    }

    /** Returns the formulas of the reproduction numbers that have one, as R0 or, for several strains, R1, R2 and on. */
    Map<String, Expression> numbers(List<Strain> strains) {
        String stem = Passage.freeStem(
                Internals.structure(reduced.whole()).vocabulary().names(), "R", "Rn");
        Map<String, Expression> numbers = new LinkedHashMap<>();
        for (int i = 0; i < strains.size(); i++) {
            ClosedForm formula = strains.get(i).formula();
            if (formula.exists()) {
                numbers.put(strains.size() == 1 ? "R0" : stem + (i + 1), formula.expression());
            }
        }
        return numbers;
    }

    /** Starts a passage with the assumptions that are not among some that were stated before. */
    Passage opening(Map<String, Expression> stated, String ending) {
        Passage passage =
                new Passage(Internals.structure(reduced.whole()).vocabulary().names());
        Expression[] equations = equations().stream()
                .filter(each -> !stated.containsKey(each.operands().get(0).name()))
                .toArray(Expression[]::new);
        return equations.length == 0
                ? passage
                : passage.say(
                        "Let " + String.join(", ", Collections.nCopies(equations.length, "{}")) + ending, equations);
    }

    /** Starts a passage with all that is assumed. */
    Passage opening() {
        Passage passage = opening(Map.of(), ".");
        List<Expression> bounds = bounds();
        return bounds.isEmpty()
                ? passage
                : passage.say(
                        "So that no flow is negative, the ranges include "
                                + String.join(", ", Collections.nCopies(bounds.size(), "{}")) + ".",
                        bounds.toArray(Expression[]::new));
    }

    private FormulaRequest balanced() {
        FormulaRequest request = this;
        for (Map.Entry<String, Expression> each : system().balancingBirths().entrySet()) {
            request = request.assuming(each.getKey(), each.getValue());
        }
        return request;
    }

    private boolean isFraction(String parameter) {
        return reduced.whole().parameter(parameter).maximum() == 1
                || system().fractions().contains(Expression.named(parameter));
    }

    private boolean isRead(String parameter) {
        ResolvedModel structure = Internals.structure(reduced.model());
        return structure.edges().stream()
                .anyMatch(edge ->
                        structure.vocabulary().closure(edge.rate().names()).contains(parameter));
    }
}
