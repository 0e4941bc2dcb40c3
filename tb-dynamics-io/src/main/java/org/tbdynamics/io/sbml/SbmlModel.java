package org.tbdynamics.io.sbml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * A model that was read from SBML, with the file's ids. One that tb-dynamics wrote is as it was built. Any other may
 * hold negative values and has no infections, until {@link #infected} names its infected species. Immutable.
 */
public final class SbmlModel {
    private static final Pattern CONCENTRATION = Pattern.compile("\\[\\s*+([^\\[\\]\\s]++)\\s*+]");

    /**
     * Replaces the brackets of {@code [X]} while an output is parsed. The parser takes it for a letter, and no id
     * contains it.
     */
    private static final String BRACKETS = "\u02b0";

    /** What the file's ids stand for. */
    private record Glossary(
            Map<String, String> names, Map<String, Expression> outputs, List<String> defaults, List<String> warnings) {}

    private final Model model;
    private final Glossary glossary;
    /** The equations from which to recover flows, or null if the file has declared them. */
    private final @Nullable Supplier<TranslatedModel> translation;

    private final List<String> infected;

    /** Whether the new infections were picked by our rule, and not by the file or the user. */
    private final boolean guessed;

    private SbmlModel(
            Model model,
            Glossary glossary,
            @Nullable Supplier<TranslatedModel> translation,
            List<String> infected,
            boolean guessed) {
        this.model = model;
        this.glossary = glossary;
        this.translation = translation;
        this.infected = infected;
        this.guessed = guessed;
    }

    static SbmlModel of(SbmlValidator validator, Map<String, Double> values) {
        List<String> warnings = new ArrayList<>();
        AnnotationReader.StoredModel stored = AnnotationReader.read(validator.model, warnings::add);
        if (stored == null) {
            TranslatedModel translated = Translator.translate(new SbmlDocument(validator), values);
            warnings.addAll(validator.warnings);
            warnings.addAll(translated.warnings);
            return new SbmlModel(
                    ModelAssembler.literal(translated),
                    glossary(translated, warnings),
                    () -> translated,
                    List.of(),
                    false);
        }
        Model model = stored.model();
        Map<String, Expression> outputs = new HashMap<>();
        Set<String> compartments = Set.copyOf(withTotals(model));
        compartments.forEach(name -> outputs.put("[" + name + "]", Expression.named(name)));
        stored.names()
                .forEach((id, name) -> Stream.of(id, name).forEach(key -> {
                    outputs.put(key, Expression.named(name));
                    if (compartments.contains(name)) {
                        outputs.put("[" + key + "]", Expression.named(name));
                    }
                }));
        Map<String, Double> parameters = new LinkedHashMap<>();
        for (Map.Entry<String, Double> value : values.entrySet()) {
            Expression known = outputs.get(value.getKey());
            String name = known == null ? value.getKey() : known.name();
            if (compartments.contains(name)) {
                model = model.withInitial(name, value.getValue());
            } else {
                parameters.put(name, value.getValue());
            }
        }
        Model changed = model.with(parameters);
        Supplier<TranslatedModel> plain = () -> Translator.translate(
                new SbmlDocument(new SbmlValidator(XmlReader.read(Sbml.toXml(changed)))), Map.of());
        return new SbmlModel(
                changed,
                new Glossary(stored.names(), outputs, model.compartments(), List.of()),
                changed.allowsNegative() && Infections.of(changed).isEmpty() ? plain : null,
                List.of(),
                false);
    }

    /** Returns the model. In it a species is its amount. */
    public Model model() {
        return model;
    }

    /**
     * Reads the equations as flows between non-negative compartments, as equilibria and stability need. A run in which
     * a compartment turns negative then throws.
     *
     * @throws TbDynamicsException if an initial value is negative
     */
    public SbmlModel nonNegative() {
        return model.allowsNegative() ? asPeople(List.of()) : this;
    }

    /**
     * Names the infected species, latent ones included, and implies {@link #nonNegative}. Unless the file says which
     * flows are new infections, they are those that lead from another species to an infected one at a rate that the
     * infected drive.
     *
     * @throws TbDynamicsException if the list is empty, or a species is unknown or changed by no reaction or rate rule
     */
    public SbmlModel infected(List<String> species) {
        if (species.isEmpty()) {
            throw new TbDynamicsException("name at least one infected species");
        }
        SbmlModel people = asPeople(species);
        if (!people.newInfections().isEmpty()) {
            return people;
        }
        List<Flow> driven = Infections.drivenInto(people.model, people.infected);
        Set<String> draining = Internals.structure(people.model).edges().stream()
                .filter(ResolvedFlow::drainsSource)
                .map(ResolvedFlow::name)
                .collect(Collectors.toSet());
        return people.with(
                Infections.choose(
                        people.model,
                        driven.stream()
                                .map(Flow::name)
                                .filter(draining::contains)
                                .toList()),
                true);
    }

    /**
     * Takes exactly these flows or reactions as the new infections, and implies {@link #nonNegative}.
     *
     * @throws TbDynamicsException if a flow is unknown, does not lead from one compartment to another, or would change
     *     its kind in a stratified model
     */
    public SbmlModel newInfections(List<String> flows) {
        SbmlModel people = nonNegative();
        return people.with(Infections.choose(people.model, flows), false);
    }

    /** Returns the names of the flows that are taken as new infections. */
    public List<String> newInfections() {
        return Infections.of(model);
    }

    /**
     * Returns the analysis of R0, with the infected species that were named.
     *
     * @throws TbDynamicsException if no flow is a new infection, or the inferred ones leave out a flow by which the
     *     infected multiply
     */
    public NextGeneration nextGeneration() {
        return nextGeneration(model);
    }

    /**
     * Returns the same analysis of a variant of the model, such as one at other values or frozen at a time.
     *
     * @throws TbDynamicsException if {@link #nextGeneration()} would
     */
    public NextGeneration nextGeneration(Model variant) {
        if (newInfections().isEmpty()) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE,
                    infected.isEmpty()
                            ? "the file does not say who is infected; name the infected species among "
                                    + Names.list(model.compartments())
                            : "no flow leads from another species to " + Names.list(infected)
                                    + " at a rate that they drive, so there is no new infection; name every infected "
                                    + "species, latent ones included, or choose among the flows "
                                    + Names.list(model.flows().stream()
                                            .map(Flow::name)
                                            .distinct()
                                            .toList()));
        }
        if (guessed) {
            Infections.uncounted(model, infected).ifPresent(flow -> {
                throw new TbDynamicsException(
                        Reason.NOT_APPLICABLE,
                        "R0 would miss the cases that flow '" + flow.name() + "' adds to "
                                + flow.to().orElseThrow()
                                + ": the infected drive it, but it drains no species, so it cannot be a new"
                                + " infection. Let it "
                                + "drain the susceptible, or accept it as a transition by naming the new infections, "
                                + "which were taken to be " + Names.list(newInfections()));
            });
        }
        NextGeneration generation = NextGeneration.of(variant);
        return infected.isEmpty() ? generation : generation.infected(infected.get(0), infected.toArray(String[]::new));
    }

    /** Returns the model's name for each id, with {@code reaction.id} for a local parameter. Most are the id itself. */
    public Map<String, String> names() {
        return Collections.unmodifiableMap(glossary.names);
    }

    /** Returns the ids of the species, and of whatever else a rate rule or an event changes. */
    public List<String> variables() {
        return List.copyOf(glossary.defaults);
    }

    /**
     * Puts an expression of the file's ids into the model's names, for a run to evaluate. {@code X} is the amount of a
     * species and {@code [X]} its concentration; a reaction is its rate.
     *
     * @throws TbDynamicsException if the text cannot be parsed, or uses a concentration or a value that the file does
     *     not define
     */
    public String expression(String text) {
        Expression parsed = Expression.parse(CONCENTRATION.matcher(text).replaceAll(" " + BRACKETS + "$1 "));
        Map<String, Expression> meanings = new HashMap<>();
        for (String word : parsed.names()) {
            String key = word.startsWith(BRACKETS) ? "[" + word.substring(1) + "]" : word;
            Expression meaning = glossary.outputs.get(key);
            if (meaning != null) {
                meanings.put(word, meaning);
            } else if (!key.equals(word)) {
                throw new TbDynamicsException("there is no concentration " + key + ": '" + word.substring(1)
                        + "' is not a species in a compartment that has a size");
            } else if (glossary.names.containsKey(word)) {
                throw new TbDynamicsException("the file gives '" + word + "' no value");
            }
        }
        return parsed.substitute(meanings).toString();
    }

    /** Returns what had to be assumed. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(glossary.warnings);
        warnings.addAll(model.warnings());
        warnings.addAll(Infections.doubts(model, translation == null ? List.of() : infected));
        return List.copyOf(warnings);
    }

    /** Returns the model's name, the flows that are new infections, and any warnings. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n").add(model.name());
        model.flows().stream()
                .filter(flow -> flow.kind() == Flow.Kind.INFECTION)
                .forEach(flow -> text.add("new infection " + flow));
        warnings().forEach(warning -> text.add("warning: " + warning));
        return text.toString();
    }

    private SbmlModel asPeople(List<String> species) {
        TranslatedModel translated = translation == null ? null : translation.get();
        Glossary words = translated == null ? glossary : glossary(translated, glossary.warnings);
        List<String> compartments = translated == null ? withTotals(model) : List.copyOf(translated.starts.keySet());
        List<String> names = species.stream()
                .map(id -> words.names.getOrDefault(id, id))
                .distinct()
                .toList();
        names.stream().filter(name -> !compartments.contains(name)).findFirst().ifPresent(name -> {
            throw new TbDynamicsException(
                    words.names.containsValue(name)
                            ? "'" + name + "' cannot be infected, because no reaction or rate rule changes its amount"
                            : Names.unknown("species", name, compartments));
        });
        Model people = translated == null
                ? AnnotationReader.nonNegative(model)
                : ModelAssembler.nonNegative(translated, names);
        return new SbmlModel(people, words, translation, names, false);
    }

    private static List<String> withTotals(Model model) {
        return Stream.concat(model.compartments().stream().map(model::unstratified), model.compartments().stream())
                .distinct()
                .toList();
    }

    private SbmlModel with(Model changed, boolean byRule) {
        return new SbmlModel(changed, glossary, translation, infected, byRule);
    }

    private static Glossary glossary(TranslatedModel translated, List<String> warnings) {
        return new Glossary(translated.names, translated.outputs, translated.defaultOutputs, warnings);
    }
}
