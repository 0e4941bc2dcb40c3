package org.tbdynamics.io.sbml;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.text.Names;

/**
 * The versions of our annotation. A file has the lowest that can hold its model, so that earlier releases open all that
 * they can, and refuse what they would misread.
 */
final class AnnotationVersion {
    private static final String FIRST = "1";
    private static final String SECOND = "2";

    /** The words that version 2 added, as paths from an element, and what each stands for. */
    private static final Map<String, String> ADDED = Map.of(
            "counter", "a counter",
            "stages", "Erlang stages",
            "equation", "an equation",
            "rule/unitsPerYear", "unitsPerYear",
            "rule/table", "a table by stratum",
            "rule/demography", "a demography",
            "rule/reciprocal", "reciprocal mixing",
            "jump/@priority", "the priority of a jump",
            "jump/@cancellable", "a cancellable jump");

    /** The rules that have only numbers in version 1. */
    private static final Set<String> NUMERIC =
            Set.of("values", "factors", "infectiousness", "susceptibility", "mixing");

    private AnnotationVersion() {}

    /**
     * Returns the version to write.
     *
     * @param jumpsOnState whether a jump's condition reads the state, which version 1 forbids though it has the words
     */
    static String needed(Xml annotation, boolean jumpsOnState) {
        return jumpsOnState || elements(annotation).anyMatch(each -> added(each).isPresent()) ? SECOND : FIRST;
    }

    /** Throws if the version is unknown, or is earlier than one of the annotation's words. */
    static void check(Xml annotation) {
        String version = annotation.require("version");
        if (version.equals(SECOND)) {
            return;
        }
        if (!version.equals(FIRST)) {
            throw annotation.refusal("the tb-dynamics annotation has version " + Names.shorten(version)
                    + ", and this release reads versions 1 and 2; use a later release, or delete the annotation");
        }
        elements(annotation)
                .forEach(element -> added(element).ifPresent(meaning -> {
                    throw element.refusal("the tb-dynamics annotation has version 1 but holds " + meaning
                            + ", which needs version 2; write the file again, or delete the annotation");
                }));
    }

    private static Stream<Xml> elements(Xml annotation) {
        return annotation.children.stream().flatMap(child -> Stream.concat(Stream.of(child), child.children.stream()));
    }

    private static Optional<String> added(Xml element) {
        if (element.name.equals("rule") && !element.children.isEmpty() && NUMERIC.contains(element.get("kind", ""))) {
            return Optional.of("an expression by stratum");
        }
        return Stream.concat(
                        Stream.of(element.name, element.name + "/" + element.get("kind", "")),
                        element.attributes.keySet().stream().map(key -> element.name + "/@" + key))
                .flatMap(word -> Stream.ofNullable(ADDED.get(word)))
                .findFirst();
    }
}
