package org.tbdynamics.io.sbml;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.IncidenceForm;
import org.tbdynamics.internal.model.declaration.Interpolant;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;

/** Writes the annotation that {@link AnnotationReader} reads. */
final class AnnotationWriter {
    private final Xml root = new Xml(AnnotationReader.NAMESPACE, "declarations", 0);
    private final Map<String, String> ids;

    private AnnotationWriter(Map<String, String> ids) {
        this.ids = ids;
    }

    /** Returns the annotation, still without its digest, given the id of each name that the SBML holds. */
    static Xml annotation(Model model, Map<String, String> ids) {
        Blueprint declared = Internals.blueprint(model);
        AnnotationWriter writer = new AnnotationWriter(ids);
        // The version is the first attribute, though it is known last.
        Xml root = writer.root.with("version", "").with("negative", flag(model.allowsNegative()));
        declared.compartments().forEach(name -> root.add(kind(declared, name)).with("name", name));
        new TreeMap<>(declared.stages())
                .forEach((name, count) ->
                        root.add("stages").with("compartment", name).with("count", count));
        for (int i = 0; i < model.compartments().size(); i++) {
            writer.named("species", model.compartments().get(i))
                    .with("computed", flag(Internals.initialFormula(model, i).isPresent()));
        }
        new TreeMap<>(declared.initialFormulas())
                .forEach((name, formula) ->
                        root.add("initial").with("compartment", name).with("formula", formula));
        if (!declared.strata().isEmpty() || !declared.stages().isEmpty()) {
            new TreeMap<>(declared.initialValues())
                    .forEach((name, value) ->
                            root.add("initial").with("compartment", name).with("value", value));
        }
        declared.parameters().values().forEach(writer::add);
        declared.definitions()
                .forEach((name, value) -> writer.named("definition", name).with("value", value));
        declared.constraints().forEach(condition -> root.add("constraint").with("condition", condition));
        declared.flows().forEach(writer::add);
        declared.equations()
                .forEach((name, value) ->
                        root.add("equation").with("compartment", name).with("value", value));
        for (Jump jump : model.jumps()) {
            Xml element = root.add("jump")
                    .with("name", jump.name())
                    .with("when", jump.condition())
                    .with("inTurn", flag(jump.isInTurn()))
                    .with("priority", jump.priority().isEmpty() ? null : jump.priority())
                    .with("cancellable", flag(jump.isCancellable()));
            jump.values()
                    .forEach((name, value) ->
                            element.add("set").with("compartment", name).with("value", value));
        }
        declared.strata().forEach(writer::add);
        boolean jumpsOnState = model.jumps().stream()
                .anyMatch(jump ->
                        Formula.of(Internals.structure(model), jump.condition()).onState());
        return root.with("version", AnnotationVersion.needed(root, jumpsOnState));
    }

    /** Declares a name. One that strata have replaced is in the annotation alone. */
    private Xml named(String kind, String name) {
        return root.add(kind)
                .with("name", name)
                .with("id", name.equals(ids.get(name)) ? null : ids.get(name))
                .with("replaced", flag(!ids.containsKey(name)));
    }

    private void add(ParameterDeclaration parameter) {
        Xml element = named("parameter", parameter.name())
                .with("description", present(parameter.description()))
                .with(
                        "value",
                        ids.containsKey(parameter.name()) || parameter.interpolant() != null
                                ? null
                                : parameter.values().get(0))
                .with("minimum", parameter.minimum() == Double.NEGATIVE_INFINITY ? null : parameter.minimum())
                .with("maximum", parameter.maximum() == Double.POSITIVE_INFINITY ? null : parameter.maximum())
                .with("interpolation", interpolation(parameter.interpolant()));
        for (int i = 0; i < parameter.times().size(); i++) {
            element.add("point")
                    .with("time", parameter.times().get(i))
                    .with("value", parameter.values().get(i));
        }
    }

    private void add(FlowDeclaration flow) {
        Xml element = root.add("flow")
                .with("name", flow.name())
                .with("kind", kind(flow.kind()))
                .with("from", flow.from())
                .with("rate", present(flow.rate()));
        flow.to()
                .forEach(branch -> element.add("to")
                        .with("compartment", branch.compartment())
                        .with("share", branch.fraction()));
        flow.incidences()
                .forEach(incidence -> element.add("incidence")
                        .with("form", form(incidence.form()))
                        .with("transmission", present(incidence.transmission()))
                        .with("infectious", incidence.infectious())
                        .with("modifier", present(incidence.modifier())));
    }

    private void add(StrataDeclaration strata) {
        Xml element = root.add("strata").with("name", strata.name());
        strata.labels().forEach(label -> element.add("item").with("text", label));
        for (Rule rule : strata.rules().toList()) {
            Xml line = element.add("rule")
                    .with("kind", rule.option().word())
                    .with("subject", present(rule.subject()))
                    .with(
                            "numbers",
                            present(rule.numbers().stream()
                                    .map(XmlNumbers::write)
                                    .collect(Collectors.joining(" "))));
            rule.texts().forEach(text -> line.add("item").with("text", text));
        }
    }

    private static String kind(Blueprint declared, String compartment) {
        if (declared.counters().contains(compartment)) {
            return "counter";
        }
        return declared.reservoirs().contains(compartment) ? "reservoir" : "compartment";
    }

    private static String kind(FlowKind constant) {
        return switch (constant) {
            case INFLOW -> "INFLOW";
            case TRANSITION -> "TRANSITION";
            case OUTFLOW -> "OUTFLOW";
            case MORTALITY -> "MORTALITY";
            case INFECTION -> "INFECTION";
            case SHEDDING -> "SHEDDING";
            case GENERAL -> "GENERAL";
            case MOVEMENT -> throw new IllegalStateException("movement belongs to the strata, and is not declared");
        };
    }

    private static @Nullable String interpolation(@Nullable Interpolant constant) {
        return constant == null
                ? null
                : switch (constant) {
                    case STEP -> "STEP";
                    case LINEAR -> "LINEAR";
                    case SMOOTH -> "SMOOTH";
                };
    }

    private static String form(IncidenceForm constant) {
        return switch (constant) {
            case BILINEAR -> "BILINEAR";
            case STANDARD -> "STANDARD";
            case SATURATED -> "SATURATED";
            case CUSTOM -> "CUSTOM";
        };
    }

    private static @Nullable String present(String text) {
        return text.isEmpty() ? null : text;
    }

    private static @Nullable String flag(boolean set) {
        return set ? "true" : null;
    }
}
