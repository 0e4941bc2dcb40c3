package org.tbdynamics.internal.model.resolved;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Names;

/** The symbol table: what each name in a model stands for. Immutable. */
public final class SymbolTable {
    /**
     * What stratification did to some names.
     *
     * @param totals for each compartment that was divided, the compartments that it became
     * @param withdrawn for each name that no longer has one value, what to use in its place
     */
    public record Divided(Map<String, List<String>> totals, Map<String, String> withdrawn) {}

    private final Divided divided;
    private final Lazy<Lowering> lowered = new Lazy<>(() -> new Lowering(this));
    private final List<String> compartments;
    private final Set<String> reservoirs;
    private final List<String> parameters;
    private final Map<String, PiecewisePolynomial> tables;
    private final Map<String, Expression> definitions;
    private final List<Expression> populations;
    private final Map<String, Integer> compartmentIndex = new HashMap<>();
    private final Map<String, Integer> parameterIndex = new HashMap<>();
    private final Map<String, String> ownValues;

    /**
     * Takes over the collections.
     *
     * @param parameters those that do not vary in time
     * @param tables those that do
     * @param definitions each after those that it uses
     * @param populations the sizes of groups, division by which gives 0 when they are empty
     */
    public SymbolTable(
            List<String> compartments,
            Set<String> reservoirs,
            List<String> parameters,
            Map<String, PiecewisePolynomial> tables,
            Map<String, Expression> definitions,
            List<Expression> populations,
            Divided divided) {
        this.divided = divided;
        this.compartments = List.copyOf(compartments);
        this.reservoirs = reservoirs;
        this.parameters = List.copyOf(parameters);
        this.tables = Collections.unmodifiableMap(tables);
        this.definitions = Collections.unmodifiableMap(definitions);
        this.populations = List.copyOf(populations);
        compartments.forEach(name -> compartmentIndex.put(name, compartmentIndex.size()));
        parameters.forEach(name -> parameterIndex.put(name, parameterIndex.size()));
        this.ownValues = ScheduledParameters.ownValues(this);
    }

    /** Returns the compartments, reservoirs included, in the order of the state. */
    public List<String> compartments() {
        return compartments;
    }

    /** Returns whether a compartment holds something other than people. */
    public boolean isReservoir(int compartment) {
        return reservoirs.contains(compartments.get(compartment));
    }

    /** Returns the constant parameters in the order of their values. */
    public List<String> parameters() {
        return parameters;
    }

    /** Returns the parameters that vary in time. */
    public Map<String, PiecewisePolynomial> tables() {
        return tables;
    }

    /** Returns the derived quantities, each after those that it uses. */
    public Map<String, Expression> definitions() {
        return definitions;
    }

    /** Returns the sizes of groups, division by which gives 0 when they are empty. */
    public List<Expression> populations() {
        return populations;
    }

    /** Returns the index of a compartment, or -1. */
    public int compartment(String name) {
        return compartmentIndex.getOrDefault(name, -1);
    }

    /** Returns the index of the constant parameter that holds a name's {@link #ownValue}, or -1. */
    public int parameter(String name) {
        Integer index = parameterIndex.get(name);
        return index != null ? index : parameterIndex.getOrDefault(ownValue(name), -1);
    }

    /** Returns the name, or for a parameter that a scenario changes, that of its value before the changes. */
    public String ownValue(String name) {
        return ownValues.getOrDefault(name, name);
    }

    /** Returns the names of some compartments. */
    public List<String> compartments(BitSet indices) {
        return indices.stream().mapToObj(compartments::get).toList();
    }

    /** Returns whether an expression may use the name. */
    public boolean knows(String name) {
        return compartmentIndex.containsKey(name)
                || parameterIndex.containsKey(name)
                || tables.containsKey(name)
                || definitions.containsKey(name)
                || name.equals(ResolvedModel.TIME);
    }

    /** Returns every name that an expression may use. */
    public List<String> names() {
        return Stream.of(compartments, parameters, tables.keySet(), definitions.keySet(), List.of(ResolvedModel.TIME))
                .flatMap(Collection::stream)
                .toList();
    }

    /** Throws for an expression that uses an unknown name. */
    public Expression require(Expression expression) {
        for (String name : expression.names()) {
            if (!knows(name)) {
                throw new TbDynamicsException(whyWithdrawn(name).orElseGet(() -> Names.unknown("name", name, names())));
            }
        }
        return expression;
    }

    /** Returns the index of a compartment, or throws. */
    public int requireCompartment(String name) {
        int index = compartment(name);
        if (index < 0) {
            List<String> parts = divided.totals.get(name);
            throw new TbDynamicsException(
                    parts == null
                            ? Names.unknown("compartment", name, compartments)
                            : "'" + name + "' is a total over strata or stages; name one of " + Names.list(parts));
        }
        return index;
    }

    /** Returns whether a name is a compartment, or was one before it was stratified. */
    public boolean hasMembers(String name) {
        return compartmentIndex.containsKey(name) || divided.totals.containsKey(name);
    }

    /** Returns a compartment, or all those that it was stratified into, or throws. */
    public List<String> members(String name) {
        List<String> parts = divided.totals.get(name);
        return parts != null ? parts : List.of(compartments.get(requireCompartment(name)));
    }

    /** Returns the reason, if stratification left a name without a single value. */
    public Optional<String> whyWithdrawn(String name) {
        return Optional.ofNullable(divided.withdrawn.get(name));
    }

    /** Returns the given names and all that their definitions use. */
    public Set<String> closure(Collection<String> names) {
        Set<String> found = new LinkedHashSet<>(names);
        Deque<String> pending = new ArrayDeque<>(names);
        while (!pending.isEmpty()) {
            for (String used :
                    definitions.getOrDefault(pending.pop(), Expression.ZERO).names()) {
                if (found.add(used)) {
                    pending.add(used);
                }
            }
        }
        return found;
    }

    /** Returns the definitions in a graph that must not grow. */
    Lowering lowered() {
        return lowered.get();
    }

    /** Returns the table of the compartments at some positions, with the same parameters and tables. */
    public SymbolTable keeping(
            int[] kept, Map<String, Expression> keptDefinitions, List<Expression> keptPopulations, Divided keptParts) {
        return new SymbolTable(
                Indexing.gather(compartments(), kept),
                Arrays.stream(kept)
                        .filter(this::isReservoir)
                        .mapToObj(compartments()::get)
                        .collect(Collectors.toSet()),
                parameters(),
                tables(),
                keptDefinitions,
                keptPopulations,
                keptParts);
    }
}
