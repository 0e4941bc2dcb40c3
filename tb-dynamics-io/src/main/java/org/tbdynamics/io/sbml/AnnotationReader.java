package org.tbdynamics.io.sbml;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.model.TimeSeries;

/**
 * Reads our annotation: the builder's declarations, which SBML cannot express. The values of parameters and the initial
 * amounts are not in it, so they can be edited with any tool. Its element and attribute names belong to the format:
 * they are spelt out here and in the writer, and must not follow when a Java constant is renamed.
 */
final class AnnotationReader {
    static final String NAMESPACE = "urn:tbdynamics:sbml";

    /** A model as it was built, and the name of each SBML id. */
    record StoredModel(Model model, Map<String, String> names) {}

    private AnnotationReader() {}

    /** Returns the stored model, or null if there is no annotation or the file has been changed without it. */
    static @Nullable StoredModel read(Xml sbml, Consumer<String> warnings) {
        return read(sbml, warnings, true);
    }

    /** Returns a model with the same declarations that allows no negative values. */
    static Model nonNegative(Model model) {
        if (!model.allowsNegative()) {
            return model;
        }
        Xml sbml = new SbmlValidator(XmlReader.read(Sbml.toXml(model))).model;
        return Objects.requireNonNull(read(sbml, warning -> {}, false)).model();
    }

    private static @Nullable StoredModel read(Xml sbml, Consumer<String> warnings, boolean mayBeNegative) {
        Xml root = sbml.all("annotation").stream()
                .flatMap(annotation -> annotation.children.stream())
                .filter(child -> child.namespace.equals(NAMESPACE))
                .findFirst()
                .orElse(null);
        if (root == null) {
            return null;
        }
        AnnotationVersion.check(root);
        if (!root.get("digest", "").equals(AnnotationDigest.of(sbml, root))) {
            warnings.accept("the file has been changed since tb-dynamics wrote it, so its annotation is ignored: "
                    + "the SBML is read as it stands, without flow kinds");
            return null;
        }
        Map<String, Xml> elements = new HashMap<>();
        Stream.of("listOfSpecies", "listOfParameters")
                .flatMap(list -> sbml.all(list).stream())
                .flatMap(list -> list.children.stream())
                .forEach(element -> elements.put(element.get("id", ""), element));
        ModelBuilder builder = Model.builder(sbml.get("name", sbml.get("id", "")));
        if (mayBeNegative && root.attributes.containsKey("negative")) {
            builder.allowNegative();
        }
        Map<String, String> names = new LinkedHashMap<>();
        Map<String, Double> amounts = new LinkedHashMap<>();
        for (Xml child : root.children) {
            String name = child.get("name", "");
            String id = child.get("id", name);
            Supplier<Xml> element = () -> Optional.ofNullable(elements.get(id))
                    .orElseThrow(() -> child.refusal("the file has no '" + id + "'"));
            switch (child.name) {
                case "compartment" -> builder.compartments(name);
                case "reservoir" -> builder.reservoir(name);
                case "counter" -> builder.counter(name);
                case "stages" -> builder.stages(child.require("compartment"), count(child));
                case "equation" -> builder.equation(child.require("compartment"), child.require("value"));
                case "species" -> {
                    if (!child.attributes.containsKey("computed")) {
                        amounts.put(name, element.get().number("initialAmount"));
                    }
                }
                case "initial" -> addInitial(builder, child);
                case "parameter" -> addParameter(builder, child, element);
                case "definition" -> builder.define(name, child.require("value"));
                case "constraint" -> builder.constraint(child.require("condition"));
                case "flow" -> addFlow(builder, child).named(name);
                case "jump" -> builder.jump(jump(child));
                case "strata" -> Internals.restore(builder, division(child));
                default -> throw child.refusal("<" + child.name + "> does not belong in the annotation");
            }
            if (child.name.matches("species|parameter|definition") && !child.attributes.containsKey("replaced")) {
                names.put(id, name);
            }
        }
        boolean divided = root.first("strata").or(() -> root.first("stages")).isPresent();
        return new StoredModel(build(builder, amounts, divided), names);
    }

    private static Model build(ModelBuilder builder, Map<String, Double> amounts, boolean divided) {
        if (!divided) {
            amounts.forEach(builder::initial);
            return builder.build();
        }
        // The declared totals are distributed over strata and stages. An amount in the SBML overrides that only if
        // it was edited.
        Model model = builder.build();
        State distributed = model.initialState();
        amounts.entrySet().removeIf(amount -> amount.getValue() == distributed.value(amount.getKey()));
        ModelBuilder edited = model.toBuilder();
        amounts.forEach(edited::initial);
        return amounts.isEmpty() ? model : edited.build();
    }

    static Split split(List<Branch> branches) {
        Split split = null;
        for (Branch branch : branches) {
            String to = branch.compartment();
            String share = branch.fraction();
            if (split == null) {
                split = share == null ? Split.whole(to) : Split.of(to, share);
            } else {
                split = share == null ? split.rest(to) : split.and(to, share);
            }
        }
        if (split == null) {
            throw new TbDynamicsException("a stored flow has no destination");
        }
        return split;
    }

    private static int count(Xml stages) {
        double count = stages.number("count");
        if (count != (int) count) {
            throw stages.refusal("the number of stages must be a whole number");
        }
        return (int) count;
    }

    private static void addInitial(ModelBuilder builder, Xml initial) {
        if (initial.attributes.containsKey("formula")) {
            builder.initial(initial.require("compartment"), initial.require("formula"));
        } else {
            builder.initial(initial.require("compartment"), initial.number("value"));
        }
    }

    private static void addParameter(ModelBuilder builder, Xml declared, Supplier<Xml> element) {
        String name = declared.require("name");
        if (declared.children.isEmpty()) {
            builder.parameter(
                    name, (declared.attributes.containsKey("replaced") ? declared : element.get()).number("value"));
        } else {
            Function<String, double[]> column = key -> declared.children.stream()
                    .mapToDouble(point -> point.number(key))
                    .toArray();
            builder.parameter(
                    name,
                    TimeSeries.of(column.apply("time"), column.apply("value")),
                    switch (declared.require("interpolation")) {
                        case "STEP" -> Interpolation.STEP;
                        case "LINEAR" -> Interpolation.LINEAR;
                        case "SMOOTH" -> Interpolation.SMOOTH;
                        default -> throw declared.refusal("unknown interpolation");
                    });
        }
        builder.describedAs(declared.get("description", ""))
                .within(
                        XmlNumbers.read(declared.get("minimum", "-INF"), declared),
                        XmlNumbers.read(declared.get("maximum", "INF"), declared));
    }

    private static StrataDeclaration division(Xml strata) {
        Function<Xml, List<String>> texts = parent ->
                parent.all("item").stream().map(item -> item.require("text")).toList();
        return StrataDeclaration.of(
                strata.require("name"),
                texts.apply(strata),
                strata.all("rule").stream()
                        .map(rule -> new Rule(
                                option(rule),
                                rule.get("subject", ""),
                                texts.apply(rule),
                                Arrays.stream(rule.get("numbers", "").split(" ", -1))
                                        .filter(word -> !word.isEmpty())
                                        .map(word -> XmlNumbers.read(word, rule))
                                        .toList())));
    }

    private static StrataOption option(Xml rule) {
        String word = rule.require("kind");
        return Arrays.stream(StrataOption.values())
                .filter(option -> option.word().equals(word))
                .findFirst()
                .orElseThrow(() -> rule.refusal("unknown rule '" + word + "'"));
    }

    private static ModelBuilder addFlow(ModelBuilder builder, Xml flow) {
        List<Branch> branches = flow.all("to").stream()
                .map(to -> new Branch(to.require("compartment"), to.attributes.get("share")))
                .toList();
        String first = branches.isEmpty() ? null : branches.get(0).compartment();
        String rate = flow.get("rate", "");
        return switch (flow.require("kind")) {
            case "INFLOW" -> builder.inflow(split(branches), rate);
            case "TRANSITION" -> builder.transition(flow.require("from"), split(branches), rate);
            case "OUTFLOW" -> builder.outflow(flow.require("from"), rate);
            case "MORTALITY" -> builder.mortality(rate);
            case "INFECTION" ->
                builder.infection(
                        flow.require("from"),
                        split(branches),
                        flow.all("incidence").stream()
                                .map(AnnotationReader::incidence)
                                .toArray(Incidence[]::new));
            case "SHEDDING" -> builder.shedding(flow.require("from"), Objects.requireNonNullElse(first, ""), rate);
            case "GENERAL" -> builder.flow(flow.attributes.get("from"), first, rate);
            default -> throw flow.refusal("unknown kind of flow");
        };
    }

    private static Incidence incidence(Xml element) {
        String infectious = element.require("infectious");
        return switch (element.require("form")) {
            case "BILINEAR" -> Incidence.bilinear(element.require("transmission"), infectious);
            case "STANDARD" ->
                Incidence.standard(element.require("transmission"), infectious, element.require("modifier"));
            case "SATURATED" ->
                Incidence.saturated(element.require("transmission"), infectious, element.require("modifier"));
            case "CUSTOM" -> Incidence.force(infectious);
            default -> throw element.refusal("unknown form of incidence");
        };
    }

    private static Jump jump(Xml element) {
        Jump jump = Jump.named(element.require("name")).when(element.require("when"));
        for (Xml change : element.children) {
            jump = jump.set(change.require("compartment"), change.require("value"));
        }
        jump = jump.priority(element.get("priority", ""));
        jump = element.attributes.containsKey("cancellable") ? jump.cancellable() : jump;
        return element.attributes.containsKey("inTurn") ? jump.inTurn() : jump;
    }
}
