package org.tbdynamics.io.sbml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.io.sbml.SbmlComponents.Assignment;
import org.tbdynamics.io.sbml.SbmlComponents.Compartment;
import org.tbdynamics.io.sbml.SbmlComponents.Event;
import org.tbdynamics.io.sbml.SbmlComponents.Parameter;
import org.tbdynamics.io.sbml.SbmlComponents.Reaction;
import org.tbdynamics.io.sbml.SbmlComponents.Rule;
import org.tbdynamics.io.sbml.SbmlComponents.Species;
import org.tbdynamics.io.sbml.SbmlComponents.SpeciesReference;

/**
 * Reads the components of a validated model, in the file's order. Level 3 Version 2 lets a function, rule, assignment
 * or constraint have no formula; it then has no effect, and is left out.
 */
final class ComponentReader {
    private final Xml model;
    /** Level 2 makes compartments and parameters constant unless they say otherwise. Level 3 has no such default. */
    private final boolean constantByDefault;

    ComponentReader(SbmlValidator validated) {
        model = validated.model;
        constantByDefault = !validated.isLevel3;
    }

    /** Returns the {@code math} of each function definition, by id. */
    Map<String, Xml> functions() {
        Map<String, Xml> functions = new LinkedHashMap<>();
        items(model, "listOfFunctionDefinitions", "functionDefinition")
                .forEach(function -> function.math().ifPresent(math -> functions.put(text(function, "id"), math)));
        return functions;
    }

    List<Compartment> compartments() {
        return items(model, "listOfCompartments", "compartment")
                .map(compartment -> {
                    Double dimensions = number(compartment, "spatialDimensions");
                    return new Compartment(
                            text(compartment, "id"),
                            number(compartment, "size"),
                            compartment.flag("constant", constantByDefault),
                            dimensions != null && dimensions == 0);
                })
                .toList();
    }

    List<Species> species() {
        return items(model, "listOfSpecies", "species").map(this::species).toList();
    }

    List<Parameter> parameters() {
        return items(model, "listOfParameters", "parameter")
                .map(this::parameter)
                .toList();
    }

    List<Assignment> initialAssignments() {
        return assignments(items(model, "listOfInitialAssignments", "initialAssignment"), "symbol");
    }

    List<Rule> rules() {
        return items(model, "listOfRules", "assignmentRule", "rateRule")
                .flatMap(rule -> rule.math().stream()
                        .map(math -> new Rule(text(rule, "variable"), math, rule.name.equals("rateRule"))))
                .toList();
    }

    List<Xml> constraints() {
        return items(model, "listOfConstraints", "constraint")
                .flatMap(constraint -> constraint.math().stream())
                .toList();
    }

    List<Reaction> reactions() {
        return items(model, "listOfReactions", "reaction").map(this::reaction).toList();
    }

    List<Event> events() {
        return items(model, "listOfEvents", "event").map(ComponentReader::event).toList();
    }

    private Species species(Xml species) {
        boolean concentration = species.attributes.containsKey("initialConcentration");
        String factor =
                (text(species, "conversionFactor").isEmpty() ? model : species).attributes.get("conversionFactor");
        return new Species(
                text(species, "id"),
                number(species, concentration ? "initialConcentration" : "initialAmount"),
                species.flag("constant", false),
                text(species, "compartment"),
                concentration,
                species.flag("hasOnlySubstanceUnits", false),
                species.flag("boundaryCondition", false),
                factor == null ? null : factor.strip());
    }

    private Parameter parameter(Xml parameter) {
        return new Parameter(
                text(parameter, "id"),
                number(parameter, "value"),
                parameter.flag("constant", constantByDefault),
                text(parameter, "name"));
    }

    private Reaction reaction(Xml reaction) {
        return new Reaction(
                text(reaction, "id"),
                references(reaction, "listOfReactants"),
                references(reaction, "listOfProducts"),
                math(reaction, "kineticLaw"),
                reaction.all("kineticLaw").stream()
                        .flatMap(law -> Stream.concat(
                                items(law, "listOfParameters", "parameter"),
                                items(law, "listOfLocalParameters", "localParameter")))
                        .map(this::parameter)
                        .toList());
    }

    private static List<SpeciesReference> references(Xml reaction, String list) {
        return items(reaction, list, "speciesReference")
                .map(reference -> new SpeciesReference(
                        text(reference, "id"),
                        stoichiometry(reference),
                        reference.flag("constant", false),
                        text(reference, "species"),
                        math(reference, "stoichiometryMath")))
                .toList();
    }

    /** NaN counts as unset: it is what tools hold for a stoichiometry that Level 3 leaves out. */
    private static @Nullable Double stoichiometry(Xml reference) {
        Double value = number(reference, "stoichiometry");
        return value == null || value.isNaN() ? null : value;
    }

    private static Event event(Xml event) {
        Optional<Xml> trigger = event.first("trigger");
        return new Event(
                text(event, "id"),
                math(event, "trigger"),
                trigger.isEmpty() || trigger.get().flag("initialValue", true),
                trigger.isEmpty() || trigger.get().flag("persistent", true),
                event.flag("useValuesFromTriggerTime", true),
                math(event, "delay"),
                math(event, "priority"),
                assignments(items(event, "listOfEventAssignments", "eventAssignment"), "variable"));
    }

    private static List<Assignment> assignments(Stream<Xml> elements, String target) {
        return elements.flatMap(element ->
                        element.math().stream().map(math -> new Assignment(text(element, target), math)))
                .toList();
    }

    /** Returns the members of a list, without its notes, its annotation and the elements of packages. */
    private static Stream<Xml> items(Xml parent, String list, String... names) {
        List<String> wanted = List.of(names);
        return parent.all(list).stream()
                .flatMap(element -> element.children.stream())
                .filter(item -> item.namespace.equals(parent.namespace) && wanted.contains(item.name));
    }

    private static @Nullable Xml math(Xml parent, String child) {
        return parent.first(child).flatMap(Xml::math).orElse(null);
    }

    private static String text(Xml element, String attribute) {
        return element.get(attribute, "").strip();
    }

    private static @Nullable Double number(Xml element, String attribute) {
        return element.attributes.containsKey(attribute) ? element.number(attribute) : null;
    }
}
