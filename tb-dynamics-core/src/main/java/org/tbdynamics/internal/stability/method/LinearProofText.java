package org.tbdynamics.internal.stability.method;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.stability.certificate.LinearProof;
import org.tbdynamics.internal.stability.certificate.LinearProof.Bound;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Rest;
import org.tbdynamics.internal.stability.certificate.LinearProof.Row;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** Puts a {@link LinearProof} into words and formulas. */
final class LinearProofText {
    /** A sum with more terms is shown as an inequality, without those that are zero at the disease-free state. */
    private static final int MAX_TERMS = 40;

    private static final long BUDGET = 100_000_000;

    private final LinearProof proof;
    private final boolean forAllParameters;

    /** The name of the Lyapunov function, which is not V if the vaccinated are. */
    private final String letter;

    LinearProofText(LinearProof proof, boolean forAllParameters, SymbolTable names) {
        this.letter = Stream.of("V", "L", "U", "W")
                .filter(name -> !names.knows(name))
                .findFirst()
                .orElse("Phi");
        this.proof = proof;
        this.forAllParameters = forAllParameters;
    }

    /** Returns an expression to show: at given values, with each exact fraction as the nearest double. */
    Expression shown(Expression exact) {
        return forAllParameters ? exact : rounded(exact, new Algebra(new Budget(BUDGET)));
    }

    private static Expression rounded(Expression node, Algebra algebra) {
        if (node.operands().isEmpty()) {
            return node;
        }
        Ratio value = node.names().isEmpty() ? algebra.of(node) : null;
        if (value != null && value.isNumber()) {
            return Expression.of(Rationals.toDouble(value.scale()));
        }
        List<Expression> operands = new ArrayList<>(node.operands());
        if (node.operator() == Operator.PRODUCT || node.operator() == Operator.SUM) {
            List<Expression> numbers =
                    Lists.filter(operands, operand -> operand.names().isEmpty());
            if (numbers.size() > 1 && numbers.size() < operands.size()) {
                operands.removeAll(numbers);
                operands.add(0, Expression.of(node.operator(), numbers));
            }
        }
        return Expression.of(node.operator(), Lists.map(operands, operand -> rounded(operand, algebra)));
    }

    /** Returns an expression to show, without the proof's symbols. */
    Expression expanded(Expression exact) {
        Map<String, Expression> values = new HashMap<>();
        proof.symbols().forEach((name, value) -> values.put(name, value.substitute(values)));
        return shown(exact.substitute(values));
    }

    /** Returns the symbols that the thresholds are written in, and the thresholds. */
    Map<String, Expression> symbolsOfThresholds() {
        Set<String> needed = new HashSet<>();
        proof.stages().stream()
                .flatMap(stage -> Stream.ofNullable(stage.threshold()))
                .forEach(threshold -> needed.addAll(threshold.names()));
        List<Map.Entry<String, Expression>> backwards =
                new ArrayList<>(proof.symbols().entrySet());
        Collections.reverse(backwards);
        backwards.forEach(symbol -> needed.addAll(
                needed.contains(symbol.getKey()) ? symbol.getValue().names() : Set.of()));
        Map<String, Expression> kept = new LinkedHashMap<>(proof.symbols());
        kept.keySet().retainAll(needed);
        return kept;
    }

    List<String> initialSizes() {
        return proof.region().stream()
                .filter(Comparison::fromStart)
                .map(comparison -> comparison.rows().get(0).bound())
                .map(bound -> bound.form() + " = " + shown(bound.limit()))
                .toList();
    }

    /** Returns the last bound on each side of each set of compartments, with a lower bound before its upper one. */
    List<Bound> sharpestBounds() {
        Map<Set<String>, Map<Boolean, Bound>> last = new LinkedHashMap<>();
        proof.bounds()
                .forEach(bound -> last.computeIfAbsent(bound.form().names(), any -> new TreeMap<>())
                        .put(bound.upper(), bound));
        return last.values().stream().flatMap(sides -> sides.values().stream()).toList();
    }

    Lyapunov lyapunov() {
        List<Stage> stages = proof.stages();
        Map<String, Expression> weights = new LinkedHashMap<>();
        (forAllParameters ? stages : stages.subList(0, 1))
                .forEach(stage -> stage.weights().forEach((name, weight) -> weights.put(name, expanded(weight))));
        List<MathText> display = new ArrayList<>();
        IntStream.range(0, stages.size()).forEach(i -> display.addAll(equations(i)));
        symbolsButThresholds().forEach((name, value) -> display.add(definition(name, value)));
        return new Lyapunov(
                weights,
                expanded(function(stages.get(0))),
                expanded(derivative(stages.get(0).terms())),
                List.copyOf(display));
    }

    private Map<String, Expression> symbolsButThresholds() {
        Map<String, Expression> symbols = new LinkedHashMap<>(proof.symbols());
        symbols.keySet().removeAll(symbolsOfThresholds().keySet());
        return symbols;
    }

    private static Expression function(Stage stage) {
        return Expression.of(
                Operator.SUM,
                Lists.map(
                        stage.weights().entrySet(),
                        weight -> weight.getValue().times(Expression.named(weight.getKey()))));
    }

    private static Expression derivative(List<Term> terms) {
        return Expression.of(
                Operator.SUM, Lists.map(terms, term -> product(term).negate()));
    }

    private static List<Term> termsShown(Stage stage) {
        return stage.terms().size() <= MAX_TERMS
                ? stage.terms()
                : stage.terms()
                        .subList(
                                0,
                                Math.min(stage.terms().size(), stage.weights().size()));
    }

    private static Expression product(Term term) {
        return term.multiplier().times(term.slack());
    }

    private MathText math(Expression exact) {
        return forAllParameters ? MathText.of(exact) : MathText.brief(shown(exact));
    }

    private MathText definition(String name, Expression value) {
        return MathText.of("{} = {}", Expression.named(name), math(value));
    }

    private List<MathText> equations(int index) {
        Stage stage = proof.stages().get(index);
        String name = index == 0 ? letter : letter + "_" + (index + 1);
        String relation = termsShown(stage).size() == stage.terms().size() ? " = " : " <= ";
        return List.of(
                onLines(MathText.of(name + " = {}", math(function(stage))), function(stage)),
                onLines(
                        MathText.of(
                                (name.equals("V") ? "dV/dt" : name + "'") + relation + "{}",
                                math(derivative(termsShown(stage)))),
                        derivative(termsShown(stage))));
    }

    /** Puts each term of the sum on the right of an equation on a line of its own, in the plain text. */
    private MathText onLines(MathText equation, Expression sum) {
        String left = equation.text().substring(0, equation.text().indexOf("= ") + 2);
        List<String> lines = Lists.map(sum.operator() == Operator.SUM ? sum.operands() : List.of(sum), term -> {
            String text = math(term).text();
            return text.startsWith("-") ? "- " + text.substring(1) : "+ " + text;
        });
        String indent = " ".repeat(left.length() - (lines.get(0).startsWith("+") ? 2 : 0));
        return new MathText(left + String.join("\n" + indent, lines).replaceFirst("^\\+ ", ""), equation.latex());
    }

    List<Step> steps(LinearMethod.Claim claim) {
        List<Step> steps = new ArrayList<>();
        steps.add(Step.of("Each rate is Lipschitz while its divisors are positive, and no flow takes from an empty "
                + "compartment. Any group whose size divides loses members at a bounded rate per head. So solutions "
                + "are unique, and none goes negative."));
        Map<String, Expression> symbols = symbolsButThresholds();
        if (!symbols.isEmpty()) {
            steps.add(Step.of("Write")
                    .show(Lists.map(symbols.entrySet(), symbol -> definition(symbol.getKey(), symbol.getValue()))));
        }
        boolean first = true;
        for (Comparison comparison : proof.region()) {
            steps.add(compare(comparison, first));
            first &= comparison.fromStart();
        }
        if (claim == LinearMethod.Claim.REGION) {
            steps.add(Step.of("These bounds cover every compartment, so solutions are bounded."));
        } else if (claim.isExtinction()) {
            addExtinction(steps, claim == LinearMethod.Claim.EXTINCTION ? "<=" : "<");
        } else if (claim == LinearMethod.Claim.PERSISTENCE) {
            addPersistence(steps);
        }
        return List.copyOf(steps);
    }

    private Step compare(Comparison comparison, boolean first) {
        List<Row> rows = comparison.rows();
        MathText bounds = MathText.list(Lists.map(rows, row -> math(row.bound().condition())));
        if (comparison.fromStart()) {
            Row row = rows.get(0);
            return Step.of(
                            "Adding up the equations shows that {} "
                                    + (row.terms().isEmpty() ? "keeps" : "never exceeds") + " its initial value, {}:",
                            math(row.bound().form()),
                            math(row.bound().limit()))
                    .show(List.of(change(row, rows)));
        }
        String sentences = first
                ? "A solution keeps {} once it has got there, and tends there from outside. This follows by "
                        + "comparison, since the distances from the bounds obey a stable, cooperative linear system "
                        + "but for terms that are not negative:"
                : "Likewise for {}:";
        return Step.of(sentences, bounds).show(Lists.map(rows, row -> change(row, rows)));
    }

    private MathText change(Row row, List<Row> rows) {
        List<Expression> parts = new ArrayList<>();
        row.coupling()
                .forEach((j, coefficient) ->
                        parts.add(coefficient.times(rows.get(j).bound().slack())));
        boolean all = row.terms().size() * rows.size() <= MAX_TERMS;
        row.terms().stream().filter(term -> all).forEach(term -> parts.add(product(term)));
        return MathText.of(
                "({})' " + (all ? "=" : ">=") + " {}",
                math(row.bound().slack()),
                math(Expression.of(Operator.SUM, parts)));
    }

    private void addExtinction(List<Step> steps, String side) {
        steps.add(Step.of("So solutions are bounded, and no divisor tends to zero. Take a solution that is bounded for "
                + "all time, past and future, as those in a limit set are. It meets all these bounds."));
        for (int i = 0; i < proof.stages().size(); i++) {
            Stage stage = proof.stages().get(i);
            steps.add(Step.of(i == 0 ? "Along it," : "With those compartments empty,")
                    .show(Lists.map(
                            equations(i), line -> new MathText(line.text().replaceAll("\n *", " "), line.latex()))));
            MathText members = MathText.list(Lists.map(stage.weights().keySet(), name -> MathText.of(name)));
            steps.add(laSalle(stage.threshold(), side, members));
        }
        steps.add(rest());
        steps.add(
                Step.of("Every limit set is therefore this point. No other solution tends to it backwards in time, so "
                        + "it is also stable."));
    }

    private Step laSalle(@Nullable Expression threshold, String side, MathText members) {
        String conclusion = "By LaSalle's invariance principle, {} are zero along the solution.";
        if (threshold == null) {
            return Step.of(
                    "No term is positive, and all are zero only if those compartments are empty. " + conclusion,
                    members);
        }
        String absent = side.equals("<")
                ? "There the infectious are absent, "
                : "A new infection there would make a term negative, or need a compartment to stay at a bound "
                        + "from which that infection moves it. So there is none, and only the losses are left in the "
                        + "derivative. The infectious are therefore absent, ";
        return Step.of(
                "No term is positive, since {}. Take an invariant set on which all are zero. " + absent
                        + "and so is whatever flows into them. " + conclusion,
                MathText.of("{} " + side + " 1", math(threshold)),
                members);
    }

    private Step rest() {
        Rest rest = Objects.requireNonNull(proof.rest());
        String logistic = rest.logistic().isEmpty()
                ? ""
                : ", but for " + Names.list(rest.logistic())
                        + ", which grows away from zero and towards its carrying capacity";
        return Step.of(
                        "Without infection the equations are linear, cooperative and stable{}{}. Solutions tend to",
                        rest.roots().isEmpty() ? "" : " at the given totals",
                        logistic)
                .show(List.of(MathText.list(
                        Lists.map(rest.state().entrySet(), value -> definition(value.getKey(), value.getValue())))));
    }

    private void addPersistence(List<Step> steps) {
        steps.add(rest());
        for (Stage stage : proof.stages()) {
            steps.add(Step.of(
                            "In the linearisation there, the derivative of the following sum is {} times a sum of the "
                                    + "infectious with positive weights, plus any inflow from other strains. Each of "
                                    + "its compartments leads to the infectious.",
                            math(Objects.requireNonNullElse(stage.threshold(), Expression.ONE)
                                    .minus(Expression.ONE)))
                    .show(List.of(math(function(stage)))));
        }
        steps.add(Step.of("Slightly changed weights therefore give a sum of all the infected that grows exponentially "
                + "near that point, so no solution with infection tends to it. Solutions are bounded, and the point "
                + "attracts all those without infection. Uniform persistence follows from Thieme, 1993, "
                + "\"Persistence under relaxed point-dissipativity\"."));
    }
}
