package org.tbdynamics.io.sbml;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.State;

/** Writes a model as SBML Level 3 Version 2, complete for any simulator without our annotation. */
final class SbmlWriter {
    private static final String NAMESPACE = "http://www.sbml.org/sbml/level3/version2/core";
    private static final List<String> LISTS = List.of(
            "FunctionDefinitions",
            "Compartments",
            "Species",
            "Parameters",
            "InitialAssignments",
            "Rules",
            "Constraints",
            "Reactions",
            "Events");

    private final Model model;
    private final Map<String, String> ids = new HashMap<>();
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Xml> lists = new LinkedHashMap<>();

    private final String perHead;
    private final MathWriter math;

    private SbmlWriter(Model model) {
        this.model = model;

        LISTS.forEach(list -> lists.put(list, new Xml(NAMESPACE, "listOf" + list, 0)));
        // A name that is already a valid id keeps it, even if another name transliterates to the same id.
        Internals.structure(model).vocabulary().names().stream()
                .filter(name -> !name.equals(ResolvedModel.TIME))
                .sorted(Comparator.comparing(name -> !name.equals(spelling(name))))
                .forEach(name -> ids.put(name, fresh(name)));
        perHead = fresh("per_head");
        math = new MathWriter(model, ids, perHead);
    }

    static String write(Model model) {
        return new SbmlWriter(model).document();
    }

    private String document() {
        addSpecies();
        addParameters();
        Internals.stratifiedConstraints(model)
                .forEach(condition -> add("Constraints", "constraint").with(math.truth(Expression.parse(condition))));
        Map<String, Long> branches =
                model.flows().stream().collect(Collectors.groupingBy(Flow::name, Collectors.counting()));
        List<ResolvedFlow> edges = Internals.structure(model).edges();
        for (int i = 0; i < edges.size(); i++) {
            Flow flow = model.flows().get(i);
            addReaction(flow, edges.get(i).drainsSource(), branches.getOrDefault(flow.name(), 1L) > 1);
        }
        addEvents();
        math.perHeadFunction()
                .ifPresent(function -> add("FunctionDefinitions", "functionDefinition")
                        .with("id", perHead)
                        .with(function));

        Xml root = new Xml(NAMESPACE, "sbml", 0).with("level", 3).with("version", 2);
        Xml whole = root.add("model")
                .with("id", fresh(model.name()))
                .with("name", model.name())
                .with("substanceUnits", "item")
                .with("extentUnits", "item");
        Xml annotation = AnnotationWriter.annotation(model, ids);
        whole.add("annotation").with(annotation);
        lists.values().stream().filter(list -> !list.children.isEmpty()).forEach(whole::with);
        annotation.with("digest", AnnotationDigest.of(whole, annotation));
        String text = root.toDocument();
        if (text.getBytes(StandardCharsets.UTF_8).length > XmlReader.MAX_BYTES
                || root.count() > XmlReader.MAX_ELEMENTS) {
            throw new TbDynamicsException(
                    Reason.LIMIT_EXCEEDED,
                    "model '" + model.name() + "' is too large for a file that could be read back: the limits are "
                            + XmlReader.MAX_BYTES / 1_000_000 + " MB and " + XmlReader.MAX_ELEMENTS + " elements");
        }
        return text;
    }

    private void addSpecies() {
        String place = fresh("population");
        add("Compartments", "compartment")
                .with("id", place)
                .with("size", 1.0)
                .with("units", "dimensionless")
                .with("constant", true);
        State start = model.initialState();
        for (String name : model.compartments()) {
            Expression formula = Internals.initialFormula(
                            model, Internals.structure(model).vocabulary().compartment(name))
                    .orElse(null);
            named(add("Species", "species"), name)
                    .with("compartment", place)
                    .with("initialAmount", start.value(name))
                    .with("hasOnlySubstanceUnits", true)
                    .with("boundaryCondition", false)
                    .with("constant", false);
            if (formula != null) {
                add("InitialAssignments", "initialAssignment")
                        .with("symbol", ids.get(name))
                        .with(math.number(formula));
            }
        }
    }

    private void addParameters() {
        Map<String, PiecewisePolynomial> tables =
                Internals.structure(model).vocabulary().tables();
        for (Parameter parameter : model.parameters()) {
            PiecewisePolynomial table = tables.get(parameter.name());
            Xml element = table == null
                    ? named(add("Parameters", "parameter"), parameter.name())
                            .with("value", parameter.value())
                            .with("constant", true)
                    : addRule(parameter.name(), math.table(table));
            element.with("name", parameter.description().isEmpty() ? null : parameter.description());
        }
        model.definitions().forEach((name, definition) -> addRule(name, math.number(definition)));
    }

    private Xml addRule(String name, Xml formula) {
        add("Rules", "assignmentRule").with("variable", ids.get(name)).with(formula);
        return named(add("Parameters", "parameter"), name).with("constant", false);
    }

    private void addReaction(Flow flow, boolean drains, boolean branch) {
        Optional<String> drained = flow.from().filter(any -> drains);
        String label = flow.name()
                + (branch
                        ? "_"
                                + (flow.strata().isEmpty()
                                                ? flow.to().or(flow::from)
                                                : flow.from().or(flow::to))
                                        .orElseThrow()
                        : "");
        Xml reaction = add("Reactions", "reaction")
                .with(
                        "id",
                        fresh(label.replaceFirst("^->", "into_")
                                .replaceFirst("->$", "_out")
                                .replace("->", "_to_")))
                .with("name", flow.name())
                .with("reversible", model.allowsNegative());
        BiConsumer<String, String> side = (list, name) -> reaction.add(list)
                .add("speciesReference")
                .with("species", ids.get(name))
                .with("stoichiometry", 1.0)
                .with("constant", true);
        drained.ifPresent(name -> side.accept("listOfReactants", name));
        flow.to().ifPresent(name -> side.accept("listOfProducts", name));
        Xml modifiers = new Xml(NAMESPACE, "listOfModifiers", 0);
        SymbolTable vocabulary = Internals.structure(model).vocabulary();
        flow.rate().names().stream()
                .filter(name -> vocabulary.compartment(name) >= 0
                        && !drained.equals(Optional.of(name))
                        && !flow.to().equals(Optional.of(name)))
                .forEach(name -> modifiers.add("modifierSpeciesReference").with("species", ids.get(name)));
        if (!modifiers.children.isEmpty()) {
            reaction.with(modifiers);
        }
        reaction.add("kineticLaw").with(math.number(flow.rate()));
    }

    private void addEvents() {
        State before = model.state(Math.nextDown(0.0), model.initialState().toArray());
        int priority = model.jumps().size();
        boolean inOrder =
                model.jumps().stream().allMatch(jump -> jump.priority().isEmpty());
        for (int i = 0; i < model.jumps().size(); i++) {
            Jump jump = model.jumps().get(i);
            // A condition on the state alone never jumps at the start, whatever initial values a reader tries.
            Formula condition = Formula.of(Internals.structure(model), jump.condition());
            boolean waits = condition.onState() && !condition.onTime();
            Xml event = add("Events", "event")
                    .with("id", fresh(jump.name()))
                    .with("name", jump.name())
                    .with("useValuesFromTriggerTime", !jump.isInTurn());
            event.add("trigger")
                    .with("initialValue", waits || before.value(jump.condition()) != 0)
                    .with("persistent", !jump.isCancellable())
                    .with(math.truth(Expression.parse(jump.condition())));
            if (!jump.priority().isEmpty()) {
                event.add("priority").with(math.number(Expression.parse(jump.priority())));
            } else if (inOrder && model.jumps().size() > 1) {
                event.add("priority").with(math.number(Expression.of(priority--)));
            }
            Xml assignments = event.add("listOfEventAssignments");
            // A declared value may be that of a total, which the model has divided among its stages or strata.
            Internals.structure(model)
                    .jumps()
                    .get(i)
                    .values()
                    .forEach((compartment, value) -> assignments
                            .add("eventAssignment")
                            .with("variable", ids.get(model.compartments().get(compartment)))
                            .with(math.number(value)));
        }
    }

    private Xml add(String list, String element) {
        return Objects.requireNonNull(lists.get(list)).add(element);
    }

    private Xml named(Xml element, String name) {
        return element.with("id", ids.get(name)).with("name", name.equals(ids.get(name)) ? null : name);
    }

    private String fresh(String name) {
        String wanted = spelling(name);
        String id = wanted;
        for (int count = 2; !taken.add(id); count++) {
            id = wanted + "_" + count;
        }
        return id;
    }

    /** Returns a name in the ASCII that ids must keep to, with Greek letters spelt out. */
    private static String spelling(String name) {
        StringBuilder id = new StringBuilder();
        Normalizer.normalize(name, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .codePoints()
                .forEach(c -> {
                    String title = c < 128 ? "" : Objects.requireNonNullElse(Character.getName(c), "");
                    if (!title.isEmpty() && title.matches("GREEK (SMALL|CAPITAL) LETTER \\w+")) {
                        String letter = title.substring(title.lastIndexOf(' ') + 1)
                                .replace("LAMDA", "LAMBDA")
                                .toLowerCase(Locale.ROOT);
                        id.append(
                                Character.isUpperCase(c)
                                        ? Character.toUpperCase(letter.charAt(0)) + letter.substring(1)
                                        : letter);
                    } else {
                        id.append(c < 128 && Character.isLetterOrDigit(c) ? (char) c : '_');
                    }
                });
        return (id.isEmpty() || Character.isDigit(id.charAt(0)) ? "_" : "") + id;
    }
}
