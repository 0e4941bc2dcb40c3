package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.assembly.Assembler;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.SymbolTable;

/**
 * A blueprint with its strata applied, and the parts of the result that a blueprint has no place for.
 *
 * @param definitions the derived quantities that were made or changed
 * @param texts the expression that each text in the blueprint was printed from
 * @param populations the sizes of groups, division by which gives 0 when they are empty
 * @param withdrawn for each name that no longer has one value, what to use in its place
 * @param checks what must hold besides the blueprint's constraints
 */
public record StratifiedBlueprint(
        Blueprint blueprint,
        CompartmentTree tree,
        Map<String, Expression> definitions,
        Map<String, Expression> texts,
        Set<Expression> populations,
        Map<String, String> withdrawn,
        List<RangeConstraint> checks) {

    /**
     * Applies a blueprint's strata and stages, if it has any.
     *
     * @throws DeclarationException if they do not fit; it then lists the earlier problems too
     */
    public static StratifiedBlueprint of(Blueprint source, List<String> earlierProblems) {
        return source.strata().isEmpty() && source.stages().isEmpty()
                ? new StratifiedBlueprint(
                        source, new CompartmentTree(source), Map.of(), Map.of(), Set.of(), Map.of(), List.of())
                : new Stratifier(source, earlierProblems).stratify();
    }

    /**
     * Resolves the stratified model.
     *
     * @throws DeclarationException with every problem found, the earlier ones first
     */
    public Assembler.Result assemble(List<String> earlierProblems) {
        List<String> names = new ArrayList<>(tree.names());
        names.addAll(definitions.keySet());
        Scope scope = new Scope(blueprint, names, texts);
        earlierProblems.forEach(scope::report);
        return new Assembler(blueprint, scope)
                .assemble(definitions, populations, checks, new SymbolTable.Divided(tree.totals(), withdrawn));
    }

    /** Prints an expression for the blueprint, and remembers it so that the assembler need not parse it again. */
    String text(Expression expression) {
        String text = expression.toString();
        texts.putIfAbsent(text, expression);
        return text;
    }

    /** Adds a derived quantity under a free name like the one wanted, and returns a reference to it. */
    Expression define(String wanted, Expression value) {
        String name = wanted;
        for (int count = 2; isTaken(name) && !value.equals(definitions.get(name)); count++) {
            name = wanted + "_" + count;
        }
        definitions.put(name, value);
        return Expression.named(name);
    }

    private boolean isTaken(String name) {
        return definitions.containsKey(name)
                || withdrawn.containsKey(name)
                || tree.names().contains(name)
                || blueprint.parameters().containsKey(name)
                || blueprint.definitions().containsKey(name);
    }
}
