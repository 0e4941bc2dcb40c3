package org.tbdynamics.io.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.ClosedForm;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * The parameters by which R0 has an elasticity of 0, sorted by what that shows. It is 0 for any parameter at 0, for one
 * that another switches off, and for those of a strain that does not lead, yet all of these can change R0.
 *
 * @param withoutEffect those that the general formula for R0 does not contain
 * @param atZero those whose value is 0
 * @param atTheseValues the others, known to have no effect only at the current values
 */
public record ZeroElasticities(List<String> withoutEffect, List<String> atZero, List<String> atTheseValues) {
    private static final double NEGLIGIBLE = 1e-12;
    private static final int MAX_INFECTED = 20;

    /** The value with which a parameter at 0 is switched on. */
    private static final double SMALL = 0.01;

    /** Sorts the zeros among the elasticities of an analysis. */
    public static ZeroElasticities of(NextGeneration generation, Map<String, Double> elasticities) {
        Model model = generation.model();
        List<String> atZero = new ArrayList<>();
        List<String> others = new ArrayList<>();
        elasticities.forEach((name, elasticity) -> {
            if (isZero(elasticity)) {
                (model.parameter(name).value() == 0 ? atZero : others).add(name);
            }
        });
        List<String> idle = others.isEmpty() ? List.of() : withoutEffect(generation, others, atZero);
        others.removeAll(idle);
        return new ZeroElasticities(idle, List.copyOf(atZero), List.copyOf(others));
    }

    /** Returns whether an elasticity is 0 but for rounding. */
    public static boolean isZero(double elasticity) {
        return Math.abs(elasticity) < NEGLIGIBLE;
    }

    /** Returns a sentence for each group that is not empty, given how to write a parameter's name and R0. */
    public List<String> sentences(UnaryOperator<String> symbol, String r0) {
        List<String> sentences = new ArrayList<>();
        if (!withoutEffect.isEmpty()) {
            sentences.add("Without effect: " + list(withoutEffect, symbol));
        }
        if (!atZero.isEmpty()) {
            sentences.add(
                    "At 0, where an elasticity says nothing of the effect on " + r0 + ": " + list(atZero, symbol));
        }
        if (!atTheseValues.isEmpty()) {
            sentences.add("Elasticity 0 at these values, which does not rule out an effect at others: "
                    + list(atTheseValues, symbol));
        }
        return sentences;
    }

    private static String list(List<String> names, UnaryOperator<String> symbol) {
        return Names.list(names.stream().map(symbol).toList()) + ".";
    }

    private static List<String> withoutEffect(NextGeneration generation, List<String> candidates, List<String> atZero) {
        List<String> infected = generation.infectedCompartments();
        if (infected.size() > MAX_INFECTED || generation.period().isPresent()) {
            return List.of();
        }
        List<String> absent = absentFromFormula(generation, candidates);
        if (absent.isEmpty() || atZero.isEmpty()) {
            return absent;
        }
        // A parameter at 0 can leave a compartment empty, and the formula then omits all that concerns it.
        Model model = generation.model();
        try {
            Model switchedOn = model.with(
                    atZero.stream().collect(Collectors.toMap(name -> name, name -> small(model.parameter(name)))));
            return absentFromFormula(
                    NextGeneration.of(switchedOn)
                            .infected(infected.get(0), infected.toArray(String[]::new))
                            .ignoringImports(),
                    absent);
        } catch (TbDynamicsException e) {
            return List.of();
        }
    }

    private static double small(Parameter parameter) {
        return parameter.maximum() > 0
                ? SMALL * Math.min(1, parameter.maximum())
                : SMALL * Math.max(-1, parameter.minimum());
    }

    /** A formula that holds a compartment or N shows nothing, since any parameter may act through that. */
    private static List<String> absentFromFormula(NextGeneration generation, List<String> candidates) {
        ClosedForm formula = generation.formula();
        if (!formula.exists()) {
            return List.of();
        }
        Model model = generation.model();
        Set<String> used = Internals.structure(model)
                .vocabulary()
                .closure(formula.expression().names());
        return model.compartments().stream().anyMatch(used::contains)
                ? List.of()
                : candidates.stream().filter(name -> !used.contains(name)).toList();
    }
}
