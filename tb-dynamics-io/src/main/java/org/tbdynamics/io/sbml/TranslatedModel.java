package org.tbdynamics.io.sbml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.model.Jump;

/** An SBML model's equations in the builder's names, before {@link ModelAssembler} turns them into flows. */
final class TranslatedModel {
    /** A reaction's rate, and by how much it changes each compartment. */
    record Reaction(String id, Expression rate, Map<String, Expression> changes) {}

    record Value(double number, String description) {}

    final String name;
    /** The one compartment of a model in which nothing is integrated, since the builder needs one. */
    final String placeholder;

    final Map<String, Value> parameters = new LinkedHashMap<>();
    final Map<String, Expression> definitions = new LinkedHashMap<>();
    /** The compartments and their initial values. */
    final Map<String, Expression> starts = new LinkedHashMap<>();

    final Set<String> species = new HashSet<>();
    final List<Reaction> reactions = new ArrayList<>();
    final Map<String, Expression> rateRules = new LinkedHashMap<>();
    final List<Jump> jumps = new ArrayList<>();
    final List<Expression> constraints = new ArrayList<>();
    /** What each id stands for in an output, and each {@code [id]}. */
    final Map<String, Expression> outputs = new LinkedHashMap<>();

    final List<String> defaultOutputs = new ArrayList<>();
    /** The name of each id, with {@code reaction.id} for a local parameter. */
    final Map<String, String> names = new LinkedHashMap<>();

    final Set<String> warnings = new LinkedHashSet<>();
    private final Set<String> taken;

    TranslatedModel(String name, Set<String> ids) {
        this.name = name;
        taken = new HashSet<>(ids);
        taken.addAll(List.of(ResolvedModel.TIME, ResolvedModel.POPULATION));
        placeholder = fresh("nothing");
    }

    /** Returns a name that is neither an id of the file nor one of the builder's own. */
    String fresh(String wanted) {
        String free = wanted;
        while (!taken.add(free)) {
            free += "_";
        }
        return free;
    }

    /** Adds a parameter if the value comes to a finite number, as 1/70 does, and otherwise a derived quantity. */
    void constant(String constant, Expression value, String description) {
        double number = value.names().isEmpty() ? value.evaluate(Map.of()) : Double.NaN;
        if (Double.isFinite(number)) {
            parameters.put(constant, new Value(number, description));
        } else {
            definitions.put(constant, value);
        }
    }

    /** Returns the names that an expression uses, directly or through definitions. */
    Set<String> closure(Expression expression) {
        Set<String> found = new LinkedHashSet<>(expression.names());
        Deque<String> pending = new ArrayDeque<>(found);
        while (!pending.isEmpty()) {
            definitions.getOrDefault(pending.pop(), Expression.ZERO).names().stream()
                    .filter(found::add)
                    .forEach(pending::add);
        }
        return found;
    }
}
