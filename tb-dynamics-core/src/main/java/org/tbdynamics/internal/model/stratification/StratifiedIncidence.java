package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.IncidenceDeclaration;
import org.tbdynamics.internal.model.declaration.IncidenceForm;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * The force of infection on each stratum. The mixing-weighted sum of the infectious is a derived quantity, so it is
 * computed once however many flows use it. Several mixing matrices are applied one after another, which gives their
 * Kronecker product without forming it.
 */
final class StratifiedIncidence {
    /** An incidence with its arguments parsed. */
    private record Parts(IncidenceForm form, Expression transmission, Expression infectious, Expression modifier) {}

    /** For the infectious that these dimensions divide, the mixing-weighted sum that each cell meets. */
    private record Contacts(Set<Integer> dimensions, Map<StratumIndex, Expression> met) {}

    private final StratifiedBlueprint stratified;
    private final CompartmentTree tree;
    private final StratumSubstitution substitution;
    private final LinearForms forms;
    private final Scope scope;
    private final Set<Integer> mixed;
    private final Set<Integer> weighted;
    private final Set<Integer> infecting = new HashSet<>();
    private final Set<Integer> exposed = new HashSet<>();
    private final IdentityHashMap<IncidenceDeclaration, List<Parts>> read = new IdentityHashMap<>();
    private final Map<List<Expression>, List<Contacts>> contacts = new HashMap<>();
    private final Map<Integer, MixingMatrix> matrices = new HashMap<>();

    StratifiedIncidence(StratifiedBlueprint stratified, StratumSubstitution substitution, Scope scope) {
        this.stratified = stratified;
        this.tree = stratified.tree();
        this.substitution = substitution;
        this.forms = substitution.forms;
        this.scope = scope;
        this.mixed = tree.dimensions(strata -> strata.has(StrataOption.MIXING));
        this.weighted = tree.dimensions(strata -> strata.has(StrataOption.INFECTIOUSNESS));
    }

    /** Returns the incidences of an infection for one compartment of the exposed: none if it meets nobody. */
    List<IncidenceDeclaration> incidences(
            String place, List<IncidenceDeclaration> declared, CompartmentTree.Node member) {
        exposed.addAll(member.cell().dimensions());
        List<IncidenceDeclaration> local = new ArrayList<>();
        for (IncidenceDeclaration incidence : declared) {
            for (Parts parts : read.computeIfAbsent(incidence, same -> read(place, incidence))) {
                add(place, parts, member, local);
            }
        }

        return local;
    }

    /** Reports options of a stratification that no infection used. */
    void requireEffect(int dimension) {
        StrataDeclaration strata = tree.strata().get(dimension);
        if (!infecting.contains(dimension) && (mixed.contains(dimension) || weighted.contains(dimension))) {
            scope.report(strata.about("they divide no infectious compartment, so "
                    + (mixed.contains(dimension) ? "mixing" : "infectiousness") + " would have no effect"));
        }
        if (!exposed.contains(dimension) && strata.has(StrataOption.SUSCEPTIBILITY)) {
            scope.report(strata.about(
                    "they divide no compartment that can be infected, so susceptibility would have no effect"));
        }
    }

    private void add(String place, Parts parts, CompartmentTree.Node member, List<IncidenceDeclaration> local) {
        StratumIndex cell = member.cell();
        Expression susceptibility = weight(StrataOption.SUSCEPTIBILITY, cell);
        if (parts.form == IncidenceForm.CUSTOM) {
            String force = stratified.text(susceptibility.times(substitution.at(parts.infectious, cell)));
            local.add(new IncidenceDeclaration(parts.form, "", force, ""));
            return;
        }
        boolean standard = parts.form == IncidenceForm.STANDARD;
        String beta = stratified.text(substitution.at(parts.transmission, cell).times(susceptibility));
        List<Expression> key = standard ? List.of(parts.infectious, parts.modifier) : List.of(parts.infectious);
        List<Expression> met = new ArrayList<>();
        for (Contacts group : contacts.computeIfAbsent(key, same -> contacts(place, parts))) {
            for (int dimension : group.dimensions) {
                if (!cell.has(dimension)) {
                    throw new DeclarationException(tree.strata()
                            .get(dimension)
                            .about(place + " infects " + member.base()
                                    + ", which they do not divide, so it has no row in the mixing matrix"));
                }
            }
            Expression part = Objects.requireNonNull(group.met.get(cell.keeping(group.dimensions)));
            if (standard && group.dimensions.isEmpty()) {
                local.add(new IncidenceDeclaration(
                        parts.form, beta, stratified.text(part), stratified.text(total(place, parts.modifier))));
            } else if (!part.is(0)) {
                met.add(part);
            }
        }
        if (!met.isEmpty()) {
            String sum = stratified.text(Expression.of(Operator.SUM, met));
            local.add(
                    parts.form == IncidenceForm.SATURATED
                            ? new IncidenceDeclaration(
                                    parts.form, beta, sum, stratified.text(substitution.at(parts.modifier, cell)))
                            : new IncidenceDeclaration(IncidenceForm.BILINEAR, beta, sum, ""));
        }
    }

    private List<Parts> read(String place, IncidenceDeclaration incidence) {
        Function<String, Expression> reader = text ->
                text.isEmpty() ? Expression.ONE : scope.read(place, text).orElse(Expression.ONE);
        Parts parts = new Parts(
                incidence.form(),
                reader.apply(incidence.transmission()),
                reader.apply(incidence.infectious()),
                reader.apply(incidence.modifier()));
        if (parts.form != IncidenceForm.CUSTOM) {
            return List.of(parts);
        }
        Expression force = forms.inline(parts.infectious);
        List<Parts> terms = recognise(Expression.ONE, force);
        if (terms.isEmpty() && needsWeights(force)) {
            throw notLinear(place, parts.infectious);
        }
        terms.forEach(term -> requireUnambiguous(place, term, terms));
        return terms.isEmpty() ? List.of(new Parts(parts.form, Expression.ONE, force, Expression.ONE)) : terms;
    }

    /** Throws if a factor such as e in beta I + beta e A differs by stratum: whose value it takes is ambiguous. */
    private void requireUnambiguous(String place, Parts term, List<Parts> all) {
        for (Parts other : all) {
            Set<String> extra = new TreeSet<>(term.transmission.names());
            if (extra.containsAll(other.transmission.names())) {
                extra.removeAll(other.transmission.names());
                extra.removeIf(
                        name -> substitution.dimensions(Expression.named(name)).isEmpty());
                if (!extra.isEmpty()) {
                    throw new DeclarationException(place + ": " + Names.list(extra)
                            + " differs by stratum, and could be that of the infectious or of the exposed; use "
                            + "standard(..) or bilinear(..), and put it in the sum of the infectious or in beta");
                }
            }
        }
    }

    /** Returns the bilinear and standard incidences that a multiple of a custom force adds up to, if it does. */
    private List<Parts> recognise(Expression multiple, Expression force) {
        List<Parts> found = new ArrayList<>();
        for (Expression term : LinearForms.flatten(Operator.SUM, force)) {
            List<Expression> fixed = new ArrayList<>(List.of(multiple));
            List<Expression> above = new ArrayList<>();
            List<Expression> below = new ArrayList<>();
            for (Expression factor : LinearForms.flatten(Operator.PRODUCT, term)) {
                if (forms.compartments(factor).isEmpty()) {
                    fixed.add(factor);
                } else if (factor.operator() == Operator.RECIPROCAL) {
                    below.add(factor.operands().get(0));
                } else {
                    above.add(factor);
                }
            }
            Expression beta = Expression.of(Operator.PRODUCT, fixed);
            if (above.size() != 1 || below.size() > 1 || term.operator() == Operator.NEGATION) {
                return List.of();
            } else if (Stream.concat(above.stream(), below.stream()).allMatch(this::isLinear)) {
                found.add(new Parts(
                        below.isEmpty() ? IncidenceForm.BILINEAR : IncidenceForm.STANDARD,
                        beta,
                        above.get(0),
                        below.isEmpty() ? Expression.ONE : below.get(0)));
            } else {
                List<Parts> inner = below.isEmpty() && above.get(0).operator() == Operator.SUM
                        ? recognise(beta, above.get(0))
                        : List.of();
                if (inner.isEmpty()) {
                    return inner;
                }
                found.addAll(inner);
            }
        }
        return found;
    }

    /** Returns whether an expression adds up compartments with weights that depend on none. */
    private boolean isLinear(Expression expression) {
        Collection<Expression> weights = forms.weights(expression).values();
        return !weights.isEmpty()
                && weights.stream()
                        .allMatch(weight -> forms.compartments(weight).isEmpty());
    }

    private boolean needsWeights(Expression infectious) {
        return forms.compartments(infectious).stream()
                .flatMap(name -> tree.members(name).get(0).cell().dimensions().stream())
                .anyMatch(dimension -> mixed.contains(dimension) || weighted.contains(dimension));
    }

    private List<Contacts> contacts(String place, Parts parts) {
        if (!needsWeights(parts.infectious)) {
            return List.of(new Contacts(
                    Set.of(), Map.of(StratumIndex.NONE, named("infectious", total(place, parts.infectious)))));
        }
        Map<Set<Integer>, Map<StratumIndex, List<Expression>>> groups = new LinkedHashMap<>();
        BiConsumer<StratumIndex, Expression> collect =
                (cell, term) -> groups.computeIfAbsent(cell.dimensions(), none -> new LinkedHashMap<>())
                        .computeIfAbsent(cell, none -> new ArrayList<>())
                        .add(term);
        for (Expression term : LinearForms.flatten(Operator.SUM, forms.inline(parts.infectious))) {
            if (!needsWeights(term)) {
                collect.accept(StratumIndex.NONE, total(place, term));
            } else if (forms.weights(term).isEmpty()) {
                throw notLinear(place, parts.infectious);
            } else {
                forms.forEachMember(term, (member, weight) -> {
                    StratumIndex cell = member.cell();
                    infecting.addAll(cell.dimensions());
                    Expression local = substitution.at(weight, cell).times(weight(StrataOption.INFECTIOUSNESS, cell));
                    collect.accept(cell.keeping(mixed), local.times(Expression.named(member.name())));
                });
            }
        }
        String stem = String.join(
                "_", forms.compartments(parts.infectious).stream().limit(3).toList());
        List<Contacts> all = new ArrayList<>();
        groups.forEach((dimensions, byCell) -> {
            boolean perCapita = parts.form == IncidenceForm.STANDARD && !dimensions.isEmpty();
            Map<StratumIndex, Expression> sizes = perCapita ? populations(place, parts.modifier, dimensions) : Map.of();
            Map<StratumIndex, Expression> met = new LinkedHashMap<>();
            byCell.forEach((cell, terms) -> met.put(
                    cell,
                    named(
                            "infectious_" + stem + tree.suffix(cell),
                            Expression.of(Operator.SUM, terms).dividedBy(sizes.getOrDefault(cell, Expression.ONE)))));
            dimensions.forEach(dimension -> matrices.computeIfAbsent(
                            dimension, same -> new MixingMatrix(stratified, substitution, scope, dimension))
                    .multiply(met, dimensions, "contacts_" + stem, balancingSizes(place, parts, dimension)));
            all.add(new Contacts(dimensions, met));
        });
        return all;
    }

    /** Returns the size of each stratum if its matrix is to be balanced for them, and otherwise nothing. */
    private List<Expression> balancingSizes(String place, Parts parts, int dimension) {
        StrataDeclaration strata = tree.strata().get(dimension);
        if (!strata.has(StrataOption.RECIPROCAL)) {
            return List.of();
        }
        if (parts.form != IncidenceForm.STANDARD) {
            throw new DeclarationException(strata.about("reciprocal() needs standard incidence, which " + place
                    + " does not have; under the others, a symmetric matrix is balanced"));
        }
        Map<StratumIndex, Expression> sizes = populations(place, parts.modifier, Set.of(dimension));
        return Lists.map(tree.cells(Set.of(dimension)), cell -> Objects.requireNonNull(sizes.get(cell)));
    }

    /** Returns the population of each cell of some dimensions. */
    private Map<StratumIndex, Expression> populations(String place, Expression population, Set<Integer> dimensions) {
        String problem = place + ": mixing needs the size of each stratum, but the population '"
                + Names.shorten(population.toString()) + "' ";
        if (!isLinear(population)) {
            throw new DeclarationException(problem + "is not a sum of compartments");
        }
        Map<StratumIndex, List<Expression>> terms = new LinkedHashMap<>();
        forms.forEachMember(population, (member, weight) -> {
            if (!member.cell().dimensions().containsAll(dimensions)) {
                throw new DeclarationException(problem + "includes " + member.base()
                        + ", which is not divided; divide it, or give standard(..) a population without it");
            }
            terms.computeIfAbsent(member.cell().keeping(dimensions), none -> new ArrayList<>())
                    .add(substitution.at(weight, member.cell()).times(Expression.named(member.name())));
        });
        if (terms.size() < tree.cells(dimensions).size()) {
            throw new DeclarationException(problem + "leaves some strata out");
        }
        String stem = population.operator() == Operator.NAME ? population.name() : "population";
        Map<StratumIndex, Expression> sizes = new HashMap<>();
        terms.forEach((cell, members) ->
                sizes.put(cell, named(stem + tree.suffix(cell), Expression.of(Operator.SUM, members))));
        terms.keySet().forEach(cell -> stratified.populations().add(sizes.get(cell)));
        substitution.total(population, StratumIndex.NONE).ifPresent(stratified.populations()::add);
        return sizes;
    }

    private Expression weight(StrataOption option, StratumIndex cell) {
        Expression weight = Expression.ONE;
        for (int dimension : cell.dimensions()) {
            StrataDeclaration strata = tree.strata().get(dimension);
            if (strata.has(option)) {
                weight = weight.times(Expression.named(strata.parameter(option.word(), cell.get(dimension))));
            }
        }
        return substitution.at(weight, cell);
    }

    private Expression total(String place, Expression expression) {
        return substitution
                .total(expression, StratumIndex.NONE)
                .orElseThrow(() -> new DeclarationException(place + ": " + substitution.whyNoTotal(expression)));
    }

    private Expression named(String wanted, Expression value) {
        return value.operands().isEmpty() ? value : stratified.define(wanted, value);
    }

    private static DeclarationException notLinear(String place, Expression infectious) {
        return new DeclarationException(place + ": mixing and infectiousness need to know who infects, and '"
                + Names.shorten(infectious.toString())
                + "' does not show it; use bilinear(..), standard(..) or saturated(..) with a weighted "
                + "sum of compartments");
    }
}
