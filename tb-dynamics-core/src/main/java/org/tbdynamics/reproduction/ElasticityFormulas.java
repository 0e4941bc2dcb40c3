package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.formulas.ParameterDraws;
import org.tbdynamics.internal.formulas.SymbolicSystem;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.symbolic.CompactForms;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/**
 * Differentiates the formula for R0 into one for an elasticity, and checks that against the numbers. For one thread.
 */
final class ElasticityFormulas {
    private static final long WORK = 3_000_000;
    private static final int LONGEST = 600;
    private static final int OTHER_VALUES = 3;
    private static final int MAX_TRIES = 20;
    private static final double TOLERANCE = 1e-7;

    private final RationalAlgebra algebra = new RationalAlgebra(WORK);
    private final CompactForms forms;
    private final String parameter;

    private ElasticityFormulas(Model model, String parameter) {
        this.parameter = parameter;
        SignProver signs = new SignProver(algebra);
        this.forms = new CompactForms(algebra, signs);
        SymbolicSystem.declareParameters(model, algebra, signs, forms);
    }

    /** Takes the way to make the same analysis of other parameter values. */
    static Expression of(Model model, Function<Model, NextGeneration> analysis, String parameter) {
        NextGeneration own = analysis.apply(model);
        double number = own.elasticity(parameter);
        Expression formula = new ElasticityFormulas(model, parameter).derive(inParameters(own));
        if (FormulaSimplifier.length(formula) > LONGEST) {
            throw Exceptions.limitExceeded("the elasticity would have more than " + LONGEST + " symbols");
        }
        check(formula, model, number);
        long checked = ParameterDraws.around(model, Map.of())
                .limit(MAX_TRIES)
                .filter(other -> {
                    OptionalDouble expected = elasticity(analysis.apply(other), parameter);
                    expected.ifPresent(value -> check(formula, other, value));
                    return expected.isPresent();
                })
                .limit(OTHER_VALUES)
                .count();
        if (checked == 0) {
            throw Exceptions.notApplicable("no other parameter values were found at which to check the formula");
        }
        return formula;
    }

    private static OptionalDouble elasticity(NextGeneration generation, String parameter) {
        try {
            return OptionalDouble.of(generation.elasticity(parameter));
        } catch (TbDynamicsException e) {
            Interruption.check("the check of a formula");
            return OptionalDouble.empty();
        }
    }

    private static void check(Expression formula, Model model, double number) {
        if (!(Math.abs(formula.evaluate(ParameterDraws.values(model)) - number)
                <= TOLERANCE * (1 + Math.abs(number)))) {
            throw Exceptions.notApplicable("the formula for R0 does not give this elasticity at all parameter values");
        }
    }

    /** Returns R0 with the derived quantities written out, and a closed population at its initial size. */
    private static Expression inParameters(NextGeneration generation) {
        Model model = generation.model();
        Map<String, Expression> inlined = new HashMap<>();
        Map<String, Expression> atStart = new HashMap<>();
        for (int i = 0; i < model.compartments().size(); i++) {
            atStart.put(
                    model.compartments().get(i),
                    Internals.initialFormula(model, i).orElse(Expression.of(Internals.start(model)[i])));
        }
        Internals.structure(model)
                .vocabulary()
                .definitions()
                .forEach((name, value) -> inlined.put(name, value.substitute(inlined)));
        Expression size = inlined.getOrDefault(ResolvedModel.POPULATION, Expression.named(ResolvedModel.POPULATION));
        Map<String, Expression> names = new HashMap<>(inlined);
        names.put(ResolvedModel.POPULATION, size.substitute(atStart).substitute(inlined));
        Expression formula = generation.formula().expression().substitute(names);
        if (!Collections.disjoint(formula.names(), model.compartments())
                && model.compartments().size() <= SymbolicSystem.MAX_COMPARTMENTS) {
            SymbolicSystem system = new SymbolicSystem(model, Map.of(), true);
            formula = formula.substitute(
                    model.compartments().stream().collect(Collectors.toMap(name -> name, system::diseaseFreeValue)));
        }
        List<String> left = Lists.filter(formula.names(), model.compartments()::contains);
        if (!left.isEmpty()) {
            throw Exceptions.notApplicable("R0 has no formula in the parameters alone, since the disease-free "
                    + Names.list(left) + " has none");
        }
        return formula;
    }

    /** The largest of several strains' numbers has the elasticity of whichever that is. */
    private Expression derive(Expression r0) {
        if (r0.operator() == Operator.MAX) {
            return Expression.of(
                    Operator.IF,
                    List.of(
                            Expression.of(Operator.GREATER_OR_EQUAL, r0.operands()),
                            derive(r0.operands().get(0)),
                            derive(r0.operands().get(1))));
        }
        if (r0.operator() == Operator.SQRT) {
            return forms.write(algebra.of(derive(r0.operands().get(0))).over(algebra.of(2)));
        }
        Expression name = Expression.named(parameter);
        boolean rational = r0.<Boolean>fold((node, inner) -> !inner.contains(false)
                && switch (node.operator()) {
                    case NUMBER, NAME, SUM, NEGATION, PRODUCT, RECIPROCAL -> true;
                    case POWER ->
                        node.operands().get(1).operator() == Operator.NUMBER
                                && node.operands().get(1).value() % 1 == 0;
                    default -> !node.names().contains(parameter);
                });
        if (!rational) {
            return new FormulaSimplifier()
                    .tidy(name.times(r0.derivative(parameter)).dividedBy(r0));
        }
        r0.fold((node, inner) -> {
            if (node.operator() == Operator.SUM) {
                forms.familiar(algebra.of(node));
            }
            return node;
        });
        // Each factor has its own term, and these are shorter apart unless they cancel.
        int variable = algebra.variable(name);
        List<FactoredRational> terms = new ArrayList<>();
        algebra.of(r0)
                .powers()
                .forEach((factor, power) -> terms.add(algebra.of(factor.derivative(variable))
                        .times(algebra.of(name))
                        .times(algebra.of(power))
                        .over(algebra.of(factor))));
        terms.removeIf(FactoredRational::isZero);
        Expression apart = Expression.of(
                Operator.SUM,
                terms.stream()
                        .map(forms::write)
                        .sorted(Comparator.comparing(CompactForms::isNegated))
                        .toList());
        return algebra.attempt(new Budget(WORK), () -> forms.write(algebra.sum(terms)))
                .filter(joined -> FormulaSimplifier.length(joined) <= FormulaSimplifier.length(apart))
                .orElse(apart);
    }
}
