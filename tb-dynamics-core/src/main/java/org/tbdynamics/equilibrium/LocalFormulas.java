package org.tbdynamics.equilibrium;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.formulas.BifurcationDerivation;
import org.tbdynamics.internal.formulas.ParameterDraws;
import org.tbdynamics.internal.formulas.RouthHurwitzDerivation;
import org.tbdynamics.internal.formulas.Sheet;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.HessianVectorProduct;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.reproduction.Strain;

/**
 * Derives the formulas that come from linearising at an equilibrium, and checks them against the compiled derivatives.
 */
final class LocalFormulas {
    private static final double RELATIVE_TOLERANCE = 1e-6;
    private static final int OTHER_VALUES = 3;

    private LocalFormulas() {}

    static EquilibriumFormula bifurcation(FormulaRequest first, String parameter) {
        return first.atDiseaseFree().derive(false, request -> {
            NextGeneration generation = NextGeneration.of(request.reduced().whole());
            List<Strain> strains = generation.strains();
            if (strains.isEmpty()) {
                throw Exceptions.notApplicable("R0 is 0, so the disease-free state has no bifurcation");
            }
            if (strains.size() > 1) {
                throw Exceptions.notApplicable("the formulas of a bifurcation need one strain, and the model has "
                        + strains.size() + "; Continuation gives the coefficients as numbers");
            }
            Map<String, Expression> state = generation.symbolicDiseaseFreeState();
            BifurcationDerivation.Result result =
                    new BifurcationDerivation(request.system(), request.numbers(strains), state, parameter).solve();
            Predicate<Model> check = model -> checkBifurcation(model, result, state, parameter);
            Passage passage = request.opening().paragraph().append(result.passage());
            if (check.test(request.reduced().whole())) {
                Map<String, Double> values = result.sheet()
                        .evaluate(ParameterDraws.values(request.reduced().whole()));
                passage.say(
                        "At the model's values, {}, {} and {}.",
                        Stream.of(Expression.named(parameter), result.a(), result.b())
                                .map(name -> Expression.of(
                                        Operator.EQUAL,
                                        List.of(name, Expression.parse(Numbers.brief(name.evaluate(values))))))
                                .toArray(Expression[]::new));
            } else {
                passage.say(
                        "At the model's values, the critical value is outside the range of {}.",
                        Expression.named(parameter));
            }
            requireOthers(request, check);
            return new EquilibriumFormula(
                    request,
                    other -> bifurcation(other, parameter),
                    passage,
                    quantity -> inline(
                            result.sheet(),
                            parameter.equals("a") || parameter.equals("b")
                                    ? quantity
                                    : quantity.substitute(Map.of("a", result.a(), "b", result.b()))),
                    null,
                    result.conditions());
        });
    }

    static EquilibriumFormula routhHurwitz(FormulaRequest first, Equilibrium.Kind kind) {
        boolean endemic = kind == Equilibrium.Kind.ENDEMIC;
        return (endemic ? first : first.atDiseaseFree()).derive(endemic, request -> {
            Map<String, Expression> numbers = request.numbers(request.strains());
            RouthHurwitzDerivation.Result result = endemic
                    ? RouthHurwitzDerivation.endemic(request.system(), numbers)
                    : RouthHurwitzDerivation.diseaseFree(
                            request.system(),
                            numbers,
                            NextGeneration.of(request.reduced().whole()).symbolicDiseaseFreeState());
            Predicate<Model> check = model -> checkRouthHurwitz(model, result, kind);
            Model own = request.reduced().whole();
            Passage passage = request.opening().paragraph().append(result.passage());
            passage.say("At the model's values "
                    + (!check.test(own)
                            ? "there is no such equilibrium."
                            : holds(result.conditions(), ParameterDraws.values(own))
                                    ? "it is stable."
                                    : "it is not stable."));
            requireOthers(request, check);
            UnaryOperator<Expression> inParameters = quantity -> inline(result.sheet(), quantity);
            return new EquilibriumFormula(
                    request,
                    other -> routhHurwitz(other, kind),
                    passage,
                    inParameters,
                    new EquilibriumFormula.Roots(result.unknown(), result.polynomial(), inParameters),
                    result.conditions());
        });
    }

    /** Takes only the sheet's own names, so that a parameter called a1 is not mistaken for a coefficient. */
    private static Expression inline(Sheet sheet, Expression quantity) {
        for (String name : quantity.names()) {
            if (!sheet.names().contains(name)) {
                throw new TbDynamicsException(Names.unknown("name in these formulas", name, sheet.names()));
            }
        }
        return sheet.inline(quantity);
    }

    private static void requireOthers(FormulaRequest request, Predicate<Model> check) {
        if (request.draws().filter(check).limit(OTHER_VALUES).count() == 0) {
            throw Exceptions.notApplicable("no other parameter values were found at which to check the formulas");
        }
    }

    private static boolean holds(List<Expression> conditions, Map<String, Double> values) {
        return conditions.stream().allMatch(condition -> condition.evaluate(values) != 0);
    }

    /** Returns false if the model does not allow the critical value, and throws if the formulas fail there. */
    private static boolean checkBifurcation(
            Model drawn, BifurcationDerivation.Result result, Map<String, Expression> diseaseFree, String parameter) {
        Map<String, Double> values = result.sheet().evaluate(ParameterDraws.values(drawn));
        double critical = values.getOrDefault(parameter, Double.NaN);
        if (!Double.isFinite(critical) || !holds(result.existence(), values)) {
            return false;
        }
        Model whole;
        try {
            whole = drawn.with(parameter, critical);
        } catch (TbDynamicsException e) {
            Interruption.check("the check of a formula");
            return false;
        }
        NextGeneration generation = NextGeneration.of(whole);
        requireClose(generation.r0(), 1, 1);
        ReducedModel reduced = ReducedModel.of(whole);
        ResolvedModel structure = Internals.structure(reduced.model());
        double[] parameters = Internals.parameters(whole);
        State free = generation.diseaseFreeState();
        double[] state = reduced.kept(free.toArray());
        double[] right = result.right().stream()
                .mapToDouble(each -> each.evaluate(values))
                .toArray();
        double[] left = result.left().stream()
                .mapToDouble(each -> each.evaluate(values))
                .toArray();
        LogNewtonSolver balance = new LogNewtonSolver(reduced.model(), LogNewtonSolver.lawsOf(reduced.model()));
        CsrMatrix jacobian = balance.jacobian(state);
        double[] losses = balance.lossRates(state);
        requireNull(jacobian, right, losses);
        requireNull(jacobian.transpose(), left, losses);
        HessianVectorProduct.Gradient gradient = HessianVectorProduct.of(
                        structure, InfectedSubsystem.of(structure).empty(), new BitSet())
                .at(parameters, state, left, right, 1);
        double[] bending = NumberArrays.tabulate(state.length, i -> gradient.byState[i] * right[i]);
        double a = result.a().evaluate(values);
        requireSum(bending, a);
        requireSum(
                NumberArrays.tabulate(
                        state.length + 1,
                        i -> i == state.length
                                ? gradient.byParameter[structure.vocabulary().parameter(parameter)]
                                : gradient.byState[i]
                                        * free.value(Objects.requireNonNull(diseaseFree.get(
                                                        structure.compartments().get(i)))
                                                .derivative(parameter))),
                result.b().evaluate(values));
        boolean clear = Math.abs(a)
                > RELATIVE_TOLERANCE * Arrays.stream(bending).map(Math::abs).sum();
        if (clear && holds(result.conditions(), values) != a > 0) {
            throw failure();
        }
        return true;
    }

    /** An entry such as beta S - gamma is only rounding where R0 is 1, so the rates of loss count among the terms. */
    private static void requireNull(CsrMatrix matrix, double[] vector, double[] losses) {
        double[] sums = new double[vector.length];
        double[] sizes = NumberArrays.tabulate(vector.length, i -> Math.abs(losses[i] * vector[i]));
        matrix.forEach((row, column, value) -> {
            sums[row] += value * vector[column];
            sizes[row] += Math.abs(value * vector[column]);
        });
        double rounding = RELATIVE_TOLERANCE * Arrays.stream(sizes).max().orElse(0);
        for (int i = 0; i < sums.length; i++) {
            requireClose(sums[i], 0, sizes[i] + rounding);
        }
    }

    /** Returns false if the model has no such equilibrium, and throws if the formulas fail at it. */
    private static boolean checkRouthHurwitz(Model model, RouthHurwitzDerivation.Result result, Equilibrium.Kind kind) {
        Map<String, Double> values = result.sheet().evaluate(ParameterDraws.values(model));
        if (kind == Equilibrium.Kind.ENDEMIC && !holds(result.existence(), values)) {
            return false;
        }
        Equilibrium point = Equilibria.of(model).all().stream()
                .filter(each -> each.kind() == kind)
                .findFirst()
                .orElseThrow(LocalFormulas::failure);
        double[] product = {1};
        double[] sizes = {1};
        for (List<Expression> factor : result.factors()) {
            double[] coefficients =
                    factor.stream().mapToDouble(each -> each.evaluate(values)).toArray();
            product = MathArrays.convolve(product, coefficients);
            sizes = MathArrays.convolve(
                    sizes, Arrays.stream(coefficients).map(Math::abs).toArray());
        }
        CharacteristicPolynomial numbers = point.characteristicPolynomial();
        double[] expected = numbers.coefficients();
        boolean marginal = point.stability() == Stability.MARGINAL;
        if (expected.length != product.length
                || (!marginal && numbers.isHurwitz() != holds(result.conditions(), values))) {
            throw failure();
        }
        for (int k = 1; k < expected.length; k++) {
            requireClose(product[k], expected[k], sizes[k] + (marginal ? sizes[k - 1] * sizes[1] : 0));
        }
        return true;
    }

    private static void requireSum(double[] terms, double formula) {
        requireClose(
                formula,
                Arrays.stream(terms).sum(),
                Arrays.stream(terms).map(Math::abs).sum());
    }

    private static void requireClose(double formula, double number, double size) {
        if (!(Math.abs(formula - number) <= RELATIVE_TOLERANCE * size)) {
            throw failure();
        }
    }

    private static TbDynamicsException failure() {
        return Exceptions.numericalFailure(
                "the formula that was derived does not agree with the numerical derivatives");
    }
}
