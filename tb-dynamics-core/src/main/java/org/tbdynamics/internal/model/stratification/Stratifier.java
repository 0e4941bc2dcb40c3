package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Definitions;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** Applies all of a blueprint's strata and stages at once, so that their order affects nothing but names. */
final class Stratifier {
    private final Blueprint source;
    private final CompartmentTree tree;
    private final Scope scope;
    private final Blueprint flat;
    private final StratifiedBlueprint stratified;

    Stratifier(Blueprint source, List<String> earlierProblems) {
        this.source = source;
        this.tree = new CompartmentTree(source);
        this.scope = new Scope(source, tree.names(), Map.of());
        this.flat = Blueprint.empty(source.name()).copy(source.name(), source.allowsNegative());
        this.stratified = new StratifiedBlueprint(
                flat,
                tree,
                new LinkedHashMap<>(),
                new HashMap<>(),
                new LinkedHashSet<>(),
                new HashMap<>(),
                new ArrayList<>());
        source.strata().forEach(this::checkNames);
        earlierProblems.forEach(scope::report);
    }

    StratifiedBlueprint stratify() {
        Map<String, Expression> definitions = Definitions.ordered(source, Map.of(), scope);
        scope.throwProblems();
        StratumSubstitution substitution = new StratumSubstitution(tree, definitions);
        source.strata().forEach(strata -> checkExpressions(strata, substitution));
        scope.throwProblems();
        flat.parameters().putAll(source.parameters());
        for (CompartmentTree.Node leaf : tree.leaves()) {
            flat.compartments().add(leaf.name());
            if (source.reservoirs().contains(leaf.base())) {
                flat.reservoirs().add(leaf.name());
            }
            if (source.counters().contains(leaf.base())) {
                flat.counters().add(leaf.name());
            }
        }
        tree.totals().forEach((name, members) -> {
            List<Expression> terms = members.stream().map(Expression::named).toList();
            stratified.definitions().put(name, Expression.of(Operator.SUM, terms));
        });
        for (String name : source.definitions().keySet()) {
            Optional<Expression> value = substitution.definition(name);
            if (value.isPresent()) {
                flat.definitions().put(name, stratified.text(value.get()));
            } else {
                String advice = "ask for one with select().where(..).expression(..)";
                stratified.withdrawn().put(name, "'" + name + "' has a value in each stratum; " + advice);
            }
        }
        if (stratified.withdrawn().containsKey(ResolvedModel.POPULATION)) {
            scope.report("the population N: "
                    + substitution.whyNoTotal(Objects.requireNonNull(definitions.get(ResolvedModel.POPULATION))));
        }
        Map<Integer, DemographicFlows> demographies = new LinkedHashMap<>();
        tree.dimensions(strata -> strata.has(StrataOption.DEMOGRAPHY))
                .forEach(ages -> demographies.put(ages, new DemographicFlows(source, stratified, scope, ages)));
        demographies.values().forEach(DemographicFlows::requireComplete);
        new FlowStratifier(source, stratified, substitution, scope).addAll();
        initialValues(substitution);
        Set<String> replaced = new LinkedHashSet<>();
        demographies.forEach((dimension, demography) -> {
            scope.throwProblems();
            replaced.addAll(demography.apply());
            DemographicStart.scale(source, stratified, dimension, startsOverAllAges(substitution, dimension));
        });
        JumpStratifier jumps = new JumpStratifier(source, stratified, substitution, definitions, scope);
        source.jumps().forEach(jump -> flat.jumps().add(jumps.stratify(jump)));
        List<Expression> conditions = conditions();
        scope.throwProblems();
        withdrawReplaced();
        scope.throwProblems();
        conditions.forEach(condition -> constrain(substitution, condition));
        withdrawUnused(replaced);
        return stratified;
    }

    private void checkNames(StrataDeclaration strata) {

        strata.subjects(StrataOption.ONLY, StrataOption.INITIAL_FRACTIONS).stream()
                .filter(name -> !source.compartments().contains(name))
                .forEach(name -> scope.report(strata.about(Names.unknown("compartment", name, source.compartments()))));
        int dimension = source.strata().indexOf(strata);
        strata.subjects(StrataOption.INITIAL_FRACTIONS).stream()
                .filter(name -> source.compartments().contains(name)
                        && !tree.summedOver(name).contains(dimension))
                .forEach(name -> scope.report(strata.about(name + " has initial shares, but is not divided")));
        strata.subjects(StrataOption.VALUES, StrataOption.FACTORS).stream()
                .filter(name -> !source.parameters().containsKey(name)
                        && !source.definitions().containsKey(name))
                .forEach(name -> scope.report(strata.about(
                        Names.unknown("parameter", name, source.parameters().keySet()))));
        for (String name : strata.subjects(StrataOption.VALUES)) {
            source.strata().subList(0, dimension).stream()
                    .filter(earlier -> earlier.has(StrataOption.VALUES, name))
                    .forEach(earlier -> scope.report(strata.about("'" + name + "' already has values by "
                            + earlier.name() + "; use multiply(..), or give values to a parameter such as "
                            + earlier.parameter(name, 0))));
        }
    }

    /** Reports expressions by stratum that count people, which the sums over strata would take for constants. */
    private void checkExpressions(StrataDeclaration strata, StratumSubstitution substitution) {
        strata.definitions().keySet().stream()
                .filter(name ->
                        !substitution.forms.compartments(Expression.named(name)).isEmpty())
                .forEach(name -> scope.report(
                        strata.about("'" + name + "' may use parameters and the time, but not compartments")));
        if (strata.has(StrataOption.RECIPROCAL) && !strata.has(StrataOption.MIXING)) {
            scope.report(strata.about("reciprocal() balances a matrix, and there is none; give mixing(..)"));
        }
    }

    /** Returns what each compartment starts at, going by the initial values that were not given for one age band. */
    private Map<String, Expression> startsOverAllAges(StratumSubstitution substitution, int dimension) {
        Map<String, Expression> starts = new HashMap<>();
        for (CompartmentTree.Node leaf : tree.leaves()) {
            for (String total : Lists.filter(
                    tree.lineage(leaf.name()), name -> !tree.cell(name).has(dimension))) {
                Optional.ofNullable(source.initialValues().get(total))
                        .map(Expression::of)
                        .or(() -> Optional.ofNullable(source.initialFormulas().get(total))
                                .flatMap(formula -> scope.read("the initial value of " + total, formula)))
                        .ifPresent(whole -> starts.computeIfAbsent(
                                leaf.name(),
                                name -> whole.is(0)
                                        ? whole
                                        : Expression.of(tree.initialFraction(total, name, scope::report))
                                                .times(substitution.at(whole, leaf.cell()))));
            }
        }
        return starts;
    }

    /** Removes the parameters that only the rates which a demography has replaced were using. */
    private void withdrawUnused(Set<String> candidates) {
        for (String name : Lists.filter(candidates, flat.parameters()::containsKey)) {
            if (!flat.uses(name)
                    && stratified.definitions().values().stream()
                            .noneMatch(value -> value.names().contains(name))) {
                flat.parameters().remove(name);
                stratified.withdrawn().put(name, "'" + name + "' was replaced by the demography's births and deaths");
            }
        }
    }

    /** Starts each compartment at its fraction of the smallest total that has an initial value. */
    private void initialValues(StratumSubstitution substitution) {
        Stream.concat(source.initialValues().keySet().stream(), source.initialFormulas().keySet().stream())
                .filter(name -> !tree.names().contains(name))
                .forEach(name -> scope.compartment("initial value", name));
        source.initialValues().forEach((name, value) -> source.checkInitial(name, value, scope::report));
        for (CompartmentTree.Node leaf : tree.leaves()) {
            for (String total : tree.lineage(leaf.name())) {
                Double value = source.initialValues().get(total);
                String formula = source.initialFormulas().get(total);
                if (value != null && value != 0) {
                    flat.initialValues()
                            .put(leaf.name(), value * tree.initialFraction(total, leaf.name(), scope::report));
                } else if (formula != null && !tree.isLaterStage(total, leaf.name())) {
                    Expression fraction = Expression.of(tree.initialFraction(total, leaf.name(), scope::report));
                    scope.read("the initial value of " + total, formula)
                            .map(read -> stratified.text(fraction.times(substitution.at(read, leaf.cell()))))
                            .ifPresent(text -> flat.initialFormulas().put(leaf.name(), text));
                }
                if (value != null || formula != null) {
                    break;
                }
            }
        }
    }

    /** Returns the constraints, and the ranges that a parameter must keep when it is multiplied or computed. */
    private List<Expression> conditions() {
        List<Expression> conditions = new ArrayList<>();
        source.constraints()
                .forEach(text -> scope.read("the constraint '" + Names.shorten(text) + "'", text)
                        .ifPresent(conditions::add));
        for (ParameterDeclaration parameter : source.parameters().values()) {
            if (source.strata().stream()
                    .anyMatch(strata -> strata.has(StrataOption.FACTORS, parameter.name())
                            || strata.rule(StrataOption.VALUES, parameter.name())
                                    .filter(rule -> !rule.texts().isEmpty())
                                    .isPresent())) {
                Expression value = Expression.named(parameter.name());
                if (Double.isFinite(parameter.minimum())) {
                    conditions.add(Expression.of(
                            Operator.GREATER_OR_EQUAL, List.of(value, Expression.of(parameter.minimum()))));
                }
                if (Double.isFinite(parameter.maximum())) {
                    conditions.add(
                            Expression.of(Operator.LESS_OR_EQUAL, List.of(value, Expression.of(parameter.maximum()))));
                }
            }
        }
        return conditions;
    }

    /** Requires a condition of the totals or, if it has no such meaning, of every stratum. */
    private void constrain(StratumSubstitution substitution, Expression condition) {
        Set<Integer> dimensions = substitution.dimensions(condition);
        substitution
                .total(condition, StratumIndex.NONE)
                .map(Stream::of)
                .orElseGet(() -> Stream.concat(
                                tree.cells(dimensions).stream(),
                                tree.leaves().stream().map(leaf -> leaf.cell().keeping(dimensions)))
                        .distinct()
                        .map(cell -> substitution.at(condition, cell)))
                .filter(local -> Collections.disjoint(
                        local.names(), stratified.withdrawn().keySet()))
                .forEach(local -> flat.constraints().add(stratified.text(local)));
    }

    /** Removes the parameters that values by stratum have wholly replaced, since changing one would do nothing. */
    private void withdrawReplaced() {
        Set<String> used = new HashSet<>();
        stratified.texts().values().forEach(expression -> used.addAll(expression.names()));
        stratified.definitions().values().forEach(expression -> used.addAll(expression.names()));
        for (StrataDeclaration strata : source.strata()) {

            strata.subjects(StrataOption.FACTORS)
                    .forEach(name -> requireEffect(strata, name, name + StrataDeclaration.FACTOR, used));
            for (String name : strata.subjects(StrataOption.VALUES)) {
                requireEffect(strata, name, name, used);
                if (!used.contains(name)) {
                    flat.parameters().remove(name);
                    flat.definitions().remove(name);
                    String reason = "'" + name + "' was replaced by a value in each stratum: "
                            + Names.list(own(strata, name)) + "; Strata.multiply(..) would keep it as a common factor";
                    stratified.withdrawn().put(name, reason);
                }
            }
        }
    }

    private void requireEffect(StrataDeclaration strata, String name, String stem, Set<String> used) {
        List<String> own = own(strata, stem);
        boolean dividedAgain = source.strata().stream()
                .anyMatch(other -> !Collections.disjoint(other.subjects(StrataOption.VALUES), own));
        if (used.contains(name) && Collections.disjoint(used, own) && !dividedAgain) {
            scope.report(strata.about("'" + name
                    + "' is used only outside these strata, so its numbers by stratum would have no effect"));
        }
    }

    private static List<String> own(StrataDeclaration strata, String stem) {
        return Lists.tabulate(strata.size(), i -> strata.parameter(stem, i));
    }
}
