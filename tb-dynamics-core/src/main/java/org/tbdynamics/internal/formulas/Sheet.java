package org.tbdynamics.internal.formulas;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.expression.Expression;

/** Named formulas, each in the parameters and in the names before it. It must not be changed once it is shared. */
public final class Sheet {
    private final Map<String, Expression> lines = new LinkedHashMap<>();

    Sheet(Map<String, Expression> first) {
        lines.putAll(first);
    }

    void put(String name, Expression formula) {
        lines.put(name, formula);
    }

    public List<String> names() {
        return List.copyOf(lines.keySet());
    }

    /** Replaces every name of the sheet by its formula. */
    public Expression inline(Expression expression) {
        Map<String, Expression> inlined = new HashMap<>();
        lines.forEach((name, formula) -> inlined.put(name, formula.substitute(inlined)));
        return expression.substitute(inlined);
    }

    /** Returns some values together with those of the formulas. */
    public Map<String, Double> evaluate(Map<String, Double> given) {
        Map<String, Double> values = new HashMap<>(given);
        lines.forEach((name, formula) -> values.put(name, formula.evaluate(values)));
        return values;
    }
}
