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
import java.util.stream.Stream;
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
 * each stratification that divides it, and a last one for its Erlang stages. The leaves are the model's compartments,
 * and the others are totals. Each stage also has a total beside every total over strata. Immutable.
 */
public final class CompartmentTree {
    /**
     * A compartment or a total, with the names of its root (the declared compartment) and of its parent.
     *
     * @param stage the Erlang stage, from 1, or 0 if this is not just one of several
     */
    public record Node(
            String name,
            String base,
            StratumIndex cell,
            int stage,
            @Nullable String parent) {}

    private static final String STAGE = "_stage";

    private final Map<String, Integer> stages;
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
        stages = Map.copyOf(blueprint.stages());
        blueprint.compartments().forEach(name -> nodes.put(name, new Node(name, name, StratumIndex.NONE, 0, null)));
        List<Node> level = List.copyOf(nodes.values());
        for (int dimension = 0; dimension < strata.size(); dimension++) {
            level = divide(blueprint, level, dimension);
        }
        leaves.addAll(stages.isEmpty() ? level : divideIntoStages(blueprint, level));
        for (Node leaf : leaves) {
            for (String total : lineage(leaf.name)) {
                members.computeIfAbsent(total, name -> new ArrayList<>()).add(leaf);
                if (!total.equals(leaf.name)) {
                    totals.computeIfAbsent(total, name -> new ArrayList<>()).add(leaf.name);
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

    /** Returns the number of stages that a compartment or a total adds up. */
    int stages(Node node) {
        return node.stage == 0 ? stages.getOrDefault(node.base, 1) : 1;
    }

    /**
     * Returns the member of a total that lies in a cell, which must cover the {@link #summedOver} dimensions.
     *
     * @param stage which one, from 1, if the total adds up several
     */
    String member(String name, StratumIndex cell, int stage) {
        int index = 0;
        for (int dimension : summedOver(name)) {
            index = index * strata.get(dimension).size() + cell.get(dimension);
        }
        int count = stages(require(name));
        return members(name).get(count == 1 ? index : index * count + stage - 1).name;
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

    /** Returns what a cell adds to a name. */
    String suffix(StratumIndex cell) {
        return cell.dimensions().stream()
                .map(dimension -> strata.get(dimension).suffix(cell.get(dimension)))
                .collect(Collectors.joining());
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
        Node first = nodes.get(name);
        int stage = first == null ? 0 : first.stage;
        for (Node node = first; node != null; node = nodes.get(node.parent)) {
            if (node.stage == 0) {
                if (stage > 0) {
                    lineage.add(node.name + STAGE + stage);
                }
                lineage.add(node.name);
            }
        }
        return lineage;
    }

    /** Returns the names of a compartment's first stage, in each stratum and total, and the names of those wholes. */
    public Map<String, String> firstStages(String compartment) {
        Map<String, String> wholes = new LinkedHashMap<>();
        nodes.values().stream()
                .filter(node -> node.stage == 1 && node.base.equals(compartment))
                .forEach(node -> wholes.put(node.name, node.parent));
        return wholes;
    }

    /** Returns whether a member gets none of a total's initial value, because that starts in the first stage. */
    boolean isLaterStage(String total, String member) {
        return require(total).stage == 0 && require(member).stage > 1;
    }

    /** Returns whether a name is a total or part of it. */
    public boolean isWithin(String name, String total) {
        return lineage(name).contains(total);
    }

    /** Returns the part of a total's initial value that goes to one of its members, or reports that it is unknown. */
    public double initialFraction(String total, String member, Consumer<String> problems) {
        if (isLaterStage(total, member)) {
            return 0;
        }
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
        Set<String> divided = DividedCompartments.of(blueprint, division);
        List<String> suffixes = Lists.tabulate(division.size(), division::suffix);
        List<Node> next = new ArrayList<>();
        for (Node node : level) {
            if (!divided.contains(node.base)) {
                next.add(node);
                continue;
            }
            for (int i = 0; i < suffixes.size(); i++) {
                Node part =
                        new Node(node.name + suffixes.get(i), node.base, node.cell.with(dimension, i), 0, node.name);
                if (!add(blueprint, part)) {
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

    private List<Node> divideIntoStages(Blueprint blueprint, List<Node> level) {
        if (level.stream().mapToLong(this::stages).sum() > Assembler.MAX_COMPARTMENTS) {
            throw new DeclarationException(
                    blueprint.name(),
                    List.of("the stages would make more than " + Assembler.MAX_COMPARTMENTS + " compartments"));
        }
        for (Node node : List.copyOf(nodes.values())) {
            for (int stage = 1; stages(node) > 1 && stage <= stages(node); stage++) {
                Node part = new Node(node.name + STAGE + stage, node.base, node.cell, stage, node.name);
                if (!add(blueprint, part)) {
                    String problem =
                            "stage " + stage + " of " + node.name + " would be named " + part.name + ", which is taken";
                    throw new DeclarationException(blueprint.name(), List.of(problem));
                }
            }
        }
        return level.stream()
                .flatMap(node -> stages(node) == 1
                        ? Stream.of(node)
                        : IntStream.rangeClosed(1, stages(node)).mapToObj(stage -> require(node.name + STAGE + stage)))
                .toList();
    }

    /** Adds a node, and returns whether its name was free. */
    private boolean add(Blueprint blueprint, Node node) {
        return nodes.put(node.name, node) == null
                && !blueprint.parameters().containsKey(node.name)
                && !blueprint.definitions().containsKey(node.name);
    }
}
