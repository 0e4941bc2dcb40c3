package org.tbdynamics.io.sbml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.io.sbml.SbmlComponents.Event;
import org.tbdynamics.io.sbml.SbmlComponents.Species;
import org.tbdynamics.model.Jump;

/**
 * Translates events without delay. If all they do is to give constants to parameters, once each and at known times,
 * those become step functions of time, which every analysis can take. Otherwise they are jumps of the state.
 */
final class EventTranslator {
    private static final Expression TIME = Expression.named(ResolvedModel.TIME);
    private static final int MAX_STEPS = 40;

    /** An event. A trigger that already holds at time 0 fires there only if {@code firesAtStart}. */
    private record ParsedEvent(
            String name,
            Expression trigger,
            boolean firesAtStart,
            boolean inTurn,
            boolean cancellable,
            @Nullable Expression priority,
            Map<String, Expression> values) {
        boolean hasFixedRank() {
            return priority == null || (priority.names().isEmpty() && !Double.isNaN(rank()));
        }

        double rank() {
            return priority == null ? Double.NEGATIVE_INFINITY : priority.evaluate(Map.of());
        }
    }

    /**
     * The only time at which an event can fire, whether the bound is strict, and the condition under which it fires.
     */
    private record FiringTime(Expression time, boolean after, Expression fires) {
        Expression passed() {
            return MathFunctions.all(
                    List.of(MathFunctions.of(after ? Operator.GREATER : Operator.GREATER_OR_EQUAL, TIME, time), fires));
        }
    }

    private final SbmlSemantics semantics;
    private final SbmlDocument document;
    private final TranslatedModel translated;
    private final Set<String> moving = new HashSet<>();
    private final Set<String> jumping = new HashSet<>();

    private EventTranslator(SbmlSemantics semantics) {
        this.semantics = semantics;
        this.document = semantics.document;
        this.translated = semantics.translated;
        document.setByEvents.forEach(id -> jumping.add(semantics.stateName(id)));
        moving.addAll(jumping);
        moving.addAll(translated.rateRules.keySet());
        document.reacting.keySet().forEach(id -> moving.add(semantics.name(id)));
    }

    /** Adds the events to the translated model, and returns the ids that have become step functions. */
    static Set<String> translate(SbmlSemantics semantics) {
        EventTranslator events = new EventTranslator(semantics);
        List<ParsedEvent> all = new ArrayList<>();
        for (Event event : events.document.events) {
            if (event.trigger() != null) {
                String name = event.id().isEmpty() ? "event " + (all.size() + 1) : event.id();
                all.add(events.read(name, event, event.trigger()));
            }
        }
        all.removeIf(event -> event.values.isEmpty());
        // Priorities that are numbers need only the order of declaration.
        boolean ranked = all.stream().allMatch(ParsedEvent::hasFixedRank);
        if (ranked) {
            all.sort(Comparator.comparingDouble(event -> 0 - event.rank()));
        }
        events.checkVolumes();
        if (ranked && all.size() <= MAX_STEPS && all.stream().allMatch(events::isStep)) {
            events.document.variables.keySet().stream()
                    .filter(events.document.setByEvents::contains)
                    .forEach(id -> events.addSteps(id, all));
            return events.document.setByEvents;
        }
        all.forEach(event -> events.addJump(event, ranked, all.size() == 1));
        return Set.of();
    }

    private ParsedEvent read(String name, Event event, Xml math) {
        Expression trigger = MathFunctions.condition(semantics.read(math));
        Map<String, Expression> values = new LinkedHashMap<>();
        event.assignments().forEach(assignment -> values.put(assignment.variable(), semantics.read(assignment.math())));
        Expression priority = event.priority() == null ? null : semantics.read(event.priority());
        semantics.finishHelpers();
        Xml delay = event.delay();
        if (delay != null && !semantics.read(delay).simplify().is(0)) {
            throw delay.unsupported("the delay of event '" + name + "' is not supported"
                    + (readsState(trigger) ? "" : "; add it to the time in the trigger"));
        }
        return new ParsedEvent(
                name,
                trigger,
                !event.initialValue(),
                !event.useValuesFromTriggerTime(),
                !event.persistent() && readsState(trigger),
                priority,
                values);
    }

    private void checkVolumes() {
        for (Species species : document.species) {
            if (semantics.isHeldAsConcentration(species.id())
                    && document.assignmentRules.containsKey(species.compartment())
                    && jumpsInSize(species.id())) {
                throw new TbDynamicsException(
                        Reason.NOT_APPLICABLE,
                        "an event that resizes compartment '" + species.compartment()
                                + "' through its assignment rule is not supported while a rate rule sets the"
                                + " concentration of '" + species.id() + "'");
            }
        }
    }

    private boolean jumpsInSize(String species) {
        return !Collections.disjoint(translated.closure(semantics.size(species, false)), jumping);
    }

    /**
     * Adds an event as a jump. The sizes that convert its values are those at its turn, even if the values are from the
     * time of the trigger. Where another event could come between the two, a first jump stores the values.
     */
    private void addJump(ParsedEvent event, boolean ranked, boolean alone) {
        Expression condition = event.firesAtStart
                ? MathFunctions.of(
                        Operator.AND, MathFunctions.of(Operator.GREATER_OR_EQUAL, TIME, Expression.ZERO), event.trigger)
                : MathFunctions.of(Operator.OR, MathFunctions.of(Operator.LESS, TIME, Expression.ZERO), event.trigger);
        Function<String, Jump> named = name -> {
            Jump jump = Jump.named(name).when(condition.toString());
            jump = ranked || event.priority == null ? jump : jump.priority(event.priority.toString());
            return event.cancellable ? jump.cancellable() : jump;
        };
        Map<String, Expression> values = new LinkedHashMap<>(event.values);
        boolean stores = !alone && !event.inTurn && values.keySet().stream().anyMatch(this::needsPresentSize);
        if (stores) {
            Map<String, Expression> stored = new LinkedHashMap<>();
            values.replaceAll((id, value) -> {
                String store = translated.fresh(id + "_assigned");
                translated.starts.put(store, Expression.ZERO);
                stored.put(store, value);
                return Expression.named(store);
            });
            translated.jumps.add(setting(named.apply(event.name + " (values)"), stored));
        }
        Jump jump = setting(named.apply(event.name), newState(values));
        translated.jumps.add(event.inTurn || stores ? jump.inTurn() : jump);
    }

    private static Jump setting(Jump jump, Map<String, Expression> values) {
        Jump result = jump;
        for (Map.Entry<String, Expression> entry : values.entrySet()) {
            result = result.set(entry.getKey(), entry.getValue().toString());
        }
        return result;
    }

    private boolean needsPresentSize(String id) {
        return !heldIn(id).isEmpty() || (semantics.isConcentration(id) && jumpsInSize(id));
    }

    /** Returns the species of a compartment whose state is a concentration. */
    private List<String> heldIn(String compartment) {
        return document.species.stream()
                .filter(species -> species.compartment().equals(compartment))
                .map(Species::id)
                .filter(semantics::isHeldAsConcentration)
                .toList();
    }

    /** A concentration is assigned in the compartment's old size, and a change of size keeps every amount. */
    private Map<String, Expression> newState(Map<String, Expression> values) {
        Map<String, Expression> state = new LinkedHashMap<>();
        values.forEach((id, value) -> state.put(
                semantics.stateName(id),
                semantics.convert(
                        id, value, semantics.isConcentration(id), semantics.isHeldAsConcentration(id), false)));
        values.forEach((compartment, size) -> heldIn(compartment).forEach(id -> {
            String name = semantics.stateName(id);
            state.put(
                    name,
                    state.getOrDefault(name, Expression.named(name))
                            .times(semantics.size(id, false))
                            .dividedBy(size));
        }));
        return state;
    }

    private boolean isStep(ParsedEvent event) {
        return firingTime(event) != null
                && event.values.entrySet().stream()
                        .allMatch(entry -> !(document.variables.get(entry.getKey()) instanceof Species)
                                && !document.rateRules.containsKey(entry.getKey())
                                && heldIn(entry.getKey()).isEmpty()
                                && isConstant(entry.getValue()));
    }

    /**
     * Defines a parameter as the value of the latest event that has fired. Of two at one time, the one made last holds.
     */
    private void addSteps(String id, List<ParsedEvent> all) {
        List<ParsedEvent> own = new ArrayList<>(
                all.stream().filter(event -> event.values.containsKey(id)).toList());
        Function<ParsedEvent, FiringTime> firingTime = event -> Objects.requireNonNull(firingTime(event));
        own.sort(Comparator.comparing(event -> firingTime.apply(event).after));
        boolean numbers =
                own.stream().allMatch(event -> firingTime.apply(event).time.operator() == Operator.NUMBER);
        if (numbers) {
            own.sort(Comparator.comparingDouble(
                    event -> firingTime.apply(event).time.value()));
        }
        Expression value = semantics.initial(id);
        for (int i = 0; i < own.size(); i++) {
            FiringTime present = firingTime.apply(own.get(i));
            List<Expression> latest = new ArrayList<>(List.of(present.passed()));
            own.subList(0, numbers ? 0 : i).stream()
                    .map(firingTime)
                    .forEach(other -> latest.add(MathFunctions.of(
                            Operator.NOT,
                            MathFunctions.all(List.of(
                                    other.passed(), MathFunctions.of(Operator.GREATER, other.time, present.time))))));
            value = MathFunctions.of(
                    Operator.IF,
                    MathFunctions.all(latest),
                    Objects.requireNonNull(own.get(i).values.get(id)),
                    value);
        }
        translated.definitions.put(semantics.name(id), value);
    }

    /** Recognises a trigger that is one lower bound on the time, with any upper bounds and conditions on constants. */
    private @Nullable FiringTime firingTime(ParsedEvent event) {
        List<Expression> lower = new ArrayList<>();
        List<Expression> upper = new ArrayList<>();
        List<Expression> fires = new ArrayList<>();
        Deque<Expression> parts = new ArrayDeque<>(List.of(event.trigger));
        while (!parts.isEmpty()) {
            Expression part = timeFirst(parts.pop());
            Operator operator = part.operator();
            if (operator == Operator.AND) {
                parts.addAll(part.operands());
            } else if (isConstant(part)) {
                fires.add(part);
            } else if (part.operands().size() != 2
                    || !part.operands().get(0).equals(TIME)
                    || !isConstant(part.operands().get(1))) {
                return null;
            } else if (operator == Operator.LESS || operator == Operator.LESS_OR_EQUAL) {
                upper.add(part);
            } else {
                lower.add(part);
            }
        }
        if (lower.size() != 1
                || event.firesAtStart
                || !List.of(Operator.GREATER, Operator.GREATER_OR_EQUAL, Operator.EQUAL)
                        .contains(lower.get(0).operator())) {
            return event.firesAtStart ? firingTimeFromStart(event) : null;
        }
        Expression time = lower.get(0).operands().get(1);
        boolean after = lower.get(0).operator() == Operator.GREATER;
        fires.add(MathFunctions.of(after ? Operator.GREATER_OR_EQUAL : Operator.GREATER, time, Expression.ZERO)
                .simplify());
        upper.forEach(bound -> fires.add(MathFunctions.of(
                        after ? Operator.LESS : bound.operator(),
                        time,
                        bound.operands().get(1))
                .simplify()));
        return new FiringTime(time, after, MathFunctions.all(fires));
    }

    /** Being able to fire at the start makes no difference if the firing time is a positive number. */
    private @Nullable FiringTime firingTimeFromStart(ParsedEvent event) {
        FiringTime usual = firingTime(new ParsedEvent(
                event.name, event.trigger, false, event.inTurn, event.cancellable, event.priority, event.values));
        return usual != null && usual.time.operator() == Operator.NUMBER && usual.time.value() > 0 ? usual : null;
    }

    private static Expression timeFirst(Expression comparison) {
        Operator mirrored = switch (comparison.operator()) {
            case LESS -> Operator.GREATER;
            case LESS_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
            case GREATER -> Operator.LESS;
            case GREATER_OR_EQUAL -> Operator.LESS_OR_EQUAL;
            case EQUAL -> Operator.EQUAL;
            default -> null;
        };
        return mirrored != null && comparison.operands().get(1).equals(TIME)
                ? MathFunctions.of(mirrored, TIME, comparison.operands().get(0))
                : comparison;
    }

    private boolean readsState(Expression expression) {
        return !Collections.disjoint(translated.closure(expression), moving);
    }

    private boolean isConstant(Expression expression) {
        return translated.closure(expression).stream()
                .noneMatch(name -> moving.contains(name) || name.equals(ResolvedModel.TIME));
    }
}
