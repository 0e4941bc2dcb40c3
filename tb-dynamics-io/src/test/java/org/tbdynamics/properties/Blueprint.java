package org.tbdynamics.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;

/**
 * A model as plain data, which can be rewritten before it is built. Its values are in natural units, in which the
 * population and the infectious period are near 1. Every number with a dimension is a constant that states it, so that
 * a change of units changes no expression. The lists are open to change, so change a {@link #copy}.
 *
 * @param horizon how long a run must be to show what the model does
 */
record Blueprint(
        Set<Feature> features, List<Stock> stocks, List<Constant> constants, List<Arrow> arrows, double horizon) {
    static final String PEOPLE = "people";
    static final String TIME = "time";

    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*");

    /** What a compartment is for. */
    enum Role {
        UNINFECTED,
        INFECTED,
        /** A running total, which has no equilibrium. */
        TALLY
    }

    /**
     * A compartment.
     *
     * @param unit {@link #PEOPLE}, or the unit of a reservoir
     * @param closedPart the name of the compartments that it shares a total with, if nobody joins them; else empty
     */
    record Stock(String name, Role role, String unit, String closedPart, double initial) {}

    /** A parameter, with the power of each unit in it. */
    record Constant(String name, double value, Map<String, Integer> dimension) {}

    /** The builder's method for a flow, or the form of an incidence. */
    enum Kind {
        INFLOW,
        TRANSITION,
        OUTFLOW,
        MORTALITY,
        ABSOLUTE,
        SHEDDING,
        BILINEAR,
        STANDARD,
        SATURATED,
        FORCE
    }

    /**
     * A flow, which is proportional to its rate.
     *
     * @param to no compartment, one, or for a split a compartment, its fraction and the compartment for the rest
     * @param arguments those of an incidence that follow the rate
     */
    record Arrow(String name, Kind kind, String from, List<String> to, String rate, List<String> arguments) {
        Arrow halved(String newName) {
            return new Arrow(newName, kind, from, to, "0.5 * (" + rate + ")", arguments);
        }

        /** Returns this flow with a change to each of its compartments and expressions. */
        Arrow map(UnaryOperator<String> change) {
            return new Arrow(
                    name,
                    kind,
                    change.apply(from),
                    to.stream().map(change).toList(),
                    change.apply(rate),
                    arguments.stream().map(change).toList());
        }

        ModelBuilder addTo(ModelBuilder builder) {
            return switch (kind) {
                case INFLOW -> builder.inflow(to.get(0), rate);
                case TRANSITION ->
                    to.size() == 1
                            ? builder.transition(from, to.get(0), rate)
                            : builder.transition(from, split(), rate);
                case OUTFLOW -> builder.outflow(from, rate);
                case MORTALITY -> builder.mortality(rate);
                case ABSOLUTE -> builder.flow(from, to.get(0), rate);
                case SHEDDING -> builder.shedding(from, to.get(0), rate);
                case BILINEAR -> infect(builder, Incidence.bilinear(rate, arguments.get(0)));
                case STANDARD -> infect(builder, Incidence.standard(rate, arguments.get(0), arguments.get(1)));
                case SATURATED -> infect(builder, Incidence.saturated(rate, arguments.get(0), arguments.get(1)));
                case FORCE -> infect(builder, Incidence.force(rate));
            };
        }

        private ModelBuilder infect(ModelBuilder builder, Incidence incidence) {
            return to.size() == 1
                    ? builder.infection(from, to.get(0), incidence)
                    : builder.infection(from, split(), incidence);
        }

        private Split split() {
            return Split.of(to.get(0), to.get(1)).rest(to.get(2));
        }
    }

    /** Returns an expression with some of its names replaced. */
    static String substitute(String expression, Map<String, String> replacements) {
        return NAME.matcher(expression).replaceAll(name -> replacements.getOrDefault(name.group(), name.group()));
    }

    Blueprint copy() {
        return new Blueprint(
                features, new ArrayList<>(stocks), new ArrayList<>(constants), new ArrayList<>(arrows), horizon);
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    boolean dependsOnTime() {
        return has(Feature.LOCKDOWN) || has(Feature.CHANGING_POPULATION);
    }

    List<String> people() {
        return stocks.stream()
                .filter(stock -> stock.unit.equals(PEOPLE))
                .map(Stock::name)
                .toList();
    }

    /** Declares a parameter and returns its name. */
    String constant(String name, double value, Map<String, Integer> dimension) {
        constants.add(new Constant(name, value, dimension));
        return name;
    }

    /** Declares a rate per head and returns its name. */
    String rate(String name, double value) {
        return constant(name, value, Map.of(TIME, -1));
    }

    void flow(String name, Kind kind, String from, List<String> to, String rate, String... arguments) {
        arrows.add(new Arrow(name, kind, from, to, rate, List.of(arguments)));
    }

    /** Writes the common mortality as an outflow from each compartment, so that it spares any added later. */
    void spellOutMortality() {
        for (Arrow arrow : List.copyOf(arrows)) {
            if (arrow.kind == Kind.MORTALITY) {
                arrows.remove(arrow);
                people().forEach(name -> flow(arrow.name + name, Kind.OUTFLOW, name, List.of(), arrow.rate));
            }
        }
    }

    /** Adds two compartments that exchange their contents with each other alone. */
    void addClosedPart(String name, String unit, SplittableRandom random) {
        for (int i = 0; i < 2; i++) {
            stocks.add(new Stock(name + i, Role.UNINFECTED, unit, name, random.nextDouble(0.02, 0.3)));
            String rate = rate("leave" + name + i, random.nextDouble(0.1, 2));
            flow("from" + name + i, Kind.TRANSITION, name + i, List.of(name + (1 - i)), rate);
        }
    }
}
