package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.demography.BandQuantity;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Puts a demography's births and deaths in place of a stratified model's own, and adds the migration with which each
 * band's size solves its equation exactly. Deaths and migration are per head and alike for everyone in a band, so they
 * change no proportion within it.
 */
final class DemographicFlows {
    /** How far a band may be from its table before a run stops. Only a wrong start or a jump takes it there. */
    private static final double MAX_DEPARTURE = 0.02;

    /** Keeps a quotient of squared death rates defined where a table has a rate of 0. */
    private static final double NEGLIGIBLE = 1e-60;

    /** Later dates are calendar years. Nobody counts days from the year 0, and a run from there is all burn-in. */
    private static final double CALENDAR_YEARS_FROM = 1000;

    private static final int NO_BAND = -1;

    private final Blueprint source;
    private final StratifiedBlueprint stratified;
    private final Blueprint flat;
    private final CompartmentTree tree;
    private final Scope scope;
    private final int dimension;
    private final StrataDeclaration ages;
    private final Expression unitsPerYear;
    private final List<List<String>> members;

    /** For each band, the people per unit time that the model's own flows take out of the population, and put in. */
    private final List<List<Expression>> losses;

    private final List<List<Expression>> gains;
    private final Set<String> replacedNames = new LinkedHashSet<>();

    DemographicFlows(Blueprint source, StratifiedBlueprint stratified, Scope scope, int dimension) {
        this.source = source;
        this.stratified = stratified;
        this.flat = stratified.blueprint();
        this.tree = stratified.tree();
        this.scope = scope;
        this.dimension = dimension;
        this.ages = tree.strata().get(dimension);
        this.unitsPerYear = Expression.of(ages.unitsPerYear());
        this.members =
                Lists.tabulate(ages.size(), band -> Lists.filter(flat.compartments(), name -> band(name) == band));
        this.losses = Lists.tabulate(ages.size(), band -> new ArrayList<>());
        this.gains = Lists.tabulate(ages.size(), band -> new ArrayList<>());
    }

    /** Rewrites the flows, and returns the names that the replaced rates used. */
    Set<String> apply() {
        Set<String> births = birthFlows();
        String mortality = removeMortality();
        for (FlowDeclaration flow : flat.flows()) {
            if (flow.kind() != FlowKind.MOVEMENT && flow.kind().drainsSource() && !births.contains(flow.name())) {
                account(flow);
            }
        }
        replaceBirths(births);
        for (int band = 0; band < ages.size(); band++) {
            addDeathsAndMigration(band, mortality);
        }
        nameAgeingRates();
        addLastDate();
        return replacedNames;
    }

    /** Throws unless everyone has an age, and nothing but ageing changes it. */
    void requireComplete() {
        for (CompartmentTree.Node leaf : tree.leaves()) {
            if (!flat.reservoirs().contains(leaf.name()) && !leaf.cell().has(dimension)) {
                throw error("everyone needs an age, but " + leaf.base() + " is not divided");
            }
        }
        if (ages.size() > 1 && !ages.has(StrataOption.MOVE, StrataDeclaration.AGEING)) {
            throw error("the flow 'ageing' cannot be removed or replaced");
        }
        if (ages.rules(StrataOption.MOVE).size() >= ages.size()) {
            throw error("people change bands only by ageing, so there can be no move(..)");
        }
        if (flat.allowsNegative()) {
            throw error("the compartments count people, so the model cannot allow negative values");
        }
    }

    /** Returns the names of the inflows whose people all enter the first band. */
    private Set<String> birthFlows() {
        Set<String> births = new HashSet<>();
        Set<String> others = new HashSet<>();
        for (FlowDeclaration flow : flat.flows()) {
            boolean newborn = flow.from() == null && flow.to().stream().allMatch(to -> band(to.compartment()) == 0);
            (newborn ? births : others).add(flow.name());
        }
        births.removeAll(others);
        if (births.isEmpty()) {
            throw error("the model must say where the newborn go; add an inflow into the first band alone, at any "
                    + "rate, such as inflow(\""
                    + tree.require(members.get(0).get(0)).base() + "\", \"1\")");
        }
        return births;
    }

    private void replaceBirths(Set<String> births) {
        List<Expression> rates = flat.flows().stream()
                .filter(flow -> births.contains(flow.name()))
                .map(flow -> read(flow.rate()))
                .toList();
        Expression born = table(BandQuantity.ENTRANTS, 0).dividedBy(unitsPerYear);
        Expression all = Expression.of(Operator.SUM, rates);
        if (rates.size() == 1) {
            replacedNames.addAll(all.names());
        } else if (all.is(0)) {
            throw error("the births are shared among the inflows by their rates, which are all 0");
        }
        flat.flows().replaceAll(flow -> {
            if (!births.contains(flow.name())) {
                return flow;
            }
            Expression rate =
                    rates.size() == 1 ? born : born.times(read(flow.rate()).dividedBy(all));
            return new FlowDeclaration(flow.name(), flow.kind(), null, flow.to(), stratified.text(rate), List.of());
        });
    }

    /** Takes out the model's first mortality, and returns the name for the flow in its place. */
    private String removeMortality() {
        Optional<String> name = flat.flows().stream()
                .filter(flow -> flow.kind() == FlowKind.MORTALITY)
                .map(FlowDeclaration::name)
                .findFirst();
        Predicate<FlowDeclaration> replaced = flow -> name.equals(Optional.of(flow.name()));
        List<FlowDeclaration> own = Lists.filter(flat.flows(), replaced);
        Map<Integer, String> rates = new HashMap<>();
        for (FlowDeclaration flow : own) {
            if (!rates.computeIfAbsent(band(flow.from()), band -> flow.rate()).equals(flow.rate())) {
                throw error("its death rates replace those of flow '" + flow.name()
                        + "', which differ within an age band; write the extra deaths as outflows");
            }
            replacedNames.addAll(read(flow.rate()).names());
        }
        Set<String> drained = flat.flows().stream()
                .filter(flow -> flow.to().isEmpty())
                .map(flow -> Objects.requireNonNullElse(flow.from(), ""))
                .collect(Collectors.toSet());
        if (own.isEmpty() && members.stream().allMatch(drained::containsAll)) {
            throw error("outflows leave every compartment, so deaths from other causes cannot be told from those of "
                    + "the disease; declare the former with mortality(..)");
        }
        flat.flows().removeIf(replaced);
        return name.orElseGet(() -> freeName("mortality"));
    }

    /** Notes the people that one of the model's own flows takes out of a band, or brings into one. */
    private void account(FlowDeclaration flow) {
        int from = band(flow.from());
        if (flow.to().isEmpty() && from != NO_BAND) {
            losses.get(from).add(amount(flow));
        }
        for (Branch branch : flow.to()) {
            int to = band(branch.compartment());
            if (to != from && to != NO_BAND && from != NO_BAND) {
                throw error("people change bands only by ageing, but flow '" + flow.name() + "' leads from "
                        + flow.from() + " to " + branch.compartment());
            } else if (to != from) {
                (to == NO_BAND ? losses.get(from) : gains.get(to))
                        .add(fraction(flow, branch).times(amount(flow)));
            }
        }
    }

    private Expression amount(FlowDeclaration flow) {
        if (flow.kind() == FlowKind.INFECTION) {
            throw error("flow '" + flow.name() + "' takes the infected out of the population; let them enter a "
                    + "compartment, and leave that by an outflow");
        }
        String from = flow.from();
        Expression rate = read(flow.rate());
        return from == null || flow.kind() == FlowKind.GENERAL ? rate : rate.times(Expression.named(from));
    }

    private Expression fraction(FlowDeclaration flow, Branch branch) {
        String given = branch.fraction();
        if (given != null) {
            return read(given);
        }
        List<Branch> others = Lists.filter(flow.to(), other -> other.fraction() != null);
        return Expression.ONE.minus(Expression.of(Operator.SUM, Lists.map(others, other -> fraction(flow, other))));
    }

    /**
     * With m the rate of all deaths and d that of the model's own, others die at m^3 / (m^2 + m d + d^2). That is m - d
     * but for a remainder of d^3 over the same sum, which immigrants make up: so no rate is negative, and none has a
     * kink, however large d becomes.
     */
    private void addDeathsAndMigration(int band, String mortality) {
        Expression size =
                define("N", band, Expression.of(Operator.SUM, Lists.map(members.get(band), Expression::named)));
        stratified.populations().add(size);
        Expression allCauses = table(BandQuantity.DEATH_RATE, band).dividedBy(unitsPerYear);
        Expression deaths = allCauses;
        Expression arrivals = immigration(band).dividedBy(unitsPerYear);
        if (!losses.get(band).isEmpty()) {
            Expression own = define("own_death_rate", band, perHead(losses.get(band), size));
            boolean vanishes = declared(BandQuantity.DEATH_RATE, band).values().contains(0.0);
            Expression squares = define(
                    "death_rate_squares",
                    band,
                    allCauses
                            .times(allCauses)
                            .plus(own.times(allCauses.plus(own)))
                            .plus(Expression.of(vanishes ? NEGLIGIBLE : 0)));
            deaths = define("other_death_rate", band, cube(allCauses).dividedBy(squares));
            arrivals = arrivals.plus(cube(own).dividedBy(squares));
        }
        arrivals = define("immigration_rate", band, arrivals);
        Expression departures = table(BandQuantity.EMIGRATION_RATE, band).dividedBy(unitsPerYear);
        if (!gains.get(band).isEmpty()) {
            departures = departures.plus(perHead(gains.get(band), size));
        }
        departures = define("emigration_rate", band, departures);
        String immigration = freeName("immigration");
        String emigration = freeName("emigration");
        for (String member : members.get(band)) {
            add(mortality, FlowKind.MORTALITY, member, List.of(), deaths);
            add(emigration, FlowKind.MOVEMENT, member, List.of(), departures);
            List<Branch> to = List.of(new Branch(member, null));
            add(immigration, FlowKind.MOVEMENT, null, to, arrivals.times(Expression.named(member)));
        }
        addSizeCheck(band, size);
    }

    /** Makes each band's rate of ageing a derived quantity, which is computed once for all its compartments. */
    private void nameAgeingRates() {
        String ageing = freeName(StrataDeclaration.AGEING);
        flat.flows().replaceAll(flow -> {
            if (!flow.name().equals(ageing)) {
                return flow;
            }
            String rate = stratified.text(define("ageing_rate", band(flow.from()), read(flow.rate())));
            return new FlowDeclaration(ageing, flow.kind(), flow.from(), flow.to(), rate, List.of());
        });
    }

    /** Returns the immigrants per head and year with which a band grows as its table does. */
    private Expression immigration(int band) {
        Expression leaving = band + 1 < ages.size() ? table(BandQuantity.ENTRANTS, band + 1) : Expression.ZERO;
        return table(BandQuantity.GROWTH, band)
                .plus(leaving)
                .minus(table(BandQuantity.ENTRANTS, band))
                .dividedBy(table(BandQuantity.POPULATION, band))
                .plus(table(BandQuantity.DEATH_RATE, band))
                .plus(table(BandQuantity.EMIGRATION_RATE, band));
    }

    private void addSizeCheck(int band, Expression size) {
        List<Double> times = declared(BandQuantity.POPULATION, band).times();
        if (!times.isEmpty()) {
            stratified
                    .checks()
                    .add(RangeConstraint.ofMean(
                            "the size of the band " + ages.labels().get(band) + ", relative to its demography's,",
                            size.dividedBy(table(BandQuantity.POPULATION, band)),
                            1 - MAX_DEPARTURE,
                            1 + MAX_DEPARTURE,
                            "be within 2% of 1; the initial values are for t = " + Numbers.exact(times.get(0))
                                    + " or earlier, and Demography.from(year) gives those of a later start; "
                                    + "those set for one band, or by withInitial, are numbers of people"));
        }
    }

    private void addLastDate() {
        List<Double> times = declared(BandQuantity.POPULATION, 0).times();
        if (!times.isEmpty()) {
            // The year of the last date is run to its end.
            double origin = ages.rule(StrataOption.DEMOGRAPHY, "")
                    .orElseThrow()
                    .numbers()
                    .get(0);
            if (origin == 0 && ages.unitsPerYear() != 1 && times.get(0) / ages.unitsPerYear() > CALENDAR_YEARS_FROM) {
                throw error("a time that is not in years needs a date for its 0, as from Demography.timeZeroAt(2020)");
            }
            double lastYear = Math.floor(origin + times.get(times.size() - 1) / ages.unitsPerYear()) + 1;
            stratified
                    .checks()
                    .add(new RangeConstraint(
                            "the year",
                            Expression.named(ResolvedModel.TIME)
                                    .dividedBy(unitsPerYear)
                                    .plus(Expression.of(origin)),
                            -Double.MAX_VALUE,
                            lastYear,
                            "be at most " + Numbers.exact(lastYear) + ", where the tables of the demography end"));
        }
    }

    private void add(String name, FlowKind kind, @Nullable String from, List<Branch> to, Expression rate) {
        flat.flows().add(new FlowDeclaration(name, kind, from, to, stratified.text(rate), List.of()));
    }

    private static Expression perHead(List<Expression> amounts, Expression size) {
        return Expression.of(Operator.SUM, amounts).dividedBy(size);
    }

    private static Expression cube(Expression value) {
        return Expression.of(Operator.PRODUCT, List.of(value, value, value));
    }

    private Expression define(String stem, int band, Expression value) {
        return value.operands().isEmpty() ? value : stratified.define(stem + ages.suffix(band), value);
    }

    private Expression table(BandQuantity quantity, int band) {
        return Expression.named(declared(quantity, band).name());
    }

    private ParameterDeclaration declared(BandQuantity quantity, int band) {
        ParameterDeclaration parameter = source.parameters().get(quantity.of(ages, band));
        if (parameter == null) {
            throw error("its table '" + quantity.of(ages, band) + "' cannot be removed or changed by a scenario");
        }
        return parameter;
    }

    private int band(@Nullable String compartment) {
        StratumIndex cell = tree.cell(compartment);
        return cell.has(dimension) && !flat.reservoirs().contains(compartment) ? cell.get(dimension) : NO_BAND;
    }

    private String freeName(String wanted) {
        return GeneratedFlows.freeName(wanted, GeneratedFlows.declared(source));
    }

    private Expression read(String text) {
        Expression known = stratified.texts().get(text);
        return known != null ? known : scope.read("a rate", text).orElse(Expression.ONE);
    }

    private DeclarationException error(String problem) {
        return new DeclarationException(source.name(), List.of(ages.about("with a demography, " + problem)));
    }
}
