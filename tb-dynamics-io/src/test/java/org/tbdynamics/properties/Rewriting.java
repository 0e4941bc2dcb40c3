package org.tbdynamics.properties;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.io.sbml.Sbml;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;

/** The changes to how a model is written that must change no answer. */
enum Rewriting {
    UNITS,
    /** Declarations in another order, and the names of the compartments and parameters dealt out anew. */
    REORDERED_AND_RENAMED,
    HALVED_FLOWS,
    IDENTICAL_STRATA,
    DISCONNECTED_PART,
    SBML_ROUND_TRIP;

    /** Returns the rewritten model. Two in three of those that are not about units have other units too. */
    Spelling apply(Blueprint original, SplittableRandom random) {
        Blueprint blueprint = original.copy();

        Map<String, String> names = this == REORDERED_AND_RENAMED ? shuffle(blueprint, random) : Map.of();
        if (this == HALVED_FLOWS) {
            halve(blueprint, random);
        }
        if (this == DISCONNECTED_PART) {
            addPart(blueprint, random);
        }
        Map<String, Double> units = this == UNITS || random.nextInt(3) > 0 ? units(blueprint, random) : Map.of();
        UnaryOperator<Model> finish = switch (this) {
            case IDENTICAL_STRATA ->
                model -> model.stratify(Strata.of("group", "a", "b").shares(0.3, 0.7));
            case SBML_ROUND_TRIP -> model -> Sbml.parse(Sbml.toXml(model)).model();
            default -> UnaryOperator.identity();
        };
        return new Spelling(name(), blueprint, units, names, finish);
    }

    private static Map<String, Double> units(Blueprint blueprint, SplittableRandom random) {
        Map<String, Double> units = new HashMap<>();
        for (Blueprint.Stock stock : blueprint.stocks()) {
            units.computeIfAbsent(stock.unit(), unit -> Math.pow(10, random.nextDouble(-9, 15)));
        }
        if (random.nextBoolean()) {
            units.put(Blueprint.TIME, Math.pow(10, random.nextDouble(-4, 7.5)));
        }
        return units;
    }

    private static Map<String, String> shuffle(Blueprint blueprint, SplittableRandom random) {
        Random order = new Random(random.nextLong());
        List<String> old = Stream.concat(
                        blueprint.stocks().stream().map(Blueprint.Stock::name),
                        blueprint.constants().stream().map(Blueprint.Constant::name))
                .toList();
        List<String> dealt = new ArrayList<>(old);
        Stream.of(dealt, blueprint.stocks(), blueprint.constants(), blueprint.arrows())
                .forEach(list -> Collections.shuffle(list, order));
        return IntStream.range(0, old.size()).boxed().collect(Collectors.toMap(old::get, dealt::get));
    }

    /** Cuts the first infection in two, and some other flows. Properties ask for the recovery by name, so it stays. */
    private static void halve(Blueprint blueprint, SplittableRandom random) {
        for (Blueprint.Arrow arrow : List.copyOf(blueprint.arrows())) {
            String name = arrow.name();
            if (name.equals("infectionS0") || !name.equals("recovery") && random.nextInt(3) == 0) {
                blueprint.arrows().set(blueprint.arrows().indexOf(arrow), arrow.halved(name));
                blueprint.arrows().add(arrow.halved(name + "Rest"));
            }
        }
    }

    /** Adds a reservoir with a steady source, or a closed group of people whom the rates leave out of N. */
    private static void addPart(Blueprint blueprint, SplittableRandom random) {
        if (random.nextBoolean() || blueprint.has(Feature.DEMOGRAPHY)) {
            blueprint.stocks().add(new Blueprint.Stock("Z", Blueprint.Role.UNINFECTED, "Z", "", 0.5));
            String source = blueprint.constant("source", 0.3, Map.of("Z", 1, Blueprint.TIME, -1));
            blueprint.flow("intoZ", Blueprint.Kind.INFLOW, "", List.of("Z"), source);
            blueprint.flow("fromZ", Blueprint.Kind.OUTFLOW, "Z", List.of(), blueprint.rate("sink", 0.4));
        } else {
            Map<String, String> everyone = Map.of("N", "(" + String.join(" + ", blueprint.people()) + ")");
            blueprint.arrows().replaceAll(arrow -> arrow.map(text -> Blueprint.substitute(text, everyone)));
            blueprint.spellOutMortality();
            blueprint.addClosedPart("Z", Blueprint.PEOPLE, random);
        }
    }
}
