package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.model.assembly.Assembler;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * The compartments that a blueprint's strata make. Each declared compartment is the root of a tree with one level for
 * each stratification that divides it. The leaves are the model's compartments, and the others are totals. Immutable.
 */
public final class CompartmentTree {
    /** A compartment or a total, with the names of its root (the declared compartment) and of its parent. */
    public record Node(
            String name,
            String base,
            StratumIndex cell,
            @Nullable String parent) {}

    private final List<StrataDeclaration> strata;
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, List<Node>> members = new HashMap<>();
    private final Map<String, List<String>> totals = new LinkedHashMap<>();
    private final List<Node> leaves = new ArrayList<>();

    /**
     * Divides the compartments.
     *
     * @throws DeclarationException if a generated name is taken, or there would be too many
     */
    public CompartmentTree(Blueprint blueprint) {
        strata = List.copyOf(blueprint.strata());
        blueprint.compartments().forEach(name -> nodes.put(name, new Node(name, name, StratumIndex.NONE, null)));
        List<Node> level = List.copyOf(nodes.values());
        for (int dimension = 0; dimension < strata.size(); dimension++) {
            level = divide(blueprint, level, dimension);
        }
        leaves.addAll(level);
        for (Node leaf : leaves) {
            for (Node node = leaf; node != null; node = nodes.get(node.parent)) {
                members.computeIfAbsent(node.name, name -> new ArrayList<>()).add(leaf);
                if (!node.name.equals(leaf.name)) {
                    totals.computeIfAbsent(node.name, name -> new ArrayList<>()).add(leaf.name);
                }
            }
        }
    }

    /** Returns the stratification of each dimension. */
    public List<StrataDeclaration> strata() {
        return strata;
    }

    /** Returns the names of the compartments and of the totals. */
    public Set<String> names() {
        return nodes.keySet();
    }

    List<Node> leaves() {
        return leaves;
    }

    /** Returns the compartments that each total adds up. */
    public Map<String, List<String>> totals() {
        return totals;
    }

    /**
     * Returns a compartment or a total.
     *
     * @throws DeclarationException if there is none of that name
     */
    public Node require(String name) {
        Node node = nodes.get(name);
        if (node == null) {
            throw new DeclarationException(Names.unknown("compartment", name, names()));
        }
        return node;
    }

    /** Returns a compartment, the compartments of a total, or nothing for any other name. */
    public List<Node> members(String name) {
        return members.getOrDefault(name, List.of());
    }

    /** Returns the dimensions that a total sums over. */
    Set<Integer> summedOver(String name) {
        Set<Integer> summed = new TreeSet<>(members(name).get(0).cell.dimensions());
        summed.removeAll(cell(name).dimensions());
        return summed;
    }

    /** Returns the member of a total that lies in a cell, which must cover the {@link #summedOver} dimensions. */
    String member(String name, StratumIndex cell) {
        int index = 0;
        for (int dimension : summedOver(name)) {
            index = index * strata.get(dimension).size() + cell.get(dimension);
        }
        return members(name).get(index).name;
    }

    /** Returns every combination of the strata of some dimensions. */
    List<StratumIndex> cells(Collection<Integer> dimensions) {
        List<StratumIndex> cells = List.of(StratumIndex.NONE);
        for (int dimension : dimensions) {
            cells = cells.stream()
                    .flatMap(cell ->
                            IntStream.range(0, strata.get(dimension).size()).mapToObj(i -> cell.with(dimension, i)))
                    .toList();
        }
        return cells;
    }

    /** Returns the stratifications that meet a condition. */
    Set<Integer> dimensions(Predicate<StrataDeclaration> condition) {
        return IntStream.range(0, strata.size())
                .filter(d -> condition.test(strata.get(d)))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Returns a name and those of the totals that it is part of, from the smallest. */
    List<String> lineage(String name) {
        List<String> lineage = new ArrayList<>();
        for (Node node = nodes.get(name); node != null; node = nodes.get(node.parent)) {
            lineage.add(node.name);
        }
        return lineage;
    }

    /** Returns whether a name is a total or part of it. */
    public boolean isWithin(String name, String total) {
        return lineage(name).contains(total);
    }

    /** Returns the part of a total's initial value that goes to one of its members, or reports that it is unknown. */
    public double initialFraction(String total, String member, Consumer<String> problems) {
        double fraction = 1;
        for (int dimension : summedOver(total)) {
            StrataDeclaration division = strata.get(dimension);
            List<Double> fractions = lineage(member).stream()
                    .flatMap(name -> division.rule(StrataOption.INITIAL_FRACTIONS, name).stream())
                    .map(Rule::numbers)
                    .findFirst()
                    .orElse(division.numbers(
                            division.has(StrataOption.FRACTIONS)
                                    ? StrataOption.FRACTIONS
                                    : StrataOption.DEFAULT_FRACTIONS));
            if (fractions.isEmpty()) {
                problems.accept(division.about(
                        "the initial value of " + require(total).base + " must be divided; give shares(..)"));
                return 0;
            }
            fraction *= fractions.get(cell(member).get(dimension));
        }
        return fraction;
    }

    /** Returns the cell of a compartment or a total; that of any other name has no dimensions. */
    public StratumIndex cell(@Nullable String name) {
        Node node = nodes.get(name);
        return node == null ? StratumIndex.NONE : node.cell;
    }

    private List<Node> divide(Blueprint blueprint, List<Node> level, int dimension) {
        StrataDeclaration division = strata.get(dimension);
        Set<String> only = Set.copyOf(division.subjects(StrataOption.ONLY));
        List<String> suffixes = Lists.tabulate(division.size(), division::suffix);
        List<Node> next = new ArrayList<>();
        for (Node node : level) {
            if (only.isEmpty() ? blueprint.reservoirs().contains(node.base) : !only.contains(node.base)) {
                next.add(node);
                continue;
            }
            for (int i = 0; i < suffixes.size(); i++) {
                Node part = new Node(node.name + suffixes.get(i), node.base, node.cell.with(dimension, i), node.name);
                if (nodes.put(part.name, part) != null
                        || blueprint.parameters().containsKey(part.name)
                        || blueprint.definitions().containsKey(part.name)) {
                    String problem = "stratum '" + division.labels().get(i) + "' of " + node.name + " would be named "
                            + part.name + ", which is taken";
                    throw new DeclarationException(blueprint.name(), List.of(division.about(problem)));
                }
                next.add(part);
            }
            if (next.size() > Assembler.MAX_COMPARTMENTS) {
                String problem = "there would be more than " + Assembler.MAX_COMPARTMENTS + " compartments";
                throw new DeclarationException(blueprint.name(), List.of(division.about(problem)));
            }
        }
        return next;
    }
}
