package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.formulas.EndemicDerivation;
import org.tbdynamics.internal.formulas.EndemicSolution;
import org.tbdynamics.internal.formulas.Sheet;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.reproduction.Strain;

/** Derives and checks the endemic formulas of each set of strains, and those of a special case that the model is in. */
final class EndemicFormulas {
    private static final int MAX_STRAINS = 3;

    /** The equilibria in which some strains persist, and how many there are at the model's values. */
    private record Kind(EndemicSolution solution, List<String> absent, int count) {}

    /** Formulas, and the assumptions that they hold under. */
    private record Special(FormulaRequest request, Kind kind) {}

    private EndemicFormulas() {}

    static EquilibriumFormula of(FormulaRequest request) {
        return request.derive(false, EndemicFormulas::derive);
    }

    private static EquilibriumFormula derive(FormulaRequest request) {
        List<Strain> strains = request.strains();
        List<Kind> kinds = kinds(request, strains);
        Kind main = main(request, kinds);
        Passage passage = request.opening();
        for (int i = 0; i < strains.size() && strains.size() > 1; i++) {
            List<String> members = strains.get(i).compartments();
            passage.say(
                    "Strain " + (i + 1) + " passes through "
                            + String.join(", ", Collections.nCopies(members.size(), "{}")) + ".",
                    members.stream().map(Expression::named).toArray(Expression[]::new));
        }
        for (Kind kind : Lists.prepend(main, Lists.filter(kinds, other -> !other.equals(main)))) {
            passage.paragraph();
            if (strains.size() > 1) {
                passage.say(
                        kind.absent.isEmpty() ? "With every strain:" : "With only " + persisting(strains, kind) + ":");
            }
            passage.append(kind.solution.passage());
            passage.say("At the model's values there "
                    + (kind.count == 0 ? "is none." : kind.count == 1 ? "is one." : "are " + kind.count + "."));
        }
        EndemicSolution solution = main.solution;
        Optional<Special> special =
                kinds.size() == 1 && solution.degree() > 1 ? specialCase(request, solution) : Optional.empty();
        special.ifPresent(each -> passage.paragraph()
                .append(each.request
                        .opening(request.assumed(), ", as at the model's values.")
                        .append(each.kind.solution.passage())));
        // A polynomial without a closed form leaves the expressions to the special case.
        Special closed = special.filter(each -> solution.closed().isEmpty()
                        && each.kind.solution.closed().isPresent())
                .orElse(new Special(request, main));
        return new EquilibriumFormula(
                request,
                EndemicFormulas::of,
                passage,
                quantity -> closedForm(closed.kind).inline(resolve(closed.request, closed.kind.solution, quantity)),
                new EquilibriumFormula.Roots(
                        solution.unknown(),
                        solution.polynomial(),
                        quantity -> solution.atRoot().inline(resolve(request, solution, quantity))),
                Stream.concat(closed.request.equations().stream(), closed.kind.solution.conditions().stream())
                        .toList());
    }

    /** Prefers the kind of a stable equilibrium at the model's values, and then one that has any equilibrium there. */
    private static Kind main(FormulaRequest request, List<Kind> kinds) {
        List<Equilibrium> stable = kinds.size() == 1
                ? List.of()
                : Lists.filter(Equilibria.of(request.reduced().whole()).endemic(), Equilibrium::isStable);
        Predicate<Kind> holds = kind ->
                stable.stream().anyMatch(point -> kind.absent.stream().allMatch(name -> point.value(name) == 0));
        List<Kind> existing = Lists.filter(kinds, kind -> kind.count > 0);
        return existing.stream()
                .filter(holds)
                .max(Comparator.comparingInt(kind -> kind.absent.size()))
                .orElse(existing.isEmpty() ? kinds.get(0) : existing.get(0));
    }

    private static String persisting(List<Strain> strains, Kind kind) {
        return IntStream.range(0, strains.size())
                .filter(i -> Collections.disjoint(strains.get(i).compartments(), kind.absent))
                .mapToObj(i -> "strain " + (i + 1))
                .collect(Collectors.joining(" and "));
    }

    /** Tries every set of strains, that of all of them first. */
    private static List<Kind> kinds(FormulaRequest request, List<Strain> strains) {
        if (strains.size() > MAX_STRAINS) {
            throw Exceptions.limitExceeded("formulas are limited to " + MAX_STRAINS + " strains");
        }
        Map<String, Expression> numbers = request.numbers(strains);
        List<Kind> kinds = new ArrayList<>();
        int sets = Math.max(1, (1 << strains.size()) - 1);
        for (int set = 0; set < sets; set++) {
            List<String> absent = new ArrayList<>();
            List<List<String>> present = new ArrayList<>();
            for (int i = 0; i < strains.size(); i++) {
                if ((set >> i & 1) == 1) {
                    absent.addAll(strains.get(i).compartments());
                } else {
                    present.add(strains.get(i).compartments());
                }
            }
            try {
                EndemicSolution solution = new EndemicDerivation(request.system(), numbers, absent).solve();
                kinds.add(new Kind(solution, absent, new EndemicCheck(solution, present, absent).run(request)));
            } catch (TbDynamicsException e) {
                if (EndemicDerivation.meansNone(e) && isFoundNumerically(request, absent)) {
                    throw Exceptions.notApplicable("the model's endemic equilibrium exists only for special values"
                            + " of the parameters, such as those at which two strains tie");
                }
                if (!EndemicDerivation.meansNone(e) || (kinds.isEmpty() && set == sets - 1)) {
                    throw e;
                }
            }
        }
        return kinds;
    }

    /** Returns whether the model has an equilibrium at its values in which just some compartments are empty. */
    private static boolean isFoundNumerically(FormulaRequest request, List<String> absent) {
        return Equilibria.of(request.reduced().whole()).endemic().stream()
                .anyMatch(point -> request.reduced().model().compartments().stream()
                        .allMatch(name -> absent.contains(name) == (point.value(name) == 0)));
    }

    private static Sheet closedForm(Kind kind) {
        String advice = "; use polynomial(), and atRoot(..) for the compartments";
        if (kind.count > 1) {
            throw Exceptions.notApplicable(
                    "the model has " + kind.count + " endemic equilibria at its values" + advice);
        }
        return kind.solution
                .closed()
                .orElseThrow(
                        () -> Exceptions.notApplicable("the endemic equilibrium is the root of a polynomial of degree "
                                + kind.solution.degree() + ", and has no useful closed form" + advice));
    }

    /** Replaces the model's derived quantities in an expression, but for those that have a formula of their own. */
    private static Expression resolve(FormulaRequest request, EndemicSolution solution, Expression quantity) {
        ReducedModel reduced = request.reduced();
        Expression inModel = quantity.substitute(Map.of(solution.unknown(), Expression.ONE));
        Internals.structure(reduced.whole()).require(inModel);
        if (reduced.readsLeftOut(inModel)) {
            throw Exceptions.notApplicable("there is no formula for " + quantity + ": "
                    + reduced.note().orElse(""));
        }
        Map<String, Expression> inlined = new HashMap<>(request.assumed());
        Internals.structure(reduced.whole()).vocabulary().definitions().forEach((name, value) -> {
            if (!solution.atRoot().names().contains(name)) {
                inlined.put(name, value.substitute(inlined));
            }
        });
        return quantity.substitute(inlined);
    }

    /** Returns the simpler formulas that hold if parameters that are 0, 1 or equal stay so. */
    private static Optional<Special> specialCase(FormulaRequest request, EndemicSolution general) {
        for (FormulaRequest special : request.specialCases(true)) {
            try {
                if (new EndemicDerivation(special.system(), Map.of(), List.of()).degree() < general.degree()) {
                    EndemicSolution solution = new EndemicDerivation(
                                    special.system(), special.numbers(special.strains()), List.of())
                            .solve();
                    int count = new EndemicCheck(solution, List.of(), List.of()).run(special);
                    return Optional.of(new Special(special, new Kind(solution, List.of(), count)));
                }
            } catch (TbDynamicsException e) {
                // The general formulas stand without it.
                Interruption.check("the derivation of formulas");
            }
        }
        return Optional.empty();
    }
}
