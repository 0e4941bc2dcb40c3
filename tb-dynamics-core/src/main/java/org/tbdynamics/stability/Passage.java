package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.check.LimitSystemChecker;
import org.tbdynamics.internal.stability.proof.LatexLayout;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** A theorem as a paper has it: the system, the statement and the proof. */
record Passage(Statement statement, Proof proof) {
    private static final long WORK = 5_000_000;

    /** These let the passage compile with amsmath alone, and give way to amsthm or a journal's class. */
    private static final String ENVIRONMENTS = """
            \\ifdefined\\theorem\\else\\newtheorem{theorem}{Theorem}\\fi
            \\ifdefined\\proof\\else\\newenvironment{proof}{\\par\\noindent\\emph{Proof.}}{\\par}\\fi
            """;

    /** Returns a model's equations, and the derived quantities that they use: all, or those that read the state. */
    static List<MathText> equations(Model model, boolean withConstants) {
        List<MathText> lines = new ArrayList<>(Lists.map(
                model.compartments(), name -> MathText.of("{}' = {}", Expression.named(name), model.equation(name))));
        Set<String> used = used(model);
        ResolvedModel structure = Internals.structure(model);
        model.definitions().forEach((name, value) -> {
            if (used.contains(name)
                    && (withConstants
                            || structure.vocabulary().closure(value.names()).stream()
                                    .anyMatch(model.compartments()::contains))) {
                lines.add(MathText.of("{} = {}", Expression.named(name), value));
            }
        });
        return lines;
    }

    /** Returns a sentence that begins with a capital. */
    static String sentence(String words) {
        return Character.toUpperCase(words.charAt(0)) + words.substring(1) + ".";
    }

    String toLatex() {
        return ENVIRONMENTS + "\\begingroup\\sloppy\n\n" + LatexLayout.of(setting())
                + "\n\n\\begin{theorem}\n" + LatexLayout.of(theorem())
                + "\n\\end{theorem}\n\n\\begin{proof}\n" + LatexLayout.of(proof.steps()) + "\n\\end{proof}\n\n"
                + LatexLayout.of(List.of(remark())) + "\n\n\\endgroup\n";
    }

    @Override
    public String toString() {
        return Stream.of(text(setting()), "Theorem. " + text(theorem()), "Proof. " + text(proof.steps()), remark())
                .map(Object::toString)
                .collect(Collectors.joining("\n\n"));
    }

    private static String text(List<Step> steps) {
        return steps.stream().map(Step::toString).collect(Collectors.joining("\n"));
    }

    private List<Step> setting() {
        Model model = statement.reduced().model();
        Step system = Step.of(
                        "Consider the non-negative solutions of the system{}",
                        statement.reduced().isInProportions() ? " in proportions of the population" : "")
                .show(equations(model, true));
        List<MathText> facts =
                statement.forAll() ? ranges(model, LimitSystemChecker.zeros(proof.conditions())) : values(model);
        return facts.isEmpty() ? List.of(system) : List.of(system, listed("The parameters satisfy", facts));
    }

    private static List<MathText> values(Model model) {
        Set<String> used = used(model);
        return model.parameters().stream()
                .filter(parameter -> used.contains(parameter.name()))
                .map(parameter ->
                        MathText.of("{} = {}", Expression.named(parameter.name()), Expression.of(parameter.value())))
                .toList();
    }

    /** Returns the ranges, with the parameters that share a bound listed together. */
    private static List<MathText> ranges(Model model, Set<String> zeros) {
        Set<String> used = used(model);
        List<Expression> all = ExactModel.forAllParameters(model, zeros, new Budget(WORK)).ranges().stream()
                .distinct()
                .toList();
        Map<String, List<Expression>> bounds = new LinkedHashMap<>();
        List<MathText> others = new ArrayList<>();
        for (Expression range : all) {
            List<Expression> sides = range.operands();
            if (sides.size() != 2
                    || sides.get(0).operator() != Operator.NAME
                    || !sides.get(1).names().isEmpty()) {
                others.add(MathText.of(range));
            } else if (used.contains(sides.get(0).name())) {
                bounds.computeIfAbsent(sides.get(0).name(), name -> new ArrayList<>())
                        .add(Expression.of(range.operator(), List.of(Expression.named("x"), sides.get(1))));
            }
        }
        Map<List<Expression>, List<MathText>> shared = new LinkedHashMap<>();
        bounds.forEach((name, own) ->
                shared.computeIfAbsent(own, any -> new ArrayList<>()).add(MathText.of(Expression.named(name))));
        List<MathText> ranges = new ArrayList<>();
        shared.forEach((own, names) -> ranges.addAll(within(MathText.list(names), own)));
        ranges.addAll(others);
        return ranges;
    }

    /** Puts some names in place of the x of comparisons such as {@code x >= 0}. */
    private static List<MathText> within(MathText names, List<Expression> bounds) {
        if (Lists.map(bounds, Expression::operator)
                .equals(List.of(Operator.GREATER_OR_EQUAL, Operator.LESS_OR_EQUAL))) {
            return List.of(MathText.of(
                    "{} <= {} <= {}",
                    bounds.get(0).operands().get(1),
                    names,
                    bounds.get(1).operands().get(1)));
        }
        return bounds.stream()
                .map(MathText::of)
                .map(bound -> new MathText(
                        names.text() + bound.text().substring(1),
                        names.latex() + bound.latex().substring(1)))
                .toList();
    }

    private static Step listed(String opening, List<MathText> items) {
        String holes = items.stream().map(item -> "{}").collect(Collectors.joining("; "));
        return Step.of(opening + " " + holes + ".", items.toArray());
    }

    private List<Step> theorem() {
        List<Step> steps = new ArrayList<>();
        if (!proof.definitions().isEmpty()) {
            steps.add(Step.of("Let")
                    .show(Lists.map(
                            proof.definitions().entrySet(),
                            each -> MathText.of("{} = {}", Expression.named(each.getKey()), each.getValue()))));
        }
        List<Expression> plain = Lists.filter(statement.conditions(proof), each -> each.operator() != Operator.OR);
        if (!plain.isEmpty()) {
            steps.add(Step.of("Assume that").show(Lists.map(plain, Passage::conjunction)));
        }
        for (Expression choice : Lists.filter(proof.conditions(), each -> each.operator() == Operator.OR)) {
            steps.add(Step.of("Assume one of these alternatives:")
                    .show(parts(choice, Operator.OR).map(Passage::conjunction).toList()));
        }
        steps.add(Step.of("{}", sentence(statement.toString())));
        return steps;
    }

    private static MathText conjunction(Expression condition) {
        return parts(condition, Operator.AND)
                .map(part -> part.operator() == Operator.OR ? MathText.of("({})", part) : MathText.of(part))
                .reduce((a, b) ->
                        new MathText(a.text() + " and " + b.text(), a.latex() + " \\;\\text{and}\\; " + b.latex()))
                .orElseThrow();
    }

    private static Stream<Expression> parts(Expression condition, Operator connective) {
        return condition.operator() == connective
                ? condition.operands().stream().flatMap(part -> parts(part, connective))
                : Stream.of(condition);
    }

    private Step remark() {
        String arithmetic = switch (proof.arithmetic()) {
            case EXACT -> "exact arithmetic";
            case OUTWARD_ROUNDED -> "exact and outward-rounded arithmetic";
            case FLOATING_POINT -> "floating point, which is not rigorous";
        };
        return Step.of(
                "The proof was found by tb-dynamics, and checked by a separate program in {}.{}",
                arithmetic,
                statement.forAll() ? "" : " Its numbers may be shown rounded.");
    }

    private static Set<String> used(Model model) {
        return Internals.structure(model)
                .vocabulary()
                .closure(model.compartments().stream()
                        .flatMap(name -> model.equation(name).names().stream())
                        .toList());
    }
}
