package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.symbolic.CompactForms;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;

/**
 * A model's equations as rational functions, with the ranges of its parameters and its conserved totals. The size of
 * the population is a variable of its own. For one thread.
 */
public final class SymbolicSystem {
    /** The most compartments that formulas are derived for. */
    public static final int MAX_COMPARTMENTS = 24;

    private static final long WORK = 2_000_000;

    /** Some compartments, the variable that stands for their sum, and whether that is constant. */
    record Total(BitSet compartments, int variable, boolean conserved) {
        int[] members() {
            return compartments.stream().toArray();
        }
    }

    final RationalAlgebra algebra = new RationalAlgebra(WORK);
    final SignProver signs = new SignProver(algebra);
    final CompactForms forms = new CompactForms(algebra, signs);
    final Model model;
    final ResolvedModel structure;

    /** The variable of each compartment. */
    final int[] states;

    /** The variables that change with the state: the compartments, and a total that is not conserved. */
    final BitSet moving = new BitSet();

    final List<Total> totals = new ArrayList<>();
    final List<FactoredRational> rates;

    /** Names that are printed but are not the model's parameters, each with its formula in those. */
    final Map<String, Expression> derived = new LinkedHashMap<>();

    /** Functions of the parameters that the claims take to be positive, besides their declared ranges. */
    private final List<FactoredRational> constraints = new ArrayList<>();

    private final List<Expression> fractions = new ArrayList<>();
    private final UnaryOperator<Expression> expansion;
    private final Map<String, Expression> inlined = new HashMap<>();
    private final Set<String> taken;

    /**
     * Reads a model.
     *
     * @param assumed formulas that some parameters are taken to equal
     * @param nearDiseaseFree whether the rates need be right only to second order at the disease-free state
     * @throws TbDynamicsException if it is too large, or a rate is not a rational function of the state
     */
    public SymbolicSystem(Model model, Map<String, Expression> assumed, boolean nearDiseaseFree) {
        this.model = model;
        this.structure = Internals.structure(model);
        if (structure.size() > MAX_COMPARTMENTS) {
            throw Exceptions.limitExceeded("formulas are limited to " + MAX_COMPARTMENTS
                    + " compartments, strata and stages included, and this model has " + structure.size());
        }
        expansion = nearDiseaseFree ? new SecondOrder(structure)::expand : UnaryOperator.identity();
        SymbolTable vocabulary = structure.vocabulary();
        taken = new HashSet<>(vocabulary.names());
        declareParameters(model, algebra, signs, forms);
        states = structure.compartments().stream().mapToInt(this::positive).toArray();
        Arrays.stream(states).forEach(moving::set);
        inlined.putAll(assumed);
        vocabulary.definitions().forEach((name, value) -> inlined.put(name, value.substitute(inlined)));
        findTotals(Lists.map(structure.edges(), this::rate));
        rates = Lists.map(structure.edges(), edge -> withTotals(rate(edge)));
        learnRanges();
        for (int i = 0; i < states.length; i++) {
            int own = states[i];
            forms.familiar(algebra.derivative(
                    algebra.sum(Lists.filter(terms(rates, i), term -> isLinear(term) && term.uses(v -> v == own))),
                    own));
        }
        rates.forEach(rate -> forms.familiar(rate.select((factor, power) -> !factor.uses(moving::get))));
    }

    /**
     * Returns a value of one parameter that makes births equal deaths, if they do at the model's values but not at all
     * values, as with births b N and deaths mu N.
     */
    public Map<String, Expression> balancingBirths() {
        Map<String, Double> values = values();
        for (Total total : Lists.filter(totals, each -> !each.conserved)) {
            FactoredRational net =
                    algebra.substitute(netInflow(rates, total.members()), total.variable, sum(total.members()));
            for (Polynomial factor : net.powers().keySet()) {
                if (factor.size() > 1 && !factor.uses(v -> !isParameter(v))) {
                    for (int variable : factor.variables()) {
                        String name = algebra.atom(variable).name();
                        if (factor.degreeIn(variable) == 1) {
                            Expression root = forms.write(algebra.root(factor, variable));
                            double value = values.getOrDefault(name, Double.NaN);
                            if (Math.abs(root.evaluate(values) - value) <= RangeConstraint.ROUNDING * Math.abs(value)) {
                                return Map.of(name, root);
                            }
                        }
                    }
                }
            }
        }
        return Map.of();
    }

    /** Returns a name like the one wanted that is not in use, and takes it. */
    String fresh(String wanted) {
        // Two names such as a1 and a_1 look alike when typeset.
        Set<String> typeset = taken.stream()
                .filter(Expression::isName)
                .map(each -> Expression.named(each).toLatex())
                .collect(Collectors.toSet());
        String name = wanted;
        for (int i = 1; typeset.contains(Expression.named(name).toLatex()); i++) {
            name = wanted + "_" + i;
        }
        taken.add(name);
        return name;
    }

    /** Returns a name if the model defines it as a function, and else a {@link #fresh} one like it. */
    String nameOf(FactoredRational function, String wanted) {
        boolean defined = structure.vocabulary().definitions().containsKey(wanted)
                && withTotals(read(Expression.named(wanted))).equals(function);
        return defined ? wanted : fresh(wanted);
    }

    /** Returns a stem that is free with any digits after it, and takes it. */
    String freshStem(String... stems) {
        String stem = Passage.freeStem(taken, stems);
        taken.add(stem + "0");
        return stem;
    }

    /** Returns the variable of a name, which is known to be positive. */
    int positive(String name) {
        int variable = algebra.variable(Expression.named(name));
        signs.positive(variable);
        return variable;
    }

    Passage passage() {
        Passage passage = new Passage(taken);
        derived.forEach(passage::define);
        return passage;
    }

    /** Reads an expression in the model's names. */
    FactoredRational read(Expression expression) {
        int before = algebra.variableCount();
        FactoredRational function = algebra.of(expansion.apply(expression.substitute(inlined)));
        for (int variable = before; variable < algebra.variableCount(); variable++) {
            Expression atom = algebra.atom(variable);
            if (atom.operator() == Operator.EXP) {
                signs.positive(variable);
            }
        }
        return function;
    }

    /** Puts 0 for the infected, and its conserved total for a compartment that then holds all of it. */
    FactoredRational withoutDisease(FactoredRational function) {
        BitSet infected = InfectedSubsystem.of(structure).infected();
        FactoredRational result = function;
        for (int i : infected.stream().toArray()) {
            result = algebra.substitute(result, states[i], FactoredRational.ZERO);
        }
        for (Total total : Lists.filter(totals, Total::conserved)) {
            int[] healthy =
                    Arrays.stream(total.members()).filter(i -> !infected.get(i)).toArray();
            if (healthy.length == 1) {
                result = algebra.substitute(result, states[healthy[0]], RationalAlgebra.symbol(total.variable));
            }
        }
        return result;
    }

    /** Returns the initial size of the closed population that a compartment holds without disease, or else its name. */
    public Expression diseaseFreeValue(String compartment) {
        return new Sheet(derived).inline(forms.write(withoutDisease(read(Expression.named(compartment)))));
    }

    boolean isParameter(int variable) {
        Expression atom = algebra.atom(variable);
        return atom.operator() == Operator.NAME && structure.vocabulary().parameter(atom.name()) >= 0;
    }

    /** Returns the values of the parameters. */
    Map<String, Double> values() {
        return ParameterDraws.values(model);
    }

    /** Returns whether some factor is 0 whatever the state, because of parameters that are 0 in the model. */
    boolean vanishes(FactoredRational function) {
        Map<String, Double> values = values();
        IntPredicate zero =
                v -> isParameter(v) && values.getOrDefault(algebra.atom(v).name(), 1.0) == 0;
        return function.powers().keySet().stream()
                .anyMatch(factor -> factor.terms().keySet().stream()
                        .allMatch(term -> term.variables().anyMatch(zero)));
    }

    /** Returns whether a function is a polynomial of degree at most one in the state. */
    boolean isLinear(FactoredRational function) {
        FactoredRational varying = function.select((factor, power) -> factor.uses(moving::get));
        return varying.powers().values().stream().allMatch(power -> power > 0)
                && algebra.numerator(varying).terms().keySet().stream()
                        .allMatch(term -> term.variables().filter(moving::get).count() <= 1);
    }

    /** Returns each compartment's rate of change, given the rates of the flows. */
    List<FactoredRational> equations(List<FactoredRational> flows) {
        return new ArrayList<>(Lists.tabulate(states.length, i -> algebra.sum(terms(flows, i))));
    }

    /** Returns the sum of some compartments. */
    FactoredRational sum(int[] members) {
        return algebra.sum(Arrays.stream(members)
                .mapToObj(i -> RationalAlgebra.symbol(states[i]))
                .toList());
    }

    /** Returns the flows into a compartment, and minus those out of it. */
    List<FactoredRational> terms(List<FactoredRational> flows, int compartment) {
        List<FactoredRational> terms = new ArrayList<>();
        for (int k = 0; k < flows.size(); k++) {
            if (structure.edges().get(k).to() == compartment) {
                terms.add(flows.get(k));
            }
            if (structure.edges().get(k).from() == compartment) {
                terms.add(flows.get(k).negate());
            }
        }
        return terms;
    }

    /** Gives the parameters their ranges. One with no lower bound is positive, unless its value is negative. */
    public static void declareParameters(Model model, RationalAlgebra algebra, SignProver signs, CompactForms forms) {
        ParameterDraws.values(model).forEach((name, value) -> {
            Parameter parameter = model.parameter(name);
            int variable = algebra.variable(Expression.named(name));
            double low = lowest(parameter, value);
            if (Double.isFinite(low) && low < parameter.maximum()) {
                signs.within(variable, low, parameter.maximum());
            }
            forms.typical(variable, value);
        });
    }

    private FactoredRational rate(ResolvedFlow edge) {
        FactoredRational rate = read(edge.rate());
        for (int variable = 0; variable < algebra.variableCount(); variable++) {
            Expression atom = algebra.atom(variable);
            int own = variable;
            if (atom.operator() != Operator.NAME
                    && !Collections.disjoint(atom.names(), structure.compartments())
                    && rate.uses(v -> v == own)) {
                throw Exceptions.notApplicable(
                        "formulas need rates that are rational functions of the state, and flow '" + edge.name()
                                + "' has " + Names.shorten(atom.toString()));
            }
        }
        return rate;
    }

    /** Finds the conserved totals among the parts that flows join and the whole population, and names the latter. */
    private void findTotals(List<FactoredRational> flows) {
        int[] people =
                Indexing.where(states.length, i -> !structure.vocabulary().isReservoir(i));
        List<int[]> arcs = structure.edges().stream()
                .filter(edge -> edge.drainsSource() && edge.to() != ResolvedFlow.OUTSIDE)
                .map(edge -> new int[] {edge.from(), edge.to()})
                .toList();
        List<int[]> closed = Lists.filter(
                Digraph.ofArcs(states.length, arcs).undirected().components(),
                part -> netInflow(flows, part).isZero());
        String name = ResolvedModel.POPULATION;
        boolean named = structure.vocabulary().definitions().containsKey(name)
                && read(Expression.named(name)).equals(sum(people));
        if (closed.isEmpty() || closed.stream().anyMatch(part -> sum(part).equals(sum(people)))) {
            boolean conserved = !closed.isEmpty() || netInflow(flows, people).isZero();
            String total = named ? name : fresh(name);
            addTotal(people, total, conserved);
            if (named) {
                structure.vocabulary().definitions().forEach((each, value) -> {
                    inlined.put(each, each.equals(name) ? Expression.named(name) : value.substitute(inlined));
                });
            }
        }
        Lists.filter(closed, part -> !sum(part).equals(sum(people))).forEach(part -> addTotal(part, fresh(name), true));
    }

    /** Returns the rate of change of the sum of some compartments. */
    FactoredRational netInflow(List<FactoredRational> flows, int[] members) {
        BitSet inside = Indexing.setOf(Arrays.stream(members));
        List<FactoredRational> crossing = new ArrayList<>();
        for (int k = 0; k < flows.size(); k++) {
            ResolvedFlow edge = structure.edges().get(k);
            boolean enters = edge.to() != ResolvedFlow.OUTSIDE && inside.get(edge.to());
            if (enters != (edge.drainsSource() && inside.get(edge.from()))) {
                crossing.add(enters ? flows.get(k) : flows.get(k).negate());
            }
        }
        return algebra.sum(crossing);
    }

    private void addTotal(int[] members, String name, boolean conserved) {
        int variable = positive(name);
        totals.add(new Total(Indexing.setOf(Arrays.stream(members)), variable, conserved));
        moving.set(variable, !conserved);
        if (conserved) {
            double[] start = Internals.start(model);
            if (Arrays.stream(members).allMatch(i -> start[i] == 0)) {
                throw Exceptions.notApplicable("the initial state gives the size of the closed population "
                        + Names.list(Indexing.gather(structure.compartments(), members)) + ", and it is empty");
            }
            derived.put(
                    name,
                    forms.write(algebra.sum(Arrays.stream(members)
                            .mapToObj(i -> Internals.initialFormula(model, i)
                                    .map(this::read)
                                    .orElseGet(() -> algebra.of(start[i])))
                            .toList())));
        }
    }

    private FactoredRational withTotals(FactoredRational rate) {
        FactoredRational result = rate;
        for (Total total : totals) {
            FactoredRational sum = sum(total.members());
            int power = total.members().length == 1 ? 0 : result.power(algebra.numerator(sum));
            result = result.times(
                    RationalAlgebra.symbol(total.variable).over(sum).pow(power));
        }
        return result;
    }

    /** Learns from the fractions of splits and from constraints that some parameters add up to less than 1. */
    private void learnRanges() {
        List<FactoredRational> positive = new ArrayList<>(Lists.map(structure.edges(), edge -> read(edge.fraction())));
        for (RangeConstraint check : structure.checks()) {
            FactoredRational value = read(check.value());
            if (check.low() == 0) {
                positive.add(value);
            }
            if (check.high() == 0 || (check.high() == 1 && check.low() == 0)) {
                positive.add(algebra.minus(algebra.of(check.high()), value));
            }
        }
        constraints.addAll(Lists.filter(positive, function -> !function.uses(moving::get)));
        signs.learn(constraints);
        learnFractions();
    }

    /** Takes u to be a fraction if a rate has the factor 1 - u, as for an efficacy or a control. */
    private void learnFractions() {
        Map<String, Double> values = values();
        for (FactoredRational rate : rates) {
            FactoredRational open = signs.undecided(rate);
            if (open.powers().size() == 1 && !open.uses(v -> !isParameter(v) || hasMaximum(v))) {
                Expression share = forms.write(algebra.minus(FactoredRational.ONE, open));
                List<Expression> terms = share.operator() == Operator.SUM ? share.operands() : List.of(share);
                if (terms.stream().allMatch(term -> term.operator() == Operator.NAME) && share.evaluate(values) <= 1) {
                    constraints.add(open);
                    fractions.add(share);
                    signs.learn(constraints);
                }
            }
        }
    }

    private boolean hasMaximum(int parameter) {
        return Double.isFinite(model.parameter(algebra.atom(parameter).name()).maximum());
    }

    /** Returns the parameters, or sums of them, that are taken to be below 1 because else a flow would be negative. */
    public List<Expression> fractions() {
        return List.copyOf(new LinkedHashSet<>(fractions));
    }

    /** Returns the functions of a parameter that are positive inside its range. */
    List<FactoredRational> bounds(int variable) {
        Parameter parameter = model.parameter(algebra.atom(variable).name());
        FactoredRational symbol = RationalAlgebra.symbol(variable);
        List<FactoredRational> bounds =
                new ArrayList<>(Lists.filter(constraints, function -> function.uses(v -> v == variable)));
        double low = lowest(parameter, values().getOrDefault(parameter.name(), 0.0));
        if (Double.isFinite(low)) {
            bounds.add(algebra.minus(symbol, algebra.of(low)));
        }
        if (hasMaximum(variable)) {
            bounds.add(algebra.minus(algebra.of(parameter.maximum()), symbol));
        }
        return bounds;
    }

    private static double lowest(Parameter parameter, double value) {
        return Double.isFinite(parameter.minimum()) || value < 0 ? parameter.minimum() : 0;
    }
}
