package org.tbdynamics.internal.model.stratification;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Assembler;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.IncidenceDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** Makes a flow for each stratum and stage out of each declared one, and adds ageing, movement and progress. */
final class FlowStratifier {
    private final Blueprint source;
    private final StratifiedBlueprint stratified;
    private final CompartmentTree tree;
    private final StratumSubstitution substitution;
    private final Scope scope;
    private final StratifiedIncidence stratifiedIncidence;
    private final Stages stages;

    /** For each stratification, the flows that enter it from outside. */
    private final Map<Integer, Set<String>> entrants = new HashMap<>();

    FlowStratifier(Blueprint source, StratifiedBlueprint stratified, StratumSubstitution substitution, Scope scope) {
        this.source = source;
        this.stratified = stratified;
        this.tree = stratified.tree();
        this.substitution = substitution;
        this.scope = scope;
        this.stratifiedIncidence = new StratifiedIncidence(stratified, substitution, scope);
        this.stages = new Stages(tree, substitution.forms);
    }

    void addAll() {
        boolean complete = true;
        for (FlowDeclaration flow : source.flows()) {
            try {
                complete &= add(flow);
            } catch (DeclarationException e) {
                complete = false;
                e.problems().forEach(scope::report);
            }
        }
        stages.flows(stratified, GeneratedFlows.declared(source)).forEach(this::emit);
        if (complete) {
            stages.idle(source.stages().keySet())
                    .forEach(name ->
                            scope.report("no transition leaves " + name + ", so nobody would pass through its stages; "
                                    + "outflows and mortality act on all stages alike"));
        }
        for (int dimension = 0; dimension < tree.strata().size(); dimension++) {
            addMoves(dimension);
            if (complete && scope.allRead()) {
                checkEntrants(dimension);
                stratifiedIncidence.requireEffect(dimension);
            }
        }
    }

    /** Adds the flows that one declaration stands for, and returns whether its compartments are known. */
    private boolean add(FlowDeclaration flow) {
        String place = "flow '" + flow.name() + "'";
        String from = flow.from();
        List<String> unknown = Stream.concat(
                        Stream.ofNullable(from), flow.to().stream().map(Branch::compartment))
                .filter(name -> !tree.names().contains(name))
                .toList();
        unknown.forEach(name -> scope.compartment(place, name));
        if (!unknown.isEmpty()) {
            return false;
        }
        if (from != null
                && tree.stages(tree.require(from)) > 1
                && flow.to().size() == 1
                && flow.to().get(0).compartment().equals(from)) {
            throw new DeclarationException(place + " leads from '" + from + "' to itself");
        }
        if (from != null && flow.kind() == FlowKind.INFECTION) {
            for (CompartmentTree.Node member : tree.members(from)) {
                List<IncidenceDeclaration> incidences =
                        stratifiedIncidence.incidences(place, flow.incidences(), member);
                if (!incidences.isEmpty() || flow.incidences().isEmpty()) {
                    add(flow, member, "", incidences);
                }
            }
            return true;
        }
        Expression rate = read("the rate of " + place, flow.rate());
        if (flow.drainsEveryone()) {
            people().forEach(member ->
                    add(flow, member, stratified.text(substitution.at(rate, member.cell())), List.of()));
        } else if (from == null) {
            addInflow(flow, rate);
        } else {
            Optional<Expression> exit = stages.exitRate(flow, tree.require(from), rate);
            if (exit.isPresent()) {
                addExit(flow, tree.require(from), exit.get());
                return true;
            }
            // An absolute rate is that of the whole compartment, and is divided among its strata in proportion to their
            // sizes.
            boolean divided = flow.kind() == FlowKind.GENERAL && tree.totals().containsKey(from);
            Expression each = divided ? substitution.forms.perCapita(rate, from) : rate;
            for (CompartmentTree.Node member : tree.members(from)) {
                Expression local = substitution.at(each, member.cell());
                Expression total = divided ? local.times(Expression.named(member.name())) : local;
                add(flow, member, stratified.text(total), List.of());
            }
        }
        return true;
    }

    private void add(
            FlowDeclaration flow, CompartmentTree.Node from, String rate, List<IncidenceDeclaration> incidences) {
        int stage = flow.from() != null && stages.keepsStage(flow, tree.require(flow.from())) ? from.stage() : 1;
        emit(new FlowDeclaration(
                flow.name(), flow.kind(), from.name(), destinations(flow, from.cell(), stage), rate, incidences));
    }

    /** Adds a transition out of a compartment with stages, which leaves the last and moves the others on. */
    private void addExit(FlowDeclaration flow, CompartmentTree.Node from, Expression perCapita) {
        int count = tree.stages(from);
        for (CompartmentTree.Node member : tree.members(from.name())) {
            Expression local = substitution.at(perCapita, member.cell());
            if (member.stage() < count) {
                stages.advance(member, local);
            } else {
                emit(new FlowDeclaration(
                        flow.name(),
                        FlowKind.TRANSITION,
                        member.name(),
                        destinations(flow, member.cell(), 1),
                        stratified.text(Expression.of(count).times(local)),
                        List.of()));
            }
        }
    }

    private void addInflow(FlowDeclaration flow, Expression rate) {
        Set<Integer> local = tree.dimensions(strata -> strata.has(StrataOption.LOCAL_INFLOW, flow.name()));
        local.retainAll(entered(flow, StratumIndex.NONE));
        for (StratumIndex cell : tree.cells(local)) {
            Map<Integer, Set<Integer>> chosen = new TreeMap<>();
            local.forEach(dimension -> chosen.put(dimension, Set.of(cell.get(dimension))));
            Expression amount = substitution.within(
                    rate,
                    chosen,
                    problem -> new DeclarationException("flow '" + flow.name() + "': " + problem
                            + (local.isEmpty()
                                    ? "; divide the inflow with entering(..), or make it a localInflow(..)"
                                    : "")));
            emit(new FlowDeclaration(
                    flow.name(), flow.kind(), null, destinations(flow, cell, 1), stratified.text(amount), List.of()));
        }
    }

    /** Returns where a flow leads from a cell to a stage. People keep their strata, and enter others by fractions. */
    private List<Branch> destinations(FlowDeclaration flow, StratumIndex from, int stage) {
        if (flow.to().isEmpty()) {
            return List.of();
        }
        Map<StratumIndex, Expression> portions = new LinkedHashMap<>();
        for (StratumIndex entry : tree.cells(entered(flow, from))) {
            Expression portion = Expression.ONE;
            for (int dimension : entry.dimensions()) {
                portion = portion.times(substitution.at(entryFraction(flow, dimension, entry.get(dimension)), from));
            }
            if (!portion.is(0)) {
                portions.put(from.or(entry), portion);
            }
        }
        if (portions.isEmpty()) {
            throw new DeclarationException("the shares of flow '" + flow.name() + "' are all 0 but must add up to 1");
        }
        if (portions.size() == 1 && portions.containsValue(Expression.ONE)) {
            StratumIndex cell = portions.keySet().iterator().next();
            return Lists.map(
                    flow.to(),
                    branch -> new Branch(
                            tree.member(branch.compartment(), cell, stage),
                            branch.fraction() == null ? null : stratified.text(fraction(flow, branch, cell))));
        }
        Map<String, Expression> fractions = new LinkedHashMap<>();
        portions.forEach((cell, portion) -> flow.to()
                .forEach(branch -> fractions.merge(
                        tree.member(branch.compartment(), cell, stage),
                        fraction(flow, branch, cell).times(portion),
                        Expression::plus)));
        return Lists.map(fractions.entrySet(), entry -> new Branch(entry.getKey(), stratified.text(entry.getValue())));
    }

    /** Returns the stratifications that divide a flow's destinations and not its source. */
    private Set<Integer> entered(FlowDeclaration flow, StratumIndex from) {
        Set<Integer> entered = new TreeSet<>();
        flow.to().forEach(branch -> entered.addAll(tree.summedOver(branch.compartment())));
        entered.removeAll(from.dimensions());
        entered.forEach(dimension ->
                entrants.computeIfAbsent(dimension, none -> new HashSet<>()).add(flow.name()));
        return entered;
    }

    private Expression entryFraction(FlowDeclaration flow, int dimension, int stratum) {
        StrataDeclaration strata = tree.strata().get(dimension);
        Optional<Rule> given = strata.rule(StrataOption.ENTERING, flow.name());
        if (given.isPresent()) {
            return read(
                    strata.about("the share of flow '" + flow.name() + "' that enters "
                            + strata.labels().get(stratum)),
                    given.get().texts().get(stratum));
        }
        boolean people = flow.to().stream()
                .anyMatch(branch -> !source.reservoirs()
                        .contains(tree.require(branch.compartment()).base()));
        if (people && strata.has(StrataOption.NEWBORNS) && flow.from() == null) {
            return Expression.of(stratum == 0 ? 1 : 0);
        }
        if (!people || !strata.has(StrataOption.FRACTIONS)) {
            throw new DeclarationException(
                    strata.about("flow '" + flow.name() + "' enters them from outside; divide it with "
                            + (people ? "shares(..) or " : "") + "entering(..)"));
        }
        return Expression.of(strata.numbers(StrataOption.FRACTIONS).get(stratum));
    }

    private Expression fraction(FlowDeclaration flow, Branch branch, StratumIndex cell) {
        if (branch.fraction() != null) {
            String place = "the share of flow '" + flow.name() + "' that goes to " + branch.compartment();
            return substitution.at(read(place, branch.fraction()), cell);
        }
        return Expression.ONE.minus(Expression.of(
                Operator.SUM,
                flow.to().stream()
                        .filter(other -> other.fraction() != null)
                        .map(other -> fraction(flow, other, cell))
                        .toList()));
    }

    private void addMoves(int dimension) {
        StrataDeclaration strata = tree.strata().get(dimension);
        Map<Integer, List<CompartmentTree.Node>> byStratum = people().stream()
                .filter(member -> member.cell().has(dimension))
                .collect(Collectors.groupingBy(member -> member.cell().get(dimension)));
        Set<String> declared = GeneratedFlows.declared(source);
        Map<String, Integer> indices = new HashMap<>();
        strata.labels().forEach(label -> indices.put(label, indices.size()));
        for (Rule move : strata.rules(StrataOption.MOVE)) {
            String name = GeneratedFlows.freeName(move.subject(), declared);
            Expression rate =
                    read("the rate of flow '" + name + "'", move.texts().get(2));
            if (move.subject().equals(StrataDeclaration.AGEING) && strata.has(StrataOption.UNITS_PER_YEAR)) {
                rate = rate.dividedBy(Expression.of(
                        strata.numbers(StrataOption.UNITS_PER_YEAR).get(0)));
            }
            int target = Objects.requireNonNull(indices.get(move.texts().get(1)));
            for (CompartmentTree.Node member :
                    byStratum.getOrDefault(indices.get(move.texts().get(0)), List.of())) {
                List<Branch> to = List.of(new Branch(
                        tree.member(member.base(), member.cell().with(dimension, target), member.stage()), null));
                String local = stratified.text(substitution.at(rate, member.cell()));
                emit(new FlowDeclaration(name, FlowKind.MOVEMENT, member.name(), to, local, List.of()));
            }
        }
    }

    private void checkEntrants(int dimension) {
        StrataDeclaration strata = tree.strata().get(dimension);
        Map<String, FlowDeclaration> flows = new LinkedHashMap<>();
        source.flows().forEach(flow -> flows.put(flow.name(), flow));
        strata.subjects(StrataOption.ENTERING, StrataOption.LOCAL_INFLOW).forEach(name -> {
            FlowDeclaration flow = flows.get(name);
            if (flow == null) {
                scope.report(strata.about(Names.unknown("flow", name, flows.keySet())));
            } else if (!entrants.getOrDefault(dimension, Set.of()).contains(name)) {
                scope.report(strata.about("flow '" + name + "' does not enter them from outside"));
            } else if (flow.from() != null && strata.has(StrataOption.LOCAL_INFLOW, name)) {
                scope.report(strata.about("flow '" + name + "' is not an inflow"));
            }
        });
    }

    private void emit(FlowDeclaration flow) {
        if (stratified.blueprint().flows().size() == Assembler.MAX_FLOWS) {
            scope.report("the strata would make more than " + Assembler.MAX_FLOWS + " flows");
            scope.throwProblems();
        }
        stratified.blueprint().flows().add(flow);
    }

    private List<CompartmentTree.Node> people() {
        return Lists.filter(tree.leaves(), leaf -> !source.reservoirs().contains(leaf.base()));
    }

    private Expression read(String place, String text) {
        return scope.read(place, text).orElse(Expression.ONE);
    }
}
