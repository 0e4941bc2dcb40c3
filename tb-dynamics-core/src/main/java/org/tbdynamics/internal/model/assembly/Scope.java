package org.tbdynamics.internal.model.assembly;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.ExpressionException;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** Parses a blueprint's expressions, resolves their names, and collects the problems found. */
public final class Scope {
    private static final int MAX_PROBLEMS = 100;

    private final String model;
    private final Set<String> names = new LinkedHashSet<>();
    private final Map<String, Integer> compartments = new LinkedHashMap<>();
    private final Map<String, Expression> parsed = new HashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();
    private boolean unresolved;

    /** Takes the names that exist besides the blueprint's own, and the texts that are already parsed. */
    public Scope(Blueprint blueprint, Collection<String> otherNames, Map<String, Expression> texts) {
        model = blueprint.name();
        blueprint.compartments().forEach(name -> compartments.put(name, compartments.size()));
        names.addAll(blueprint.compartments());
        names.addAll(blueprint.parameters().keySet());
        names.addAll(blueprint.definitions().keySet());

        names.addAll(otherNames);
        names.add(ResolvedModel.POPULATION);
        names.add(ResolvedModel.TIME);
        parsed.putAll(texts);
    }

    /** Returns the expression, or nothing after reporting why it cannot be used. */
    public Optional<Expression> read(String place, String text) {
        try {
            Expression expression = parsed.computeIfAbsent(text, Expression::parse);
            List<String> unknown = Lists.filter(expression.names(), name -> !names.contains(name));
            for (String name : unknown) {
                report(place + ": "
                        + (name.equals("pi")
                                ? "unknown name 'pi'; for the constant, add parameter(\"pi\", Math.PI)"
                                : Names.unknown("name", name, names)));
            }
            if (unknown.isEmpty()) {
                return Optional.of(expression);
            }
        } catch (ExpressionException e) {
            report(place + ": " + e.getMessage());
        }
        unresolved = true;
        return Optional.empty();
    }

    /** Returns the compartment's index, or -1 after reporting that there is none. */
    public int compartment(String place, String name) {
        Integer index = compartments.get(name);
        if (index == null) {
            report(place + ": " + Names.unknown("compartment", name, compartments.keySet()));
        }
        return index == null ? -1 : index;
    }

    /** Returns whether every expression so far could be read. */
    public boolean allRead() {
        return !unresolved;
    }

    /** Reports a problem after which the expressions cannot be evaluated. */
    void reportUnreadable(String problem) {
        unresolved = true;
        report(problem);
    }

    /** Records a problem, and throws once there are too many. */
    public void report(String problem) {
        problems.add(problem);
        if (problems.size() == MAX_PROBLEMS) {
            problems.add("there may be more; the search stops at " + MAX_PROBLEMS);
            throwProblems();
        }
    }

    /** Throws if anything was reported. */
    public void throwProblems() {
        if (!problems.isEmpty()) {
            throw new DeclarationException(model, List.copyOf(problems));
        }
    }
}
