package org.tbdynamics.internal.model.inputs;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/** Parameters and initial values of a model that an analysis sets by position. */
public record Inputs(Model model, List<String> names) implements Serializable {
    /** Returns whether a time is more likely a calendar year than the length of a run from 0. */
    public static boolean looksLikeAYear(double time) {
        return time >= 1900 && time <= 2200;
    }

    /** Returns these inputs and one more, which is a constant parameter or a compartment. */
    public Inputs plus(String name) {
        if (sets(name)) {
            throw new TbDynamicsException("'" + name + "' is given twice");
        }
        if (!isInitial(name) && model.parameter(name).series().isPresent()) {
            throw new TbDynamicsException(
                    "'" + name + "' follows a table; multiply it by a new parameter, and use that");
        }
        return new Inputs(model, Stream.concat(names.stream(), Stream.of(name)).toList());
    }

    /** Returns whether a name is among the inputs. After a scenario, r and {@code r_before} are one input. */
    public boolean sets(String name) {
        SymbolTable symbols = Internals.structure(model).vocabulary();
        return names.stream().map(symbols::ownValue).anyMatch(symbols.ownValue(name)::equals);
    }

    /** Returns the number of inputs. */
    public int size() {
        return names.size();
    }

    /** Returns the position of an input, or throws. */
    public int indexOf(String name) {
        if (!names.contains(name)) {
            throw new TbDynamicsException(Names.unknown("input", name, names));
        }
        return names.indexOf(name);
    }

    /** Returns whether an input is the initial value of a compartment, or of a total over strata. */
    public boolean isInitial(String name) {
        return Internals.structure(model).vocabulary().hasMembers(name);
    }

    /** Returns the model's own value of a parameter, or initial value of a compartment. */
    public double present(String name) {
        return isInitial(name)
                ? model.initialState().value(name)
                : model.parameter(name).value();
    }

    /** Returns the least and the greatest value that the model allows an input. */
    public double[] range(String name) {
        return isInitial(name)
                ? new double[] {model.allowsNegative() ? Double.NEGATIVE_INFINITY : 0, Double.POSITIVE_INFINITY}
                : new double[] {
                    model.parameter(name).minimum(), model.parameter(name).maximum()
                };
    }

    /** Returns {@link #at} with the names looked up once and for all. */
    public Function<double[], Model> setter() {
        int[] indices = names.stream()
                .mapToInt(Internals.structure(model).vocabulary()::parameter)
                .toArray();
        return Arrays.stream(indices).anyMatch(index -> index < 0)
                ? this::at
                : values -> (Model) Internals.withValues(model, indices, values);
    }

    /** Returns the model at some values. */
    public Model at(double[] values) {
        Map<String, Double> parameters = new LinkedHashMap<>(2 * values.length);
        Model changed = model;
        for (int i = 0; i < values.length; i++) {
            if (!isInitial(names.get(i))) {
                parameters.put(names.get(i), values[i]);
            } else {
                changed = changed.withInitial(names.get(i), values[i]);
            }
        }
        return changed.with(parameters);
    }
}
