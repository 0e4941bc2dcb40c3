package org.tbdynamics.properties;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.simulation.Simulation;

/**
 * One way to write a model. Properties ask their questions in the generator's names and natural units, and this
 * translates, so that the answers for any two spellings can be compared.
 */
final class Spelling {
    private static final String PLAIN = "as drawn";
    private static final int STAGES = 3;

    private final String description;
    private final Blueprint blueprint;
    private final Map<String, Double> units;
    private final Map<String, String> names;
    private final Map<String, Blueprint.Stock> stocks = new HashMap<>();
    private final Map<Class<?>, Object> analyses = new HashMap<>();
    private final Model model;

    /**
     * Builds the model.
     *
     * @param units the number that stands for one natural unit, where that is not 1
     * @param names the name in the model, where that is not the blueprint's
     * @param finish a last change, to the built model
     */
    Spelling(
            String description,
            Blueprint blueprint,
            Map<String, Double> units,
            Map<String, String> names,
            UnaryOperator<Model> finish) {
        this.description = description + (units.isEmpty() ? "" : " in units " + new TreeMap<>(units));
        this.blueprint = blueprint;
        this.units = units;
        this.names = names;
        ModelBuilder builder = Model.builder("random");
        for (Blueprint.Stock stock : blueprint.stocks()) {
            String name = text(stock.name());
            stocks.put(name, stock);
            declare(builder, stock).initial(name, stock.initial() * unit(stock.unit()));
        }
        for (Blueprint.Constant constant : blueprint.constants()) {
            double value = constant.value();
            for (var power : new TreeMap<>(constant.dimension()).entrySet()) {
                value *= Math.pow(unit(power.getKey()), power.getValue());
            }
            builder.parameter(text(constant.name()), value);
        }
        blueprint.arrows().forEach(arrow -> arrow.map(this::text).addTo(builder).named(arrow.name()));
        if (blueprint.has(Feature.STAGES)) {
            builder.stages(text("E"), STAGES);
        }
        if (blueprint.has(Feature.TRIGGERED)) {
            builder.jump(Jump.named("cut").when(text("I > alarm")).set(text("contact"), text("0.1 * usual")))
                    .jump(Jump.named("lift").when(text("I < alarm / 2")).set(text("contact"), text("usual")));
        }
        Model built = blueprint.has(Feature.AGE_BANDS) ? builder.build().stratify(ages()) : builder.build();
        boolean frozen = blueprint.has(Feature.DEMOGRAPHY) && !blueprint.dependsOnTime();
        model = finish.apply(frozen ? built.frozenAt(time(7)) : built);
    }

    private Spelling(Spelling other, Model model) {
        this.description = other.description;
        this.blueprint = other.blueprint;
        this.units = other.units;
        this.names = other.names;
        this.stocks.putAll(other.stocks);
        this.model = model;
    }

    /** Returns this spelling of a copy of its model with other values. */
    Spelling at(Model copy) {
        return new Spelling(this, copy);
    }

    private ModelBuilder declare(ModelBuilder builder, Blueprint.Stock stock) {
        String name = text(stock.name());
        if (stock.role() == Blueprint.Role.TALLY && blueprint.has(Feature.COUNTER)) {
            return builder.counter(name);
        }
        return stock.unit().equals(Blueprint.PEOPLE) ? builder.compartments(name) : builder.reservoir(name);
    }

    /** Returns age bands for all but the closed parts, where nobody is born. */
    private Strata ages() {
        String[] open = blueprint.stocks().stream()
                .filter(stock -> stock.unit().equals(Blueprint.PEOPLE)
                        && stock.closedPart().isEmpty())
                .map(stock -> text(stock.name()))
                .toArray(String[]::new);
        Strata ages = Strata.byAge(0, 5)
                .shares(0.25, 0.75)
                .unitsPerYear(unit(Blueprint.TIME))
                .only(open[0], Arrays.copyOfRange(open, 1, open.length));
        if (blueprint.has(Feature.AGE_MIXING)) {
            ages = mixing(ages);
        }
        return blueprint.has(Feature.DEMOGRAPHY) ? ages.demography(demography()) : ages;
    }

    /** Gives age bands a matrix, unless a force of infection hides who infects. */
    private Strata mixing(Strata ages) {
        Set<Blueprint.Kind> kinds =
                blueprint.arrows().stream().map(Blueprint.Arrow::kind).collect(Collectors.toSet());
        if (kinds.contains(Blueprint.Kind.FORCE)) {
            return ages;
        }
        String within = "0.5 + 0.2 * " + text("assortativity");
        Strata mixed = ages.mixing(new String[][] {{within, "0.6"}, {"0.1", within}})
                .susceptibility("1 + " + text("assortativity"), "1");
        return kinds.contains(Blueprint.Kind.BILINEAR) || kinds.contains(Blueprint.Kind.SATURATED)
                ? mixed
                : mixed.reciprocal();
    }

    /** Returns a population that grows with immigrants, and then shrinks with emigrants. */
    private Demography demography() {
        return Demography.of(
                        "random",
                        new double[] {0, 5},
                        new double[] {0, 5, 10, 1e4},
                        new double[][] {{0.25, 0.75}, {0.28, 0.95}, {0.24, 0.9}, {0.24, 0.9}},
                        new double[][] {{0.03, 0.06}, {0.02, 0.05}, {0.02, 0.05}},
                        new double[] {0.06, 0.055, 0.05})
                .scaled(people());
    }

    static Spelling plain(Blueprint blueprint) {
        return new Spelling(PLAIN, blueprint, Map.of(), Map.of(), UnaryOperator.identity());
    }

    boolean isPlain() {
        return description.equals(PLAIN);
    }

    Model model() {
        return model;
    }

    Blueprint blueprint() {
        return blueprint;
    }

    /** Returns an analysis of the model that several properties share. */
    <T> T shared(Class<T> type, Function<Model, T> analysis) {
        return type.cast(analyses.computeIfAbsent(type, key -> analysis.apply(model)));
    }

    /** Translates a name or an expression. */
    String text(String expression) {
        return Blueprint.substitute(expression, names);
    }

    double unit(String name) {
        return units.getOrDefault(name, 1.0);
    }

    double people() {
        return unit(Blueprint.PEOPLE);
    }

    double time(double natural) {
        return natural * unit(Blueprint.TIME);
    }

    double horizon() {
        return time(blueprint.horizon());
    }

    /** Returns a parameter's value in the model's units. */
    double parameter(String name) {
        return model.parameter(text(name)).value();
    }

    /** Returns what one of the model's own compartments stands for. */
    Blueprint.Stock stock(String compartment) {
        return stocks.get(model.unstratified(compartment));
    }

    /** Returns the natural unit of each of the model's own compartments. */
    double[] scales() {
        return model.compartments().stream()
                .mapToDouble(name -> unit(stock(name).unit()))
                .toArray();
    }

    /** Returns a state in the blueprint's names and natural units, with strata added up. */
    Map<String, Double> read(State state) {
        Map<String, Double> values = new TreeMap<>();
        state.toMap().forEach((name, value) -> {
            Blueprint.Stock stock = stock(name);
            values.merge(stock.name(), value / unit(stock.unit()), Double::sum);
        });
        return values;
    }

    /** Reads a state without its tallies. */
    Map<String, Double> readWithoutTallies(State state) {
        Map<String, Double> values = read(state);
        blueprint.stocks().stream()
                .filter(stock -> stock.role() == Blueprint.Role.TALLY)
                .forEach(stock -> values.remove(stock.name()));
        return values;
    }

    /** Returns the sum of the infected compartments, in natural units. */
    double infected(State state) {
        Map<String, Double> values = read(state);
        return blueprint.stocks().stream()
                .filter(stock -> stock.role() == Blueprint.Role.INFECTED)
                .mapToDouble(stock -> values.get(stock.name()))
                .sum();
    }

    /** Returns the greatest difference in any compartment but a tally, in natural units. */
    double distance(State first, State second) {
        return distance(readWithoutTallies(first), readWithoutTallies(second));
    }

    /** Returns the greatest difference between the values that both maps have. */
    static double distance(Map<String, Double> first, Map<String, Double> second) {
        return first.keySet().stream()
                .filter(second::containsKey)
                .mapToDouble(name -> Math.abs(first.get(name) - second.get(name)))
                .max()
                .orElseThrow();
    }

    /** Returns a run for a natural time, with tolerances that suit the units and do not follow deep troughs. */
    Simulation longRun(double[] start, double length) {
        return Simulation.of(model)
                .from(model.state(0, start))
                .until(time(length))
                .tolerance(1e-8, 1e-25 * Arrays.stream(scales()).min().orElseThrow())
                .maxSteps(20_000);
    }

    @Override
    public String toString() {
        return description;
    }
}
