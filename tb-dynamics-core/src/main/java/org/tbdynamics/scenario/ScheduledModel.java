package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.ScheduledParameters;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Parameter;

/** Builds the variant of a model in which a scenario's parameters are functions of time. */
final class ScheduledModel {
    private static final String AFTER = "_after";

    private final Blueprint source;
    private final ModelBuilder builder;
    private final Set<String> taken;
    /** The parameter that holds the amount of each change, by its place in the scenario. */
    private final Map<Integer, String> amounts = new HashMap<>();

    /** The new name of each changed parameter's own value. */
    private final Map<String, String> renamed = new HashMap<>();

    private final VariantTemplate template;

    private ScheduledModel(Model original, Scenario scenario) {
        this.source = Internals.blueprint(original);
        this.builder = original.toBuilder().name(original.name() + " / " + scenario.name());
        ResolvedModel structure = Internals.structure(original);
        this.taken = new HashSet<>(structure.vocabulary().names());
        List<String> changed = scenario.changes.stream()
                .map(Scenario.Change::parameter)
                .distinct()
                .toList();
        changed.forEach(name -> reschedule(original.parameter(name), scenario.changes));
        restart(original, changed);
        this.template = new VariantTemplate(original, changed.isEmpty() ? original : builder.build(), renamed);
    }

    /** Returns the schedule that all copies of a model share, so that an ensemble builds and compiles it once. */
    static ScheduledModel of(Model original, Scenario scenario) {
        return Internals.structure(original)
                .derived(
                        ScheduledModel.class,
                        List.of(scenario.name(), scenario.changes, Internals.startsByFormula(original)),
                        same -> new ScheduledModel(original, scenario));
    }

    /** Returns the variant at the values of a copy of the original. */
    Model at(Model copy) {
        return amounts.isEmpty() ? copy : template.at(copy);
    }

    /** Returns the parameter that holds the amount of a change. */
    String amount(int change) {
        return Objects.requireNonNull(amounts.get(change));
    }

    /** Gives a parameter that no scenario has changed yet a new name for its own value, and returns that. */
    private String setAside(Parameter parameter) {
        String name = parameter.name();
        String own = fresh(name + ScheduledParameters.BEFORE);
        renamed.put(name, own);
        builder.removeParameter(name);
        if (parameter.series().isPresent()) {
            builder.parameter(
                    own,
                    parameter.series().orElseThrow(),
                    parameter.interpolation().orElseThrow());
        } else {
            builder.parameter(own, parameter.value());
        }
        builder.describedAs(parameter.description()).within(parameter.minimum(), parameter.maximum());
        if (Double.isFinite(parameter.minimum())) {
            builder.constraint(name + " >= " + Numbers.exact(parameter.minimum()));
        }
        if (Double.isFinite(parameter.maximum())) {
            builder.constraint(name + " <= " + Numbers.exact(parameter.maximum()));
        }
        return own;
    }

    /** Defines a parameter as a chain of derived quantities, one for each change in order of time. */
    private void reschedule(Parameter parameter, List<Scenario.Change> changes) {
        String name = parameter.name();
        List<ScheduledChange> chain = new ArrayList<>();
        String value = source.definitions().containsKey(name) ? takeApart(name, chain) : setAside(parameter);
        List<Integer> own = IntStream.range(0, changes.size())
                .filter(i -> changes.get(i).parameter().equals(name))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> changes.get(i).timing().start()))
                .toList();
        for (int index : own) {
            Scenario.Change change = changes.get(index);
            String amount = fresh(name + ScheduledParameters.CHANGE + (chain.size() + 1));
            amounts.put(index, amount);
            builder.parameter(amount, change.amount());
            chain.add(new ScheduledChange(amount, change.scales(), change.timing()));
        }
        chain.sort(Comparator.comparingDouble(change -> change.timing().start()));
        for (int k = 1; k <= chain.size(); k++) {
            String next = k == chain.size() ? name : fresh(name + AFTER + k);
            builder.define(next, chain.get(k - 1).appliedTo(value));
            value = next;
        }
    }

    /** Moves the changes of earlier scenarios from the builder to a list, and returns the name that they start from. */
    private String takeApart(String name, List<ScheduledChange> chain) {
        String value = name;
        while (value.equals(name) || value.startsWith(name + AFTER)) {
            ScheduledChange.Reading link =
                    ScheduledChange.read(source.definitions().get(value));
            if (link == null) {
                break;
            }
            chain.add(0, link.change());
            builder.removeDefinition(value);
            if (!value.equals(name)) {
                taken.remove(value);
            }
            value = link.before();
        }
        if (value.equals(name)) {
            // The model was frozen at some time, so the earlier changes no longer have times of their own.
            value = fresh(name + AFTER + 0);
            builder.removeDefinition(name)
                    .define(value, Objects.requireNonNull(source.definitions().get(name)));
        }
        return value;
    }

    /** Makes the initial values that use changed parameters use their values before the changes. */
    private void restart(Model original, List<String> changed) {
        ResolvedModel structure = Internals.structure(original);
        Map<String, Expression> expanded = new HashMap<>();
        renamed.forEach((name, own) -> expanded.put(name, Expression.named(own)));
        List<String> compartments = structure.startsThatUse(changed);
        if (!compartments.isEmpty()) {
            original.definitions().forEach((name, formula) -> expanded.put(name, formula.substitute(expanded)));
        }
        for (String compartment : compartments) {
            // The strata would apply their factors a second time to a formula that has them already.
            Internals.initialFormula(original, structure.vocabulary().compartment(compartment))
                    .map(formula -> formula.substitute(expanded))
                    .filter(formula -> source.strata().stream()
                            .allMatch(strata ->
                                    Collections.disjoint(strata.subjects(StrataOption.FACTORS), formula.names())))
                    .ifPresentOrElse(
                            formula -> builder.initial(compartment, formula.toString()),
                            () -> builder.initial(
                                    compartment, original.initialState().value(compartment)));
        }
    }

    private String fresh(String wanted) {
        String name = wanted;
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }
}
